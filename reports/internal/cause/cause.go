// Package cause explains a discrepancy by a catalogue of slips.
//
// A search that tries enough slips will hit any number. So each hit carries
// the chance that it is a coincidence, and a slip is offered only when that
// chance, over all the rows that it explains, is small.
package cause

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/reports/internal/formula"
	"github.com/recount/recount/reports/internal/printed"
)

// Case is a printed number, or list of them, that differs from the computed one.
type Case struct {
	Printed  []printed.Value
	Computed []complex128 // the partner of each printed value
	// Omega is the frequency of a critical delay, or 0.
	Omega float64
	// Formula is the paper's own way to the number, to be evaluated At a point. It may be nil.
	Formula *formula.Formula
	At      formula.Point
	// Reproduces reports whether values have every printed digit.
	Reproduces func(values []complex128) bool
}

// A slip tries each way in which it could have happened: the cause, and the values that it would give.
type slip struct {
	// order puts common slips before rare ones, which then need a better match.
	order int
	// copying marks a slip in writing down a correct result.
	copying bool
	try     func(c *Case, gives func(cause string, values []complex128))
}

var catalogue []slip

func register(s slip) {
	catalogue = append(catalogue, s)
	slices.SortStableFunc(catalogue, func(a, b slip) int { return cmp.Compare(a.order, b.order) })
}

// Hit is a slip that reproduces every printed digit.
type Hit struct {
	Cause string
	// Copying marks a misprint of a correct result.
	Copying bool
	chance  float64
	printed complex128
}

const (
	// window is how many times further from the computed value a wrong number might as well have been.
	window = 5
	// accepted is the chance of coincidence below which a cause is offered.
	accepted = 0.008
)

// Search returns the slips that reproduce the printed digits, commonest first.
func Search(c *Case) []Hit {
	worst, unit := c.worst()
	distance := cmplx.Abs(c.Printed[worst].Complex() - c.Computed[worst])
	// The digits could have been any of so many near the computed value; cutting and rounding give a try 1.5 of them.
	places := min(2*window*distance/unit, 9*math.Pow(10, float64(c.digits(worst)-1)))
	tried := map[complex128]bool{}
	var hits []Hit
	for _, s := range catalogue {
		s.try(c, func(cause string, values []complex128) {
			hit := c.Reproduces(values)
			if len(values) > 0 && !hit {
				v := slices.MinFunc(values, func(a, b complex128) int {
					return cmp.Compare(cmplx.Abs(a-c.Computed[worst]), cmplx.Abs(b-c.Computed[worst]))
				})
				if d := cmplx.Abs(v - c.Computed[worst]); unit < d && d <= window*distance {
					tried[complex(math.Round(real(v)/unit), math.Round(imag(v)/unit))] = true
				}
			}
			if !hit || slices.ContainsFunc(hits, func(h Hit) bool { return h.Cause == cause }) {
				return
			}
			h := Hit{Cause: cause, Copying: s.copying, printed: c.Printed[worst].Complex()}
			if !s.copying { // those are few, and set their own least number of digits
				h.chance = min(1, 1.5*float64(1+len(tried))/places)
			}
			hits = append(hits, h)
		})
	}
	return hits
}

// worst returns the printed value that is furthest off, and the unit of its last digit.
func (c *Case) worst() (index int, unit float64) {
	furthest := -1.0
	for i, p := range c.Printed {
		u := math.Pow(10, float64(cmp.Or(p.Re, p.Im).Place()))
		if d := cmplx.Abs(p.Complex()-c.Computed[i]) / u; d > furthest {
			index, unit, furthest = i, u, d
		}
	}
	return index, unit
}

func (c *Case) digits(i int) int { return len(cmp.Or(c.Printed[i].Re, c.Printed[i].Im).Digits()) }

// scaled returns the computed values times a factor.
func (c *Case) scaled(factor float64) []complex128 {
	values := slices.Clone(c.Computed)
	for i := range values {
		values[i] *= complex(factor, 0)
	}
	return values
}

// calculated returns what the paper's formula gives with the given habits.
func (c *Case) calculated(habits formula.Habits) []complex128 {
	var values []complex128
	for _, v := range c.Formula.Eval(c.At, habits).Values {
		values = append(values, v.Z)
	}
	return values
}

// Choose returns the cause to offer for each row, given the hits of all the
// rows that differ. A row with none gets the zero Hit. Of several causes it
// takes the one that explains the most rows.
func Choose(rows [][]Hit) []Hit {
	logChance, explained := map[string]float64{}, map[string]int{}
	seen := map[Hit]bool{} // a number that is printed twice is one piece of evidence
	for _, hits := range rows {
		for _, h := range hits {
			if !seen[h] {
				seen[h] = true
				logChance[h.Cause] += math.Log(h.chance)
				explained[h.Cause]++
			}
		}
	}
	chosen := make([]Hit, len(rows))
	for i, hits := range rows {
		for _, h := range hits {
			k := explained[h.Cause]
			together := logChance[h.Cause] + logChoose(len(rows)-1, k-1)
			if min(together, math.Log(h.chance)) < math.Log(accepted) && k > explained[chosen[i].Cause] {
				chosen[i] = h
			}
		}
	}
	return chosen
}

// logChoose is the logarithm of the number of ways to pick k of n rows.
func logChoose(n, k int) float64 {
	factorial := func(n int) float64 { v, _ := math.Lgamma(float64(n + 1)); return v }
	return factorial(n) - factorial(k) - factorial(n-k)
}
