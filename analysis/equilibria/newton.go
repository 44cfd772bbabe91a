package equilibria

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/analysis/internal/interval"
)

const (
	// weakDirections is how many directions are explored at a singular Jacobian.
	weakDirections = 3
	// underflow is the size below which a coordinate can only be a rounded zero.
	underflow = 1e-270
)

// newton runs a damped Newton iteration, and returns where it ended and whether
// that is a zero. A step is accepted if it shortens the next Newton correction
// (Deuflhard's natural monotonicity test), which ignores how equations are scaled.
func (e *equations) newton(start []float64, free []int) ([]float64, bool) {
	n, k := len(start), len(free)
	space := make([]float64, 2*n+3*k+k*k)
	x, next, step, after := space[:n:n], space[n:2*n], space[2*n:][:k], space[2*n+k:][:k]
	peak, inverse := space[2*n+2*k:][:k], space[2*n+3*k:]
	copy(x, start)
	correct := func(into []float64) float64 {
		for i := range into {
			into[i] = 0
			for j, v := range free {
				into[i] -= inverse[i*k+j] * e.values[v]
			}
		}
		return floats.Norm(into, math.Inf(1))
	}
	for damped, i := 0, 0; i < 200 && damped < 25; i++ {
		if !e.eval(x, free) || !e.invertJacobian(x, free, inverse) {
			break
		}
		length, share, moved := correct(step), 1.0, false
		for ; share > 1e-7 && !moved; share /= 3 {
			copy(next, x)
			for j, v := range free {
				// A coordinate that has fallen to the rounding of its past values is 0.
				if next[v] += share * step[j]; math.Abs(next[v]) <= 1e-14*max(peak[j], math.Abs(x[v]))+underflow {
					next[v] = 0
				}
			}
			if slices.Equal(next, x) {
				break
			}
			moved = e.eval(next, free) && correct(after) < length
			if !moved && share == 1 && length < 1e-4*floats.Norm(x, math.Inf(1)) {
				// Rounding in a large variable can hide the progress of a small one.
				if e.vanishes(x, free) {
					return x, true
				}
				moved = length < 1e-10*floats.Norm(x, math.Inf(1)) && e.eval(next, free)
				damped++
			}
		}
		if !moved {
			break
		}
		if share < 0.3 {
			damped++
		}
		for j, v := range free {
			if peak[j] = max(peak[j], math.Abs(x[v])); next[v] == 0 {
				peak[j] = 0
			}
		}
		copy(x, next)
	}
	return x, e.vanishes(x, free)
}

// jacobianAt writes the Jacobian of the free variables to a, and reports whether it is finite.
func (e *equations) jacobianAt(x []float64, free []int, a []float64) bool {
	k := len(free)
	e.work += e.J.Cost()/4 + 2*k*k + k*k*k/8 + 40
	e.jacobian.Eval(0, x, nil, e.slopes)
	for i, v := range free {
		for j, u := range free {
			if a[i*k+j] = e.slopes[v*len(x)+u]; !finite(a[i*k+j]) {
				return false
			}
		}
	}
	return true
}

// invertJacobian writes the inverse of the Jacobian to a. If it is singular it
// writes the pseudo-inverse, which leads to the nearest point of a continuum.
func (e *equations) invertJacobian(x []float64, free []int, a []float64) bool {
	k := len(free)
	if !e.jacobianAt(x, free, a) {
		return false
	}
	if e.Invert(a, k) {
		condition := 0.0 // of the determinant, so it does not depend on units
		for i, v := range free {
			for j, u := range free {
				condition += math.Abs(a[j*k+i] * e.slopes[v*len(x)+u])
			}
		}
		if condition < 1e13 {
			return true
		}
	}
	left, sizes, right, ok := e.decompose(x, free)
	if !ok {
		return false
	}
	clear(a)
	for l, size := range sizes {
		if size <= 1e-12*sizes[0] {
			break
		}
		for i := range k * k {
			a[i] += right.At(i/k, l) * left.At(i%k, l) / size
		}
	}
	return true
}

// decompose returns the singular value decomposition of the Jacobian.
func (e *equations) decompose(x []float64, free []int) (left *mat.Dense, sizes []float64, right *mat.Dense, ok bool) {
	k := len(free)
	a := make([]float64, k*k)
	e.work += 3*k*k*k + 50*k*k + 300
	var svd mat.SVD
	if k == 0 || !e.jacobianAt(x, free, a) || !svd.Factorize(mat.NewDense(k, k, a), mat.SVDThin) {
		return nil, nil, nil, false
	}
	left, right = new(mat.Dense), new(mat.Dense)
	svd.UTo(left)
	svd.VTo(right)
	return left, svd.Values(nil), right, true
}

// flatness estimates the error of a multiple zero: how far one must go, both ways
// along the Jacobian's weakest directions, until the equations are clearly not zero.
func (e *equations) flatness(x []float64, free []int) float64 {
	size := max(floats.Norm(x, math.Inf(1)), 1e-6)
	left, _, right, ok := e.decompose(x, free)
	if !ok {
		return 1e-7 * size
	}
	distinct := func(direction int, r float64) bool {
		y := slices.Clone(x)
		for j, v := range free {
			y[v] += r * right.At(j, direction)
		}
		e.work += e.F.Cost()
		e.F.Eval(around(y, slack))
		sum := interval.Point(0)
		for j, v := range free {
			f := e.F.Out(v)
			if f.Empty() {
				return true
			}
			sum = sum.Add(f.Mul(interval.Point(left.At(j, direction))))
		}
		return !sum.Has(0)
	}
	worst := 0.0
	for direction := max(len(free)-weakDirections, 0); direction < len(free); direction++ {
		r := slack * size
		for !distinct(direction, r) || !distinct(direction, -r) {
			if r *= 2; r > 0.1*max(size, 1) {
				r = 1e-7 * size // a continuum, on which x is as good as any other point
				break
			}
		}
		worst = max(worst, 2*r)
	}
	return worst
}
