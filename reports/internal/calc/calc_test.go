package calc

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/judge"
	"github.com/recount/recount/reports/internal/scope"
)

const hopf = `hutchinson.bifurcations("tau", 0, 3)[0]`

func TestVerdicts(t *testing.T) {
	for _, c := range []struct {
		code    string
		verdict check.Verdict
		cause   string
	}{
		{"hopf = " + hopf + "\n" + `check("1.5708", hopf.at, where="Eq. 4")`, check.Agrees, ""},
		{`check("1.5707", ` + hopf + `)`, check.Truncated, ""},
		{`check("1.5710", ` + hopf + `["at"])`, check.Differs, ""},
		{`check("1.5708", ` + hopf + `.at, error=0.01)`, check.Undecided, ""},
		{`check("1.570796326794896619", ` + hopf + `.at)`, check.Undecided, ""},
		{`check("0", 0.32, exact=True)`, check.Differs, ""},
		{`check("50", 53.2, tolerance=5)`, check.Agrees, ""},
		{`check("4.0", 2*pi/` + hopf + `.omega, second=4.0)`, check.Undecided, ""},
		// The errors of chaotic orbits, of cancellation and of a double root reach the verdict by themselves.
		{`check("0.5000", logistic.at(r=4).state_at(200).x)`, check.Undecided, ""},
		{`check("0.5000", 1 - logistic.at(r=4).simulate(200).x[-1])`, check.Undecided, ""},
		{`check("0.7995", logistic.state_at(200).x if logistic.state_at(200).x > 0.7 else logistic.state_at(201).x)`, check.Agrees, ""},
		{`check("1.0", 1e17*(` + hopf + `.at - pi/2))`, check.Undecided, ""},
		{`check("1.000000000", polynomial_roots([1, -2, 1])[0].re)`, check.Undecided, ""},
		{`check("-0.25, 0.968", [model.roots()[0].re, model.roots()[0].im])`, check.Agrees, ""},
		{`check("1.5, 1", model.equilibrium().state)`, check.Differs, ""},
		{`check("1, 2", polynomial_roots([1, -3, 2]))`, check.Agrees, ""},
		// Words are judged by their meaning when they come from a result, even by way of a list.
		{`check("stable", [e.type for e in model.equilibria()][0])`, check.Agrees, ""},
		{`check("stable", "stable spiral")`, check.Differs, ""},
		{`check("unstable", model.equilibrium())`, check.Differs, ""},
		{`check("subcritical", ` + hopf + `.criticality)`, check.Differs, ""},
		{`check("saddle-node", ` + hopf + `)`, check.Differs, ""},
		{`check("transcritical", logistic.bifurcations("r", 0.5, 2)[0])`, check.Undecided, ""},
		{`check("chaos", logistic.orbit())`, check.Differs, ""},
		{`check("0 < tau < 1.6", hutchinson.stable_intervals("tau", 0, 3))`, check.Agrees, ""},
		{`check("it holds", claim(True, "yes", also=claim(False, "no", "another way")))`, check.Undecided, ""},
		{`check("a/b", formula(domain("1 <= a, b <= 2", derive=lambda s: dict(s.model.equilibrium([1, 1]).state)), "y"))`, check.Differs, "*"},
		{`check("period doubling", logistic.bifurcations("r", 2, 3.2)[0].type)`, check.Agrees, ""},
		{`check("supercritical Hopf", ` + hopf + `)`, check.Agrees, ""},
		{`check("supercritical flip", ` + hopf + `)`, check.Differs, ""},
		{`check("no Hopf bifurcation", ` + hopf + `)`, check.Undecided, ""},
		{`check("supercritical pitchfork", logistic.bifurcations("r", 0.5, 2)[0])`, check.Undecided, ""},
		// Named coordinates go by their names, and a matrix by its rows.
		{`check("y* = 1.5, x* = 1.0", model.equilibrium())`, check.Agrees, ""},
		{`check("y* = 1.0, x* = 1.5", model.equilibrium())`, check.Differs, ""},
		{`check("(ȳ, x̄) = (1.5, 1.0)", model.equilibrium().state)`, check.Agrees, ""},
		{`check("y₀ = 1.5, x₀ = 1.0", model.equilibrium())`, check.Agrees, ""},
		{`check("x₁ = 1.0, x₂ = 1.5", model.equilibrium())`, check.Agrees, ""},
		{`check("y* = 1.5", model.equilibrium())`, check.Agrees, ""},
		{`check("[[0.5, 1], [-1.5, -1]]", model.jacobian([1, 1.5]))`, check.Agrees, ""},
		{`check("0.5, -1.5; 1, -1", model.jacobian([1, 1.5]))`, check.Differs, ""},
		{`check("τ₀ = π/2", ` + hopf + `)`, check.Agrees, ""},
		{`check("y* = b/a", formula(domain("1 <= a, b <= 2", derive=lambda s: dict(s.model.equilibrium([1, 1]).state)), "y"))`, check.Agrees, ""},
		// A critical delay brings its frequency, so the slip is found with no formula.
		{`check("14.130796", hutchinson.crossings("tau")[0].delay(2))`, check.Differs, "π taken as 3.14"},
		{`check("14.1300", hutchinson.crossings("tau")[0].delay(2), formula="w = r; (pi/2 + 4*pi)/w", values=hutchinson)`, check.Differs, "π taken as 3.14"},
	} {
		b := newBench(t)
		if _, err := b.cell(c.code); err != nil {
			t.Errorf("%s: %v", c.code, err)
			continue
		}
		b.scope.Finish(nil)
		if got := b.doc.Checks[0]; got.Verdict != c.verdict || got.Cause != c.cause && c.cause != "*" {
			t.Errorf("%s: got %+v", c.code, got.Result)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range [][3]string{
		{`check(1.50, 1.5)`, "1:1", "digits set the tolerance"},
		{`check("1.5", "1.5")`, "1:1", "pass the number itself"},
		{`check("stable", model.equilibrium().stable)`, "1:1", "the equilibrium itself"},
		{`check("1", model.equilibria())`, "1:1", "pick one of its items"},
		{`check("1", 1, wher="x")`, "1:1", "did you mean where?"},
		{`check("1", 1, expect="wrong")`, "1:1", "not a verdict"},
		{`check("1", None)`, "1:1", "missing"},
		{`check("stable", model.equilibrium(), sign=True)`, "1:1", "only for a number"},
		{`check("1.2.3", 1)`, "1:8", "decimal point"},
		{`check("1", 1, formula="a + qq")`, "1:28", "qq"},
		{`check(published("hopff"), 1)`, "1:7", "did you mean hopf?"},
		{"def d(s):\n    return {'y': s.nope}\ncheck('a', formula(domain('1 <= a <= 2', derive=d), 'y'))", "2:20", "sample has no .nope"},
		{`check("a", formula(domain("1 <= a <= 2", derive=lambda s: 1), "y"))`, "1:1", "return a dict"},
		{`untestable("why")`, "1:1", "until it is checked"},
		{`hutchinson.at(tau=-1)`, "1:12", "negative"},
		{`model.at(bb=1)`, "1:7", "bb"},
		{`model.at("b", 1)`, "1:7", "needs its name"},
		{`model.set(b=1)`, "1:7", "model.at(tau=1)"},
		{`model.equilibira()`, "1:7", "did you mean equilibria?"},
		{`model.equilibria[0]`, "1:17", "parentheses"},
		{`model.equilibria().state`, "1:20", "pick one of its items"},
		{`model.equilibria()[3]`, "1:19", "out of range"},
		{`model.equilibrium().state.z`, "1:27", "x, y"},
		{`model.equilibrium().state[2]`, "1:26", "count from 0"},
		{`model.equilibrium().x`, "1:21", "write .state.x"},
		{`fail(model.parameters.items()[1])`, "1:1", `("b", 1.5)`},
		{`model.equilibrium([1])`, "1:7", "write [x, y]"},
		{`model.bifurcations(b, 0, 1)`, "1:20", "model.b"},
		{`model.bifurcations("b", 3, 1)`, "1:7", "not above"},
		{`model.eval("a + * 2")`, "1:17", ""},
		{`hutchinson.jacobian([1])`, "1:12", "jacobians"},
		{`logistic.within(x=(-1, 0.9)).at(r=0.9).equilibrium()`, "1:40", "say which one"},
		{`logistic.simulate(2.5)`, "1:10", "whole number"},
		{`model.simulate(1e9, 1e-3)`, "1:7", "limit of"},
		{`figure(time_series(model, variables="z"))`, "1:8", "z"},
		{`figure(model)`, "1:1", "want a panel"},
		{`table(["a"], [[1, 2]])`, "1:1", "header has 1"},
		{`table(["a"], [["x"*1000]]*10**4)`, "1:1", "limit of 1 MiB"},
		{`list(range(10**6))`, "1:1", "limit of 1 MiB"},
		{`eigenvalues([[1, 2]])`, "1:1", "square"},
	} {
		_, err := newBench(t).cell(c[0])
		fault, ok := errors.AsType[*source.Error](err)
		if !ok || !strings.HasPrefix(err.Error(), "n.md:"+c[1]+": ") || !strings.Contains(fault.Message+fault.Hint, c[2]) {
			t.Errorf("%s: want %s %s, got %v", c[0], c[1], c[2], err)
		}
	}
}

func TestLastExpressionIsShown(t *testing.T) {
	for code, want := range map[string]string{
		"model.equilibria()": "Equilibria. It is proven that there are no others in 0 ≤ x ≤ 10, 0 ≤ y ≤ 10. " +
			"[x y type eigenvalues] [[1 1.5 stable spiral −0.25 ± 0.9682458i]]",
		`logistic.bifurcations("r", 0.5, 2)[:1]`: " [type at r x direction] [[branch 1 0 1]]",
		`model.bifurcations("b", 0, 1)`:          "No bifurcation was found for 0 ≤ b ≤ 1.",
		"logistic.simulate(1)":                   "2 of the 2 rows of the simulation. [n x] [[0 0.3] [1 0.672]]",
		"model.jacobian([1, 1.5])":               "[[0.5, 1],\n [-1.5, -1]]\n",
		"x = 1/3\nprint(x)\nx":                   "0.3333333333333333\n0.3333333\n",
		"x = 1":                                  "",
		"time_series(model)":                     "figure 1",
	} {
		cell, err := newBench(t).cell(code)
		got := ""
		for _, out := range cell.Outputs {
			switch out := out.(type) {
			case *document.Text:
				got += out.Text
			case *document.Prose:
				got += out.Markdown
			case *document.Table:
				got += fmt.Sprint(out.Caption+" ", out.Header, out.Rows)
			case *document.Figure:
				got += "figure " + out.Number
			}
		}
		if err != nil || strings.ReplaceAll(got, `\`, "") != want {
			t.Errorf("%s shows %q (%v), want %q", code, got, err, want)
		}
	}
}

func TestNumbersShowOnlyKnownDigits(t *testing.T) {
	for want, n := range map[string]interp.Number{
		"1.570796":    {Value: math.Pi / 2, Err: 1e-12},
		"0.905":       {Value: 0.90512, Err: 0.004},
		"0":           {Value: 3e-17, Err: 1e-15},
		"0 ± 0.002":   {Value: 0.0003, Err: 0.002},
		"0.4 ± 0.1":   {Value: 0.43, Err: 0.12},
		"1.5e-9":      {Value: 1.5e-9},
		"1e20":        {Value: 1e20},
		"-∞":          {Value: complex(math.Inf(-1), 0)},
		"2 ± ∞":       {Value: 2, Err: math.Inf(1)},
		"1 - 0.5i":    {Value: 1 - 0.5i, Complex: true},
		"0 + 2i":      {Value: 1e-16 + 2i, Err: 1e-14, Complex: true},
		"1000 ± 3000": {Value: 1200, Err: 3000},
	} {
		if got := tidyNumber(n); got != want {
			t.Errorf("%v ± %v shows as %s, want %s", n.Value, n.Err, got, want)
		}
	}
}

func TestModelsAreBoundAsTheyCome(t *testing.T) {
	b := newBench(t)
	value := func(code string) string {
		text, err := b.Inline(source.Text("n.md", code))
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
	if _, err := b.cell("model = logistic\ndef kind(): return model.kind"); err != nil || value("kind()") != "map" {
		t.Errorf("a cell's own binding of model was lost (%v)", err)
	}
	b.addModel(t, "decay", "x' = -λ*x\nλ = 2")
	if got := value(`kind(), model.λ, decay.parameters["lambda"]`); got != `("flow", 2, 2)` {
		t.Errorf("after a new model: %s", got)
	}
}

func row(printed, compute string) scope.Row {
	return scope.Row{Statement: judge.Statement{Text: printed, At: source.Text("t.csv", printed)}, Compute: source.Excerpt("t.csv", 2, 9, compute)}
}

func TestRows(t *testing.T) {
	b := newBench(t)
	b.addModel(t, "escape", "x' = r*x^2\nr = 0.7\nx(0) = 1")
	for _, r := range []scope.Row{row("8.97143", " 2*math.pi/model.r"), row("1", "model.state_at(5).x"), row("3.3333", "model.state_at(1).x")} {
		if err := b.CheckRow(r); err != nil {
			t.Fatal(err)
		}
	}
	b.scope.Finish(nil)
	if c := b.doc.Checks; c[0].Cause != "π taken as 3.14" || c[1].Verdict != check.Undecided || c[2].Verdict != check.Agrees {
		t.Errorf("got %+v\n%+v\n%+v", c[0].Result, c[1].Result, c[2].Result)
	}
	for compute, want := range map[string]string{"2*r": "t.csv:2:11: r is not defined", "": "nothing in its compute", "x = 1": "gives no value"} {
		if err := b.CheckRow(row("1", compute)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", compute, err, want)
		}
	}
}

func TestRowsShareAnalysesButNotLists(t *testing.T) {
	b := newBench(t)
	for range 50 {
		if err := b.CheckRow(row("-0.5", `model.at(b=1).equilibria()[0].eigenvalues.pop().re`)); err != nil {
			t.Fatal(err)
		}
	}
	if len(b.memo) != 2 || b.doc.Count(check.Agrees) != 50 {
		t.Errorf("%d analyses are remembered, and %d rows agree", len(b.memo), b.doc.Count(check.Agrees))
	}
}

// No function may panic, whatever it is given.
func TestAnyArguments(t *testing.T) {
	values := []string{"None", "-1", "2", "math.nan", `"b"`, "[]", "[1, 1]", "{}", "model", "e", "1j", "model.box", "len"}
	var calls []string
	for name := range functions {
		calls = append(calls, name)
	}
	for name := range methods {
		calls = append(calls, "model."+name)
	}
	b := newBench(t)
	if _, err := b.cell("e = model.equilibrium()"); err != nil {
		t.Fatal(err)
	}
	for _, call := range calls {
		for _, first := range values {
			for _, rest := range append(each(values, func(v string) string { return ", " + v }), "", `, "b", 1, 2`, ", 1, 2, e") {
				code := call + "(" + first + rest + ")"
				if _, err := b.cell(code); err != nil && !strings.HasPrefix(err.Error(), "n.md:1:") {
					t.Errorf("%s: %v", code, err)
				}
			}
		}
	}
}

func BenchmarkRow(b *testing.B) {
	r := row("1.5708", hopf+".at")
	k := newBench(b)
	for b.Loop() {
		if len(k.doc.Checks) == scope.MaxChecks {
			k = newBench(b)
		}
		if err := k.CheckRow(r); err != nil {
			b.Fatal(err)
		}
	}
}
