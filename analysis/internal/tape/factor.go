package tape

// Quotient returns e/factor with the division done on the expression, and false
// unless factor is visibly a factor of every term of e.
func (g *Graph) Quotient(e, factor ID) (ID, bool) {
	const none ID = -1
	done := map[ID]ID{factor: One}
	var divide func(ID) ID
	divide = func(id ID) ID {
		q, ok := done[id]
		if ok {
			return q
		}
		q = none
		switch n := g.nodes[id]; {
		case n.op == Add || n.op == Sub:
			if a, b := divide(n.args[0]), divide(n.args[1]); a != none && b != none {
				q = g.Op(n.op, a, b)
			}
		case (n.op == Mul || n.op == Div || n.op == Neg) && divide(n.args[0]) != none:
			q = g.Op(n.op, divide(n.args[0]), n.args[1])
		case n.op == Mul && divide(n.args[1]) != none:
			q = g.Op(Mul, n.args[0], divide(n.args[1]))
		case n.op == Sqr && divide(n.args[0]) != none:
			q = g.Op(Mul, n.args[0], divide(n.args[0]))
		}
		done[id] = q
		return q
	}
	if q := divide(e); q != none {
		return q, true
	}
	return e, false
}
