package preyswitching

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// The paper asks only for positive parameters. λ is a free symbol of its formulas.
const (
	positive = "0.01 <= alpha1, alpha2, epsilon1, epsilon2, rho12, rho21, beta1, beta2, delta1, delta2, mu <= 1"
	withFree = positive + "; -1 <= lambda <= 1"
	// The condition of section 3.3 is met by most samples of these ranges, and by few of the others.
	declining = "0.01 <= alpha1, alpha2 <= 0.4; 0.4 <= epsilon1, epsilon2 <= 1; 0.01 <= rho12, rho21, beta1, beta2, delta1, delta2, mu <= 1"
	likeTwins = "0.1 <= alpha1, epsilon1, rho12, beta1, delta1, delta2, mu <= 1; alpha2 = alpha1; epsilon2 = epsilon1; rho21 = rho12; beta2 = beta1"
)

// entries gives the paper's names for entries of the Jacobian at E₂, by row and column.
var entries = map[string][2]int{"A_star": {0, 0}, "C_star": {0, 2}, "E_star": {1, 1}, "F_star": {1, 2}, "G_star": {2, 0}, "H_star": {2, 1}}

// shared is audit.Shared for a domain of the paper's model.
func shared(c *reports.Cell, name string, d check.Domain) *check.Domain {
	d.Model = c.Model("switching")
	return audit.Shared(c, name, d)
}

// anyParameters holds the linearization at E₁, and the number of positive equilibria.
func anyParameters(c *reports.Cell) *check.Domain {
	return shared(c, "any", check.Domain{Ranges: withFree, Samples: 200, Derive: func(s *check.Sample) error {
		states, err := restingStates(c, s.Model)
		if err != nil {
			return err
		}
		s.Set("positive_equilibria", len(withPredators(states)))
		roots, err := spectrum.At(s.Model, origin)
		if err != nil {
			return err
		}
		audit.SetPoint(s, equilibria.Point{State: origin, Spectrum: roots})
		return audit.SetJacobian(s, origin, 0)
	}})
}

// atE2 is a domain of parameters for which E₂ is positive. Of several, it takes that with the least x̄.
// derive is given that state.
func atE2(c *reports.Cell, name string, d check.Domain, derive func(*check.Sample, []float64) error) *check.Domain {
	d.Derive = func(s *check.Sample) error {
		states, err := restingStates(c, s.Model)
		if err != nil {
			return err
		}
		if states = withPredators(states); len(states) == 0 {
			return check.ErrOutside
		}
		s.Set("positive_equilibria", len(states))
		return derive(s, states[0])
	}
	return shared(c, name, d)
}

// interior is large, since E₂ is stable at only a few samples in a hundred.
func interior(c *reports.Cell) *check.Domain {
	return atE2(c, "interior", check.Domain{Ranges: withFree, Samples: 300}, linearize)
}

// formal takes the parameters for which E₁ is stable, which are those that meet the condition of section 3.3,
// and there the equilibrium with positive prey, whatever the sign of y.
func formal(c *reports.Cell) *check.Domain {
	return shared(c, "formal", check.Domain{Ranges: declining, Samples: 60, Derive: func(s *check.Sample) error {
		roots, err := spectrum.At(s.Model, origin)
		if err != nil {
			return err
		}
		states, err := restingStates(c, s.Model)
		if err != nil {
			return err
		}
		if !roots.Stable || len(states) == 0 {
			return check.ErrOutside
		}
		if s.Model, err = s.Model.WithBox(slices.Repeat([]model.Range{{Lo: -1e6, Hi: 1e6}}, 3)); err != nil {
			return err
		}
		return linearize(s, states[0])
	}})
}

// border sets δ₁ to δ̄₁, where that is positive.
func border(c *reports.Cell) *check.Domain {
	return atE2(c, "border", check.Domain{Ranges: withFree, Samples: 100}, toBorder)
}

func toBorder(s *check.Sample, state []float64) error {
	ratio := state[0] / state[1]
	delta, err := critical(s.Model, ratio)
	if err != nil {
		return err
	}
	if delta <= 0 {
		return check.ErrOutside
	}
	if s.Model, state, err = moved(s.Model, ratio, delta); err != nil {
		return err
	}
	s.Set("delta1", delta)
	return linearize(s, state)
}

// crossing is the part of the border on which a pair of roots is imaginary, with the derivatives by δ₁.
func crossing(c *reports.Cell) *check.Domain {
	return atE2(c, "crossing", check.Domain{Ranges: withFree, Samples: 60, Err: differenceErr}, func(s *check.Sample, state []float64) error {
		if err := toBorder(s, state); err != nil {
			return err
		}
		return differentiate(s)
	})
}

