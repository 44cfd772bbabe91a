package bifurcation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
)

// parse reads a model whose lines are joined by semicolons.
func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.model", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func follow(t testing.TB, text, param string, lo, hi float64) Diagram {
	t.Helper()
	d, err := Follow(t.Context(), parse(t, text), param, lo, hi)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

type want struct {
	kind      string
	at        float64
	direction int
}

// exactCase is a model whose bifurcations are known in closed form.
type exactCase struct {
	name, text string
	lo, hi     float64
	branches   int
	points     []want
}

const (
	lorenz      = "x' = 10*(y - x); y' = x*(p - z) - y; z' = x*y - 8/3*z; p = 28"
	brusselator = "x' = a - (p + 1)*x + x^2*y; y' = p*x - x^2*y; a = 2, p = 1; 0 <= x <= 10, 0 <= y <= 10"
	logistic    = "x[n+1] = p*x*(1 - x); p = 3; 0 <= x <= 1"
	henon       = "x[n+1] = 1 - p*x^2 + y; y[n+1] = 0.3*x; p = 1.4; -3 <= x <= 3, -3 <= y <= 3"
	lagLogistic = "x[n+1] = p*x*(1 - y); y[n+1] = x; p = 2; 0 <= x <= 1, 0 <= y <= 1"
	hutchinson  = "x' = r*x*(1 - x(t - p)); r = 1, p = 1; 0 <= x <= 5"
	mackeyGlass = "x' = 0.2*x(t - p)/(1 + x(t - p)^10) - 0.1*x; p = 17; 0 <= x <= 3"
)

// rotating returns a planar flow whose eigenvalues at the origin are growth ± iω.
func rotating(growth string) string {
	return fmt.Sprintf("g = %s; x' = g*x - y - x*(x^2 + y^2); y' = x + g*y - y*(x^2 + y^2); p = 0.3", growth)
}

var cubicFold = 2 / math.Sqrt(27)

