package orbit_test

import (
	"errors"
	"math"
	"testing"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
)

func TestLyapunov(t *testing.T) {
	for name, c := range map[string]struct {
		model  *model.Model
		count  int
		want   []float64
		within float64 // the largest error estimate that is of use
	}{
		"Lorenz":         {parse(t, lorenz), 0, []float64{0.9056, 0, -14.5723}, 0.03},
		"Lorenz, first":  {parse(t, lorenz), 1, []float64{0.9056}, 0.03},
		"Hénon":          {parse(t, henon), 0, []float64{0.41922, -1.62319}, 0.003},
		"logistic":       {parse(t, logistic), 0, []float64{math.Ln2}, 1e-4},
		"two-cycle":      {parse(t, logistic, "r", 3.2), 0, []float64{math.Log(0.16) / 2}, 1e-5},
		"fixed point":    {parse(t, logistic, "r", 2.5), 0, []float64{-math.Ln2}, 1e-12},
		"doubling":       {parse(t, "x[n+1] = mod(2*x, 1); x[0] = 0.3"), 0, []float64{math.Ln2}, 1e-4},
		"cycle":          {parse(t, hopf), 0, []float64{0, -0.5}, 1e-4},
		"forced":         {parse(t, "x' = sin(t) - 2*x; y' = x - y/3; x(0) = 0, y(0) = 0"), 0, []float64{-1.0 / 3, -2}, 1e-4},
		"equilibrium":    {parse(t, monod), 0, []float64{-0.025 + math.Sqrt(0.000125), -0.025 - math.Sqrt(0.000125)}, 1e-12},
		"Mackey–Glass":   {parse(t, mackeyGlass), 0, []float64{0.0052, 0}, 0.001},
		"forced, lagged": {parse(t, "x' = sin(t) - x(t - log(2))/2; x(0) = 0"), 0, []float64{-1, -2}, 1e-4},
	} {
		e, err := orbit.Lyapunov(t.Context(), c.model, orbit.LyapunovOptions{Count: c.count})
		if err != nil || len(e.Values) != len(c.want) {
			t.Errorf("%s: got %v (%v), want %v", name, e, err, c.want)
			continue
		}
		for j, want := range c.want {
			// Twice the estimate is four standard errors, which a chaotic orbit meets on any processor.
			if !(math.Abs(e.Values[j]-want) <= 2*e.Errs[j] && e.Errs[j] <= 2*c.within) {
				t.Errorf("%s: got %v, want %v", name, e, c.want)
			}
		}
	}
}

func TestLyapunovOfHardCases(t *testing.T) {
	// On van der Pol's cycle the second exponent tends to μ(1 − ⟨x²⟩), with ⟨x²⟩ = (9/4)/(3/2 − ln 2).
	e, err := orbit.Lyapunov(t.Context(), parse(t, vanDerPol, "mu", 1000.0))
	if want := 1000 * (1 - 2.25/(1.5-math.Ln2)); err != nil || math.Abs(e.Values[0]) > e.Errs[0] || math.Abs(e.Values[1]/want-1) > 1e-3 {
		t.Errorf("a stiff cycle gives %v (%v), want 0 and %v", e, err, want)
	}
	e, err = orbit.Lyapunov(t.Context(), parse(t, logistic+"; y[n+1] = x; y[0] = 0"), orbit.LyapunovOptions{Steps: 20_000})
	if err != nil || math.Abs(e.Values[0]-math.Ln2) > 1e-3 || !math.IsInf(e.Values[1], -1) {
		t.Errorf("a singular map gives %v (%v), want ln 2 and −∞", e, err)
	}
	if _, err = orbit.Lyapunov(t.Context(), parse(t, logistic, "r", 4.1)); !errors.As(err, new(*integrate.Stop)) {
		t.Errorf("a diverging orbit gives the error %v", err)
	}
	if e, err = orbit.Lyapunov(t.Context(), parse(t, "x' = -sign(x(t - 1)); x(0) = 1")); err == nil {
		t.Errorf("a relay, whose linearization is wrong, gives %v", e)
	}
	if e, err = orbit.Lyapunov(t.Context(), parse(t, lorenz), orbit.LyapunovOptions{Count: 4}); err == nil {
		t.Errorf("three variables give %v", e)
	}
}

func TestLyapunovSweep(t *testing.T) {
	for name, c := range map[string]struct {
		model  *model.Model
		param  string
		lo, hi float64
		want   []float64
	}{
		"logistic": {parse(t, logistic), "r", 2.4, 4.8, []float64{math.Log(0.4), math.Log(0.16) / 2, math.Ln2, math.NaN()}},
		"Hénon":    {parse(t, henon), "a", 0, 1.4, []float64{math.Log(0.3) / 2, 0.419}},
		"Hopf":     {parse(t, hopf), "mu", -0.5, 0.5, []float64{-0.5, 0, 0}},
		"delay":    {parse(t, leslieGower), "tau", 1.25, 1.6, []float64{-0.059165, 0}},
	} {
		at, got, err := orbit.LyapunovSweep(t.Context(), c.model, c.param, c.lo, c.hi, orbit.Sweep{Values: len(c.want)})
		if err != nil || at[0] != c.lo || at[len(at)-1] != c.hi {
			t.Fatalf("%s: at %v (%v)", name, at, err)
		}
		for k, want := range c.want {
			if math.IsNaN(got[k]) != math.IsNaN(want) || math.Abs(got[k]-want) > 0.003+0.05*math.Abs(want) {
				t.Errorf("%s: got %v, want %v", name, got, c.want)
			}
		}
	}
}
