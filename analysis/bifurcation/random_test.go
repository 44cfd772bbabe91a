package bifurcation

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/equilibria"
)

var randomModels = flag.Int("models", 45, "the number of random models to try")

// randomModel returns a planar cubic flow, map or delay equation, by turns.
func randomModel(seed int) string {
	rng := rand.New(rand.NewPCG(1, uint64(seed)))
	side := func(past string) string {
		text := fmt.Sprintf("%.1f*p", rng.NormFloat64())
		for _, term := range []string{"1", "x", "y", past, "x*y", "x^2", "y^2", "p*x", "p*y", "x^3", "y^3"} {
			if rng.IntN(3) > 0 {
				text += fmt.Sprintf(" + (%.2f)*%s", rng.NormFloat64(), term)
			}
		}
		return text
	}
	const rest = "; p = 0; -2 <= x <= 2, -2 <= y <= 2"
	switch seed % 3 {
	case 0:
		return "x' = " + side("x") + "; y' = y*(" + side("y") + ")" + rest
	case 1:
		return "x[n+1] = " + side("x") + "; y[n+1] = " + side("y") + rest
	}
	return "x' = " + side("y(t - 1)") + "; y' = " + side("x(t - 2 - p/2)") + rest
}

// A cut through the diagram must show the equilibria that a search at that one
// value finds, with the same stability.
func TestCutsAgreeWithSearch(t *testing.T) {
	for seed := range *randomModels {
		text := randomModel(seed)
		d := follow(t, text, "p", -2, 2)
		t.Run(text, func(t *testing.T) { checkSamples(t, parse(t, text), d) })
		if strings.Contains(strings.Join(d.Open, ""), "multiple solution") {
			continue
		}
		for _, p := range d.Points {
			if p.Err > 1e-9 {
				t.Errorf("%s\nis vague about %+v", text, p)
			}
		}
		for p := -1.9137; p < 2; p += 0.3791 {
			m, err := parse(t, text).With("p", p)
			if err != nil {
				t.Fatal(err)
			}
			set, err := equilibria.Find(t.Context(), m, equilibria.Options{Effort: 0.01})
			if err != nil {
				t.Fatal(err)
			}
			stable := 0
			for _, e := range set.Points {
				if e.Spectrum.Stable {
					stable++
				}
			}
			if all, attracting := cut(d, p); set.Complete && (all != len(set.Points) || attracting != stable) {
				t.Errorf("%s\nat p = %v has %d equilibria, %d stable; the diagram has %d and %d\n%s", text, p, len(set.Points), stable, all, attracting, describe(d))
				break
			}
		}
	}
}

// cut counts the branches at p, and the stable ones among them.
func cut(d Diagram, p float64) (all, stable int) {
	for _, b := range d.Branches {
		for i, s := range b.Samples[:len(b.Samples)-1] {
			if math.Signbit(s.At-p) != math.Signbit(b.Samples[i+1].At-p) {
				if all++; s.Stable {
					stable++
				}
			}
		}
	}
	return all, stable
}
