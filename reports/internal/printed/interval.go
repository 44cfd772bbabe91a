package printed

import (
	"math"
	"strings"
)

// Interval is a printed range. An end that is infinite or not printed is nil.
// The ends are as printed, even if Lo is the greater.
type Interval struct {
	Lo, Hi             *Number
	ClosedLo, ClosedHi bool
}

// ParseIntervals reads a union of ranges, written with brackets or as inequalities:
// "(0, 0.639) ∪ [1, ∞)", "0 < H < 20", "h < 4.6923 or h > 7". "∅" and "none" give
// no interval. An error is an *Error.
func ParseIntervals(text string) ([]Interval, error) { return Unknown.ParseIntervals(text) }

// ParseIntervals is like the function ParseIntervals for a text from a file with this decimal mark.
func (m Mark) ParseIntervals(text string) ([]Interval, error) {
	return settled(text, m, (*scanner).union)
}

const intervalExamples = "write it like (0, 0.639) ∪ (1, ∞) or 0 < h < 4.69"

func (s *scanner) union() ([]Interval, error) {
	if s.word("∅", "Ø", `\emptyset`, "none", "never", "nowhere") {
		return nil, s.finish(intervalExamples)
	}
	intervals := []Interval{s.interval()}
	for {
		listed := s.accept(",", ";")
		conjoined := s.word("and")
		alternative := s.accept("∪", "⋃", `\cup`) || s.word("or", "U", "u")
		if !listed && !conjoined && !alternative {
			break
		}
		next := s.interval()
		if alternative || !intervals[len(intervals)-1].complete(next) {
			intervals = append(intervals, next)
		}
	}
	if err := s.finish(intervalExamples); err != nil {
		return nil, err
	}
	return intervals, nil
}

// complete takes the missing end of a half-line from another that overlaps it, as in "h > 0 and h < 4".
func (v *Interval) complete(other Interval) bool {
	lower, upper := *v, other
	if lower.Lo == nil {
		lower, upper = upper, lower
	}
	if lower.Lo == nil || lower.Hi != nil || upper.Lo != nil || upper.Hi == nil || lower.Lo.Float() >= upper.Hi.Float() {
		return false
	}
	*v = Interval{Lo: lower.Lo, Hi: upper.Hi, ClosedLo: lower.ClosedLo, ClosedHi: upper.ClosedHi}
	return true
}

func (s *scanner) interval() Interval {
	s.label([]string{"∈", "∊", "ϵ", `\in `, "in ", "="})
	var v Interval
	if v.ClosedLo = s.accept("["); v.ClosedLo || s.accept("(", "]") {
		s.bracketed(&v)
	} else {
		s.inequality(&v)
	}
	if v.Lo != nil && math.IsInf(v.Lo.Float(), -1) {
		v.Lo, v.ClosedLo = nil, false
	}
	if v.Hi != nil && math.IsInf(v.Hi.Float(), 1) {
		v.Hi, v.ClosedHi = nil, false
	}
	return v
}

func (s *scanner) bracketed(v *Interval) {
	inside := s.text[s.at:]
	if end := strings.IndexAny(inside, ")]["); end >= 0 {
		inside = inside[:end]
	}
	s.commas = useOfCommas(inside, true)
	v.Lo = s.bound()
	if !s.accept(",", ";") {
		s.expected("a comma", intervalExamples)
	}
	v.Hi = s.bound()
	if v.ClosedHi = s.accept("]"); !v.ClosedHi && !s.accept(")", "[") {
		s.expected("a closing bracket", intervalExamples)
	}
}

// inequality reads "a < x", "x < b" or "a < x < b", or the same with ">".
func (s *scanner) inequality(v *Interval) {
	s.commas = inNumbers
	var left, right int // +1 for "<", −1 for ">", 0 for none
	if t, ok := s.term(); ok && !t.imaginary {
		v.Lo = s.realBound(t)
		if left, v.ClosedLo = s.relation(); left == 0 {
			s.expected("< or >", intervalExamples)
		}
	} else if ok {
		s.at = t.Start // a parameter named i, j or I
	}
	if !s.name() {
		s.expected("an interval", intervalExamples)
	}
	at := s.next()
	if right, v.ClosedHi = s.relation(); right != 0 {
		v.Hi = s.bound()
	}
	switch {
	case left == 0 && right == 0:
		s.expected("< or >", intervalExamples)
	case left*right < 0:
		s.fail(at, "the two inequalities point opposite ways", intervalExamples)
	case left+right < 0:
		*v = Interval{Lo: v.Hi, Hi: v.Lo, ClosedLo: v.ClosedHi, ClosedHi: v.ClosedLo}
	}
}

func (s *scanner) relation() (direction int, closed bool) {
	switch {
	case s.accept("<=", "≤", "⩽", "≦", `\leq`, `\le`):
		return 1, true
	case s.accept(">=", "≥", "⩾", "≧", `\geq`, `\ge`):
		return -1, true
	case s.accept("<"):
		return 1, false
	case s.accept(">"):
		return -1, false
	}
	return 0, false
}

// bound reads an end of an interval, which may be named: "τ₀ = 0.639".
func (s *scanner) bound() *Number {
	s.label(equalities)
	t, ok := s.term()
	if !ok {
		s.expected("a number", intervalExamples)
	}
	return s.realBound(t)
}

func (s *scanner) realBound(t term) *Number {
	if t.imaginary || t.both {
		s.fail(t.Start, "an end of an interval is one real number", intervalExamples)
	}
	return &t.Number
}
