package ratiomap

import (
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// correctH1 stands in for the printed h₁, so that its misprint is counted once.
const correctH1 = "h1 = 2/(1 - rho1)"

// extinctionSteps are the critical steps of E₁.
var extinctionSteps = []string{correctH1, "h2"}

func extinction(c *reports.Cell) *check.Domain {
	return audit.Shared(c, "E1", check.Domain{Model: c.Model("euler"), Ranges: rates + steps, Derive: atExtinction, Samples: openSamples})
}

// extinctionBorder has the second simulation's parameters as its own, which are tried first as a counterexample.
func extinctionBorder(c *reports.Cell) *check.Domain {
	return audit.Shared(c, "E1 on a border", check.Domain{Model: second(c), Ranges: rates + steps, Derive: onBorder(atExtinction), Samples: borderSamples})
}

// theorem3 checks the type of E₁. A multiplier λ moves from 1 in proportion to h, and so reaches −1 at 2h/(1 − λ).
func theorem3(c *reports.Cell) error {
	open, border := extinction(c), extinctionBorder(c)
	balanced := &check.Domain{
		Model: c.Model("euler"), Derive: atExtinction, Samples: borderSamples,
		Ranges: "0.1 <= theta <= 1.5; 0.05 <= delta, rho1, rho2 <= 0.5; omega = delta + rho2" + steps,
	}
	c.Group("", "Theorem 3, with the corrected $h_1$ in each of its parts.")
	c.Check("h1", check.Formula{Domain: open, Model: "2*h/(1 - J11)", Corrected: correctH1})
	c.Check("h2", check.Formula{Domain: open, Model: "2*h/(1 - J22)"})
	c.Check("theorem3.i", check.Theorem{Domain: open, Steps: extinctionSteps, Then: "sink"})
	c.Check("theorem3.ii-a", check.Theorem{Domain: open, Steps: extinctionSteps, Then: "source"})
	c.Check("theorem3.ii-b", check.Theorem{
		Domain: open, Steps: extinctionSteps, Then: "source", Confirm: noSource(c),
		Corrected: "omega < delta + rho2 and h > max(h1, h2)",
	})
	c.Check("theorem3.iii-a", check.Theorem{Domain: open, Steps: extinctionSteps, Then: "saddle"})
	c.Check("theorem3.iii-b", check.Theorem{
		Domain: open, Steps: extinctionSteps, Then: "saddle",
		Note: "True as printed, but only because h₂ is then negative, which makes it case a again.",
	})
	c.Check("theorem3.iv-a", check.Theorem{Domain: balanced, Then: "J22 = 1"})
	c.Check("theorem3.iv-b", check.Theorem{Domain: border, Steps: extinctionSteps, Then: "nonhyperbolic"})
	c.Check("theorem3.iv-c", check.Theorem{Domain: border, Steps: extinctionSteps, Then: "nonhyperbolic"})
	return nil
}

// proof3 follows the proof. The Jacobian at E₁ is triangular, so the paper's λ₁ and λ₂ are J11 and J22.
func proof3(c *reports.Cell) error {
	open, border := extinction(c), extinctionBorder(c)
	c.Group("", "The proof of Theorem 3.")
	c.Check("proof3.jacobian", check.Formula{Domain: open, Model: "J11; J12; J21; J22"})
	c.Check("proof3.roots", check.Formula{Domain: open, Model: "lambda1; lambda2", AnyOrder: true})
	step := func(id string, d *check.Domain, then string) {
		c.Check("proof3."+id, check.Theorem{Domain: d, Steps: extinctionSteps, Then: then})
	}
	step("prey-below-1", open, "J11 < 1")
	step("prey-inside", open, "-1 < J11 < 1")
	step("prey-on", border, "J11 = -1")
	step("prey-outside", open, "J11 < -1")
	step("predator-above-1", open, "J22 > 1")
	step("predator-inside", open, "-1 < J22 < 1")
	step("predator-on", border, "J22 = -1")
	step("predator-outside", open, "J22 < -1")
	return nil
}
