package papers_test

import (
	"context"
	"fmt"

	"github.com/recount/recount/papers"
)

func ExampleAll() {
	gause := papers.All()[0]
	for _, c := range gause.Run(context.Background()).Checks() {
		if c.ID == "table2.plus.1" {
			fmt.Println(c.What, c.Printed, c.Verdict, "because of", c.Cause)
		}
	}
	// Output: τ₁⁺ 7.4913 differs because of π taken as 3.14
}
