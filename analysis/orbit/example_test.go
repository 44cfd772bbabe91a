package orbit_test

import (
	"context"
	"fmt"
	"log"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
)

func Example() {
	hutchinson, err := model.Parse("hutchinson.model", []byte("x' = x*(1 - x(t - tau))\ntau = 1\nx(0) = 0.5"))
	if err != nil {
		log.Fatal(err)
	}
	for _, tau := range []float64{1.5, 2} {
		m, err := hutchinson.With("tau", tau)
		if err != nil {
			log.Fatal(err)
		}
		fate, err := orbit.Classify(context.Background(), m)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%s, period %.2f\n", fate.Kind, fate.Period)
	}
	// Output:
	// settles, period 0.00
	// cycles, period 8.81
}
