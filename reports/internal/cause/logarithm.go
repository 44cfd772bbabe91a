package cause

import (
	"math"

	"github.com/recount/recount/internal/expr"
)

const (
	commonForNatural = "log₁₀ used for the natural logarithm"
	naturalForCommon = "the natural logarithm used for log₁₀"
)

func init() {
	register(slip{order: 3, try: func(c *Case, gives func(string, []complex128)) {
		gives(commonForNatural, c.scaled(1/math.Ln10))
		gives(naturalForCommon, c.scaled(math.Ln10))
	}})
	registerEdit(3, func(n *expr.Node, _ []string) []edit {
		other := *n
		switch {
		case n.Kind != expr.Call:
		case expr.Builtin(n.Name) == "log":
			other.Name, other.Text = "log10", "log10"
			return []edit{{other, commonForNatural, naturalForCommon}}
		case n.Name == "log10":
			other.Name, other.Text = "log", "log"
			return []edit{{other, naturalForCommon, commonForNatural}}
		}
		return nil
	})
}
