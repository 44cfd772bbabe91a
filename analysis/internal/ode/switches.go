package ode

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
)

// switches handles equations with jumps and corners. Through a step each keeps
// the branch that it began with, so the method sees a smooth problem; the step
// is then cut where a branch should have changed (Park and Barton, ACM Trans.
// Model. Comput. Simul. 6, 1996).
//
// Where the branches on both sides push towards the surface between them, the
// solution slides along it, at the mixture of their rates that stays on it
// (Filippov, Differential Equations with Discontinuous Righthand Sides, §4).
type switches struct {
	field *field
	list  []guard
	rhs   machine // the rates, on the branches held
	gauge machine // each guard's level, and then the rate at which that changes
	held  []float64

	// While the solution slides, held is the side that it came from, and beyond the other.
	sliding   bool
	beyond    []float64
	surface   int     // the guard that it slides on
	direction float64 // the sign of the change in its level from held to beyond

	levels, x, mixed []float64
	stride           float64 // between the points at which a step is searched
}

// A guard chooses a branch by applying op to a level and 0.
type guard struct {
	op    tape.Op
	reads reads
	jump  bool // not a mere corner
}

func holdBranches(sys *system.System) (w *rewriting, list []guard, levels []tape.ID) {
	w = rewrite(sys, sys.RHS(), func(w *rewriting, op tape.Op, args []tape.ID, r reads) tape.ID {
		hold := func(op tape.Op, level tape.ID, jump bool) tape.ID {
			list, levels = append(list, guard{op, r, jump}), append(levels, level)
			w.inputs++
			return w.Input(w.inputs - 1)
		}
		switch a := args[0]; op {
		case tape.Less, tape.LessEq:
			return hold(op, w.Op(tape.Sub, args...), true)
		case tape.Sign, tape.Floor:
			return hold(op, a, true)
		case tape.Abs:
			return w.Op(tape.If, hold(tape.Less, a, false), w.Op(tape.Neg, a), a)
		case tape.Min:
			return w.Op(tape.If, hold(tape.Less, w.Op(tape.Sub, args...), false), a, args[1])
		case tape.Max:
			return w.Op(tape.If, hold(tape.Less, w.Op(tape.Sub, args...), false), args[1], a)
		}
		return w.Op(op, args...)
	})
	return w, list, levels
}

func branches(sys *system.System) bool {
	program, _, _ := sys.RHS().Tape()
	return slices.ContainsFunc(program.Body, func(in tape.Instr) bool {
		return slices.Contains([]tape.Op{tape.Less, tape.LessEq, tape.Sign, tape.Floor, tape.Abs, tape.Min, tape.Max}, in.Op)
	})
}

func newSwitches(f *field) *switches {
	if !branches(f.sys) {
		return nil
	}
	w, list, levels := holdBranches(f.sys)
	rates := w.Along(levels, func(input int) tape.ID {
		switch {
		case input == 0:
			return tape.One
		case input <= f.n:
			return w.outputs[input-1]
		}
		return tape.Zero
	})
	return &switches{
		field: f, list: list, rhs: w.compile(w.outputs), gauge: w.compile(append(levels, rates...)),
		held: make([]float64, len(list)), beyond: make([]float64, len(list)), levels: make([]float64, 2*len(list)),
		x: make([]float64, f.n), mixed: make([]float64, f.n),
	}
}

func (w *switches) eval(t float64, x, taps, out []float64) {
	w.rhs.run(out, t, x, taps, w.held)
	if !w.sliding {
		return
	}
	w.rhs.run(w.mixed, t, x, taps, w.beyond)
	from, back := w.pushes(t, x, taps)
	for i := 0; i < len(out) && from+back != 0; i++ {
		out[i] += from / (from + back) * (w.mixed[i] - out[i])
	}
}

// pushes returns how fast each side drives the solution towards the surface.
// It leaves in levels those of the side held.
func (w *switches) pushes(t float64, x, taps []float64) (from, back float64) {
	rate := &w.levels[len(w.list)+w.surface]
	w.gauge.run(w.levels, t, x, taps, w.beyond)
	back = -w.direction * *rate
	w.gauge.run(w.levels, t, x, taps, w.held)
	return w.direction * *rate, back
}

