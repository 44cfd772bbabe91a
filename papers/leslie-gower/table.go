package lesliegower

import (
	"fmt"
	"math"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// table2 recomputes Table 2 at the paper's parameters.
func table2(c *reports.Cell) error {
	m, te := c.Model("leslie"), four(c)
	c.Group("Table 2", "Equilibria and eigenvalues")
	c.Check("table2.count", len(te))
	for k, p := range te[:2] {
		id := fmt.Sprint("table2.te", k+1)
		c.Check(id+".point", p)
		c.Check(id+".roots", check.Number{Value: p.Spectrum.Roots, Err: p.Spectrum.Err, Paper: &check.Paper{Model: m, Steps: []string{fmt.Sprintf("te%d.roots", k+1)}}})
		c.Check(id+".type", check.Stability{Model: m, Point: p})
	}

	c.Check("table2.te3.point", te[2])
	c.Check("table2.te3.root1", check.Number{Value: te[2].Spectrum.Roots[0], Err: te[2].Spectrum.Errs[0], Paper: &check.Paper{Model: m, Steps: []string{"te3.j11"}}})
	c.Check("table2.te3.root2", check.Formula{Model: "J22", Domain: &check.Domain{
		Model: m, Ranges: "0 <= tau <= 3; -1 <= lambda <= 1", Samples: 50,
		Derive: func(s *check.Sample) error {
			return audit.SetJacobian(s, te[2].State, math.Exp(-s.Get("lambda")*s.Get("tau")))
		},
	}})
	c.Check("table2.te3.type", check.Stability{Model: m, Point: te[2]})

	// At TE₄ the characteristic function is λ² + (a + b·exp(−λτ))λ + c·exp(−λτ).
	j, err := m.Jacobians(te[3].State)
	if err != nil {
		return err
	}
	now, past := j[0], j[1]
	byPaper := func(steps ...string) *check.Paper {
		return &check.Paper{Model: m, Steps: steps, Values: map[string]float64{"lambda": 0}}
	}
	c.Check("table2.te4.point", te[3])
	c.Check("table2.te4.a", check.Number{Value: -now.At(0, 0), Paper: byPaper("te4.A", "A - a2")})
	c.Check("table2.te4.b", -past.At(1, 1))
	c.Check("table2.te4.c", check.Number{Value: now.At(0, 0)*past.At(1, 1) - now.At(0, 1)*past.At(1, 0), Paper: byPaper("te4.B")})
	c.Check("table2.te4.type", check.StableOn{Model: m, State: te[3].State, Param: "tau", Lo: 0, Hi: 3})
	return nil
}

// four returns the equilibria in the paper's order: none, the prey alone, the predator alone, both.
func four(c *reports.Cell) []equilibria.Point {
	return reports.Once(c, "equilibria", func() ([]equilibria.Point, error) {
		all, err := audit.Complete(c.Context(), c.Model("leslie"))
		if err == nil && len(all.Points) != 4 {
			err = fmt.Errorf("the model has %d equilibria, so they cannot be given the paper's four names", len(all.Points))
		}
		if err != nil {
			return nil, err
		}
		ordered := make([]equilibria.Point, len(all.Points))
		for _, p := range all.Points {
			ordered[int(min(1, math.Ceil(p.State[0]))+2*min(1, math.Ceil(p.State[1])))] = p
		}
		return ordered, nil
	})
}
