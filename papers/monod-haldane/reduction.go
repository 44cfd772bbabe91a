package monodhaldane

import (
	"cmp"
	"slices"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// originalRates are the sampled parameters of system (1).
const originalRates = "0.2 <= r, a, b, n <= 2; 1 <= K <= 5; 0.05 <= m, eta <= 0.5"

// rescaled are the paper's definitions, which lead from a state of system (1) to one of system (3).
var rescaled = []string{"beta", "scales", "x = x/K; y = y/K"}

// reduction compares system (3) and its Jacobian with those of system (1), in the units K and 1/(Ka).
func reduction(c *reports.Cell) error {
	anyState := &check.Domain{
		Model: c.Model("original"), Ranges: originalRates + "; 0.1 <= x, y <= 2", Samples: 100,
		Derive: func(s *check.Sample) error {
			if err := audit.SetRHS(s, "dx", "dy"); err != nil {
				return err
			}
			return linearize(s, audit.State(s))
		},
	}
	c.Group("", "The step from system (1) to system (3).")
	c.Check("reduction.rates", check.Formula{
		Domain: anyState, Steps: rescaled, Model: "dx/(K^2*a); dy/(K^2*a)",
		Note: "The text that we have reads a = r/(Ka), which is taken as α = r/(Ka).",
	})
	c.Check("reduction.jacobian", check.Formula{
		Domain: anyState, Steps: rescaled, Model: "J11/(K*a); J12/(K*a); J21/(K*a); J22/(K*a)",
		Corrected: "alpha - 2*alpha*x - beta*y*(1 - K*beta*x); beta*x*(1 - 2*K*beta*x); " +
			"gamma*y*(1 - K*beta*x) - phi*y; gamma*x*(2*K*beta*x - 1) - delta - phi*x",
	})
	return nil
}

// originalSystem tries the paper's conclusions on system (1), with β taken at the equilibrium in question.
func originalSystem(c *reports.Cell) error {
	m := c.Model("original")
	preyOnly := &check.Domain{Model: m, Ranges: originalRates, Samples: 100, Derive: func(s *check.Sample) error {
		p, err := equilibria.Near(s.Model, []float64{s.Get("K"), 0})
		if err != nil {
			return err
		}
		return linearize(s, p.State)
	}}
	both := &check.Domain{Model: m, Ranges: originalRates, Samples: 60, Derive: func(s *check.Sample) error {
		inside, err := s.Model.WithBox([]model.Range{{Lo: 1e-3, Hi: s.Get("K")}, {Lo: 1e-3, Hi: 100}})
		if err != nil {
			return err
		}
		found, err := equilibria.Find(c.Context(), inside)
		if !found.Complete || len(found.Points) == 0 {
			return cmp.Or(err, check.ErrOutside)
		}
		// System (1) can have several. The paper is given the benefit of a stable one, if there is any.
		i := slices.IndexFunc(found.Points, func(p equilibria.Point) bool { return p.Spectrum.Stable })
		return linearize(s, found.Points[max(i, 0)].State)
	}}

	c.Group("", "The same conclusions, for system (1).")
	c.Check("reduction.t1", check.Untestable{Reason: "System (1) is 0/0 at the origin, where β is infinite, so it has no Jacobian there by which to be a saddle."})
	c.Check("reduction.t2", check.Theorem{Domain: preyOnly, Steps: rescaled, Then: "stable"})
	c.Check("reduction.t3", check.Theorem{
		Domain: both, Steps: []string{"beta", "scales", "A"}, Then: "stable",
		Confirm: audit.StableBySimulation(c),
	})
	return nil
}
