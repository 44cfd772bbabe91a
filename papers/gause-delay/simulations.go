package gausedelay

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
)

var species = map[string]string{"x": "prey", "y": "predator"}

// simulation is one of the paper's runs, which it shows in three figures from the number first on.
type simulation struct {
	first, model int
	tau, to      float64
}

func figures1to3(c *reports.Cell) error {
	return settling(c, simulation{first: 1, model: 1, tau: 0, to: 80})
}

func figures4to6(c *reports.Cell) error {
	return cycling(c, simulation{first: 4, model: 1, tau: 0.7, to: 150})
}

func figures7to9(c *reports.Cell) error {
	return cycling(c, simulation{first: 7, model: 2, tau: 0.7, to: 200})
}

func figures10to12(c *reports.Cell) error {
	return settling(c, simulation{first: 10, model: 1, tau: 0.5, to: 100})
}

func figures13to15(c *reports.Cell) error {
	return settling(c, simulation{first: 13, model: 1, tau: 0.6, to: 200})
}

func figures16to18(c *reports.Cell) error {
	return settling(c, simulation{first: 16, model: 2, tau: 0.5, to: 600})
}

func figures19to21(c *reports.Cell) error {
	return cycling(c, simulation{first: 19, model: 2, tau: 0.6, to: 300})
}

// settling tests what the paper reads from a run that comes to rest.
func settling(c *reports.Cell, s simulation) error {
	m, id, err := redraw(c, s)
	if err != nil {
		return err
	}
	c.Check(id+".limit", audit.Limit(c, m))
	c.Check(id+".prey", audit.Course(c, m, "x", 30, 2))
	c.Check(id+".predator", audit.Course(c, m, "y", 30, 2))
	c.Check(id+".damped", audit.Damped(c, m, s.to))
	return nil
}

// cycling tests a run that the paper says ends on a limit cycle.
func cycling(c *reports.Cell, s simulation) error {
	m, id, err := redraw(c, s)
	if err != nil {
		return err
	}
	c.Check(id+".fate", check.Behavior{Model: m})
	fate, err := orbit.Classify(c.Context(), m)
	if err == nil {
		c.Value(id, "from %.3f to %.3f", fate.Range[0].Lo, fate.Range[0].Hi)
	}
	return err
}

// redraw shows the phase plane, the prey and the predator, and checks the type of the equilibrium.
func redraw(c *reports.Cell, s simulation) (m *model.Model, id string, err error) {
	name := fmt.Sprint("gause", s.model)
	m, id = c.With(c.Model(name), "tau", s.tau), fmt.Sprint("fig", s.first)
	subject := fmt.Sprint("model ", s.model)
	if s.tau == 0 {
		subject = "both models"
	}
	for i, plot := range []figure.Plot{
		figure.Phase{Model: m, To: s.to, Labels: species},
		figure.TimeSeries{Model: m, To: s.to, Labels: species, Vars: []string{"x"}},
		figure.TimeSeries{Model: m, To: s.to, Labels: species, Vars: []string{"y"}},
	} {
		caption := fmt.Sprintf("%s of %s at $\\tau = %v$, redrawn.", []string{"Phase plane", "Prey", "Predator"}[i], subject, s.tau)
		c.Figure(figure.Figure{Number: fmt.Sprint(s.first + i), Caption: caption, Panels: []figure.Plot{plot}})
	}
	p, err := equilibria.Near(m, coexistence(c, name).State)
	if err != nil {
		return nil, "", err
	}
	c.Check(id+".type", check.Stability{Model: m, Point: p})
	return m, id, nil
}

