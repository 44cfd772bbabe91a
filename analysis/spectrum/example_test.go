package spectrum_test

import (
	"fmt"
	"log"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

// Hutchinson's equation loses stability at rτ = π/2.
func Example() {
	m, err := model.Parse("hutchinson.model", []byte("x' = r*x*(1 - x(t - tau))\nr = 1, tau = 1"))
	if err != nil {
		log.Fatal(err)
	}
	s, err := spectrum.At(m, []float64{1})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, %.4f\n", s.Type, s.Roots[0])

	families, err := spectrum.Crossings(m, []float64{1}, "tau")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("τ₀ = %.4f, τ₁ = %.4f\n", families[0].First, families[0].Delay(1))
	// Output:
	// stable spiral, (-0.3181+1.3372i)
	// τ₀ = 1.5708, τ₁ = 7.8540
}
