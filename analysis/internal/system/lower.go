package system

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// lowering turns parsed expressions into nodes of a structure's graph.
type lowering struct {
	*structure
	// steady takes each delayed value as the present one, for expressions that are evaluated at an equilibrium.
	steady bool
	done   map[use]tape.ID
	open   map[string]bool // definitions that are being written out
	work   int
	err    error
}

// use is a definition at a delay and, for a function of one argument, at that argument.
type use struct {
	name       string
	delay, arg tape.ID
}

// frame is the context of an expression.
type frame struct {
	args  map[string]tape.ID
	delay tape.ID
}

func (st *structure) lowering() *lowering {
	return &lowering{structure: st, done: map[use]tape.ID{}, open: map[string]bool{}}
}

func (l *lowering) fail(err error) tape.ID {
	if l.err == nil {
		l.err = err
	}
	return tape.Zero
}

var binaryOps = map[string]tape.Op{"+": tape.Add, "-": tape.Sub, "*": tape.Mul, "/": tape.Div, "^": tape.Pow}

func (l *lowering) lower(n *expr.Node, f frame) tape.ID {
	if l.work++; l.work > MaxNodes {
		return l.fail(n.At.Errorf("with its functions written out, the model has more than the limit of %d operations", MaxNodes))
	}
	if l.err != nil {
		return tape.Zero
	}
	g := l.graph
	switch n.Kind {
	case expr.Number:
		return g.Const(n.Value)
	case expr.Name:
		return l.name(n, f)
	case expr.Call, expr.Index:
		return l.call(n, f)
	case expr.Compare:
		return l.compare(n, l.all(n.Args, f))
	case expr.Unary:
		if n.Op == "not" {
			return g.Op(tape.Equal, l.lower(n.Args[0], f), tape.Zero)
		}
		return g.Op(tape.Neg, l.lower(n.Args[0], f))
	}
	if n.Op == "^" && n.Args[0].IsName("e") && !l.defines("e", f) {
		return g.Op(tape.Exp, l.lower(n.Args[1], f))
	}
	a, b := l.lower(n.Args[0], f), l.lower(n.Args[1], f)
	switch n.Op {
	case "and":
		return g.Op(tape.If, a, g.Op(tape.If, b, tape.One, tape.Zero), tape.Zero)
	case "or":
		return g.Op(tape.If, a, tape.One, g.Op(tape.If, b, tape.One, tape.Zero))
	}
	return g.Op(binaryOps[n.Op], a, b)
}

func (l *lowering) all(nodes []*expr.Node, f frame) []tape.ID {
	ids := make([]tape.ID, len(nodes))
	for i, n := range nodes {
		ids[i] = l.lower(n, f)
	}
	return ids
}

func (l *lowering) compare(n *expr.Node, v []tape.ID) tape.ID {
	g, result := l.graph, tape.One
	for i, op := range n.Ops {
		a, b := v[i], v[i+1]
		if op[0] == '>' {
			a, b = b, a
		}
		holds := g.Op(tape.Equal, a, b)
		switch op {
		case "<", ">":
			holds = g.Op(tape.Less, a, b)
		case "<=", ">=":
			holds = g.Op(tape.LessEq, a, b)
		case "!=":
			holds = g.Op(tape.Sub, tape.One, holds)
		}
		result = g.Op(tape.Mul, result, holds)
	}
	return result
}

func (l *lowering) defines(name string, f frame) bool {
	_, isArg := f.args[name]
	_, isVar := l.vars[name]
	return isArg || isVar || l.defs[name] != nil
}

func (l *lowering) name(n *expr.Node, f frame) tape.ID {
	g := l.graph
	if n.Primes > 0 {
		return l.fail(n.At.Errorf("a derivative cannot stand on the right of =").Hintf("write out the right side of %s' in its place", n.Text))
	}
	if id, ok := f.args[n.Name]; ok {
		return id
	}
	if i, ok := l.vars[n.Name]; ok {
		return l.variable(i, f.delay)
	}
	if i, ok := l.inputs[n.Name]; ok {
		return g.Input(i)
	}
	switch def := l.defs[n.Name]; {
	case def != nil && def.Args != nil:
		return l.fail(n.At.Errorf("%s is a function", n.Text).Hintf("give it its argument, as in %s(x)", n.Text))
	case def != nil:
		return l.expand(n, nil, f.delay)
	case n.Name == "t", n.Name == "n" && l.spec.Map:
		return g.Op(tape.Sub, g.Input(l.time()), f.delay)
	case n.Name == "pi":
		return g.Const(math.Pi)
	case n.Name == "e":
		return g.Const(math.E)
	}
	return l.fail(expr.Unknown(n, l.names(f)))
}

// names lists what a misspelt name could have meant.
func (l *lowering) names(f frame) []string {
	var names []string
	for name := range f.args {
		names = append(names, name)
	}
	slices.Sort(names)
	for _, d := range slices.Concat(l.spec.Equations, l.spec.Definitions) {
		names = append(names, d.Name.Text)
	}
	return names
}

func (l *lowering) variable(i int, delay tape.ID) tape.ID {
	if delay == tape.Zero || l.steady {
		return l.graph.Input(l.state() + i)
	}
	tap := Tap{Delay: slices.Index(l.delays, delay), Var: i}
	k := slices.Index(l.taps, tap)
	if k < 0 {
		k, l.taps = len(l.taps), append(l.taps, tap)
	}
	return l.graph.Input(l.state() + len(l.vars) + k)
}

// expand writes out the definition that n names.
func (l *lowering) expand(n *expr.Node, args []tape.ID, delay tape.ID) tape.ID {
	def, key := l.defs[n.Name], use{name: n.Name, delay: delay}
	if len(args) == 1 {
		key.arg = args[0]
	}
	if id, ok := l.done[key]; ok && len(args) <= 1 {
		return id
	}
	if l.open[n.Name] {
		return l.fail(n.At.Errorf("%s is defined in terms of itself", n.Text).Hintf("for a variable, write %s' = … or %[1]s[n+1] = …", n.Text))
	}
	inner := frame{args: map[string]tape.ID{}, delay: delay}
	for i, a := range def.Args {
		inner.args[a.Name] = args[i]
	}
	l.open[n.Name] = true
	l.done[key] = l.lower(def.Body, inner)
	l.open[n.Name] = false
	return l.done[key]
}

// constant lowers an expression that may depend on parameters, and on the time if timed.
func (l *lowering) constant(n *expr.Node, what string, timed bool) tape.ID {
	id := l.lower(n, frame{})
	if l.graph.Reads(func(i int) bool { return i > l.time() || i == l.time() && !timed }, id) {
		return l.fail(n.At.Errorf("%s cannot depend on the variables or the time", what))
	}
	return id
}

// delayed lowers n as it was a delay ago.
func (l *lowering) delayed(n *expr.Node, delay tape.ID, at source.Span, f frame) tape.ID {
	switch {
	case l.graph.Reads(func(i int) bool { return i >= l.time() }, delay):
		return l.fail(at.Errorf("a delay must be constant").Hintf("it may depend on parameters, but not on the variables or the time"))
	case l.spec.Map:
		return l.fail(at.Errorf("a map cannot read an earlier step").Hintf("add a variable that remembers it, as in y[n+1] = x"))
	}
	if delay != tape.Zero && !l.steady && !slices.Contains(l.delays, delay) {
		l.delays, l.delayAt = append(l.delays, delay), append(l.delayAt, at)
	}
	return l.lower(n, frame{args: f.args, delay: delay})
}
