package bifurcation

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"

	"github.com/recount/recount/analysis/model"
)

const epsilon = 0x1p-52

// equations writes n residuals at u, which is a state followed by the
// parameter, and their n × (n+1) Jacobian. It reports whether all are defined.
type equations func(u, residual, jacobian []float64) bool

// node is a point on a curve.
type node struct {
	u []float64
	// tangent points the way that the curve is being followed.
	tangent []float64
	// sign and logDet give the determinant of the Jacobian bordered by the
	// tangent. Its sign changes only where another curve crosses this one.
	sign, logDet float64
	// slack is the last correction to the parameter, so a bound on its rounding error.
	slack float64

	roots *rootSet // nil until it is needed, or if it cannot be computed
	point *Point   // set at a bifurcation
	// stable holds from here to the next node.
	stable bool
}

func (nd *node) param() float64 { return nd.u[len(nd.u)-1] }

// drift is the rate at which the parameter changes along the curve.
func (nd *node) drift() float64 { return nd.tangent[len(nd.u)-1] }

// reversed returns the same point, facing the other way.
func (nd *node) reversed() *node {
	back := *nd
	back.tangent = slices.Clone(nd.tangent)
	floats.Scale(-1, back.tangent)
	back.sign = -nd.sign
	return &back
}

// metric holds the length that counts as 1 in each coordinate.
type metric []float64

func (w metric) dot(a, b []float64) float64 {
	sum := 0.0
	for i := range w {
		sum += (a[i] / w[i]) * (b[i] / w[i])
	}
	return sum
}

func (w metric) norm(a []float64) float64 { return math.Sqrt(w.dot(a, a)) }

func (w metric) distance(a, b []float64) float64 {
	sum := 0.0
	for i := range w {
		d := (a[i] - b[i]) / w[i]
		sum += d * d
	}
	return math.Sqrt(sum)
}

func (w metric) angle(a, b []float64) float64 {
	return math.Acos(max(-1, min(1, w.dot(a, b)/(w.norm(a)*w.norm(b)))))
}

// unit returns a copy of a with length 1.
func (w metric) unit(a []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(a)), 1/w.norm(a), a)
}

// moved returns u + h·direction.
func moved(u []float64, h float64, direction []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(u)), u, h, direction)
}

// axis returns the i-th unit vector of a space with the given dimension.
func axis(dimension, i int) []float64 {
	e := make([]float64, dimension)
	e[i] = 1
	return e
}

// curve solves n equations in n+1 unknowns. It belongs to one goroutine.
type curve struct {
	equations equations
	n         int
	// bounds are the box, then the parameter's range, which is never overstepped.
	bounds []model.Range
	// small is the size in each coordinate below which no detail is expected.
	small []float64
	// fixed, if it is set, is the metric everywhere.
	fixed metric

	matrix blas64.General
	rhs    blas64.General
	pivots []int
	rows   []float64
}

func newCurve(eq equations, bounds []model.Range, small []float64) *curve {
	size := len(bounds)
	return &curve{
		equations: eq, n: size - 1, bounds: bounds, small: small,
		matrix: blas64.General{Rows: size, Cols: size, Stride: size, Data: make([]float64, size*size)},
		rhs:    blas64.General{Rows: size, Cols: 1, Stride: 1, Data: make([]float64, size)},
		pivots: make([]int, size), rows: make([]float64, size),
	}
}

// metricAt measures each coordinate against its own size, but never against
// more than its range. So neither units nor a generous box change the steps,
// and a range of many decades is walked decade by decade.
func (c *curve) metricAt(u []float64) metric {
	if c.fixed != nil {
		return c.fixed
	}
	w := make(metric, len(u))
	for i, v := range u {
		w[i] = 5 * (math.Abs(v) + c.small[i])
		if width := c.bounds[i].Hi - c.bounds[i].Lo; width > 0 {
			w[i] = max(min(w[i], width), 1e-5*math.Abs(v))
		}
	}
	return w
}

