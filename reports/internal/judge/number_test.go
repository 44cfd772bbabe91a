package judge

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
)

func newJudge() *Judge {
	return &Judge{
		Row:     func(string) (Statement, bool) { return Statement{}, false },
		Command: func(m *model.Model) string { return fmt.Sprint(parameters(m)) },
	}
}

// try judges one statement, as a report with no other would.
func try(t testing.TB, s Statement, computed any) *document.Check {
	t.Helper()
	j := newJudge()
	c, err := j.Check(t.Context(), s, computed)
	if err != nil {
		t.Fatalf("%s: %v", s.Text, err)
	}
	j.Explain()
	return c
}

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("m.model", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestNumberVerdicts(t *testing.T) {
	pair := []complex128{-1.0/12 + 0.57130455i, -1.0/12 - 0.57130455i}
	second := func(v float64) check.Number { return check.Number{Value: 1.5, Second: &check.Number{Value: v}} }
	for _, c := range []struct {
		printed, tolerance string
		computed           any
		want               check.Verdict
	}{
		{"0.6390", "", 0.639059207, check.Truncated},
		{"0.5069", "", 0.506912778, check.Agrees},
		{"4.6923", "", 61.0 / 13, check.Agrees},
		{"7.4913", "", 7.494832696, check.Differs},
		{"0.5", "", 0.54, check.Agrees},
		{"E*(0.42, 0.052)", "", []float64{0.423, 0.0524}, check.Agrees},
		{"E = (S*, I*) = (0.42, 0.052)ᵀ", "", []float64{0.423, 0.0524}, check.Agrees},
		{"|λ| = 1.92", "", 1.9237, check.Agrees},
		{"Re λ₁ = -0.02", "", -0.0236, check.Agrees},
		{"2π/(3√3)", "", 2 * math.Pi / 3 / math.Sqrt(3), check.Agrees},
		{"π/2", "", 1.5708, check.Differs},
		{"E = (cos(π/2), sqrt(2))", "", []float64{0, math.Sqrt2}, check.Agrees},
		{"±√3 i", "", []complex128{complex(0, math.Sqrt(3)), complex(0, -math.Sqrt(3))}, check.Agrees},
		{"R₀ > 1", "", 1.2, check.Agrees},
		{"R₀ < 1", "", 1.2, check.Differs},
		{"0 < |λ| < 1", "", 0.2, check.Agrees},
		{"negative", "", -0.3, check.Agrees},
		{"< 0", "", check.Number{Value: -1e-9, Err: 1e-8}, check.Undecided},
		{"τ < 0.639", "", 0.63906, check.Undecided},
		{"0.50", "", 0.54, check.Differs},
		{"0", "", 0.32, check.Agrees},
		{"0", "exact", 0.32, check.Differs},
		{"(5.8578, 0)", "exact", []float64{5.857864, 0}, check.Truncated},
		{"(5.8578, 0)", "exact", []float64{5.857864, 0.3}, check.Differs},
		{"(1, 2)", "", []float64{2, 1}, check.Differs},
		{"1, 2", "", []complex128{2, 1}, check.Agrees},
		{"1.0, 1.0", "", []complex128{1, 2}, check.Differs},
		{"1, 1.2", "", []complex128{1.2, 1.4}, check.Agrees}, // the nearest pairing would fail
		{"-0.0833 ± 0.5713 i", "", pair, check.Agrees},
		{"-0.0833 ± 0.5713 i", "", pair[1], check.Agrees},
		{"-0.0833", "", pair, check.Differs},
		{"1.50", "", check.Number{Value: 1.51, Err: 0.02}, check.Undecided},
		{"1.50", "", check.Number{Value: 1.6, Err: 0.02}, check.Differs},
		{"1.50", "", math.NaN(), check.Undecided},
		{"1.50", "", errors.New("no convergence"), check.Undecided},
		{"50", "±5", 51.3, check.Agrees},
		{"50", "2%", 51.3, check.Differs},
		{"-0.3", "", check.Number{Value: -0.0065, SignOnly: true}, check.Agrees},
		{"0.3", "", check.Number{Value: -0.0065, SignOnly: true}, check.Differs},
		{"0.3", "", check.Number{Value: -1e-9, Err: 1e-8, SignOnly: true}, check.Undecided},
		{"0 < H < 20", "exact", model.Range{Lo: 0, Hi: 20}, check.Agrees},
		{"h < 4.7", "", model.Range{Lo: 0, Hi: 4.5}, check.Differs},
		{"1.5", "", second(1.51), check.Agrees},
		{"1.5", "", second(1.7), check.Undecided},
		{"1.7", "", second(1.7), check.Undecided},
		{"1.7", "", second(1.5), check.Differs},
		{"Saddle (pelana)", "", "saddle", check.Agrees},
		{"node", "", "saddle", check.Differs},
	} {
		if got := try(t, Statement{Text: c.printed, Tolerance: c.tolerance}, c.computed); got.Verdict != c.want {
			t.Errorf("%s [%s] against %v is %s, want %s", c.printed, c.tolerance, c.computed, got.Verdict, c.want)
		}
	}
}

func TestTheFirstDifferingDigitIsMarked(t *testing.T) {
	for _, c := range []struct {
		printed  string
		computed any
		want     string
	}{
		{"7.4913", 7.494832696, "7.49|13 7.49|4832696 0.0035"},
		{"(2, -4.57)", []float64{2, -4.52}, "(2, -4.5|7) 2, -4.5|2 0.05"},
		{"1 - 0.25i", 1 - 0.21i, "1 - 0.2|5i 1 - 0.2|1i 0.04"},
	} {
		r := try(t, Statement{Text: c.printed}, c.computed)
		mark := func(s string, at int) string { return s[:at] + "|" + s[at:] }
		if got := mark(r.Printed, r.PrintedMark) + " " + mark(r.Computed, r.ComputedMark) + " " + r.Difference; got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
}

func TestThreeColumns(t *testing.T) {
	paper := &check.Paper{Steps: []string{"w = a^2", "w + 1"}, Values: map[string]float64{"a": 1.1}}
	if c := try(t, Statement{Text: "2.21"}, check.Number{Value: 2.1, Paper: paper}); c.Formula != "2.21" || c.Cause != followsFormula {
		t.Errorf("a wrong formula: %+v", c.Result)
	}
	if c := try(t, Statement{Text: "2.21"}, check.Number{Paper: paper}); c.Verdict != check.Agrees || !strings.Contains(c.Note, "Only the paper's formula") {
		t.Errorf("a quantity of the paper's own: %+v", c.Result)
	}
}

func TestUnreadableStatements(t *testing.T) {
	for _, c := range []struct {
		statement Statement
		computed  any
		want      string
	}{
		{Statement{Text: "1,234"}, 1.234, "1.234"},
		{Statement{Text: "about one"}, 1.0, "printed:1:"},
		{Statement{Text: "(1, 2)"}, 1.0, "2 number(s) are printed, but 1 computed"},
		{Statement{Text: "1", Tolerance: "loose"}, 1.0, "tolerance"},
		{Statement{Text: "1"}, struct{}{}, "cannot be checked"},
		{Statement{Text: "wobbly"}, check.Stability{}, "no type of equilibrium"},
		{Statement{Text: "no chaos"}, check.Behavior{}, "no behavior"},
		{Statement{Text: "ab"}, check.Formula{Model: "a", Domain: &check.Domain{Ranges: "0 <= a, b <= 1"}}, "did you mean a*b?"},
		{Statement{Text: "a"}, check.Formula{Model: "a", Domain: &check.Domain{Ranges: "a >= 0"}}, "both ends"},
		{Statement{Text: "a"}, check.Formula{Model: "a", Domain: &check.Domain{Samples: 1e9}}, "limit"},
		{Statement{Text: "true"}, check.Claim{}, "needs evidence"},
	} {
		if _, err := newJudge().Check(t.Context(), c.statement, c.computed); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: error %v, want %q in it", c.statement.Text, err, c.want)
		}
	}
}

func TestTextsWithTwoReadingsAreRefused(t *testing.T) {
	for text, want := range map[string]string{"(0.639)": "accounting", "0.67π": "nothing more", "1 - 2": "a sum or a range", "f(2)": "expected a number"} {
		if _, err := newJudge().Check(t.Context(), Statement{Text: text}, 0.639); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", text, err, want)
		}
	}
	for _, text := range []string{"(0)", "(-0.639)", "(+0.639)", "E = (0.639)", "[0.639]"} {
		try(t, Statement{Text: text}, 0.639)
	}
}

func FuzzPrinted(f *testing.F) {
	for _, text := range []string{"1.5", "τ₀ = π/2", "(1, √2)", "±√3 i", "R₀ > 1", "< 0", "[[1, 2], [3, 4]]", "(x*, y*) = (1, 2)"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, computed := range []any{1.5, []float64{1, 2}, []complex128{1i, -1i}} {
			j := newJudge()
			if _, err := j.Check(t.Context(), Statement{Text: text}, computed); err != nil && err.Error() == "" {
				t.Fatal("an error without a message")
			}
			j.Explain()
		}
	})
}