// wanted returns the branch that guard k calls for at the present levels.
func (w *switches) wanted(k int) float64 {
	if math.IsNaN(w.levels[k]) || w.sliding && w.held[k] != w.beyond[k] {
		return w.held[k]
	}
	return w.list[k].op.Apply(w.levels[k], 0, 0)
}

// changes reports whether the branches held are wrong at time t of a piece.
func (w *switches) changes(p *Piece, t float64) bool {
	p.State(t, w.x)
	taps := w.field.look(t, w.x)
	if !w.sliding {
		w.gauge.run(w.levels, t, w.x, taps, w.held)
	} else if from, back := w.pushes(t, w.x, taps); from < 0 || back < 0 {
		return true
	}
	for k, branch := range w.held {
		if w.wanted(k) != branch {
			return true
		}
	}
	return false
}

// first returns the first time in a piece at which a branch changes. It looks
// more closely wherever a level is near its threshold, to catch brief crossings.
func (w *switches) first(p *Piece) (float64, bool) {
	h := p.To - p.From
	for a, looks := p.From, 0; a < p.To; looks++ {
		least := h * 1e-6
		if looks > 1000 { // the solution hugs a threshold
			least = h / 256
		}
		w.stride = max(min(w.stride, h/4), least, resolution(p.To))
		b := min(a+w.stride, p.To)
		if w.changes(p, b) {
			a = min(max(a, p.From+resolution(p.From)), b)
			_, t := bisect(a, b, func(t float64) bool { return w.changes(p, t) })
			return t, true
		}
		a, w.stride = b, 1.5*w.stride
		for k, g := range w.list {
			reach := 1.2 * w.gap(k) / math.Abs(w.levels[len(w.list)+k])
			if reach < w.stride && g.reads&readsState != 0 && g.reads&readsTaps == 0 && (!w.sliding || w.held[k] == w.beyond[k]) {
				w.stride = reach
			}
		}
	}
	return 0, false
}

// settle takes the branches that a point calls for, inner ones first, and reports whether any changed.
func (w *switches) settle(t float64, x []float64) (changed bool) {
	x = x[:w.field.n]
	taps := w.field.look(t, x)
	for round, again := 0, true; again && round <= len(w.list); round++ {
		w.gauge.run(w.levels, t, x, taps, w.held)
		again = false
		for k, branch := range w.held {
			if want := w.wanted(k); want != branch {
				if w.held[k], again, changed = want, true, true; w.sliding {
					w.beyond[k] = want
				}
			}
		}
	}
	return changed
}

// cross is settle for a point on a solution, which may start or stop sliding there.
func (w *switches) cross(t float64, x []float64) (changed bool) {
	x = x[:w.field.n]
	if w.sliding {
		changed = w.settle(t, x)
		from, back := w.pushes(t, x, w.field.look(t, x))
		if back < 0 {
			copy(w.held, w.beyond)
		}
		w.sliding = from >= 0 && back >= 0
		return changed || !w.sliding
	}
	copy(w.beyond, w.held)
	if !w.settle(t, x) {
		return false
	}
	w.held, w.beyond = w.beyond, w.held
	for k, g := range w.list {
		if w.held[k] == w.beyond[k] || !g.jump || g.reads&readsState == 0 || g.reads&readsTaps != 0 {
			continue
		}
		if w.surface, w.direction = k, math.Copysign(1, w.beyond[k]-w.held[k]); g.op == tape.Less || g.op == tape.LessEq {
			w.direction = -w.direction
		}
		// The level must be at its threshold, not carried across it by another switch.
		from, back := w.pushes(t, x, w.field.look(t, x))
		if w.sliding = from > 0 && back > 0 && w.gap(k) <= 1e-6*(from+back)*max(t, w.stride); w.sliding {
			return true
		}
		break
	}
	copy(w.held, w.beyond)
	return true
}

// gap returns the distance of guard k's level from its nearest threshold.
func (w *switches) gap(k int) float64 {
	if w.list[k].op == tape.Floor {
		return math.Abs(w.levels[k] - math.Round(w.levels[k]))
	}
	return math.Abs(w.levels[k])
}
