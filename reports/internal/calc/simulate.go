package calc

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/prose"
)

func init() {
	methods["simulate"] = (*modelValue).simulate
	methods["state_at"] = (*modelValue).stateAt
}

// Limits on a simulation in a cell.
const (
	maxSimulated = 2_000_000   // values kept
	maxIterates  = 100_000_000 // steps of a map
)

// aTime unpacks a time, or a number of a map's steps.
func (m *modelValue) aTime(t *float64) unpacker {
	return func(v starlark.Value) error {
		switch err := interp.Convert(v, t); {
		case err != nil:
			return err
		case *t < 0:
			return interp.Errorf("an orbit starts at 0, and %g is before that", *t)
		case m.m.Kind() == model.Map && (*t != math.Floor(*t) || *t > maxIterates):
			return interp.Errorf("a map takes a whole number of steps, up to the limit of %d", maxIterates)
		}
		return nil
	}
}

// run is an orbit at chosen times, and what ended it early.
type run struct {
	times  []float64
	states [][]float64
	stop   *integrate.Stop
}

// sample follows the orbit, and keeps it at each multiple of step and at the end.
// The twin of a run differs by about its error: a map's starts a few roundings
// away, and another model's is solved at a hundred times the tolerance.
func (m *modelValue) sample(to, step float64, twin bool) (r run, err error) {
	keep := func(t float64, x []float64) error { //nolint:unparam // the signature that Stream calls
		r.times, r.states = append(r.times, t), append(r.states, slices.Clone(x))
		return nil
	}
	ctx, start := m.k.session.Context(), m.m
	switch {
	case m.m.Kind() != model.Map && twin:
		err = integrate.Stream(ctx, start, to, step, keep, integrate.Options{RTol: 1e-10})
	case m.m.Kind() != model.Map:
		err = integrate.Stream(ctx, start, to, step, keep, integrate.Options{RTol: 1e-12})
	default:
		if twin {
			if start, err = start.WithInitial(each(start.Initial(), func(x float64) float64 { return x * (1 - 1e-14) })); err != nil {
				return r, err
			}
		}
		err = orbit.Stream(ctx, start, int(to), func(n int, x []float64) error {
			if n%int(step) != 0 && n != int(to) {
				return nil
			}
			return keep(float64(n), x)
		})
	}
	if errors.As(err, &r.stop) {
		err = nil
	}
	return r, err
}

// columns returns each variable's values. The error of one is the largest gap
// from the twin run so far, since the two also cross by chance.
func (m *modelValue) columns(to, step float64) (run, [][]starlark.Value, error) {
	fine, err := m.sample(to, step, false)
	if err != nil {
		return fine, nil, err
	}
	twin, err := m.sample(to, step, true)
	columns := make([][]starlark.Value, len(m.m.Vars()))
	for j := range columns {
		relative, size := 0.0, 0.0
		for i, x := range fine.states {
			if size = max(size, math.Abs(x[j])); i >= len(twin.states) {
				relative = math.Inf(1)
			} else if size > 0 {
				relative = max(relative, math.Abs(x[j]-twin.states[i][j])/size)
			}
			columns[j] = append(columns[j], m.real(x[j], relative*max(size, math.SmallestNonzeroFloat64)))
		}
	}
	return fine, columns, err
}

func (m *modelValue) simulate(a *interp.Args) (starlark.Value, error) {
	var to, step float64
	if err := a.Unpack("to", m.aTime(&to), "step?", m.aTime(&step)); err != nil {
		return nil, err
	}
	clock := "t"
	if m.m.Kind() == model.Map {
		clock, step = "n", cmp.Or(step, 1)
	}
	if to == 0 {
		return nil, interp.Errorf("simulate: to must be above 0")
	}
	step = cmp.Or(step, to/1000)
	size := (to/step + 1) * float64(len(m.m.Vars())+1)
	if size > maxSimulated {
		return nil, interp.Errorf("the simulation would hold more than the limit of %d values", maxSimulated).Hintf("take a longer step")
	}
	if err := m.k.session.Reserve(2 * int(size)); err != nil {
		return nil, err
	}
	r, columns, err := m.columns(to, step)
	if m.k.failure = err; err != nil {
		return nil, err
	}
	result := m.record("simulation", r)
	if !slices.Contains(m.m.Vars(), clock) {
		result.add(clock, floats(r.times))
	}
	for j, name := range m.m.Vars() {
		result.add(name, starlark.NewList(columns[j]))
	}
	if r.stop == nil {
		result.add("stop", nil)
	} else {
		result.add("stop", m.record("stop", r.stop, "time", m.real(r.stop.Time, stopError*r.stop.Time), "cause", string(r.stop.Cause), "detail", r.stop.Detail))
	}
	return result, nil
}

// stopError is the relative error assumed for the time of a blow-up, which the solver approaches but cannot reach.
const stopError = 1e-6

// showSimulation shows a few evenly spaced rows.
func (k *Kernel) showSimulation(r *record) error {
	const gaps = 10
	whole, last := r.result.(run), len(r.values)-1
	var rows [][]starlark.Value
	n := len(whole.times)
	for i := 0; i < min(n, gaps+1); i++ {
		at := i
		if n > gaps {
			at = i * (n - 1) / gaps
		}
		rows = append(rows, each(r.values[:last], func(column starlark.Value) starlark.Value {
			if at >= starlark.Len(column) {
				return starlark.None // the cell has changed the list
			}
			return column.(starlark.Indexable).Index(at)
		}))
	}
	caption := fmt.Sprintf("%d of the %d rows of the simulation.", len(rows), n)
	if whole.stop != nil {
		caption += " It ends early: " + prose.Escape(whole.stop.Error()) + "."
	}
	return k.table("", caption, r.names[:last], rows)
}

func (m *modelValue) stateAt(a *interp.Args) (starlark.Value, error) {
	var t float64
	if err := a.Unpack("t", m.aTime(&t)); err != nil {
		return nil, err
	}
	if t == 0 {
		return m.state(m.m.Initial(), 0), nil
	}
	p, err := analyze(m, func() (p point, err error) {
		if m.m.Kind() != model.Map {
			p.x, p.errs, err = integrate.StateAt(m.k.session.Context(), m.m, t)
			return p, err
		}
		return m.iterate(t)
	}, "state_at", t)
	state := &vector{kind: "state"}
	for i, x := range p.x {
		state.add(m.m.Vars()[i], m.real(x, p.errs[i]))
	}
	return state, err
}

// iterate returns a map's state after some steps. It keeps a few states on the way, so that the error does not rest on one.
func (m *modelValue) iterate(steps float64) (p point, err error) {
	r, columns, err := m.columns(steps, math.Ceil(steps/64))
	if err != nil {
		return p, err
	} else if r.stop != nil {
		return p, r.stop
	}
	for _, column := range columns {
		n, _ := interp.AsNumber(column[len(column)-1])
		p.x, p.errs = append(p.x, n.Float()), append(p.errs, max(0, n.Err-m.doubt))
	}
	return p, nil
}