// conclusions tests the paper's closing claims.
func conclusions(c *reports.Cell) error {
	var hopf []bifurcation.Point
	var rows [][]string
	for i, name := range []string{"gause1", "gause2"} {
		branch, err := bifurcation.Through(c.Context(), c.Model(name), coexistence(c, name).State, "tau", 0, 2)
		if err != nil || len(branch.Points) == 0 {
			return errors.Join(err, errors.New("the equilibrium has no Hopf point for delays up to 2"))
		}
		p := branch.Points[0]
		hopf, rows = append(hopf, p), append(rows, []string{fmt.Sprint(i + 1), fmt.Sprintf("%.9f", p.At), fmt.Sprintf("%.9f", p.Omega), fmt.Sprintf("%.6e", p.L1)})
		c.Check(fmt.Sprintf("m%d.count", i+1), check.Number{Value: len(found(c, name).Points), Note: "The paper calls all three positive; two have no predators."})
		c.Check(fmt.Sprintf("m%d.loss", i+1), check.Claim{Evidence: []check.Evidence{{
			Method: "continuation", Holds: coexistence(c, name).Spectrum.Stable && p.Direction > 0,
			Detail: fmt.Sprintf("stable at τ = 0, and a pair of roots crosses to the right at %.4f", p.At),
		}}})
		c.Check(fmt.Sprintf("m%d.criticality", i+1), check.Criticality{Model: c.Model(name), Point: p})
	}
	c.Check("order", check.Claim{Evidence: []check.Evidence{{
		Method: "continuation", Holds: hopf[0].At > hopf[1].At, Detail: fmt.Sprintf("%.4f and %.4f", hopf[0].At, hopf[1].At),
	}}})

	var halving []float64 // the number of turns in which an oscillation halves
	for _, s := range []simulation{{model: 1, tau: 0.5}, {model: 1, tau: 0.6}, {model: 2, tau: 0.5}} {
		name := fmt.Sprint("gause", s.model)
		p, err := equilibria.Near(c.With(c.Model(name), "tau", s.tau), coexistence(c, name).State)
		if err != nil {
			return err
		}
		root := p.Spectrum.Roots[0]
		halving = append(halving, math.Ln2*imag(root)/(-2*math.Pi*real(root)))
	}
	c.Check("density", check.Claim{Evidence: []check.Evidence{{
		Method: "characteristic roots", Holds: halving[0] > 0 && slices.IsSorted(halving),
		Detail: fmt.Sprintf("a small swing halves in %.1f, %.1f and %.1f turns", halving[0], halving[1], halving[2]),
	}}})
	c.Table("", "The first Hopf point of each model", []string{"model", "τ", "ω", "first Lyapunov coefficient"}, rows)
	return nil
}

// exploration adds figures that the paper does not have.
func exploration(c *reports.Cell) error {
	var cycles, charts []figure.Plot
	for i, name := range []string{"gause1", "gause2"} {
		m, title := c.Model(name), fmt.Sprint("Model ", i+1)
		cycles = append(cycles, figure.Branches{
			Model: m, Title: title, Cycles: true, Vary: figure.Sweep{Param: "tau", From: 0.4, To: 0.75}, Y: figure.Axis{Label: "prey x", Min: 10, Max: 34},
			Marks: []figure.Mark{{Label: "printed", Printed: fmt.Sprintf("table%d.plus.0", i+2)}},
		})
		charts = append(charts, figure.StabilityChart{
			Model: m, Title: title, State: coexistence(c, name).State, Across: figure.Sweep{Param: "H", From: 0, To: 15}, Up: figure.Sweep{Param: "tau", From: 0, To: 1.5},
		})
	}
	c.Figure(figure.Figure{Supplement: true, Panels: cycles, Caption: "The prey at the interior equilibrium and on the cycle, against the delay."})
	c.Figure(figure.Figure{Supplement: true, Panels: charts, Caption: "Where the interior equilibrium is stable, by harvest and delay."})
	c.Figure(figure.Figure{Supplement: true, Caption: "Model 1 loses its stability as the delay grows.", Panels: []figure.Plot{figure.Explorer{
		Model: c.With(c.Model("gause1"), "tau", 0.6), State: coexistence(c, "gause1").State, To: 120, Labels: species,
		Vary: figure.Sweep{Param: "tau", From: 0.4, To: 0.74, Points: 18},
	}}})
	return nil
}
