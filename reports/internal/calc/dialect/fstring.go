package dialect

import (
	"strings"

	"go.starlark.net/syntax"
)

// fString lowers an f-string to the concatenation of its text and its fields.
func (l *lowering) fString(t token, pos syntax.Position) syntax.Expr {
	prefix, quote, body := t.parts()
	f := &template{lowering: l, pos: pos, raw: strings.Contains(prefix, "r"), offset: t.start, place: t.place}
	from := t.start + len(prefix) + len(quote)
	return f.pieces(from, from+len(body))
}

// template is an f-string that is being read.
type template struct {
	*lowering
	pos syntax.Position
	raw bool
	// The last offset whose place is known.
	offset int
	place  place
}

const braceHint = "write {name} or {name:.4f}, and {{ or }} for a brace"

func (f *template) pieces(from, to int) syntax.Expr {
	list := &syntax.ListExpr{Lbrack: f.pos, Rbrack: f.pos}
	defer func() { f.depth-- }()
	f.descend(1, list)
	for from < to && f.err == nil {
		n := strings.IndexAny(f.text[from:to], "{}")
		if n < 0 {
			n = to - from
		}
		list.List = append(list.List, f.plain(from, from+n))
		switch from += n; {
		case from == to:
		case from+1 < to && f.text[from+1] == f.text[from]:
			list.List, from = append(list.List, literal(f.text[from:from+1], f.pos)), from+2
		case f.text[from] == '}':
			f.fail(f.errorAt(from, "this } closes no field").Hintf(braceHint))
		default:
			var field []syntax.Expr
			field, from = f.field(from, to)
			list.List = append(list.List, field...)
		}
	}
	return hook(Concat, f.pos, list)
}

// plain decodes the text between fields, by having Starlark read it as a literal.
func (f *template) plain(from, to int) syntax.Expr {
	text := f.text[from:to]
	if f.raw || !strings.Contains(text, `\`) {
		return literal(text, f.pos)
	}
	for _, quote := range []string{`"""`, `'''`} {
		x, _ := options.ParseExpr(f.name, quote+text+quote, 0)
		if decoded, ok := x.(*syntax.Literal); ok {
			return literal(decoded.Value.(string), f.pos)
		}
	}
	f.fail(f.errorAt(from+strings.IndexByte(text, '\\'), "invalid escape sequence").Hintf("%s", rawHint))
	return literal("", f.pos)
}

// field reads {expression=!conversion:spec}, and returns the offset after it.
func (f *template) field(open, to int) ([]syntax.Expr, int) {
	end := f.find(open+1, to, "}")
	if end < 0 {
		f.fail(f.errorAt(open, "this field is not closed").Hintf(braceHint + "; inside it, use the other kind of quote"))
		return nil, to
	}
	stop := f.find(open+1, to, ":}")
	code, conversion := f.text[open+1:stop], ""
	if n := len(code) - 2; n > 0 && code[n] == '!' {
		code, conversion = code[:n], code[n+1:]
	}
	var pieces []syntax.Expr
	if trimmed, ok := strings.CutSuffix(strings.TrimRight(code, " "), "="); ok {
		pieces, code = append(pieces, literal(code, f.pos)), trimmed
	}
	value, pos := f.value(open, open+1+len(code))
	spec := f.pieces(min(stop+1, end), end)
	return append(pieces, hook(Field, pos, value, literal(conversion, pos), spec)), end + 1
}

// find returns the offset of the first of some characters that is outside brackets and strings, or -1.
func (f *template) find(from, to int, characters string) int {
	for i, depth := from, 0; i < to; i++ {
		switch c := f.text[i]; {
		case depth <= 0 && strings.IndexByte(characters, c) >= 0:
			return i
		case c == '(' || c == '[' || c == '{':
			depth++
		case c == ')' || c == ']' || c == '}':
			depth--
		case c == '"' || c == '\'':
			if i = stringEnd(f.text[:to], i+1, string(c)) - 1; i < 0 {
				return -1
			}
		}
	}
	return -1
}

// value parses the expression that follows the brace at open, with parentheses where the braces were.
func (f *template) value(open, to int) (syntax.Expr, syntax.Position) {
	f.offset, f.place = open, f.place.after(f.text[f.offset:open])
	pos := syntax.MakePosition(&f.name, f.place.line, f.place.column+1)
	plain, tokens, fault := f.rewrite(open+1, to, placeOf(pos))
	if fault == nil && len(tokens) == 0 {
		fault = f.errorAt(open, "this field is empty").Hintf(braceHint)
	}
	if fault == nil {
		portion := syntax.FilePortion{Content: []byte("(" + plain + ")"), FirstLine: f.place.line, FirstCol: f.place.column}
		x, err := options.ParseExpr(f.name, portion, 0)
		if err == nil {
			return f.expr(x), pos
		}
		fault = f.explain(err, tokens)
	}
	f.fail(fault)
	return literal("", pos), pos
}
