package preyswitching

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// criticalValue tests what section 3.4 says of δ̄, and equations (8) to (11).
func criticalValue(c *reports.Cell) error {
	searched := atE2(c, "searched", check.Domain{Ranges: withFree, Given: "positive_equilibria == 1", Samples: 60}, searchDelta)
	c.Group("", "The critical value δ̄")
	c.Check("hopf.imaginary", check.Theorem{Domain: border(c), Then: "re(λ1) == 0", Corrected: "a1*a2 = a3 and a2 > 0", Confirm: onAxis})
	c.Check("hopf.exists", check.Theorem{
		Domain: searched, When: "true", Then: "hopf_points >= 1", OnlyIf: true, Confirm: byContinuation(c),
		Corrected: "a1*a3 > 0 and (A_star*(x̄ + 2) + E_star)*(A_star*x̄ + E_star*(2x̄ + 1)) > 0",
		Note:      "The paper sets no condition, so it is read as said of all positive parameters with just one E₂.",
	})
	c.Check("hopf.unique", check.Theorem{
		Domain: searched, When: "true", Then: "zeros <= 1",
		Note: "Where there are several E₂, each can have its own value. In two like habitats, which no random sample hits, every δ₁ is one.",
	})

	hopf := crossing(c)
	spiral := atE2(c, "spiral", check.Domain{Ranges: withFree, Given: "v > 0", Samples: 30}, linearize)
	c.Group("", "The roots at δ̄, and away from it")
	c.Check("eq8", check.Formula{Domain: hopf, Model: "-" + determinant + "; -" + determinant})
	c.Check("eq9", check.Formula{Domain: hopf, Model: "λ1; λ2; λ3"})
	c.Check("eq10.pair", check.Formula{Domain: spiral, Model: "λ1; λ2"})
	c.Check("eq10.third", check.Formula{Domain: spiral, Model: "λ3", Corrected: "λ3 = -a1 - 2u", Note: "It holds at δ̄, which is all that the paper needs."})
	c.Check("eq11", check.Theorem{Domain: hopf, Then: "crosses"})
	return nil
}

// searchDelta adds the number of Hopf points for δ₁ > 0, and that of the zeros of a₁a₂ − a₃ that a scan of δ₁ finds.
func searchDelta(s *check.Sample, state []float64) error {
	at := &check.Sample{Model: s.Model, Values: map[string]complex128{}}
	switch err := toBorder(at, state); {
	case err == nil && at.Get("v") > 0:
		s.Set("hopf_points", 1)
	case err == nil || errors.Is(err, check.ErrOutside):
		s.Set("hopf_points", 0)
	default:
		return err
	}
	found, err := zeros(1e3, 13, func(delta float64) (float64, error) { return gap(s.Model, state[0]/state[1], delta) })
	s.Set("zeros", len(found))
	return errors.Join(err, linearize(s, state))
}

// onAxis decides without the roots whether one is on the imaginary axis: λ = iω needs a₁ω² = a₃, and ω = 0 or ω² = a₂.
func onAxis(s *check.Sample) (check.Evidence, error) {
	a2, a3 := s.Get("a2"), s.Get("a3")
	return check.Evidence{
		Method: "coefficients of the polynomial", Holds: a2 >= 0 || a3 == 0,
		Detail: fmt.Sprintf("a root iω needs a₃ = 0 or ω² = a₂, and here a₃ = %.3g and a₂ = %.3g", a3, a2),
	}, nil
}

// byContinuation confirms whether E₂ has a Hopf point, by following it in δ₁.
func byContinuation(c *reports.Cell) func(*check.Sample) (check.Evidence, error) {
	return func(s *check.Sample) (check.Evidence, error) {
		const lo, hi = 0.001, 10
		diagram, err := bifurcation.Through(c.Context(), s.Model, audit.State(s), "delta1", lo, hi)
		if err == nil && len(diagram.Open) > 0 {
			err = errors.New(diagram.Open[0])
		}
		count := len(slices.DeleteFunc(diagram.Points, func(p bifurcation.Point) bool { return p.Type != bifurcation.Hopf }))
		return check.Evidence{Method: "continuation", Holds: count > 0, Detail: fmt.Sprintf("%d Hopf points for δ₁ from %v to %v", count, lo, hi)}, err
	}
}

const (
	// numerator is SU + RT, from the speed at which the model's roots move.
	numerator = "-u'*(R^2 + S^2)"
	primes    = "FH′ and CG′ stand for the derivatives of F*H* and C*G*."
)

