package spectrum_test

import (
	"errors"
	"math"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

func crossings(t testing.TB, m *model.Model, state ...float64) []spectrum.Family {
	t.Helper()
	families, err := spectrum.Crossings(m, state, "tau")
	if err != nil {
		t.Fatal(err)
	}
	return families
}

func TestPaperCrossings(t *testing.T) {
	g, l := crossings(t, parse(t, gause), 20, 15), crossings(t, parse(t, leslie), 2, 4.5)
	if len(g) != 2 || len(l) != 1 || g[0].Direction != 1 || g[1].Direction != -1 || l[0].Direction != 1 {
		t.Fatalf("got %+v and %+v", g, l)
	}
	for _, c := range [][2]float64{
		{g[0].Omega, 0.916480878}, {g[0].First, 0.639059207}, {g[0].Delay(4), 28.062153160},
		{g[1].Omega, 0.363710080}, {g[1].Delay(-1), -1.610308790}, {g[1].Delay(3), 67.490721454},
		{l[0].Omega, 1.092173082}, {l[0].First, 1.391471493}, {g[1].DelayErr(3), 0},
	} {
		if math.Abs(c[0]-c[1]) > 2e-8 {
			t.Errorf("got %.10f, want %.9f", c[0], c[1])
		}
	}
}

func TestExactCrossings(t *testing.T) {
	type family struct {
		omega, first float64
		direction    int
	}
	const pi = math.Pi
	r2, r3 := math.Sqrt2, math.Sqrt(3)
	for text, want := range map[string][]family{
		"x' = -2x(t - tau)":                 {{2, pi / 4, 1}},
		"x' = -1e-8*x(t - tau)":             {{1e-8, pi / 2 * 1e8, 1}},
		"x' = -x - 2x(t - tau)":             {{r3, 2 * pi / 3 / r3, 1}},
		"x' = -x - x(t - tau)":              nil,
		"x' = -2x + x(t - tau)":             nil,
		"x' = -x(t - 2tau)":                 {{1, pi / 4, 1}},
		"x' = -x(t - tau - 1)":              {{1, pi/2 - 1, 1}},
		"x' = -x(t - tau) - x(t - 2tau)":    {{r3, pi / 3 / r3, 1}},
		"x' = -x(t - tau) - x(t - tau/2)":   {{r3, 2 * pi / 3 / r3, 1}},
		"x' = y\ny' = -x(t - tau)":          {{1, 0, 1}},
		"x' = y\ny' = -3x + x(t - tau)":     {{r2, 0, -1}, {2, pi / 2, 1}},
		"x' = y\ny' = -x - y - y(t - tau)":  {{1, pi, 0}},
		"x' = y(t - tau)\ny' = -x(t - tau)": {{1, 0, 1}, {1, pi, 1}},
	} {
		m := parse(t, text+"\ntau = 1")
		got := crossings(t, m, make([]float64, len(m.Vars()))...)
		if len(got) != len(want) {
			t.Errorf("%s: got %+v, want %v", text, got, want)
			continue
		}
		for i, w := range want {
			f := got[i]
			if math.Abs(f.Omega-w.omega) > f.OmegaErr || math.Abs(f.First-w.first) > f.Err || f.Direction != w.direction ||
				f.Direction != 0 && f.Err > 1e-11*f.Period {
				t.Errorf("%s: got %+v, want %v", text, f, w)
			}
		}
	}
}

// Where the delayed damping barely exceeds the present one, two families nearly merge.
func TestCloseFamilies(t *testing.T) {
	got := crossings(t, parse(t, "x' = y\ny' = -x - 0.001y - 0.00100001y(t - tau)\ntau = 1"), 0, 0)
	if len(got) != 2 || got[0].Direction != 1 || got[1].Direction != -1 ||
		math.Abs(got[0].Omega-got[1].Omega-math.Sqrt(0.00100001*0.00100001-1e-6)) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}

// Each mode of the ring with a gain above 1 has one family.
func TestRingCrossings(t *testing.T) {
	got := crossings(t, parse(t, ring(20)), make([]float64, 20)...)
	if len(got) != 14 || math.Abs(got[0].First-2*math.Pi/3/math.Sqrt(3)) > 1e-12 {
		t.Errorf("got %+v", got)
	}
}

// A chain of integrators has huge gains at low frequencies, but no crossing there.
func TestIntegratorChain(t *testing.T) {
	m := parse(t, `a' = 0.0003f; b' = -100b + 123d(t - tau); c' = -0.2c + 0.08f(t - 2tau)
d' = 0.7b - 2a(t - 2tau) - 0.3f(t - 2tau); f' = 1.7b(t - 2tau); tau = 0`)
	origin := make([]float64, 5)
	count := at(t, m, origin...).Unstable
	for _, f := range crossings(t, m, origin...) {
		for k := 0; f.Delay(k) < 9; k++ {
			count += 2 * f.Direction
		}
	}
	long, err := m.With("tau", 9)
	if err != nil {
		t.Fatal(err)
	}
	if want := at(t, long, origin...).Unstable; count != want {
		t.Errorf("the crossings give %d unstable roots, want %d", count, want)
	}
}

func TestNoFamilies(t *testing.T) {
	for _, text := range []string{
		"x' = -exp(-tau)*x(t - tau)", "x' = -x(t - tau^2)", "x' = -tau*x",
		"x' = -x(t - tau) - x(t - pi*tau)", "x' = -x(t - tau) - x(t - (5 - tau))",
	} {
		if _, err := spectrum.Crossings(parse(t, text+"\ntau = 1"), []float64{0}, "tau"); !errors.Is(err, spectrum.ErrNoFamilies) {
			t.Errorf("%s: got %v", text, err)
		}
	}
}

func BenchmarkCrossings(b *testing.B) {
	for name, state := range map[string][]float64{gause: {20, 15}, ring(20): make([]float64, 20)} {
		m := parse(b, name)
		b.Run(m.Vars()[len(state)-1], func(b *testing.B) {
			for b.Loop() {
				crossings(b, m, state...)
			}
		})
	}
}
