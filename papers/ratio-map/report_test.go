package ratiomap

import (
	"testing"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/papertest"
	"github.com/recount/recount/reports/check"
)

func TestReferenceValues(t *testing.T) {
	r := papertest.Run(t, Report())
	r.Computed(map[string]string{
		"first.h1": "2.222222222", "first.h2": "40", "first.periods": "2, 4, 8, 16",
		"second.interior": "0.1857142857, 0.4642857143", "second.hat0": "4.692307692",
		"second.A": "-0.1244897959", "second.B": "0.02653061224", "second.Delta": "-0.09062473969",
		"second.h4": "16.06557377", "second.h5": "24.09836066",
	})
	r.Shows("2.222222", "2.721655", "2.826767", "2.849341", "2.855495", "1.995353")
}

func TestSlipsAreExplained(t *testing.T) {
	r := papertest.Run(t, Report())
	for id, cause := range map[string]string{
		"h1": "ρ₂ in place of ρ₁", "ns.determinant": "B² in place of B", "theorem2.ii": "", "theorem5.ii-loss": "",
	} {
		if got := r.Check(id).Cause; got != cause {
			t.Errorf("%s: the cause is %q, want %q", id, got, cause)
		}
	}
	for _, c := range r.Checks() {
		if c.Verdict == check.Differs && c.Kind != "number" && c.Corrected == "" && c.ID != "theorem4.iv-subject" {
			t.Errorf("%s has no corrected form", c.ID)
		}
	}
}

func TestVerdictsFollowTheInputs(t *testing.T) {
	papertest.Changes(t, Report(), "report.md", "rho1 = 0.1, delta = 0.2", "rho1 = 0.11, delta = 0.2", "first.h1", check.Differs)
	papertest.Changes(t, Report(), "published.csv", "16.0656", "16.0657", "second.h4", check.Differs)
	papertest.Changes(t, Report(), "published.csv", "h1 = 2/(1 - rho2)", "h1 = 2/(1 - rho1)", "h1", check.Agrees)
	papertest.Changes(t, Report(), "published.csv", "Delta > 0 and h > ĥ2", "Delta > 0 and h > ĥ1", "theorem4.ii-a", check.Differs)
}

// The report says that Theorem 3(iii)b would also hold with its first inequality reversed.
func TestTheSaddleThatTheorem3LeavesOut(t *testing.T) {
	p, err := equilibria.Near(euler(t, map[string]float64{"h": 2.5}), []float64{1, 0})
	if err != nil || p.Spectrum.Type != spectrum.Saddle {
		t.Errorf("between h₁ and h₂, with ω < δ + ρ₂, E₁ is a %s (%v)", p.Spectrum.Type, err)
	}
}

// The report says that the swapped start does not matter.
func TestBothStartsEndAlike(t *testing.T) {
	for h, want := range map[float64]orbit.Kind{4.6: orbit.Settles, 4.65: orbit.Settles, 4.75: orbit.Quasiperiodic, 5: orbit.Quasiperiodic} {
		for _, start := range [][2]float64{{0.5, 0.6}, {0.6, 0.5}} {
			fate := classify(t, map[string]float64{"omega": 0.7, "delta": 0.1, "rho2": 0.1, "h": h, "u": start[0], "v": start[1]})
			if fate.Kind != want {
				t.Errorf("at h = %v, from %v, %s", h, start, fate.Detail)
			}
		}
	}
}

// Left alone, v would pass through the subnormal numbers and could end as −5e−324.
func TestPredatorEndsAtZero(t *testing.T) {
	states, err := orbit.Iterate(t.Context(), euler(t, map[string]float64{"h": 2.9}), 10_000)
	if err != nil {
		t.Fatal(err)
	}
	if v := states[len(states)-1][1]; v != 0 {
		t.Errorf("v ends as %g", v)
	}
}

func euler(t *testing.T, values map[string]float64) *model.Model {
	t.Helper()
	m, err := Report().Model("euler")
	for name, v := range values {
		if err == nil {
			m, err = m.With(name, v)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func classify(t *testing.T, values map[string]float64) orbit.Fate {
	t.Helper()
	fate, err := orbit.Classify(t.Context(), euler(t, values))
	if err != nil {
		t.Fatal(err)
	}
	return fate
}
