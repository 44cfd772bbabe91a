package calc

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	methods["at"] = (*modelValue).at
	methods["within"] = (*modelValue).within
	methods["eval"] = (*modelValue).eval
	methods["rhs"] = (*modelValue).rhs
	methods["jacobian"] = (*modelValue).jacobian
	methods["jacobians"] = (*modelValue).jacobians
}

// modelValue is a model as a cell sees it.
type modelValue struct {
	interp.Opaque
	k *Kernel
	m *model.Model
	// doubt is added to the error of every result, when a parameter was set to a computed value.
	doubt float64
}

// sensitivity is how much more than a parameter a result is assumed to move, at most.
const sensitivity = 100

func (m *modelValue) real(v, err float64) starlark.Value { return interp.Real(v, err+m.doubt) }

func (m *modelValue) Type() string { return "model" }

func (m *modelValue) String() string {
	return fmt.Sprintf("<%s in %s>", m.m.Kind(), strings.Join(m.m.Vars(), ", "))
}

var modelFields = map[string]func(m *modelValue) any{
	"kind":       func(m *modelValue) any { return string(m.m.Kind()) },
	"autonomous": func(m *modelValue) any { return m.m.Autonomous() },
	"variables":  func(m *modelValue) any { return m.m.Vars() },
	"parameters": func(m *modelValue) any { return m.parameters() },
	"initial":    func(m *modelValue) any { return m.state(m.m.Initial(), 0) },
	"box":        func(m *modelValue) any { return m.ranges("box", m.m.Box(), 0) },
	"delays": func(m *modelValue) any {
		return listOf(m.m.Delays(), func(d float64) starlark.Value { return starlark.Float(d) })
	},
}

// Attr gives a method, a field, or else a parameter.
func (m *modelValue) Attr(name string) (starlark.Value, error) {
	if method, ok := methods[name]; ok {
		return interp.Function(name, func(_ *interp.Session, a *interp.Args) (starlark.Value, error) { return method(m, a) }), nil
	}
	if field, ok := modelFields[name]; ok {
		return toValue(field(m)), nil
	}
	if v, err := m.m.Param(name); err == nil {
		return starlark.Float(v), nil
	}
	if hint, ok := misnomers[name]; ok {
		return nil, interp.Errorf("model has no .%s", name).Hintf("%s", hint)
	}
	if _, err := m.m.Index(name); err == nil {
		return nil, interp.Errorf("%s is a variable, so it has a value only in a state", name).
			Hintf("write model.initial.%s, or model.equilibria()[0].state.%[1]s", name)
	}
	return nil, nil
}

// misnomers maps what a newcomer may try to what to write.
var misnomers = map[string]string{
	"set": "write model.at(tau=1), which returns a changed copy", "replace": "write model.at(tau=1)", "with_params": "write model.at(tau=1)",
	"params": "write model.parameters", "vars": "write model.variables",
	"fixed_points": "write model.equilibria(), for a map too", "steady_states": "write model.equilibria()",
	"eigenvalues": "write model.equilibrium(guess).eigenvalues, or model.roots(state)", "hopf": `write model.bifurcations("tau", 0, 3)[0]`,
	"solve": "write model.simulate(100)", "integrate": "write model.simulate(100)", "iterate": "write model.simulate(100), for a map too",
	"plot": "write figure(time_series(model, 100))",
}

func (m *modelValue) AttrNames() []string {
	return slices.Concat(slices.Sorted(maps.Keys(methods)), slices.Sorted(maps.Keys(modelFields)), m.m.Params())
}

func (m *modelValue) parameters() *vector {
	v := &vector{kind: "parameters"}
	for _, name := range m.m.Params() {
		value, _ := m.m.Param(name)
		v.add(name, value)
	}
	return v
}

// ranges gives each variable its (lo, hi).
func (m *modelValue) ranges(kind string, ranges []model.Range, err float64) *vector {
	return &vector{kind: kind, fields: fields{m.m.Vars(), each(ranges, func(r model.Range) starlark.Value { return m.interval(r, err) })}}
}

// settings visits the names and values of f(dict, …, name=value, …).
func settings(a *interp.Args, example string, visit func(name string, v starlark.Value) error) error {
	for _, v := range a.Positional {
		if _, ok := v.(starlark.IterableMapping); !ok {
			return interp.Errorf("%s: each value needs its name", a.Name).Hintf("write model.%s(%s)", a.Name, example)
		}
		if err := entries(v, visit); err != nil {
			return err
		}
	}
	for _, named := range a.Named {
		if err := visit(string(named[0].(starlark.String)), named[1]); err != nil {
			return err
		}
	}
	return nil
}

// variant returns a changed copy, and the same one when asked again, so that its analyses are remembered too.
func (m *modelValue) variant(change func() (*model.Model, error), key ...any) (*modelValue, error) {
	changed, err := analyze(m, change, key...)
	m.k.failure = nil // a value that the model refuses is the cell's fault
	return &modelValue{k: m.k, m: changed, doubt: m.doubt}, err
}

func (m *modelValue) at(a *interp.Args) (starlark.Value, error) {
	err := settings(a, "tau=1", func(name string, v starlark.Value) error {
		var x float64
		if err := interp.Convert(v, &x); err != nil {
			return interp.Prefix(name, err)
		}
		changed, err := m.variant(func() (*model.Model, error) { return m.m.With(name, x) }, "at", name, x)
		n, _ := interp.AsNumber(v)
		changed.doubt += sensitivity * n.Err
		m = changed
		return err
	})
	return m, err
}

