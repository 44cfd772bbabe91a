package expr

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/recount/recount/internal/source"
)

// MaxTokens is the most names, numbers and signs that one text may hold.
const MaxTokens = 500_000

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	nameToken
	signToken
	superscriptToken
)

type token struct {
	kind  tokenKind
	text  string // a sign in its ASCII form; otherwise as written
	value float64
	at    source.Span
}

func (t token) is(sign string) bool { return t.kind == signToken && t.text == sign }

// signs lists each spelling with its meaning, longer spellings first.
var signs = [][2]string{
	{"**", "^"}, {"<=", "<="}, {">=", ">="}, {"==", "=="}, {"!=", "!="}, {"&&", "and"}, {"||", "or"},
	{"+", "+"}, {"-", "-"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {"(", "("}, {")", ")"}, {"[", "["}, {"]", "]"},
	{"{", "{"}, {"}", "}"}, {",", ","}, {";", ";"}, {"=", "="}, {"<", "<"}, {">", ">"}, {"'", "'"}, {"\n", "\n"},
	{"&", "and"}, {"−", "-"}, {"–", "-"}, {"‐", "-"}, {"‑", "-"}, {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"×", "*"}, {"∗", "*"},
	{"÷", "/"}, {"≤", "<="}, {"≥", ">="}, {"⩽", "<="}, {"⩾", ">="}, {"≠", "!="}, {"′", "'"}, {"’", "'"}, {"√", "√"},
}

const superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"

var numberPattern = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+−]?\d+)?`)

// lex splits text into tokens, and drops spaces and # comments.
func lex(text source.Span) ([]token, error) {
	var tokens []token
	s := text.String()
	for i := 0; i < len(s); {
		if skip := ignorable(s[i:]); skip > 0 {
			i += skip
			continue
		}
		t, err := lexOne(text.Slice(i, len(s)))
		if err != nil {
			return nil, err
		}
		if len(tokens) == MaxTokens {
			return nil, t.at.Errorf("the text has more than the limit of %d names, numbers and signs", MaxTokens)
		}
		if t.is("\n") && len(tokens) > 0 && tokens[len(tokens)-1].is("\n") {
			i++
			continue
		}
		tokens = append(tokens, t)
		i = t.at.End - text.Start
	}
	return tokens, nil
}

// ignorable returns the length of the space, comment, escaped line end or
// sentence's full stop that s starts with.
func ignorable(s string) int {
	switch r, size := utf8.DecodeRuneInString(s); {
	case r == '#':
		line, _, _ := strings.Cut(s, "\n")
		return len(line)
	case r == '\\':
		if line, _, found := strings.Cut(s[1:], "\n"); found && strings.TrimSpace(line) == "" {
			return len(line) + 2
		}
	case r == '.':
		if rest := strings.TrimLeft(s[1:], " \t"); rest == "" || rest[0] == '\n' || rest[0] == '#' {
			return size
		}
	case r != '\n' && (unicode.IsSpace(r) || unicode.Is(unicode.Cf, r)):
		return size
	}
	return 0
}

func lexOne(rest source.Span) (token, error) {
	s := rest.String()
	r, _ := utf8.DecodeRuneInString(s)
	switch {
	case '0' <= r && r <= '9' || r == '.':
		if text := numberPattern.FindString(s); text != "" {
			return number(numberToken, strings.ReplaceAll(text, "−", "-"), rest.Slice(0, len(text)))
		}
	case strings.ContainsRune(superscripts, r):
		text := s[:len(s)-len(strings.TrimLeft(s, superscripts))]
		return number(superscriptToken, strings.Map(baseline, text), rest.Slice(0, len(text)))
	case startsName(r):
		text := s[:len(s)-len(strings.TrimLeftFunc(s, continuesName))]
		if text == "and" || text == "or" || text == "not" {
			return token{kind: signToken, text: text, at: rest.Slice(0, len(text))}, nil
		}
		return token{kind: nameToken, text: strings.Map(upright, text), at: rest.Slice(0, len(text))}, nil
	}
	for _, sign := range signs {
		if strings.HasPrefix(s, sign[0]) {
			return token{kind: signToken, text: sign[1], at: rest.Slice(0, len(sign[0]))}, nil
		}
	}
	return token{}, rest.Errorf("unexpected character %q", r).Hintf("%s", strayHints[r])
}

var strayHints = map[rune]string{
	'∞':  "leave an infinite bound out, as in x >= 0",
	'½':  "write a fraction as 1/2",
	'|':  "write abs(x) for |x|, and `or` between conditions",
	'%':  "a comment starts with #; a remainder is mod(a, b)",
	'\\': "write the equation without LaTeX: a/b, tau, x^2",
	'?':  "a letter may have been lost when the file was saved: save it as UTF-8",
}

func number(kind tokenKind, text string, at source.Span) (token, error) {
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return token{}, at.Errorf("%s is not a number that can be represented", at)
	}
	return token{kind: kind, text: text, value: v, at: at}, nil
}

func baseline(r rune) rune {
	return rune("0123456789-"[utf8.RuneCountInString(superscripts[:strings.IndexRune(superscripts, r)])])
}

// upright turns the italic and bold letters that equation editors write, such as 𝑥, into plain ones.
func upright(r rune) rune {
	if r == 'ℎ' || '\U0001D400' <= r && r <= '\U0001D7CB' {
		r, _ = utf8.DecodeRuneInString(norm.NFKC.String(string(r)))
	}
	return r
}

func startsName(r rune) bool { return unicode.IsLetter(r) || r == '_' || r == '∆' }

func continuesName(r rune) bool {
	return startsName(r) || '0' <= r && r <= '9' || isSubscript(r) || r == '₊' || unicode.Is(unicode.Mn, r)
}
