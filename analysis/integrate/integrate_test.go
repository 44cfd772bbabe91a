package integrate_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
)

const gause = `g(s) = s/(b + s)
x' = r*x*(1 - x(t - tau)/K) - y*g(x) - H
y' = mu*y*(g(x) - g(j))
r = 2, K = 40, b = 10, mu = 3, H = 10, j = 20, tau = 0.7
x(0) = 20, y(0) = 16`

// parse reads a model whose lines may be separated by semicolons.
func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.model", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// laggard solves x' = a·x(t − τ) with the history 1, by the method of steps.
func laggard(a, tau float64) func(float64) float64 {
	return func(t float64) float64 {
		sum := 1.0
		for k := 1.0; (k-1)*tau < t && k < 100; k++ {
			sum += math.Pow(a*(t-(k-1)*tau), k) / math.Gamma(k+1)
		}
		return sum
	}
}

func ramp(t, from, to float64) float64 { return min(max(t, from), to) - from }

// crests is the time up to t that is spent within w of a maximum of the sine.
func crests(t, w float64) float64 {
	return 2*w*math.Floor(t/(2*math.Pi)) + ramp(math.Mod(t, 2*math.Pi), math.Pi/2-w, math.Pi/2+w)
}

// Each case is held to its exact first variable at 500 times, in a number of
// steps that only the right method can meet.
func TestExactSolutions(t *testing.T) {
	for name, c := range map[string]struct {
		text  string
		to    float64
		exact func(t float64) float64
		steps int
	}{
		"oscillator":           {"x' = y; y' = -x; x(0) = 0, y(0) = 1", 50, math.Sin, 400},
		"logistic":             {"x' = x*(1 - x); x(0) = 0.01", 30, func(t float64) float64 { return 1 / (1 + 99*math.Exp(-t)) }, 150},
		"cancelling terms":     {"x' = 0.1*y + 0.2*y - 0.3*y; y' = 1e6*cos(t); x(0) = 0, y(0) = 1e6", 20, func(float64) float64 { return 0 }, 300},
		"at rest":              {"x' = x; x(0) = 0", 1e9, func(float64) float64 { return 0 }, 40},
		"removable 0/0":        {"x' = (exp(t) - 1)/t*t; x(0) = 0", 1, func(t float64) float64 { return math.Exp(t) - 1 - t }, 50},
		"resting on a 0/0":     {"x' = x*y/(x + y); y' = -y; x(0) = 0, y(0) = 0", 10, func(float64) float64 { return 0 }, 20},
		"delay":                {"x' = -x(t - 1); x(0) = 1", 10, laggard(-1, 1), 60},
		"no delay":             {"x' = -x(t - tau); tau = 0; x(0) = 1", 5, func(t float64) float64 { return math.Exp(-t) }, 40},
		"short delay":          {"x' = -x(t - 0.001); x(0) = 1", 5, laggard(-1, 0.001), 100},
		"minute delay":         {"x' = -x(t - 1e-13); x(0) = 1", 5, func(t float64) float64 { return math.Exp(-t) }, 100},
		"history":              {"x' = -x(t - pi/2); x(t) = sin(t)", 30, math.Sin, 250},
		"jump from history":    {"x' = x(t - 1); x(t) = 0; x(0) = 1", 6, func(t float64) float64 { return laggard(1, 1)(t - 1) }, 40},
		"pulse in the history": {"x' = x(t - 9); x(t) = 1000*heav(t + 5)*heav(-4.999 - t)", 9, func(t float64) float64 { return 1000 * ramp(t, 4, 4.001) }, 200},
		"two delays":           {"x' = -x(t - pi/2)/2 + x(t - 3*pi/2)/2; x(t) = sin(t)", 30, math.Sin, 250},
		"stiff":                {"x' = -1e6*(x - sin(t)) + cos(t); x(0) = 0", 20, math.Sin, 800},
		"mildly stiff":         {"x' = -1e3*(x - sin(t)) + cos(t); x(0) = 0", 20, math.Sin, 1000},
		"stiff with a delay":   {"x' = -1e6*(x + x(t - pi)) - x(t - pi/2); x(t) = sin(t)", 20, math.Sin, 1500},
		"stiff in the delay":   {"x' = -1e4*(x(t - 1e-5) - sin(t - 1e-5)) + cos(t); x(t) = sin(t)", 20, math.Sin, 2000},
		"square pulse":         {"x' = 1e6*heav(t - 500)*heav(500 + 2^-20 - t); x(0) = 0", 999, func(t float64) float64 { return 1e6 * ramp(t, 500, 500+0x1p-20) }, 60},
		"pulse by abs":         {"x' = if(abs(t - 50) < 0.001, 500, 0); x(0) = 0", 99, func(t float64) float64 { return 500 * ramp(t, 49.999, 50.001) }, 60},
		"train of pulses":      {"x' = 100*(mod(t, 10) < 0.01); x(0) = 0", 99, func(t float64) float64 { return math.Floor(t/10) + 100*ramp(math.Mod(t, 10), 0, 0.01) }, 100},
		"crests of a wave":     {"x' = heav(sin(t) - cos(0.001)); x(0) = 0", 99, func(t float64) float64 { return crests(t, 0.001) }, 200},
		"smooth pulse":         {"x' = exp(-((t - 50)/0.01)^2)/(0.01*sqrt(pi)); x(0) = 1", 99, func(t float64) float64 { return 1.5 + math.Erf((t-50)/0.01)/2 }, 150},
		"pulse while stiff":    {"x' = y; y' = 1e6*(heav(t - 50)*heav(50.001 - t) - y); x(0) = 0, y(0) = 1", 99, func(t float64) float64 { return 1e-6*min(1, t*1e9) + ramp(t, 50, 50.001) }, 6000},
		"pulse by a clock":     {"x' = heav(sin(c) - cos(0.01)); c' = 1; x(0) = 0, c(0) = 0", 98, func(t float64) float64 { return crests(t, 0.01) }, 200},
		"threshold":            {"x' = if(x < 1, 1, 3); x(0) = 0", 2, func(t float64) float64 { return t + 2*ramp(t, 1, 9) }, 20},
		"corner":               {"x' = max(1, x); x(0) = 0", 3, func(t float64) float64 { return min(t, 1) * math.Exp(ramp(t, 1, 9)) }, 30},
		"branch with a domain": {"x' = if(y > 0, sqrt(y), 0); y' = -1; x(0) = 0, y(0) = 1", 2, func(t float64) float64 { return (1 - math.Pow(1-min(t, 1), 1.5)) * 2 / 3 }, 150},
		"relay with a delay":   {"x' = -sign(x(t - 1)); x(0) = 1", 20, func(t float64) float64 { return math.Abs(math.Mod(t, 4)-2) - 1 }, 100},
		"sliding":              {"x' = 0.5 - sign(x); x(0) = 1", 10, func(t float64) float64 { return 1 - ramp(t, 0, 2)/2 }, 30},
		"sliding and leaving":  {"x' = t/4 - heav(x); x(0) = 0.875", 6, func(t float64) float64 { return 0.875 + (math.Pow(4-min(t, 1), 2)-16)/8 + math.Pow(ramp(t, 4, 9), 2)/8 }, 40},
		"sliding on a curve":   {"x' = -2*sign(x - sin(t)); x(0) = 0", 20, math.Sin, 200},
		"sliding on a floor":   {"x' = 2.5 - floor(x); x(0) = 2", 5, func(t float64) float64 { return 2 + ramp(t, 0, 2)/2 }, 30},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := integrate.Solve(t.Context(), parse(t, c.text), c.to, integrate.Options{MaxSteps: 2 * c.steps})
			if err != nil || s.Stop != nil {
				t.Fatal(err, s.Stop)
			}
			if steps := len(s.Times()) - 1; steps > c.steps {
				t.Errorf("it took %d steps, want at most %d", steps, c.steps)
			}
			for k := range 501 {
				at := c.to * float64(k) / 500
				x, err := s.At(at)
				if want := c.exact(at); err != nil || !(math.Abs(x[0]-want) <= 2e-7*(0.1+math.Abs(want))) {
					t.Fatalf("x(%v) = %v (%v), want %v", at, x, err, want)
				}
			}
		})
	}
}

