package equilibria_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

const (
	gause = `g(s) = s/(10 + s); x' = 2x*(1 - x(t - 0.7)/40) - y*g(x) - 10; y' = 3y*(g(x) - g(20))
0 <= x <= 50, 0 <= y <= 50`
	leslie = `x' = (3 - x - 2y/(x + 7))*x; y' = (1 - 2y(t - 1.4)/(x(t - 1.4) + 7))*y
0 <= x <= 10, 0 <= y <= 10`
	ratio = `u[n+1] = u + h*(u*(1 - u) - u*v/(u + v) - 0.1u); v[n+1] = v + h*(0.35u*v/(u + v) - 0.1v)
h = 1, 0 <= u <= 2, 0 <= v <= 2`
	switching = `a' = -0.1a + 0.25b - 0.4b^2*y/(a + b); b' = -0.2b + 0.3a - 0.2a^2*y/(a + b)
y' = (-0.1 + (0.049870042*0.4b^2 + 0.06a^2)/(a + b))*y
0 <= a <= 10, 0 <= b <= 10, 0 <= y <= 10`
	monod = `x' = x*(1 - x/2) - 0.8x*y/(x + 0.5y^2); y' = 0.6x*y/(x + 0.5y^2) - 0.2y - 0.1x*y
0 <= x <= 10, 0 <= y <= 10`
	lorenz = "x' = 10(y - x); y' = x*(28 - z) - y; z' = x*y - 8z/3"
)

func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.model", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func find(t testing.TB, text string, options ...equilibria.Options) equilibria.Set {
	t.Helper()
	set, err := equilibria.Find(t.Context(), parse(t, text), options...)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	if set.Complete != (len(set.Open) == 0) {
		t.Errorf("%s: Complete is %v, and Open is %q", text, set.Complete, set.Open)
	}
	return set
}

// expect checks the points in order: each within its own error, and zeros exactly.
func expect(t *testing.T, text string, set equilibria.Set, want [][]float64, largestErr float64) {
	t.Helper()
	if len(set.Points) != len(want) {
		t.Errorf("%s: got %+v, want %v", text, set, want)
		return
	}
	for i, p := range set.Points {
		size := 0.0
		for j, w := range want[i] {
			size = max(size, math.Abs(w))
			if math.Abs(p.State[j]-w) > p.Err+4e-16*math.Abs(w) || w == 0 && math.Float64bits(p.State[j]) != 0 {
				t.Errorf("%s: got %v ± %g, want %v", text, p.State, p.Err, want[i])
			}
		}
		if p.Err > largestErr*max(size, 1) {
			t.Errorf("%s: %v has the error %g", text, p.State, p.Err)
		}
	}
}

func TestProofs(t *testing.T) {
	r72, r200, henon := math.Sqrt(72), math.Sqrt(200), math.Sqrt(6.09)
	for text, want := range map[string][][]float64{
		gause:  {{20 - r200, 0}, {20, 15}, {20 + r200, 0}},
		leslie: {{0, 0}, {0, 3.5}, {2, 4.5}, {3, 0}},
		lorenz: {{-r72, -r72, 27}, {0, 0, 0}, {r72, r72, 27}},
		"x[n+1] = 1 - 1.4x^2 + y; y[n+1] = 0.3x": {
			{(-0.7 - henon) / 2.8, 0.3 * (-0.7 - henon) / 2.8}, {(-0.7 + henon) / 2.8, 0.3 * (-0.7 + henon) / 2.8}},

		// Edges, of the box and of a function's domain.
		"x' = x*(0.3 - 0.1x); 0 <= x <= 3":                {{0}, {3}},
		"x' = x - 1.000000000001; 0 <= x <= 1":            nil,
		"x' = y - x; y' = sin(x) - 2y; x >= 0, y >= 0":    {{0, 0}},
		"x' = sqrt(1 - x^2) - 0.6":                        {{-0.8}, {0.8}},
		"x' = log(x) - 1":                                 {{math.E}},
		"x' = 2x^p/(1 + x^p) - x; p = 1.5, 0 <= x <= 0.3": {{0}},
		"x' = x*(sqrt(y - 1) + 1); y' = y*(2 - y)":        {{0, 2}},

		// The Krawczyk test passes on a box so large that it barely contracts.
		"x' = tanh(8(x - y)); y' = 1.3 + y + x; -3 <= x <= 3, -3 <= y <= 3": {{-0.65, -0.65}},

		// Poles, jumps and corners.
		"x' = 1/(x - 0.3) - 1":          {{1.3}},
		"x' = 1/x":                      nil,
		"x' = tan(x) - 1; -4 <= x <= 2": {{-0.75 * math.Pi}, {math.Pi / 4}},
		"x' = x*(1 - x/3) - x*y/(1 + x); y' = x*y/(1 + x) - y/2": {{0, 0}, {1, 4.0 / 3}, {3, 0}},
		"x' = 0.5 - heav(x)":                       nil,
		"x' = abs(x - 1) - y; y' = max(x, 2) - 3y": {{1.0 / 3, 2.0 / 3}, {5.0 / 3, 2.0 / 3}},
		"x' = x/(1 - exp(-x)) - 2log(2)":           {{math.Ln2}},

		// Scales, underflow and close pairs.
		"x' = (x - 1e-12)*(x - 3e-12)*(x - 1e20); -1e100 <= x <= 1e100":      {{1e-12}, {3e-12}, {1e20}},
		"x' = x^2 - x - 2; -1e307 <= x <= 1e307":                             {{-1}, {2}},
		"x' = 2e-9 - x - 1e-21*y; y' = 1e30*x^2 - y; x >= 0, 0 <= y <= 1e15": {{1e-9, 1e12}},
		"x' = (x - 1)*exp(-x^2)":                                             {{1}},
		"x' = 1 - tanh(x)":                                                   nil,
		"x' = (x - 1)*(x - 1.0000000001)":                                    {{1}, {1.0000000001}},
		"x' = x*(1 - x) - 0.2500000001":                                      nil,

		// Multiple zeros that need no rounding.
		"x' = x*(r - x); r = 0":  {{0}},
		"x' = (x - 1)^2":         {{1}},
		"x' = y; y' = x^2 + x*y": {{0, 0}},
	} {
		set := find(t, text)
		expect(t, text, set, want, 1e-13)
		if !set.Complete || slices.ContainsFunc(set.Points, func(p equilibria.Point) bool { return !p.Proven }) {
			t.Errorf("%s is not proven: %+v", text, set)
		}
	}
}

