package orbit_test

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
)

func classify(t *testing.T, m *model.Model, want orbit.Kind) orbit.Fate {
	t.Helper()
	fate, err := orbit.Classify(t.Context(), m)
	if err != nil || fate.Kind != want {
		t.Fatalf("got %s: %s (%v), want %s", fate.Kind, fate.Detail, err, want)
	}
	return fate
}

func TestSettles(t *testing.T) {
	for name, c := range map[string]struct {
		model *model.Model
		state []float64
	}{
		"no delay":            {parse(t, gause1, "tau", 0.0), []float64{20, 15}},
		"slowly, near a Hopf": {parse(t, gause2, "tau", 0.5), []float64{20, 15}},
		"Leslie–Gower":        {parse(t, leslieGower, "tau", 1.25), []float64{2, 4.5}},
		"a node":              {parse(t, monod), []float64{0.5, 5.0 / 22}},
		"near a flip":         {parse(t, ratioFlip, "h", 2.222), []float64{0.9, 0}},
		"near a torus":        {parse(t, ratioTorus, "h", 4.69), []float64{13.0 / 70, 13.0 / 28}},
		"algebraically":       {parse(t, "x' = -x^3; x(0) = 1"), []float64{0}},
		"on a continuum":      {parse(t, "a' = 0.3*b - 0.7*a; b' = 0.7*a - 0.3*b; a(0) = 1, b(0) = 0"), []float64{0.3, 0.7}},
		"on a threshold":      {parse(t, "x' = x*(1 - x) - x*heav(x - 0.7)/2; x(0) = 0.1"), []float64{0.7}},
		"along an axis":       {parse(t, leslieGower, "y", 0.0), []float64{3, 0}},
		"after a saddle":      {parse(t, leslieGower, "y", 1e-60, "tau", 0.0), []float64{2, 4.5}},
		"after a late pulse":  {parse(t, "x' = x*(1 - x)*(x - 0.3) + heav(t - 1e4)*heav(1e4 + 1 - t); x(0) = 0.1"), []float64{1}},
		"once a brake is on":  {parse(t, "x' = y; y' = -x - heav(t - 300)*y; x(0) = 1, y(0) = 0"), []float64{0, 0}},
		"once a map changes":  {parse(t, "x[n+1] = if(n < 500, 1 - x, x/2); x[0] = 0.3"), []float64{0}},
		"very slowly":         {parse(t, "x' = 1e-14*(2 - x); x(0) = 1"), []float64{2}},
		"on a 0/0":            {parse(t, "u[n+1] = u*v/(u + v); v[n+1] = v/2; u[0] = 1, v[0] = 1; 0 <= u <= 1"), []float64{0, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			fate := classify(t, c.model, orbit.Settles)
			for i, want := range c.state {
				if math.Abs(fate.State[i]-want) > fate.Err+1e-15 || fate.Err > 1e-5 {
					t.Errorf("at %v ± %v, want %v", fate.State, fate.Err, c.state)
				}
			}
		})
	}
}

func TestCycles(t *testing.T) {
	for name, c := range map[string]struct {
		model          *model.Model
		lo, hi, period float64 // a period of 0 is not checked
		rounding       float64 // of these three
	}{
		"Gause 1":          {parse(t, gause1), 15.488, 27.004, 0, 5e-4},
		"Gause 2 at 0.6":   {parse(t, gause2, "tau", 0.6), 14.720, 25.929, 0, 5e-4},
		"Gause 2 at 0.7":   {parse(t, gause2), 12.342, 28.795, 0, 5e-4},
		"Leslie–Gower":     {parse(t, leslieGower), 1.8026, 2.1880, 0, 5e-5},
		"normal form":      {parse(t, hopf), -0.5, 0.5, 2 * math.Pi, 0},
		"small and slow":   {parse(t, hopf, "mu", 0.0009), -0.03, 0.03, 2 * math.Pi, 0},
		"van der Pol":      {parse(t, vanDerPol), -2.00861986, 2.00861986, 6.66328686, 1e-8},
		"a centre":         {parse(t, "x' = y; y' = -4*x; x(0) = 1, y(0) = 0"), -1, 1, math.Pi, 0},
		"forced":           {parse(t, "x' = sin(t) - x; x(0) = 0"), -math.Sqrt(0.5), math.Sqrt(0.5), 2 * math.Pi, 0},
		"relay":            {parse(t, "x' = -sign(x(t - 1)); x(0) = 0.3"), -1, 1, 4, 0},
		"two points":       {parse(t, logistic, "r", 3.2), (4.2 - math.Sqrt(0.84)) / 6.4, (4.2 + math.Sqrt(0.84)) / 6.4, 2, 1e-15},
		"out of its box":   {parse(t, hopf+"; -0.2 <= x <= 0.2"), -0.5, 0.5, 2 * math.Pi, 0},
		"after an invader": {parse(t, "z' = z*(0.1 - z); z(0) = 1e-40; "+hopf), 0.1, 0.1, 2 * math.Pi, 0},
	} {
		t.Run(name, func(t *testing.T) {
			fate := classify(t, c.model, orbit.Cycles)
			if r := fate.Range[0]; max(math.Abs(r.Lo-c.lo), math.Abs(r.Hi-c.hi)) > fate.Err+c.rounding || fate.Err > 1e-4 {
				t.Errorf("the range is %v ± %v, want %v to %v", r, fate.Err, c.lo, c.hi)
			}
			if c.period != 0 && math.Abs(fate.Period-c.period) > fate.PeriodErr+c.rounding || fate.PeriodErr > 1e-4 {
				t.Errorf("the period is %v ± %v, want %v", fate.Period, fate.PeriodErr, c.period)
			}
		})
	}
}

