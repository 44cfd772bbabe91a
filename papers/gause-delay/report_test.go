package gausedelay

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/papers/internal/papertest"
	"github.com/recount/recount/reports/check"
)

func TestReferenceValues(t *testing.T) {
	r := papertest.Run(t, Report())
	want := map[string]string{
		"table1.a11.x": "5.857864376", "table1.a12.x": "34.14213562", "table1.a11.type": "saddle", "table1.a12.type": "saddle",
		"table1.a11.root1": "-0.89180581", "table1.a11.root2": "1.414213562", "table1.a12.root1": "0.32037724", "table1.a12.root2": "-1.414213562",
		"table1.a2.root1": "-0.08333333333 + 0.57130455", "table1.a2.sum": "0.972222222", "table1.a2.discriminant": "0.50077160",
		"m1.criticality": "supercritical", "m2.criticality": "supercritical", "stable.second": "stable on (0, 0.6390592)",
	}
	for id, delays := range map[string]string{
		"table2.plus":  "0.63905920 7.494832696 14.35060618 21.20637967 28.06215316",
		"table2.minus": "-1.6103088 15.6649487 32.9402063 50.2154638 67.4907214",
		"table3.plus":  "0.50691277 11.61874516 22.73057754 33.84240991 44.95424229",
	} {
		for k, delay := range strings.Fields(delays) {
			want[fmt.Sprint(id, ".", k)] = delay
		}
	}
	r.Computed(want)
	r.Shows("0.916480878", "0.363710080", "0.565449972", "-6.535930e-03", "-1.824510e-03",
		"from 15.488 to 27.004", "from 14.720 to 25.929", "from 12.342 to 28.795", "leaves at t = 13.340215",
		"| 0.7 | 2 |", "| 3 | 2 |", "| 7 | 2 |", "| 16 | 4 |")
}

func TestTheTwelveDelaysAreOneFinding(t *testing.T) {
	r := papertest.Run(t, Report())
	i := slices.IndexFunc(r.Findings(), func(f check.Finding) bool { return f.ID == "finding-pi" })
	if i < 0 || len(r.Findings()[i].Checks) != 12 {
		t.Fatalf("findings: %v", r.Findings())
	}
	for _, id := range r.Findings()[i].Checks {
		if cause := r.Check(id).Cause; cause != "π taken as 3.14" {
			t.Errorf("%s: cause %q", id, cause)
		}
	}
}

func TestVerdictsFollowTheInputs(t *testing.T) {
	papertest.Changes(t, Report(), "report.md", "d = 2, e = 3", "d = 2, e = 3.01", "table3.plus.0", check.Differs)
	papertest.Changes(t, Report(), "published.csv", ",7.4913,", ",7.4948,", "table2.plus.1", check.Agrees)
}
