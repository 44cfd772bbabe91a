package ratiomap

import (
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// correctFlips stands in for the printed ĥ₁ and ĥ₂, so that the two meanings of Δ are counted once.
const correctFlips = "ĥ1 = (-A - sqrt(A^2 - 4*B))/B; ĥ2 = (-A + sqrt(A^2 - 4*B))/B"

// interiorSteps are the critical steps of E*. The printed Δ serves for its sign, which is that of A² − 4B.
var interiorSteps = []string{"hat0", "Delta", correctFlips}

// predatorPersists is necessary for a positive fixed point, and spares the search for one.
const predatorPersists = "omega > delta + rho2"

func interior(c *reports.Cell) *check.Domain {
	return audit.Shared(c, "E*", check.Domain{
		Model: second(c), Ranges: rates + steps, Given: predatorPersists, Derive: atInterior, Samples: openSamples,
	})
}

// interiorBorder puts a multiplier of E* on the unit circle: a complex pair, or a real one at −1. Either needs A < 0.
func interiorBorder(c *reports.Cell, name, ranges string, complexPair bool) *check.Domain {
	return audit.Shared(c, name, check.Domain{
		Model: second(c), Ranges: ranges + steps, Given: predatorPersists, Samples: borderSamples,
		Derive: onBorder(func(s *check.Sample) error {
			if err := atInterior(s); err != nil {
				return err
			}
			if (imag(s.Values["lambda1"]) != 0) != complexPair {
				return check.ErrOutside
			}
			return nil
		}),
	})
}

func flips(c *reports.Cell) *check.Domain { return interiorBorder(c, "E* at a flip", rates, false) }

func circle(c *reports.Cell) *check.Domain { return interiorBorder(c, "E* on the circle", rates, true) }

// interiorJacobian checks equations (5) and (6).
func interiorJacobian(c *reports.Cell) error {
	d := interior(c)
	c.Group("", "The Jacobian at $E^*$, and its trace and determinant.")
	for _, entry := range []string{"11", "12", "21", "22"} {
		c.Check("equation5."+entry, check.Formula{Domain: d, Model: "J" + entry})
	}
	c.Check("A", check.Formula{Domain: d, Model: "A"})
	c.Check("B", check.Formula{Domain: d, Model: "B"})
	c.Check("trace", check.Formula{Domain: d, Steps: []string{"A"}, Model: "T"})
	c.Check("determinant", check.Formula{Domain: d, Steps: []string{"A", "B"}, Model: "D"})
	c.Check("B.positive", check.Theorem{Domain: d, Steps: []string{"B"}, OnlyIf: true, Then: "u > 0 and v > 0"})
	c.Check("F1", check.Formula{Domain: d, Steps: []string{"B"}, Model: "(1 - lambda1)*(1 - lambda2)"})
	return nil
}

// doubleRoot is the case Δ = 0, which chance never meets. With p = (δ + ρ₂)/ω, this ρ₁ makes A² = 4B.
func doubleRoot(c *reports.Cell, derive func(*check.Sample) error) *check.Domain {
	return &check.Domain{
		Model: second(c), Samples: borderSamples / 2, Derive: derive, Given: "rho1 > 0",
		Ranges: "0.1 <= theta <= 0.5; 0.05 <= delta, rho2 <= 0.2; 0.5 <= p <= 0.9; 0.5 <= h <= 20; omega = (delta + rho2)/p;" +
			"rho1 = 1 - theta*(1 - p) - (1 - p)*(sqrt(delta + rho2) + sqrt(theta*p))^2",
	}
}

// atUnitDeterminant moves h to where the Jacobian at E* has determinant 1.
func atUnitDeterminant(s *check.Sample) (err error) {
	if err = atInterior(s); err != nil {
		return err
	}
	if s.Model, err = s.Model.With("h", -s.Get("A")/s.Get("B")); err != nil {
		return err
	}
	return linearize(s, audit.State(s))
}

// borders checks the steps at which D* = 1 and at which F(−1) = 1 + T* + D* vanishes.
func borders(c *reports.Cell) error {
	d := interior(c)
	iff := func(id string, d *check.Domain, then string) {
		c.Check(id, check.Theorem{Domain: d, Steps: interiorSteps, OnlyIf: true, Then: then})
	}
	c.Group("", "The critical steps of $E^*$. The rows after $\\hat h_1$ and $\\hat h_2$ use their corrected form.")
	c.Check("hat0", check.Formula{Domain: circle(c), Model: "h"})
	iff("hat0.below", d, "D < 1")
	iff("hat0.above", d, "D > 1")
	iff("A.negative", d, "A < 0")
	c.Check("Delta", check.Formula{Domain: d, Model: "(lambda1 - lambda2)^2"})
	c.Check("hat12", check.Formula{
		Domain: flips(c), Steps: []string{"Delta"}, Model: "2*h/(1 - lambda1); 2*h/(1 - lambda2)", AnyOrder: true, Corrected: correctFlips,
	})
	c.Check("Fminus.complex", check.Theorem{Domain: d, Steps: interiorSteps, Then: "1 + T + D > 0"})
	c.Check("Fminus.double", check.Theorem{Domain: doubleRoot(c, atInterior), Steps: []string{"hat0"}, Then: "T^2 = 4*D and 1 + T + D > 0"})
	c.Check("Fminus.double-zero", check.Theorem{Domain: doubleRoot(c, atUnitDeterminant), Steps: []string{"hat0"}, Then: "1 + T + D = 0"})
	iff("Fminus.zero", flips(c), "1 + T + D = 0")
	iff("Fminus.positive", d, "T^2 > 4*D and 1 + T + D > 0")
	iff("Fminus.negative", d, "1 + T + D < 0")
	return nil
}

// theorem4 checks the type of E*. The samples are not held to the hypothesis A < 0, which only makes the test stricter.
func theorem4(c *reports.Cell) error {
	d := interior(c)
	part := func(id string, d *check.Domain, then string) {
		c.Check("theorem4."+id, check.Theorem{Domain: d, Steps: interiorSteps, Then: then})
	}
	c.Group("", "Theorem 4, with the corrected $\\hat h_1$ and $\\hat h_2$.")
	part("i-a", d, "sink")
	part("i-b", d, "sink")
	part("ii-a", d, "source")
	part("ii-b", d, "source")
	part("iii", d, "saddle")
	part("iv-subject", alsoExtinction(circle(c)), "E1_nonhyperbolic")
	part("iv-a", flips(c), "nonhyperbolic")
	part("iv-b", flips(c), "nonhyperbolic")
	part("iv-c", circle(c), "nonhyperbolic")
	return nil
}

// alsoExtinction adds to a domain of E* whether E₁ is non-hyperbolic at the same parameters.
func alsoExtinction(d *check.Domain) *check.Domain {
	both := *d
	both.Samples, both.Derive = 20, func(s *check.Sample) error {
		if err := d.Derive(s); err != nil {
			return err
		}
		p, err := equilibria.Near(s.Model, []float64{1, 0})
		s.Set("E1_nonhyperbolic", p.Spectrum.Type == spectrum.NonHyperbolic)
		return err
	}
	return &both
}
