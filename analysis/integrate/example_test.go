package integrate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
)

func Example() {
	m, err := model.Parse("example.model", []byte("x' = x^2*x(t - 2)\nx(0) = 1"))
	if err != nil {
		log.Fatal(err)
	}
	solution, err := integrate.Solve(context.Background(), m, 10)
	if err != nil {
		log.Fatal(err)
	}
	x, err := solution.At(0.75)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x(0.75) = %.6f\n", x[0])
	fmt.Printf("%s at t = %.6f\n", solution.Stop.Cause, solution.Stop.Time)
	// Output:
	// x(0.75) = 4.000000
	// blow-up at t = 1.000000
}
