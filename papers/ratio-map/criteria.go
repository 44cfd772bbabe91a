package ratiomap

import (
	"math"

	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// anyState is the map at states that need not be fixed points.
func anyState(c *reports.Cell) *check.Domain {
	return audit.Shared(c, "any state", check.Domain{
		Model: c.Model("euler"), Samples: borderSamples,
		Ranges: rates + "; 0.1 <= h <= 5; 0.05 <= u, v <= 2",
		Derive: func(s *check.Sample) error {
			if err := audit.SetRHS(s, "unext", "vnext"); err != nil {
				return err
			}
			return linearize(s, audit.State(s))
		},
	})
}

// jacobian checks equation (3) against the exact derivatives of the map.
func jacobian(c *reports.Cell) error {
	c.Group("", "The Jacobian (3) and its characteristic polynomial.")
	for _, entry := range []string{"11", "12", "21", "22"} {
		c.Check("jacobian."+entry, check.Formula{Domain: anyState(c), Model: "J" + entry})
	}
	c.Check("polynomial", check.Formula{Domain: withLambda(anyState(c)), Model: factored})
	return nil
}

func atOrigin(s *check.Sample) error { return linearize(s, []float64{0, 0}) }

// inQuarters rounds T and D to multiples of 1/4, so that the samples meet the single values that a criterion leaves out.
func inQuarters(s *check.Sample) (err error) {
	for _, name := range []string{"T", "D"} {
		if s.Model, err = s.Model.With(name, math.Round(4*s.Get(name))/4+0); err != nil {
			return err
		}
	}
	return atOrigin(s)
}

// unitDeterminant is the line D = 1, on which a complex pair has modulus 1.
func unitDeterminant(c *reports.Cell) *check.Domain {
	return audit.Shared(c, "D = 1", check.Domain{
		Model: c.Model("linear"), Ranges: "-3 <= T <= 2.1; D = 1", Derive: inQuarters, Samples: borderSamples,
	})
}

// criteria tests Theorems 1 and 2 on the linear map with trace T and determinant D.
func criteria(c *reports.Cell) error {
	m, f := c.Model("linear"), []string{"polynomial"}
	plane := &check.Domain{Model: m, Ranges: "-3 <= T <= 3; -1 <= D <= 2", Given: "1 - T + D > 0", Derive: atOrigin, Samples: openSamples}
	rootAtMinusOne := &check.Domain{Model: m, Ranges: "-0.8 <= D <= 2.5; T = -1 - D", Derive: inQuarters, Samples: borderSamples}

	c.Group("", "Theorems 1 and 2, for $F(1) > 0$.")
	c.Check("theorem1.i", check.Theorem{Domain: plane, Then: "sink"})
	c.Check("theorem1.ii", check.Theorem{Domain: plane, Then: "source", Confirm: noSource(c), Corrected: "abs(lambda1) > 1 and abs(lambda2) > 1"})
	c.Check("theorem1.iii", check.Theorem{Domain: plane, Then: "saddle"})
	c.Check("theorem1.iv", check.Theorem{Domain: rootAtMinusOne, Then: "nonhyperbolic"})
	c.Check("theorem2.i", check.Theorem{Domain: plane, Steps: f, OnlyIf: true, Then: "sink"})
	c.Check("theorem2.ii", check.Theorem{
		Domain: plane, Steps: f, OnlyIf: true, Then: "abs(lambda1) > 1 and abs(lambda2) > 1",
		Corrected: "F(1) > 0 and F(-1) > 0 and D > 1",
	})
	c.Check("theorem2.iii", check.Theorem{Domain: plane, Steps: f, OnlyIf: true, Then: "saddle"})
	c.Check("theorem2.iv", check.Theorem{
		Domain: rootAtMinusOne, Steps: f, OnlyIf: true, Then: "abs(lambda1) = 1 and abs(lambda2) != 1",
		Corrected: "F(1) > 0 and F(-1) = 0 and T != 0 and T != -2",
	})
	c.Check("theorem2.v", check.Theorem{
		Domain: unitDeterminant(c), Steps: f, OnlyIf: true, Then: "im(lambda1) != 0 and abs(lambda1) = 1",
		Corrected: "F(1) > 0 and T^2 - 4*D < 0 and D = 1",
	})
	return nil
}

// bifurcationCriteria holds the criterion for a flip to the first period doubling of the first simulation.
func bifurcationCriteria(c *reports.Cell) error {
	flip := firstCascade(c).Points[0]
	roots, err := spectrum.At(c.With(c.Model("euler"), "h", flip.At), flip.State)
	if err != nil {
		return err
	}
	c.Group("", "The criteria for the two bifurcations.")
	c.Check("criterion.flip", check.Number{Value: roots.Roots[0], Err: roots.Err + flip.Err, Note: "The multiplier at which the first simulation's orbit of period 2 is born."})
	c.Check("criterion.ns", check.Untestable{Reason: "It is a textbook's theorem about all maps, and condition c is illegible in the text that we have. Its use for this map is tested with Theorem 6."})
	return nil
}
