package characteristic

import (
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/interval"
	"github.com/recount/recount/analysis/internal/system"
)

const (
	// farStep is the Newton step, relative to the state, past which the state is
	// not an approximation of an equilibrium but a point in its own right.
	farStep = 1e-3
	// limitError is the relative error of a Jacobian that exists only as a limit.
	limitError = 1e-6
	// hair is the least error of a coordinate. It is enough to see both sides of
	// a kink, and too little to couple the blocks of a triangular Jacobian.
	hair = 1e-280
)

// Linearize returns the characteristic matrix of a model at a constant state.
// Its coefficients carry errors: their rounding, and their range over the
// distance from the state to the equilibrium that it stands for.
func Linearize(sys *system.System, state []float64) (*Matrix, error) {
	if err := sys.CheckState(state); err != nil {
		return nil, err
	}
	jacobian, taps := sys.Jacobian(), sys.Steady(state)
	values := make([]float64, jacobian.Len())
	jacobian.Eval(0, state, taps, values)
	undefined := slices.ContainsFunc(values, func(v float64) bool { return v-v != 0 })
	if undefined && !jacobian.Limit(0, state, taps, values) {
		return nil, fmt.Errorf("the Jacobian is not defined at %v", state)
	}
	exact := assemble(sys, func(i int) (float64, float64) { return values[i], 0 })
	radii := exact.stateError(sys, state)
	box := make([]interval.Interval, len(state), len(state)+len(taps))
	for i, v := range state {
		box[i] = interval.Around(v, radii[i]+hair)
	}
	for _, tap := range sys.Taps() {
		box = append(box, box[tap.Var])
	}
	ranges := interval.New(jacobian.Tape())
	ranges.Eval(box)
	return assemble(sys, func(i int) (float64, float64) {
		if r := ranges.Out(i); r.Bounded() && ranges.Flaw(i)&interval.Undefined == 0 {
			if err := r.Reach(values[i]); err > 1e30*hair {
				return values[i], err
			}
			return values[i], 0
		}
		return values[i], limitError * (math.Abs(values[i]) + exact.bound(0))
	}), nil
}

// assemble builds the matrix from the outputs of the system's Jacobian.
func assemble(sys *system.System, output func(i int) (value, err float64)) *Matrix {
	n, taps, delays := sys.Dim(), sys.Taps(), sys.Delays()
	c := &Matrix{n: n, terms: make([]term, 1+len(delays))}
	c.terms[0].entries = make([]entry, 0, n*min(n, 8))
	for k, delay := range delays {
		c.terms[1+k].delay = delay
	}
	for i := range n {
		for j := range n + len(taps) {
			t, e := &c.terms[0], entry{row: i, col: j}
			if j >= n {
				t, e.col = &c.terms[1+taps[j-n].Delay], taps[j-n].Var
			}
			e.value, e.err = output(i*(n+len(taps)) + j)
			t.add(e)
		}
	}
	return c
}

// stateError estimates how far each coordinate may be from the equilibrium: the
// Newton step, and what the rounding of the right-hand side could hide. The
// factor 3 covers multiple roots, at which Newton's method falls short.
func (c *Matrix) stateError(sys *system.System, state []float64) []float64 {
	box, radii, size := make([]interval.Interval, c.n), make([]float64, c.n), 0.0
	for i, v := range state {
		box[i], size = interval.Point(v), max(size, math.Abs(v))
	}
	residual := interval.New(sys.Residual().Tape())
	residual.Eval(box)
	var origin complex128 // Δ there is minus the Jacobian of the residual
	if sys.IsMap() {
		origin = 1
	}
	_, regular := c.invert(origin)
	if !regular {
		// Beside a neutral direction, the other ones still have their usual errors.
		_, regular = c.invert(origin + complex(1e-9*c.size(origin), 0))
	}
	near := true
	steps := make([]float64, c.n)
	for i := range c.n {
		for j := range c.n {
			if f := residual.Out(j); regular && f.Bounded() {
				steps[i] += real(c.inverse[i*c.n+j]) * f.Mid()
				radii[i] += abs1(c.inverse[i*c.n+j]) * f.Width() / 2
			}
		}
		near = near && math.Abs(steps[i]) <= farStep*max(size, 1e-3)
	}
	for i, step := range steps {
		// Rounding moves even a triple root by no more than the cube root of epsilon.
		if radii[i] = min(radii[i], 1e-5*size); near {
			radii[i] += math.Abs(step)
		}
		radii[i] *= 3
	}
	return radii
}
