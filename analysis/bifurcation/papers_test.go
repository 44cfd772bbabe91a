package bifurcation

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
)

// The expected values in this file were computed apart from recount, with SymPy, NumPy and SciPy.
const (
	gauseRest   = "; g(s) = s/(10 + s); r = 2, K = 40, H = 10, tau = 0.7; 0 <= x <= 50, 0 <= y <= 50"
	gause1      = "x' = r*x*(1 - x(t - tau)/K) - y*g(x) - H; y' = 3*y*(g(x) - g(20))" + gauseRest
	gause2      = "x' = r*x*(1 - x/K) - y*g(x) - H; y' = y*(-2 + 3*g(x(t - tau)))" + gauseRest
	leslieGower = "x' = (4 - h - x - 2*y/(x + 7))*x; y' = (1 - 2*y(t - tau)/(x(t - tau) + 7))*y; h = 1, tau = 1.4; 0 <= x <= 10, 0 <= y <= 10"
	ratioMap    = "u[n+1] = u + h*(u*(1 - u) - u*v/(u + v) - 0.1*u); v[n+1] = v + h*(w*u*v/(u + v) - d*v); h = 1; 0 <= u <= 2, 0 <= v <= 2"
	ratioFlip   = ratioMap + "; w = 0.4, d = 0.45"
	ratioTorus  = ratioMap + "; w = 0.7, d = 0.2"
	switching   = "x1' = -0.1*x1 + 0.25*x2 - 0.4*x2^2*y/(x1 + x2); x2' = -0.2*x2 + 0.3*x1 - 0.2*x1^2*y/(x1 + x2);" +
		"y' = (-0.1 + (d1*0.4*x2^2 + 0.06*x1^2)/(x1 + x2))*y; d1 = 0.03; 0 <= x1 <= 10, 0 <= x2 <= 10, 0 <= y <= 10"
)

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.12g, want %.12g", what, got, want)
	}
}

// pointsAt returns the bifurcations whose first variable has the given value.
func pointsAt(d Diagram, x float64) []Point {
	return slices.DeleteFunc(slices.Clone(d.Points), func(p Point) bool { return math.Abs(p.State[0]-x) > 1e-8 })
}

func TestPublishedModels(t *testing.T) {
	for _, c := range []struct {
		name, text, param string
		lo, hi, x         float64
		at                []float64
		omega, l1, digit  float64
		criticality       string
	}{
		{"Gause 1", gause1, "tau", 0, 29, 20, []float64{0.639059207, 7.494832696, 14.350606184, 15.664948761, 21.206379672, 28.062153160}, 0.916480878, -6.535930e-3, 1e-9, Supercritical},
		{"Gause 2", gause2, "tau", 0, 45, 20, []float64{0.506912778, 11.618745157, 22.730577535, 33.842409914, 44.954242292}, 0.565449972, -1.824510e-3, 1e-9, Supercritical},
		{"Leslie–Gower", leslieGower, "tau", 0, 3, 2, []float64{1.391471493}, 1.092173082, -1.298388e-2, 1e-8, Supercritical},
		{"prey switching", switching, "d1", 0, 1, 2.489805385, []float64{0.049870042}, 0.133083620, 0.0397581, 1e-7, Subcritical},
	} {
		// Written as a product, a delay is no longer just the parameter, and continuation must agree with the formula.
		for _, text := range []string{c.text, strings.ReplaceAll(c.text, "t - tau", "t - tau*(1 + 1e-30*tau)")} {
			t.Run(c.name, func(t *testing.T) {
				d := follow(t, text, c.param, c.lo, c.hi)
				points := pointsAt(d, c.x)
				if len(points) != len(c.at) {
					t.Fatalf("want points at %v, got\n%s", c.at, describe(d))
				}
				for i, p := range points {
					near(t, p.Type, p.At, c.at[i], 1e-9)
					near(t, "the error", p.Err, 0, 1e-9)
				}
				first := points[0]
				near(t, "ω", first.Omega, c.omega, 1e-9)
				near(t, "l1", first.L1, c.l1, c.digit)
				if first.Type != Hopf || first.Direction != 1 || first.Criticality != c.criticality {
					t.Errorf("got %+v, want a %s Hopf point that destabilises", first, c.criticality)
				}
			})
		}
	}
}

