package dialect

import (
	"slices"

	"go.starlark.net/syntax"
)

// A generator expression is shown to Starlark's parser as empty parentheses,
// and then parsed by itself as a list comprehension.

// generatorDepth is what a generator counts against MaxDepth, since each that is nested is scanned once more.
const generatorDepth = 50

// generatorEnd returns the index of the token that closes a generator expression at tokens[i], or 0 if none starts there.
func generatorEnd(tokens []token, i int) int {
	if t := tokens[i]; t.text != "(" || !t.loops || i >= 2 && tokens[i-2].text == "def" {
		return 0
	}
	return i + slices.IndexFunc(tokens[i:], func(t token) bool { return t.start == tokens[i].closer })
}

// generator returns the lowered list of the generator expression that opens at pos, or nil if none does.
func (l *lowering) generator(pos syntax.Position) syntax.Expr {
	open := l.marks[placeOf(pos)].token
	if !open.loops {
		return nil
	}
	nothing := literal("", pos)
	defer func() { l.depth -= generatorDepth }()
	if !l.descend(generatorDepth, nothing) {
		return nothing
	}
	plain, tokens, fault := l.rewrite(open.start, open.closer+1, open.place)
	if fault == nil {
		portion := syntax.FilePortion{Content: []byte("[" + plain[1:len(plain)-1] + "]"), FirstLine: pos.Line, FirstCol: pos.Col}
		x, err := options.ParseExpr(l.name, portion, 0)
		if err == nil {
			return l.expr(x)
		}
		fault = l.explain(err, tokens)
	}
	l.fail(fault)
	return nothing
}