func TestMultipleZeros(t *testing.T) {
	for text, want := range map[string][]float64{
		"x' = x^2 - 0.2x + 0.01":           {0.1},
		"x' = x^3 - 3x^2 + 3x - 1":         {1},
		"x' = y - x^2; y' = y - 2x + 1":    {1, 1},
		"x' = x^4 - 4x^2 + 4; 0 <= x <= 9": {math.Sqrt2},
		"x' = sin(x) - x":                  {0},
	} {
		set := find(t, text)
		expect(t, text, set, [][]float64{want}, 1e-4)
		if set.Complete || len(set.Points) > 0 && set.Points[0].Spectrum.Type != spectrum.NonHyperbolic {
			t.Errorf("%s: got %+v", text, set)
		}
		guess := slices.Clone(want)
		guess[0] += 0.01
		p, err := equilibria.Near(parse(t, text), guess)
		if err != nil || p.Spectrum.Type != spectrum.NonHyperbolic {
			t.Fatalf("%s: Near gives %+v, %v", text, p, err)
		}
		expect(t, text, equilibria.Set{Points: []equilibria.Point{p}}, [][]float64{want}, 1e-3)
	}
}

func TestSingularOrigin(t *testing.T) {
	for _, c := range []struct {
		text     string
		vanishes bool
		points   [][]float64
	}{
		{ratio, true, [][]float64{{13.0 / 70, 13.0 / 28}, {0.9, 0}}},
		{monod, true, [][]float64{{2, 0}}},
		{"x' = -x*log(x/3)", true, [][]float64{{3}}},
		{"x' = sqrt(x) - x", true, [][]float64{{1}}},
		{"x' = sin(x)/x - 1", true, nil},
		{"x' = sin(x)/x - 2/pi", false, [][]float64{{-math.Pi / 2}, {math.Pi / 2}}},
		{"x' = 1 - x - x/(x + y); y' = -y; x >= 0, y >= 0", false, nil},
	} {
		set := find(t, c.text, equilibria.Options{Effort: 0.05})
		expect(t, c.text, set, c.points, 1e-13)
		if len(set.Singular) != 1 || slices.Max(set.Singular[0].State) != 0 || set.Singular[0].Vanishes != c.vanishes || c.vanishes && set.Complete {
			t.Errorf("%s: got %+v", c.text, set)
		}
	}
}

// The right-hand side is 0/0 all along the predator's axis, and tends to zero only at its foot.
func TestSingularLine(t *testing.T) {
	set := find(t, switching, equilibria.Options{Effort: 0.01})
	if len(set.Points) != 1 || len(set.Singular) != 1 || len(set.Open) != 1 || !set.Singular[0].Vanishes {
		t.Fatalf("got %+v", set)
	}
	for i, want := range []float64{2.489805385, 2.850358959, 0.761811573} {
		if got := set.Points[0].State[i]; math.Abs(got-want) > 2e-8 {
			t.Errorf("coordinate %d is %v, want %v", i, got, want)
		}
	}
}

