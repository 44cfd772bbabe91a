package dialect

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/recount/recount/internal/source"
)

type kind int

const (
	word kind = iota
	number
	quoted
	symbol
	newline // only where it ends a statement
)

// token is as much of a lexeme as rewriting and explaining need.
type token struct {
	kind  kind
	text  string
	start int // in the cell's text
	place place

	// Of an opening bracket: where its partner starts, and whether a for stands directly inside.
	closer int
	loops  bool
}

func (t token) opens() bool  { return t.text == "(" || t.text == "[" || t.text == "{" }
func (t token) closes() bool { return t.text == ")" || t.text == "]" || t.text == "}" }

func (t token) end() int { return t.start + len(t.text) }

var keywords = strings.Fields("and break continue def elif else for if in lambda not or pass return while")

// endsOperand reports whether an operator after t would be binary.
func (t token) endsOperand() bool {
	switch t.kind {
	case word:
		return !slices.Contains(keywords, t.text)
	case symbol:
		return t.closes()
	}
	return t.kind != newline
}

var (
	numberPattern = regexp.MustCompile(`^(0[xXoObB][0-9a-fA-F]+|(\d(_?\d)*(\.(\d(_?\d)*)?)?|\.\d(_?\d)*)([eE][-+]?\d+)?[jJ]?)`)
	symbolPattern = regexp.MustCompile(`^(\*\*=?|//=?|<<=?|>>=?|[-+*/%&|^<>=!:]=|->|&&|\|\||(?s:.))`)
	prefixPattern = regexp.MustCompile(`^([rRfFbB]|[rR][fFbB]|[fFbB][rR])?("""|'''|"|')`)
)

// scan splits the text between two offsets into tokens, and matches its brackets.
func (l *lowering) scan(from, to int, at place) ([]token, *source.Error) {
	var tokens []token
	var open []int
	for i := from; i < to; {
		rest := l.text[i:to]
		k, size, skip := lexeme(rest)
		if size < 0 {
			return nil, l.errorAt(i, "this string is not closed").Hintf("end it with the same kind of quote, on the same line")
		}
		t := token{kind: k, text: rest[:size], start: i, place: at}
		i, at = i+size, at.after(t.text)
		if skip || k == newline && len(open) > 0 {
			continue
		}
		tokens = append(tokens, t)
		switch {
		case t.opens():
			open = append(open, len(tokens)-1)
		case t.closes() && len(open) == 0:
			return nil, l.errorAt(t.start, "this %s closes nothing", t.text)
		case t.closes():
			last := &tokens[open[len(open)-1]]
			if pair := last.text + t.text; pair != "()" && pair != "[]" && pair != "{}" {
				return nil, l.errorAt(last.start, "this %s is closed by %s", last.text, t.text)
			}
			last.closer, open = t.start, open[:len(open)-1]
		case t.text == "for" && len(open) > 0:
			tokens[open[len(open)-1]].loops = true
		}
	}
	if len(open) > 0 {
		last := tokens[open[len(open)-1]]
		return nil, l.errorAt(last.start, "this %s is never closed", last.text)
	}
	return tokens, nil
}

// lexeme measures what text starts with. The size is negative for a string with no end.
func lexeme(text string) (k kind, size int, skip bool) {
	first, _ := utf8.DecodeRuneInString(text)
	switch {
	case first == ' ' || first == '\t':
		return symbol, 1, true
	case strings.HasPrefix(text, "\\\n"):
		return symbol, 2, true
	case first == '\n':
		return newline, 1, false
	case first == '#':
		comment, _, _ := strings.Cut(text, "\n")
		return symbol, len(comment), true
	}
	if m := prefixPattern.FindStringSubmatch(text[:min(5, len(text))]); m != nil {
		return quoted, stringEnd(text, len(m[0]), m[2]), false
	}
	if first == '_' || unicode.IsLetter(first) {
		rest := strings.TrimLeftFunc(text, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || '0' <= r && r <= '9' })
		return word, len(text) - len(rest), false
	}
	if m := numberPattern.FindString(text); m != "" {
		return number, len(m), false
	}
	return symbol, len(symbolPattern.FindString(text[:min(4, len(text))])), false
}

func stringEnd(text string, i int, quote string) int {
	for ; i < len(text); i++ {
		switch {
		case text[i] == '\\':
			i++
		case strings.HasPrefix(text[i:], quote):
			return i + len(quote)
		case text[i] == '\n' && len(quote) == 1:
			return -1
		}
	}
	return -1
}

// parts splits a string literal into its lower-case prefix, its quote and its body.
func (t token) parts() (prefix, quote, body string) {
	m := prefixPattern.FindStringSubmatch(t.text)
	return strings.ToLower(m[1]), m[2], t.text[len(m[0]) : len(t.text)-len(m[2])]
}