// firstRoot tests equations (12) to (16).
func firstRoot(c *reports.Cell) error {
	hopf := crossing(c)
	c.Check("eq12", check.Formula{Domain: hopf, Model: "0; 0"})
	for _, name := range []string{"R", "S", "T", "U"} {
		c.Check("eq13."+name, check.Formula{Domain: hopf, Model: name})
	}
	c.Check("eq14", check.Formula{Domain: hopf, Model: "re(λ1')"})
	c.Check("eq15", check.Formula{Domain: hopf, Model: numerator})
	c.Check("eq15.a1", check.Formula{Domain: hopf, Model: "a1'"})
	c.Check("eq16", check.Formula{Domain: hopf, Model: numerator, Corrected: "2*(A_star + E_star)*(FH' + CG')*v̄^2", Note: primes})
	return nil
}

// secondRoot tests equations (17) to (20), each with the true R, S, T and U.
func secondRoot(c *reports.Cell) error {
	hopf := crossing(c)
	c.Check("eq17.real", check.Formula{Domain: hopf, Model: "0", Corrected: "R*u' - S*v' + T"})
	c.Check("eq17.imaginary", check.Formula{Domain: hopf, Model: "0"})
	c.Check("eq18.R", check.Formula{Domain: hopf, Model: "R", Corrected: "R = -3*v̄^2 + a2"})
	c.Check("eq18.S", check.Formula{Domain: hopf, Model: "S"})
	c.Check("eq18.T", check.Formula{Domain: hopf, Model: "T", Note: "The first term has the opposite sign in Eq. 13. That does no harm, since a₁′ = 0."})
	c.Check("eq18.U", check.Formula{Domain: hopf, Model: "U"})
	c.Check("eq19", check.Formula{Domain: hopf, Model: "re(λ2')"})
	c.Check("eq20", check.Formula{Domain: hopf, Model: numerator, Note: "The term 3a₃′ has the opposite sign in Eq. 15. That does no harm, since a₃′ = 0."})
	c.Check("eq20.product", check.Formula{
		Domain: hopf, Model: numerator, Note: primes,
		Corrected: "4*a1*v̄^2*μ*β1*β2*δ2*x̄*y*(β2*x̄^3 - β1)/((x̄ + 1)*(δ1*β1 + δ2*β2*x̄^2)^2)",
	})
	return nil
}

// transversality tests the two lists of conditions that end section 3.4.
func transversality(c *reports.Cell) error {
	for _, equation := range []string{"14", "19"} {
		c.Check("conditions"+equation, check.Theorem{Domain: crossing(c), Then: "u' != 0"})
	}
	for _, equation := range []string{"14", "19"} {
		c.Check("alike"+equation, check.Theorem{Domain: likeHabitats(c), Then: "re(λ1') != 0", Confirm: swingChanges(c)})
	}
	excluded := "-β1*G_star'/(β2*H_star')"
	c.Check("condition.ii", check.Formula{Domain: crossing(c), Model: excluded, Corrected: excluded, Note: "This is a step of algebra, compared with the root of the expression before it."})
	excluded = "-β1*δ1/(β2*δ2)"
	c.Check("condition.iii", check.Formula{Domain: crossing(c), Model: excluded, Corrected: excluded, Note: "This too is a step of algebra: it is where the denominator vanishes."})
	return nil
}

// swingChanges confirms whether δ₁ moves the pair off the axis, by simulating a small oscillation at twice its value.
func swingChanges(c *reports.Cell) func(*check.Sample) (check.Evidence, error) {
	return func(s *check.Sample) (check.Evidence, error) {
		m, state, err := moved(s.Model, s.Get("x̄"), 2*s.Get("delta1"))
		if err != nil {
			return check.Evidence{}, err
		}
		if m, err = m.WithInitial([]float64{state[0], state[1], 1.05 * state[2]}); err != nil {
			return check.Evidence{}, err
		}
		turns, err := orbit.Turns(c.Context(), m, "y", 6*math.Pi/s.Get("v"))
		if err != nil || len(turns) < 4 {
			return check.Evidence{}, errors.Join(err, errors.New("the predator does not swing twice"))
		}
		growth := (turns[3].Value - turns[2].Value) / (turns[1].Value - turns[0].Value)
		return check.Evidence{
			Method: "simulation", Holds: math.Abs(growth-1) > 1e-5,
			Detail: fmt.Sprintf("with δ₁ doubled, one swing is still %.5f times the one before", growth),
		}, nil
	}
}