func TestGauseStabilityNeverReturns(t *testing.T) {
	d, err := Through(t.Context(), parse(t, gause1), []float64{20, 15}, "tau", 0, 70)
	if err != nil {
		t.Fatal(err)
	}
	if got := d.Branches[0].Stable(); !slices.Equal(got, []model.Range{{Lo: 0, Hi: d.Points[0].At}}) {
		t.Errorf("stable on %v", got)
	}
	back := slices.DeleteFunc(d.Points, func(p Point) bool { return p.Direction > 0 })
	for k, at := range []float64{15.664948761, 32.940206325, 50.215463890, 67.490721454} {
		near(t, "τ⁻", back[k].At, at, 1e-9)
		near(t, "ω", back[k].Omega, 0.363710080, 1e-9)
	}
}

func TestRatioMap(t *testing.T) {
	d := follow(t, ratioTorus, "h", 0, 30)
	points := pointsAt(d, 13.0/70)
	if len(points) != 1 || points[0].Type != NeimarkSacker || points[0].Criticality != Supercritical {
		t.Fatal(describe(d))
	}
	near(t, "ĥ₀", points[0].At, 61.0/13, 1e-12)

	d = follow(t, ratioFlip, "h", 0, 50)
	if len(d.Points) != 2 || d.Points[0].Type != Flip || d.Points[1].Type != Flip {
		t.Fatal(describe(d))
	}
	near(t, "h₁", d.Points[0].At, 20.0/9, 1e-12)
	near(t, "h₂", d.Points[1].At, 40, 1e-11)
}

// As the predator grows more efficient, coexistence runs into the origin, where the model is 0/0.
func TestBranchIntoSingularPoint(t *testing.T) {
	d := follow(t, ratioTorus, "w", 0.1, 3)
	for _, p := range d.Points {
		if p.State[0] < 1e-6 {
			t.Errorf("the origin is no equilibrium, but has %+v", p)
		}
	}
	near(t, "invasion", d.Points[0].At, 0.2, 1e-12)
	if !slices.ContainsFunc(d.Branches, func(b Branch) bool { return math.Abs(b.Samples[len(b.Samples)-1].At-2) < 1e-6 }) {
		t.Errorf("no branch ends at w = 2:\n%s", describe(d))
	}
}

// ring returns a ring of n delayed neurons, whose modes are those of a scalar equation.
func ring(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "x%d' = -x%[1]d + g*tanh(x%d(t - tau))*%d; -2 <= x%[1]d <= 2;", i, (i+1)%n, min(2*i-1, 1))
	}
	return text.String() + "g = 1.05, tau = 1"
}

func TestTwentyVariables(t *testing.T) {
	// The first mode to grow has iω + 1 = g·exp(iπ/20 − iωτ).
	d := follow(t, ring(20), "g", 0.5, 1.02)
	if len(d.Points) != 1 {
		t.Fatal(describe(d))
	}
	p := d.Points[0]
	near(t, "the modulus", p.At, math.Hypot(1, p.Omega), 1e-11)
	near(t, "the phase", math.Atan(p.Omega)+p.Omega, math.Pi/20, 1e-11)
}

func BenchmarkFollow(b *testing.B) {
	for _, c := range []struct {
		name, text, param string
		lo, hi            float64
	}{
		{"gause/tau", gause1, "tau", 0, 30},
		{"gause/H", gause1, "H", 0, 25},
		{"leslie-gower/h", leslieGower, "h", 0, 5},
		{"ratio-map/h", ratioTorus, "h", 0, 5},
		{"prey-switching/d1", switching, "d1", 0, 1},
		{"lorenz", lorenz, "p", 0, 30},
		{"ring20/tau", ring(20), "tau", 0, 10},
		{"ring20/g", ring(20), "g", 0.5, 2},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				follow(b, c.text, c.param, c.lo, c.hi)
			}
		})
	}
}

func BenchmarkThrough(b *testing.B) {
	m := parse(b, gause1)
	for _, param := range []string{"tau", "H"} {
		b.Run(param, func(b *testing.B) {
			for b.Loop() {
				if _, err := Through(b.Context(), m, []float64{20, 15}, param, 0, 19); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
