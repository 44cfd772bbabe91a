package ratiomap

import (
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// isFlip is the criterion of the paper's step 3, with the right sign: one multiplier passes through −1.
const isFlip = "lambda1 = -1 and abs(lambda2) != 1 and phi != 0"

// theorem5 tests its two assertions apart: that there is a flip, and that stability is lost there.
func theorem5(c *reports.Cell) error {
	c.Group("", "Theorem 5, with the corrected $h_1$, $\\hat h_1$ and $\\hat h_2$.")
	c.Check("theorem5.i-flip", check.Theorem{Domain: extinctionBorder(c), Steps: extinctionSteps, Then: isFlip})
	c.Check("theorem5.i-loss", check.Theorem{
		Domain: extinctionBorder(c), Steps: extinctionSteps, Then: "stable_before", Confirm: stableBefore(c),
		Corrected: "h = h1 and omega < delta + rho2 and h < h2",
	})
	c.Check("theorem5.ii-flip", check.Theorem{Domain: flips(c), Steps: interiorSteps, Then: isFlip})
	c.Check("theorem5.ii-loss", check.Theorem{
		Domain: flips(c), Steps: interiorSteps, Then: "stable_before", Confirm: stableBefore(c),
		Corrected: "A^2 > 4*B and h = ĥ1",
	})

	// With omega as drawn, or moved so that the two multipliers of E₁ coincide.
	atH1 := &check.Domain{
		Model: c.Model("euler"), Derive: atExtinction, Samples: borderSamples, Given: "omega > 0",
		Ranges: "0.3 <= delta, rho2 <= 0.5; 0.3 <= rho1 <= 0.9; 0.1 <= w <= 1.5; h = 2/(1 - rho1); omega = max(w - 0.5, delta + rho2 - 1 + rho1)",
	}
	c.Group("", "The proof of Theorem 5.")
	c.Check("proof5.other-root", check.Theorem{
		Domain: atH1, Steps: extinctionSteps, Then: "abs(J22) != 1", Corrected: "omega != delta + rho2 and h != h2",
	})
	c.Check("proof5.polynomial", check.Formula{Domain: withLambda(interior(c)), Model: factored})
	c.Check("proof5.roots", check.Formula{Domain: flips(c), Model: "lambda1; lambda2"})
	c.Check("proof5.flip", check.Formula{Domain: flips(c), Model: "lambda1", Corrected: "-1"})
	c.Check("proof5.positive", check.Theorem{Domain: flips(c), Then: "lambda1 < 1 and lambda2 < 1 and -2/A > 0"})
	return nil
}

// theorem6 checks section 3.3.2.
func theorem6(c *reports.Cell) error {
	d, h0 := circle(c), []string{"hat0"}
	const (
		pair        = "im(lambda1) != 0 and abs(lambda1) = 1"
		noResonance = "lambda1 != 1 and lambda1^2 != 1 and lambda1^3 != 1 and lambda1^4 != 1"
	)
	c.Group("", "The conditions for a Neimark–Sacker bifurcation, and Theorem 6.")
	c.Check("ns.not-e1", check.Theorem{Domain: extinction(c), OnlyIf: true, Then: "u > 0"})
	c.Check("ns.polynomial", check.Formula{
		Domain: withLambda(interior(c)), Steps: []string{"hat0", "epsilon = h - ĥ0"}, Model: factored,
	})
	c.Check("ns.Delta", check.Theorem{Domain: interior(c), OnlyIf: true, Then: "T^2 - 4*D < 0"})
	c.Check("ns.pair", check.Theorem{Domain: d, Steps: h0, Then: pair})
	c.Check("ns.phi-first", check.Formula{Domain: d, Steps: h0, Model: "phi", Corrected: "ĥ0*B"})
	c.Check("ns.phi-second", check.Formula{Domain: d, Model: "phi", Corrected: "-A"})
	c.Check("ns.phi-positive", check.Theorem{Domain: d, Then: "phi > 0"})
	c.Check("ns.resonance", check.Theorem{
		Domain: unitDeterminant(c), OnlyIf: true, Then: noResonance,
		Note: "The text that we have reads “λ₁ᵐ(0) ± 1”, which is taken as λ₁ᵐ(0) ≠ 1.",
	})
	c.Check("ns.discriminant", check.Formula{
		Domain: d, Steps: h0, Model: "h^2*(A^2 - 4*B)", Corrected: "(2 + ĥ0*A)^2 - 4*(1 + ĥ0*A + ĥ0^2*B)",
		Note: "The text that we have reads “A² < 4B” on the left, which is taken as A² − 4B.",
	})
	c.Check("ns.determinant", check.Formula{Domain: d, Steps: h0, Model: "D", Corrected: "1 + ĥ0*A + ĥ0^2*B"})
	c.Check("ns.not-two", check.Theorem{Domain: d, Then: "abs(T) != 2"})

	// The trace falls from 2 in proportion to h. These are the steps at which it is 0 and −1.
	const quarterTurn, thirdTurn = "2*h/(2 - T)", "3*h/(2 - T)"
	c.Check("ns.excluded", check.Formula{Domain: d, Model: "A*" + quarterTurn + "; A*" + thirdTurn})
	c.Check("h4", check.Formula{Domain: d, Model: quarterTurn})
	c.Check("h5", check.Formula{Domain: d, Model: thirdTurn})
	c.Check("theorem6", check.Theorem{Domain: d, Steps: []string{"hat0", "h4", "h5"}, Then: pair + " and phi > 0 and " + noResonance})
	return nil
}
