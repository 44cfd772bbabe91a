package system

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// role is what the left side of a definition makes of its name.
type role int

const (
	derivative role = iota
	nextValue
	initialValue
	history
	definition
)

// Parse reads the model language.
func Parse(text source.Span) (*Spec, error) {
	var vars map[string]bool
	variables := func(defs []expr.Definition) map[string]bool {
		if vars == nil {
			vars = map[string]bool{}
			for _, d := range defs {
				if r, name := equationOf(d.Left); name != nil && r <= nextValue {
					vars[name.Name] = true
				}
			}
		}
		return vars
	}
	defs, bounds, err := expr.Statements(text, func(defs []expr.Definition, name string) bool { return variables(defs)[name] })
	if err != nil {
		return nil, err
	}
	values := map[string]bool{}
	for _, d := range defs {
		values[d.Left.Name] = values[d.Left.Name] || d.Left.Kind == expr.Name
	}
	variables(defs)
	spec := &Spec{At: text, Bounds: bounds}
	for _, d := range defs {
		if r, name := equationOf(d.Left); name != nil {
			spec.Map = r == nextValue
			break
		}
	}
	for _, d := range defs {
		if err := spec.add(d, vars, values); err != nil {
			return nil, err
		}
	}
	return spec, nil
}

// factorRule reads r(1 − x) and x(1 − x) as products, but x(t − 1), x(0) and u[n] as values of a variable.
func factorRule(isVariable, isValue func(string) bool) expr.Factor {
	return func(name string, inside []string) bool {
		timed := slices.ContainsFunc(inside, func(s string) bool { return (s == "t" || s == "n") && !isValue(s) && !isVariable(s) })
		switch {
		case isVariable(name):
			return !timed && slices.ContainsFunc(inside, isVariable)
		case isValue(name):
			return expr.Builtin(name) == "" && (len(inside) == 0 || inside[0] != "t" || !timed)
		}
		return false
	}
}

func (s *Spec) add(d expr.Definition, vars, values map[string]bool) error {
	r, def, err := classify(d.Left, vars)
	if err != nil {
		return err
	}
	isArgument := func(name string) bool {
		return slices.ContainsFunc(def.Args, func(a *expr.Node) bool { return a.Name == name })
	}
	// stem is the variable of a map that a name such as x_n stands for, or the name itself.
	stem := func(name string) string {
		if bare := withoutStep(name); s.Map && vars[bare] && !vars[name] && !values[name] && !isArgument(name) {
			return bare
		}
		return name
	}
	def.Body, err = d.Right(factorRule(
		func(name string) bool { return vars[stem(name)] && !isArgument(name) },
		func(name string) bool { return values[name] && !vars[name] || isArgument(name) }))
	if err != nil {
		return err
	}
	def.Body.Walk(func(n *expr.Node) {
		if bare := stem(n.Name); bare != n.Name {
			n.Name, n.Text = bare, withoutStep(n.Text)
		}
	})
	if _, coefficient := withoutCoefficient(d.Left); coefficient != nil && r == derivative {
		def.Body = &expr.Node{Kind: expr.Binary, Op: "/", Args: []*expr.Node{def.Body, coefficient}, At: def.Body.At}
	}
	switch r {
	case derivative, nextValue:
		if s.Map != (r == nextValue) {
			return d.At.Errorf("a model cannot mix differential equations and maps").Hintf("write every equation as x' = …, or every one as x[n+1] = …")
		}
		s.Equations = append(s.Equations, def)
	case initialValue:
		s.Initial = append(s.Initial, def)
	case history:
		s.History = append(s.History, def)
	case definition:
		s.Definitions = append(s.Definitions, def)
	}
	return nil
}