func TestReferenceValues(t *testing.T) {
	const robertson = "a' = -0.04*a + 1e4*b*c; b' = 0.04*a - 1e4*b*c - 3e7*b^2; c' = 3e7*b^2; a(0) = 1, b(0) = 0, c(0) = 0"
	for name, c := range map[string]struct {
		text   string
		to     float64
		want   []float64
		within float64 // relative
		steps  int
	}{
		"Gause at 100":  {gause, 100, []float64{17.94031311, 16.53376569}, 2e-8, 1000},
		"Gause at 1500": {gause, 1500, []float64{23.95558659, 16.12655067}, 2e-7, 12000},
		"Monod–Haldane": {"x' = 0.1*x*(1 - x) - 0.22*x*y; y' = 0.02*x*y - 0.01*y; x(0) = 0.3, y(0) = 0.5", 100, []float64{0.27203583, 0.26956461}, 2e-8, 50},
		// These two are from the Test Set for IVP Solvers (Mazzia and Magherini), van der Pol's in the time t/μ.
		"Robertson":   {robertson, 1e11, []float64{0.2083340149701255e-7, 0.8333360770334713e-13, 0.9999999791665050}, 1e-6, 1500},
		"van der Pol": {"x' = y; y' = 1000*(1 - x^2)*y - x; x(0) = 2, y(0) = 0", 2000, []float64{1.706167732170483, -0.8928097010247975e-3}, 1e-8, 3000},
	} {
		t.Run(name, func(t *testing.T) {
			s, err := integrate.Solve(t.Context(), parse(t, c.text), c.to, integrate.Options{MaxSteps: c.steps})
			if err != nil {
				t.Fatal(err)
			}
			x, err := s.At(c.to)
			for i, want := range c.want {
				if err != nil || !(math.Abs(x[i]/want-1) <= c.within) {
					t.Fatalf("got %v (%v), want %v", x, err, c.want)
				}
			}
		})
	}
}

