package cause

import (
	"math"

	"github.com/recount/recount/reports/internal/formula"
)

func init() { register(slip{order: 1, try: roundedPi}) }

func roundedPi(c *Case, gives func(string, []complex128)) {
	for _, pi := range []struct {
		text  string
		value float64
	}{{"3.14", 3.14}, {"22/7", 22.0 / 7}, {"3.142", 3.142}, {"3.1416", 3.1416}} {
		cause := "π taken as " + pi.text
		if c.Formula != nil {
			gives(cause, c.calculated(formula.Habits{Pi: pi.value}))
			continue
		}
		if c.Omega > 0 && len(c.Computed) == 1 {
			// τ = (θ + 2kπ)/ω, where a paper takes θ from [0, 2π) or from (−π, π].
			turns := real(c.Computed[0]) * c.Omega / (2 * math.Pi)
			for _, k := range []float64{math.Floor(turns), math.Round(turns)} {
				gives(cause, []complex128{c.Computed[0] + complex(2*k*(pi.value-math.Pi)/c.Omega, 0)})
			}
		}
		gives(cause, c.scaled(pi.value/math.Pi))
		gives(cause, c.scaled(math.Pi/pi.value))
	}
}
