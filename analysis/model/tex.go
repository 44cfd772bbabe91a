package model

import (
	"slices"
	"strconv"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/expr"
)

// TeX typesets the model's text. Each of the equations, which include its
// functions and other quantities, has one & before its equals sign. The values
// are its parameters as they are now, its initial values and its bounds.
func (m *Model) TeX() (equations, values []string) {
	spec := m.sys().Spec()
	zero := "(0)"
	for _, d := range spec.Equations {
		name := expr.NameTeX(d.Name.Text)
		left := `\frac{d` + name + "}{dt}"
		if spec.Map {
			left, zero = "{"+name+"}_{n+1}", "[0]"
		}
		equations = append(equations, left+" &= "+m.typeset(d.Body, spec.Map))
	}
	for _, d := range slices.Concat(spec.Definitions, spec.Aux) {
		if v, err := m.Param(d.Name.Text); err == nil {
			values = append(values, expr.NameTeX(d.Name.Text)+" = "+m.typesetValue(d, v))
		} else {
			equations = append(equations, m.typeset(d.Name, false)+" &= "+m.typeset(d.Body, false))
		}
	}
	for _, d := range spec.Initial {
		i, _ := m.Index(d.Name.Text)
		values = append(values, expr.NameTeX(d.Name.Text)+zero+" = "+m.typesetValue(d, m.Initial()[i]))
	}
	for _, d := range spec.History {
		values = append(values, expr.NameTeX(d.Name.Text)+"(t) = "+m.typeset(d.Body, false)+`\ \text{for}\ t \le 0`)
	}
	for _, b := range spec.Bounds {
		sides := slices.DeleteFunc([]*expr.Node{b.Lo, b.Name, b.Hi}, func(n *expr.Node) bool { return n == nil })
		values = append(values, m.typeset(&expr.Node{Kind: expr.Compare, Args: sides, Ops: []string{"<=", "<="}}, false))
	}
	return equations, values
}

// typesetValue shows a definition as it was written, unless With has replaced it.
func (m *Model) typesetValue(d system.Def, v float64) string {
	if m.sys().Equals(d.Body, v) {
		return m.typeset(d.Body, false)
	}
	return expr.NumberTeX(strconv.FormatFloat(v, 'g', 10, 64))
}

func (m *Model) typeset(n *expr.Node, indexed bool) string { return expr.TeX(m.forPrint(n, indexed)) }

// forPrint copies n with its names as they were written, delay(x, d) as
// x(t − d) and, if indexed, each variable with the subscript n.
func (m *Model) forPrint(n *expr.Node, indexed bool) *expr.Node {
	out := *n
	if n.Kind == expr.Call && n.Name == "delay" && len(n.Args) == 2 && n.Args[0].Kind == expr.Name {
		out = *n.Args[0]
		out.Kind, out.Args = expr.Call, []*expr.Node{{Kind: expr.Binary, Op: "-", Args: []*expr.Node{{Kind: expr.Name, Name: "t"}, n.Args[1]}}}
	}
	if out.Kind == expr.Name && indexed && slices.ContainsFunc(m.sys().Spec().Equations, func(d system.Def) bool { return d.Name.Name == n.Name }) {
		out.Kind, out.Args = expr.Index, []*expr.Node{{Kind: expr.Name, Name: "n"}}
		indexed = false
	}
	if out.Kind != expr.Number && out.Text != "" && expr.Builtin(out.Name) == "" {
		out.Name = out.Text
	}
	out.Args = slices.Clone(out.Args)
	for i, a := range out.Args {
		out.Args[i] = m.forPrint(a, indexed)
	}
	return &out
}
