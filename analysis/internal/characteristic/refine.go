package characteristic

import (
	"math"
	"math/cmplx"
)

// probe is the direction in which a root's surroundings are sampled: to the
// right, where the exponentials shrink, and off both axes, where other roots lie.
const probe = 0.6 + 0.8i

// Refine returns the root that Newton's method on det Δ reaches from a guess,
// and whether it converged. A real guess stays real.
func (c *Matrix) Refine(guess complex128) (complex128, bool) {
	lambda, floor := guess, c.size(0)
	var last, lastStep complex128
	accelerate := true
	for i := range 80 {
		if _, ok := c.invert(lambda); !ok {
			return lambda, finite(lambda) && -real(lambda)*c.longestDelay() < 600
		}
		step := 1 / c.logDerivative()
		if !finite(step) {
			return lambda, false
		}
		stalled := i > 0 && abs1(step) >= abs1(lastStep)
		if abs1(step) <= 2*epsilon*abs1(lambda)+1e-3*epsilon*floor {
			return lambda - step, true
		}
		if abs1(step) < 1e-3*(abs1(lambda)+floor) && c.sensitivity(lambda, 0) > 0.25 {
			if !stalled && abs1(step) < 1e-12*(abs1(lambda)+floor) {
				lambda -= step
			}
			return lambda, true // the determinant is zero but for rounding
		}
		// At a root of multiplicity m the step is 1/m of the distance.
		m := real((lambda - last) / (step - lastStep))
		accelerate = accelerate && (!stalled || i < 3)
		last, lastStep = lambda, step
		if whole := math.Round(m); accelerate && i > 0 && whole >= 2 && math.Abs(m-whole) < 0.01 {
			step = scale(whole, step)
		}
		lambda -= step
	}
	return lambda, false
}

// sensitivity bounds, to first order and after a call to invert, the relative
// change in det Δ(λ) that rounding can cause, together with the errors of the
// coefficients times weight. Where it reaches 1, λ may be a root.
func (c *Matrix) sensitivity(lambda complex128, weight float64) float64 {
	n, sum := c.n, 0.0
	if c.largest == nil {
		c.largest = make([]float64, 2*n)
	}
	clear(c.largest)
	rows, cols := c.largest[:n], c.largest[n:]
	for k, t := range c.terms {
		z, rounding := abs1(c.factors[k]), epsilon*(2+t.delay*abs1(lambda))
		for _, e := range t.entries {
			sum += abs1(c.inverse[e.col*n+e.row]) * z * (rounding*math.Abs(e.value) + weight*e.err)
			rows[e.row], cols[e.col] = max(rows[e.row], z*math.Abs(e.value)), max(cols[e.col], z*math.Abs(e.value))
		}
	}
	// Elimination also puts rounding errors where Δ has zeros.
	for j, col := range cols {
		sum += abs1(c.inverse[j*n+j]) * abs1(lambda) * epsilon
		for i, row := range rows {
			sum += abs1(c.inverse[j*n+i]) * min(row, col) * epsilon
		}
	}
	return sum
}

// radius returns the distance from a root at which the determinant is clearly
// not zero. Unlike a condition number it holds at a defective root too, where it
// grows as a root of the perturbation. weight is as for sensitivity.
func (c *Matrix) radius(root complex128, weight float64) float64 {
	r := epsilon * (2*abs1(root) + 1e-3*c.size(0))
	blurred, distinct := r, math.Inf(1) // the answer lies between these
	for i := 0; i < 200 && distinct > 2*blurred; i++ {
		lambda, s := root+scale(r, probe), 2.0
		if _, ok := c.invert(lambda); ok {
			s = c.sensitivity(lambda, weight)
		}
		switch {
		case s > 0.25 && s <= 0.5:
			return r
		case s <= 0.5:
			distinct = r
		default:
			blurred = r
		}
		// Near a simple root the sensitivity falls as 1/r.
		switch {
		case distinct < math.MaxFloat64:
			r = math.Sqrt(blurred) * math.Sqrt(distinct)
		case s < 400:
			r *= 2.5 * s
		default:
			r *= 1000
		}
	}
	return distinct
}

// shortfall bounds how far short of a multiple root Refine may have stopped: it
// stops on the rim of the region that rounding blurs, where radius sees little.
func (c *Matrix) shortfall(root complex128) float64 {
	if _, ok := c.invert(root); !ok || c.sensitivity(root, 0) > 4 {
		return 0
	}
	return min(float64(c.n+2)/abs1(c.logDerivative()), 1e-3*c.size(root))
}

// multiplicity returns the number of roots that lie much nearer to root than r.
func (c *Matrix) multiplicity(root complex128, r float64) int {
	var sum complex128
	for _, offset := range []complex128{scale(r, probe), scale(-r, probe)} {
		if _, ok := c.invert(root + offset); !ok {
			return 1
		}
		sum += offset * c.logDerivative()
	}
	if cmplx.IsNaN(sum) {
		return 0
	}
	return int(math.Round(real(sum) / 2))
}
