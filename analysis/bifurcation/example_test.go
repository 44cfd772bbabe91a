package bifurcation_test

import (
	"context"
	"fmt"
	"log"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/model"
)

func Example() {
	m, err := model.Parse("hutchinson.model", []byte(`
		x' = r*x*(1 - x(t - tau))
		r = 1, tau = 1
		0 <= x <= 5`))
	if err != nil {
		log.Fatal(err)
	}
	diagram, err := bifurcation.Follow(context.Background(), m, "tau", 0, 3)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range diagram.Points {
		fmt.Printf("%s %s at tau = %.9f\n", p.Criticality, p.Type, p.At)
	}
	for _, b := range diagram.Branches {
		fmt.Printf("x = %g is stable on %.4f\n", b.Samples[0].State[0], b.Stable())
	}
	// Output:
	// supercritical hopf at tau = 1.570796327
	// x = 0 is stable on []
	// x = 1 is stable on [{0.0000 1.5708}]
}
