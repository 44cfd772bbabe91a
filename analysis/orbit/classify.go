package orbit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// Kind is what an orbit does in the long run.
type Kind string

// The kinds of fate.
const (
	Settles       Kind = "settles"        // at an equilibrium or a fixed point
	Cycles        Kind = "cycles"         // with a period
	Quasiperiodic Kind = "quasi-periodic" // on a torus, or on an invariant curve of a map
	Chaotic       Kind = "chaotic"
	Leaves        Kind = "leaves" // it blows up, has no value, or takes a population below zero
	Undetermined  Kind = "undetermined"
)

// Fate is what Classify found. Times count iterates in a map.
type Fate struct {
	Kind Kind
	// State is where the orbit settles, or else the last state reached.
	State []float64
	// Range holds each variable's least and greatest value on a cycle, or else in the last stretch followed.
	Range []model.Range
	// Err estimates the error in State if the orbit settles, and in Range if it cycles.
	Err float64
	// Period is that of a cycle, and otherwise zero.
	Period, PeriodErr float64
	// Time is when the orbit leaves, or else how long it was followed.
	Time, TimeErr float64
	// Variable names the variable that passes below zero, if that is how the orbit leaves.
	Variable string
	// Exponent is the largest Lyapunov exponent of a chaotic or quasi-periodic orbit.
	Exponent, ExponentErr float64
	// Detail says all this in one line.
	Detail string
}

// The work after which an orbit is undetermined.
const (
	flowBudget = 100_000
	mapBudget  = 400_000
)

// Classify follows the orbit from the model's initial state until it knows what
// that does. An oscillation is a cycle only once its returns converge on a
// size that is not zero, so slow decay near a Hopf point is never taken for one.
//
// A variable whose stated range begins at 0 is taken for a population, and the
// orbit leaves when that passes below zero. The other sides of the box only say
// where equilibria are sought, and an orbit may cross them.
func Classify(ctx context.Context, m *model.Model) (Fate, error) {
	c := newClassifier(m, ode.DefaultRTol, true)
	fate, err := c.run(ctx)
	if err != nil || fate.Kind != Leaves || c.solver == nil {
		return fate, err
	}
	// A second run shows how well the time is known: after a chaotic transient, not at all.
	fine, err := newClassifier(m, ode.DefaultRTol/100, true).run(ctx)
	if fine.Kind != Leaves {
		fate.Kind, fate.Detail = Undetermined, fate.Detail+", but not at a tighter tolerance"
		return fate, err
	}
	fine.TimeErr = math.Abs(fine.Time-fate.Time) + 1e-11*fine.Time
	return fine, err
}

// A classifier gathers the evidence on one orbit.
type classifier struct {
	*walker
	model       *model.Model
	last, round *round
	quiet       float64 // the time before which the equations may still change
	budget      int
	approach    approach
	moving      float64 // the last time at which the orbit was seen to move
	// nextTest is the number of steps at which to measure an exponent, if the orbit looks irregular.
	nextTest int
	regular  bool // only settling, cycling and leaving are of interest
}

func newClassifier(m *model.Model, rtol float64, populations bool) *classifier {
	sys := (*system.System)(m)
	// The last round may overrun the budget.
	c := &classifier{walker: newWalker(sys, ode.Config{RTol: rtol, MaxSteps: 3 * flowBudget}), model: m, quiet: ode.Quiet(sys), budget: flowBudget, nextTest: flowBudget / 25}
	if sys.IsMap() {
		c.budget, c.nextTest = mapBudget, mapBudget/25
	}
	for i, v := range m.Initial() {
		lo, _ := sys.Limits(i)
		c.positive[i] = populations && lo == 0 && v >= 0
	}
	return c
}

func (c *classifier) run(ctx context.Context) (Fate, error) {
	for {
		c.last, c.round = c.round, c.open()
		c.chooseSection()
		if err := c.walk(ctx, c.round); err != nil {
			return c.ended(err)
		}
		t, _, steps := c.now()
		final := t >= horizon || steps >= c.budget
		if final && c.round.from < c.quiet {
			return c.fate(Undetermined, "the equations change after %s, which is as far as it was followed", c.when(c.round.from)), nil
		}
		if c.last == nil || c.round.from < c.quiet {
			continue
		}
		if fate, ok := c.settled(final); ok {
			return fate, nil
		}
		returns := c.returns()
		if cycle, ok := returns.cycle(final); ok {
			return c.measure(ctx, cycle)
		}
		if !c.regular && t < horizon && (final && len(returns.points) < 12 || (final || steps >= c.nextTest) && returns.irregular()) {
			c.nextTest = 3 * steps
			if fate, ok, err := c.aperiodic(ctx, returns); ok || err != nil {
				return fate, err
			}
		}
		if final {
			return c.fate(Undetermined, "by %s it has not settled, come to a cycle or shown chaos", c.when(t)), nil
		}
	}
}

