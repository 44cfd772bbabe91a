package printed

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

// Parse reads one value or a list of them: "0.6390", "(0.5, 5/22)", "(0; 3,5)",
// "τ ≈ 1.2×10⁻³". A ± gives two values, the one with + first. An error is an *Error.
func Parse(text string) ([]Value, error) { return Unknown.Parse(text) }

// Parse is like the function Parse for a text from a file with this decimal mark.
func (m Mark) Parse(text string) ([]Value, error) { return settled(text, m, (*scanner).list) }

var (
	// tupleOfNames matches the left side of "(x*, y*) = (1, 2)".
	tupleOfNames = regexp.MustCompile(`^(?:\pL[^\s(),=]*\s*=?\s*)?\(\s*(\pL[^(),=]*(?:,\s*\pL[^(),=]*)+)\)\s*[=≈]`)
	// pointName matches the E* of "E*(1, 2)". It has one letter, and two coordinates follow, so it is no function.
	pointName = regexp.MustCompile(`^(\pL[\pM\pN_^{}*∗'′⁺⁻]*)\s*\([^()]*(?:, |;|\.\d+,)`)
)

var transposed = []string{"ᵀ", "^T", "^{T}", `^\top`, `^{\top}`, "⊤"}

func (s *scanner) list() ([]Value, error) {
	start := s.next()
	names := s.heading()
	bare, open := s.next() == start, s.next()
	closer := s.opening()
	s.commas = useOfCommas(s.text[s.at:], closer != "")
	values := s.items(closer, true)
	if closer != "" {
		s.accept(transposed...)
	}
	if bare && closer == ")" && s.err == nil {
		s.refuseAccounting(open, values)
	}
	if err := s.finish("give numbers alone, with commas between them and no unit"); err != nil {
		return nil, err
	}
	if len(names) == len(values) {
		for i, name := range names {
			values[i].Name = cmp.Or(values[i].Name, strings.TrimSpace(name))
		}
	}
	return values, nil
}

// heading consumes what names the whole list, and returns the names that it may give the values.
func (s *scanner) heading() []string {
	start := s.next()
	if m := tupleOfNames.FindStringSubmatch(s.text[start:]); m != nil {
		s.at = start + len(m[0])
		return strings.Split(m[1], ",")
	}
	if name := s.label(equalities); s.at > start {
		after := s.at
		if bracketed := s.opening() != ""; !bracketed && name != "" {
			s.at = start // it names the first value
			return nil
		}
		s.at = after
	} else if m := pointName.FindStringSubmatch(s.text[start:]); m != nil {
		s.at = start + len(m[1])
	}
	return nil
}

// items reads values up to closer. Where that is a bracket, they may stand in rows of their own, as in a matrix.
func (s *scanner) items(closer string, rows bool) (values []Value) {
	for {
		inner := ""
		if rows && closer != "" {
			inner = s.opening()
		}
		if inner != "" {
			values = append(values, s.items(inner, false)...)
		} else {
			name := s.label(equalities)
			s.label(equalities) // as in τ = τ₀ = 0.639
			for _, v := range s.values() {
				v.Name = name
				values = append(values, v)
			}
		}
		punctuated := s.accept(",", ";")
		if !s.word("and", "or") && !punctuated {
			break
		}
	}
	if closer != "" && !s.accept(closer) {
		s.expected(`a comma or "`+closer+`"`, "")
	}
	return values
}

// refuseAccounting refuses "(0.639)", which is a point on a line to a mathematician, and −0.639 to a spreadsheet.
func (s *scanner) refuseAccounting(open int, values []Value) {
	if len(values) != 1 || values[0].Im != nil || values[0].Name != "" || values[0].Re.Float() <= 0 {
		return
	}
	if number := s.text[values[0].Re.Start:values[0].Re.End]; !strings.HasPrefix(number, "+") {
		s.fail(open, fmt.Sprintf("(%s) could be %[1]s or, in a spreadsheet's accounting format, -%[1]s", number),
			fmt.Sprintf("write %s or -%[1]s", number))
	}
}

// opening consumes a bracket, and returns the one that closes it.
func (s *scanner) opening() string {
	for _, pair := range [][2]string{{"(", ")"}, {"[", "]"}, {"{", "}"}, {`\{`, `\}`}} {
		if s.accept(pair[0]) {
			return pair[1]
		}
	}
	return ""
}

// term is a real or an imaginary number with its sign.
type term struct {
	Number
	imaginary bool
	signed    bool
	both      bool // ± or ∓
}

// values reads a real or complex number, which is two if it has a ±.
func (s *scanner) values() []Value {
	first, ok := s.term()
	if !ok {
		s.expected("a number", examples)
		return nil
	}
	terms := []term{first}
	end := s.at
	switch second, ok := s.term(); {
	case s.err != nil:
		return nil
	case !ok || !second.signed:
		s.at = end
	case second.imaginary != first.imaginary:
		terms = append(terms, second)
	case second.both:
		s.fail(second.Start, "a ± needs an imaginary number after it",
			"add the i, or give the margin of an approximate value as its tolerance")
	default:
		s.fail(second.Start, "expected one number, found a sum or a range", "put a comma between two values")
	}
	values := []Value{combine(terms, false)}
	if first.both || terms[len(terms)-1].both {
		values = append(values, combine(terms, true))
	}
	return values
}

// combine adds the terms, with the upper or the lower sign of each ±.
func combine(terms []term, lower bool) Value {
	var v Value
	for _, t := range terms {
		n := t.withSign(t.negative != (t.both && lower))
		if t.imaginary {
			v.Im = n
		} else {
			v.Re = n
		}
	}
	return v
}

// term reads "− 0.5", "± 2i", "i 0.5" or "i".
func (s *scanner) term() (term, bool) {
	before, start := s.at, s.next()
	var t term
	negative := false
	switch {
	case s.accept(bothSigns...):
		t.both, negative = true, s.text[start:s.at] == "∓" || s.text[start:s.at] == `\mp`
	case s.accept(minuses...):
		negative = true
	default:
		s.accept(pluses...)
	}
	t.signed = s.at > before
	leading := s.word(imaginary...)
	if leading {
		s.accept("*", "·", "⋅")
	}
	n, ok := s.magnitude()
	switch {
	case leading && !ok:
		n, ok = Number{End: s.at, exact: true, size: 1}, s.err == nil && !strings.ContainsAny(s.text[start:s.at], "*·⋅")
	case !leading && ok:
		end := s.at
		s.accept("*", "·", "⋅")
		if t.imaginary = s.word(imaginary...); !t.imaginary {
			s.at = end
		}
	}
	n.Start, n.negative = start, negative
	t.Number, t.imaginary = n, t.imaginary || leading
	return t, ok
}