func (m *modelValue) within(a *interp.Args) (starlark.Value, error) {
	box := m.m.Box()
	err := settings(a, "x=(0, 5)", func(name string, v starlark.Value) error {
		i, err := m.m.Index(name)
		if err != nil {
			return err
		}
		return pair(&box[i].Lo, &box[i].Hi)(v)
	})
	if err != nil {
		return nil, err
	}
	return m.variant(func() (*model.Model, error) { return m.m.WithBox(box) }, "within", box)
}

// aModel unpacks a model.
func aModel(into **modelValue) unpacker {
	return func(v starlark.Value) (err error) {
		m, ok := v.(*modelValue)
		if *into = m; !ok {
			return interp.Want("a model", v)
		}
		return nil
	}
}

// point is a state with the error of each coordinate.
type point struct{ x, errs []float64 }

// aState unpacks a state, anything that has one, a list, a dict of every variable, or a lone number.
func (m *modelValue) aState(into *point) unpacker {
	return func(v starlark.Value) error {
		vars := m.m.Vars()
		if r, ok := v.(*record); ok {
			if state, _ := r.Attr("state"); state != nil {
				v = state
			}
		}
		var items []starlark.Value
		if dict, ok := v.(*starlark.Dict); ok {
			items = make([]starlark.Value, len(vars))
			if err := entries(dict, func(name string, v starlark.Value) error {
				i, err := m.m.Index(name)
				if err == nil {
					items[i] = v
				}
				return err
			}); err != nil {
				return err
			}
		} else if err := oneOrMore(&items, converted[starlark.Value])(v); err != nil {
			return err
		}
		if len(items) != len(vars) || slices.Contains(items, nil) {
			return interp.Errorf("a state needs a number for each variable").Hintf("write [%s]", strings.Join(vars, ", "))
		}
		*into = point{make([]float64, len(vars)), make([]float64, len(vars))}
		for i, item := range items {
			if err := interp.Convert(item, &into.x[i]); err != nil {
				return err
			}
			n, _ := interp.AsNumber(item)
			into.errs[i] = n.Err
		}
		return nil
	}
}

// aParameter unpacks the name of a parameter.
func (m *modelValue) aParameter(name *string) unpacker {
	return func(v starlark.Value) error {
		if err := interp.Convert(v, name); err != nil {
			return interp.Want(`a parameter's name in quotes, such as "tau"`, v)
		}
		_, err := m.m.Param(*name)
		return err
	}
}

// evaluate applies f at p, and gives each result the change that the error of p can cause.
func (m *modelValue) evaluate(p point, f func(x []float64) ([]float64, error)) ([]starlark.Value, error) {
	values, err := f(p.x)
	if err != nil {
		return nil, err
	}
	errs := make([]float64, len(values))
	for i, e := range p.errs {
		if e == 0 {
			continue
		} else if err := m.k.session.Context().Err(); err != nil {
			return nil, err
		}
		moved := slices.Clone(p.x)
		moved[i] += max(e, 1e-15*math.Abs(moved[i]))
		others, err := f(moved)
		for j := range errs {
			if err != nil {
				errs[j] = math.Inf(1)
			} else {
				errs[j] += 2 * math.Abs(others[j]-values[j])
			}
		}
	}
	results := make([]starlark.Value, len(values))
	for j, v := range values {
		results[j] = m.real(v, errs[j])
	}
	return results, m.k.session.Reserve(len(results))
}

func (m *modelValue) eval(a *interp.Args) (starlark.Value, error) {
	var expression string
	var p point
	if err := a.Unpack("expression", &expression, "state?", m.aState(&p)); err != nil {
		return nil, err
	}
	values, err := m.evaluate(p, func(x []float64) ([]float64, error) {
		v, err := m.m.Eval(expression, x)
		return []float64{v}, err
	})
	if err != nil {
		return nil, err
	}
	return values[0], nil
}

func (m *modelValue) rhs(a *interp.Args) (starlark.Value, error) {
	var p point
	if err := a.Unpack("state", m.aState(&p)); err != nil {
		return nil, err
	}
	values, err := m.evaluate(p, m.m.RHS)
	return &vector{kind: "state", fields: fields{m.m.Vars(), values}}, err
}

func (m *modelValue) jacobian(a *interp.Args) (starlark.Value, error) {
	if m.m.Kind() == model.Delay {
		return nil, interp.Errorf("a delay equation has a Jacobian for the present and one for each delay").Hintf("write A, B = model.jacobians(state)")
	}
	all, err := m.jacobians(a)
	if err != nil {
		return nil, err
	}
	return all.(*starlark.List).Index(0), nil
}

func (m *modelValue) jacobians(a *interp.Args) (starlark.Value, error) {
	var p point
	if err := a.Unpack("state", m.aState(&p)); err != nil {
		return nil, err
	}
	values, err := m.evaluate(p, func(x []float64) (entries []float64, err error) {
		matrices, err := m.m.Jacobians(x)
		for _, matrix := range matrices {
			entries = append(entries, matrix.RawMatrix().Data...)
		}
		return entries, err
	})
	group := func(items []starlark.Value) []starlark.Value {
		return each(slices.Collect(slices.Chunk(items, len(p.x))), func(row []starlark.Value) starlark.Value { return list(row) })
	}
	return list(group(group(values))), err
}