func TestAccuracyDoesNotDependOnSize(t *testing.T) {
	for text, want := range map[string]float64{
		"x' = y; y' = -x; x(0) = 1e-12, y(0) = 0": 1e-12 * math.Cos(40),
		"x' = y; y' = -x; x(0) = 1e12, y(0) = 0":  1e12 * math.Cos(40),
		"x' = (t - 20)*x; x(0) = 1":               1, // by way of 1e-87
	} {
		x, _, err := integrate.StateAt(t.Context(), parse(t, text), 40)
		if err != nil || math.Abs(x[0]/want-1) > 1e-8 {
			t.Errorf("%s: got %v (%v), want %v", text, x, err, want)
		}
	}
}

func TestDyingPopulationsStayPositive(t *testing.T) {
	m := parse(t, "u' = u*(1 - u) - 2*u*v/(u + v); v' = 0.7*u*v/(u + v) - 0.1*v; u(0) = 0.1, v(0) = 0.9")
	err := integrate.Stream(t.Context(), m, 1e5, 10, func(at float64, x []float64) error {
		if x[0] < 0 || x[1] < 0 || at == 1e5 && x[0]+x[1] > 1e-60 {
			return fmt.Errorf("the state at %v is %v", at, x)
		}
		return nil
	}, integrate.Options{MaxSteps: 20_000})
	if err != nil {
		t.Error(err)
	}
}

func TestManyDelays(t *testing.T) {
	text := "x(t) = exp(-t/10); x' = 0"
	for k := range 40 {
		tau := 0.5 + math.Sqrt(float64(k))/3
		text += fmt.Sprintf(" - %v*x(t - %v)", math.Exp(-tau/10)/400, tau)
	}
	s, err := integrate.Solve(t.Context(), parse(t, text), 30, integrate.Options{MaxSteps: 1500})
	if err != nil {
		t.Fatal(err)
	}
	if x, err := s.At(30); err != nil || math.Abs(x[0]-math.Exp(-3)) > 1e-10 {
		t.Errorf("got %v (%v), want %v", x, err, math.Exp(-3))
	}
}

