package lesliegower

import (
	"context"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// The paper asks for positive parameters and a₁ > h. λ is a free symbol of its formulas.
const (
	ranges = "0.5 <= a1 <= 5; 0.2 <= a2, b, c1, c2, h <= 3; 0.2 <= k1, k2 <= 8; 0 <= tau <= 3; -1 <= lambda <= 1"
	growth = "a1 > h"
)

// generalEquilibria tests the formulas of section 2.2 for the four equilibria.
func generalEquilibria(c *reports.Cell) error {
	c.Check("te1.point", check.Formula{Domain: around(c, 1), Model: "x; y"})
	c.Check("te2.point", check.Formula{Domain: around(c, 2), Model: "x; y"})
	c.Check("te3.point", check.Formula{Domain: around(c, 3), Model: "x; y"})
	c.Check("te4.point", check.Formula{
		Domain: around(c, 4), Model: "x; y", Corrected: "X; a2*(X + k2)/c2",
		Steps: []string{"P = a1 - h - b*k1 - c1*a2/c2", "X = (P + sqrt(P^2 + 4b*((a1 - h)*k1 - c1*a2*k2/c2)))/(2b)"},
		Note:  "X is the positive root of (a₁ − h − bX)(X + k₁) = c₁a₂(X + k₂)/c₂.",
	})
	c.Check("count", check.Theorem{
		Then: "count == 4", Confirm: scanNullcline,
		Domain: &check.Domain{Model: c.Model("leslie"), Ranges: ranges, Given: growth, Samples: 60, Derive: func(s *check.Sample) error {
			all, err := withoutDelay(c.Context(), s.Model)
			s.Set("count", len(all.Points))
			return err
		}},
	})
	return nil
}

// around is the domain of the k-th equilibrium. Each sample holds its state, its
// roots without delay, and the Jacobian J = A + B·exp(−λτ) of the model itself.
func around(c *reports.Cell, k int) *check.Domain {
	return audit.Shared(c, fmt.Sprint("TE", k), check.Domain{Model: c.Model("leslie"), Ranges: ranges, Given: growth, Samples: 120, Derive: func(s *check.Sample) error {
		p, err := equilibrium(c.Context(), s.Model, k)
		if err != nil {
			return err
		}
		audit.SetPoint(s, p)
		return audit.SetJacobian(s, p.State, math.Exp(-s.Get("lambda")*s.Get("tau")))
	}})
}

// equilibrium returns TEk at τ = 0. TE₄ is taken only where it is the one positive equilibrium.
func equilibrium(ctx context.Context, m *model.Model, k int) (equilibria.Point, error) {
	m, err := m.With("tau", 0)
	if err != nil {
		return equilibria.Point{}, err
	}
	if box := m.Box(); k < 4 {
		return equilibria.Near(m, [][]float64{{0, 0}, {box[0].Hi, 0}, {0, box[1].Hi}}[k-1])
	}
	all, err := withoutDelay(ctx, m)
	if err == nil && len(all.Positive()) != 1 {
		err = check.ErrOutside
	}
	if err != nil {
		return equilibria.Point{}, err
	}
	return all.Positive()[0], nil
}

// withoutDelay finds all the equilibria, which do not depend on the delay.
func withoutDelay(ctx context.Context, m *model.Model) (equilibria.Set, error) {
	m, err := m.With("tau", 0)
	if err != nil {
		return equilibria.Set{}, err
	}
	return audit.Complete(ctx, m)
}

// scanNullcline counts the positive equilibria another way: by the prey's changes of direction along the predator's nullcline.
func scanNullcline(s *check.Sample) (check.Evidence, error) {
	changes, last := 0, 0.0
	for i := 1; i <= 5000; i++ {
		x := s.Model.Box()[0].Hi * float64(i) / 5000
		rate, err := s.Model.RHS([]float64{x, s.Get("a2") * (x + s.Get("k2")) / s.Get("c2")})
		if err != nil {
			return check.Evidence{}, err
		}
		if rate[0]*last < 0 {
			changes++
		}
		last = rate[0]
	}
	return check.Evidence{Method: "scan of the predator's nullcline", Holds: changes == 1, Detail: fmt.Sprint(changes, " positive equilibria")}, nil
}

// linearization tests equations (2) and (3).
func linearization(c *reports.Cell) error {
	for _, term := range [][2]string{{"xx", "A11"}, {"xy", "A12"}, {"yx", "B21"}, {"yy", "B22"}} {
		c.Check("eq2."+term[0], check.Formula{Domain: around(c, 4), Model: term[1]})
	}
	c.Check("eq2.dropped", check.Formula{Domain: around(c, 2), Model: "A22", Corrected: "a2 - c2*y/(x + k2)"})
	c.Check("eq3.interior", check.Formula{Domain: around(c, 4), Model: jacobian})
	c.Check("eq3.boundary", check.Formula{Domain: around(c, 2), Model: "J22", Corrected: "a2 - (1 + e^(-λ*τ))*c2*y/(x + k2)"})
	return nil
}

const (
	jacobian       = "J11; J12; J21; J22"
	characteristic = "(λ - J11)*(λ - J22) - J12*J21"
)

// withoutPredator tests sections 2.2.1 and 2.2.2, where the delayed terms vanish.
func withoutPredator(c *reports.Cell) error {
	te1, te2 := around(c, 1), around(c, 2)
	c.Group("", "The origin TE₁")
	c.Check("te1.jacobian", check.Formula{Domain: te1, Model: jacobian, Corrected: "a1 - h; 0; 0; a2"})
	c.Check("te1.equation", check.Formula{Domain: te1, Model: characteristic, Corrected: "(λ - a1 + h)*(λ - a2)"})
	c.Check("te1.roots", check.Formula{Domain: te1, Model: "root1; root2", AnyOrder: true, Corrected: "a2; a1 - h"})
	c.Check("te1.type", check.Theorem{Domain: te1, Then: "unstable"})
	c.Group("", "The prey alone, TE₂")
	c.Check("te2.jacobian", check.Formula{Domain: te2, Model: jacobian, Corrected: "-a1 + h; -c1*(a1 - h)/(a1 - h + b*k1); 0; a2"})
	c.Check("te2.equation", check.Formula{Domain: te2, Model: characteristic, Corrected: "(λ + a1 - h)*(λ - a2)"})
	c.Check("te2.roots", check.Formula{Domain: te2, Model: "root1; root2", AnyOrder: true, Corrected: "a2; -a1 + h"})
	c.Check("te2.type", check.Theorem{Domain: te2, Then: "stable", Confirm: audit.StableBySimulation(c)})
	return nil
}

// withoutPrey tests section 2.2.3.
func withoutPrey(c *reports.Cell) error {
	te3 := around(c, 3)
	c.Check("te3.j11", check.Formula{Domain: te3, Model: "J11"})
	c.Check("te3.rest", check.Formula{Domain: te3, Model: "J12; J21; J22"})
	c.Check("te3.p", check.Formula{Domain: te3, Model: "-J11 - J22"})
	c.Check("te3.q", check.Formula{Domain: te3, Model: "J11*J22 - J12*J21"})
	c.Check("te3.negative", alongPredatorAxis(c))
	stable := *te3
	stable.Ranges, stable.Given = "0.5 <= a1 <= 5; 0.2 <= a2, b, c1, c2, h <= 3; 0.2 <= k1, k2 <= 8; tau = 0; lambda = 0", growth+" and stable"
	c.Check("te3.type", check.Theorem{
		Domain: &stable, Then: "stable", OnlyIf: true, Confirm: audit.StableBySimulation(c), Corrected: "(a1 - h)*c2*k1 < a2*k2*c1",
		Note: "The paper calls the condition necessary, so it is tested where TE₃ is stable, at τ = 0.",
	})
	return nil
}

// coexistence tests section 2.2.4 at the true positive equilibrium.
func coexistence(c *reports.Cell) error {
	te4 := around(c, 4)
	c.Check("te4.j11", check.Formula{Domain: te4, Model: "J11", Corrected: "-b*x + c1*x*y/(x + k1)^2"})
	c.Check("te4.j12", check.Formula{Domain: te4, Model: "J12", Corrected: "-c1*x/(x + k1)"})
	c.Check("te4.row2", check.Formula{Domain: te4, Model: "J21; J22"})
	c.Check("te4.A", check.Formula{Domain: te4, Model: "-J11 - J22", Corrected: "A = a2*e^(-λ*τ) + b*x - c1*x*y/(x + k1)^2"})
	c.Check("te4.B", check.Formula{
		Domain: te4, Model: "J11*J22 - J12*J21",
		Corrected: "B = a2*e^(-λ*τ)*(b*x - c1*x*y/(x + k1)^2 + a2*c1*x/(c2*(x + k1)))",
	})
	delayed := *te4
	delayed.Samples, delayed.Derive = 40, func(s *check.Sample) (err error) {
		p, err := equilibrium(c.Context(), s.Model, 4)
		if err != nil {
			return err
		}
		p.Spectrum, err = spectrum.At(s.Model, p.State)
		audit.SetPoint(s, p)
		return err
	}
	c.Check("te4.type", check.Theorem{Domain: &delayed, Then: "stable", Confirm: audit.StableBySimulation(c)})
	return nil
}
