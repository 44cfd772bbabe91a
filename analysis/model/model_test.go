package model_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
)

const gause = `# Gause predator and prey, with a delay
g(s) = s/(b + s)
x' = r*x*(1 - x(t - tau)/K) - y*g(x) - H
y' = mu*y*(g(x) - g(j))
r = 2, K = 40, b = 10, mu = 3, H = 10, j = 20, tau = 0.7
x(0) = 20, y(0) = 16
0 <= x <= 50, 0 <= y <= 50
`

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("m.model", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

func Example() {
	m, _ := model.Parse("logistic.model", []byte("dx/dt = r x(1 − x/K)\nr = 2, K = 10"))
	rate, _ := m.RHS([]float64{5})
	jacobians, _ := m.Jacobians([]float64{10})
	fmt.Println(m.Kind(), rate, jacobians[0].At(0, 0))
	// Output: flow [5] -2
}

func TestSpellings(t *testing.T) {
	for text, want := range map[string]float64{ // at x = 3
		"x' = 2x":                               6,
		"dx/dt = -x^2":                          -9,
		"dx(t)/dt = 2^x^2":                      512,
		"ẋ = x**2 − 2·x²":                       -9,
		"x'(t) = x(t)[1 - x(t - 1)]":            -6,
		"x' = r(1 - x)^2\nr = 2":                8,
		"x' = x(1 - x)":                         -6,
		"x' = ρ₁ x⁻¹; rho1 = 6":                 2,
		"x' = e*x, e = 2":                       6,
		"x' = e^x - exp(x) + 2e-1":              0.2,
		"a = 2*b\nx' = a*x\nb = 2":              12,
		"x' = 1 +\n x\n - 2\n-5 <= x <= 5":      2,
		"x' = (1 +\n x)":                        4,
		"x' = s(t - 1)\ns = x^2":                9,
		"x' = g'(x) + g''(2x)\ng(s) = s^3":      63,
		"x' = f(x, 1)\nf(a, x) = a - x":         2,
		"x' = if(x > 2 and not x > 4, 1, 0)":    1,
		"x' = min(x, 5, 2) + mod(-x, 2) + √4":   5,
		"x' = ln(x) - log(x) + arctan(1)*4/pi":  1,
		"x' = gamma*x, gamma = 2 # y' = broken": 6,
		"x' = sin*x + sin(0), sin = 2":          6,
		"x[n+1] = x[n]*(1 - x)":                 -6,
		"x(n+1) = r*x(n), r = 2":                6,
		"x' = x(1 - a x(t - 1)), a = 2":         -15,
		"x' = x(1 + sin(2t) - x)":               -6,
		"x[n+1] = x(1 - x[n])":                  -6,
		"x_{n+1} = r x_n (1 - x_{n}), r = 2":    -12,
		"xₙ₊₁ = r xₙ(1 − xₙ), r = 2":            -12,
		"x[n+1] = x_n*x, x_n = 2":               6,
		"eps*x' = 1 + x, eps = 0.5":             8,
		"2C dx/dt = 1 + x, C = 4":               0.5,
		"𝑑𝑥/𝑑𝑡 = 𝛼 𝑥,\nalpha = 2.5.":            7.5,
		"x' = n(1 - x), n = 2":                  -4,
		"\uFEFFx' = 1\r\nx(0) = 2\r\n":          1,
	} {
		if got, err := parse(t, text).RHS([]float64{3}); err != nil || !near(got[0], want) {
			t.Errorf("%q = %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestErrorsTeach(t *testing.T) {
	doubling := "x' = f0(x, x)\nf40(a, b) = a*b\n"
	for i := range 40 {
		doubling += fmt.Sprintf("f%d(a, b) = f%d(a + 1, b) + f%[2]d(a, b + 1)\n", i, i+1)
	}
	for text, want := range map[string][]string{
		"x' = xy\ny' = 1":                  {"m.model:1:6: xy has no value\n    x' = xy\n         ^", "did you mean x*y?"},
		"x' = αx, α = 1":                   {"did you mean α*x?"},
		"x' = rx(1 - x), r = 1":            {"did you mean r*x*(…)?"},
		"x' = x(-x + t)":                   {"delay must be constant"},
		"x' = x_n":                         {"x_n has no value"},
		"2x[n+1] = x":                      {"cannot stand on the left"},
		"x' = 1\n0 < x < ∞":                {"x >= 0"},
		"x' = r*x":                         {"1:6", "r has no value", "r = 1"},
		"x' = x(t - tau)\ntau = -1":        {"1:6", "negative"},
		"x' = x(t + 1)":                    {"negative"},
		"x' = x(t - x)":                    {"delay must be constant"},
		"x' = x(2t)":                       {"not a function"},
		"x' = x(0)":                        {"not a function"},
		"x' = r(t), r = 1":                 {"r is a constant"},
		"x' = 1/2x":                        {"part of the divisor"},
		"x' = r*x\nr = 0,5":                {"2:7", "decimals with a point"},
		"x' = (1 - x\ny' = 1":              {"1:6", "never closed"},
		"x' = 1 -":                         {"ends too early"},
		"x' = sinn(x)":                     {"did you mean sin?"},
		"x' = a\na = b, b = a":             {"in terms of itself"},
		"x' = 1\nx = 2":                    {"already defined on line 1", "x(0)"},
		"x' = 1\ny[n+1] = y":               {"cannot mix"},
		"x'' = -x":                         {"only first derivatives"},
		"x[n+1] = x[n-1]":                  {"earlier step"},
		"x' = 1\ny(0) = 1":                 {"y has an initial value but no equation"},
		"x' = 1\nx(0) = 1, x(0) = 2":       {"already has"},
		"x' = 1\n5 <= x <= 1":              {"empty"},
		"x' = a\na = 1/0":                  {"not a finite number"},
		"x' = 1\nunused = typo":            {"typo has no value"},
		"r = 1":                            {"no equation"},
		"x' = " + strings.Repeat("(", 999): {"nested deeper"},
		doubling:                           {"limit"},
	} {
		_, err := model.Parse("m.model", []byte(text))
		for _, part := range want {
			if err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%.40q: error %v; want %q in it", text, err, part)
			}
		}
	}
}

func TestJacobians(t *testing.T) {
	a, err := parse(t, gause).Jacobians([]float64{20, 15})
	if err != nil {
		t.Fatal(err)
	}
	got := slices.Concat(a[0].RawMatrix().Data, a[1].RawMatrix().Data)
	if want := []float64{5.0 / 6, -2.0 / 3, 0.5, 0, -1, 0, 0, 0}; !slices.EqualFunc(got, want, near) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestWith(t *testing.T) {
	m := parse(t, "x' = a*x(t - d)\na = 2b, b = 1, d = b\nx(0) = a\n0 <= x <= 10b")
	byFree, _ := m.With("b", 3)
	byDerived, _ := byFree.With("a", 5)
	for _, c := range []struct {
		m    *model.Model
		want string
	}{{m, "[2] [1] [2] [{0 10}]"}, {byFree, "[6] [3] [6] [{0 30}]"}, {byDerived, "[5] [3] [5] [{0 30}]"}} {
		rate, _ := c.m.RHS([]float64{1})
		if got := fmt.Sprint(rate, c.m.Delays(), c.m.Initial(), c.m.Box()); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	if _, err := m.With("b", -1); err == nil {
		t.Error("a negative delay was accepted")
	}
	if _, err := parse(t, gause).With("tua", 1); err == nil || !strings.Contains(err.Error(), "did you mean tau?") {
		t.Errorf("error %v", err)
	}
}

func TestBounds(t *testing.T) {
	for text, want := range map[string]string{
		"":                     "[{-100 100} {-100 100}]",
		"K = 700":              "[{-10000 10000} {-10000 10000}]",
		"0 <= x, y <= 5":       "[{0 5} {0 5}]",
		"0 <= x\ny <= 5":       "[{0 100} {-100 5}]",
		"x, y ≥ 0":             "[{0 100} {0 100}]",
		"0 <= x, 1 <= y":       "[{0 100} {1 100}]",
		"5 > x > 1, x(0) = 2":  "[{1 5} {-100 100}]",
		"x >= 0, x <= 2, y<=1": "[{0 2} {-100 1}]",
	} {
		if got := fmt.Sprint(parse(t, "x' = y, y' = x\n"+text).Box()); got != want {
			t.Errorf("%q: box %s, want %s", text, got, want)
		}
	}
}

func TestZeroOverZero(t *testing.T) {
	for text, want := range map[string]float64{"x*y/(x + y) + 2": 2, "x*y/(x + y)": 0, "sin(x)/x": 1, "x/(1 - exp(-x))": 1, "x*log(x)": 0} {
		if got, err := parse(t, "y' = 0, x' = "+text).RHS([]float64{0, 0}); err != nil || math.Abs(got[1]-want) > 1e-6 {
			t.Errorf("%s at 0 = %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"x/(x + y)", "1/x", "x/x^2", "sqrt(x - 1)"} {
		if got, err := parse(t, "y' = 0, x' = "+text).RHS([]float64{0, 0}); err == nil {
			t.Errorf("%s at 0 = %v, but it has no limit", text, got)
		}
	}
}

func TestTeX(t *testing.T) {
	equations, values := parse(t, gause).TeX()
	if want := `\frac{dx}{dt} &= r\,x\,\left(1 - \frac{x(t - \tau )}{K}\right) - y\,g(x) - H`; equations[0] != want {
		t.Errorf("got %s, want %s", equations[0], want)
	}
	if equations[2] != `g(s) &= \frac{s}{b + s}` || values[3] != `\mu  = 3` {
		t.Errorf("got %q and %q", equations[2], values[3])
	}
	m, _ := parse(t, "u[n+1] = u - (a - u)*-2, a = 8/3").With("a", 1)
	equations, values = m.TeX()
	if got, want := equations[0]+";"+values[0], `{u}_{n+1} &= {u}_{n} - (a - {u}_{n})\,(-2);a = 1`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{gause, "u[n+1] = u + h*(1-u)², h = 1, u[0] = .5", "x' = g'(x(t-1)), g(s) = s(t-1)", "ẋ = √x; x(t) = t", "x' = x(t-x(t-1)), x, x < 1", "x_{n+1} = x_n(1 - yₙ); yₙ₊₁ = x", "C dV/dt = 𝐼 - V, C = 2, I = 1."} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		m, err := model.Parse("m.model", []byte(text))
		if err != nil {
			if !strings.HasPrefix(err.Error(), "m.model:") {
				t.Errorf("the error names no file: %v", err)
			}
			return
		}
		if equations, _ := m.TeX(); len(equations) < len(m.Vars()) {
			t.Errorf("%d equations for %v", len(equations), m.Vars())
		}
		if rate, err := m.RHS(m.Initial()); err == nil && slices.ContainsFunc(rate, math.IsNaN) {
			t.Errorf("NaN passed as a value: %v", rate)
		}
		_, _ = m.Jacobians(m.Initial())
	})
}

func TestAForcingOfZeroIsNone(t *testing.T) {
	for text, want := range map[string]bool{
		"x' = a*heav(t - 1)*heav(2 - t) - x, a = 0": true,
		"x' = (a - 1)*x*sin(t)/2 - x, a = 1":        true,
		"x' = cos(w*t) - x, w = 0":                  true,
		"x' = cos(w*t) - x, w = 1":                  false,
		"x' = sin(t + a) - a*x, a = 0":              false,
		"x' = (a*x + 1)*t, a = 0":                   false,
	} {
		if got := parse(t, text).Autonomous(); got != want {
			t.Errorf("%s: autonomous is %v", text, got)
		}
	}
}