func TestOtherFates(t *testing.T) {
	for name, c := range map[string]struct {
		model *model.Model
		want  orbit.Kind
	}{
		"Lorenz":             {parse(t, lorenz), orbit.Chaotic},
		"Mackey–Glass":       {parse(t, mackeyGlass), orbit.Chaotic},
		"Hénon":              {parse(t, henon), orbit.Chaotic},
		"past the cascade":   {parse(t, ratioFlip, "h", 2.857), orbit.Chaotic},
		"invariant curve":    {parse(t, ratioTorus, "h", 4.8), orbit.Quasiperiodic},
		"torus":              {parse(t, "x' = y; y' = sin(sqrt(2)*t) - x; x(0) = 1, y(0) = 0"), orbit.Quasiperiodic},
		"stiff cycle":        {parse(t, vanDerPol, "mu", 1000.0), orbit.Cycles},
		"at a Hopf point":    {parse(t, hopf, "mu", 0.0), orbit.Undetermined},
		"barely damped":      {parse(t, "x' = y; y' = -x - 1e-6*y; x(0) = 1, y(0) = 0"), orbit.Undetermined},
		"barely damped, map": {parse(t, "x[n+1] = -0.9999999*x; x[0] = 1"), orbit.Undetermined},
		"spiralling out":     {parse(t, "x' = y + x/200; y' = -x; x(0) = 1, y(0) = 0"), orbit.Undetermined},
		"drifting":           {parse(t, "x' = 1; x(0) = 0"), orbit.Undetermined},
		"heteroclinic":       {parse(t, "x' = x*(1 - x - 0.8*y - 1.3*z); y' = y*(1 - y - 0.8*z - 1.3*x); z' = z*(1 - z - 0.8*x - 1.3*y); x(0) = 0.5, y(0) = 0.3, z(0) = 0.1"), orbit.Undetermined},
		"out of digits":      {parse(t, "x[n+1] = mod(2*x, 1); x[0] = 0.3"), orbit.Undetermined},
		"diverging":          {parse(t, logistic, "r", 4.1), orbit.Leaves},
		"negative":           {parse(t, ratioFlip, "h", 3.5), orbit.Leaves},
	} {
		t.Run(name, func(t *testing.T) { classify(t, c.model, c.want) })
	}
}

func TestLeaves(t *testing.T) {
	fate := classify(t, parse(t, gause1, "tau", 3.0), orbit.Leaves)
	if fate.Variable != "x" || math.Abs(fate.Time-13.340215) > 5e-7 || fate.TimeErr > 1e-7 {
		t.Errorf("got %+v, want x to reach 0 at 13.340215", fate)
	}
	if fate = classify(t, parse(t, "x' = x^2; x(0) = 0.5"), orbit.Leaves); math.Abs(fate.Time-2) > fate.TimeErr || fate.TimeErr > 1e-7 {
		t.Errorf("got %+v, want a blow-up at 2", fate)
	}
}

// On v = 0 the map is the logistic map, whose periods double at known values.
func TestPeriodDoubling(t *testing.T) {
	for k, h := range []float64{2.222222, 2.721655, 2.826767, 2.849341} {
		for side, step := range []float64{-1e-4, 1e-4} {
			if got, err := orbit.Period(t.Context(), parse(t, ratioFlip, "h", h+step)); got != 1<<(k+side) || err != nil {
				t.Errorf("at h = %v the period is %d (%v), want %d", h+step, got, err, 1<<(k+side))
			}
		}
	}
	for r, want := range map[float64]int{3.83: 3, 3.74: 5, 3.9065: 0, 4: 0} {
		if got, err := orbit.Period(t.Context(), parse(t, logistic, "r", r)); got != want || err != nil {
			t.Errorf("at r = %v the period is %d (%v), want %d", r, got, err, want)
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range []*model.Model{parse(t, lorenz), parse(t, logistic)} {
		_, classifying := orbit.Classify(ctx, m)
		_, averaging := orbit.Lyapunov(ctx, m)
		_, turning := orbit.Turns(ctx, m, "x", 1e6)
		_, probing := orbit.Probe(ctx, m, make([]float64, len(m.Vars())))
		_, drawing := orbit.Diagram(ctx, m, "r", 3, 4)
		_, _, sweeping := orbit.LyapunovSweep(ctx, m, "r", 3, 4)
		for k, err := range []error{classifying, averaging, turning, probing, drawing, sweeping} {
			if !errors.Is(err, context.Canceled) {
				t.Errorf("call %d on a %s gives %v", k, m.Kind(), err)
			}
		}
	}
}

func BenchmarkClassify(b *testing.B) {
	for name, m := range map[string]*model.Model{"SlowDecay": parse(b, gause2, "tau", 0.5), "SlowCycle": parse(b, leslieGower), "Chaos": parse(b, lorenz)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := orbit.Classify(b.Context(), m); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
