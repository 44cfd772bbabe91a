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
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
)

// table1 recomputes Table 1: the equilibria without a delay.
func table1(c *reports.Cell) error {
	m := c.Model("gause1")
	c.Check("equivalent", equivalence(m, c.Model("gause2")))
	preyOnly := slices.DeleteFunc(slices.Clone(found(c, "gause1").Points), func(p equilibria.Point) bool { return p.State[1] != 0 })
	if len(preyOnly) != 2 {
		return fmt.Errorf("the table has two equilibria without predators, and the model %d", len(preyOnly))
	}
	c.Group("Table 1", "Equilibria, eigenvalues and stability at $\\tau = 0$")
	for i, p := range append(preyOnly, coexistence(c, "gause1")) {
		id := "table1." + []string{"a11", "a12", "a2"}[i]
		c.Check(id+".x", check.Number{Value: p.State[0], Err: p.Err})
		c.Check(id+".y", check.Number{Value: p.State[1], Err: p.Err})
		if p.State[1] == 0 {
			if err := edgeRows(c, id, p); err != nil {
				return err
			}
		} else {
			c.Check(id+".root1", p.Spectrum)
			c.Check(id+".root2", p.Spectrum)
			c.Check(id+".harvest", harvestBound(c, p))
		}
		c.Check(id+".sum", check.Number{Paper: byPaper(m, p, 0, pqa, "-p^2 + q^2 + 2α")})
		c.Check(id+".discriminant", check.Number{Paper: byPaper(m, p, 0, pqa, "(p^2 - q^2 - 2α)^2 - 4α^2")})
		c.Check(id+".alpha", check.Number{Paper: byPaper(m, p, 0, pqa)})
		c.Check(id+".n", check.Number{Paper: byPaper(c.Model("gause2"), p, 0, mn)})
		c.Check(id+".type", check.Stability{Model: m, Point: p})
	}
	return nil
}

// edgeRows checks a column without predators. Its Jacobian is triangular: λ₂ is the prey's eigenvalue, and λ₁ the predator's.
func edgeRows(c *reports.Cell, id string, p equilibria.Point) error {
	m := c.Model("gause1")
	j, err := m.Jacobians(p.State)
	if err != nil {
		return err
	}
	predator, prey := p.Spectrum.Roots[0], p.Spectrum.Roots[1]
	if own := j[0].At(1, 1); math.Abs(real(prey)-own) < math.Abs(real(predator)-own) {
		predator, prey = prey, predator
	}
	c.Check(id+".root1", check.Number{Value: predator, Err: p.Spectrum.Err, Paper: byPaper(m, p, 0, pqa, "(-(p + q) + sign(p + q)*sqrt((p + q)^2 - 4α))/2")})
	c.Check(id+".root2", check.Number{Value: prey, Err: p.Spectrum.Err, Paper: byPaper(m, p, 0, pqa, "-(p + q)")})
	c.Check(id+".harvest", check.Number{Paper: byPaper(m, p, 0, nil, "m1.edge")})
	return nil
}

// harvestBound follows the interior equilibrium to the harvest at which its predators are gone.
func harvestBound(c *reports.Cell, p equilibria.Point) any {
	branch, err := bifurcation.Through(c.Context(), c.Model("gause1"), p.State, "H", 0, 40)
	i := slices.IndexFunc(branch.Points, func(b bifurcation.Point) bool { return b.State[1] < 1e-6 })
	if err != nil || i < 0 {
		return errors.Join(err, errors.New("the equilibrium does not reach y = 0"))
	}
	return check.Number{Value: model.Range{Lo: 0, Hi: branch.Points[i].At}, Err: branch.Points[i].Err}
}

// equivalence compares the two right-hand sides on a grid of states.
func equivalence(one, two *model.Model) any {
	var largest float64
	for i := range 100 {
		state := []float64{float64(1 + i/10*5), float64(1 + i%10*5)}
		a, err1 := one.RHS(state)
		b, err2 := two.RHS(state)
		if err := errors.Join(err1, err2); err != nil {
			return err
		}
		largest = max(largest, math.Abs(a[0]-b[0]), math.Abs(a[1]-b[1]))
	}
	return check.Claim{Evidence: []check.Evidence{{Method: "100 states", Holds: largest < 1e-10, Detail: fmt.Sprintf("the rates differ by at most %.0e", largest)}}}
}

