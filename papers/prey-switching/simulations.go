package preyswitching

import (
	"errors"
	"fmt"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
)

// pastHopf is our value of δ₁ on the unstable side. The model's own is on the stable side.
const pastHopf = 0.07

var (
	species = map[string]string{"x1": "prey", "x2": "prey", "y": "predator"}
	plane   = []string{"x1", "y"}
	sizes   = figure.Axis{Label: "population"}
)

// slowGrowth lowers the prey's rates of growth until the condition of section 3.3 is met.
func slowGrowth(c *reports.Cell) *model.Model {
	return c.With(c.With(c.With(c.Model("switching"), "alpha1", 0.3), "alpha2", 0.1), "y", 0.5)
}

// example returns E₂ at our parameters.
func example(c *reports.Cell) equilibria.Point {
	return reports.Once(c, "example", func() (equilibria.Point, error) {
		m := c.Model("switching")
		return equilibria.Near(m, m.Initial())
	})
}

// hopfIn follows E₂ from our parameters to its first Hopf point in δ₁ or δ₂.
func hopfIn(c *reports.Cell, param string) bifurcation.Point {
	return reports.Once(c, "hopf in "+param, func() (bifurcation.Point, error) {
		branch, err := bifurcation.Through(c.Context(), c.Model("switching"), example(c).State, param, 0.01, 0.5)
		for _, p := range branch.Points {
			if p.Type == bifurcation.Hopf {
				return p, err
			}
		}
		return bifurcation.Point{}, errors.Join(err, fmt.Errorf("there is no Hopf point of E₂ in %s", param))
	})
}

// conclusions tests section 4, except for the equilibria, which it repeats from section 3.2.
func conclusions(c *reports.Cell) error {
	c.Group("", "The model, and the stability of its equilibria")
	for _, variable := range []string{"x1", "x2", "y"} {
		c.Check("conclusion."+variable, check.Formula{Domain: anyState(c), Model: variable + "'"})
	}
	roots, err := spectrum.At(slowGrowth(c), origin)
	if err != nil {
		return err
	}
	c.Check("conclusion.e1", check.Stability{
		Model: slowGrowth(c), Point: equilibria.Point{State: origin, Spectrum: roots},
		Note: "Read with the condition of §3.3, and tested at the parameters of Figure 1. Without that condition E₁ is unstable.",
	})
	c.Check("conclusion.e2", check.Untestable{Reason: "In the text at hand the sentence ends before it gives a condition. That of §3.3 is tested above."})

	c.Group("", "The Hopf bifurcation")
	c.Check("conclusion.hopf1", stabilityChanges(c, "delta1"))
	c.Check("conclusion.hopf2", stabilityChanges(c, "delta2"))
	hopf := hopfIn(c, "delta1")
	c.Check("hopf.border", check.Theorem{OnlyIf: true, Then: "re(λ1) == 0", Domain: &check.Domain{
		Model: c.With(c.Model("switching"), "delta1", hopf.At), Derive: func(s *check.Sample) error { return linearize(s, hopf.State) },
	}})
	frequencies := []string{"v̄1 = v̄", "v̄2 = v̄"}
	c.Check("conclusion.rate1", check.Formula{Domain: crossing(c), Steps: frequencies, Model: "re(λ1')"})
	c.Check("conclusion.unequal", check.Theorem{Domain: crossing(c), Steps: frequencies, OnlyIf: true, Then: "crosses", Note: "With = in place of ≠ it is the row above."})
	c.Check("conclusion.rate2", check.Formula{Domain: crossing(c), Steps: frequencies, Model: "re(λ2')", Corrected: "-a1*a2'/(2*(a1^2 + a2))"})
	return nil
}

// stabilityChanges finds a Hopf point at our parameters, and simulates on either side of it.
func stabilityChanges(c *reports.Cell, param string) any {
	hopf := hopfIn(c, param)
	var stable []bool
	for _, factor := range []float64{0.5, 2} {
		m := c.With(c.Model("switching"), param, factor*hopf.At)
		e2, err := equilibria.Near(m, hopf.State)
		if err != nil {
			return err
		}
		probed, err := orbit.Probe(c.Context(), m, e2.State)
		if err != nil || !probed.Decided {
			return errors.Join(err, errors.New(probed.Detail))
		}
		stable = append(stable, probed.Stable)
	}
	words := map[bool]string{true: "stable", false: "unstable"}
	return check.Claim{Note: "Tested at our parameters.", Evidence: []check.Evidence{
		{Method: "continuation", Holds: hopf.Direction != 0, Detail: fmt.Sprintf("a %s Hopf point at %.9f", hopf.Criticality, hopf.At)},
		{Method: "simulation", Holds: stable[0] != stable[1], Detail: fmt.Sprintf("E₂ is %s at half that value, and %s at twice it", words[stable[0]], words[stable[1]])},
	}}
}

