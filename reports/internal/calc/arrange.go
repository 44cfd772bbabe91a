package calc

import (
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/starlark"
	"golang.org/x/text/unicode/norm"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/judge"
	"github.com/recount/recount/reports/internal/printed"
)

// arranged returns v in the layout of the printed text: a state in the order
// of the printed names, and a matrix row by row. It looks at no printed digit.
func arranged(s judge.Statement, v starlark.Value) starlark.Value {
	values, err := s.Values()
	if err != nil {
		return v
	}
	state := v
	if r, ok := v.(*record); ok && r.kind == "equilibrium" {
		state, _ = r.Attr("state")
	}
	if state, ok := state.(*vector); ok {
		return byNames(state, values)
	}
	var rows [][]interp.Number
	if n := starlark.Len(v); n < 2 || n > len(values) || v.Type() == "intervals" || interp.ConvertEach(v, &rows) != nil {
		return v
	}
	var entries []starlark.Value
	for _, row := range rows {
		for _, n := range row {
			if n.Complex { // such a list would be compared as a set
				return v
			}
			entries = append(entries, interp.Real(n.Float(), n.Err))
		}
	}
	if len(entries) != len(values) {
		return v
	}
	return starlark.Tuple(entries)
}

// decorations are what a paper adds to a variable's name for its value at an equilibrium.
var decorations = strings.NewReplacer("*", "", "∗", "", "^", "", "{", "", "}", "", `\`, "", "\u0304", "", "\u0302", "", "\u0303", "")

// byNames picks the printed variables from a state. It returns all of it, in
// order, unless each printed value names another one: x₁ and x₂ may be the paper's x and y.
func byNames(state *vector, values []printed.Value) starlark.Value {
	variables := each(state.names, expr.Canonical)
	var places []int
	for _, value := range values {
		name := decorations.Replace(norm.NFD.String(value.Name))
		i := slices.Index(variables, expr.Canonical(name))
		if i < 0 && len(values) == len(variables) { // x₀ or x_e
			name, _, _ = strings.Cut(name, "_")
			i = slices.Index(variables, expr.Canonical(strings.TrimRightFunc(name, unicode.IsNumber)))
		}
		if i < 0 || slices.Contains(places, i) {
			return state
		}
		places = append(places, i)
	}
	return starlark.Tuple(each(places, state.Index))
}
