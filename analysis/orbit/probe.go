package orbit

import (
	"context"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// Probed is what simulation shows of an equilibrium's stability.
type Probed struct {
	// Decided is false if perturbations change too slowly to tell. Stable then means nothing.
	Decided, Stable bool
	// Detail gives the evidence in one line.
	Detail string
}

// ProbeOptions adjusts Probe.
type ProbeOptions struct {
	// Inside keeps the perturbations within the model's box, so that a state on
	// its edge is not tried with a negative population.
	Inside bool
}

const (
	nudge   = 1e-7 // the size of a perturbation, as a part of each variable's scale
	shrunk  = 1e-3 // the factor by which it has then died away
	escaped = 1e4  // and that by which it has left
	// probeBudget is the number of solver steps that one perturbation gets. An iterate counts as a tenth.
	probeBudget = 30_000
)

// Probe tests the stability of an equilibrium by simulating the full model from
// small perturbations of it. It computes no eigenvalue, so it is a second
// opinion on package spectrum. Stable means that every perturbation tried
// shrank a thousandfold, and unstable that one grew and stayed away.
func Probe(ctx context.Context, m *model.Model, state []float64, opts ...ProbeOptions) (Probed, error) {
	sys := (*system.System)(m)
	o, err := option(opts)
	if err == nil {
		err = sys.CheckState(state)
	}
	if err != nil {
		return Probed{}, err
	}
	p := &probe{sys: sys, state: state, scale: scales(m, state)}
	if err := p.center(); err != nil {
		return Probed{}, err
	}
	result := Probed{Decided: true, Stable: true}
	// Slow cases get two directions, and the rest four.
	for k, work := 0, 0; k < 2 || k < 4 && work < probeBudget/10; k++ {
		start, err := sys.WithInitial(p.perturbed(k, o.Inside))
		if err != nil {
			return Probed{}, err
		}
		w := newWalker(start, ode.Config{MaxSteps: 3 * probeBudget})
		one, err := p.follow(ctx, w)
		if err != nil || one.Decided && !one.Stable {
			return one, err
		}
		if k == 0 || result.Decided && !one.Decided {
			result = one
		}
		work += w.work()
	}
	return result, nil
}

type probe struct {
	sys          *system.System
	state, scale []float64
}

// scales guesses each variable's natural size, which its value does not give if that is zero.
func scales(m *model.Model, state []float64) []float64 {
	scale := m.Initial()
	for i, box := range m.Box() {
		if scale[i] == 0 {
			scale[i] = min(1, box.Hi-box.Lo)
		}
		scale[i] = max(math.Abs(state[i]), math.Abs(scale[i])/100)
	}
	return scale
}

// center moves to the equilibrium itself, since a rounded one may be farther from it than the perturbations.
func (p *probe) center() error {
	exact, _, ok := refine(p.sys, p.state, p.scale)
	if ok && apart(exact, p.state, p.scale) < 1e-3 {
		p.state = exact
		return nil
	}
	// Newton's method fails at a singular point, where the rates must be small beside those nearby.
	residual := p.sys.Residual()
	here, near, x := make([]float64, len(p.state)), make([]float64, len(p.state)), make([]float64, len(p.state))
	for i, v := range p.state {
		x[i] = v + 0.01*p.scale[i]*weight(i, 0)
	}
	residual.Limit(0, p.state, nil, here)
	residual.Eval(0, x, nil, near)
	zero := make([]float64, len(x))
	if ok || apart(here, zero, p.scale) > 1e-4*apart(near, zero, p.scale) {
		return fmt.Errorf("%v is not an equilibrium of %s", p.state, (*model.Model)(p.sys).Name())
	}
	return nil
}

// weight gives unrelated numbers between 0.25 and 1.
func weight(i, k int) float64 {
	return 0.25 + 0.75*math.Mod(float64((i+1)*(i+2*k+2))*math.Phi+float64(k)*math.Sqrt2, 1)
}

// perturbed returns the k-th start: all variables up, all down, then alternately so.
func (p *probe) perturbed(k int, inside bool) []float64 {
	x := make([]float64, len(p.state))
	for i, v := range p.state {
		d := nudge * p.scale[i] * weight(i, k)
		if (k+k/2*i)%2 == 1 {
			d = -d
		}
		if lo, hi := p.sys.Bounds(i); inside && (v+d < lo || v+d > hi) {
			d = -d
		}
		x[i] = v + d
	}
	return x
}

func (w *walker) work() int {
	if w.it != nil {
		return w.it.n / 10
	}
	return w.solver.Steps
}

// follow watches one perturbation until it has shrunk or left.
func (p *probe) follow(ctx context.Context, w *walker) (Probed, error) {
	start := w.open().distance(p.state, p.scale)
	var (
		growth   trend
		peak     float64
		leftAt   float64
		leftWork = -1
	)
	for size := 1.0; ; {
		r := w.open()
		if w.solver != nil { // errors are measured against the perturbation, not the state
			w.solver.SetAbsolute(1e-5*start*size, p.scale)
		}
		err := w.walk(ctx, r)
		size = r.distance(p.state, p.scale) / start
		if peak = max(peak, size); peak >= escaped && leftWork < 0 {
			leftAt, leftWork = r.to, w.work()
		}
		over := err != nil || r.to >= horizon || w.work() >= probeBudget
		switch {
		case err != nil && stopOf(err) == nil:
			return Probed{}, err
		case growth.add(r.to, size):
			return Probed{true, false, fmt.Sprintf("a small perturbation grows exponentially, %.0f-fold by %s", size, w.when(r.to))}, nil
		case size >= escaped/100 && leftWork >= 0 && (over || w.work() > leftWork+200):
			return Probed{true, false, fmt.Sprintf("a small perturbation has grown more than %.0f-fold by %s, and does not return", escaped, w.when(leftAt))}, nil
		case err != nil:
			return Probed{Detail: "from a small perturbation, " + err.Error()}, nil
		case size <= shrunk && peak < 10*escaped:
			return Probed{true, true, fmt.Sprintf("small perturbations die away, more than %.0f-fold by %s", 1/shrunk, w.when(r.from))}, nil
		case size <= shrunk:
			return Probed{Detail: "a small perturbation goes far away, but then returns"}, nil
		case over:
			return Probed{Detail: fmt.Sprintf("too slow to tell: at %s a small perturbation has %.2g times its first size", w.when(r.to), size)}, nil
		}
	}
}

// A trend recognizes exponential growth. The transient growth of a stable
// system is like a power of the time, whose rate falls from round to round.
type trend struct {
	t, size, rate float64
	steady        int     // rounds in a row at about the same rate
	since         float64 // the size when they began
}

func (g *trend) add(t, size float64) (exponential bool) {
	rate := math.Log(size/g.size) / (t - g.t)
	if g.steady++; !(rate > 0 && math.Abs(rate-g.rate) < 0.1*rate) {
		g.steady, g.since = 0, size
	}
	g.t, g.size, g.rate = t, size, rate
	return g.steady >= 3 && size > 10*max(g.since, 2)
}