func TestNoZeroBesideAPole(t *testing.T) {
	if set := find(t, "x' = (y + x) - max(x, x); y' = (0.3 + 1.3x)/atan(y)", equilibria.Options{Effort: 0.03}); len(set.Points) > 0 || set.Complete {
		t.Errorf("got %+v", set)
	}
}

func TestContinua(t *testing.T) {
	for text, isolated := range map[string][][]float64{
		"x' = 0":             nil,
		"x' = max(0, x - 1)": nil,
		"S' = -0.3S*I; I' = 0.3S*I - 0.1I; R' = 0.1I; S >= 0, I >= 0, R >= 0":              nil,
		"a' = c - 2a*b; b' = c - 2a*b; c' = 2a*b - c":                                      nil,
		"a' = -0.04a + 1e4*b*c; b' = 0.04a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; 0 <= c <= 1": nil,
		"x' = x*(1 - x^2 - y^2); y' = y*(1 - x^2 - y^2)":                                   {{0, 0}},
		"x' = (x - 3)*(y - x^2); y' = (y - 2)*(y - x^2)":                                   {{3, 2}},
	} {
		set := find(t, text)
		expect(t, text, set, isolated, 1e-13)
		if len(set.Continua) == 0 || len(set.Open) > 3 || !strings.Contains(strings.Join(set.Open, ""), "continuum") {
			t.Errorf("%s: got %+v", text, set)
		}
	}
}

// The zeros of p(u) = q(v) = 0 form a grid, which a change of variables hides.
func TestPlantedZeros(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 60 {
		a, b, scale := rng.Float64()-0.5, rng.Float64()-0.5, math.Pow(10, float64(rng.IntN(13)-6))
		var zeros [2][]float64
		var product [2]string
		for k, name := range []string{"u", "v"} {
			product[k] = "1"
			for range 1 + rng.IntN(3) {
				zeros[k] = append(zeros[k], 4*rng.Float64()-2)
				product[k] += fmt.Sprintf("*(%s - (%v))", name, zeros[k][len(zeros[k])-1])
			}
		}
		text := fmt.Sprintf("u = x + (%v)*y/s; v = y/s + (%v)*x; s = %v; p = %s; q = %s; x' = p + q/3; y' = (q - p/2)*(2 + sin(x)); -9 <= x <= 9, -9s <= y <= 9s",
			a, b, scale, product[0], product[1])
		var want [][]float64
		for _, u := range zeros[0] {
			for _, v := range zeros[1] {
				want = append(want, []float64{(u - a*v) / (1 - a*b), scale * (v - b*u) / (1 - a*b)})
			}
		}
		slices.SortFunc(want, slices.Compare)
		set := find(t, text)
		if !set.Complete || len(set.Points) != len(want) {
			t.Fatalf("%s: got %+v, want %v", text, set, want)
		}
		for i, p := range set.Points {
			if math.Abs(p.State[0]-want[i][0]) > 1e-12 || math.Abs(p.State[1]-want[i][1]) > 1e-12*scale {
				t.Errorf("%s: got %v, want %v", text, p.State, want[i])
			}
		}
	}
}

// Six weak competitors coexist in every combination.
func TestEveryCommunity(t *testing.T) {
	text := "all = x0 + x1 + x2 + x3 + x4 + x5"
	for i := range 6 {
		text += fmt.Sprintf("; x%d' = x%[1]d*(1 - x%[1]d - all/10)", i)
	}
	set := find(t, text)
	inner := set.Positive()
	if !set.Complete || len(set.Points) != 64 || len(inner) != 1 || inner[0].State[3] != 0.625 || !inner[0].Spectrum.Stable {
		t.Errorf("%d points, of which %+v are positive; open: %v", len(set.Points), inner, set.Open)
	}
	if p, ok := set.Nearest([]float64{1, 0, 0, 0, 0, 0.1}); !ok || math.Abs(p.State[0]-1/1.1) > 1e-15 || p.State[5] != 0 {
		t.Errorf("the nearest is %+v", p)
	}
	if _, ok := set.Nearest([]float64{1}); ok {
		t.Error("a state of the wrong length has a nearest point")
	}
}

func lorenz96(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "x%d' = (x%d - x%d)*x%d - x%[1]d + 8\n", i, (i+1)%n, (i+n-2)%n, (i+n-1)%n)
	}
	return text.String()
}

func TestFallsBackOnNewton(t *testing.T) {
	little := equilibria.Options{Effort: 0.02}
	set, uniform := find(t, lorenz96(20), little), slices.Repeat([]float64{8}, 20)
	if p, _ := set.Nearest(uniform); set.Complete || !p.Proven || !slices.Equal(p.State, uniform) || !strings.Contains(set.Open[0], "Newton") {
		t.Errorf("got %+v", set)
	}
	if again := find(t, lorenz96(20), little); !reflect.DeepEqual(set, again) {
		t.Error("two runs differ")
	}
	if set = find(t, "x' = sin(x); y' = cos(y)"); set.Complete || !strings.Contains(set.Open[0], "limit of 2000") {
		t.Errorf("4032 equilibria give %d points and %q", len(set.Points), set.Open)
	}
}

