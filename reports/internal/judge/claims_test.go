package judge

import (
	"testing"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/reports/check"
)

const hutchinson = "x' = x*(1 - x(t - tau))\ntau = 2\nx(0) = 0.5\n0 <= x <= 5"

// claim holds a claim to its verdict, and one that differs to so many methods.
func claim(t *testing.T, printed string, computed any, want check.Verdict, methods int) {
	t.Helper()
	got := try(t, Statement{Text: printed}, computed)
	if got.Verdict != want || want == check.Differs && len(got.Evidence) != methods {
		t.Errorf("%s: %+v; want %s", printed, got.Result, want)
	}
}

func TestStability(t *testing.T) {
	for _, c := range []struct {
		model, printed string
		want           check.Verdict
		methods        int
	}{
		{"x' = x, y' = -y", "saddle point", check.Agrees, 0},
		{"x' = x, y' = -y", "unstable", check.Agrees, 0},
		{"x' = x, y' = -y", "unstable node", check.Differs, 1},
		{"x' = x, y' = -y", "source", check.Differs, 1},
		{"x' = x, y' = -y", "Locally asymptotically stable", check.Differs, 2},
		{"x' = x, y' = -y", "non-isolated", check.Differs, 2},
		{"x' = y - x, y' = -x - y", "stable focus", check.Agrees, 0},
		{"x' = y - x, y' = -x - y", "stable node", check.Differs, 1},
		{"x' = y - x, y' = -x - y", "not stable", check.Differs, 2},
		{"x' = -x", "globally asymptotically stable", check.Undecided, 0},
		{"x' = x", "globally asymptotically stable", check.Differs, 2},
		{"x' = 2x(t - 1) - x", "saddle", check.Undecided, 0},
		{"x' = y, y' = -x", "center", check.Agrees, 0},
		{"x' = y - x^3, y' = -x", "stable", check.Undecided, 0},
		{"x' = x + y, y' = y - x, z' = -z", "unstable spiral", check.Agrees, 0},
		{"x[n+1] = -2x, y[n+1] = 3y", "source", check.Agrees, 0},
		{"x[n+1] = -2x, y[n+1] = y/2", "sink", check.Differs, 2},
	} {
		m := parse(t, c.model)
		p, err := equilibria.Near(m, make([]float64, len(m.Vars())))
		if err != nil {
			t.Fatal(err)
		}
		claim(t, c.printed, check.Stability{Model: m, Point: p}, c.want, c.methods)
	}
}

func TestStableOn(t *testing.T) {
	on := check.StableOn{Model: parse(t, hutchinson), State: []float64{1}, Param: "tau", Lo: 0, Hi: 4}
	for printed, want := range map[string]check.Verdict{
		"[0, 1.5708)": check.Agrees, "τ < 1.57": check.Agrees, "(0, 1) ∪ (2, 3)": check.Differs, "τ ≥ 0": check.Differs, "(7, 8)": check.Undecided,
	} {
		claim(t, printed, on, want, 2)
	}
}

func TestBehavior(t *testing.T) {
	delayed := check.Behavior{Model: parse(t, hutchinson), State: []float64{1}}
	claim(t, "a limit cycle", delayed, check.Agrees, 0)
	claim(t, "converges", delayed, check.Differs, 2)
	logistic := func(r string) check.Behavior {
		return check.Behavior{Model: parse(t, "x[n+1] = r*x*(1 - x), x[0] = 0.3, r = "+r)}
	}
	claim(t, "period 4", logistic("3.5"), check.Agrees, 0)
	claim(t, "period 2", logistic("3.5"), check.Differs, 1)
	for _, text := range []string{"2-cycle", "a period-2 orbit", "period two", "2-periodic"} {
		claim(t, text, logistic("3.2"), check.Agrees, 0)
		claim(t, text, logistic("3.5"), check.Differs, 1)
	}
	claim(t, "an unstable 2-cycle", logistic("3.5"), check.Undecided, 0)
	claim(t, "a cycle of period 99", delayed, check.Undecided, 0)
	claim(t, "chaos", logistic("3.9"), check.Agrees, 0)
	claim(t, "chaos", logistic("2.5"), check.Differs, 2)
}

func TestCriticality(t *testing.T) {
	normalForm := "x' = a*x - y + s*x*(x^2 + y^2), y' = x + a*y + s*y*(x^2 + y^2), a = -1, s = "
	for text, words := range map[string][2]string{
		normalForm + "-1": {"supercritical", "subcritical"},
		normalForm + "1":  {"subcritical", "supercritical"},
		"x' = -x - (2.2618 + a)*tanh(x(t - 1)), a = -0.4": {"supercritical", "subcritical"},
		"x[n+1] = -(1 + a)*x + x^3, a = 0":                {"supercritical", "subcritical"},
	} {
		m := parse(t, text)
		d, err := bifurcation.Through(t.Context(), m, make([]float64, len(m.Vars())), "a", -0.5, 0.5)
		if err != nil {
			t.Fatal(err)
		}
		claim(t, words[0], check.Criticality{Model: m, Point: d.Points[0]}, check.Agrees, 0)
		claim(t, words[1], check.Criticality{Model: m, Point: d.Points[0]}, check.Differs, 2)
	}
}
