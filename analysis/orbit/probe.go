package orbit

import (
	"context"
	"fmt"
	"math"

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
	p := &probe{sys: sys, state: state, scale: scales(m, state), inside: o.Inside}
	if err := p.center(); err != nil {
		return Probed{}, err
	}
	result := Probed{Decided: true, Stable: true}
	// Slow cases get two directions, and the rest four.
	for k := 0; k < 2 || k < 4 && p.work < probeBudget/10; k++ {
		one, err := p.try(ctx, k)
		if err != nil || one.Decided && !one.Stable {
			return one, err
		}
		if k == 0 || result.Decided && !one.Decided {
			result = one
		}
	}
	return result, nil
}

type probe struct {
	sys          *system.System
	state, scale []float64
	inside       bool
	work         int // done so far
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
func (p *probe) perturbed(k int, size float64) []float64 {
	x := make([]float64, len(p.state))
	for i, v := range p.state {
		d := size * p.scale[i] * weight(i, k)
		if (k+k/2*i)%2 == 1 {
			d = -d
		}
		if lo, hi := p.sys.Bounds(i); p.inside && (v+d < lo || v+d > hi) {
			d = -d
		}
		x[i] = v + d
	}
	return x
}

// try decides by the k-th direction.
func (p *probe) try(ctx context.Context, k int) (Probed, error) {
	first, err := p.follow(ctx, p.perturbed(k, nudge))
	if err != nil || !first.left {
		return first.Probed, err
	}
	// Variables in ill-matched units can magnify a perturbation without any
	// instability. A smaller one is then magnified just as much, and no more.
	second, err := p.follow(ctx, p.perturbed(k, nudge/100))
	if second.left && second.peak < min(10*first.peak, 1e12) || !second.Decided || second.Stable {
		return Probed{Detail: fmt.Sprintf("perturbations are magnified %.2g times, which may be growth or a matter of units", first.peak)}, err
	}
	return first.Probed, err
}
