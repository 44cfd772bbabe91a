package dialect

import (
	"slices"
	"strings"

	"go.starlark.net/syntax"
)

// A chain such as a < b <= c is shown to Starlark's parser as a < b | c, since
// | is the operator that binds next more tightly than a comparison.

var comparisons = map[string]syntax.Token{"<": syntax.LT, "<=": syntax.LE, ">": syntax.GT, ">=": syntax.GE, "==": syntax.EQL, "!=": syntax.NEQ}

var endsComparison = strings.Fields(", : ; = and or if else for in lambda")

// chains records, for each open bracket, whether a comparison is under way.
type chains []bool

// continues takes each token in turn, and reports whether it is a comparison that follows another.
func (c *chains) continues(t token) bool {
	top := len(*c) - 1
	switch _, compares := comparisons[t.text]; {
	case t.opens():
		*c = append(*c, false)
	case t.closes():
		*c = (*c)[:top]
	case compares && (*c)[top]:
		return true
	case compares:
		(*c)[top] = true
	case t.kind == newline || slices.Contains(endsComparison, t.text):
		(*c)[top] = false
	}
	return false
}

// chain regroups a comparison that others follow, or returns nil. As in Python,
// each operand is evaluated once and only if it is needed:
// a < b < c is (lambda l, r: l < r and r < c)(a, b).
func (l *lowering) chain(x *syntax.BinaryExpr) syntax.Expr {
	var bars []*syntax.BinaryExpr
	first := x.Y
	for bar, ok := first.(*syntax.BinaryExpr); ok && bar.Op == syntax.PIPE; bar, ok = first.(*syntax.BinaryExpr) {
		bars, first = append(bars, bar), bar.X
	}
	links := []*syntax.BinaryExpr{{X: x.X, Op: x.Op, OpPos: x.OpPos, Y: first}}
	for _, bar := range slices.Backward(bars) {
		last := links[len(links)-1]
		if op, chained := comparisons[l.marks[placeOf(bar.OpPos)].token.text]; chained {
			links = append(links, &syntax.BinaryExpr{X: ident("$r", bar.OpPos), Op: op, OpPos: bar.OpPos, Y: bar.Y})
		} else {
			last.Y = &syntax.BinaryExpr{X: last.Y, Op: syntax.PIPE, OpPos: bar.OpPos, Y: bar.Y}
		}
	}
	if len(links) == 1 {
		return nil
	}
	var rest syntax.Expr = links[len(links)-1]
	for _, link := range slices.Backward(links[:len(links)-1]) {
		pos := link.OpPos
		test := &syntax.BinaryExpr{X: ident("$l", pos), Op: link.Op, OpPos: pos, Y: ident("$r", pos)}
		both := &syntax.LambdaExpr{
			Lambda: pos, Params: []syntax.Expr{ident("$l", pos), ident("$r", pos)},
			Body: &syntax.BinaryExpr{X: test, Op: syntax.AND, OpPos: pos, Y: rest},
		}
		rest = &syntax.CallExpr{Fn: both, Lparen: pos, Args: []syntax.Expr{link.X, link.Y}, Rparen: pos}
	}
	return rest
}
