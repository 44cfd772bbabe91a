package system

import (
	"math"

	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/internal/expr"
)

// call lowers name(…) and name[…]: a function, or a quantity at some time.
func (l *lowering) call(n *expr.Node, f frame) tape.ID {
	def := l.defs[n.Name]
	switch {
	case def != nil && def.Args != nil:
		if len(n.Args) != len(def.Args) {
			return l.fail(n.At.Errorf("%s takes %d argument(s), not %d", n.Text, len(def.Args), len(n.Args)))
		}
		return l.function(n, l.all(n.Args, f), f)
	case l.defines(n.Name, f) && (def == nil || expr.Builtin(n.Name) == ""):
		return l.atTime(n, f)
	case n.Name == "delay" && len(n.Args) == 2:
		return l.delayed(n.Args[0], l.graph.Op(tape.Add, f.delay, l.lower(n.Args[1], f)), n.At, f)
	}
	var own []string
	for _, d := range l.spec.Definitions {
		if d.Args != nil {
			own = append(own, d.Name.Text)
		}
	}
	name, err := expr.CheckCall(n, own, l.names(f)...)
	if err != nil {
		return l.fail(err)
	}
	return builtin(l.graph, name, l.all(n.Args, f))
}

// function lowers a call of the model's own function, or of its derivative g'(x).
func (l *lowering) function(n *expr.Node, args []tape.ID, f frame) tape.ID {
	if n.Primes == 0 {
		return l.expand(n, args, f.delay)
	}
	if len(args) != 1 || n.Primes > 3 {
		return l.fail(n.At.Errorf("only a function of one argument takes primes, and at most three"))
	}
	g := l.graph
	dummy := math.MaxInt32 - l.work
	body := []tape.ID{l.expand(n, []tape.ID{g.Input(dummy)}, f.delay)}
	for range n.Primes {
		body = g.Derive(body, dummy)
	}
	return g.Substitute(body, func(i int) tape.ID {
		if i == dummy {
			return args[0]
		}
		return g.Input(i)
	})[0]
}

// atTime lowers x(t), x(t − d) and u[n].
func (l *lowering) atTime(n *expr.Node, f frame) tape.ID {
	g := l.graph
	quantity := &expr.Node{Kind: expr.Name, Name: n.Name, Text: n.Text, Primes: n.Primes, At: n.At}
	if len(n.Args) == 1 && l.spec.Map && isStep(n.Args[0]) {
		return l.lower(quantity, f)
	}
	when := l.all(n.Args, f)
	if len(when) != 1 || g.Derive(when, l.time())[0] != tape.One {
		return l.fail(n.At.Errorf("%s is not a function", n.Text).Hintf("write %s*(…) for a product, or %[1]s(t - tau) for a constant delay", n.Text))
	}
	atZero := g.Substitute(when, func(i int) tape.ID {
		if i == l.time() {
			return tape.Zero
		}
		return g.Input(i)
	})
	if _, isVar := l.vars[n.Name]; !isVar && !g.Reads(func(i int) bool { return i >= l.time() }, l.lower(quantity, f)) {
		return l.fail(n.At.Errorf("%s is a constant, not a function of time", n.Text).Hintf("write %s*(…) for a product", n.Text))
	}
	return l.delayed(quantity, g.Op(tape.Neg, atZero[0]), n.At, f)
}

var builtinOps = map[string]tape.Op{
	"exp": tape.Exp, "log": tape.Log, "sqrt": tape.Sqrt, "abs": tape.Abs, "min": tape.Min, "max": tape.Max,
	"sin": tape.Sin, "cos": tape.Cos, "tan": tape.Tan, "asin": tape.Asin, "acos": tape.Acos, "atan": tape.Atan, "atan2": tape.Atan2,
	"sinh": tape.Sinh, "cosh": tape.Cosh, "tanh": tape.Tanh, "asinh": tape.Asinh, "acosh": tape.Acosh, "atanh": tape.Atanh,
	"sign": tape.Sign, "floor": tape.Floor, "erf": tape.Erf, "pow": tape.Pow, "if": tape.If,
}

func builtin(g *tape.Graph, name string, args []tape.ID) tape.ID {
	a := args[0]
	switch name {
	case "log10":
		return g.Op(tape.Div, g.Op(tape.Log, a), g.Const(math.Ln10))
	case "log2":
		return g.Op(tape.Div, g.Op(tape.Log, a), g.Const(math.Ln2))
	case "heav":
		return g.Op(tape.LessEq, tape.Zero, a)
	case "ceil":
		return g.Op(tape.Neg, g.Op(tape.Floor, g.Op(tape.Neg, a)))
	case "erfc":
		return g.Op(tape.Sub, tape.One, g.Op(tape.Erf, a))
	case "mod":
		return g.Op(tape.Sub, a, g.Op(tape.Mul, args[1], g.Op(tape.Floor, g.Op(tape.Div, a, args[1]))))
	case "min", "max":
		for _, b := range args[1:] {
			a = g.Op(builtinOps[name], a, b)
		}
		return a
	}
	return g.Op(builtinOps[name], args...)
}