func classify(left *expr.Node, vars map[string]bool) (role, Def, error) {
	if r, name := equationOf(left); name != nil {
		return r, Def{Name: name}, nil
	}
	applied := left.Kind == expr.Call || left.Kind == expr.Index
	switch {
	case left.Primes > 1:
		return 0, Def{}, left.At.Errorf("only first derivatives are read").Hintf("add a variable: %s' = v and v' = …", left.Text)
	case left.Primes > 0:
	case left.Kind == expr.Name:
		return definition, Def{Name: left}, nil
	case applied && len(left.Args) == 1 && left.Args[0].IsNumber(0):
		return initialValue, Def{Name: left}, nil
	case applied && len(left.Args) == 1 && left.Args[0].IsName("t") && vars[left.Name]:
		return history, Def{Name: left}, nil
	case left.Kind == expr.Call && !slices.ContainsFunc(left.Args, func(a *expr.Node) bool { return a.Kind != expr.Name }):
		return definition, Def{Name: left, Args: left.Args}, nil
	}
	return 0, Def{}, left.At.Errorf("this cannot stand on the left of =").Hintf("write x', dx/dt, x[n+1], x(0), a parameter's name, or a function such as g(s)")
}

// withoutStep cuts the subscript off x_n and xₙ, and off the x_ of x_{n}.
func withoutStep(name string) string {
	for _, step := range []string{"_n", "_t", "_k", "ₙ", "ₜ", "ₖ", "_"} {
		if stem, ok := strings.CutSuffix(name, step); ok && stem != "" {
			return stem
		}
	}
	return name
}

// withoutCoefficient splits ε x' and C dV/dt into the derivative and what multiplies it, which is nil if nothing does.
func withoutCoefficient(left *expr.Node) (rest, coefficient *expr.Node) {
	switch {
	case left.Op == "*":
		return left.Args[1], left.Args[0]
	case left.Op == "/" && left.Args[0].Op == "*":
		quotient := *left
		quotient.Args = []*expr.Node{left.Args[0].Args[1], left.Args[1]}
		return &quotient, left.Args[0].Args[0]
	}
	return left, nil
}

// equationOf returns the variable of x', ẋ, dx/dt, C dx/dt, x[n+1], x_{n+1} or xₙ₊₁, or nil.
func equationOf(left *expr.Node) (role, *expr.Node) {
	left, coefficient := withoutCoefficient(left)
	ofTime := func(n *expr.Node) bool {
		return n.Kind == expr.Name || n.Kind == expr.Call && len(n.Args) == 1 && n.Args[0].IsName("t")
	}
	named := func(text string) *expr.Node {
		return &expr.Node{Kind: expr.Name, Name: expr.Canonical(text), Text: text, At: left.At}
	}
	switch {
	case ofTime(left) && left.Primes == 1:
		return derivative, named(left.Text)
	case ofTime(left) && strings.Contains(norm.NFD.String(left.Text), "\u0307"):
		return derivative, named(strings.Replace(norm.NFD.String(left.Text), "\u0307", "", 1))
	case left.Kind == expr.Binary && left.Op == "/" && left.Args[1].IsName("dt") && ofTime(left.Args[0]):
		if text, ok := strings.CutPrefix(left.Args[0].Text, "d"); ok && text != "" {
			return derivative, named(text)
		}
	case coefficient != nil:
	case left.Kind == expr.Name && strings.HasSuffix(left.Text, "₊₁"):
		return nextValue, named(withoutStep(strings.TrimSuffix(left.Text, "₊₁")))
	case (left.Kind == expr.Index || left.Kind == expr.Call) && len(left.Args) == 1:
		if a := left.Args[0]; a.Kind == expr.Binary && a.Op == "+" && isStep(a.Args[0]) && a.Args[1].IsNumber(1) {
			return nextValue, named(cmp.Or(strings.TrimSuffix(left.Text, "_"), left.Text))
		}
	}
	return definition, nil
}

// isStep reports whether n names the step of a map.
func isStep(n *expr.Node) bool { return n.IsName("n") || n.IsName("t") || n.IsName("k") }
