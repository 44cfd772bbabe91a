package orbit

import (
	"cmp"
	"context"
	"fmt"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

// Exponents are Lyapunov exponents, in natural logarithms per unit of time or per iterate.
type Exponents struct {
	// Values are in order, largest first. One is −Inf if a map's Jacobian is singular on the orbit.
	Values []float64
	// Errs estimates the error of each. For a chaotic orbit it is statistical: about two standard errors.
	Errs []float64
}

// LyapunovOptions adjusts Lyapunov. A field that is zero has its default.
type LyapunovOptions struct {
	// Count is the number of exponents wanted. The default is one for each
	// variable, and one more for a delay equation, which has infinitely many.
	Count int
	// Steps is about the number of solver steps or iterates to average over. The
	// default is 50,000 or 500,000, and less for a model of many variables or on a
	// cycle. The error for a chaotic orbit falls as its square root.
	Steps int
}

const (
	maxDelayExponents = 100
	maxLyapunovSteps  = 100_000_000
)

// Lyapunov returns the Lyapunov exponents of the orbit from the model's initial
// state. If that settles they follow exactly from the equilibrium's roots, and
// on a cycle they are averaged over whole periods. If the orbit ends, as by
// blowing up, the error is an *integrate.Stop.
func Lyapunov(ctx context.Context, m *model.Model, opts ...LyapunovOptions) (Exponents, error) {
	sys := (*system.System)(m)
	o, err := option(opts)
	if err != nil {
		return Exponents{}, err
	}
	p, err := o.plan(sys)
	if err != nil {
		return Exponents{}, err
	}
	c := newClassifier(m, ode.DefaultRTol, false)
	c.regular, c.budget = true, c.budget/5
	fate, err := c.run(ctx)
	if err != nil {
		return Exponents{}, err
	}
	// An orbit may also rest on a threshold, where there is no equilibrium.
	if fate.Kind == Settles && sys.Autonomous() && (c.approach.decay > 0 || !ode.Jumps(sys)) {
		if e, ok := atRest(m, fate.State, p.count, o.Count == 0); ok {
			return e, nil
		}
	}
	if fate.Time < horizon {
		p.after = max(fate.Time/4, c.quiet)
	}
	if fate.Kind == Cycles {
		p.after, p.period, p.steps = fate.Time, fate.Period, cmp.Or(o.Steps, p.steps/5)
	}
	e, err := average(ctx, sys, p)
	return Exponents{e.values, e.errs}, err
}

func (o LyapunovOptions) plan(sys *system.System) (plan, error) {
	n := sys.Dim()
	count, most := n, n
	if ode.Lagged(sys) {
		count, most = n+1, max(n+1, maxDelayExponents)
	}
	if o.Count < 0 || o.Count > most {
		return plan{}, fmt.Errorf("the number of exponents must be between 1 and %d, not %d", most, o.Count)
	}
	if o.Steps != 0 && (o.Steps < 100 || o.Steps > maxLyapunovSteps) {
		return plan{}, fmt.Errorf("the number of steps must be between 100 and %d, not %d", maxLyapunovSteps, o.Steps)
	}
	count = cmp.Or(o.Count, count)
	steps := max(2000, 50_000/max(1, n*count/25))
	if sys.IsMap() {
		steps *= 10
	}
	return plan{count: count, steps: cmp.Or(o.Steps, steps), rtol: 1e-9}, nil
}

// atRest returns the exponents of an equilibrium, or as many as it has roots for if fewer will do.
func atRest(m *model.Model, state []float64, count int, orFewer bool) (Exponents, bool) {
	s, err := spectrum.At(m, state)
	if err != nil || len(s.Roots) == 0 || len(s.Roots) < count && !orFewer {
		return Exponents{}, false
	}
	var e Exponents
	for _, root := range s.Roots[:min(count, len(s.Roots))] {
		value, err := exponent(m, root), s.Err
		if m.Kind() == model.Map && root != 0 {
			err /= max(real(root), -real(root), imag(root), -imag(root))
		}
		e.Values, e.Errs = append(e.Values, value), append(e.Errs, err)
	}
	return e, true
}
