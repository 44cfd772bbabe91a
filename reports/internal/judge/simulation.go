package judge

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports/check"
)

// simulate puts a verdict against a claim of stability, or of instability, to a second method.
func (t *trial) simulate(m *model.Model, state []float64, claimedStable bool, prefix string) {
	probed, err := orbit.Probe(t.ctx, m, state)
	switch {
	case err != nil:
		t.undecided(t.Computed, "The roots speak against it, but the simulation that should confirm them failed: "+err.Error())
	case !probed.Decided:
		t.undecided(t.Computed, "The roots speak against it, but simulation does not confirm them: "+probed.Detail)
	default:
		t.weigh(check.Evidence{Method: "simulation", Holds: probed.Stable == claimedStable, Detail: prefix + probed.Detail})
	}
}

func (t *trial) criticality(c check.Criticality) error {
	t.note(c.Note)
	claimed := ""
	for _, word := range []string{bifurcation.Supercritical, bifurcation.Subcritical} {
		if strings.Contains(words(t.Printed), word) {
			claimed = word
		}
	}
	if claimed == "" || t.statement.Denies() {
		return t.unreadable(0, "these words name no criticality", "write supercritical or subcritical")
	}
	p := c.Point
	if c.Model == nil || p.Criticality == "" {
		return errors.New("criticality needs a model, and a Hopf, flip or Neimark–Sacker point of it")
	}
	if t.Computed = p.Criticality; p.Criticality == bifurcation.Degenerate {
		t.note("The first Lyapunov coefficient is too near zero, or does not apply.")
		return nil
	}
	t.weigh(check.Evidence{
		Method: "first Lyapunov coefficient", Holds: p.Criticality == claimed,
		Detail: fmt.Sprintf("l₁ = %s at %s", shortReal(p.L1), setting(p.Parameter, rounded(p.At, 7))),
	})
	switch change, err := t.drift(c.Model, p); {
	case err == nil && change != 0:
		detail := "at the bifurcation point a small oscillation grows"
		if change < 0 {
			detail = "at the bifurcation point a small oscillation shrinks"
		}
		t.weigh(check.Evidence{Method: "simulation", Holds: change < 0 == (claimed == bifurcation.Supercritical), Detail: detail})
	case t.Verdict == check.Differs:
		t.undecided(t.Computed, "The coefficient speaks against it, but simulation does not confirm it.")
	}
	return nil
}

// drift follows a small oscillation at the very bifurcation point, where only the
// nonlinear terms change its size: they shrink it if the bifurcation is
// supercritical. It returns the relative change, or 0 if none shows.
func (t *trial) drift(m *model.Model, p bifurcation.Point) (float64, error) {
	m, err := m.With(p.Parameter, p.At)
	if err != nil {
		return 0, err
	}
	scale := math.Abs(slices.MaxFunc(p.State, func(a, b float64) int { return int(math.Copysign(1, math.Abs(a)-math.Abs(b))) }))
	tried := []float64{0.003, 0.01, 0.03, 0.1}
	if scale <= p.Err || scale < 1e-12 {
		// The origin has no size of its own. These make the perturbation 3e-5 to 0.1.
		scale, tried = 1, append(tried, 0.3, 1, 3, 10)
	}
	for _, size := range tried {
		start := slices.Clone(p.State)
		for i := range start {
			start[i] += size * max(math.Abs(start[i]), scale/100) / float64(i+1)
		}
		if m, err = m.WithInitial(start); err != nil {
			return 0, err
		}
		sizes, err := t.swings(m, p)
		if _, ended := errors.AsType[*integrate.Stop](err); ended {
			return 0, nil
		} else if err != nil {
			return 0, err
		}
		// The first stretch holds the transient. A change that slows down fast is one too.
		first, second := sizes[2]/sizes[1]-1, sizes[3]/sizes[2]-1
		if first*second > 0 && math.Abs(second) > 3e-4 && math.Abs(second) > math.Abs(first)/2 {
			return second, nil
		}
	}
	return 0, nil
}

// swings returns the mean square distance from the equilibrium in four equal stretches of an orbit.
// A raised-cosine weight keeps the phase at their ends from mattering.
func (t *trial) swings(m *model.Model, p bifurcation.Point) (sizes [4]float64, err error) {
	const perStretch, perTurn = 320, 16
	n := 0
	visit := func(x []float64) {
		weight := 1 - math.Cos(2*math.Pi*float64(n)/perStretch)
		for i, v := range x {
			sizes[min(n/perStretch, 3)] += weight * (v - p.State[i]) * (v - p.State[i])
		}
		n++
	}
	if m.Kind() == model.Map {
		err = orbit.Stream(t.ctx, m, 4*perStretch, func(_ int, x []float64) error { visit(x); return nil })
	} else {
		step := 2 * math.Pi / p.Omega / perTurn
		err = integrate.Stream(t.ctx, m, 4*perStretch*step, step, func(_ float64, x []float64) error { visit(x); return nil })
	}
	return sizes, err
}
