package preyswitching

import (
	"errors"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// determinant is det(J − λ), from the roots.
const determinant = "(root1 - λ)*(root2 - λ)*(root3 - λ)"

// anyState samples states as well as parameters, and holds the right-hand side at each.
func anyState(c *reports.Cell) *check.Domain {
	return shared(c, "states", check.Domain{Ranges: positive + "; 0.1 <= x1, x2, y, n <= 5", Samples: 50, Derive: func(s *check.Sample) error {
		return audit.SetRHS(s, "x1'", "x2'", "y'")
	}})
}

// switchingFunctions tests equation (1).
func switchingFunctions(c *reports.Cell) error {
	c.Check("eq1.f", check.Theorem{Domain: anyState(c), OnlyIf: true, Then: "x1 > 0 and x2 > 0"})
	c.Check("eq1.g", check.Theorem{Domain: anyState(c), OnlyIf: true, Then: "x1 > 0 and x2 > 0"})
	return nil
}

// twoEquilibria tests section 3.2.
func twoEquilibria(c *reports.Cell) error {
	all, err := equilibria.Find(c.Context(), c.Model("switching"), equilibria.Options{Effort: 0.005})
	if err != nil {
		return err
	}
	if len(all.Singular) != 1 || !all.Singular[0].Vanishes {
		return errors.New("the right-hand side has no single 0/0 at which it tends to zero")
	}
	c.Check("e1.point", check.Number{Value: all.Singular[0].State, Note: "There " + all.Singular[0].Reason + "."})
	for _, f := range [][2]string{{"e2.x1", "x1"}, {"e2.x2", "x2"}, {"e2.y1", "y"}, {"e2.y2", "y"}} {
		c.Check(f[0], check.Formula{Domain: interior(c), Model: f[1]})
	}
	c.Check("count.least", check.Theorem{Domain: anyParameters(c), When: "true", Then: "positive_equilibria >= 1", Confirm: scan(1, math.MaxInt)})
	c.Check("count.most", check.Theorem{Domain: anyParameters(c), When: "true", Then: "positive_equilibria <= 1", Confirm: scan(0, 1)})
	return nil
}

// scan confirms bounds on the number of positive equilibria by the full model alone. It looks
// for where x₂ changes direction along the curve on which x₁ and y are at rest.
func scan(least, most int) func(*check.Sample) (check.Evidence, error) {
	return func(s *check.Sample) (check.Evidence, error) {
		found, err := zeros(1e4, 400, func(ratio float64) (float64, error) {
			state, err := stateAt(s.Model, ratio)
			if err != nil {
				return 0, err
			}
			rates, err := s.Model.RHS(state)
			if err != nil {
				return 0, err
			}
			return rates[1], nil
		})
		if err != nil {
			return check.Evidence{}, err
		}
		states, err := statesAt(s.Model, found)
		count := len(withPredators(states))
		return check.Evidence{Method: "scan of the nullclines", Holds: least <= count && count <= most, Detail: fmt.Sprint(count, " positive equilibria")}, err
	}
}

// extinction tests the first part of section 3.3.
func extinction(c *reports.Cell) error {
	e1 := anyParameters(c)
	c.Check("eq3", check.Formula{Domain: e1, Model: "J11; J12; J13; J21; J22; J23; J31; J32; J33"})
	c.Check("eq4", check.Formula{Domain: e1, Model: determinant})
	c.Check("e1.stable", check.Theorem{Domain: e1, Then: "stable", OnlyIf: true, Note: "The condition is necessary as well."})
	return nil
}

// linearization tests equations (5) to (7). In each, A* to H* are the model's own entries, so that one slip counts once.
func linearization(c *reports.Cell) error {
	e2 := interior(c)
	c.Group("", "The Jacobian at E₂")
	c.Check("eq5", check.Formula{Domain: e2, Model: "A_star; J12; C_star; J21; E_star; F_star; G_star; H_star; J33"})
	for _, entry := range []string{"A", "C", "E", "F", "G"} {
		c.Check("entry."+entry, check.Formula{Domain: e2, Model: entry + "_star"})
	}
	c.Check("entry.H", check.Formula{
		Domain: e2, Model: "H_star",
		Corrected: "H_star = (δ1*((α1 - ε1)*x̄ + ε2*ρ21)*(2x̄ + 1) - δ2*(α2 - ε2 + ε1*ρ12*x̄))/(x̄ + 1)",
	})
	c.Group("", "Its characteristic equation")
	c.Check("eq6", check.Formula{Domain: e2, Model: determinant})
	for _, a := range []string{"a0", "a1", "a2", "a3"} {
		c.Check("eq7."+a, check.Formula{Domain: e2, Model: a})
	}
	c.Check("eq7", check.Formula{Domain: e2, Model: "-" + determinant})
	return nil
}

// coexistence tests the conditions for a stable E₂.
func coexistence(c *reports.Cell) error {
	c.Check("e2.hurwitz", check.Theorem{Domain: interior(c), Then: "stable", OnlyIf: true})
	c.Check("e2.stable", check.Theorem{Domain: interior(c), Then: "stable", Note: "The samples are those at which E₂ is positive."})
	c.Check("e2.exists", check.Theorem{Domain: anyParameters(c), Then: "positive_equilibria >= 1", Confirm: scan(1, math.MaxInt)})
	c.Check("e2.formal", check.Theorem{Domain: formal(c), Then: "stable", Confirm: audit.StableBySimulation(c)})
	return nil
}

// signs tests each sign that is said to follow from the condition.
func signs(c *reports.Cell) error {
	c.Group("", "The signs that are said to follow from the condition")
	for _, name := range []string{"A", "C", "E", "F", "G", "H", "a1", "a2", "a3", "hurwitz"} {
		corrected := map[string]string{"C": "C_star < 0", "F": "F_star < 0", "a3": "a3 < 0"}[name]
		c.Check("sign."+name, check.Theorem{Domain: formal(c), OnlyIf: true, Then: "true", Corrected: corrected})
	}
	return nil
}
