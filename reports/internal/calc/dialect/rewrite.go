package dialect

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/recount/recount/internal/source"
)

// A mark records what stood at a place before rewrite blanked it out.
type mark struct {
	token   token      // **, **=, an imaginary number, an f-string, a chained comparison or the ( of a generator
	imports []imported // or an import statement
}

type imported struct{ module, name, alias string }

// maxDigits keeps a literal's conversion, which takes quadratic time, short.
const maxDigits = 4000

// rewrite returns the text between two offsets as plain Starlark, with every
// line as long as it was, and marks the places that it changed.
func (l *lowering) rewrite(from, to int, at place) (string, []token, *source.Error) {
	if i := strings.IndexByte(l.text[from:to], '\r'); i >= 0 {
		return "", nil, l.errorAt(from+i, "unexpected carriage return")
	}
	tokens, err := l.scan(from, to, at)
	if err != nil {
		return "", nil, err
	}
	var plain strings.Builder
	comparing := chains{false}
	for i := 0; i < len(tokens); i++ {
		t := tokens[i]
		plain.WriteString(l.text[from:t.start])
		if startsStatement(tokens, i) && (t.text == "import" || t.text == "from") {
			statement := firstStatement(tokens[i:])
			imports, err := l.imports(statement)
			if err != nil {
				return "", nil, err
			}
			i += len(statement) - 1
			from = tokens[i].end()
			l.marks[t.place] = mark{imports: imports}
			plain.WriteString("(" + blank(l.text[t.start+1:from], "\n", 1) + ")")
			continue
		}
		// A generator that is marked already is the one whose inside is now being read.
		if end := generatorEnd(tokens, i); end > 0 && !l.marks[t.place].token.loops {
			i, from = end, tokens[end].end()
			l.marks[t.place] = mark{token: t}
			plain.WriteString("(" + blank(l.text[t.end():t.closer], "\n", 0) + ")")
			continue
		}
		if op, n := identity(tokens[i:]); n > 0 {
			i += n - 1
			from = tokens[i].end()
			plain.WriteString(op + blank(l.text[t.end():from], "\\\n", 0))
			continue
		}
		if err := l.refuse(tokens, i); err != nil {
			return "", nil, err
		}
		text, marked := standIn(t, i > 0 && tokens[i-1].endsOperand())
		if comparing.continues(t) {
			text, marked = "| "[:len(t.text)], true
		}
		if marked {
			l.marks[t.place] = mark{token: t}
		}
		plain.WriteString(text)
		from = t.end()
	}
	plain.WriteString(l.text[from:to])
	return plain.String(), tokens, nil
}

// identity returns the operator for a leading "is None" or "is not None", and how many tokens it replaces.
func identity(tokens []token) (op string, n int) {
	switch {
	case tokens[0].text != "is":
	case len(tokens) > 1 && tokens[1].text == "None":
		return "==", 1
	case len(tokens) > 2 && tokens[1].text == "not" && tokens[2].text == "None":
		return "!=", 2
	}
	return "", 0
}

// standIn returns what Starlark's parser is shown in place of t.
func standIn(t token, afterOperand bool) (text string, marked bool) {
	switch {
	case t.text == "**" && afterOperand:
		return "* ", true
	case t.text == "**=":
		return "*= ", true
	case t.kind == number:
		digits := strings.ReplaceAll(strings.TrimRight(t.text, "jJ"), "_", "")
		return digits + strings.Repeat(" ", len(t.text)-len(digits)), strings.ContainsAny(t.text, "jJ")
	case t.kind == quoted:
		if prefix, quote, body := t.parts(); strings.Contains(prefix, "f") {
			return quote + blank(prefix+body, "\\\n", 0) + quote, true
		}
	}
	return t.text, false
}

// blank returns spaces in the shape of text, less some at the end.
func blank(text, lineEnd string, less int) string {
	lines := strings.Split(text, "\n")
	for i := range lines {
		lines[i] = strings.Repeat(" ", utf8.RuneCountInString(lines[i]))
	}
	spaces := strings.Join(lines, lineEnd)
	return spaces[:len(spaces)-less]
}

func endsStatement(t token) bool { return t.kind == newline || t.text == ";" }

func startsStatement(tokens []token, i int) bool { return i == 0 || endsStatement(tokens[i-1]) }

func firstStatement(tokens []token) []token {
	if n := slices.IndexFunc(tokens, endsStatement); n >= 0 {
		return tokens[:n]
	}
	return tokens
}

// imports reads "import a as b, c" and "from a import (b as c, d)".
func (l *lowering) imports(statement []token) ([]imported, *source.Error) {
	malformed := l.errorAt(statement[0].start, "this import cannot be read").Hintf("write import math, or from math import sqrt, pi")
	rest, module := statement[1:], ""
	if statement[0].text == "from" && len(rest) > 0 {
		if err := l.refuseModule(rest[0]); err != nil {
			return nil, err
		}
		if len(rest) < 3 || rest[1].text != "import" {
			return nil, malformed
		}
		module, rest = rest[0].text, rest[2:]
		if rest[0].text == "(" && rest[len(rest)-1].text == ")" {
			rest = rest[1 : len(rest)-1]
		}
	}
	var imports []imported
	for len(rest) > 0 {
		name, alias := rest[0], rest[0]
		if rest = rest[1:]; len(rest) >= 2 && rest[0].text == "as" {
			alias, rest = rest[1], rest[2:]
		}
		if module != "" {
			imports = append(imports, imported{module, name.text, alias.text})
		} else if err := l.refuseModule(name); err != nil {
			return nil, err
		} else {
			imports = append(imports, imported{name.text, "", alias.text})
		}
		if alias.kind != word && name.text != "*" || len(rest) > 0 && rest[0].text != "," {
			return nil, malformed
		}
		rest = rest[min(1, len(rest)):]
	}
	if len(imports) == 0 {
		return nil, malformed
	}
	return imports, nil
}