var flowCases = []exactCase{
	{"fold", "x' = p - x^2; p = 1", -1, 1, 1, []want{{Fold, 0, 0}}},
	{"transcritical", "x' = p*x - x^2; p = 1", -1, 1, 2, []want{{BranchPoint, 0, 1}}},
	{"pitchfork", "x' = p*x - x^3; p = 1", -1, 1, 2, []want{{BranchPoint, 0, 1}}},
	{"subcritical pitchfork", "x' = p*x + x^3 - x^5; p = 1", -1, 1, 2, []want{{Fold, -0.25, 0}, {Fold, -0.25, 0}, {BranchPoint, 0, 1}}},
	{"two curved branches cross", "x' = (x - sin(p))*(x - 1 + p^2 - sin(p) - 0.51); p = 0; -5 <= x <= 5", 0, 2, 2, []want{{BranchPoint, math.Sqrt(1.51), 1}}},
	{"imperfect pitchfork", "x' = 1e-6 + p*x - x^3; p = 1", -1, 1, 2, []want{{Fold, 3 * math.Cbrt(0.25e-12), 0}}},
	{"avoided crossing", "x' = p^2 - x^2 + 1e-7; p = 1", -1, 1, 2, nil},
	{"hysteresis", "x' = p + x - x^3; p = 0", -1, 1, 1, []want{{Fold, -cubicFold, 0}, {Fold, cubicFold, 0}}},
	{"hysteresis near the cusp", "x' = p + 1e-4*x - x^3; p = 0.5", -1, 1, 1, []want{{Fold, -cubicFold * 1e-6, 0}, {Fold, cubicFold * 1e-6, 0}}},
	{"cusp", "x' = p - x^3; p = 0.5", -1, 1, 1, nil},
	{"isola", "x' = 1 - (x - 3)^2 - (p - 2)^2; p = 0", -4, 5, 1, []want{{Fold, 1, 0}, {Fold, 3, 0}}},
	{"a small isola beside a long branch", "x' = (x + 2)*(1e-4 - (x - 1)^2 - (p - 3)^2); p = 0", 0, 10, 2, []want{{Fold, 2.99, 0}, {Fold, 3.01, 0}}},
	{"a fold beyond the default box", "x' = p - 1 - (x/1000 - 5)^2; p = 0", 0, 2, 1, []want{{Fold, 1, 0}}},
	{"Bogdanov–Takens point", "x' = y; y' = p + x^2 - x*y; p = 0", -1, 1, 1, []want{{Fold, 0, 0}}},
	{"a forcing that is switched off", "x' = p - x^2 + a*sin(t); p = 1, a = 0", -1, 1, 1, []want{{Fold, 0, 0}}},
	{"isola cut by the range", "x' = 1 - x^2 - p^2; p = 0", -0.5, 2, 1, []want{{Fold, 1, 0}}},
	{"isola cut by the box", "x' = 1 - x^2 - p^2; p = 0; -0.9 <= x <= 0.9", -2, 2, 2, []want{{Fold, -1, 0}, {Fold, 1, 0}}},
	{"a short branch between two branch points", "x' = x*(1e-4 - (p - 0.5)^2 - x^2); p = 0", 0, 1, 2, []want{{BranchPoint, 0.49, 1}, {BranchPoint, 0.51, -1}}},
	{"branch point on the box's edge", "x' = x*(1 - x) - x*y; y' = y*(p*x - 0.5); p = 1; 0 <= x <= 2, 0 <= y <= 2", 0.1, 2, 3, []want{{BranchPoint, 0.5, 1}}},
	{"double zero root", "x' = p*x - x^3; y' = p*y - y^3; p = 1; 0 <= x <= 2, 0 <= y <= 2", -1, 1, 4, []want{{BranchPoint, 0, 1}}},
	{"fold on the range's end", "x' = p - x^2; p = 1", 0, 1, 1, []want{{Fold, 0, 0}}},
	{"Hopf on the lower end", rotating("-p"), 0, 1, 1, []want{{Hopf, 0, -1}}},
	{"Hopf on the upper end", brusselator, 1, 5, 1, []want{{Hopf, 5, 1}}},
	{"Hopf at the model's own value", rotating("p - 0.3"), -1, 1, 1, []want{{Hopf, 0.3, 1}}},
	{"two Hopf points in one step", rotating("1e-8 - (p - 0.5)^2"), 0, 1, 1, []want{{Hopf, 0.4999, 1}, {Hopf, 0.5001, -1}}},
	{"three Hopf points in one step", rotating("(p - 0.5)*(p - 0.503)*(p - 0.497)"), 0, 1, 1, []want{{Hopf, 0.497, 1}, {Hopf, 0.5, -1}, {Hopf, 0.503, 1}}},
	{"roots touch the axis", rotating("-(p - 0.5)^2"), 0, 1, 1, nil},
	{"two pairs trade places", "x' = (p - 0.5)*x - y; y' = x + (p - 0.5)*y; u' = (0.5003 - p)*u - 2*v; v' = 2*u + (0.5003 - p)*v; p = 0", 0, 1, 1, []want{{Hopf, 0.5, 1}, {Hopf, 0.5003, -1}}},
	{"neutral saddle", "x' = p*x + y; y' = x; p = 0", -1, 1, 1, nil},
	{"Brusselator", brusselator, 0, 8, 1, []want{{Hopf, 5, 1}}},
	{"Lorenz", lorenz, 0, 30, 2, []want{{BranchPoint, 1, 1}, {Hopf, 470.0 / 19, 1}, {Hopf, 470.0 / 19, 1}}},
	{"Hopf next to a fold", "x' = y; y' = p - 0.01*x + x^2 - x*y; p = -1", -1, 1, 1, []want{{Hopf, 0, -1}, {Fold, 2.5e-5, 0}}},
	{"a centre for every p", "x' = x*(p - y); y' = y*(x - 1); p = 1; 0 <= x <= 5, 0 <= y <= 5", 0.5, 2, 2, nil},
	{"Hamiltonian fold", "x' = y; y' = p - x^2; p = 1", -1, 1, 1, []want{{Fold, 0, 0}}},
	{"a pole inside the range", "x' = 1 - p*x; p = 1; -10 <= x <= 10", -1, 1, 2, nil},
	{"undefined at an end", "x' = x*(1 - x/p); p = 1; 0 <= x <= 5", 0, 2, 2, nil},
	{"no motion at an end", "x' = p*x*(1 - x); p = 1; 0 <= x <= 5", 0, 2, 2, nil},
	{"undefined beyond an end", "u' = p/(1 + v^2.5) - u; v' = p/(1 + u^2.5) - v; p = 3", 0, 3, 2, []want{{BranchPoint, math.Pow(2.0/3, 0.4) * 5 / 3, 1}}},
	{"a crossing at a shallow angle", "x' = -0.3*p - 0.73*x + 0.27*x^2 + 2*y^2; y' = y*(0.6*p + 1.44*x + 1.29*y); p = 0; -1 <= x <= 1, -0.2 <= y <= 1", -0.01, 0.5, 2, []want{{BranchPoint, 0, 1}}},
	{"a kink", "x' = p - x - abs(x)/2; p = 1", -1, 1, 1, nil},
	{"a bound that moves", "x' = x*(1 - x/p) - 2; p = 1; 0 <= x <= p", 1, 500, 1, []want{{Fold, 8, 0}}},
	{"a derived parameter", "x' = p - 2 - x^2; p = a*b, a = 1, b = 3", 0, 4, 1, []want{{Fold, 2, 0}}},
	{"large and small variables", "x' = 1e6*(2 - (p + 1)*x/1e6 + (x/1e6)^2*y*1e7); y' = (p*x/1e6 - (x/1e6)^2*y*1e7)/1e7; p = 1; 0 <= x <= 1e8, 0 <= y <= 1", 0.1, 8, 1, []want{{Hopf, 5, 1}}},
	{"a tiny parameter", "x' = p*1e9 + x - x^3; p = 0", -1e-9, 1e-9, 1, []want{{Fold, -cubicFold * 1e-9, 0}, {Fold, cubicFold * 1e-9, 0}}},
	{"a range of many decades", rotating("(p - 2)*(3 - p)/(1 + p^2)"), 0, 1e6, 1, []want{{Hopf, 2, 1}, {Hopf, 3, -1}}},
	{"a narrow range", brusselator, 4.9999999, 5.0000002, 1, []want{{Hopf, 5, 1}}},
}

