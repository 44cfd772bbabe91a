package orbit

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/analysis/model"
)

// sweepRTol is the tolerance of a sweep, whose results are drawn and not checked.
const sweepRTol = 1e-7

// Column is an orbit diagram at one value of the parameter.
type Column struct {
	At float64
	// Points holds, for each variable, the values that it takes after the
	// transient: a map's iterates in order, or a flow's maxima and minima, or
	// the one value at which it rests. It is nil if the orbit diverges.
	Points [][]float64
}

// Diagram computes an orbit diagram over a parameter, on all cores.
func Diagram(ctx context.Context, m *model.Model, param string, lo, hi float64, opts ...Sweep) ([]Column, error) {
	s, err := newSweep(m, param, lo, hi, 128, opts)
	if err != nil {
		return nil, err
	}
	if float64(s.Values)*float64(s.Keep)*float64(s.sys.Dim()) > maxNumbers {
		return nil, fmt.Errorf("the diagram would have more than the limit of %d points", maxNumbers)
	}
	columns := make([]Column, s.Values)
	for k, v := range s.at {
		columns[k].At = v
	}
	if s.sys.IsMap() {
		err = s.each(ctx, "orbit diagram", tape.Lanes, func(first int, models []*system.System) error {
			return s.mapColumns(ctx, first, models, columns[first:])
		})
	} else {
		err = s.each(ctx, "orbit diagram", 1, func(k int, models []*system.System) (err error) {
			columns[k].Points, err = s.flowColumn(ctx, models[0])
			return err
		})
	}
	if err != nil {
		return nil, err
	}
	return columns, nil
}

func (s *sweep) mapColumns(ctx context.Context, first int, models []*system.System, columns []Column) error {
	l, err := s.lanes(first, models)
	if err != nil {
		return err
	}
	for lane := range models {
		columns[lane].Points = slices.Collect(slices.Chunk(make([]float64, s.sys.Dim()*s.Keep), s.Keep))
	}
	for k := -s.Transient; k < s.Keep; k++ {
		if err := l.step(ctx); err != nil {
			return err
		}
		for lane := 0; k >= 0 && lane < len(models); lane++ {
			for i, points := range columns[lane].Points {
				points[k] = l.State[i][lane]
			}
		}
	}
	for lane, sys := range models {
		if slices.ContainsFunc(columns[lane].Points, unbounded) {
			if columns[lane].Points, err = s.mapColumn(ctx, sys, columns[lane].Points); err != nil {
				return err
			}
		}
	}
	return nil
}

func unbounded(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return !(math.Abs(v) <= ode.Huge) })
}

// mapColumn refills one column the slow way, which can pass through a removable 0/0.
func (s *sweep) mapColumn(ctx context.Context, sys *system.System, points [][]float64) ([][]float64, error) {
	it := newIterator(sys)
	for k := -s.Transient; k < s.Keep; k++ {
		if it.step(ctx) != nil {
			return nil, context.Cause(ctx)
		}
		for i := 0; k >= 0 && i < len(points); i++ {
			points[i][k] = it.x[i]
		}
	}
	return points, nil
}

func (s *sweep) flowColumn(ctx context.Context, sys *system.System) ([][]float64, error) {
	solver := ode.New(sys, ode.Config{RTol: sweepRTol})
	turnings := make([]turning, sys.Dim())
	for most := 0; most < s.Keep && solver.T < horizon && solver.Steps < s.Transient+12*s.Keep; {
		p, err := solver.Step(ctx, horizon)
		for i := 0; err == nil && solver.Steps > s.Transient && i < len(turnings); i++ {
			err = turnings[i].addPiece(p, i, 100*solver.Allowed(i))
			most = max(most, len(turnings[i].turns))
		}
		if err != nil {
			return nil, context.Cause(ctx)
		}
	}
	points := make([][]float64, sys.Dim())
	for i, t := range turnings {
		for _, turn := range t.turns[:min(s.Keep, len(t.turns))] {
			points[i] = append(points[i], turn.Value)
		}
		if points[i] == nil {
			points[i] = []float64{solver.X[i]}
		}
	}
	return points, nil
}
