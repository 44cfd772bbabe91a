package judge

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/recount/recount/reports/internal/printed"
)

// reading is the printed numbers, and how strictly they are taken.
type reading struct {
	values   []printed.Value
	signOnly bool
	// width, if set, is the tolerance of a value that the paper calls approximate.
	width func(printed float64) float64
}

func (t *trial) reading(values []printed.Value, signOnly bool) (reading, error) {
	r := reading{values: values, signOnly: signOnly}
	for _, v := range values {
		t.Numbers = append(t.Numbers, real(v.Complex()))
	}
	text := strings.TrimSpace(t.statement.Tolerance)
	switch t.Tolerance = text; {
	case signOnly:
		t.Tolerance = "sign only"
	case strings.EqualFold(text, "exact"):
		r.markExact()
	case text != "":
		amount, relative := strings.CutSuffix(strings.TrimLeft(text, "±+-/ "), "%")
		w, err := t.statement.Mark.Parse(amount)
		if err != nil || len(w) != 1 || w[0].Im != nil || w[0].Re.Float() <= 0 {
			return r, t.unreadable(0, "the tolerance "+text+" cannot be read", "write exact, ±0.5 or 10%, or leave it empty")
		}
		r.width = func(v float64) float64 {
			if relative {
				return math.Abs(v) * w[0].Re.Float() / 100
			}
			return w[0].Re.Float()
		}
	}
	return r, nil
}

// markExact makes the whole numbers exact, as the 0 of (5.8578, 0), or every number if none is whole.
func (r reading) markExact() {
	var all, whole []*printed.Number
	for _, v := range r.values {
		for _, n := range [2]*printed.Number{v.Re, v.Im} {
			if n == nil {
				continue
			}
			if all = append(all, n); n.Place() >= 0 {
				whole = append(whole, n)
			}
		}
	}
	if len(whole) == 0 {
		whole = all
	}
	for _, n := range whole {
		*n = n.Exactly()
	}
}

// within judges a gap that is known to err against a tolerance.
func within(gap, tolerance, err float64) printed.Outcome {
	switch {
	case gap+err <= tolerance:
		return printed.Rounds
	case gap-err > tolerance:
		return printed.Misses
	}
	return printed.Unsure
}

func (r reading) part(n printed.Number, v, err float64) printed.Outcome {
	switch {
	case r.signOnly && math.Abs(v) <= err:
		return printed.Unsure
	case r.signOnly && v*n.Float() > 0:
		return printed.Rounds
	case r.signOnly:
		return printed.Misses
	case r.width != nil:
		return within(math.Abs(v-n.Float()), r.width(n.Float()), err)
	}
	return n.Compare(v, err)
}

// compare judges one value. A part that is not printed must be too small to show in the digits of the other.
func (r reading) compare(p printed.Value, z complex128, err float64) printed.Outcome {
	outcome := printed.Rounds
	for k, n := range [2]*printed.Number{p.Re, p.Im} {
		switch v, other := [2]float64{real(z), imag(z)}[k], cmp.Or(p.Re, p.Im); {
		case n != nil:
			outcome = max(outcome, r.part(*n, v, err))
		case v == 0 || r.signOnly || other.Exact() && math.Abs(v) <= err:
		case other.Exact():
			outcome = printed.Misses
		default:
			outcome = max(outcome, within(math.Abs(v), math.Pow10(other.Place()), err))
		}
	}
	return outcome
}

// match is the computed partner of each printed value, and the worst outcome among the pairs.
type match struct {
	partners []complex128
	outcome  printed.Outcome
}

func (r reading) match(c computed) match {
	if len(c.values) < len(r.values) {
		return match{outcome: printed.Misses}
	}
	outcome := func(i, k int) printed.Outcome { return r.compare(r.values[i], c.values[k], c.errOf(c.values[k])) }
	partner := make([]int, len(r.values))
	for i := range partner {
		partner[i] = i
	}
	if c.anyOrder {
		partner = r.assign(c.values, outcome)
	}
	m := match{partners: make([]complex128, len(partner))}
	for i, k := range partner {
		m.partners[i], m.outcome = c.values[k], max(m.outcome, outcome(i, k))
	}
	return m
}

// assign pairs as many values as it can at each outcome, best first, by augmenting paths.
// Among equals it takes the nearest.
func (r reading) assign(values []complex128, outcome func(i, k int) printed.Outcome) []int {
	partner, owner := slices.Repeat([]int{-1}, len(r.values)), slices.Repeat([]int{-1}, len(values))
	nearest := make([][]int, len(r.values))
	for i, p := range r.values {
		for k := range values {
			nearest[i] = append(nearest[i], k)
		}
		slices.SortStableFunc(nearest[i], func(a, b int) int {
			return cmp.Compare(cmplx.Abs(values[a]-p.Complex()), cmplx.Abs(values[b]-p.Complex()))
		})
	}
	var claim func(i int, worst printed.Outcome, seen []bool) bool
	claim = func(i int, worst printed.Outcome, seen []bool) bool {
		for _, k := range nearest[i] {
			if seen[k] || outcome(i, k) > worst || worst == printed.Misses && owner[k] >= 0 {
				continue
			}
			if seen[k] = true; owner[k] < 0 || claim(owner[k], worst, seen) {
				partner[i], owner[k] = k, i
				return true
			}
		}
		return false
	}
	for worst := printed.Rounds; worst <= printed.Misses; worst++ {
		for i := range partner {
			if partner[i] < 0 {
				claim(i, worst, make([]bool, len(values)))
			}
		}
	}
	return partner
}

// one writes a computed value to stand beside p.
func (reading) one(p printed.Value, z complex128) string {
	return complexText(z, func(v float64, which int) string {
		return printed.Format(v, *cmp.Or([2]*printed.Number{p.Re, p.Im}[which], p.Re, p.Im))
	})
}

// text writes the partners in the order of the printed values, or all of c if there are none.
func (r reading) text(m match, c computed) string {
	var list []string
	for i, z := range m.partners {
		list = append(list, r.one(r.values[i], z))
	}
	if len(list) == 2 && imag(m.partners[0]) > 0 && m.partners[0] == cmplx.Conj(m.partners[1]) {
		return strings.Replace(list[0], " + ", " ± ", 1)
	}
	if list == nil {
		for _, z := range c.values {
			list = append(list, r.one(r.values[0], z))
		}
	}
	return strings.ReplaceAll(strings.Join(list, ", "), "NaN", "undefined")
}
