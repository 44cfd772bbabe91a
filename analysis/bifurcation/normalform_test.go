package bifurcation

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/analysis/spectrum"
)

// turning returns a map that turns the plane by an angle and scales it by 1 + p + a·r².
func turning(angle string, a float64) string {
	return fmt.Sprintf("s = 1 + p + %v*(x^2 + y^2); w = %s; x[n+1] = s*(cos(w)*x - sin(w)*y); y[n+1] = s*(sin(w)*x + cos(w)*y); p = 0", a, angle)
}

// onset returns the one point in the range that has a Lyapunov coefficient.
func onset(t *testing.T, text, param string, lo, hi float64) Point {
	t.Helper()
	d := follow(t, text, param, lo, hi)
	i := slices.IndexFunc(d.Points, func(p Point) bool { return p.Criticality != "" })
	if i < 0 {
		t.Fatalf("no point has a criticality:\n%s", describe(d))
	}
	return d.Points[i]
}

func TestExactCoefficients(t *testing.T) {
	for _, c := range []struct {
		name, text  string
		lo, hi      float64
		omega, l1   float64
		criticality string
	}{
		// With ‖q‖ = 1, x + iy is √2·z, so a·r² is 2a·|z|².
		{"Hopf", rotating("p"), -1, 1, 1, -2, Supercritical},
		{"subcritical Hopf", "x' = p*x - 4*y + 3*x*(x^2 + y^2); y' = 4*x + p*y + 3*y*(x^2 + y^2); p = 0", -1, 1, 4, 1.5, Subcritical},
		{"Brusselator", brusselator, 1, 8, 2, -1.0 / 6, Supercritical},
		{"Hutchinson", hutchinson, 0, 2, 1, (2 - 3*math.Pi) / (10 * (1 + math.Pi*math.Pi/4)), Supercritical},
		{"logistic", logistic, 2, 4, 0, -9, Supercritical},
		{"subcritical flip", "x[n+1] = -(1 + p)*x - 2*x^3; p = 0", -0.5, 0.5, 0, 2, Subcritical},
		{"Neimark–Sacker", turning("1", -1), -0.5, 0.5, 1, -2, Supercritical},
		{"subcritical Neimark–Sacker", turning("2.5", 1), -0.5, 0.5, 2.5, 2, Subcritical},
		{"delayed logistic", lagLogistic, 1.5, 2.5, math.Pi / 3, -1, Supercritical},
		{"linear", "x' = p*x - y; y' = x + p*y; p = 0", -1, 1, 1, 0, Degenerate},
		{"linear with delay", "x' = -x(t - p); p = 1", 0, 2, 1, 0, Degenerate},
		{"Lotka–Volterra", "x' = x*(0.7 - 1.3*y + p*x); y' = y*(0.9*x - 0.4); p = 0; 0.1 <= x <= 5, 0.1 <= y <= 5", -0.3, 0.4, math.Sqrt(0.28), 0, Degenerate},
		{"van der Pol", "x' = y; y' = p*(1 - x^2)*y - x; p = 1", -1, 1, 1, 0, Degenerate},
		{"Bautin", "x' = p*x - y - x*(x^2 + y^2)^2; y' = x + p*y - y*(x^2 + y^2)^2; p = 0", -1, 1, 1, 0, Degenerate},
		{"1:3 resonance", turning("2*pi/3", -1), -0.5, 0.5, 2 * math.Pi / 3, -2, Degenerate},
		{"1:4 resonance", turning("pi/2", -1), -0.5, 0.5, math.Pi / 2, -2, Degenerate},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := onset(t, c.text, "p", c.lo, c.hi)
			near(t, "ω", p.Omega, c.omega, 1e-10)
			near(t, "l1", p.L1, c.l1, p.L1Err)
			near(t, "the error of l1", p.L1Err, 0, 1e-7)
			if p.Criticality != c.criticality {
				t.Errorf("got %+v, want %s", p, c.criticality)
			}
		})
	}
}

func TestTwoCriticalPairsAreDegenerate(t *testing.T) {
	for _, text := range []string{
		rotating("p - 1") + "; u' = (p - 1)*u - 3*v - u^3; v' = 3*u + (p - 1)*v; -1 <= u <= 1",
		"x' = -tanh(x(t - p)); y' = -tanh(y(t - p)); p = 1",
	} {
		d := follow(t, text, "p", 0, 2)
		if len(d.Points) == 0 || slices.ContainsFunc(d.Points, func(p Point) bool { return p.Criticality != Degenerate }) {
			t.Error(describe(d))
		}
	}
}

// At the bifurcation itself the linear terms are neutral, so a small
// oscillation shrinks if and only if the point is supercritical.
func TestSignAgreesWithSimulation(t *testing.T) {
	for _, c := range []struct {
		name, text, param string
		lo, hi, kick      float64
	}{
		{"Brusselator", brusselator, "p", 1, 8, 0.03},
		{"Lorenz", lorenz, "p", 20, 30, 0.4},
		{"prey switching", switching, "d1", 0, 1, 0.05},
		{"Mackey–Glass", mackeyGlass, "p", 0, 10, 0.02},
		{"Leslie–Gower", leslieGower, "tau", 1, 1.5, 0.5},
		{"hardening feedback", "x' = -x(t - p) - x(t - p)^3; p = 1", "p", 0, 2, 0.02},
		{"Hénon", henon, "p", 0, 1, 0.02},
		{"subcritical flip", "x[n+1] = -p*x + x^2 - 2*x^3; p = 1; -0.4 <= x <= 0.4", "p", 0.5, 1.5, 0.01},
		{"delayed logistic", lagLogistic, "p", 1.5, 2.5, 0.02},
		{"subcritical Neimark–Sacker", "x[n+1] = y; y[n+1] = y - p*x - x^3 + 0.2*x*y; p = 1; -0.4 <= x <= 0.4", "p", 0.5, 1.5, 0.01},
	} {
		t.Run(c.name, func(t *testing.T) {
			p := onset(t, c.text, c.param, c.lo, c.hi)
			m, err := parse(t, c.text).With(c.param, p.At)
			if err != nil {
				t.Fatal(err)
			}
			if s, err := spectrum.At(m, p.State); err != nil || s.Unstable > 0 {
				t.Fatalf("the test needs a point whose other roots are stable: %v, %v", s, err)
			}
			start := slices.Clone(p.State)
			start[0] += c.kick
			if m, err = m.WithInitial(start); err != nil {
				t.Fatal(err)
			}
			xs := simulate(t, m, p.Omega)
			swing := func(part []float64) float64 { return slices.Max(part) - slices.Min(part) }
			early, late := swing(xs[len(xs)/4:len(xs)/2]), swing(xs[3*len(xs)/4:])
			if want := map[bool]string{true: Supercritical, false: Subcritical}[late < early]; p.Criticality != want || math.Abs(late/early-1) < 1e-3 {
				t.Errorf("the swing goes from %g to %g, but the point is %+v", early, late, p)
			}
		})
	}
}

// simulate returns the first variable over many turns.
func simulate(t *testing.T, m *model.Model, omega float64) []float64 {
	t.Helper()
	var xs []float64
	var err error
	if m.Kind() == model.Map {
		var rows [][]float64
		rows, err = orbit.Iterate(t.Context(), m, 1000)
		for _, row := range rows {
			xs = append(xs, row[0])
		}
	} else {
		period := 2 * math.Pi / omega
		err = integrate.Stream(t.Context(), m, 100*period, period/400, func(_ float64, x []float64) error {
			xs = append(xs, x[0])
			return nil
		})
	}
	if err != nil {
		t.Fatal(err)
	}
	return xs
}
