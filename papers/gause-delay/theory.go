package gausedelay

import (
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

const (
	jacobian       = "J11; J12; J21; J22"
	characteristic = "(λ - J11)*(λ - J22) - J12*J21"
)

// The rows of published.csv that define the paper's coefficients for each model.
var (
	pqa = []string{"m1.p", "m1.q", "m1.alpha"}
	mn  = []string{"m2.m", "m2.n"}
)

// equilibria1 tests the equilibria of model 1 and their stability without a delay.
func equilibria1(c *reports.Cell) error {
	a2 := interior(c, "gause1")
	c.Group("", "The interior equilibrium A₂")
	c.Check("m1.point", check.Formula{Domain: a2, Model: "x; y"})
	c.Check("m1.exists", check.Theorem{Domain: anySign(c, "gause1"), Then: "y > 0", OnlyIf: true})
	c.Check("m1.linear", check.Formula{Domain: a2, Model: "B11; A11; A12; A21"})
	c.Check("m1.p", check.Formula{Domain: a2, Model: "-A11"})
	c.Check("m1.q", check.Formula{Domain: a2, Model: "-B11"})
	c.Check("m1.alpha", check.Formula{Domain: a2, Model: "-A12*A21"})
	classification(c, "m1", a2, pqa)
	c.Group("", "An equilibrium A₁ without predators")
	withoutPredators(c, "m1", edge(c, "gause1"), pqa, "-A11; -B11; -A12*A21", "μ*(g(x) - g(j))", "(p + q)")
	return nil
}

// classification tests the Jacobian of an interior equilibrium, and the three cases for its eigenvalues.
func classification(c *reports.Cell, id string, d *check.Domain, steps []string) {
	c.Check(id+".jacobian", check.Formula{Domain: d, Model: jacobian})
	c.Check(id+".equation", check.Formula{Domain: d, Model: characteristic, Steps: steps})
	c.Check(id+".roots", check.Formula{Domain: d, Model: "root1; root2", AnyOrder: true, Steps: steps})
	c.Check(id+".node", check.Theorem{Domain: d, Steps: steps, Then: "stable and im(root1) == 0"})
	c.Check(id+".spiral", check.Theorem{Domain: d, Steps: steps, Then: "stable and im(root1) != 0"})
	c.Check(id+".unstable", check.Theorem{Domain: d, Steps: steps, Then: "unstable and im(root1) != 0"})
}

// withoutPredators tests what the paper says of an equilibrium on the prey's axis.
// invasion is the predator's rate of growth there, and decay the prey's rate of return.
func withoutPredators(c *reports.Cell, id string, d *check.Domain, steps []string, terms, invasion, decay string) {
	c.Check(id+".edge", check.Formula{Domain: d, Model: "H"})
	c.Check(id+".edge.terms", check.Formula{Domain: d, Model: terms})
	c.Check(id+".edge.equation", check.Formula{Domain: d, Steps: steps, Model: "(λ - root1)*(λ - root2)", Corrected: "(λ - " + invasion + ")*(λ + " + decay + ")"})
	c.Check(id+".edge.roots", check.Formula{Domain: d, Steps: steps, Model: "root1; root2", AnyOrder: true, Corrected: invasion + "; -" + decay})
	c.Check(id+".edge.type", check.Theorem{Domain: d, When: "true", Then: "root1*root2 == 0", Confirm: func(s *check.Sample) (check.Evidence, error) {
		if s.Get("isolated") != 1 {
			return check.Evidence{Method: "interval arithmetic", Holds: true, Detail: "it is not proven to be isolated"}, nil
		}
		return check.Evidence{Method: "interval arithmetic", Detail: "the Krawczyk test proves that it is isolated"}, nil
	}})
}

// crossings1 tests the critical delays of model 1 and the directions in which its roots cross.
func crossings1(c *reports.Cell) error {
	right, left := crossing(c, "gause1", 1), crossing(c, "gause1", -1)
	c.Check("m1.none", check.Theorem{Domain: counted(c, "gause1"), Steps: pqa, Then: "families == 0"})
	c.Check("m1.some", check.Theorem{Domain: counted(c, "gause1"), Steps: pqa, Then: "families >= 1", Note: "The paper speaks of one positive solution, and goes on to use both."})
	c.Check("m1.descartes", check.Theorem{
		Domain: counted(c, "gause1"), Steps: pqa, When: "p^2 - q^2 - 2α < 0", Then: "families >= 1",
		Note: "Two changes of sign allow two positive roots or none. The paper goes on to add the condition that is missing.",
	})
	atCrossing(c, "m1", right, pqa, "-A12*A21 - ω^2; -A11*ω")
	c.Check("m1.omega.minus", check.Formula{Domain: left, Steps: pqa, Model: "ω"})
	c.Check("m1.left", check.Formula{Domain: left, Steps: pqa, Model: "direction; direction"})
	c.Check("m1.rate.text", check.Untestable{Reason: "The q in the exponent may come from the conversion of the text. The paper's next line follows from the reading with q outside it."})
	c.Check("kar", check.Untestable{Reason: "The theorem is quoted for a number m of switches, which the paper does not determine. " +
		"Its second interval ends at τ₀⁺, where the pattern has τ₁⁺. Its use after Table 2 is tested."})
	c.Check("kar.unstable", check.Untestable{Reason: "As for the intervals of stability, m is not determined."})
	return nil
}

// atCrossing tests the steps that the two models share, at the first delay where roots cross to the right.
func atCrossing(c *reports.Cell, id string, d *check.Domain, steps []string, parts string) {
	for _, f := range [][2]string{
		{"split", "0"}, {"parts", parts}, {"quartic", "0"}, {"omega.plus", "ω"}, {"tau", "τ"},
		{"rate", "rate"}, {"exponential", "exp(λ*τ)"}, {"rate2", "rate"}, {"right", "direction; direction"},
	} {
		c.Check(id+"."+f[0], check.Formula{Domain: d, Steps: steps, Model: f[1]})
	}
}

// equilibria2 tests the equilibria of model 2 and their stability without a delay.
func equilibria2(c *reports.Cell) error {
	a4 := interior(c, "gause2")
	c.Group("", "The interior equilibrium A₄")
	c.Check("m2.point", check.Formula{Domain: a4, Model: "g(x); y"})
	c.Check("m2.exists", check.Theorem{Domain: anySign(c, "gause2"), Then: "y > 0", OnlyIf: true})
	c.Check("m2.linear", check.Formula{Domain: a4, Model: "A11; A12; B21", Note: "In the text at hand the term in Y(t) has slipped to the second line. It is read as in the paper's J."})
	c.Check("m2.m", check.Formula{Domain: a4, Model: "-A11"})
	c.Check("m2.n", check.Formula{Domain: a4, Model: "-A12*B21"})
	classification(c, "m2", a4, mn)
	c.Group("", "An equilibrium A₃ without predators")
	withoutPredators(c, "m2", edge(c, "gause2"), mn, "-A11; -A12*B21", "(e*g(x) - d)", "m")
	return nil
}

// crossings2 tests the critical delays of model 2.
func crossings2(c *reports.Cell) error {
	atCrossing(c, "m2", crossing(c, "gause2", 1), mn, "ω^2; -A11*ω")
	all := counted(c, "gause2")
	c.Check("m2.omega.minus", check.Formula{Domain: crossing(c, "gause2", 1), Steps: mn, Model: "-(A12*B21/ω)^2", Note: "It is negative, so ω₋ is no frequency."})
	c.Check("m2.inequality", check.Theorem{
		Domain: all, Steps: mn, Then: "families == 1", OnlyIf: true, Corrected: "sqrt(m^4 + 4n^2) > m^2",
		Note: "It holds at the paper's parameters. The root sign may have been lost in the conversion of the text.",
	})
	c.Check("m2.left", check.Theorem{Domain: all, When: "true", Then: "leftward >= 1"})
	return nil
}
