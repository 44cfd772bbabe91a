package lesliegower

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
)

var (
	// delays are those of the paper's three cases.
	delays  = []float64{0, 1.25, 1.4}
	species = map[string]string{"x": "prey", "y": "predator"}
)

// hopfPoint follows TE₄ as the delay grows, and shows what happens in the paper's third case.
func hopfPoint(c *reports.Cell) error {
	m, te4 := c.Model("leslie"), four(c)[3].State
	branch, err := bifurcation.Through(c.Context(), m, te4, "tau", 0, 3)
	if err != nil {
		return err
	}
	if len(branch.Points) == 0 {
		return errors.New("TE₄ has no bifurcation for delays up to 3")
	}
	hopf, third := branch.Points[0], c.With(m, "tau", delays[2])
	c.Value("hopf", "%.4f", hopf.At)
	c.Value("criticality", "%s", hopf.Criticality)
	c.Printf("Hopf point: τ = %.9f, ω = %.9f, l₁ = %.6e (%s)\n", hopf.At, hopf.Omega, hopf.L1, hopf.Criticality)

	var rows [][]string
	var root complex128
	for _, tau := range delays {
		s, err := spectrum.At(c.With(m, "tau", tau), te4)
		if err != nil {
			return err
		}
		root = s.Roots[0]
		rows = append(rows, []string{fmt.Sprint(tau), fmt.Sprintf("%.9f ± %.9fi", real(root), imag(root)), s.Type})
	}
	c.Table("", "The rightmost roots at TE₄ in the paper's three cases", []string{"τ", "roots", "type"}, rows)

	cycle, err := orbit.Classify(c.Context(), third)
	if err != nil {
		return err
	}
	c.Value("cycle", "from %.4f to %.4f", cycle.Range[0].Lo, cycle.Range[0].Hi)
	c.Value("period", "%.2f", cycle.Period)
	factor := func(method string, lambda complex128) check.Evidence {
		z := cmplx.Exp(-lambda * complex(delays[2], 0))
		return check.Evidence{Method: method, Holds: real(z) > 0 && math.Abs(imag(z)) < 1e-9, Detail: fmt.Sprintf("at τ = %v it is %.3f ∓ %.3fi", delays[2], real(z), math.Abs(imag(z)))}
	}
	c.Check("te4.positive", check.Claim{Computed: "complex", Evidence: []check.Evidence{
		factor("rightmost root", root), factor("frequency of the simulated cycle", complex(0, 2*math.Pi/cycle.Period)),
	}})

	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "What the delay does to TE₄. (a) A pair of roots crosses the imaginary axis. (b) At the paper's $\\tau = 1.4$ the orbit ends on a cycle.",
		Panels: []figure.Plot{
			figure.Roots{Model: third, State: te4, Vary: figure.Sweep{Param: "tau", From: 1, To: 1.8}, Title: "τ from 1 to 1.8"},
			figure.Phase{Model: third, From: 600, To: 1500, Labels: species, Title: "τ = 1.4, from t = 600"},
		},
	})
	return nil
}

// alongPredatorAxis tests whether the roots λ = −a₂·exp(−λτ) at TE₃ are negative. They govern the predator alone.
func alongPredatorAxis(c *reports.Cell) any {
	const tau = 1.8
	m, te3 := c.With(c.Model("leslie"), "tau", tau), four(c)[2].State
	s, err := spectrum.Rightmost(m, te3, 3)
	if err != nil {
		return err
	}
	root := s.Roots[1] // the first is the prey's
	fate, err := orbit.Classify(c.Context(), c.With(c.With(m, "x", 0), "y", 1.01*te3[1]))
	if err != nil {
		return err
	}
	return check.Claim{Evidence: []check.Evidence{
		{Method: "characteristic roots", Holds: real(root) < 0, Detail: fmt.Sprintf("at τ = %v it is %.3f ± %.3fi", tau, real(root), math.Abs(imag(root)))},
		{Method: "simulation without prey", Holds: fate.Kind == orbit.Settles, Detail: fate.Detail},
	}}
}

