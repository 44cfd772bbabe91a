package lesliegower

import (
	"testing"

	"github.com/recount/recount/papers/internal/papertest"
	"github.com/recount/recount/reports/check"
)

func TestReferenceValues(t *testing.T) {
	r := papertest.Run(t, Report())
	r.Computed(map[string]string{
		"table2.te1.roots": "1, 3", "table2.te2.roots": "1, -3", "table2.te2.type": "saddle", "table2.te3.root1": "2",
		"table2.te4.point": "2, 4.5", "table2.te4.a": "1.777777778", "table2.te4.c": "2", "table2.te4.type": "stable on (0, 1.391471)",
	})
	if c := r.Check("table2.te3.root1"); c.Formula != "2.857142857" || c.Cause == "" {
		t.Errorf("the paper's formula gives %s, and the cause is %q", c.Formula, c.Cause)
	}
	if c := r.Check("te3.j11"); c.Cause != "k₁² in place of k₁" {
		t.Errorf("cause %q", c.Cause)
	}
	if f := r.Findings()[0]; f.Title != "Coexistence loses its stability at τ = 1.3915, below the paper’s own case τ = 1.4" {
		t.Errorf("the report leads with %q", f.Title)
	}
	r.Shows("τ = 1.391471493, ω = 1.092173082, l₁ = -1.298388e-02", "from 1.8026 to 2.1880",
		"0.003027694 ± 1.087670689i", "0.059165087 ± 1.172087206i", "1.388888889 ± 0.266435085i")
}

func TestVerdictsFollowTheInputs(t *testing.T) {
	papertest.Changes(t, Report(), "report.md", "k2 = 7", "k2 = 7.5", "table2.te3.point", check.Differs)
	papertest.Changes(t, Report(), "published.csv", `"2,8"`, `"2,0"`, "table2.te3.root1", check.Agrees)
}
