package ratiomap

import (
	"fmt"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/figure"
)

var species = map[string]string{"u": "prey", "v": "predator"}

func stepsFrom(lo, hi float64) figure.Sweep { return figure.Sweep{Param: "h", From: lo, To: hi} }

// critical marks a critical step twice: as computed, and as the row with this id prints it.
func critical(at float64, id string) []figure.Mark {
	return []figure.Mark{{Label: fmt.Sprintf("computed %.4f", at), X: at}, {Label: "printed", Printed: id}}
}

// cascadeFigures redraws Figures 1 and 2.
func cascadeFigures(c *reports.Cell) error {
	m, doublings := c.Model("euler"), firstCascade(c)
	c.Figure(figure.Figure{
		Number:  "1",
		Caption: "The prey's long-run values against the step $h$, redrawn: (a) for $2 \\le h \\le 3$, with $h_1$ as printed and as computed; (b) for $2.8 \\le h \\le 3$, with the computed onset of chaos.",
		Panels: []figure.Plot{
			figure.OrbitDiagram{Model: m, Vary: stepsFrom(2, 3), Marks: critical(doublings.Points[0].At, "first.h1")},
			figure.OrbitDiagram{Model: m, Vary: stepsFrom(2.8, 3), Marks: []figure.Mark{{Label: "chaos begins", X: doublings.Limit}}},
		},
	})
	var panels []figure.Plot
	for _, r := range regimes {
		panels = append(panels, figure.TimeSeries{Model: c.With(m, "h", r.h), To: 80, Labels: species, Title: fmt.Sprintf("h = %v: %s", r.h, r.name)})
	}
	c.Figure(figure.Figure{
		Number: "2", Panels: panels, Columns: 2,
		Caption: "Prey and predator over 80 steps, redrawn at our own values of $h$. The predator dies out in every panel.",
	})
	return nil
}

// exponentFigure shows where the orbit of the first simulation is chaotic.
func exponentFigure(c *reports.Cell) error {
	doublings := firstCascade(c)
	marks := append(critical(doublings.Points[0].At, "first.h1"), figure.Mark{Label: "chaos begins", X: doublings.Limit})
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "The largest Lyapunov exponent in the first simulation. It touches zero at each doubling, is positive in chaos, and dips below zero in the periodic windows. Its floor is the rate at which the predator dies out.",
		Panels:     []figure.Plot{figure.Lyapunov{Model: c.Model("euler"), Vary: stepsFrom(2, 3), Marks: marks}},
	})
	return nil
}

// curveFigures redraws Figures 3 and 4.
func curveFigures(c *reports.Cell) error {
	m, marks := second(c), critical(secondBorder(c).At, "second.hat0")
	// Close to the bifurcation an orbit settles slowly, so the transient is long.
	diagram := func(variable string) figure.Plot {
		return figure.OrbitDiagram{Model: m, Vary: stepsFrom(4.6, 5), Var: variable, Skip: 6000, Marks: marks}
	}
	c.Figure(figure.Figure{
		Number: "3", Panels: []figure.Plot{diagram("u"), diagram("v")},
		Caption: "The long-run values of (a) the prey and (b) the predator for $4.6 \\le h \\le 5$, redrawn, with $\\hat h_0$ as printed and as computed. Just left of it the orbit is still settling.",
	})
	var panels []figure.Plot
	for _, h := range []float64{4.6, 4.65, 4.75, 5} {
		panels = append(panels, figure.Phase{Model: c.With(m, "h", h), To: 1500, Labels: species, Title: fmt.Sprint("h = ", h)})
	}
	c.Figure(figure.Figure{
		Number: "4", Panels: panels, Columns: 2,
		Caption: "Phase portraits over 1500 steps, redrawn at our own values of $h$. Below $\\hat h_0$ the orbit winds into $E^*$ (a, b); above it, onto a closed curve (c, d).",
	})
	return nil
}

// rootsFigure shows the two ways in which a multiplier leaves the unit circle.
func rootsFigure(c *reports.Cell) error {
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "The multipliers as $h$ grows. (a) In the first simulation, one of $E_1$'s leaves the unit circle through $-1$. (b) In the second, those of $E^*$ leave it as a complex pair.",
		Panels: []figure.Plot{
			figure.Roots{Model: c.Model("euler"), State: firstCascade(c).Points[0].State, Vary: stepsFrom(0.5, 3), Title: "E₁, first simulation"},
			figure.Roots{Model: second(c), State: secondBorder(c).State, Vary: stepsFrom(0.5, 7), Title: "E*, second simulation"},
		},
	})
	return nil
}

// explorer moves the second simulation through its bifurcation.
func explorer(c *reports.Cell) error {
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "The second simulation as $h$ passes $\\hat h_0$: the orbit, its portrait, and the multipliers of $E^*$.",
		Panels: []figure.Plot{figure.Explorer{
			Model: second(c), State: secondBorder(c).State, To: 200, Labels: species,
			Vary: figure.Sweep{Param: "h", From: 4, To: 5, Points: 21},
		}},
	})
	return nil
}