var mapCases = []exactCase{
	{"logistic", logistic, 0, 4, 2, []want{{BranchPoint, 1, 1}, {Flip, 3, 1}}},
	{"Hénon", henon, -0.5, 1.4, 2, []want{{Fold, -0.1225, 0}, {Flip, 0.3675, 1}}},
	{"delayed logistic", lagLogistic, 0.5, 2.5, 2, []want{{BranchPoint, 1, 1}, {NeimarkSacker, 2, 1}}},
	{"Ricker", "x[n+1] = x*exp(p*(1 - x)); p = 1; 0 <= x <= 5", 0, 3, 2, []want{{Flip, 2, 1}}},
	{"neutral saddle", "x[n+1] = 2*x; y[n+1] = p*y; p = 0.3", 0.1, 0.9, 1, nil},
	{"Euler's method", "x[n+1] = x + p*x*(1 - x); p = 1; 0 <= x <= 2", 0, 3, 2, []want{{Flip, 2, 1}}},
	{"area-preserving", "x[n+1] = 1 - p*x^2 + y; y[n+1] = -x; p = 1; -5 <= x <= 5, -5 <= y <= 5", -2, 4, 2, []want{{Fold, -1, 0}, {Flip, 3, 1}}},
}

var delayCases = []exactCase{
	{"Hutchinson", hutchinson, 0, 15, 2, []want{{Hopf, math.Pi / 2, 1}, {Hopf, 5 * math.Pi / 2, 1}, {Hopf, 9 * math.Pi / 2, 1}}},
	{"Hutchinson from the second point", hutchinson, 5 * math.Pi / 2, 9, 2, []want{{Hopf, 5 * math.Pi / 2, 1}}},
	{"Hutchinson in its rate", "x' = p*x*(1 - x(t - 1)); p = 1; 0 <= x <= 5", 0, 15, 2, []want{{Hopf, math.Pi / 2, 1}, {Hopf, 5 * math.Pi / 2, 1}, {Hopf, 9 * math.Pi / 2, 1}}},
	{"twice the parameter", "x' = x*(1 - x(t - 2*p)); p = 1; 0 <= x <= 5", 0, 5, 2, []want{{Hopf, math.Pi / 4, 1}, {Hopf, 5 * math.Pi / 4, 1}}},
	{"the square of the parameter", "x' = x*(1 - x(t - p^2)); p = 1; 0 <= x <= 5", 0, 2, 2, []want{{Hopf, math.Sqrt(math.Pi / 2), 1}}},
	{"both rate and delay", "x' = p*x*(1 - x(t - p)); p = 1; 0 <= x <= 5", 0, 3, 2, []want{{Hopf, math.Sqrt(math.Pi / 2), 1}, {Hopf, math.Sqrt(5 * math.Pi / 2), 1}}},
	{"Mackey–Glass", mackeyGlass, 0, 20, 2, []want{{Hopf, math.Acos(-0.25) / math.Sqrt(0.15), 1}}},
	{"survival through the delay", "x' = 2*exp(-p)*x(t - p) - x - x^2; p = 1; 0 <= x <= 5", 0, 2, 2, []want{{BranchPoint, math.Ln2, -1}}},
	{"fold", "x' = p - x(t - 0.1)^2; p = 1", -1, 1, 1, []want{{Fold, 0, 0}}},
	{"switches", "x' = y; y' = -x + 0.2*x(t - p); p = 1", 1, 8, 1, []want{
		{Hopf, math.Pi / math.Sqrt(1.2), 1}, {Hopf, 2 * math.Pi / math.Sqrt(0.8), -1}}},
}

