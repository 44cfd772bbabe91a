package orbit

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/internal/progress"
)

// Sweep adjusts Diagram and LyapunovSweep. A field that is zero has its default.
// Every orbit starts from the model's initial state.
type Sweep struct {
	// Values is the number of parameter values, evenly spaced with both ends
	// included. The default is 1000 for a map, and otherwise 200.
	Values int
	// Transient is the number of iterates or solver steps that are discarded.
	// The default is 2000 iterates or 1500 steps.
	Transient int
	// Keep is the number of iterates or turns that Diagram keeps for each
	// value, by default 128. LyapunovSweep averages over that many iterates or
	// steps, by default 2000.
	Keep int
}

// maxSweep limits the iterates of a sweep. A solver step counts as a hundred.
const maxSweep = 1e11

// A sweep is a checked Sweep of one model.
type sweep struct {
	Sweep
	sys   *system.System
	param string
	at    []float64
}

func newSweep(m *model.Model, param string, lo, hi float64, keep int, opts []Sweep) (*sweep, error) {
	o, err := option(opts)
	if err != nil {
		return nil, err
	}
	if _, err := m.Param(param); err != nil {
		return nil, err
	}
	values, transient, cost := 200, 1500, 100.0
	if m.Kind() == model.Map {
		values, transient, cost = 1000, 2000, 1
	}
	o = Sweep{cmp.Or(o.Values, values), cmp.Or(o.Transient, transient), cmp.Or(o.Keep, keep)}
	switch {
	case !(lo < hi) || math.IsInf(hi-lo, 0):
		return nil, fmt.Errorf("the range of %s, from %v to %v, is empty or not finite", param, lo, hi)
	case o.Values < 2 || o.Values > 1e6 || o.Transient < 0 || o.Keep < 0:
		return nil, fmt.Errorf("a sweep needs from 2 to a million values, and counts that are not negative, not %+v", o)
	case cost*float64(o.Values)*(float64(o.Transient)+float64(o.Keep)) > maxSweep:
		return nil, fmt.Errorf("the sweep %+v is over the limit of %.0e steps in all", o, maxSweep/cost)
	}
	s := &sweep{Sweep: o, sys: (*system.System)(m), param: param, at: make([]float64, o.Values)}
	for k := range s.at {
		s.at[k] = lo + (hi-lo)*float64(k)/float64(o.Values-1)
	}
	s.at[o.Values-1] = hi
	return s, nil
}

// each calls job on all cores, with the model at each run of up to width values, and the number of its first.
func (s *sweep) each(ctx context.Context, label string, width int, job func(first int, models []*system.System) error) error {
	count := (s.Values + width - 1) / width
	task := progress.Start(ctx, label, count)
	defer task.End()
	return parallel.Each(ctx, count, func(k int) (err error) {
		defer task.Add(1)
		at := s.at[k*width : min(s.Values, (k+1)*width)]
		models := make([]*system.System, len(at))
		for j, v := range at {
			if models[j], err = s.sys.With(s.param, v); err != nil {
				return err
			}
		}
		return job(k*width, models)
	})
}

// lanes iterates a map at up to tape.Lanes values of the parameter at once. A
// lane that diverges or meets a 0/0 stays NaN, for the caller to redo alone.
type lanes struct {
	*system.Batch
	next  []tape.Vector // room for the new state, if an output is itself a variable
	timed bool
	n     int
}

func (s *sweep) lanes(first int, models []*system.System) (*lanes, error) {
	b, err := s.sys.Batch(s.param)
	if err != nil {
		return nil, err
	}
	for lane := range tape.Lanes {
		k := min(lane, len(models)-1)
		b.Param[lane] = s.at[first+k]
		for i, v := range models[k].Initial() {
			b.State[i][lane] = v
		}
	}
	b.Setup()
	l := &lanes{Batch: b, timed: s.sys.Timed()}
	for _, out := range b.Out {
		for i := range b.State {
			if out == &b.State[i] && l.next == nil {
				l.next = make([]tape.Vector, len(b.State))
			}
		}
	}
	return l, nil
}

func (l *lanes) step(ctx context.Context) error {
	if l.n%256 == 0 && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	for lane := 0; l.timed && lane < tape.Lanes; lane++ {
		l.Time[lane] = float64(l.n)
	}
	l.Run()
	l.n++
	next := l.State
	if l.next != nil {
		next = l.next
	}
	for i, out := range l.Out {
		to := &next[i]
		for lane := range out {
			to[lane] = flush(out[lane])
		}
	}
	copy(l.State, l.next)
	return nil
}
