// Package ode steps flows and delay equations forward in time. It is the engine
// under packages integrate and orbit, which decide what to do with each step.
package ode

import (
	"context"
	"math"

	"github.com/recount/recount/analysis/internal/system"
)

// Defaults of a Config.
const (
	DefaultRTol     = 1e-10
	DefaultMaxSteps = 20_000_000
)

// unconverged is the error of a step whose iteration failed.
const unconverged = 1e3

// Config sets up a Solver. A field that is zero has its default.
type Config struct {
	RTol float64
	// ATol is by default fitted to each variable: see tolerance.
	ATol float64
	// MaxSteps counts rejected steps too.
	MaxSteps int
	// Tangents is the number of solutions of the linearized equation to carry
	// along. They follow the variables in the state, one after another.
	Tangents int
}

// A method takes trial steps.
type method interface {
	// try steps from the solver's state to p.To, and returns the error in units
	// of the tolerance, or NaN if it met a point where the equations have no
	// value. If that is at most 1, it has filled in p, trial and trialSlope.
	try(s *Solver, p *Piece) float64
	// order is the power of the step's length to which that error is proportional.
	order() float64
}

// A Solver integrates one initial value problem from time 0. A step does not
// allocate, except to make room for a longer past. It belongs to one goroutine.
type Solver struct {
	// T and X are the time and the state that have been reached. They are read-only.
	T float64
	X []float64
	// Steps counts the steps tried, and Implicit those of them by the stiff method.
	Steps, Implicit int

	tolerance
	field    *field
	past     past
	breaks   breaks
	schedule *schedule // nil if the equations do not read the time
	selector selector
	watch    watch
	maxSteps int

	slope, trial, trialSlope []float64
	samples                  []float64 // room for Orthonormalize
	h                        float64   // the length proposed for the next step
	heard                    int       // the step at which the noise was measured
	restart                  bool      // slope is out of date
}

// New returns a solver at the system's initial state.
func New(sys *system.System, c Config) *Solver {
	n := sys.Dim()
	dim := n * (1 + c.Tangents)
	s := &Solver{
		X: make([]float64, dim), slope: make([]float64, dim), trial: make([]float64, dim), trialSlope: make([]float64, dim),
		past: newPast(dim), selector: newSelector(n, dim),
		maxSteps: c.MaxSteps, restart: true,
	}
	if s.maxSteps == 0 {
		s.maxSteps = DefaultMaxSteps
	}
	s.field = newField(sys, c.Tangents, &s.past)
	s.field.history(0, s.X)
	copy(s.X, sys.Initial())
	s.tolerance = newTolerance(sys, c, s.X)
	s.breaks = newBreaks(s.field.delays())
	s.breaks.spread(0, 0)
	if s.Reach() > 0 {
		for _, t := range newSchedule(sys, sys.History()).landmarks(-s.Reach(), 0) {
			s.breaks.spread(t, 0)
		}
	}
	if sys.Timed() {
		s.schedule = newSchedule(sys, sys.RHS())
	}
	s.field.enter(0, s.breaks.next())
	if s.field.switches != nil {
		s.field.switches.settle(0, s.X)
	}
	return s
}

// Step takes one step, which ends no later than limit, and returns the solution
// over it. That is valid until the next call. The error is a *Stop, or the context's.
func (s *Solver) Step(ctx context.Context, limit float64) (*Piece, error) {
	fresh := s.restart
	if fresh {
		if err := s.begin(limit); err != nil {
			return nil, err
		}
	}
	p := s.past.pending()
	for growth := 6.0; ; growth = 1 {
		if s.Steps++; s.Steps > s.maxSteps {
			return nil, s.exhausted()
		}
		if (s.Steps%64 == 1 || len(s.X) > 50) && ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		m := s.selector.method()
		s.plan(p, limit)
		h, err := p.To-p.From, s.try(m, p, fresh)
		if math.IsNaN(err) {
			s.h = h / 4
		} else if factor := max(0.2, 0.85*math.Exp(-math.Log(err)/m.order())); err > 1 {
			s.h = h * factor
			s.listen()
		} else {
			if h > s.h/4 || factor < 1 { // a step that was cut far short says nothing against the length proposed
				s.h = h * min(factor, growth)
			}
			return p, s.accept(p)
		}
		if stop := s.rejected(math.IsNaN(err)); stop != nil {
			return nil, stop
		}
	}
}

func (s *Solver) try(m method, p *Piece, fresh bool) float64 {
	r, implicit := m.(*radau)
	if implicit || s.overlaps(p) {
		s.predict(p, fresh)
	}
	if implicit {
		s.Implicit++
		r.fresh = fresh
	}
	// Noise is also loud beside a pole, which must stop the run; there the steps are minute.
	if s.exposure = p.To - p.From; implicit || s.Steps > s.heard+32 || s.exposure < 1e-9*s.T {
		s.exposure = 0
	}
	return m.try(s, p)
}