// likeHabitats gives the two habitats the same parameters, except for δ₁ and δ₂, and takes E₂ with x̄ = 1.
func likeHabitats(c *reports.Cell) *check.Domain {
	return shared(c, "like", check.Domain{Ranges: likeTwins, Samples: 20, Err: differenceErr, Derive: func(s *check.Sample) error {
		state, err := stateAt(s.Model, 1)
		if err != nil {
			return err
		}
		if state[2] <= 0 {
			return check.ErrOutside
		}
		if err := linearize(s, state); err != nil {
			return err
		}
		return differentiate(s)
	}})
}

// restingStates returns the equilibria with positive prey, by x̄.
func restingStates(c *reports.Cell, m *model.Model) ([][]float64, error) {
	balance := c.Model("balance")
	found, err := audit.PerDraw(c, "searches", m, balance.Params(), func() ([]float64, error) { return ratios(c.Context(), balance, m) })
	if err != nil {
		return nil, err
	}
	return statesAt(m, found)
}

// linearize gives a sample the equilibrium that Newton's method finds in the full model from a state,
// and the paper's names for what its Jacobian gives.
func linearize(s *check.Sample, state []float64) error {
	e2, err := equilibria.Near(s.Model, state)
	if err != nil {
		return err
	}
	p, err := cubicAt(s.Model, e2.State)
	if err != nil {
		return err
	}
	audit.SetPoint(s, e2)
	for name, at := range entries {
		s.Set(name, p.j.At(at[0], at[1]))
	}
	upper, lower, third := order(e2.Spectrum.Roots)
	for name, v := range map[string]any{
		"x̄": e2.State[0] / e2.State[1], "J12": p.j.At(0, 1), "J21": p.j.At(1, 0), "J33": p.j.At(2, 2),
		"a0": 1, "a1": p.a1, "a2": p.a2, "a3": p.a3,
		"lambda1": upper, "lambda2": lower, "lambda3": third, "u": real(upper), "v": imag(upper),
	} {
		s.Set(name, v)
	}
	return nil
}

// order puts a complex pair first, or else the real root that is nearest to zero.
func order(roots []complex128) (upper, lower, third complex128) {
	r := slices.Clone(roots)
	slices.SortStableFunc(r, func(a, b complex128) int {
		return cmp.Or(cmp.Compare(math.Abs(imag(b)), math.Abs(imag(a))), cmp.Compare(cmplx.Abs(a), cmplx.Abs(b)))
	})
	return r[0], r[1], r[2]
}

// differenceErr bounds the relative error of the derivatives by δ₁, which are central differences of fourth order.
const differenceErr = 1e-8

// differentiate adds the derivatives by δ₁ at a sample with an imaginary pair. R + iS and T + iU are those of the
// characteristic polynomial by λ and by δ₁. They are found from the roots, so that they owe nothing to equation (13).
func differentiate(s *check.Sample) error {
	if s.Get("v") == 0 {
		return check.ErrOutside
	}
	delta := s.Get("delta1")
	step, rates := 1e-3*delta, map[string]complex128{}
	var unstable []int
	for _, node := range [][2]float64{{-2, 1}, {-1, -8}, {1, 8}, {2, -1}} {
		values, count, err := linearizationAt(s.Model, s.Get("x̄"), delta+node[0]*step)
		if err != nil {
			return err
		}
		for name, v := range values {
			rates[name] += v * complex(node[1]/(12*step), 0)
		}
		unstable = append(unstable, count)
	}
	for name, v := range rates {
		s.Set(name+"'", v)
	}
	lambda := s.Values["lambda1"]
	byLambda := (lambda - s.Values["lambda2"]) * (lambda - s.Values["lambda3"])
	byDelta := -byLambda * rates["lambda1"]
	for name, v := range map[string]any{
		"R": real(byLambda), "S": imag(byLambda), "T": real(byDelta), "U": imag(byDelta),
		"u'": real(rates["lambda1"]), "v'": imag(rates["lambda1"]), "v̄": imag(lambda),
		"crosses": unstable[0]+2 == unstable[3] || unstable[0] == unstable[3]+2,
	} {
		s.Set(name, v)
	}
	return nil
}

// linearizationAt returns what the paper differentiates, and the number of unstable roots, at another δ₁.
func linearizationAt(m *model.Model, ratio, delta float64) (map[string]complex128, int, error) {
	m, state, err := moved(m, ratio, delta)
	if err != nil {
		return nil, 0, err
	}
	p, err := cubicAt(m, state)
	if err != nil {
		return nil, 0, err
	}
	roots, err := spectrum.At(m, state)
	if err != nil {
		return nil, 0, err
	}
	entry := func(name string) complex128 { return complex(p.j.At(entries[name][0], entries[name][1]), 0) }
	upper, lower, _ := order(roots.Roots)
	return map[string]complex128{
		"lambda1": upper, "lambda2": lower, "a1": complex(p.a1, 0), "a2": complex(p.a2, 0), "a3": complex(p.a3, 0),
		"G_star": entry("G_star"), "H_star": entry("H_star"), "FH": entry("F_star") * entry("H_star"), "CG": entry("C_star") * entry("G_star"),
	}, roots.Unstable, nil
}
