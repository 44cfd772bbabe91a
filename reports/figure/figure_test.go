package figure_test

import (
	"fmt"
	"log"
	"math"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/figure"
)

func hutchinson() *model.Model {
	m, err := model.Parse("hutchinson.model", []byte("x' = r*x*(1 - x(t - tau)); r = 1, tau = 1.8; x(0) = 0.5"))
	if err != nil {
		log.Fatal(err)
	}
	return m
}

// A cell of a report passes a figure like this one to its Figure method.
func Example() {
	m := hutchinson()
	f := figure.Figure{
		Number:  "2",
		Caption: "Past the Hopf point the population cycles.",
		Panels: []figure.Plot{
			figure.TimeSeries{Model: m, To: 80},
			figure.Branches{
				Model:  m,
				Vary:   figure.Sweep{Param: "tau", From: 1, To: 2},
				Cycles: true,
				Marks:  []figure.Mark{{Printed: "critical-delay"}},
			},
		},
	}
	fmt.Println(f.Validate())

	f.Panels[0] = figure.TimeSeries{Model: m, From: 80, To: 20}
	fmt.Println(f.Validate())
	// Output:
	// <nil>
	// panel (a): the time runs from 80 to 20: give a finite span that starts at 0 or later
}

func TestValidate(t *testing.T) {
	m := hutchinson()
	tau := figure.Sweep{Param: "tau", To: 2}
	line := []figure.Series{{Y: []float64{1}}}
	for want, panels := range map[string][]figure.Plot{
		"at least one panel":        nil,
		"at most 26 panels":         make([]figure.Plot, 27),
		"the panel is empty":        {nil},
		"without &":                 {(*figure.Phase)(nil)},
		"at least one series":       {figure.Panel{}},
		"2 values of x and 1 of y":  {figure.Panel{Series: []figure.Series{{X: []float64{1, 2}, Y: []float64{1}}}}},
		"minimum must be below":     {figure.Panel{Series: line, Y: figure.Axis{Min: 2, Max: 1}}},
		"must be positive":          {figure.Panel{Series: line, Y: figure.Axis{Max: 1, Log: true}}},
		"not on any axis":           {figure.Panel{Series: line, Marks: []figure.Mark{{X: math.NaN()}}}},
		"needs a model":             {figure.TimeSeries{}},
		`the case "b" needs`:        {figure.Phase{Cases: []figure.Case{{Name: "b"}}}},
		"prey":                      {figure.TimeSeries{Model: m, Vars: []string{"prey"}}},
		"finite span":               {figure.Phase{Model: m, To: math.Inf(1)}},
		"two variables, not 1":      {figure.Phase{Model: m, Vars: []string{"x"}}},
		"has 2 values":              {figure.Roots{Model: m, State: []float64{1, 1}}},
		"name the parameter":        {figure.Branches{Model: m}},
		"lower end first":           {figure.Lyapunov{Model: m, Vary: figure.Sweep{Param: "r", From: 2, To: 1}}},
		"negative":                  {figure.Branches{Model: m, Vary: figure.Sweep{Param: "tau", From: -1, To: 1}}},
		"at most 10000000 points":   {figure.OrbitDiagram{Model: m, Vary: tau, Keep: 20_000}},
		"two parameters":            {figure.StabilityChart{Model: m, Across: tau, Up: figure.Sweep{Param: "τ", To: 1}}},
		"only plot of its figure":   {figure.Explorer{Model: m, Vary: tau}, figure.Phase{Model: m}},
		"an explorer's panels are ": {figure.Explorer{Model: m, Vary: tau, Panels: []figure.Plot{figure.Panel{Series: line}}}},
	} {
		if err := (figure.Figure{Panels: panels}).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