// chooseSection picks the variable that swung most in the last round, and the middle of its swing.
func (c *classifier) chooseSection() {
	best := 0.0
	for i := 0; c.last != nil && i < len(c.peak); i++ {
		swing := c.last.span(i) / c.peak[i]
		if !c.last.turned[i] {
			swing *= 1e-3
		}
		if swing > best {
			best, c.round.ref, c.round.level = swing, i, c.last.ranges[i].Lo+c.last.span(i)/2
		}
	}
}

func (c *classifier) fate(kind Kind, format string, args ...any) Fate {
	t, x, _ := c.now()
	return Fate{Kind: kind, State: slices.Clone(x), Range: c.round.ranges, Time: t, Detail: fmt.Sprintf(format, args...)}
}

func (w *walker) when(t float64) string {
	if w.it != nil {
		return fmt.Sprintf("n = %.0f", t)
	}
	return fmt.Sprintf("t = %.4g", t)
}

// ended explains an orbit that could not be followed further.
func (c *classifier) ended(err error) (Fate, error) {
	var e *exit
	if errors.As(err, &e) {
		name := c.sys.Vars()[e.variable]
		fate := c.fate(Leaves, "%s reaches 0 at t = %.8g", name, e.time)
		if c.it != nil {
			fate.Detail = fmt.Sprintf("%s is negative at %s", name, c.when(e.time))
		}
		fate.Time, fate.Variable = e.time, name
		return fate, nil
	}
	switch stop := stopOf(err); {
	case stop == nil:
		return Fate{}, err
	case stop.Cause == ode.BlowUp || stop.Cause == ode.Undefined:
		return c.fate(Leaves, "%v", stop), nil
	default:
		return c.fate(Undetermined, "%v", stop), nil
	}
}

// measure follows a cycle once round, for its range.
func (c *classifier) measure(ctx context.Context, found cycle) (Fate, error) {
	c.round = c.open()
	if err := c.walkTo(ctx, c.round, c.round.from+found.period); err != nil {
		return c.ended(err)
	}
	widest := 0
	for i := range c.peak {
		if c.round.span(i)/c.peak[i] > 10*c.round.span(widest)/c.peak[widest] {
			widest = i
		}
	}
	r := c.round.ranges[widest]
	fate := c.fate(Cycles, "it cycles with period %.6g, and %s from %.5g to %.5g", found.period, c.sys.Vars()[widest], r.Lo, r.Hi)
	fate.Period, fate.PeriodErr, fate.Err = found.period, found.periodErr, found.err
	return fate, nil
}

// aperiodic tests for chaos and for quasi-periodic motion, by the largest exponent.
func (c *classifier) aperiodic(ctx context.Context, returns returns) (Fate, bool, error) {
	for i := range c.peak {
		if c.round.span(i) > 3*c.last.span(i) && c.round.span(i) > c.peak[i]/2 {
			return Fate{}, false, nil // plain growth has a positive exponent too
		}
	}
	t, _, steps := c.now()
	e, err := average(ctx, c.sys, plan{count: 1, steps: min(steps, c.budget/4), after: max(t/4, c.quiet), rtol: 1e-8})
	if err != nil {
		return Fate{}, false, context.Cause(ctx) // any other failure leaves the question open
	}
	var fate Fate
	switch value, growth := e.values[0], e.values[0]*e.duration; {
	case growth > 20 && value > 2*e.errs[0] && e.late > value/3:
		fate = c.fate(Chaotic, "it is chaotic: the largest Lyapunov exponent is %.3g ± %.1g", value, e.errs[0])
	case math.Abs(growth) < 5 && c.stationary() && returns.fillCurve():
		fate = c.fate(Quasiperiodic, "it is quasi-periodic: it fills a closed curve or a torus, and nearby orbits do not part")
	default:
		return Fate{}, false, nil
	}
	fate.Exponent, fate.ExponentErr = e.values[0], e.errs[0]
	return fate, true, nil
}

// stationary reports whether the last two rounds cover the same ranges.
func (c *classifier) stationary() bool {
	within := 1e-2 // a flow's round holds fewer turns than a map's
	if c.it != nil {
		within = 1e-4
	}
	for i, r := range c.round.ranges {
		before := c.last.ranges[i]
		if max(math.Abs(r.Lo-before.Lo), math.Abs(r.Hi-before.Hi)) > within*c.round.span(i)+1e-9*c.peak[i] {
			return false
		}
	}
	return true
}
