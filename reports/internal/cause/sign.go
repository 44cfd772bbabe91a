package cause

import (
	"math/cmplx"

	"github.com/recount/recount/internal/expr"
)

func init() {
	register(slip{copying: true, try: wrongSign})
	registerEdit(4, flippedTerm)
}

func wrongSign(c *Case, gives func(string, []complex128)) {
	i, unit := c.worst()
	// A single digit says little, unless it is the whole value.
	if c.digits(i) < 2 && cmplx.Abs(c.Printed[i].Complex()+c.Computed[i]) > 1e-9*unit {
		return
	}
	c.each("the sign is reversed", gives, func(z complex128) complex128 { return -z })
	c.each("the sign is reversed", gives, func(z complex128) complex128 { return -cmplx.Conj(z) })
}

func flippedTerm(n *expr.Node, _ []string) []edit {
	other := *n
	switch {
	case n.Kind == expr.Unary && n.Op == "-":
		other = *n.Args[0]
	case n.Kind == expr.Binary && n.Op == "+":
		other.Op = "-"
	case n.Kind == expr.Binary && n.Op == "-":
		other.Op = "+"
	default:
		return nil
	}
	cause := "the wrong sign before " + n.Args[len(n.Args)-1].String()
	return []edit{{other, cause, cause}}
}
