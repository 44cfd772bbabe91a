package cause

import "github.com/recount/recount/internal/expr"

func init() { registerEdit(6, droppedPower) }

// droppedPower takes the exponent off a symbol.
func droppedPower(n *expr.Node, _ []string) []edit {
	if n.Kind != expr.Binary || n.Op != "^" || n.Args[0].Kind != expr.Name || !n.Args[1].IsNumber(2) {
		return nil
	}
	base := expr.Pretty(n.Args[0].Name)
	return []edit{{*n.Args[0], base + " in place of " + base + "²", base + "² in place of " + base}}
}
