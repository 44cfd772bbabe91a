package bifurcation

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/parallel"
)

// seedValues returns the values of the parameter at which all equilibria are
// sought. Those inside are irregular, since bifurcations favour round numbers.
func (f *family) seedValues() []float64 {
	lo, hi := f.span.Lo, f.span.Hi
	if f.onlyDelays() {
		return []float64{lo}
	}
	count := 12
	if f.n > 4 {
		count = 4 // the search gets dear, and is no longer sure to be complete anyway
	}
	var values []float64
	for k := range count {
		values = append(values, lo+(hi-lo)*(float64(k)+1/math.SqrtPi)/float64(count))
	}
	// Between zero and the nearest of those lie the decades that a wide range hides.
	for p := (hi - lo) / float64(count) / math.Pi; p > f.detail(); p /= math.Pi {
		values = append(values, p, -p)
	}
	reach := f.reach()
	values = append(values, f.own(), max(lo, reach.Lo), min(hi, reach.Hi))
	return slices.DeleteFunc(values, func(p float64) bool { return p < lo || p > hi || f.collapses(p) })
}

// seeds returns the equilibria at each of the seed values, as points of the curve.
func (f *family) seeds(ctx context.Context, box []model.Range) ([][]float64, error) {
	values := f.seedValues()
	sets := make([]equilibria.Set, len(values))
	err := parallel.Each(ctx, len(values), func(i int) error {
		m, err := f.at(values[i])
		if err == nil {
			m, err = m.WithBox(box)
		}
		if err == nil {
			sets[i], err = equilibria.Find(ctx, m)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	var seeds [][]float64
	var incomplete int
	for i, set := range sets {
		for _, point := range set.Points {
			// An equilibrium that is not proven to be isolated may be a bifurcation itself, or one of a continuum.
			if u := append(slices.Clone(point.State), values[i]); point.Proven || f.onlyDelays() || f.regular(u) {
				seeds = append(seeds, u)
			}
		}
		if !set.Complete {
			incomplete++
		}
	}
	switch {
	case len(values) == 0:
		f.note("an equation is undefined or vanishes throughout the box, so no equilibrium is isolated")
	case len(seeds) == 0 && incomplete > 0:
		f.note("no isolated equilibrium was found to start a branch from")
	case 2*incomplete > len(values):
		f.note("the search for equilibria to start from was not complete, so a branch may be missing")
	}
	return seeds, nil
}

// regular reports whether the Jacobian at u is well clear of being singular, whatever the units.
func (f *family) regular(u []float64) bool {
	full := mat.NewDense(f.n, f.n+1, nil)
	if !f.equilibrium(u, make([]float64, f.n), full.RawMatrix().Data) {
		return false
	}
	// A column for the parameter that dwarfs the rest is the sign of a fold.
	for i := range f.n {
		row := full.RawRowView(i)
		for j, v := range u {
			row[j] *= math.Abs(v) + 1e-3*floats.Norm(u, math.Inf(1)) + 1e-100
		}
		size := floats.Norm(row, 2)
		if size == 0 {
			return false
		}
		floats.Scale(1/size, row)
	}
	var svd mat.SVD
	return svd.Factorize(full.Slice(0, f.n, 0, f.n), mat.SVDNone) && svd.Values(nil)[f.n-1] > 1e-10
}

// details returns, for each variable, the size below which no detail is
// expected: the smallest that it has at a seed, unless that is as good as zero.
func details(m *model.Model, box []model.Range, seeds [][]float64) []float64 {
	small := make([]float64, len(box))
	for i, r := range box {
		width, largest := r.Hi-r.Lo, 0.0
		for _, u := range seeds {
			largest = max(largest, math.Abs(u[i]))
		}
		if largest < 1e-15*width {
			largest = width / 100
			if start := math.Abs(m.Initial()[i]); start > 0 {
				largest = min(largest, start)
			}
		}
		small[i] = largest
		for _, u := range seeds {
			if size := math.Abs(u[i]); size > 1e-9*largest {
				small[i] = min(small[i], size)
			}
		}
	}
	return small
}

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
		for _, h := range []float64{firstStep, -firstStep} {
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
		// A curve on which the parameter stands still is a continuum at that one value.
		if nd != nil && c.inside(nd.u, c.bounds) && math.Abs(nd.drift()) > 1e-10*w[c.n] {
			return nd.u
		}
	}
	return nil
}
