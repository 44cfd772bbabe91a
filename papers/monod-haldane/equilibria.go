package monodhaldane

import (
	"cmp"
	"errors"
	"slices"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// rates are the sampled parameters of system (3).
const rates = "0.05 <= alpha, beta, gamma <= 1; 0.005 <= delta, phi <= 0.4"

// linearize gives a sample the Jacobian at a state, its eigenvalues and their type.
func linearize(s *check.Sample, state []float64) error {
	roots, err := spectrum.At(s.Model, state)
	if err != nil {
		return err
	}
	audit.SetPoint(s, equilibria.Point{State: state, Spectrum: roots})
	s.Set("saddle", roots.Type == spectrum.Saddle)
	return audit.SetJacobian(s, state, 1)
}

// onAxis is the equilibrium without predators that Newton's method reaches from this many prey.
func onAxis(c *reports.Cell, name string, prey float64) *check.Domain {
	return audit.Shared(c, name, check.Domain{Model: c.Model("reduced"), Ranges: rates, Samples: 100, Derive: func(s *check.Sample) error {
		p, err := equilibria.Near(s.Model, []float64{prey, 0})
		if err != nil {
			return err
		}
		return linearize(s, p.State)
	}})
}

func atT1(c *reports.Cell) *check.Domain { return onAxis(c, "T1", 0.1) }

func atT2(c *reports.Cell) *check.Domain { return onAxis(c, "T2", 0.9) }

// atT3 searches all four quadrants for the equilibrium that lies on neither axis. Polynomials are compared at its λ.
func atT3(c *reports.Cell) *check.Domain {
	return reports.Once(c, "T3", func() (*check.Domain, error) {
		m, err := c.Model("reduced").WithBox([]model.Range{{Lo: -10, Hi: 10}, {Lo: -200, Hi: 200}})
		return &check.Domain{Model: m, Ranges: rates + "; -1 <= lambda <= 1", Samples: 100, Derive: func(s *check.Sample) error {
			found, err := equilibria.Find(c.Context(), s.Model)
			i := slices.IndexFunc(found.Points, func(p equilibria.Point) bool { return !slices.Contains(p.State, 0) })
			if i < 0 {
				return cmp.Or(err, check.ErrOutside)
			}
			return linearize(s, found.Points[i].State)
		}}, err
	})
}

// lowering follows a positive T₃ as a parameter falls towards 0, to where it meets another branch.
func lowering(c *reports.Cell, param string) *check.Domain {
	return &check.Domain{Model: c.Model("reduced"), Ranges: rates, Given: "gamma > delta + phi", Samples: 12, Derive: func(s *check.Sample) error {
		t3, err := coexistence(c, s.Model)
		if err != nil {
			return err
		}
		d, err := bifurcation.Through(c.Context(), s.Model, t3.State, param, 0, s.Get(param))
		if len(d.Points) == 0 {
			return cmp.Or(err, errors.New("no other branch meets T₃"))
		}
		s.Set("meeting", d.Points[0].At)
		s.Set("x", d.Points[0].State[0])
		s.Set("y", d.Points[0].State[1])
		return nil
	}}
}

// coexistence returns the positive equilibrium.
func coexistence(c *reports.Cell, m *model.Model) (equilibria.Point, error) {
	found, err := equilibria.Find(c.Context(), m)
	if len(found.Positive()) == 0 {
		return equilibria.Point{}, cmp.Or(err, errors.New("there is no positive equilibrium"))
	}
	return found.Positive()[0], nil
}

// threeEquilibria checks section 3.1.
func threeEquilibria(c *reports.Cell) error {
	found, err := equilibria.Find(c.Context(), c.Model("reduced"))
	if err != nil {
		return err
	}
	c.Group("", "The equilibria of system (3).")
	c.Check("count", check.Number{Value: len(found.Points), Note: "Counted at the parameters of case 1."})
	c.Check("t1", check.Formula{Domain: atT1(c), Model: "x; y"})
	c.Check("t2", check.Formula{Domain: atT2(c), Model: "x; y"})
	c.Check("t3.x", check.Formula{Domain: atT3(c), Model: "x"})
	c.Check("t3.y", check.Formula{Domain: atT3(c), Model: "y"})
	c.Check("t3.x-positive", check.Theorem{Domain: atT3(c), OnlyIf: true, Then: "x > 0"})
	c.Check("t3.y-positive", check.Theorem{Domain: atT3(c), OnlyIf: true, Then: "y > 0"})
	c.Check("t3.positive", check.Theorem{Domain: atT3(c), OnlyIf: true, Then: "x > 0 and y > 0"})
	c.Check("merge.t2", check.Formula{Domain: lowering(c, "gamma"), Model: "meeting; x; y"})
	c.Check("merge.t1", check.Formula{
		Domain: lowering(c, "delta"), Model: "x; y", Corrected: "0; alpha/beta", Note: "T₃ is followed from each sample down to δ = 0.",
	})
	return nil
}

// lemmas checks section 3.2.
func lemmas(c *reports.Cell) error {
	const (
		entries    = "J11; J12; J21; J22"
		roots      = "root1; root2"
		polynomial = "(lambda - root1)*(lambda - root2)"
	)
	anyState := &check.Domain{
		Model: c.Model("reduced"), Ranges: rates + "; 0 <= x, y <= 2", Samples: 100,
		Derive: func(s *check.Sample) error { return linearize(s, audit.State(s)) },
	}
	c.Group("", "The Jacobian of system (3), and Lemmas 1 and 2.")
	c.Check("jacobian", check.Formula{Domain: anyState, Model: entries})
	c.Check("lemma1.jacobian", check.Formula{Domain: atT1(c), Model: entries})
	c.Check("lemma1.roots", check.Formula{Domain: atT1(c), Model: roots, AnyOrder: true})
	c.Check("lemma1", check.Theorem{Domain: atT1(c), Then: "saddle"})
	c.Check("lemma2.jacobian", check.Formula{Domain: atT2(c), Model: entries})
	c.Check("lemma2.roots", check.Formula{Domain: atT2(c), Model: roots, AnyOrder: true})
	c.Check("lemma2", check.Theorem{Domain: atT2(c), Then: "stable"})

	d, ab := atT3(c), []string{"A", "B"}
	c.Group("", "Lemma 3.")
	for _, entry := range []string{"11", "12", "21", "22"} {
		c.Check("M"+entry, check.Formula{Domain: d, Model: "J" + entry})
	}
	c.Check("lemma3.expanded", check.Formula{Domain: d, Steps: []string{"M11", "M12", "M21", "M22"}, Model: polynomial})
	c.Check("A", check.Formula{Domain: d, Model: "J11 + J22"})
	c.Check("B", check.Formula{Domain: d, Model: "J11*J22 - J12*J21"})
	c.Check("lemma3.polynomial", check.Formula{Domain: d, Steps: ab, Model: polynomial})
	c.Check("lemma3.roots", check.Formula{Domain: d, Steps: ab, Model: roots, AnyOrder: true})
	c.Check("lemma3.A-negative", check.Theorem{Domain: given(d, "gamma > delta + phi"), Then: "J11 + J22 < 0"})
	c.Check("lemma3.B-positive", check.Theorem{Domain: given(d, "J11 + J22 < 0"), Steps: ab, Then: "delta < gamma - phi"})
	c.Check("lemma3", check.Theorem{Domain: d, Steps: ab, Then: "stable"})
	return nil
}

// given narrows a domain to the context of one step in a proof.
func given(d *check.Domain, condition string) *check.Domain {
	narrow := *d
	narrow.Given, narrow.Samples = condition, 30
	return &narrow
}

// conclusions checks what section 4 adds to the lemmas.
func conclusions(c *reports.Cell) error {
	c.Group("", "The conclusions, for system (3).")
	c.Check("conclusion.t2-saddle", check.Theorem{Domain: atT2(c), Then: "saddle"})
	c.Check("conclusion.t3", check.Theorem{Domain: atT3(c), Steps: []string{"A"}, Then: "stable"})
	return nil
}
