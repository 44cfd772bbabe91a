package bifurcation

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"github.com/recount/recount/analysis/equilibria"
)

// strayStarts is the number of points from which further branches are sought.
const strayStarts = 48

// strays returns points on branches that no seed lay on, such as an isola between
// two seed values. With the parameter free, Newton's method is drawn to a loop
// however small it is, as it is to a double root.
func (s *survey) strays() [][]float64 {
	if s.onlyDelays() || s.n > 8 {
		return nil
	}
	var found [][]float64
	rng := rand.New(rand.NewPCG(1, 1))
	for k := range strayStarts {
		// A box is often far larger than the states in it, so most starts are pulled towards zero.
		u, pull := make([]float64, s.n+1), math.Pow(10, -3*rng.Float64())
		for i, r := range s.asked[:s.n] {
			home := min(max(0, r.Lo), r.Hi)
			u[i] = home + pull*(r.Lo+rng.Float64()*(r.Hi-r.Lo)-home)
		}
		u[s.n] = s.span.Lo + (s.span.Hi-s.span.Lo)*(float64(k)+1/math.E)/strayStarts
		if s.curve.land(u) && s.curve.inside(u, s.asked) && !s.known(u) && s.regular(u) {
			found = append(found, u)
		}
	}
	return found
}

// regular reports whether u is proven to be a simple equilibrium, and is not at
// a value of the parameter at which the model degenerates.
func (s *survey) regular(u []float64) bool {
	m, err := s.at(u[s.n])
	if err != nil {
		return false
	}
	point, err := equilibria.Near(m, u[:s.n])
	if err != nil || !point.Proven || s.multiple(point) {
		return false
	}
	nd := s.curve.pin(u)
	return nd != nil && math.Abs(nd.drift()) > flank*s.curve.metricAt(u)[s.n]
}

// land moves u onto the curve by Newton's method, each step being the shortest
// that solves the linearised equations, and reports whether it got there.
func (c *curve) land(u []float64) bool {
	size := c.n + 1
	for range 40 {
		w := c.metricAt(u)
		w[c.n] = c.bounds[c.n].Hi - c.bounds[c.n].Lo
		if !c.equations(u, c.rhs.Data[:c.n], c.matrix.Data[:c.n*size]) {
			return false
		}
		// Gram–Schmidt on the rows makes the shortest step a sum of them.
		step := make([]float64, size)
		for i := range c.n {
			row := c.matrix.Data[i*size:][:size]
			floats.Mul(row, w)
			residual := c.rhs.Data[i] - floats.Dot(row, step)
			for j := range i {
				earlier := c.matrix.Data[j*size:][:size]
				floats.AddScaled(row, -floats.Dot(row, earlier), earlier)
			}
			length := floats.Norm(row, 2)
			floats.Scale(1/length, row)
			floats.AddScaled(step, residual/length, row)
		}
		length := floats.Norm(step, 2)
		if !finite(step) {
			return false
		}
		floats.Mul(step, w)
		floats.AddScaled(u, -min(1, 0.3/length), step)
		if length < 1e-11 {
			return true
		}
	}
	return false
}
