package cause

import (
	"math"

	"github.com/recount/recount/reports/internal/formula"
)

func init() { register(slip{order: 2, try: degrees}) }

func degrees(c *Case, gives func(string, []complex128)) {
	const cause = "degrees used for radians"
	if c.Formula != nil {
		gives(cause, c.calculated(formula.Habits{Degrees: true}))
	}
	gives(cause, c.scaled(180/math.Pi))
	gives("radians used for degrees", c.scaled(math.Pi/180))
}
