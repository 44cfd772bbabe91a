package bifurcation

import (
	"math"
	"slices"
)

// Where branches are tangent, or symmetry brings many together, the equations
// are so flat that rounding blurs a whole neighbourhood of the branch point.
// Traces get lost there, or see bifurcations in the noise. One of the branches
// is nearly always regular enough to locate the point, and that is kept.

// blur is the radius of that neighbourhood.
const blur = longestStep

// sharp reports whether p was located about as well as rounding allows.
func (s *survey) sharp(p Point) bool {
	return p.Err < 1e-10*(math.Abs(p.At)+s.detail())
}

// atJunction reports whether u lies in the neighbourhood of a sharp branch point.
func (s *survey) atJunction(u []float64) bool {
	return slices.ContainsFunc(s.junctions, func(j []float64) bool {
		w := s.curve.metricAt(j)
		return w.distance(j, u) < blur && math.Abs(j[s.n]-u[s.n]) < 1e-4*w[s.n]
	})
}

// tidyJunctions drops the vague points and the scraps of branches around
// junctions, and notes the branches that were lost elsewhere.
func (s *survey) tidyJunctions() {
	near := func(state []float64, at float64) bool { return s.atJunction(append(slices.Clone(state), at)) }
	s.branches = slices.DeleteFunc(s.branches, func(b Branch) bool {
		return !slices.ContainsFunc(b.Samples, func(sample Sample) bool { return !near(sample.State, sample.At) })
	})
	for i, b := range s.branches {
		s.branches[i].Points = slices.DeleteFunc(b.Points, func(p Point) bool {
			return p.Criticality == "" && !s.sharp(p) && near(p.State, p.At)
		})
	}
	for _, u := range s.losses {
		if !s.atJunction(u) {
			s.note("A branch cannot be followed beyond %s.", s.place(u))
		}
	}
}
