package judge

import (
	"errors"
	"regexp"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/reports/check"
)

// harvested samples the positive fixed point of a harvested logistic map.
func harvested(t *testing.T) *check.Domain {
	m := parse(t, "u[n+1] = u + h*(g(u) - rho1*u)\ng(s) = s*(1 - s)\nh = 1, rho1 = 0.1, rho2 = 0.1")
	return &check.Domain{Model: m, Ranges: "0.1 <= h <= 5; 0.05 <= rho1, rho2 <= 0.9", Derive: func(s *check.Sample) error {
		p, err := equilibria.Near(s.Model, []float64{1})
		if err != nil {
			return err
		}
		s.Set("u", p.State[0])
		s.Set("mu", p.Spectrum.Roots[0])
		s.Set("stable", p.Spectrum.Stable)
		return nil
	}}
}

func TestFormulas(t *testing.T) {
	d := harvested(t)
	for _, c := range []struct {
		printed string
		formula check.Formula
		want    check.Verdict
		fixed   string
	}{
		{"u = 1 − ρ₁", check.Formula{Model: "u"}, check.Agrees, ""},
		{"1 + h(g'(u) - ρ₁)", check.Formula{Model: "mu"}, check.Agrees, ""},
		{"g(u) - rho1*u", check.Formula{Model: "0"}, check.Agrees, ""},
		{"F(h)", check.Formula{Model: "mu", Steps: []string{"k = 1 - rho1", "F(s) = 1 - s*k"}}, check.Agrees, ""},
		{"h ± sqrt(-u^2)", check.Formula{Model: "h - i*u; h + i*u", AnyOrder: true}, check.Agrees, ""},
		{"h ± sqrt(-u^2)", check.Formula{Model: "h - i*u; h + i*u"}, check.Differs, "h - sqrt(-u^2); h + sqrt(-u^2)"},
		{"u = 1 − ρ₂", check.Formula{Model: "u"}, check.Differs, "u = 1 - ρ₁"},
		{"1 + h*(1 - rho1)", check.Formula{Model: "mu"}, check.Differs, "1 - h*(1 - rho1)"},
		{"1.001 - rho1", check.Formula{Model: "u", Corrected: "1 - rho1"}, check.Differs, "1 - rho1"},
		{"1.001 - rho1", check.Formula{Model: "u", Corrected: "1.002 - rho1"}, check.Differs, ""},
		{"1.00000001 - rho1", check.Formula{Model: "u"}, check.Undecided, ""},
		{"1/(u - u)", check.Formula{Model: "u"}, check.Undecided, ""},
	} {
		c.formula.Domain = d
		got := try(t, Statement{Text: c.printed}, c.formula)
		if got.Verdict != c.want || got.Kind != "formula" || got.Corrected != c.fixed && !strings.Contains(c.printed, "±") {
			t.Errorf("%s is %s, corrected to %q; want %s and %q", c.printed, got.Verdict, got.Corrected, c.want, c.fixed)
		}
	}
}

func TestTheorems(t *testing.T) {
	d := harvested(t)
	confirm := func(holds bool, err error) func(*check.Sample) (check.Evidence, error) {
		return func(*check.Sample) (check.Evidence, error) { return check.Evidence{Holds: holds}, err }
	}
	for _, c := range []struct {
		printed string
		theorem check.Theorem
		want    check.Verdict
		says    string
	}{
		{"h < 2/(1 - rho1)", check.Theorem{OnlyIf: true}, check.Agrees, "evidence, not proof"},
		{"h < 2", check.Theorem{}, check.Agrees, ""},
		{"h < 2", check.Theorem{OnlyIf: true}, check.Differs, "the printed condition fails"},
		{"h < 2/(1 - rho2)", check.Theorem{OnlyIf: true}, check.Differs, "ρ₂ in place of ρ₁"},
		{"h < 2/(1 - rho2)", check.Theorem{Corrected: "h*(1 - rho1) < 2"}, check.Differs, "ρ₂ in place of ρ₁"},
		{"h < 0", check.Theorem{}, check.Undecided, "meets the hypothesis"},
		{"h < 0.12", check.Theorem{}, check.Undecided, "too few"},
		{"h < 4", check.Theorem{Confirm: confirm(false, nil)}, check.Differs, "second method"},
		{"h < 4", check.Theorem{Confirm: confirm(true, nil)}, check.Undecided, "do not concur"},
		{"h < 4", check.Theorem{Confirm: confirm(false, errors.New("too slow"))}, check.Undecided, "too slow"},
	} {
		c.theorem.Domain, c.theorem.Then = d, "stable"
		got := try(t, Statement{Text: c.printed}, c.theorem)
		text := got.Computed + got.Note + got.Cause
		for _, e := range got.Evidence {
			text += e.Method + e.Detail
		}
		if got.Verdict != c.want || !strings.Contains(text, c.says) {
			t.Errorf("%s is %s: %s; want %s and %q", c.printed, got.Verdict, text, c.want, c.says)
		}
	}
}

func TestACounterexampleIsRound(t *testing.T) {
	got := try(t, Statement{Text: "h < 2/(1 - rho2)"}, check.Theorem{Domain: harvested(t), Then: "stable"})
	if !regexp.MustCompile(`^h = \d, ρ₁ = 0\.0?\d, ρ₂ = 0\.0?\d$`).MatchString(got.Counterexample) || got.Replay == "" {
		t.Errorf("counterexample %s, replay %q", got.Counterexample, got.Replay)
	}
}

func TestAnEqualityIsSampledByDefiningIt(t *testing.T) {
	d := harvested(t)
	d.Ranges = "0.05 <= rho1 <= 0.9; h = 2/(1 - rho1)"
	if got := try(t, Statement{Text: "h*(1 - rho1) = 2"}, check.Theorem{Domain: d, Then: "mu == -1"}); got.Verdict != check.Agrees {
		t.Errorf("%+v", got.Result)
	}
}

func TestAnEmptyOrFailingDomainNeverAgrees(t *testing.T) {
	empty, failing := harvested(t), harvested(t)
	empty.Given, empty.Samples = "u < 0", 5
	failing.Derive = func(s *check.Sample) error {
		if s.Get("h") > 2 {
			return errors.New("no convergence")
		}
		return nil
	}
	for _, d := range []*check.Domain{empty, failing} {
		if got := try(t, Statement{Text: "h"}, check.Formula{Domain: d, Model: "h"}); got.Verdict != check.Undecided {
			t.Errorf("%+v", got.Result)
		}
	}
}

func TestNarrowingAHypothesisIsNoCause(t *testing.T) {
	for _, corrected := range []string{"", "h < 2"} {
		got := try(t, Statement{Text: "h < 2 + 2*rho2"}, check.Theorem{Domain: harvested(t), Then: "stable", Corrected: corrected})
		if got.Verdict != check.Differs || got.Cause != "" {
			t.Errorf("%+v", got.Result)
		}
	}
}
