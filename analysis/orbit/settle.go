package orbit

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"gonum.org/v1/gonum/mat"
)

// An approach is the record of an orbit's nearing an equilibrium.
type approach struct {
	state []float64
	err   float64
	// decay is the rate at which small perturbations shrink. It is not positive unless the equilibrium is stable.
	decay float64
	agree int // rounds in a row in which the orbit closed in at that rate
}

// settled reports whether the orbit has come to rest, or is bound to.
func (c *classifier) settled(final bool) (Fate, bool) {
	autonomous := c.sys.Autonomous()
	if autonomous && c.captured() {
		return c.rest(c.approach.state, c.approach.err), true
	}
	// With no stable equilibrium to vouch for it, the orbit may only be lingering, so it
	// must keep still a million times as long as it moved, or to the end if it is forced.
	still, moved := true, 0.0
	for i, peak := range c.peak {
		span := c.round.span(i)
		still = still && span <= 1e-6*peak && (span <= c.last.span(i) || span <= 1e-9*math.Abs(c.round.ranges[i].Hi))
		moved = max(moved, span)
	}
	if !still {
		c.moving = c.round.to
	}
	enough := c.moving > 0 && c.round.to > 1e6*c.moving || c.it != nil && moved == 0
	if !still || !final && (!autonomous || !enough) {
		return Fate{}, false
	}
	_, x, _ := c.now()
	if i := c.lost(x); autonomous && i >= 0 {
		return c.fate(Undetermined, "%s comes too near 0 for floating point, at a state where it would grow again", c.sys.Vars()[i]), true
	}
	return c.rest(slices.Clone(x), 10*moved+1e-7*slices.Max(c.peak)), true
}

// lost returns a variable that only rounding holds at zero, as on a heteroclinic cycle, or −1.
func (c *classifier) lost(x []float64) int {
	jacobian := c.sys.ResidualJacobian()
	partials := make([]float64, jacobian.Len())
	jacobian.Eval(0, x, nil, partials)
	for i, v := range x {
		if growth := partials[i*len(x)+i]; v == 0 && c.peak[i] > tiny && (growth > 1e-9 || c.it != nil && growth < -2) {
			return i
		}
	}
	return -1
}

func (c *classifier) rest(state []float64, err float64) Fate {
	parts := make([]string, len(state))
	for i, v := range state {
		if math.Abs(v) <= min(err, 1e-6*c.peak[i]) {
			v = 0
		}
		parts[i] = fmt.Sprintf("%s = %.6g", c.sys.Vars()[i], v)
	}
	if len(parts) > 6 {
		parts = append(parts[:5], "…")
	}
	fate := c.fate(Settles, "it settles at %s", strings.Join(parts, ", "))
	fate.State, fate.Err = state, err
	return fate
}

// captured reports whether the orbit is so near a stable equilibrium that the
// linearized equation governs it. The sign of that is that it closes in at the
// rate of the dominant root. One bound for a cycle closes in ever more slowly.
func (c *classifier) captured() bool {
	const near = 0.03
	a := &c.approach
	agree := a.agree
	a.agree = 0
	for i, peak := range c.peak {
		if c.round.span(i) > 2*near*peak {
			return false
		}
	}
	_, x, _ := c.now()
	state, err, ok := refine(c.sys, x, c.peak)
	if !ok {
		return false
	}
	now, before := c.round.distance(state, c.peak), c.last.distance(state, c.peak)
	if now > near || now > before && now > 1e-12 {
		return false
	}
	if a.state == nil || apart(state, a.state, c.peak) > 1e-9 {
		*a, agree = approach{state: state, err: err, decay: decay(c.model, state)}, 0
	}
	if ratio := math.Log(before/now) / (c.round.from - c.last.from) / a.decay; ratio > 0.7 && ratio < 1.4 {
		a.agree = agree + 1
	}
	return a.decay > 0 && (now < 1e-7 || a.agree >= 2)
}

// decay returns the rate at which perturbations of a stable equilibrium shrink, and 0 for any other.
func decay(m *model.Model, state []float64) float64 {
	s, err := spectrum.At(m, state)
	if err != nil || !s.Stable || len(s.Roots) == 0 {
		return 0
	}
	return -exponent(m, s.Roots[0])
}

// exponent returns the rate of growth that a root or a multiplier stands for.
func exponent(m *model.Model, root complex128) float64 {
	if m.Kind() == model.Map {
		return math.Log(cmplx.Abs(root))
	}
	return real(root)
}

func apart(x, y, scale []float64) float64 {
	d := 0.0
	for i, s := range scale {
		d = max(d, math.Abs(x[i]-y[i])/s)
	}
	return d
}

// refine takes a state that is near a simple equilibrium to it, by Newton's
// method. Unlike equilibria.Near it computes no roots, which Probe must not use.
func refine(sys *system.System, start, scale []float64) (x []float64, err float64, ok bool) {
	n := sys.Dim()
	x = slices.Clone(start)
	residual, jacobian := sys.Residual(), sys.ResidualJacobian()
	f, a, step, zero := make([]float64, n), make([]float64, n*n), make([]float64, n), make([]float64, n)
	var lu mat.LU
	for range 8 {
		residual.Eval(0, x, nil, f)
		jacobian.Eval(0, x, nil, a)
		if slices.ContainsFunc(append(f[:n:n], a...), func(v float64) bool { return v-v != 0 }) {
			break
		}
		lu.Factorize(mat.NewDense(n, n, a))
		if lu.SolveVecTo(mat.NewVecDense(n, step), false, mat.NewVecDense(n, f)) != nil {
			break
		}
		err = 0
		for i, d := range step {
			x[i] -= d
			err = max(err, math.Abs(d)+1e-14*math.Abs(x[i]))
		}
		if apart(step, zero, scale) < 1e-12 {
			return x, err, true
		}
	}
	return nil, 0, false
}