// listen measures the rounding noise in each rate, by moving the state in its
// last digits. Where large terms cancel, no explicit step could do better than
// that noise, so the next few are allowed it.
func (s *Solver) listen() {
	clear(s.noise)
	s.heard = s.Steps
	for k := 1; k <= 3 && !s.selector.stiff; k++ {
		for i, x := range s.X {
			s.trial[i] = x * (1 + 1e-15*generic(i, k))
		}
		if !s.field.eval(s.T, s.trial, s.trialSlope) {
			return
		}
		for i := range s.noise {
			s.noise[i] = max(s.noise[i], 4*math.Abs(s.trialSlope[i]-s.slope[i]))
		}
	}
}

// begin computes the slope at the start, and after anything has made it jump.
func (s *Solver) begin(limit float64) error {
	s.restart = false
	s.field.enter(s.T, s.breaks.next())
	s.predict(s.span(s.T+resolution(s.T)), true)
	if s.field.switches != nil && s.schedule != nil && s.schedule.due(s.T) && s.field.switches.cross(s.T+resolution(s.T), s.X) {
		s.breaks.spread(s.T, 0)
	}
	if !s.field.eval(s.T, s.X, s.slope) {
		return s.undefined()
	}
	if s.h == 0 {
		s.h = s.firstStep(limit)
	}
	return nil
}

// firstStep is a time in which no variable changes by more than a hundredth.
// It need only be short enough, since steps grow sixfold.
func (s *Solver) firstStep(limit float64) float64 {
	h := min(limit, 1) / 100
	for i, f := range s.slope {
		if s.X[i] != 0 && f != 0 {
			h = min(h, max(1e-100, math.Abs(s.X[i]/f)/100))
		}
	}
	return h
}

func (s *Solver) span(to float64) *Piece {
	p := s.past.pending()
	p.From, p.To = s.T, to
	return p
}

// plan sets where the next step ends.
func (s *Solver) plan(p *Piece, limit float64) {
	h := max(s.h, resolution(s.T))
	if short := s.field.shortest; short < h && h < 2.5*short {
		h = short // cheaper than the iteration that a longer step needs
	}
	to := s.T + h
	barrier := s.breaks.next()
	if barrier > limit-resolution(barrier) || math.IsInf(barrier, 1) {
		barrier = limit
	}
	if s.T+1.05*h >= barrier {
		to = barrier
	}
	if s.schedule != nil {
		to = s.schedule.clip(s.T, to)
	}
	p.From, p.To = s.T, to
}

// overlaps reports whether a delay reaches into the step itself.
func (s *Solver) overlaps(p *Piece) bool { return p.To-p.From > s.field.shortest+resolution(p.To) }

// predict fills p with a guess: the last step's polynomial carried on, or a
// constant where that would be a wild extrapolation.
func (s *Solver) predict(p *Piece, fresh bool) {
	last := s.past.piece(s.past.next - 1)
	ratio := (p.To - p.From) / (last.To - last.From)
	for i, x := range s.X {
		c := [terms]float64{}
		if !fresh && ratio <= 3 {
			c = last.Poly[i]
			for from := range terms - 1 { // a Taylor shift by 1
				for k := terms - 2; k >= from; k-- {
					c[k] += c[k+1]
				}
			}
			for k, power := 1, ratio; k < terms; k, power = k+1, power*ratio {
				c[k] *= power
			}
		}
		c[0] = x
		p.Poly[i] = c
	}
}

// accept moves to the end of p, which it first cuts at any switch.
func (s *Solver) accept(p *Piece) error {
	s.selector.observe(p.To-p.From, s.accuracy)
	copy(s.X, s.trial)
	s.slope, s.trialSlope = s.trialSlope, s.slope
	switched := false
	if w := s.field.switches; w != nil {
		var t float64
		if t, switched = w.first(p); switched {
			s.h = min(s.h, max(p.To-p.From, 2*(t-p.From))) // steps far longer than their use would hide brief crossings
			p.cut(t)
			p.State(t, s.X)
			w.cross(t, s.X)
			s.breaks.spread(t, 0)
		}
	}
	s.T = p.To
	extinct := s.adapt(s.X)
	s.restart = s.breaks.pass(s.T) || switched || extinct || s.schedule != nil && s.schedule.due(s.T)
	if !s.past.commit(s.field.longest) {
		return s.stop(Limit, "the delay spans more steps than fit in %d MB", maxPast*8>>20)
	}
	return s.accepted(p, switched)
}

// resolution is the least interval around time t that is more than rounding.
func resolution(t float64) float64 { return max(math.Abs(t)*0x1p-49, 1e-200) }

func finite(v float64) bool { return v-v == 0 }