func found(c *reports.Cell, name string) equilibria.Set {
	return reports.Once(c, name, func() (equilibria.Set, error) { return audit.Complete(c.Context(), c.Model(name)) })
}

func coexistence(c *reports.Cell, name string) equilibria.Point {
	return reports.Once(c, name+" coexistence", func() (equilibria.Point, error) {
		if positive := found(c, name).Positive(); len(positive) == 1 {
			return positive[0], nil
		}
		return equilibria.Point{}, errors.New("the model does not have just one positive equilibrium")
	})
}

// byPaper evaluates the paper's own formulas at an equilibrium.
func byPaper(m *model.Model, p equilibria.Point, k int, coefficients []string, steps ...string) *check.Paper {
	return &check.Paper{Model: m, Steps: slices.Concat(coefficients, steps), Values: map[string]float64{"x": p.State[0], "y": p.State[1], "k": float64(k)}}
}

// table2 recomputes Table 2: the delays at which roots of model 1 cross the imaginary axis.
func table2(c *reports.Cell) error {
	c.Group("Table 2", "Critical delays of model 1")
	return errors.Join(
		criticalDelays(c, "table2.plus", "gause1", 1, pqa, "m1.omega.plus", "m1.tau"),
		criticalDelays(c, "table2.minus", "gause1", -1, pqa, "m1.omega.minus", "m1.tau"))
}

// table3 recomputes Table 3.
func table3(c *reports.Cell) error {
	c.Group("Table 3", "Critical delays of model 2")
	return criticalDelays(c, "table3.plus", "gause2", 1, mn, "m2.omega.plus", "m2.tau")
}

func criticalDelays(c *reports.Cell, id, name string, direction int, coefficients []string, steps ...string) error {
	m, p := c.Model(name), coexistence(c, name)
	f, err := family(m, p.State, direction)
	if err != nil {
		return err
	}
	c.Value(id, "%.4f", f.First)
	c.Value(id+".omega", "%.9f", f.Omega)
	c.Value(id+".period", "%.2f", f.Period)
	// The paper counts from the crossing nearest to τ = 0, even if that is negative.
	shift := int(math.Round(f.First / f.Period))
	for k := range 5 {
		n := check.Number{Value: f.Delay(k - shift), Err: f.DelayErr(k), Paper: byPaper(m, p, k, coefficients, steps...)}
		if k < shift {
			n.Note = "The formula does give this value, but no delay is negative."
		}
		c.Check(fmt.Sprint(id, ".", k), n)
	}
	return nil
}

// stableDelays tests the intervals that the paper draws from Table 2.
func stableDelays(c *reports.Cell) error {
	m, p := c.Model("gause1"), coexistence(c, "gause1")
	c.Check("stable.point", p)
	c.Check("stable.first", check.StableOn{Model: m, State: p.State, Param: "tau", Lo: 0, Hi: 8})
	c.Check("stable.second", check.StableOn{Model: m, State: p.State, Param: "tau", Lo: 0, Hi: 8})

	var rows [][]string
	for _, tau := range []float64{0.6, 0.7, 3, 7, 16} {
		s, err := spectrum.At(c.With(m, "tau", tau), p.State)
		if err != nil {
			return err
		}
		rows = append(rows, []string{fmt.Sprint(tau), fmt.Sprint(s.Unstable), fmt.Sprintf("%.4f ± %.4fi", real(s.Roots[0]), imag(s.Roots[0]))})
	}
	c.Table("", "Roots at A₂ as the delay grows", []string{"τ", "unstable roots", "rightmost pair"}, rows)
	fate, err := orbit.Classify(c.Context(), c.With(m, "tau", 3))
	if err != nil {
		return err
	}
	c.Value("collapse", "%s at t = %.6f", fate.Kind, fate.Time)
	c.Figure(figure.Figure{
		Supplement: true,
		Caption:    "(a) The roots of model 1 cross to the right, and stay there. (b) The equilibrium is unstable on most of the second printed interval.",
		Panels: []figure.Plot{
			figure.Roots{Model: m, State: p.State, Vary: figure.Sweep{Param: "tau", From: 0, To: 2}},
			figure.Branches{
				Model: c.With(m, "tau", 0), State: p.State, Vary: figure.Sweep{Param: "tau", From: 0, To: 8}, Y: figure.Axis{Label: "prey x", Min: 0, Max: 40},
				Marks: []figure.Mark{{Label: "printed end", Printed: "stable.second"}},
			},
		},
	})
	return nil
}