// bothEquilibria shows each equilibrium at parameters for which it is stable.
func bothEquilibria(c *reports.Cell) error {
	dying, m, e2 := slowGrowth(c), c.Model("switching"), example(c)
	c.Value("e2", "(%.4f, %.4f, %.4f)", e2.State[0], e2.State[1], e2.State[2])
	c.Figure(figure.Figure{
		Number:  "1",
		Caption: "With $\\alpha_1 = 0.3$ and $\\alpha_2 = 0.1$ the condition of section 3.3 is met. (a) All three populations die out. (b) The roots at E₁.",
		Panels:  []figure.Plot{figure.TimeSeries{Model: dying, To: 50, Labels: species, Y: sizes}, figure.Roots{Model: dying, State: origin}},
	})
	c.Figure(figure.Figure{
		Number:  "2",
		Caption: "At our parameters the condition fails, and E₂ is stable. (a) The oscillation dies out. (b) The orbit, seen along $x_2$.",
		Panels:  []figure.Plot{figure.TimeSeries{Model: m, To: 800, Labels: species, Y: sizes}, figure.Phase{Model: m, Vars: plane, To: 800, Labels: species}},
	})
	return nil
}

// hopfPoint follows E₂ as δ₁ grows, and shows what happens past the Hopf point.
func hopfPoint(c *reports.Cell) error {
	m, hopf := c.Model("switching"), hopfIn(c, "delta1")
	c.Value("hopf", "%.5f", hopf.At)
	c.Value("criticality", "%s", hopf.Criticality)
	c.Printf("Hopf point: δ₁ = %.9f, ω = %.9f, l₁ = %.7f (%s)\n", hopf.At, hopf.Omega, hopf.L1, hopf.Criticality)
	c.Printf("There E₂ = (%.9f, %.9f, %.9f)\n", hopf.State[0], hopf.State[1], hopf.State[2])

	past := c.With(m, "delta1", pastHopf)
	e2, err := equilibria.Near(past, hopf.State)
	if err != nil {
		return err
	}
	if past, err = past.WithInitial([]float64{e2.State[0], e2.State[1], 1.05 * e2.State[2]}); err != nil {
		return err
	}
	fate, err := orbit.Classify(c.Context(), past)
	if err != nil {
		return err
	}
	c.Value("fate", "%s", fate.Detail)
	delta := figure.Sweep{Param: "delta1", From: 0.01, To: 0.12}
	c.Figure(figure.Figure{
		Number:  "3",
		Caption: "The Hopf bifurcation. (a) E₂ loses its stability as $\\delta_1$ grows. (b) A pair of roots crosses the imaginary axis.",
		Panels:  []figure.Plot{figure.Branches{Model: m, State: example(c).State, Vary: delta}, figure.Roots{Model: m, State: example(c).State, Vary: delta}},
	})
	c.Figure(figure.Figure{
		Number:  "4",
		Caption: fmt.Sprintf("Past the Hopf point, at $\\delta_1 = %v$, from E₂ with 5%% more predators. (a) The oscillation grows. (b) The orbit, seen along $x_2$.", pastHopf),
		Panels:  []figure.Plot{figure.TimeSeries{Model: past, To: fate.Time, Labels: species, Y: sizes}, figure.Phase{Model: past, Vars: plane, To: fate.Time, Labels: species}},
	})
	return nil
}

// exploration varies both rates of conversion, and lets the reader move δ₁.
func exploration(c *reports.Cell) error {
	m, e2 := c.Model("switching"), example(c).State
	c.Figure(figure.Figure{Number: "5", Caption: "Where E₂ is stable. Only the ratio of $\\delta_1$ to $\\delta_2$ matters.", Panels: []figure.Plot{
		figure.StabilityChart{Model: m, State: e2, Across: figure.Sweep{Param: "delta1", From: 0.005, To: 0.1}, Up: figure.Sweep{Param: "delta2", From: 0.1, To: 0.5}},
	}})
	c.Figure(figure.Figure{Number: "6", Caption: "E₂ loses its stability as $\\delta_1$ grows. Every orbit has the same start.", Panels: []figure.Plot{
		figure.Explorer{Model: m, State: e2, Vary: figure.Sweep{Param: "delta1", From: 0.02, To: 0.06, Points: 17}, Panels: []figure.Plot{
			figure.TimeSeries{To: 400, Labels: species, Y: sizes}, figure.Phase{Vars: plane, To: 400, Labels: species}, figure.Roots{},
		}},
	}})
	return nil
}
