package equilibria

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// probe looks for a continuum in a face that is taking many boxes.
func (s *search) probe(t task) {
	if x, ok := s.rates.newton(t.box.mid(), t.free); ok && s.domain.meets(around(x, 0)) && s.onContinuum(x) {
		s.addContinuum(t.face, x)
	}
}

func (s *search) addContinuum(f *face, x []float64) {
	f.continuum = true
	s.noteContinuum(x)
}

// noteContinuum keeps one state for each pattern of zeros, which is how the curves
// and surfaces of equilibria in a model usually differ. Where two of them meet, or
// one meets an edge, there are further zeros, and that is no new continuum.
// One that keeps its further zeros is, as I = 0 is beside S = γ/β in an SIS model.
func (c *census) noteContinuum(x []float64) {
	within := func(a, b []float64) bool { // whether a may belong to b's continuum
		for i := range a {
			if b[i] == 0 && a[i] != 0 || a[i] == 0 && b[i] != 0 && c.pinned(a, i) {
				return false
			}
		}
		return true
	}
	if !slices.ContainsFunc(c.continua, func(known []float64) bool { return within(x, known) }) {
		c.continua = append(slices.DeleteFunc(c.continua, func(known []float64) bool { return within(known, x) }), x)
	}
}

// pinned reports whether the i-th variable is the same at all equilibria near x:
// no null direction of the Jacobian moves it.
func (c *census) pinned(x []float64, i int) bool {
	_, sizes, right, ok := c.plain.decompose(x, c.plain.all)
	for k, size := range sizes {
		if size <= 1e-9*sizes[0] && math.Abs(right.At(i, k)) > 1e-9 {
			return false
		}
	}
	return ok
}

// onContinuum reports whether the equilibrium x has others arbitrarily near it in
// the box. It steps along the Jacobian's weakest directions, by two distances, and
// asks whether Newton's method stays about that far away.
func (c *census) onContinuum(x []float64) bool {
	e := c.plain
	if !e.vanishes(x, e.all) || e.isolate(around(x, 0), e.all).Unique {
		return false
	}
	n := len(x)
	_, _, right, ok := e.decompose(x, e.all)
	holds := func(direction int, step float64) bool {
		y := slices.Clone(x)
		if !ok { // no Jacobian: try the axes
			y[direction] += step
		}
		for i := 0; ok && i < n; i++ {
			y[i] += step * right.At(i, direction)
		}
		y, found := e.newton(y, e.all)
		distance := floats.Distance(x, y, 2) / math.Abs(step)
		return found && 0.55 < distance && distance < 1.6 && c.domain.meets(around(y, 0))
	}
	step := 0.01 * max(floats.Norm(x, math.Inf(1)), 0.1*c.unit)
	for direction := n - 1; direction >= max(n-weakDirections, 0); direction-- {
		for _, h := range []float64{step, -step} {
			if holds(direction, h) && holds(direction, h/4) {
				return true
			}
		}
	}
	return false
}
