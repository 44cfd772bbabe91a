package bifurcation

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// offshoots returns points on the branches that cross this one at a branch
// point. There the Jacobian has a further null direction. A plane a little way
// along it misses the known branch, to which it is parallel, and cuts the new one.
func (c *curve) offshoots(nd *node) [][]float64 {
	size, w := c.n+1, c.metricAt(nd.u)
	// Rows are sized a step away, since at the point itself one of them may vanish.
	along := w.unit(nd.tangent)
	at, beside := mat.NewDense(size, size, nil), mat.NewDense(size, size, nil)
	if !c.equations(nd.u, c.rhs.Data[:c.n], at.RawMatrix().Data) || !c.equations(moved(nd.u, firstStep, along), c.rhs.Data[:c.n], beside.RawMatrix().Data) {
		return nil
	}
	for i := range c.n {
		floats.Mul(at.RawRowView(i), w)
		floats.Mul(beside.RawRowView(i), w)
		floats.Scale(1/max(floats.Norm(at.RawRowView(i), 2), floats.Norm(beside.RawRowView(i), 2), 1e-300), at.RawRowView(i))
	}
	floats.DivTo(at.RawRowView(c.n), along, w)
	var svd mat.SVD
	if !svd.Factorize(at, mat.SVDFullV) {
		return nil
	}
	var v mat.Dense
	svd.VTo(&v)
	var seeds [][]float64
	for k, values := c.n, svd.Values(nil); k >= 0 && (k == c.n || values[k] < 1e-7); k-- {
		direction := mat.Col(nil, k, &v)
		floats.Mul(direction, w)
		for _, h := range []float64{longestStep / math.Pi, -longestStep / math.Pi} {
			if seed := c.offshoot(nd.u, h, direction, w); seed != nil {
				seeds = append(seeds, seed)
			}
		}
	}
	return seeds
}

// offshoot returns a point of the curve at most h from u along direction, or nil.
func (c *curve) offshoot(u []float64, h float64, direction []float64, w metric) []float64 {
	for ; math.Abs(h) > flank; h /= 5 {
		nd := c.correct(moved(u, h, direction), direction, w)
		if nd != nil && c.inside(nd.u, c.bounds) && math.Abs(nd.drift()) > vertical*w[c.n] {
			return nd.u
		}
	}
	return nil
}
