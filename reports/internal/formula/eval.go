package formula

import (
	"math"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
)

// maxWork bounds one evaluation, since steps that call each other can double it with each line.
const maxWork = 1_000_000

// Point is the values at which a formula is evaluated.
type Point struct {
	Values map[string]Value
	Model  *model.Model // supplies functions; may be nil
}

// Habits are ways of calculating by hand. The zero value calculates exactly.
type Habits struct {
	Pi      float64 // in place of π
	Degrees bool    // angles are in degrees
	// Round replaces the value of a name, an input or a step, each time that it is used.
	Round func(name string, v float64) float64
}

// Outcome is the value of each result of a formula.
type Outcome struct {
	Values []Value
	// Ties counts the comparisons whose two sides were equal.
	Ties int
}

// binding is a step or an argument. Each sees only those before it, so none can call itself.
type binding struct {
	name     string
	value    Value
	function *Step
	before   *binding
}

func (b *binding) find(name string) *binding {
	for b != nil && b.name != name {
		b = b.before
	}
	return b
}

type evaluation struct {
	Point
	Habits
	ties, work int
}

// Eval evaluates f. A name that has no value at the point makes what depends on it unknown.
func (f *Formula) Eval(at Point, habits Habits) Outcome {
	e := evaluation{Point: at, Habits: habits}
	var env *binding
	for i, s := range f.Steps {
		b := &binding{name: key(s.Left), before: env}
		if s.Left.Kind == expr.Name {
			b.value = e.eval(s.Body, env)
		} else {
			b.function = &f.Steps[i]
		}
		env = b
	}
	values := make([]Value, len(f.Results))
	for i, s := range f.Results {
		values[i] = e.eval(s.Body, env)
	}
	return Outcome{values, e.ties}
}

func (e *evaluation) eval(n *expr.Node, env *binding) Value {
	if e.work++; e.work > maxWork {
		return unknown
	}
	switch n.Kind {
	case expr.Number:
		return Value{Z: complex(n.Value, 0)}
	case expr.Name:
		return e.name(key(n), env)
	case expr.Call, expr.Index:
		return e.call(n, env)
	case expr.Compare:
		holds, a := truth(true), e.eval(n.Args[0], env)
		for i, op := range n.Ops {
			b := e.eval(n.Args[i+1], env)
			holds, a = And(holds, e.compare(op, a, b)), b
		}
		return holds
	}
	a := e.eval(n.Args[0], env)
	switch {
	case n.Op == "not":
		return Not(a)
	case n.Kind == expr.Unary:
		return Value{-a.Z, a.Err}
	case n.Op == "and":
		return And(a, e.eval(n.Args[1], env))
	case n.Op == "or":
		return Or(a, e.eval(n.Args[1], env))
	}
	return arithmetic(n.Op, a, e.eval(n.Args[1], env))
}

func (e *evaluation) name(name string, env *binding) Value {
	v, ok := e.Values[name]
	if b := env.find(name); b != nil {
		v, ok = b.value, true
	}
	switch {
	case ok && e.Round != nil:
		return Value{complex(e.Round(name, real(v.Z)), e.Round(name, imag(v.Z))), v.Err}
	case ok:
		return v
	case name == "pi" && e.Pi != 0:
		return result(complex(e.Pi, 0), 0)
	case name == "pi":
		return result(math.Pi, 0)
	case name == "e":
		return result(math.E, 0)
	case name == "i":
		return Value{Z: 1i}
	case name == "true":
		return truth(true)
	}
	return unknown
}

// compare takes two sides within their errors of each other as equal.
func (e *evaluation) compare(op string, a, b Value) Value {
	equal := Equal(a, b)
	if equal.True() && a.Err+b.Err > 0 {
		e.ties++
	}
	switch {
	case op == "==":
		return equal
	case op == "!=":
		return Not(equal)
	case !equal.Known() || !a.Real() || !b.Real():
		return unknown
	case equal.True():
		return truth(strings.HasSuffix(op, "="))
	}
	return truth(real(a.Z) < real(b.Z) == (op[0] == '<'))
}

func (e *evaluation) call(n *expr.Node, env *binding) Value {
	args := make([]Value, len(n.Args))
	for i, a := range n.Args {
		args[i] = e.eval(a, env)
	}
	if b := env.find(key(n)); b != nil && b.function != nil {
		inner := b.before
		for i, a := range b.function.Left.Args {
			inner = &binding{name: a.Name, value: args[i], before: inner}
		}
		return e.eval(b.function.Body, inner)
	}
	name := expr.Builtin(n.Name)
	degree := Value{Z: math.Pi / 180}
	switch f := complexParts[strings.ToLower(n.Name)]; {
	case f != nil:
		v := apply(f, args...)
		return Value{v.Z, max(v.Err, args[0].Err)}
	case name == "":
		return apply(onReals(func(x []float64) float64 {
			if v, err := e.Model.Call(key(n), x...); err == nil {
				return v
			}
			return math.NaN()
		}), args...)
	case name == "if" && args[0].True():
		return args[1]
	case name == "if" && args[0].False():
		return args[2]
	case name == "if":
		return unknown
	case name == "abs":
		return result(complex(size(args[0].Z), 0), args[0].Err)
	case e.Degrees && (name == "sin" || name == "cos" || name == "tan"):
		return apply(functions[name], arithmetic("*", args[0], degree))
	case e.Degrees && (name == "asin" || name == "acos" || name == "atan" || name == "atan2"):
		return arithmetic("/", apply(functions[name], args...), degree)
	}
	return apply(functions[name], args...)
}
