// Package tex spells TeX out as ordinary characters, for where nothing typesets
// it: a page without scripts, a search, the description of an image.
package tex

import (
	"html"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxDepth bounds the nesting of groups. What lies deeper is left as TeX.
const maxDepth = 64

// Text returns a formula as plain text: \frac{\tau_1}{a+b} is "τ₁/(a + b)".
func Text(formula string) string {
	return (&reader{rest: formula}).all()
}

// HTML is like Text, but escaped, and with <sub>, <sup> and <br>.
func HTML(formula string) string {
	return (&reader{rest: formula, markup: true}).all()
}

type reader struct {
	rest     string
	markup   bool
	depth    int
	compact  bool // in a subscript, where operators get no spaces
	verbatim bool // in \text, where spaces count
}

func (r *reader) all() string {
	var b strings.Builder
	for r.rest != "" {
		b.WriteString(r.group())
	}
	return strings.Join(strings.Fields(b.String()), " ")
}

// group reads up to a closing brace, or the end.
func (r *reader) group() string {
	var b strings.Builder
	operand := false // whether a sign here would be binary
	for r.rest != "" && !r.skip("}") {
		s := r.atom()
		spaced := s == "&lt;" || s == "&gt;" || isOneOf(s, relations) || operand && isOneOf(s, "+−±∓×·∪∩∧∨")
		switch {
		case r.compact || r.verbatim:
			b.WriteString(s)
		case spaced:
			b.WriteString(" " + s + " ")
		case s == ",":
			b.WriteString(", ")
		default:
			b.WriteString(s)
		}
		if strings.TrimSpace(s) != "" {
			operand = !spaced && !isOneOf(s, "([{,")
		}
	}
	return b.String()
}

func isOneOf(s, set string) bool {
	return utf8.RuneCountInString(s) == 1 && strings.Contains(set, s)
}

func (r *reader) skip(prefix string) bool {
	rest, found := strings.CutPrefix(r.rest, prefix)
	r.rest = rest
	return found
}

func (r *reader) take(n int) string {
	s := r.rest[:n]
	r.rest = r.rest[n:]
	return s
}

func (r *reader) escape(s string) string {
	if r.markup {
		return html.EscapeString(s)
	}
	return s
}

func (r *reader) atom() string {
	if r.depth++; r.depth > maxDepth {
		return r.escape(r.take(len(r.rest)))
	}
	defer func() { r.depth-- }()
	_, size := utf8.DecodeRuneInString(r.rest)
	s := r.take(size)
	switch {
	case s == "{":
		return r.group()
	case s == `\`:
		return r.command()
	case r.verbatim:
		return r.escape(s)
	case s == "_":
		return r.script("sub", s, subscripts)
	case s == "^":
		return r.script("sup", s, superscripts)
	case s == "-":
		return "−"
	case s == "'":
		return "′"
	case s == "&" || s == "~":
		return " "
	case strings.TrimSpace(s) == "":
		return ""
	}
	return r.escape(s)
}

func (r *reader) argument() string {
	r.rest = strings.TrimLeft(r.rest, " \n\t")
	return r.atom()
}

func (r *reader) script(tag, sign, small string) string {
	outer := r.compact
	r.compact = true
	s := r.argument()
	r.compact = outer
	if r.markup {
		return "<" + tag + ">" + s + "</" + tag + ">"
	}
	pairs := []rune(small)
	var b strings.Builder
	for _, c := range s {
		i := 0
		for i < len(pairs) && pairs[i] != c {
			i += 2
		}
		if i == len(pairs) {
			return sign + enclose(s, true)
		}
		b.WriteRune(pairs[i+1])
	}
	return b.String()
}

var scriptsAsBrackets = strings.NewReplacer("<sub>", "{", "<sup>", "{", "</sub>", "}", "</sup>", "}")

// enclose puts s in parentheses if it is a sum, or, when strict, a product.
func enclose(s string, strict bool) string {
	s = strings.TrimSpace(s)
	depth, factors, sum := 0, 0, false
	for _, c := range scriptsAsBrackets.Replace(s) {
		switch {
		case c == '{':
			depth++
		case c == '(' || c == '[':
			if depth++; depth == 1 {
				factors++
			}
		case c == ')' || c == ']' || c == '}':
			depth--
		case depth > 0:
		case strings.ContainsRune("+−±/·×", c):
			sum = true
		case unicode.In(c, unicode.Ll, unicode.Lu), factors == 0 && unicode.IsDigit(c):
			factors++
		}
	}
	if sum || strict && factors > 1 {
		return "(" + s + ")"
	}
	return s
}

func (r *reader) command() string {
	n := strings.IndexFunc(r.rest, func(c rune) bool { return c > unicode.MaxASCII || !unicode.IsLetter(c) })
	if n < 0 {
		n = len(r.rest)
	} else if n == 0 {
		_, n = utf8.DecodeRuneInString(r.rest)
	}
	name := r.take(n)
	switch name {
	case "frac", "dfrac", "tfrac":
		top, bottom := r.argument(), r.argument()
		derivative := strings.IndexAny(top, "d∂") == 0 && strings.IndexAny(bottom, "d∂") == 0
		fraction := enclose(top, false) + "/" + enclose(bottom, !derivative)
		if next, _ := utf8.DecodeRuneInString(r.rest); next == '(' || unicode.IsLetter(next) {
			return "(" + fraction + ")"
		}
		return fraction
	case "sqrt":
		return "√" + enclose(r.argument(), true)
	case "text", "textrm", "texttt", "textit", "textbf", "mbox":
		outer := r.verbatim
		r.verbatim = true
		defer func() { r.verbatim = outer }()
		return r.argument()
	case "begin", "end":
		return fence(name == "begin", r.argument())
	case "left", "right":
		r.skip(".")
		return ""
	case `\`:
		if end := strings.IndexByte(r.rest, ']'); strings.HasPrefix(r.rest, "[") && end > 0 {
			r.take(end + 1)
		}
		if r.markup {
			return "<br>"
		}
		return "; "
	}
	if accent, ok := lookup(accents, name); ok {
		return r.argument() + accent
	}
	if symbol, ok := lookup(symbols, name); ok {
		return r.escape(symbol)
	}
	switch {
	case strings.HasPrefix(name, "math") || strings.Contains(silent, " "+name+" "):
		return ""
	case strings.Contains(spaces, " "+name+" ") || strings.TrimSpace(name) == "":
		return " "
	case len(name) == 1:
		return r.escape(name)
	}
	return " " + name + " " // a function, such as \sin
}

// fence returns the bracket that opens or closes an environment.
func fence(opens bool, environment string) string {
	switch {
	case !strings.HasSuffix(environment, "matrix"):
		return " "
	case opens:
		return "["
	}
	return "]"
}