func TestStops(t *testing.T) {
	for _, c := range []struct {
		text   string
		time   float64
		cause  integrate.Cause
		detail string
	}{
		{"x' = x^2; x(0) = 1", 1, integrate.BlowUp, "x grows without bound"},
		{"y' = -y; x' = x^3; x(0) = 1, y(0) = 1", 0.5, integrate.BlowUp, "x grows without bound"},
		{"x' = exp(x); x(0) = 0", 1, integrate.BlowUp, "grows without bound"},
		{"x' = -1/x; x(0) = 1", 0.5, integrate.BlowUp, "x' grows without bound"},
		{"x' = x^2*x(t - 5); x(0) = 1", 1, integrate.BlowUp, "x grows without bound"},
		{"x' = sqrt(y); y' = -1; x(0) = 0, y(0) = 2", 2, integrate.Undefined, "x' has no value: it takes the square root"},
		{"y' = -1; x' = (y - 1000)^1.5; x(0) = 0, y(0) = 1001", 1, integrate.Undefined, "x' has no value: it raises"},
		{"x' = log(x); x(0) = -1", 0, integrate.Undefined, "logarithm"},
		{"x' = 1/x; x(0) = 0", 0, integrate.Undefined, "divides by zero"},
		{"x' = x/(x + y); y' = 0; x(0) = 0, y(0) = 0", 0, integrate.Undefined, "divides by zero"},
		{"x' = 1/(y - 1); y' = -1; x(0) = 0, y(0) = 2", 1, integrate.BlowUp, "x' grows without bound"},
		{"x' = sign(x(t - 1) - x) + 0.8; x(0) = 0.7", 0, integrate.Chatter, "back and forth"},
		{"x' = 0.5 - heav(x); y' = 0.5 - heav(y); x(0) = 1, y(0) = 2", 4, integrate.Chatter, "back and forth"},
	} {
		s, err := integrate.Solve(t.Context(), parse(t, c.text), 10, integrate.Options{MaxSteps: 300_000})
		if err != nil {
			t.Fatal(err)
		}
		if s.Stop == nil || s.Stop.Cause != c.cause || math.Abs(s.Stop.Time-c.time) > 1e-7 || !strings.Contains(s.Stop.Detail, c.detail) {
			t.Errorf("%s: got %v, want %s at %v: %s", c.text, s.Stop, c.cause, c.time, c.detail)
		} else if _, err := s.At(9); !errors.Is(err, s.Stop) || s.End() != s.Stop.Time {
			t.Errorf("%s: it ends at %v, and past that gives the error %v", c.text, s.End(), err)
		}
	}
}

