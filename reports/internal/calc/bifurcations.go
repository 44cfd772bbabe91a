package calc

import (
	"cmp"
	"fmt"
	"math"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	methods["bifurcations"] = (*modelValue).bifurcations
	methods["stable_intervals"] = (*modelValue).stableIntervals
	methods["doublings"] = (*modelValue).doublings
}

// sweep is a range of a parameter.
type sweep struct {
	param  string
	lo, hi float64
}

// arguments returns what unpacks parameter, lo and hi, followed by more.
func (s *sweep) arguments(m func() *modelValue, more ...any) []any {
	name := func(v starlark.Value) error { return m().aParameter(&s.param)(v) }
	hi := func(v starlark.Value) error {
		err := interp.Convert(v, &s.hi)
		if err == nil && s.hi <= s.lo {
			return interp.Errorf("%g is not above lo, %g", s.hi, s.lo)
		}
		return err
	}
	return append([]any{"parameter", unpacker(name), "lo", &s.lo, "hi", unpacker(hi)}, more...)
}

func (m *modelValue) self() *modelValue { return m }

// through follows the one branch through the equilibrium near a guess, which may be nil.
func (m *modelValue) through(s sweep, guess []float64) (bifurcation.Diagram, error) {
	p, err := m.near(guess)
	if err != nil {
		return bifurcation.Diagram{}, err
	}
	return analyze(m, func() (bifurcation.Diagram, error) {
		return bifurcation.Through(m.k.session.Context(), m.m, p.State, s.param, s.lo, s.hi)
	}, "through", s, p.State)
}

func (m *modelValue) bifurcations(a *interp.Args) (starlark.Value, error) {
	var s sweep
	var guess point
	err := a.Unpack(s.arguments(m.self, "state?", m.aState(&guess))...)
	if err != nil {
		return nil, err
	}
	var d bifurcation.Diagram
	if guess.x != nil {
		d, err = m.through(s, guess.x)
	} else {
		d, err = analyze(m, func() (bifurcation.Diagram, error) {
			return bifurcation.Follow(m.k.session.Context(), m.m, s.param, s.lo, s.hi)
		}, "follow", s)
	}
	found := &results{kind: "bifurcations", items: each(d.Points, m.bifurcationRecord), notes: d.Open}
	found.about.add("branches", listOf(d.Branches, m.branchRecord), "open", d.Open)
	if len(d.Points) == 0 {
		found.notes = append([]string{minus(fmt.Sprintf("No bifurcation was found for %g ≤ %s ≤ %g.", s.lo, s.param, s.hi))}, d.Open...)
	}
	return found, err
}

func (m *modelValue) bifurcationRecord(p bifurcation.Point) starlark.Value {
	var omega, l1, criticality any
	if p.Omega != 0 {
		omega = m.real(p.Omega, alongside(p.Err, p.Omega))
	}
	at := m.real(p.At, p.Err)
	if p.Type == bifurcation.Hopf && m.m.Kind() == model.Delay {
		at = m.criticalDelay(p.At, p.Err, p.Omega)
	}
	if p.Criticality != "" {
		l1, criticality = m.real(p.L1, p.L1Err), p.Criticality
	}
	return m.record("bifurcation", p, "type", p.Type, "parameter", p.Parameter, "at", at,
		"state", m.state(p.State, alongside(p.Err, p.State...)), "omega", omega, "direction", p.Direction, "l1", l1, "criticality", criticality)
}

// alongside estimates the error of values that were solved for together with a parameter whose error is known.
func alongside(err float64, values ...float64) float64 {
	size := 0.0
	for _, v := range values {
		size = max(size, math.Abs(v))
	}
	return sensitivity*err + 1e-11*size
}

// branchRecord gives a branch's samples without errors: they are for drawing.
func (m *modelValue) branchRecord(b bifurcation.Branch) starlark.Value {
	columns := make([][]float64, len(m.m.Vars()))
	for i := range columns {
		columns[i] = each(b.Samples, func(s bifurcation.Sample) float64 { return s.State[i] })
	}
	state := &vector{kind: "state", fields: fields{m.m.Vars(), each(columns, floats)}}
	return m.record("branch", b, "at", floats(each(b.Samples, func(s bifurcation.Sample) float64 { return s.At })), "state", state,
		"stable", listOf(b.Samples, func(s bifurcation.Sample) starlark.Value { return starlark.Bool(s.Stable) }))
}

func floats(values []float64) starlark.Value {
	return listOf(values, func(v float64) starlark.Value { return starlark.Float(v) })
}

func (m *modelValue) stableIntervals(a *interp.Args) (starlark.Value, error) {
	var s sweep
	var guess point
	if err := a.Unpack(s.arguments(m.self, "state?", m.aState(&guess))...); err != nil {
		return nil, err
	}
	d, err := m.through(s, guess.x)
	if err != nil {
		return nil, err
	}
	var worst float64
	for _, p := range d.Points {
		worst = max(worst, p.Err)
	}
	found := &results{kind: "intervals", notes: d.Open}
	for _, b := range d.Branches {
		found.items = append(found.items, each(b.Stable(), func(r model.Range) starlark.Value { return m.interval(r, worst) })...)
	}
	return found, nil
}

func (m *modelValue) doublings(a *interp.Args) (starlark.Value, error) {
	var s sweep
	var count int
	if err := a.Unpack(s.arguments(m.self, "count?", &count)...); err != nil {
		return nil, err
	}
	c, err := analyze(m, func() (bifurcation.Cascade, error) {
		return bifurcation.Doublings(m.k.session.Context(), m.m, s.param, s.lo, s.hi, cmp.Or(count, 6))
	}, "doublings", s, count)
	found := &results{kind: "doublings", items: each(c.Points, func(d bifurcation.Doubling) starlark.Value {
		return m.record("doubling", d, "period", d.Period, "at", m.real(d.At, d.Err), "state", m.state(d.State, alongside(d.Err, d.State...)))
	})}
	var limit, ratio any
	if c.Accumulates {
		limit, ratio = m.real(c.Limit, c.LimitErr), m.real(c.Ratio, ratioError(c))
		text, _ := inline(toValue(limit))
		found.notes = []string{"The doublings accumulate at " + s.param + " = " + text + "."}
	}
	found.about.add("limit", limit, "ratio", ratio)
	return found, err
}

// ratioError carries the errors of the last doublings into the ratio of their gaps.
func ratioError(c bifurcation.Cascade) float64 {
	last, before := c.Points[len(c.Points)-1], c.Points[len(c.Points)-2]
	return 4 * c.Ratio * max(last.Err, before.Err) / math.Abs(last.At-before.At)
}
