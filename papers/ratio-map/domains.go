package ratiomap

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// The ranges that are sampled. The step spans three decades, so that it falls on both sides of every critical value.
const (
	rates = "0.1 <= theta, omega <= 1.5; 0.05 <= delta, rho2 <= 0.5; 0.05 <= rho1 <= 0.9"
	steps = "; 0.2 <= h <= 200"
)

// Samples per domain. On a border every sample bears on the statement, so fewer are needed.
const (
	openSamples   = 200
	borderSamples = 60
)

// linearize describes a state of the sample's model.
func linearize(s *check.Sample, state []float64) error {
	roots, err := spectrum.At(s.Model, state)
	if err != nil {
		return err
	}
	return describe(s, state, roots)
}

// describe gives a sample a state, the Jacobian there, its multipliers and their type.
// Of the two, lambda1 is the nearer to the unit circle.
func describe(s *check.Sample, state []float64, roots spectrum.Spectrum) error {
	if err := audit.SetJacobian(s, state, 1); err != nil {
		return err
	}
	near, far := roots.Roots[0], roots.Roots[1]
	if math.Abs(cmplx.Abs(far)-1) < math.Abs(cmplx.Abs(near)-1) {
		near, far = far, near
	}
	vars := s.Model.Vars()
	for name, value := range map[string]any{
		vars[0]: state[0], vars[1]: state[1], "lambda1": near, "lambda2": far,
		"T": s.Get("J11") + s.Get("J22"), "D": s.Get("J11")*s.Get("J22") - s.Get("J12")*s.Get("J21"),
		"sink": roots.Stable, "source": roots.Unstable == 2, "saddle": roots.Type == spectrum.Saddle,
		"nonhyperbolic": roots.Type == spectrum.NonHyperbolic || roots.Type == spectrum.Center,
	} {
		s.Set(name, value)
	}
	return nil
}

// atExtinction linearizes at the fixed point that Newton's method finds on the prey's axis.
func atExtinction(s *check.Sample) error {
	p, err := equilibria.Near(s.Model, []float64{1, 0})
	if err != nil {
		return err
	}
	return describe(s, p.State, p.Spectrum)
}

// atInterior linearizes at the positive fixed point, and leaves out a sample at which Newton's method reaches none.
func atInterior(s *check.Sample) error {
	for _, guess := range [][]float64{{0.5, 0.3}, {0.5, 2}} {
		p, err := equilibria.Near(s.Model, guess)
		if err != nil || !p.Proven || min(p.State[0], p.State[1]) < 1e-6 {
			continue
		}
		if err := describe(s, p.State, p.Spectrum); err != nil {
			return err
		}
		a, b := coefficients(s.Get("T"), s.Get("D"), s.Get("h"))
		s.Set("A", a)
		s.Set("B", b)
		return nil
	}
	return check.ErrOutside
}

// coefficients returns the paper's A and B. The map's Jacobian is I + hM, and they are the trace and the determinant of M.
func coefficients(trace, determinant, h float64) (a, b float64) {
	return (trace - 2) / h, (determinant - trace + 1) / (h * h)
}

// onBorder moves a sample's h to the nearest step at which a multiplier lies on the unit circle.
// A multiplier is 1 + hμ, where μ does not depend on h, so that step is −2 Re μ/|μ|².
// It adds phi, which is d|λ|²/dh there, and whether the fixed point is stable just before.
func onBorder(at func(*check.Sample) error) func(*check.Sample) error {
	return func(s *check.Sample) error {
		if err := at(s); err != nil {
			return err
		}
		h, border, speed := s.Get("h"), math.Inf(1), 0.0
		for _, name := range []string{"lambda1", "lambda2"} {
			mu := (s.Values[name] - 1) / complex(h, 0)
			step := -2 * real(mu) / real(mu*cmplx.Conj(mu))
			if step > 0 && math.Abs(math.Log(step/h)) < math.Abs(math.Log(border/h)) {
				border, speed = step, 2*real(cmplx.Conj(1+complex(step, 0)*mu)*mu)
			}
		}
		if math.IsInf(border, 1) {
			return check.ErrOutside
		}
		before, err := s.Model.With("h", justBefore*border)
		if err != nil {
			return err
		}
		roots, err := spectrum.At(before, audit.State(s))
		if err != nil {
			return err
		}
		s.Set("phi", speed)
		s.Set("stable_before", roots.Stable)
		if s.Model, err = s.Model.With("h", border); err != nil {
			return err
		}
		return linearize(s, audit.State(s))
	}
}

// justBefore is the fraction of a critical step at which stability is tried.
const justBefore = 0.999

// noSource confirms that a fixed point is no source, which a simulation can show only if it attracts.
func noSource(c *reports.Cell) func(*check.Sample) (check.Evidence, error) {
	return func(s *check.Sample) (check.Evidence, error) {
		e, err := audit.Probe(c, s.Model, audit.State(s))
		if err == nil && !e.Holds {
			err = errors.New("orbits leave the fixed point, as they do both a source and a saddle")
		}
		e.Holds = false
		return e, err
	}
}

// stableBefore simulates just below the sample's critical step.
func stableBefore(c *reports.Cell) func(*check.Sample) (check.Evidence, error) {
	return func(s *check.Sample) (check.Evidence, error) {
		e, err := audit.Probe(c, c.With(s.Model, "h", justBefore*s.Get("h")), audit.State(s))
		e.Detail = "just below this h, " + e.Detail
		return e, err
	}
}

// factored is the characteristic polynomial, from its roots.
const factored = "(lambda - lambda1)*(lambda - lambda2)"

// withLambda adds to a domain a value of λ at which to compare polynomials.
func withLambda(d *check.Domain) *check.Domain {
	wider := *d
	wider.Ranges, wider.Samples = d.Ranges+"; -2 <= lambda <= 2", borderSamples/2
	return &wider
}