func TestNear(t *testing.T) {
	for _, c := range []struct {
		text        string
		guess, want []float64
	}{
		{gause, []float64{22, 12}, []float64{20, 15}},
		{gause, []float64{35, 0.1}, []float64{20 + math.Sqrt(200), 0}},
		{lorenz, []float64{0.1, -0.2, 0.1}, []float64{0, 0, 0}},
		{"x' = atan(x - 200)", []float64{150}, []float64{200}},
		{"x' = log(x)", []float64{50}, []float64{1}},
		{"x' = -x^3", []float64{1}, []float64{0}},
		{"x' = 1e-20 - x", []float64{1}, []float64{1e-20}},
		{"x' = 1e12 - x; y' = 1e-30*x - y^2", []float64{1, 1}, []float64{1e12, 1e-9}},
	} {
		p, err := equilibria.Near(parse(t, c.text), c.guess)
		if err != nil || !p.Proven || !slices.EqualFunc(p.State, c.want, func(u, v float64) bool { return math.Abs(u-v) <= 1e-14*v }) {
			t.Errorf("%s: got %+v, %v; want %v", c.text, p, err, c.want)
		}
	}
	for text, guess := range map[string][]float64{
		"x' = 1 + x^2": {1}, "x' = exp(-x)": {700}, "x' = 1/x": {1}, "x' = 0.5 - heav(x)": {0}, "x' = x": {1, 2},
		"x' = 1e-10 + x^2": {0}, ratio: {0, 0}, "x' = -x + x*y/(x + y); y' = -y": {0.1, 0.1},
	} {
		if p, err := equilibria.Near(parse(t, text), guess); err == nil {
			t.Errorf("%s: a false equilibrium, %+v", text, p)
		}
	}
}

func TestRefusals(t *testing.T) {
	if _, err := equilibria.Find(t.Context(), parse(t, "x' = sin(t) - x")); err == nil || !strings.Contains(err.Error(), "depends on the time") {
		t.Errorf("a forced model gives %v", err)
	}
	if _, err := equilibria.Find(t.Context(), parse(t, lorenz), equilibria.Options{Effort: math.NaN()}); err == nil {
		t.Error("an effort of NaN is accepted")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := equilibria.Find(ctx, parse(t, lorenz96(20))); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search gives %v", err)
	}
}

func BenchmarkFind(b *testing.B) {
	for _, c := range [][2]string{{"gause", gause}, {"leslie", leslie}, {"ratio", ratio}, {"switching", switching}, {"monod", monod}, {"lorenz", lorenz}} {
		m := parse(b, c[1])
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				if _, err := equilibria.Find(b.Context(), m); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func BenchmarkNear(b *testing.B) {
	m := parse(b, switching)
	for b.Loop() {
		if _, err := equilibria.Near(m, []float64{2.5, 2.8, 0.8}); err != nil {
			b.Fatal(err)
		}
	}
}

func TestOpenSidesMoveOut(t *testing.T) {
	for _, c := range []struct {
		text   string
		points int
		box    string
	}{
		{"x' = 100 - 0.01x; y' = 1 - y", 1, "[{-100000 100000} {-100 100}]"},
		{"x' = x*(1 - x/3e7); x >= 0", 2, "[{0 1e+08}]"},
		{"x' = 100 - 0.01x; x <= 5", 0, "[{-100 5}]"},
		{"x' = 10(y - x); y' = x*(350 - z) - y; z' = x*y - 8z/3", 3, "[{-100 100} {-100 100} {-1000 1000}]"},
		{"x' = sin(x)", 63, "[{-100 100}]"},
		{"x' = y; y' = 0.5 - sin(x) - y", 63, "[{-100 100} {-100 100}]"},
	} {
		set := find(t, c.text)
		if box := fmt.Sprint(set.Box); len(set.Points) != c.points || box != c.box || !set.Complete {
			t.Errorf("%s: %d points in %s, open %q; want %d in %s", c.text, len(set.Points), box, set.Open, c.points, c.box)
		}
	}
}

func TestAContinuumOnAnEdgeIsOneOfItsOwn(t *testing.T) {
	set := find(t, "S' = I/2 - S*I; I' = S*I - I/2; 0 <= S, I <= 1")
	if len(set.Continua) != 2 {
		t.Errorf("got %v, want a state with I = 0 and one with S = 0.5", set.Continua)
	}
}
