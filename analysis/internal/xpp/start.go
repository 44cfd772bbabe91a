package xpp

import (
	"slices"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// start is an init item, or a line x(0)=…, which gives the history as well.
type start struct {
	system.Def
	history bool
}

func zero(at source.Span) *expr.Node { return &expr.Node{Kind: expr.Number, At: at} }

// applyStarts gives every variable an initial value and, in a delay model, a
// history. As in XPPAUT both are zero by default, and the last number given wins.
func (r *reader) applyStarts() {
	initial, history := map[string]*expr.Node{}, map[string]*expr.Node{}
	for _, s := range r.starts {
		if s.history {
			history[s.Name.Name] = s.Body
		}
		if isNumber(s.Body) {
			initial[s.Name.Name] = s.Body
		}
	}
	delayed := r.delayedNames()
	isVariable := map[string]bool{}
	for _, d := range r.spec.Equations {
		isVariable[d.Name.Name] = true
		value, past := initial[d.Name.Name], history[d.Name.Name]
		switch {
		case value == nil && past != nil:
			value = atTime(past, r.options.t0)
			r.notef(past.At, "%s starts at the value of this formula; XPPAUT would take only the number that it begins with, or 0", d.Name.Text)
		case value == nil:
			value = zero(d.Name.At)
		case past == nil && delayed[d.Name.Name] && !value.IsNumber(0):
			r.notef(value.At, "as in XPPAUT, %s is 0 before the start; write %[1]s(0)=%s to make this value its history too", d.Name.Text, value.At)
			past = zero(value.At)
		}
		r.spec.Initial = append(r.spec.Initial, system.Def{Name: d.Name, Body: value})
		if past != nil && past != value && len(delayed) > 0 {
			r.spec.History = append(r.spec.History, system.Def{Name: d.Name, Body: past})
		}
	}
	// The compiler has the message for a start that belongs to no variable.
	for _, s := range r.starts {
		if !isVariable[s.Name.Name] {
			r.spec.Initial = append(r.spec.Initial, s.Def)
		}
	}
}

func isNumber(n *expr.Node) bool {
	return n.Kind == expr.Number || n.Op == "-" && n.Kind == expr.Unary && n.Args[0].Kind == expr.Number
}

// delayedNames returns the names that some delay() reads.
func (r *reader) delayedNames() map[string]bool {
	names := map[string]bool{}
	for _, d := range slices.Concat(r.spec.Equations, r.spec.Definitions, r.spec.Aux) {
		d.Body.Walk(func(n *expr.Node) {
			if n.Kind == expr.Call && n.Name == "delay" {
				n.Args[0].Walk(func(inner *expr.Node) { names[inner.Name] = true })
			}
		})
	}
	return names
}

// atTime copies a history, with a number for t.
func atTime(n *expr.Node, t float64) *expr.Node {
	if n.IsName("t") {
		return &expr.Node{Kind: expr.Number, Value: t, At: n.At}
	}
	copied := *n
	copied.Args = slices.Clone(n.Args)
	for i, arg := range n.Args {
		copied.Args[i] = atTime(arg, t)
	}
	return &copied
}
