package calc

import (
	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	functions["time_series"] = timeSeries
	functions["phase_portrait"] = phasePortrait
	functions["root_plot"] = rootPlot
	functions["bifurcation_diagram"] = bifurcationDiagram
	functions["orbit_diagram"] = orbitDiagram
	functions["lyapunov_plot"] = lyapunovPlot
	functions["stability_chart"] = stabilityChart
	functions["explorer"] = explorer
}

// subject is the model of a panel, with the arguments that are read in its terms.
type subject struct {
	m     *modelValue
	state point
	sweep
	points int
}

// varying returns the arguments model, parameter, lo and hi, followed by more.
func (s *subject) varying(more ...any) []any {
	own := s.arguments(func() *modelValue { return s.m }, more...)
	return append(append([]any{"model", aModel(&s.m)}, own...), "points?", &s.points)
}

func (s *subject) vary() figure.Sweep {
	return figure.Sweep{Param: s.param, From: s.lo, To: s.hi, Points: s.points}
}

// cases unpacks one model, or a dict of them by their names in the legend.
func (s *subject) cases(one **model.Model, cases *[]figure.Case) unpacker {
	return func(v starlark.Value) error {
		if _, ok := v.(*starlark.Dict); !ok {
			err := aModel(&s.m)(v)
			if err == nil {
				*one = s.m.m
			}
			return err
		}
		if !v.Truth() {
			return interp.Errorf("the dict is empty")
		}
		return entries(v, func(name string, v starlark.Value) error {
			err := aModel(&s.m)(v)
			if err == nil {
				*cases = append(*cases, figure.Case{Name: name, Model: s.m.m})
			}
			return err
		})
	}
}

func someLabels(into *map[string]string) unpacker {
	return func(v starlark.Value) error {
		*into = map[string]string{}
		return entries(v, func(name string, v starlark.Value) error {
			var label string
			err := interp.Convert(v, &label)
			(*into)[name] = label
			return err
		})
	}
}

// aSweep unpacks (parameter, lo, hi).
func aSweep(m **modelValue, into *figure.Sweep) unpacker {
	return func(v starlark.Value) error {
		var items []starlark.Value
		if err := interp.Convert(v, &items); err != nil || len(items) != 3 {
			return interp.Want(`a parameter and its range, such as ("tau", 0, 3)`, v)
		}
		var s sweep
		err := (&interp.Args{Name: "range", Positional: items}).Unpack(s.arguments(func() *modelValue { return *m })...)
		into.Param, into.From, into.To = s.param, s.lo, s.hi
		return err
	}
}

func timeSeries(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.TimeSeries
	var s subject
	own := []any{
		"model", s.cases(&p.Model, &p.Cases), "to?", &p.To, "skip?", &p.From,
		"variables?", oneOrMore(&p.Vars, converted[string]), "labels?", someLabels(&p.Labels),
	}
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() {})
}

func phasePortrait(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.Phase
	var s subject
	var starts []point
	own := []any{
		"model", s.cases(&p.Model, &p.Cases), "to?", &p.To, "skip?", &p.From, "variables?", &p.Vars, "labels?", someLabels(&p.Labels),
		"starts?", oneOrMore(&starts, func(p *point) unpacker { return s.m.aState(p) }), "bare?", &p.Bare,
	}
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() {
		for _, start := range starts {
			p.Starts = append(p.Starts, start.x)
		}
	})
}

func rootPlot(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.Roots
	var s subject
	own := []any{"model", aModel(&s.m), "state?", stateOf(&s.m, &s.state), "vary?", aSweep(&s.m, &p.Vary), "points?", &p.Vary.Points}
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() { p.Model, p.State = s.m.m, s.state.x })
}

func bifurcationDiagram(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.Branches
	var s subject
	own := s.varying("variable?", &p.Var, "cycles?", &p.Cycles)
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() { p.Model, p.Vary = s.m.m, s.vary() })
}

func orbitDiagram(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.OrbitDiagram
	var s subject
	own := s.varying("variable?", &p.Var, "skip?", &p.Skip, "keep?", &p.Keep)
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() { p.Model, p.Vary = s.m.m, s.vary() })
}

func lyapunovPlot(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.Lyapunov
	var s subject
	own := s.varying("skip?", &p.Skip, "keep?", &p.Keep)
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() { p.Model, p.Vary = s.m.m, s.vary() })
}

func stabilityChart(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.StabilityChart
	var s subject
	own := []any{
		"model", aModel(&s.m), "across", aSweep(&s.m, &p.Across), "up", aSweep(&s.m, &p.Up),
		"state?", stateOf(&s.m, &s.state), "points?", &s.points,
	}
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, own, func() {
		p.Model, p.State, p.Across.Points, p.Up.Points = s.m.m, s.state.x, s.points, s.points
	})
}

func explorer(_ *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.Explorer
	var s subject
	err := a.Unpack(s.varying("to?", &p.To, "state?", stateOf(&s.m, &s.state), "labels?", someLabels(&p.Labels), "panels?", somePanels(&p.Panels))...)
	if err != nil {
		return nil, err
	}
	p.Model, p.Vary, p.State = s.m.m, s.vary(), s.state.x
	return &handle{kind: "panel", value: p}, figure.Figure{Panels: []figure.Plot{p}}.Validate()
}