func TestExactPoints(t *testing.T) {
	for _, c := range slices.Concat(flowCases, mapCases, delayCases) {
		t.Run(c.name, func(t *testing.T) {
			d := follow(t, c.text, "p", c.lo, c.hi)
			if len(d.Branches) != c.branches || len(d.Points) != len(c.points) || len(d.Open) > 0 {
				t.Fatalf("%d branches, want %d; want %v, got\n%s", len(d.Branches), c.branches, c.points, describe(d))
			}
			for i, p := range d.Points {
				w, tolerance := c.points[i], 1e-9*min(1, c.hi-c.lo+math.Abs(p.At))
				if miss := math.Abs(p.At - w.at); p.Type != w.kind || p.Direction != w.direction || miss > p.Err+2*epsilon*math.Abs(w.at) || p.Err > tolerance {
					t.Errorf("got %+v, want %v (off by %.2g)", p, w, miss)
				}
			}
			checkSamples(t, parse(t, c.text), d)
		})
	}
}

func describe(d Diagram) string {
	var text strings.Builder
	for _, b := range d.Branches {
		fmt.Fprintf(&text, "%d samples, %v to %v, stable on %v\n", len(b.Samples), b.Samples[0], b.Samples[len(b.Samples)-1], b.Stable())
	}
	for _, p := range d.Points {
		fmt.Fprintf(&text, "%+v\n", p)
	}
	return text.String() + strings.Join(d.Open, "\n")
}

// checkSamples holds every sample to the equations, the range and the box.
func checkSamples(t *testing.T, m *model.Model, d Diagram) {
	t.Helper()
	for _, b := range d.Branches {
		for _, s := range b.Samples {
			if s.At < d.Range.Lo || s.At > d.Range.Hi {
				t.Fatalf("sample %v is out of range", s)
			}
			here, err := m.With(d.Parameter, s.At)
			if err != nil {
				t.Fatal(err)
			}
			rhs, err := here.RHS(s.State)
			if err != nil {
				continue // an end at which the model collapses
			}
			for i, v := range rhs {
				if m.Kind() == model.Map {
					v -= s.State[i]
				}
				if math.Abs(v) > 1e-8*(1+math.Abs(s.State[i])) {
					t.Fatalf("sample %v has the residual %v in\n%s", s, v, describe(d))
				}
			}
		}
	}
}

func TestStableRanges(t *testing.T) {
	for _, c := range []struct {
		name, text string
		lo, hi     float64
		ends       []float64 // of the stable ranges of all branches, in order
	}{
		{"bistable", "x' = p + x - x^3; p = 0", -1, 1, []float64{-1, cubicFold, -cubicFold, 1}},
		{"Lorenz", lorenz, 0, 30, []float64{0, 1, 1, 470.0 / 19}},
		{"logistic", logistic, 0, 4, []float64{0, 1, 1, 3}},
		{"isola", "x' = 1 - x^2 - p^2; p = 0", -2, 2, []float64{-1, 1}},
		{"window", rotating("1e-8 - (p - 0.5)^2"), 0, 1, []float64{0, 0.4999, 0.5001, 1}},
		{"undefined beyond an end", "x' = p - x^1.5; p = 1", 0, 1, []float64{0, 1}},
		{"centre", "x' = y; y' = -p*x; p = 1", 1, 2, nil},
		{"from a step of zero", "x[n+1] = x + p*x*(1 - x); p = 1; 0 <= x <= 2", 0, 3, []float64{0, 2}},
		{"switches", "x' = y; y' = -x + 0.2*x(t - p); p = 1", 0, 8, []float64{0, math.Pi / math.Sqrt(1.2), 2 * math.Pi / math.Sqrt(0.8), 8}},
	} {
		d := follow(t, c.text, "p", c.lo, c.hi)
		var ends []float64
		for _, b := range d.Branches {
			for _, r := range b.Stable() {
				ends = append(ends, r.Lo, r.Hi)
			}
		}
		if !slices.EqualFunc(ends, c.ends, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			t.Errorf("%s: stable ranges end at %v, want %v\n%s", c.name, ends, c.ends, describe(d))
		}
	}
}

