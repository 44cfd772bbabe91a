package monodhaldane

import (
	"fmt"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/figure"
)

var species = map[string]string{"x": "prey", "y": "predator"}

// population starts at zero, so that a figure shows how near the prey comes to dying out.
var population = figure.Axis{Max: 0.65}

// redraw draws a case's phase portrait under the given number, and its time series under the next.
func redraw(c *reports.Cell, s simulation, number int) {
	name, dip := "case "+s.id[len("case"):], s.prey[0]
	c.Figure(figure.Figure{
		Number: fmt.Sprint(number), Caption: "The phase plane of " + name + ", redrawn, with all three equilibria.",
		Panels: []figure.Plot{figure.Phase{Model: s.model, To: span, Labels: species, X: figure.Axis{Min: -0.05, Max: 1.05}, Y: figure.Axis{Min: -0.05, Max: population.Max}}},
	})
	c.Figure(figure.Figure{
		Number: fmt.Sprint(number + 1), Caption: "Prey and predator against time in " + name + ", redrawn, with the prey's lowest point.",
		Panels: []figure.Plot{figure.TimeSeries{Model: s.model, To: span, Labels: species, Y: population, Marks: []figure.Mark{
			{Kind: figure.Point, Label: fmt.Sprintf("t = %.1f", dip.Time), X: dip.Time, Y: dip.Value},
		}}},
	})
}

// exploration varies β, with γ equal to it as in both of the paper's cases.
func exploration(c *reports.Cell) error {
	s := simulate(c, 1)
	cases := []figure.Mark{{Label: "case 1", X: 0.22}, {Label: "case 2", X: 0.23}}
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "As $\\beta = \\gamma$ grows: (a) the prey at the equilibria, where $T_3$ takes over stability from $T_2$; (b) the eigenvalues of $T_3$, which meet and turn complex.",
		Panels: []figure.Plot{
			figure.Branches{Model: s.model, Vary: figure.Sweep{Param: "beta", From: 0.2, To: 0.25}, Marks: cases},
			figure.Roots{Model: s.model, State: s.t3.State, Vary: figure.Sweep{Param: "beta", From: 0.212, To: 0.25, Points: 200}},
		},
	})
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "The orbit from the start of case 1, and the eigenvalues of $T_2$. As $\\beta = \\gamma$ grows, $T_2$ loses its stability and the orbit turns to $T_3$.",
		Panels: []figure.Plot{figure.Explorer{
			Model: s.model, State: []float64{1, 0}, To: span, Labels: species,
			Vary: figure.Sweep{Param: "beta", From: 0.19, To: 0.25, Points: 25},
		}},
	})
	return nil
}

// comparison draws case 2 beside the system (1) that reduces to it: n is such that β has the case's value at T₃.
func comparison(c *reports.Cell) error {
	s := simulate(c, 2)
	beta, err := s.model.Param("beta")
	if err != nil {
		return err
	}
	x, y := s.t3.State[0], s.t3.State[1]
	n := (1/beta - x) / (y * y)
	original := c.With(c.Model("original"), "n", n)
	t3, err := equilibria.Near(original, s.t3.State)
	if err != nil {
		return err
	}
	c.Value("matching-n", "%.2f", n)
	c.Value("original-type", "%s", t3.Spectrum.Type)
	c.Value("original-roots", "%.4f and %.4f", real(t3.Spectrum.Roots[0]), real(t3.Spectrum.Roots[1]))
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "Case 2 in (a) system (3) and (b) a system (1) that reduces to it at $T_3$. They share that equilibrium and the start, but not the way between them.",
		Panels: []figure.Plot{
			figure.TimeSeries{Model: s.model, To: span, Labels: species, Y: population, Title: "system (3)"},
			figure.TimeSeries{Model: original, To: span, Labels: species, Y: population, Title: "system (1)"},
		},
	})
	return nil
}

// dipFigure draws the prey of both cases with the anti-predator behavior and without it.
func dipFigure(c *reports.Cell) {
	var panels []figure.Plot
	for number := 1; number <= 2; number++ {
		m := simulate(c, number).model
		panels = append(panels, figure.TimeSeries{
			Cases: []figure.Case{{Name: "as in the paper", Model: m}, {Name: "φ = 0", Model: c.With(m, "phi", 0)}},
			Vars:  []string{"x"}, Labels: species, To: span, Y: population, Title: fmt.Sprint("case ", number),
		})
	}
	c.Figure(figure.Figure{Supplement: true, Panels: panels, Caption: "The prey with its anti-predator behavior, and without it. The behavior keeps the prey higher throughout."})
}
