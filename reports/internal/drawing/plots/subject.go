package plots

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// cases lists a plot's models. When there are several, each has a name.
func cases(m *model.Model, more []figure.Case) []figure.Case {
	var all []figure.Case
	if m != nil {
		all = append(all, figure.Case{Model: m})
	}
	all = append(all, more...)
	for i := range all {
		if all[i].Name == "" && len(all) > 1 {
			all[i].Name = fmt.Sprint("case ", i+1)
		}
	}
	return all
}

// variable typesets a variable's name, after what it stands for if the author has said.
func variable(name string, labels map[string]string) string {
	symbol := expr.Pretty(name)
	return strings.TrimSpace(cmp.Or(labels[name], labels[symbol], labels[expr.Canonical(name)]) + " " + symbol)
}

// setting writes a parameter's value.
func setting(param string, value float64) string {
	return expr.Pretty(param) + " = " + scene.Number(value, 5)
}

// evenly returns n values from one end of a sweep to the other.
func evenly(s figure.Sweep, n int) []float64 {
	values := make([]float64, cmp.Or(s.Points, n))
	for i := range values {
		values[i] = s.From + (s.To-s.From)*float64(i)/float64(len(values)-1)
	}
	values[len(values)-1] = s.To
	return values
}

// alongParameter sets up the horizontal axis of a sweep.
func alongParameter(p *scene.Panel, s figure.Sweep, y string) {
	label(p, expr.Pretty(s.Param), y)
	p.X.Tight = true
	p.X.Cover(s.From)
	p.X.Cover(s.To)
}

// index returns the position of a variable that has been validated; the first if it is not named.
func index(m *model.Model, name string) int {
	i, err := m.Index(name)
	if err != nil {
		return 0
	}
	return i
}
