package orbit

import (
	"context"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

const (
	// stretch is how much each round lengthens an orbit. Geometric rounds need
	// no time scale, and overrun the moment of decision by at most this factor.
	stretch = 1.4
	// horizon is the last time of a flow. One at rest gets there in a few dozen steps.
	horizon = 1e30
	// maxReturns bounds the iterates that a round of a map keeps.
	maxReturns = 4096
)

// A round sums up a stretch of an orbit.
type round struct {
	from, to float64
	ranges   []model.Range
	turned   []bool // whether each variable of a flow has had a maximum or a minimum

	// returns holds the last iterates of a map. For a flow it holds each state at
	// which variable ref rises through level, then that variable's rate and the
	// time since the last return, which tell apart the histories of a delay equation.
	returns [][]float64
	ref     int // negative if no returns are wanted
	level   float64
	crossed float64 // the time of the last return
}

func (r *round) span(i int) float64 { return r.ranges[i].Hi - r.ranges[i].Lo }

func (r *round) include(i int, v float64) {
	if v < r.ranges[i].Lo {
		r.ranges[i].Lo = v
	}
	if v > r.ranges[i].Hi {
		r.ranges[i].Hi = v
	}
}

// distance returns the farthest that the round went from x, in units of scale.
func (r *round) distance(x, scale []float64) float64 {
	d := 0.0
	for i, v := range x {
		d = max(d, (v-r.ranges[i].Lo)/scale[i], (r.ranges[i].Hi-v)/scale[i])
	}
	return d
}

// A walker follows an orbit of any kind of model, a round at a time.
type walker struct {
	sys    *system.System
	it     *iterator   // for a map
	solver *ode.Solver // otherwise
	// peak is the largest size that each variable has had, and never zero.
	peak []float64
	// positive marks the variables whose passing below zero ends the orbit, with an *exit.
	positive []bool
	zeroAt   []float64 // when each of them last reached zero
}

// An exit is a variable's becoming negative.
type exit struct {
	variable int
	time     float64
}

func (*exit) Error() string { return "a variable became negative" }

func newWalker(sys *system.System, c ode.Config) *walker {
	n := sys.Dim()
	w := &walker{sys: sys, peak: slices.Repeat([]float64{tiny}, n), positive: make([]bool, n), zeroAt: make([]float64, n)}
	if sys.IsMap() {
		w.it = newIterator(sys)
	} else {
		w.solver = ode.New(sys, c)
	}
	return w
}

func (w *walker) now() (t float64, x []float64, steps int) {
	if w.it != nil {
		return float64(w.it.n), w.it.x, w.it.n
	}
	return w.solver.T, w.solver.X, w.solver.Steps
}

// work counts solver steps, or tens of iterates.
func (w *walker) work() int {
	if w.it != nil {
		return w.it.n / 10
	}
	return w.solver.Steps
}

// open starts a round at the present state.
func (w *walker) open() *round {
	t, x, _ := w.now()
	r := &round{from: t, to: t, ref: -1, ranges: make([]model.Range, len(x)), turned: make([]bool, len(x))}
	for i, v := range x {
		r.ranges[i] = model.Range{Lo: v, Hi: v}
	}
	return r
}

// walk extends r by the usual stretch.
func (w *walker) walk(ctx context.Context, r *round) error {
	if w.it != nil {
		return w.walkTo(ctx, r, math.Ceil(r.from*stretch)+8)
	}
	until := min(horizon, max(r.from*stretch, r.from+w.solver.Reach()))
	for steps := 0; w.solver.T < until || steps < 4 && w.solver.T < horizon; steps++ {
		if err := w.flow(ctx, r, horizon); err != nil {
			return err
		}
	}
	return nil
}

// walkTo extends r to the time t exactly.
func (w *walker) walkTo(ctx context.Context, r *round, t float64) (err error) {
	var block []float64
	for r.to < t && err == nil {
		if w.it == nil {
			err = w.flow(ctx, r, t)
		} else if err = w.iterate(ctx, r); r.ref >= 0 && t-r.to < maxReturns {
			n := len(w.it.x)
			block = append(slices.Grow(block, n*int(t-r.to+1)), w.it.x...)
			r.returns = append(r.returns, block[len(block)-n:])
		}
	}
	return err
}

func (w *walker) iterate(ctx context.Context, r *round) error {
	if err := w.it.step(ctx); err != nil {
		return err
	}
	r.to++
	for i, v := range w.it.x {
		if r.include(i, v); v < 0 && w.positive[i] {
			return &exit{i, r.to}
		}
		w.peak[i] = max(w.peak[i], -r.ranges[i].Lo, r.ranges[i].Hi)
	}
	return nil
}

func (w *walker) flow(ctx context.Context, r *round, limit float64) error {
	p, err := w.solver.Step(ctx, limit)
	if p == nil {
		return err
	}
	r.to = p.To
	var first *exit
	for i := range w.peak {
		// Between one turn and the next the variable is monotone.
		a, before := p.From, p.Poly[i][0]
		reach := func(b, after float64) {
			r.include(i, after)
			if e := w.falls(p, i, a, b, before, after); e != nil && (first == nil || e.time < first.time) {
				first = e
			}
			if i == r.ref && before < r.level && after >= r.level {
				r.cross(p, ode.Root(func(t float64) float64 { return p.Value(i, t) - r.level }, a, b, before-r.level, after-r.level))
			}
			a, before = b, after
		}
		p.Turns(i, func(t float64) {
			r.turned[i] = true
			reach(t, p.Value(i, t))
		})
		reach(p.To, w.solver.X[i])
		w.peak[i] = max(w.peak[i], -r.ranges[i].Lo, r.ranges[i].Hi)
	}
	if first != nil {
		return first
	}
	return err
}

// falls returns an exit if variable i, which should be positive, is below zero
// at time b by more than the solver's error.
func (w *walker) falls(p *ode.Piece, i int, a, b, before, after float64) *exit {
	if !w.positive[i] || after >= 0 {
		return nil
	}
	if before == 0 {
		w.zeroAt[i] = a
	} else if before > 0 {
		w.zeroAt[i] = ode.Root(func(t float64) float64 { return p.Value(i, t) }, a, b, before, after)
	}
	if after < -max(1e-9*w.peak[i], 1e3*w.solver.Allowed(i)) {
		return &exit{i, w.zeroAt[i]}
	}
	return nil
}

// cross records a return at time t. The first only starts the clock.
func (r *round) cross(p *ode.Piece, t float64) {
	n, last := len(r.ranges), r.crossed
	if r.crossed = t; last > 0 {
		point := make([]float64, n+2)
		p.State(t, point[:n])
		point[n], point[n+1] = p.Slope(r.ref, t), t-last
		r.returns = append(r.returns, point)
	}
}
