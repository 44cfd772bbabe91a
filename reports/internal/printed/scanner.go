package printed

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// maxText is the longest text that is read: room for the roots of a large system.
const maxText = 1 << 14

// ErrAmbiguous matches the error for a text with two readings, such as "1,234".
var ErrAmbiguous = errors.New("ambiguous number")

// Error says why a text cannot be read, and where.
type Error struct {
	Offset        int // in bytes
	Message, Hint string

	ambiguous bool
}

func (e *Error) Error() string {
	if e.Hint == "" {
		return e.Message
	}
	return e.Message + "; " + e.Hint
}

// Is makes errors.Is recognize ErrAmbiguous.
func (e *Error) Is(target error) bool { return e.ambiguous && target == ErrAmbiguous }

// The spellings of each symbol: typeset, typed and in TeX. Where one begins another, the longer is first.
var (
	minuses    = []string{"-", "−", "–", "—", "‒", "‐", "‑", "﹣", "－"}
	pluses     = []string{"+", "＋"}
	bothSigns  = []string{"±", "∓", "+/-", "+/−", "+-", `\pm`, `\mp`}
	times      = []string{"×", "·", "⋅", "∙", "*", "x", "X", `\times`, `\cdot`}
	imaginary  = []string{"i", "j", "I", "ı", "ⅈ", "𝑖", `\mathrm{i}`}
	infinities = []string{"∞", `\infty`, "infinity", "Infinity", "inf", "Inf", "oo"}
	equalities = []string{"==", "~=", "=", "≈", "≃", "≅", "≐", "∼", "~", `\approx`, `\simeq`}
	ellipses   = []string{"…", "...", "⋯", `\ldots`, `\dots`}
)

// scanner reads one text. After its first error it finds nothing more, so that
// the grammar need not test for failure at each step.
type scanner struct {
	text string
	at   int
	err  *Error

	mark   Mark
	seen   Mark // the decimal marks that the text has proved, as bits
	commas commaUse
}

func newScanner(text string, mark Mark) *scanner {
	s := &scanner{text: text, mark: mark}
	if len(text) > maxText {
		s.fail(0, fmt.Sprintf("this is longer than the limit of %d bytes for printed numbers", maxText), "")
	}
	return s
}

func (s *scanner) fail(offset int, message, hint string) {
	if s.err == nil {
		s.err = &Error{Offset: offset, Message: message, Hint: hint}
	}
	s.at = len(s.text)
}

func (s *scanner) ambiguous(offset int, message, hint string) {
	first := s.err == nil
	s.fail(offset, message, hint)
	s.err.ambiguous = s.err.ambiguous || first
}

// expected fails at the next character.
func (s *scanner) expected(what, hint string) {
	at := s.next()
	found := "the end"
	if r, size := utf8.DecodeRuneInString(s.text[at:]); size > 0 {
		found = fmt.Sprintf("%q", string(r))
	}
	s.fail(at, fmt.Sprintf("expected %s, found %s", what, found), hint)
}

// finish allows a full stop, and returns the first error.
func (s *scanner) finish(hint string) error {
	s.accept(".")
	if s.next() < len(s.text) {
		s.expected("nothing more", hint)
	}
	if s.err != nil {
		return s.err
	}
	return nil
}

// next returns the offset of the next character that is not blank. TeX's
// dollars and the invisible characters that come with pasted text are blank.
func (s *scanner) next() int {
	return len(s.text) - len(strings.TrimLeftFunc(s.text[s.at:], func(r rune) bool {
		return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '$'
	}))
}

// accept consumes blanks and one of the spellings, or nothing.
func (s *scanner) accept(spellings ...string) bool {
	return s.acceptAt(s.next(), spellings)
}

// attached is like accept without blanks.
func (s *scanner) attached(spellings ...string) bool {
	return s.acceptAt(s.at, spellings)
}

func (s *scanner) acceptAt(at int, spellings []string) bool {
	for _, spelling := range spellings {
		if strings.HasPrefix(s.text[at:], spelling) {
			s.at = at + len(spelling)
			return true
		}
	}
	return false
}

// word is like accept for spellings that must not run on into a letter.
func (s *scanner) word(spellings ...string) bool {
	start := s.at
	if !s.accept(spellings...) {
		return false
	}
	if r, _ := utf8.DecodeRuneInString(s.text[s.at:]); unicode.IsLetter(r) {
		s.at = start
	}
	return s.at > start
}

var nameOpening = regexp.MustCompile(`^(\||(Re|Im|det|tr) +)`)

// name consumes a symbol such as x, E*, |λ|, Re λ₁,₂ or \tau_{0}^+.
func (s *scanner) name() bool {
	start := s.next()
	start += len(nameOpening.FindString(s.text[start:]))
	rest := s.text[start:]
	if r, _ := utf8.DecodeRuneInString(rest); !unicode.IsLetter(r) && r != '\\' {
		return false
	}
	end := strings.IndexFunc(rest, func(r rune) bool {
		return !unicode.In(r, unicode.L, unicode.M, unicode.N) && !strings.ContainsRune(`\_^{}()*∗'′⁺⁻₊₋,|`, r)
	})
	if end < 0 {
		end = len(rest)
	}
	s.at = start + end
	s.attached("+}", "-}", "+", "-", "−") // as in τ+
	return true
}

// label consumes a name and one of the relations, as in "x =", or nothing. It returns the name.
func (s *scanner) label(relations []string) string {
	start, from := s.at, s.next()
	s.name()
	name := s.text[from:max(from, s.at)]
	if !s.accept(relations...) {
		s.at = start
		return ""
	}
	return name
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

// digitsAt counts the digits that stand at an offset.
func (s *scanner) digitsAt(at int) int {
	n := 0
	for at+n < len(s.text) && isDigit(s.text[at+n]) {
		n++
	}
	return n
}