func TestWhatStaysOpen(t *testing.T) {
	for _, c := range []struct{ text, note string }{
		{"s' = -p*s*i; i' = p*s*i - i; p = 1; 0 <= s <= 1, 0 <= i <= 1", "continuum"},
		{"x' = x^2*(p + 1 - x); p = 1", "multiple solution"},
		{"x[n+1] = (1 + p/2)*min(x, 1 - x) - 0.2*x; p = 1; 0.1 <= x <= 1", "cannot be followed beyond"},
		{"x' = p - 0.5 - x - y + 2*max(x, 0); y' = 3*x - y/2; p = 0", "jump"},
	} {
		d := follow(t, c.text, "p", 0, 1)
		if len(d.Points) > 0 || !strings.Contains(strings.Join(d.Open, "\n"), c.note) {
			t.Errorf("%s: want no point and a note on %q, got\n%s", c.text, c.note, describe(d))
		}
	}
}

// Three identical cells have six lines of equilibria through one double zero root.
func TestSymmetricJunction(t *testing.T) {
	d := follow(t, "x' = -x - p*tanh(y) - p*tanh(z); y' = -y - p*tanh(x) - p*tanh(z); z' = -z - p*tanh(x) - p*tanh(y); p = 0.5", "p", 0, 1.3)
	if all, stable := cut(d, 1.2); len(d.Points) != 1 || len(d.Open) > 0 || all != 13 || stable != 6 {
		t.Fatal(all, stable, describe(d))
	}
	near(t, "the branch point", d.Points[0].At, 1, 1e-12)
}

func TestThrough(t *testing.T) {
	for _, c := range []struct {
		name, text string
		state      []float64
		lo, hi     float64
		points     []float64
	}{
		{"one wing and on through the pitchfork", lorenz, []float64{8.5, 8.5, 27}, 0, 30, []float64{1, 470.0 / 19, 470.0 / 19}},
		{"one wing alone", lorenz, []float64{8.5, 8.5, 27}, 2, 30, []float64{470.0 / 19}},
		{"past the default box", lorenz, []float64{0, 0, 0}, 0, 500, []float64{1}},
		{"from outside the range", brusselator, []float64{2, 0.5}, 4, 6, []float64{5}},
		{"from a bifurcation", logistic, []float64{2.0 / 3}, 2, 4, []float64{3}},
		{"from a branch point", "x' = p*x - x^3; p = 0", []float64{0}, -1, 1, []float64{0}},
		{"a tiny variable", "x' = p - 1e8*x + (1e8*x)^3; p = 0", []float64{1e-8}, -0.1, 1, []float64{cubicFold}},
		{"in a delay", hutchinson, []float64{1}, 1.5, 3, []float64{math.Pi / 2}},
	} {
		d, err := Through(t.Context(), parse(t, c.text), c.state, "p", c.lo, c.hi)
		if err != nil || len(d.Branches) != 1 || !slices.EqualFunc(d.Points, c.points, func(p Point, at float64) bool { return math.Abs(p.At-at) < 1e-9 }) {
			t.Errorf("%s: %v, want points at %v, got\n%s", c.name, err, c.points, describe(d))
		}
	}
	if _, err := Through(t.Context(), parse(t, "x' = p - x^2; p = 1"), []float64{1}, "p", -2, -1); err == nil || !strings.Contains(err.Error(), "does not reach") {
		t.Errorf("a branch that folds before the range: %v", err)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text, param string
		lo, hi      float64
		problem     string
	}{
		{hutchinson, "q", 0, 1, "no parameter"},
		{hutchinson, "x", 0, 1, "is a variable"},
		{hutchinson, "p", 1, 1, "empty"},
		{hutchinson, "p", 0, math.NaN(), "not finite"},
		{hutchinson, "p", 0, math.Inf(1), "not finite"},
		{hutchinson, "p", -1, 1, "negative"},
		{hutchinson, "p", 0, 1e9, "limit"},
		{"x' = p*sin(t) - x; p = 1", "p", 0, 1, "depends on the time"},
	} {
		if _, err := Follow(t.Context(), parse(t, c.text), c.param, c.lo, c.hi); err == nil || !strings.Contains(err.Error(), c.problem) {
			t.Errorf("%s from %v to %v: got %v, want %q", c.param, c.lo, c.hi, err, c.problem)
		}
	}
}

