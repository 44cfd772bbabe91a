package monodhaldane

import (
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/papers/internal/papertest"
	"github.com/recount/recount/reports/check"
)

func TestReferenceValues(t *testing.T) {
	r := papertest.Run(t, Report())
	r.Computed(map[string]string{
		"case1.point": "0.5, 0.22727272", "case1.roots": "-0.03618033989, -0.01381966011", "case1.type": "stable node",
		"case2.point": "0.3333333333, 0.28985507", "case2.roots": "-0.01666666667 ± 0.01972026594i", "case2.type": "stable spiral",
	})
	if got := r.Check("merge.t1").Corrected; got != "0; alpha/beta" {
		t.Errorf("T₃ at δ = 0 is corrected to %q", got)
	}
	if c := r.Check("reduction.jacobian"); c.Corrected == "" {
		t.Error("the Jacobian of system (1) has no corrected form")
	}
	if f := r.Findings()[0]; !strings.Contains(f.Title, "treated as a constant") {
		t.Errorf("the report leads with %q", f.Title)
	}
	r.Shows("0.1495 of the carrying capacity, at t = 41.4", "0.0538 of the carrying capacity, at t = 51.3", "| prey | 51.3 | 194.3 |", "| predator | 151.4 | 321.8 |", "stable node, with eigenvalues")
}

func TestCase1AtTime100(t *testing.T) {
	m, err := Report().Model("reduced")
	if err != nil {
		t.Fatal(err)
	}
	state, _, err := integrate.StateAt(t.Context(), m, 100)
	if err != nil || !floats.EqualApprox(state, []float64{0.27203583, 0.26956461}, 1e-8) {
		t.Errorf("the state is %v (%v)", state, err)
	}
}

func TestVerdictsFollowTheInputs(t *testing.T) {
	papertest.Changes(t, Report(), "report.md", "beta = 0.22,", "beta = 0.225,", "case1.type", check.Differs)
	papertest.Changes(t, Report(), "published.csv", "0.289855", "0.289865", "case2.point", check.Differs)
	papertest.Changes(t, Report(), "published.csv", `300, the prey",falls`, `300, the prey",rises`, "case2.prey-falls-again", check.Differs)
}
