package ode

import (
	"cmp"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
)

// A schedule keeps steps from passing over what the equations do by the clock.
//
// A solver sees only the times that it samples, so it would miss a short pulse.
// But a pulse is built from simple parts: t − 50 changes sign at the peak of
// exp(−(t − 50)²/w²), and sin(t) is monotone in each quarter of its period.
// Steps end at each such landmark of each part that depends on time alone.
type schedule struct {
	marks      machine   // its outputs are constant between landmarks
	now, other []float64 // their values in the present stretch, and scratch
	recurs     []bool    // by mark: it comes from a periodic function or a staircase
	end        float64   // of the present stretch, if it has been found
}

// newSchedule returns nil if f has no landmark.
func newSchedule(sys *system.System, f *system.Func) *schedule {
	var (
		marks    []tape.ID
		recurs   []bool
		periodic = map[tape.ID]bool{}
	)
	w := rewrite(sys, f, func(w *rewriting, op tape.Op, args []tape.ID, r reads) tape.ID {
		id := w.Op(op, args...)
		if r != readsTime {
			return id
		}
		switch op {
		case tape.Less, tape.LessEq, tape.Sign, tape.Floor:
			marks = append(marks, id)
		case tape.Min, tape.Max:
			marks = append(marks, w.Op(tape.Less, args...))
		case tape.Add, tape.Sub, tape.Log:
			marks = append(marks, w.Op(tape.Less, id, tape.Zero))
		case tape.Sin, tape.Cos, tape.Tan:
			marks = append(marks, w.Op(tape.Floor, w.Op(tape.Div, args[0], w.Const(math.Pi/2))))
		}
		periodic[id] = slices.Contains([]tape.Op{tape.Sin, tape.Cos, tape.Tan, tape.Floor}, op) ||
			slices.ContainsFunc(args, func(a tape.ID) bool { return periodic[a] })
		if len(marks) > len(recurs) {
			recurs = append(recurs, periodic[id])
		}
		return id
	})
	if marks == nil {
		return nil
	}
	return &schedule{marks: w.compile(marks), recurs: recurs, now: make([]float64, len(marks)), other: make([]float64, len(marks)), end: math.Inf(-1)}
}

// Quiet returns a time after which the equations have no more one-off events,
// such as a treatment that starts at t = 300. Periodic ones do not count.
func Quiet(sys *system.System) (quiet float64) {
	if !sys.Timed() {
		return 0
	}
	c := newSchedule(sys, sys.RHS())
	for t := 1e-6; c != nil && t < 1e15; t *= 1.2 {
		c.marks.run(c.now, t)
		c.marks.run(c.other, 1.2*t)
		for k, recurs := range c.recurs {
			if !recurs && cmp.Compare(c.now[k], c.other[k]) != 0 {
				quiet = 1.2 * t
			}
		}
	}
	return quiet
}

// landmarks lists the first few landmarks between two times.
func (c *schedule) landmarks(from, to float64) (times []float64) {
	for c != nil && len(times) < 100 {
		if from = c.clip(from, to); from >= to-resolution(to) {
			break
		}
		times = append(times, from)
	}
	return times
}

// due reports whether a stretch ends at time t.
func (c *schedule) due(t float64) bool { return t+resolution(t) > c.end }

// clip returns to, or the last time before it of the stretch that goes on from the time from.
func (c *schedule) clip(from, to float64) float64 {
	start := from + resolution(from)
	if c.due(from) {
		c.marks.run(c.now, start)
		c.end = math.Inf(1)
	}
	differs := func(t float64) bool {
		c.marks.run(c.other, t)
		return slices.Compare(c.now, c.other) != 0 // NaN equals NaN here
	}
	if math.IsInf(c.end, 1) && to > start && differs(to) {
		c.end, _ = bisect(start, to, differs)
	}
	return min(to, c.end)
}

// bisect narrows down, to rounding, where a condition that fails at a and holds at b sets in.
func bisect(a, b float64, holds func(float64) bool) (before, after float64) {
	for b-a > resolution(b)/4 {
		if t := a + (b-a)/2; holds(t) {
			b = t
		} else {
			a = t
		}
	}
	return a, b
}
