package cause

import (
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/formula"
)

func init() { register(slip{order: 9, try: roundedOnTheWay}) }

// roundedOnTheWay rounds or cuts one input or intermediate value, or all of them.
func roundedOnTheWay(c *Case, gives func(string, []complex128)) {
	if c.Formula == nil {
		return
	}
	var names []string
	c.calculated(formula.Habits{Round: func(name string, v float64) float64 {
		if v != math.Trunc(v) && !slices.Contains(names, name) {
			names = append(names, name)
		}
		return v
	}})
	for _, way := range []struct {
		verb    string
		shorten func(float64) float64
	}{{"rounded", math.Round}, {"cut", math.Trunc}} {
		for _, decimals := range []int{2, 3, 4, 1, 5, 6} {
			scale := math.Pow10(decimals)
			for _, which := range append(names, "") {
				subject := expr.Pretty(which)
				if which == "" {
					subject = "every input and intermediate value"
				}
				gives(fmt.Sprintf("%s %s to %d decimal%s", subject, way.verb, decimals, "s"[:min(1, decimals-1)]),
					c.calculated(formula.Habits{Round: func(name string, v float64) float64 {
						if which != "" && which != name {
							return v
						}
						return way.shorten(v*scale*(1+1e-14)) / scale // the factor keeps 0.29 from being cut to 0.28
					}}))
			}
		}
	}
}
