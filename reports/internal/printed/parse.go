package printed

import "strings"

// Parse reads one value or a list of them: "0.6390", "(0.5, 5/22)", "(0; 3,5)",
// "τ ≈ 1.2×10⁻³". A ± gives two values, the one with + first. An error is an *Error.
func Parse(text string) ([]Value, error) { return Unknown.Parse(text) }

// Parse is like the function Parse for a text from a file with this decimal mark.
func (m Mark) Parse(text string) ([]Value, error) { return settled(text, m, (*scanner).list) }

func (s *scanner) list() ([]Value, error) {
	s.label(equalities)
	closer := s.opening()
	s.commas = useOfCommas(s.text[s.at:], closer != "")
	var values []Value
	for {
		s.label(equalities)
		values = append(values, s.values()...)
		punctuated := s.accept(",", ";")
		if !s.word("and", "or") && !punctuated {
			break
		}
	}
	if closer != "" && !s.accept(closer) {
		s.expected(`a comma or "`+closer+`"`, "")
	}
	if err := s.finish("give numbers alone, with commas between them and no unit"); err != nil {
		return nil, err
	}
	return values, nil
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
