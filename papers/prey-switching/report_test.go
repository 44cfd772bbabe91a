package preyswitching

import (
	"testing"

	"github.com/recount/recount/papers/internal/papertest"
	"github.com/recount/recount/reports/check"
)

func TestReferenceValues(t *testing.T) {
	r := papertest.Run(t, Report())
	for verdict, ids := range map[check.Verdict][]string{
		check.Agrees:    {"e1.point", "e2.x1", "e2.x2", "e2.y1", "e2.y2", "entry.A", "entry.C", "entry.E", "entry.F", "entry.G"},
		check.Differs:   {"entry.H", "sign.C", "sign.F", "e2.exists"},
		check.Undecided: {"e2.stable"},
	} {
		for _, id := range ids {
			if got := r.Check(id).Verdict; got != verdict {
				t.Errorf("%s is %s, want %s", id, got, verdict)
			}
		}
	}
	if f := r.Findings()[0]; f.Title != "The condition for a stable E₂ holds only where E₂ does not exist" {
		t.Errorf("the report leads with %q", f.Title)
	}
	r.Shows("δ₁ = 0.049870042, ω = 0.133083620, l₁ = 0.0397581 (subcritical)", "(2.489805385, 2.850358959, 0.761811573)")
}

func TestVerdictsFollowTheInputs(t *testing.T) {
	papertest.Changes(t, Report(), "report.md", "y' = (-mu +", "y' = (-2*mu +", "e2.x1", check.Differs)
	papertest.Changes(t, Report(), "published.csv", "C_star > 0", "C_star < 0", "sign.C", check.Agrees)
}