// correct finds by Newton's method where the curve meets the plane through
// guess that is normal to direction. It returns nil if that fails.
func (c *curve) correct(guess, direction []float64, w metric) *node {
	const (
		converged = 1e-13
		noisy     = 1e-7 // steps below this that have stopped shrinking are rounding error
	)
	u, previous := slices.Clone(guess), math.Inf(1)
	for range 14 {
		if !c.equations(u, c.rhs.Data[:c.n], c.matrix.Data[:c.n*(c.n+1)]) {
			return nil
		}
		if !c.factor(direction, w) {
			if floats.Norm(c.rhs.Data[:c.n], 1) == 0 {
				return &node{u: u, tangent: w.unit(direction), logDet: math.Inf(-1)}
			}
			return nil
		}
		step := c.newtonStep(u, w)
		if step < converged || step < noisy && step > previous/2 {
			return c.nodeAt(u, w)
		}
		if !(step < previous) {
			return nil
		}
		previous = step
	}
	return nil
}

// factor borders the Jacobian in c.matrix by direction, scales its columns by
// w and its rows to size 1, and takes the LU factors.
func (c *curve) factor(direction []float64, w metric) bool {
	size, length := c.n+1, w.norm(direction)
	for i := range c.n {
		row := c.matrix.Data[i*size : (i+1)*size]
		floats.Mul(row, w)
		if c.rows[i] = floats.Norm(row, math.Inf(1)); c.rows[i] == 0 {
			return false
		}
		floats.Scale(1/c.rows[i], row)
	}
	for j := range size {
		c.matrix.Data[c.n*size+j] = direction[j] / w[j] / length
	}
	c.rows[c.n] = 1
	return lapack64.Getrf(c.matrix, c.pivots)
}

// newtonStep moves u by one step and returns the step's length.
func (c *curve) newtonStep(u []float64, w metric) float64 {
	step := c.rhs.Data
	step[c.n] = 0
	floats.Div(step, c.rows)
	lapack64.Getrs(blas.NoTrans, c.matrix, c.rhs, c.pivots)
	for i := range u {
		u[i] -= step[i] * w[i]
		// Rounding must not push an extinct population below zero.
		if math.Abs(u[i]) < min(1e-15, 2*math.Abs(step[i]))*w[i] {
			u[i] = 0
		}
	}
	return floats.Norm(step, 2)
}

// nodeAt reads the tangent and the determinant off the factors at u.
func (c *curve) nodeAt(u []float64, w metric) *node {
	nd := &node{u: u, sign: 1, slack: math.Abs(c.rhs.Data[c.n]) * w[c.n]}
	clear(c.rhs.Data)
	c.rhs.Data[c.n] = 1
	lapack64.Getrs(blas.NoTrans, c.matrix, c.rhs, c.pivots)
	length := floats.Norm(c.rhs.Data, 2)
	nd.tangent = make([]float64, len(u))
	nd.logDet = math.Log(length)
	for i := range u {
		nd.tangent[i] = c.rhs.Data[i] / length * w[i]
		pivot := c.matrix.Data[i*(c.n+2)]
		nd.logDet += math.Log(math.Abs(pivot) * c.rows[i])
		if (pivot < 0) != (c.pivots[i] != i) {
			nd.sign = -nd.sign
		}
	}
	return nd
}

// tangentAt returns a node with the tangent that a curve would have at u,
// facing along direction. It leaves u where it is.
func (c *curve) tangentAt(u, direction []float64, w metric) *node {
	if !c.equations(u, c.rhs.Data[:c.n], c.matrix.Data[:c.n*(c.n+1)]) || !c.factor(direction, w) {
		return nil
	}
	return c.nodeAt(u, w)
}

// pin corrects guess while its parameter stays as it is. The tangent faces
// towards larger values of the parameter.
func (c *curve) pin(guess []float64) *node {
	nd := c.correct(guess, axis(c.n+1, c.n), c.metricAt(guess))
	if nd != nil {
		nd.u[c.n] = guess[c.n]
	}
	return nd
}

// excess returns a coordinate in which u lies outside bounds by more than
// margin, and the bound that it has passed. The coordinate is −1 if u is inside.
func (c *curve) excess(u []float64, bounds []model.Range, margin float64) (int, float64) {
	w := c.metricAt(u)
	for i, r := range bounds {
		if u[i] < r.Lo-margin*w[i] {
			return i, r.Lo
		}
		if u[i] > r.Hi+margin*w[i] {
			return i, r.Hi
		}
	}
	return -1, 0
}

// onEdge is how far outside its bounds a point may lie and still count as on them.
const onEdge = 1e-10

func (c *curve) inside(u []float64, bounds []model.Range) bool {
	i, _ := c.excess(u, bounds, onEdge)
	return i < 0
}
