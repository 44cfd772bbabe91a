package orbit_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/analysis/spectrum"
)

func verdict(p orbit.Probed) string {
	switch {
	case !p.Decided:
		return "undecided"
	case p.Stable:
		return "stable"
	}
	return "unstable"
}

func TestProbe(t *testing.T) {
	coexistence, origin := []float64{20, 15}, []float64{0, 0}
	for name, c := range map[string]struct {
		model  *model.Model
		state  []float64
		inside bool
		want   string
	}{
		"Gause 1 at 0.63":      {parse(t, gause1, "tau", 0.63), coexistence, false, "stable"},
		"Gause 1 at 0.645":     {parse(t, gause1, "tau", 0.645), coexistence, false, "unstable"},
		"Gause 1 at 7":         {parse(t, gause1, "tau", 7.0), coexistence, false, "unstable"},
		"Gause saddle":         {parse(t, gause1, "tau", 0.0), []float64{34.1421, 0}, true, "unstable"},
		"Gause 2 at 0.5":       {parse(t, gause2, "tau", 0.5), coexistence, false, "stable"},
		"Gause 2 at its Hopf":  {parse(t, gause2, "tau", 0.506912778), coexistence, false, "undecided"},
		"Leslie–Gower at 1.25": {parse(t, leslieGower, "tau", 1.25), []float64{2, 4.5}, false, "stable"},
		"Leslie–Gower at 1.4":  {parse(t, leslieGower), []float64{2, 4.5}, false, "unstable"},
		"Leslie–Gower saddle":  {parse(t, leslieGower), []float64{3, 0}, true, "unstable"},
		"rounded state":        {parse(t, monod), []float64{0.5, 0.227273}, false, "stable"},
		"before a flip":        {parse(t, ratioFlip, "h", 2.221), []float64{0.9, 0}, true, "stable"},
		"after a flip":         {parse(t, ratioFlip, "h", 2.223), []float64{0.9, 0}, true, "unstable"},
		"a 0/0":                {parse(t, switching), []float64{0, 0, 0}, true, "unstable"},
		"one-sided":            {parse(t, "x' = -x^2; 0 <= x <= 1"), []float64{0}, false, "unstable"},
		"one-sided, inside":    {parse(t, "x' = -x^2; 0 <= x <= 1"), []float64{0}, true, "stable"},
		"cubic":                {parse(t, "x' = -x^3"), []float64{0}, false, "stable"},
		"a centre":             {parse(t, "x' = x - x*y; y' = x*y - y"), []float64{1, 1}, false, "undecided"},
		"a continuum":          {parse(t, "a' = 0.3*b - 0.7*a; b' = 0.7*a - 0.3*b"), []float64{0.3, 0.7}, false, "undecided"},
		"stiff, slow growth":   {parse(t, "x' = -1e6*x; y' = 1e-4*y"), origin, false, "unstable"},
		"stiff, slow decay":    {parse(t, "x' = -1e6*x; y' = -1e-4*y"), origin, false, "stable"},
		"transient growth":     {parse(t, "x' = 10*y - x/100; y' = -y/50"), origin, false, "stable"},
		"ill-matched units":    {parse(t, "x' = 1e5*y - x/1000; y' = -1e-5*x"), origin, false, "undecided"},
	} {
		if p, err := orbit.Probe(t.Context(), c.model, c.state, orbit.ProbeOptions{Inside: c.inside}); err != nil || verdict(p) != c.want || p.Detail == "" {
			t.Errorf("%s: got %+v (%v), want %s", name, p, err, c.want)
		}
	}
}

func TestProbeRefusesOtherStates(t *testing.T) {
	for _, state := range [][]float64{{3, 5}, {2.1, 4.5}, {2}, {math.NaN(), 0}} {
		if p, err := orbit.Probe(t.Context(), parse(t, leslieGower), state); err == nil {
			t.Errorf("%v gives %+v", state, p)
		}
	}
}

func TestProbeAgreesWithRoots(t *testing.T) {
	const trials = 450
	rng, undecided, stable := rand.New(rand.NewPCG(1, 2)), 0, 0
	for trial := range trials {
		n, text := 1+rng.IntN(4), ""
		units := []float64{1, math.Pow(10, rng.NormFloat64()), 10, 0.1}
		for i := range n {
			text += fmt.Sprintf([]string{"x%d' = -x%[1]d", "x%d' = -x%[1]d(t - 0.8)", "x%d[n+1] = 0"}[trial%3], i)
			for j := range n {
				text += fmt.Sprintf(" + %.4f*sin(x%d)", 0.6*rng.NormFloat64()*units[i]/units[j], j)
			}
			text += ";"
		}
		m, origin := parse(t, text), make([]float64, n)
		roots, err := spectrum.At(m, origin)
		if err != nil {
			t.Fatal(err)
		}
		switch p, err := orbit.Probe(t.Context(), m, origin); {
		case err != nil || p.Decided && p.Stable != roots.Stable:
			t.Errorf("%s: got %+v (%v), but the roots are %v", text, p, err, roots.Roots)
		case !p.Decided:
			undecided++
		case p.Stable:
			stable++
		}
	}
	if undecided > trials/50 || stable < trials/4 || stable > trials*3/4 {
		t.Errorf("of %d, %d are undecided and %d stable", trials, undecided, stable)
	}
}

func BenchmarkProbe(b *testing.B) {
	m := parse(b, gause2, "tau", 0.5)
	for b.Loop() {
		if _, err := orbit.Probe(b.Context(), m, []float64{20, 15}); err != nil {
			b.Fatal(err)
		}
	}
}
