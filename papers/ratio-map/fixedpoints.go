package ratiomap

import (
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// census searches the model's whole box at each sample, also where the harvest outstrips the prey's growth.
func census(c *reports.Cell) *check.Domain {
	return &check.Domain{
		Model: c.Model("euler"), Samples: borderSamples,
		Ranges: "0.1 <= theta, omega <= 1.5; 0.05 <= delta, rho2 <= 0.5; 0.05 <= rho1 <= 1.1",
		Derive: func(s *check.Sample) error {
			found, err := equilibria.Find(c.Context(), s.Model)
			s.Set("inside", len(found.Positive()))
			s.Set("on_axis", len(found.Points)-len(found.Positive()))
			return err
		},
	}
}

// fixedPoints checks section 3.1.
func fixedPoints(c *reports.Cell) error {
	c.Group("", "Equation (4), the fixed points, and when they exist.")
	c.Check("equation4.u", check.Formula{Domain: anyState(c), Model: "unext", Corrected: "u + h*(u*(1 - u) - theta*u*v/(u + v) - rho1*u)"})
	c.Check("equation4.v", check.Formula{Domain: anyState(c), Model: "vnext"})
	c.Check("count", check.Number{Value: len(secondPoints(c).Points), Note: "Counted at the parameters of the second simulation."})

	searched := census(c)
	c.Check("e1", check.Formula{Domain: extinction(c), Model: "u; v"})
	c.Check("e1.exists", check.Theorem{Domain: searched, Then: "on_axis = 1"})
	c.Check("interior.u", check.Formula{Domain: interior(c), Model: "u"})
	c.Check("interior.v", check.Formula{Domain: interior(c), Model: "v", Corrected: "v = u*(omega - (delta + rho2))/(delta + rho2)"})
	c.Check("interior.exists", check.Theorem{Domain: searched, Then: "inside = 1"})
	for _, id := range []string{"interior.exists-a", "interior.exists-b"} {
		c.Check(id, check.Theorem{Domain: extinction(c), Then: "1 - rho1 > theta*(omega - (delta + rho2))/omega"})
	}
	return nil
}
