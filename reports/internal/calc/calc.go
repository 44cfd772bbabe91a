// Package calc runs {calc} cells. Its subpackages are the language; this one
// gives the language its functions, each a thin wrapper of the Go API.
// docs/cells.md is the reference.
package calc

import (
	"fmt"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/scope"
)

// functions and methods are what a cell can call. Each file registers its own.
var (
	functions = map[string]func(k *Kernel, a *interp.Args) (starlark.Value, error){}
	methods   = map[string]func(m *modelValue, a *interp.Args) (starlark.Value, error){}
)

// Kernel runs the cells of one notebook, in one scope. It is not safe for concurrent use.
type Kernel struct {
	scope   *scope.Scope
	session *interp.Session

	models  map[string]*model.Model // as last bound from {model} cells
	memo    map[call]any
	origins map[identity]*record
	// frequencies holds that of each critical delay that was handed out, so that a slip in 2kπ/ω can be found.
	frequencies map[float64]float64
	// failure is the error of an analysis that was asked properly and gave no result.
	failure error
	// fault is the error of a cell's function that the judge called.
	fault error
	// broken is set once a cell has failed.
	broken bool
}

// New returns a kernel whose cells add to s.
func New(s *scope.Scope) *Kernel {
	k := &Kernel{
		scope: s, models: map[string]*model.Model{}, memo: map[call]any{},
		origins: map[identity]*record{}, frequencies: map[float64]float64{},
	}
	k.session = interp.New(interp.Limits{}, s.Text)
	k.session.Undefined = k.hint
	for name, f := range functions {
		k.session.Bind(name, interp.Function(name, func(_ *interp.Session, a *interp.Args) (starlark.Value, error) { return f(k, a) }))
	}
	return k
}

// hint says what to write for an undefined name.
func (k *Kernel) hint(name, usual string) string {
	if m := k.latest(); m != nil {
		if _, err := m.Param(name); err == nil {
			return fmt.Sprintf(`write model.%s for the parameter's value, or "%[1]s" to name it`, name)
		} else if _, err := m.Index(name); err == nil {
			return "a variable has a value only in a state, as in model.equilibria()[0].state." + name
		} else if methods[name] != nil {
			return "write model." + name + "(…)"
		}
	}
	if usual == "" && k.broken {
		return "an earlier cell failed, and may have been meant to define it"
	}
	return usual
}

// Run runs a cell, and shows the value of its last expression.
func (k *Kernel) Run(code source.Span) error {
	err := k.run(code, k.show)
	k.broken = k.broken || err != nil
	return err
}

// Inline returns the value of an expression as it should stand in a sentence.
func (k *Kernel) Inline(code source.Span) (text string, err error) {
	err = k.evaluate(code, func(v starlark.Value) (err error) {
		if text, err = inline(v); err != nil {
			return err
		}
		return k.session.Emit(len(text))
	})
	return text, err
}

// evaluate runs code that must end in an expression with a value.
func (k *Kernel) evaluate(code source.Span, use func(starlark.Value) error) error {
	text := code.String()
	code = code.Slice(len(text)-len(strings.TrimLeft(text, " \t\n")), len(text))
	used := false
	err := k.run(code, func(v starlark.Value) error {
		if used = v != starlark.None; !used {
			return nil
		}
		return use(v)
	})
	if err == nil && !used {
		return code.Errorf("this gives no value").Hintf("write an expression, such as hopf.at")
	}
	return err
}

func (k *Kernel) run(code source.Span, last func(starlark.Value) error) error {
	k.bindModels()
	k.failure, k.fault = nil, nil
	return k.session.Run(k.scope.Context(), code, last)
}

// bindModels binds what {model} cells have defined since the last run, as if each had assigned to its name and to model.
func (k *Kernel) bindModels() {
	for _, name := range k.scope.ModelNames() {
		if m, err := k.scope.Model(name); err == nil && k.models[name] != m {
			k.models[name] = m
			v := &modelValue{k: k, m: m}
			k.session.Bind(name, v)
			k.session.Bind("model", v)
		}
	}
}

// latest returns the model of the last {model} cell, or nil.
func (k *Kernel) latest() *model.Model {
	names := k.scope.ModelNames()
	if len(names) == 0 {
		return nil
	}
	m, _ := k.scope.Model(names[len(names)-1])
	return m
}

// call identifies an analysis by its model, its name and its arguments.
type call struct {
	model *model.Model
	what  string
}

// maxRemembered bounds the memory that remembered analyses take.
const maxRemembered = 1024

// analyze returns the result of compute, which it remembers, so that the rows
// of a table can each ask for the same analysis. The key must hold every argument.
func analyze[T any](m *modelValue, compute func() (T, error), key ...any) (T, error) {
	type outcome struct {
		result T
		err    error
	}
	k, id := m.k, call{m.m, fmt.Sprintf("%#v", key)}
	known, ok := k.memo[id].(outcome)
	if !ok {
		known.result, known.err = compute()
		if err := k.session.Context().Err(); err != nil {
			return known.result, err
		}
		if len(k.memo) == maxRemembered {
			clear(k.memo)
		}
		k.memo[id] = known
	}
	k.failure = known.err
	return known.result, known.err
}