func TestLimitsAndBadCalls(t *testing.T) {
	m := parse(t, gause)
	if s, err := integrate.Solve(t.Context(), m, 1e6, integrate.Options{MaxSteps: 100}); err != nil || s.Stop == nil || s.Stop.Cause != integrate.Limit {
		t.Errorf("past the limit on steps: %v, %v", s.Stop, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := integrate.Solve(ctx, m, 1e6); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
	for _, o := range []integrate.Options{{RTol: -1}, {RTol: 1e-20}, {RTol: math.NaN()}, {ATol: -1}, {MaxSteps: -1}, {Events: make([]integrate.Event, 1)}} {
		if _, err := integrate.Solve(t.Context(), m, 1, o); err == nil {
			t.Errorf("%+v was accepted", o)
		}
	}
	for _, to := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := integrate.Solve(t.Context(), m, to); err == nil {
			t.Errorf("the end time %v was accepted", to)
		}
	}
	if _, err := integrate.Solve(t.Context(), parse(t, "x[n+1] = x/2"), 1); err == nil {
		t.Error("a map was accepted")
	}
}

func TestEvents(t *testing.T) {
	x := func(_ float64, x []float64) float64 { return x[0] }
	s, err := integrate.Solve(t.Context(), parse(t, "x' = y; y' = -x; x(0) = 0, y(0) = 1"), 100, integrate.Options{Events: []integrate.Event{
		{When: func(t float64, _ []float64) float64 { return t - 9.43 }, Terminal: true},
		{When: x, Direction: -1},
		{When: x, Direction: 1},
	}})
	if err != nil || len(s.Hits) != 4 || s.Stop == nil || s.Stop.Cause != integrate.Terminal || math.Abs(s.End()-9.43) > 1e-12 {
		t.Fatalf("got %+v, %v, %v", s.Hits, s.Stop, err)
	}
	for k, event := range []int{1, 2, 1} {
		if h := s.Hits[k]; h.Event != event || math.Abs(h.Time-float64(k+1)*math.Pi) > 1e-9 || math.Abs(h.State[0]) > 1e-12 {
			t.Errorf("hit %d is %+v", k, h)
		}
	}
}

func TestErrorEstimateCoversTheError(t *testing.T) {
	for _, rtol := range []float64{1e-4, 1e-7, 0, 1e-13} {
		x, errs, err := integrate.StateAt(t.Context(), parse(t, "x' = -x(t - pi/2); x(t) = sin(t)"), 100, integrate.Options{RTol: rtol})
		if err != nil || math.Abs(x[0]-math.Sin(100)) > errs[0] || errs[0] > 1e3*max(rtol, 1e-10) {
			t.Errorf("at %v: got %v ± %v (%v), want %v", rtol, x, errs, err, math.Sin(100))
		}
	}
	lorenz := parse(t, "x' = 10*(y - x); y' = x*(28 - z) - y; z' = x*y - 8/3*z; x(0) = 1, y(0) = 1, z(0) = 1")
	if _, errs, err := integrate.StateAt(t.Context(), lorenz, 100); err != nil || errs[0]+errs[1]+errs[2] < 1 {
		t.Errorf("a chaotic state is said to be known within %v (%v)", errs, err)
	}
}

func TestStreamTimes(t *testing.T) {
	for _, c := range []struct {
		to, step float64
		want     string
	}{
		{0.7, 0.1, "[0 0.1 0.2 0.3 0.4 0.5 0.6 0.7]"},
		{1, 0.3, "[0 0.3 0.6 0.9 1]"},
		{1, 1.0 / 3, "[0 0.3333333333333333 0.6666666666666666 1]"},
		{1, 5, "[0 1]"},
		{0, 1, "[0]"},
	} {
		var times []float64
		err := integrate.Stream(t.Context(), parse(t, "x' = 1; x(0) = 0"), c.to, c.step, func(at float64, x []float64) error {
			if times = append(times, at); math.Abs(x[0]-at) > 1e-12 {
				return fmt.Errorf("x(%v) = %v", at, x[0])
			}
			return nil
		})
		if got := fmt.Sprint(times); err != nil || got != c.want {
			t.Errorf("got %s (%v), want %s", got, err, c.want)
		}
	}
}

// A run twenty times as long may allocate no more, so neither a step nor a row does, and memory is flat.
func TestStreamDoesNotAllocate(t *testing.T) {
	for _, text := range []string{
		gause,
		"x' = y; y' = 100*(1 - x^2)*y - x(t - 0.01); x(0) = 2, y(0) = 0",
		"x' = -sign(x(t - 1)) + heav(sin(t))/10; x(0) = 1",
	} {
		m := parse(t, text)
		allocations := func(to float64) float64 {
			return testing.AllocsPerRun(1, func() {
				if err := integrate.Stream(t.Context(), m, to, 0.5, func(float64, []float64) error { return nil }); err != nil {
					t.Fatal(err)
				}
			})
		}
		if short, long := allocations(200), allocations(4000); long > short+4 { // the past may double once or twice
			t.Errorf("%s: %v allocations, and %v in a longer run", text, short, long)
		}
	}
}

func BenchmarkStream(b *testing.B) {
	for _, c := range []struct {
		name, text string
		to         float64
	}{
		{"Gause", gause, 1500},
		{"VanDerPol", "x' = y; y' = 1000*(1 - x^2)*y - x; x(0) = 2, y(0) = 0", 3000},
	} {
		m := parse(b, c.text)
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if err := integrate.Stream(b.Context(), m, c.to, 0.1, func(float64, []float64) error { return nil }); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
