package integrate

import (
	"context"
	"slices"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/model"
)

// Event is a function of the solution whose changes of sign are located. A
// zero at time 0 does not count, and two within a quarter of a step are missed.
type Event struct {
	// When must not keep or change x.
	When func(t float64, x []float64) float64
	// Direction picks the rising crossings if it is positive, and the falling ones if it is negative.
	Direction int
	// Terminal ends the run at the first crossing.
	Terminal bool
}

// Hit is one occurrence of an event.
type Hit struct {
	Event int // an index into Options.Events
	Time  float64
	State []float64
}

// A run is a solver and the events that it watches for.
type run struct {
	*ode.Solver
	events []Event
	values []float64 // of the events, where they were last looked at
	x      []float64
	hit    func(Hit) // may be nil
}

func newRun(m *model.Model, o Options) *run {
	r := &run{Solver: o.solver(m), events: o.Events, x: m.Initial()}
	for _, e := range r.events {
		r.values = append(r.values, e.When(0, r.x))
	}
	return r
}

// until calls visit with each step, and with the time up to which it belongs to the solution.
func (r *run) until(ctx context.Context, to float64, visit func(p *ode.Piece, end float64) error) error {
	for r.T < to {
		p, err := r.Step(ctx, to)
		if p == nil {
			return err
		}
		end := p.To
		if stop := r.watch(p); stop != nil {
			end, err = stop.Time, stop
		}
		if err := visit(p, end); err != nil {
			return err
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// watch reports the events of one step in order, as far as the first terminal one.
func (r *run) watch(p *ode.Piece) *Stop {
	const parts = 4
	var hits []Hit
	for k, e := range r.events {
		value := func(t float64) float64 {
			p.State(t, r.x)
			return e.When(t, r.x)
		}
		for part := range parts {
			a, b := p.Part(part, parts), p.Part(part+1, parts)
			before, after := r.values[k], value(b)
			if before < 0 && after >= 0 && e.Direction >= 0 || before > 0 && after <= 0 && e.Direction <= 0 {
				t := ode.Root(value, a, b, before, after)
				p.State(t, r.x)
				at := slices.IndexFunc(hits, func(h Hit) bool { return h.Time > t })
				if at < 0 {
					at = len(hits)
				}
				hits = slices.Insert(hits, at, Hit{k, t, slices.Clone(r.x)})
			}
			r.values[k] = after
		}
	}
	for _, h := range hits {
		if r.hit != nil {
			r.hit(h)
		}
		if r.events[h.Event].Terminal {
			return &Stop{Time: h.Time, Cause: Terminal, Detail: "a terminal event occurred"}
		}
	}
	return nil
}