func TestTooManyBranches(t *testing.T) {
	d := follow(t, "x' = sin(x) + p; p = 0; 0 <= x <= 1500", "p", -0.01, 0.01)
	if len(d.Branches) != 200 || !strings.Contains(strings.Join(d.Open, ""), "limit of 200") || len(d.Branches[0].Stable()) == 0 {
		t.Errorf("%d branches, and the notes %q", len(d.Branches), d.Open)
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Follow(ctx, parse(t, lorenz), "p", 0, 30); !errors.Is(err, context.Canceled) {
		t.Errorf("Follow: %v", err)
	}
	if _, err := Through(ctx, parse(t, lorenz), []float64{0, 0, 0}, "p", 0, 30); !errors.Is(err, context.Canceled) {
		t.Errorf("Through: %v", err)
	}
}

func TestSameOnAnyNumberOfCores(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	one := follow(t, lorenz, "p", 0, 30)
	runtime.GOMAXPROCS(4)
	if four := follow(t, lorenz, "p", 0, 30); !reflect.DeepEqual(one, four) {
		t.Errorf("one core:\n%s\nfour:\n%s", describe(one), describe(four))
	}
}

func TestNicholsonBaileyHasNoNeimarkSackerPoint(t *testing.T) {
	d := follow(t, "H[n+1] = p*H*exp(-0.068P); P[n+1] = H*(1 - exp(-0.068P)); p = 2; H >= 0, P >= 0", "p", 0.5, 5)
	for _, p := range d.Points {
		if p.Type != BranchPoint || math.Abs(p.At-1) > 1e-9 {
			t.Errorf("got %+v, want only branch points at 1", p)
		}
	}
}

func TestAnAmplitudeCannotBeVaried(t *testing.T) {
	_, err := Follow(t.Context(), parse(t, "x' = a*sin(t) - x; a = 0"), "a", 0, 1)
	if err == nil || !strings.Contains(err.Error(), "depends on the time") {
		t.Errorf("error %v", err)
	}
}

func TestAPoleIsNoBranchPoint(t *testing.T) {
	d := follow(t, "x[n+1] = p*x/(1 + x/500); p = 2", "p", 0, 4)
	if len(d.Points) != 1 || math.Abs(d.Points[0].At-1) > 1e-9 || len(d.Open) != 1 {
		t.Errorf("got %+v and %q; want a branch point at 1, and a note on the pole", d.Points, d.Open)
	}
}

func TestTheEdgeOfADomainIsNoFold(t *testing.T) {
	d := follow(t, "x' = x*(1 - x^0.5) - x^0.8*y; y' = y*(x^0.8 - p); p = 0.5; x >= 0, y >= 0", "p", 0, 2)
	if len(d.Points) != 2 || d.Points[0].Type != Hopf || d.Points[1].Type != BranchPoint {
		t.Errorf("got %+v, want a Hopf point and a branch point", d.Points)
	}
}

func TestADoubleMultiplierOfMinusOneIsAFlip(t *testing.T) {
	d := follow(t, "x[n+1] = y; y[n+1] = (1 - p)*x - 2y + x^2; p = 1", "p", 0, 3)
	if len(d.Points) != 1 {
		t.Fatalf("got %+v, want one point", d.Points)
	}
	if p := d.Points[0]; p.Type != Flip || p.Criticality != Degenerate || math.Abs(p.At-2) > min(p.Err, 1e-9) {
		t.Errorf("got %+v, want a degenerate flip at 2", p)
	}
}