// simulations redraws Figure 1, and tests what the paper reads from it.
func simulations(c *reports.Cell) error {
	m, te4 := c.Model("leslie"), four(c)[3].State
	var panels []figure.Plot
	for i, tau := range delays {
		panels = append(panels, figure.TimeSeries{Model: c.With(m, "tau", tau), To: []float64{10, 80, 200}[i], Labels: species, Title: fmt.Sprint("τ = ", tau)})
	}
	c.Figure(figure.Figure{Number: "1", Caption: "Prey and predator at three delays, redrawn.", Panels: panels})

	for i, id := range []string{"fig1a", "fig1b"} {
		at := c.With(m, "tau", delays[i])
		c.Check(id+".fate", check.Behavior{Model: at, State: te4})
		c.Check(id+".state", audit.Limit(c, at))
	}
	first := c.With(m, "tau", delays[0])
	c.Check("fig1a.prey", audit.Course(c, first, "x", 10, 1))
	c.Check("fig1a.predator", audit.Course(c, first, "y", 10, 2))
	c.Check("fig1b.damped", audit.Damped(c, c.With(m, "tau", delays[1]), 80))

	third := c.With(m, "tau", delays[2])
	p, err := equilibria.Near(third, te4)
	if err != nil {
		return err
	}
	turns, err := orbit.Turns(c.Context(), third, "x", 200)
	if err != nil {
		return err
	}
	c.Check("fig1c.long", check.Claim{Evidence: []check.Evidence{{
		Method: "simulation", Holds: len(turns) > 20, Detail: fmt.Sprintf("the prey turns %d times before t = 200", len(turns)),
	}}})
	c.Check("fig1c.type", check.Stability{Model: third, Point: p})
	c.Check("fig1c.fate", check.Behavior{Model: third, State: te4})
	return nil
}

// conclusions tests section 3.
func conclusions(c *reports.Cell) error {
	m := c.Model("leslie")
	var swings, rates []float64
	for _, tau := range delays {
		turns, err := orbit.Turns(c.Context(), c.With(m, "tau", tau), "y", 30)
		if err != nil || len(turns) < 2 {
			return errors.Join(err, errors.New("the predator does not turn twice"))
		}
		s, err := spectrum.At(c.With(m, "tau", tau), four(c)[3].State)
		if err != nil {
			return err
		}
		swings, rates = append(swings, turns[0].Value-turns[1].Value), append(rates, real(s.Roots[0]))
	}
	c.Check("conclusion.swing", check.Claim{Evidence: []check.Evidence{{
		Method: "simulation", Holds: slices.IsSorted(swings), Detail: fmt.Sprintf("the predator's first swing is %.2f, %.2f and %.2f", swings[0], swings[1], swings[2]),
	}}})
	c.Check("conclusion.slower", check.Claim{Note: "Past the Hopf point they no longer decay at all.", Evidence: []check.Evidence{{
		Method: "characteristic roots", Holds: rates[0] < rates[1], Detail: fmt.Sprintf("in the first two cases the rightmost real part is %.3f and %.3f", rates[0], rates[1]),
	}}})

	third := c.With(m, "tau", delays[2])
	byRoots, bySimulation := 0, 0 // the equilibria that are shown to be unstable
	for _, p := range four(c) {
		s, err := spectrum.At(third, p.State)
		if err != nil {
			return err
		}
		probed, err := orbit.Probe(c.Context(), third, p.State)
		if err != nil {
			return err
		}
		if s.Unstable > 0 {
			byRoots++
		}
		if probed.Decided && !probed.Stable {
			bySimulation++
		}
	}
	detail := "at τ = %v, %d of the 4 equilibria are unstable"
	c.Check("conclusion.stable", check.Claim{Evidence: []check.Evidence{
		{Method: "characteristic roots", Holds: byRoots < 4, Detail: fmt.Sprintf(detail, delays[2], byRoots)},
		{Method: "simulation", Holds: bySimulation < 4, Detail: fmt.Sprintf(detail, delays[2], bySimulation)},
	}})
	return nil
}

// exploration adds figures that the paper does not have.
func exploration(c *reports.Cell) error {
	m, te4 := c.Model("leslie"), four(c)[3].State
	tau := figure.Sweep{Param: "tau", From: 0, To: 2}
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "(a) TE₄ and the range of the cycle against the delay. (b) Where TE₄ is stable, by delay and harvest. The paper's third case is marked.",
		Panels: []figure.Plot{
			figure.Branches{
				Model: m, State: te4, Vary: figure.Sweep{Param: "tau", From: 1, To: 1.7}, Cycles: true,
				Y: figure.Axis{Label: "prey x"}, Marks: []figure.Mark{{Label: "case 3", X: delays[2]}},
			},
			figure.StabilityChart{
				Model: m, State: te4, Across: figure.Sweep{Param: "h", From: 0, To: 2.8}, Up: tau,
				Marks: []figure.Mark{{Kind: figure.Point, Label: "case 3", X: 1, Y: delays[2]}},
			},
		},
	})
	c.Figure(figure.Figure{Supplement: true, Caption: "TE₄ loses its stability as the delay grows.", Panels: []figure.Plot{
		figure.Explorer{Model: c.With(m, "tau", delays[1]), State: te4, To: 100, Labels: species, Vary: figure.Sweep{Param: "tau", From: 0.8, To: 1.6, Points: 17}},
	}})
	return nil
}
