package orbit

import (
	"context"
	"math"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/analysis/model"
)

// LyapunovSweep returns evenly spaced values of a parameter, and the largest
// Lyapunov exponent at each, on all cores. It is meant for plots: the averages
// are short, and good to a few parts in a hundred of the exponents' range. The
// exponent is NaN where the orbit diverges, and −Inf where it is superstable.
func LyapunovSweep(ctx context.Context, m *model.Model, param string, lo, hi float64, opts ...Sweep) (at, largest []float64, err error) {
	s, err := newSweep(m, param, lo, hi, 2000, opts)
	if err != nil {
		return nil, nil, err
	}
	largest = make([]float64, s.Values)
	if s.sys.IsMap() {
		err = s.each(ctx, "Lyapunov exponents", tape.Lanes, func(first int, models []*system.System) error {
			return s.mapExponents(ctx, first, models, largest[first:])
		})
	} else {
		err = s.each(ctx, "Lyapunov exponents", 1, func(k int, models []*system.System) (err error) {
			largest[k], err = s.exponent(ctx, models[0])
			return err
		})
	}
	if err != nil {
		return nil, nil, err
	}
	return s.at, largest, nil
}

// exponent measures the largest exponent of one model.
func (s *sweep) exponent(ctx context.Context, sys *system.System) (float64, error) {
	f, err := newFrame(sys, plan{count: 1, steps: s.Transient + s.Keep, rtol: sweepRTol})
	if err != nil {
		return 0, err
	}
	growth := []float64{0}
	err = f.advance(ctx, horizon, s.Transient, growth)
	from := f.now()
	if from < horizon { // otherwise it came to rest, and the whole run is the average
		growth[0] = 0
	} else {
		from = 0
	}
	if err != nil || f.advance(ctx, horizon, s.Keep, growth) != nil {
		return math.NaN(), context.Cause(ctx)
	}
	return growth[0] / (f.now() - from), nil
}

// mapExponents carries one perturbation in each lane.
func (s *sweep) mapExponents(ctx context.Context, first int, models []*system.System, largest []float64) error {
	const aligning = 50 // iterates of the transient in which the perturbation turns to the fastest direction
	l, err := s.lanes(first, models)
	if err != nil {
		return err
	}
	jacobian, err := s.sys.BatchOf(s.param, (*system.System).Jacobian)
	if err != nil {
		return err
	}
	*jacobian.Param = *l.Param
	jacobian.Setup()
	v := newLaneVectors(s.sys.Dim())
	for k := -s.Transient; k < s.Keep; k++ {
		if k >= -aligning {
			for lane := 0; l.timed && lane < tape.Lanes; lane++ {
				jacobian.Time[lane] = float64(l.n)
			}
			copy(jacobian.State, l.State)
			jacobian.Run()
			v.multiply(jacobian.Out, k >= 0)
		}
		if err := l.step(ctx); err != nil {
			return err
		}
	}
	for lane, sys := range models {
		largest[lane] = (v.logs[lane] + math.Log(v.product[lane])) / float64(s.Keep)
		end := make([]float64, len(l.State))
		for i := range end {
			end[i] = l.State[i][lane]
		}
		if unbounded(append(end, largest[lane])) {
			if largest[lane], err = s.exponent(ctx, sys); err != nil {
				return err
			}
		}
	}
	return nil
}

// laneVectors is a perturbation in each lane. Its growth is logs + log(product),
// which spares a logarithm at each iterate.
type laneVectors struct {
	v, image      []tape.Vector
	logs, product tape.Vector
}

func newLaneVectors(n int) *laneVectors {
	p := &laneVectors{v: make([]tape.Vector, n), image: make([]tape.Vector, n)}
	for lane := range tape.Lanes {
		p.product[lane] = 1
		for i := range n {
			p.v[i][lane] = weight(i, 0)
		}
	}
	return p
}

// multiply applies a matrix and rescales, and counts the growth if asked to.
func (p *laneVectors) multiply(matrix []*tape.Vector, count bool) {
	var size tape.Vector
	for i := range p.image {
		sum := &p.image[i]
		clear(sum[:])
		for j := range p.v {
			a, v := matrix[i*len(p.v)+j], &p.v[j]
			for lane := range sum {
				sum[lane] += a[lane] * v[lane]
			}
		}
		for lane := range sum {
			size[lane] += math.Abs(sum[lane])
		}
	}
	for lane := range size {
		if count {
			if p.product[lane] *= size[lane]; p.product[lane] > 1e100 || p.product[lane] < 1e-100 {
				p.logs[lane], p.product[lane] = p.logs[lane]+math.Log(p.product[lane]), 1
			}
		}
		size[lane] = 1 / size[lane]
	}
	for i := range p.v {
		v, image := &p.v[i], &p.image[i]
		for lane := range v {
			v[lane] = flush(image[lane] * size[lane])
		}
	}
}
