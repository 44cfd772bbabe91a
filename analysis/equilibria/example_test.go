package equilibria_test

import (
	"context"
	"fmt"
	"log"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
)

func Example() {
	m, err := model.Parse("predator.model", []byte(`
x' = x*(1 - x/4) - x*y
y' = y*(x - 1)
0 <= x <= 10, 0 <= y <= 10`))
	if err != nil {
		log.Fatal(err)
	}
	set, err := equilibria.Find(context.Background(), m)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range set.Points {
		fmt.Println(p.State, p.Spectrum.Type)
	}
	fmt.Println("complete:", set.Complete)
	// Output:
	// [0 0] saddle
	// [1 0.75] stable spiral
	// [4 0] saddle
	// complete: true
}
