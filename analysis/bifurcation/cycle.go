package bifurcation

import (
	"context"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/analysis/model"
)

// cycle gives the equations of a map's cycles: those of the fixed points of its
// period-th iterate. Shooting once around is well conditioned, because only
// cycles that are stable or nearly so are followed.
type cycle struct {
	*family
	period int
	// step holds the derivatives of one iteration, and total those of all so far.
	step, total, next *mat.Dense
	x, move           []float64
}

func (f *family) newCycle(period int) *cycle {
	square := func() *mat.Dense { return mat.NewDense(f.n+1, f.n+1, nil) }
	return &cycle{family: f, period: period, step: square(), total: square(), next: square(), x: make([]float64, f.n+1), move: make([]float64, f.n)}
}

// iterate runs the map from u. It leaves the final state in c.x, and its
// derivatives by the state and the parameter in c.total.
func (c *cycle) iterate(u []float64, steps int) bool {
	copy(c.x, u)
	c.total.Zero()
	addIdentity(c.total, 1)
	for range steps {
		c.step.Zero()
		if !c.equilibrium(c.x, c.move, c.step.RawMatrix().Data) {
			return false
		}
		addIdentity(c.step, 1)
		floats.Add(c.x[:c.n], c.move)
		c.next.Mul(c.step, c.total)
		c.total, c.next = c.next, c.total
	}
	return finite(c.total.RawMatrix().Data)
}

func addIdentity(m *mat.Dense, factor float64) {
	rows, _ := m.Dims()
	for i := range rows {
		m.Set(i, i, m.At(i, i)+factor)
	}
}

func (c *cycle) equations(u, residual, jacobian []float64) bool {
	if !c.iterate(u, c.period) {
		return false
	}
	floats.SubTo(residual, c.x[:c.n], u[:c.n])
	addIdentity(c.total, -1)
	copy(jacobian, c.total.RawMatrix().Data)
	return true
}

// shifted returns M + I for the monodromy matrix M of the given number of steps
// from u. It is singular at a flip, and nil if the orbit is undefined.
func (c *cycle) shifted(u []float64, steps int) *mat.Dense {
	if !c.iterate(u, steps) {
		return nil
	}
	m := mat.DenseCopyOf(c.total.Slice(0, c.n, 0, c.n))
	addIdentity(m, 1)
	return m
}

func (c *cycle) flipTest(nd *node) float64 {
	if m := c.shifted(nd.u, c.period); m != nil {
		return mat.Det(m)
	}
	return math.NaN()
}

// stable reports whether no multiplier lies outside the unit circle, but for a margin that lets a flip pass.
func (c *cycle) stable(u []float64) bool {
	var eigen mat.Eigen
	m := c.shifted(u, c.period)
	return m != nil && eigen.Factorize(m, mat.EigenNone) &&
		!slices.ContainsFunc(eigen.Values(nil), func(z complex128) bool { return cmplx.Abs(z-1) > 1+1e-5 })
}

// nextFlip follows the cycle that is born at a flip of the cycle of half the
// period, until it flips itself. size is the expected extent of that stretch.
func (c *cycle) nextFlip(ctx context.Context, birth []float64, bounds []model.Range, size metric) (zero, bool, error) {
	cv := newCurve(c.equations, bounds, nil)
	cv.fixed = size
	var svd mat.SVD
	if m := c.shifted(birth, c.period/2); m == nil || !svd.Factorize(m, mat.SVDFullV) {
		return zero{}, false, nil
	}
	var v mat.Dense
	svd.VTo(&v)
	direction := size.unit(append(mat.Col(nil, c.n-1, &v), 0))
	start := cv.correct(moved(birth, firstStep, direction), direction, size)
	if start == nil {
		return zero{}, false, nil
	}
	var last segment
	_, why, err := cv.trace(ctx, start, func(s segment) bool {
		last = s
		// At a branch point the cycle has shrunk back into the one it came from.
		return !(c.flipTest(s.b) > 0) || s.a.sign != s.b.sign && c.halves(s.b.u, size)
	})
	if err != nil || why != halted || !(c.flipTest(last.a) > 0 && c.flipTest(last.b) <= 0) {
		return zero{}, false, err
	}
	z := last.locate(c.flipTest)
	// A jump over −1, as at the kink of a tent map, is no flip.
	return z, c.stable(z.u) && math.Abs(c.flipTest(&node{u: z.u})) < 1e-3*c.flipTest(last.a)+1e-9, nil
}

// halves reports whether the cycle through u is within a step or two of having half the period.
func (c *cycle) halves(u []float64, size metric) bool {
	return c.iterate(u, c.period/2) && size.distance(c.x, u) < 4*longestStep
}
