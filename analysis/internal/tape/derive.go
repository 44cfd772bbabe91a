package tape

import "math"

// Along returns the exact derivatives of outputs along the direction in which
// input i moves at rate(i): forward-mode differentiation, done on the graph
// (Griewank and Walther, Evaluating Derivatives, 2nd ed., ch. 3). A step has
// the derivative 0, and a corner that of one of its sides, or 0 for abs.
func (g *Graph) Along(outputs []ID, rate func(input int) ID) []ID {
	return g.rewrite(outputs, func(id ID, d [3]ID) ID {
		if n := g.nodes[id]; n.op == Input {
			return rate(int(n.bits))
		}
		if d == [3]ID{} {
			return Zero
		}
		return g.chain(id, d)
	})
}

// Derive returns the derivatives of outputs by one input.
func (g *Graph) Derive(outputs []ID, input int) []ID {
	return g.Along(outputs, func(i int) ID {
		if i == input {
			return One
		}
		return Zero
	})
}

// Jacobian returns, row by row, the derivatives of outputs by count inputs from first on.
func (g *Graph) Jacobian(outputs []ID, first, count int) []ID {
	entries := make([]ID, len(outputs)*count)
	for row := range outputs {
		for _, id := range g.reach(outputs[row : row+1]) {
			n := g.nodes[id]
			if column := int(n.bits) - first; n.op == Input && 0 <= column && column < count {
				entries[row*count+column] = g.Derive(outputs[row:row+1], int(n.bits))[0]
			}
		}
	}
	return entries
}

// chain returns the derivative of the node y, whose arguments have the derivatives d.
func (g *Graph) chain(y ID, d [3]ID) ID {
	n := g.nodes[y]
	a, b := n.args[0], n.args[1]
	mul := func(p, q ID) ID { return g.Op(Mul, p, q) }
	switch n.op {
	case Add, Sub:
		return g.Op(n.op, d[0], d[1])
	case Neg:
		return g.Op(Neg, d[0])
	case Mul:
		return g.Op(Add, mul(d[0], b), mul(a, d[1]))
	case Div:
		return g.Op(Div, g.Op(Sub, d[0], mul(y, d[1])), b)
	case Pow:
		// The guards keep 0·∞ out of the derivatives at a = 0.
		byBase := g.Op(If, b, mul(b, g.Op(Pow, a, g.Op(Sub, b, One))), Zero)
		byExponent := g.Op(If, y, mul(y, g.Op(Log, a)), Zero)
		return g.Op(Add, mul(byBase, d[0]), mul(byExponent, d[1]))
	case Min:
		return g.Op(If, g.Op(LessEq, a, b), d[0], d[1])
	case Max:
		return g.Op(If, g.Op(LessEq, b, a), d[0], d[1])
	case Atan2:
		return g.Op(Div, g.Op(Sub, mul(b, d[0]), mul(a, d[1])), g.Op(Add, mul(a, a), mul(b, b)))
	case If:
		return g.Op(If, a, d[1], d[2])
	case Less, LessEq, Equal, Sign, Floor:
		return Zero
	}
	return mul(g.slope(n.op, a, y), d[0])
}

// slope returns f′(a) for y = f(a).
func (g *Graph) slope(f Op, a, y ID) ID {
	over := func(q ID) ID { return g.Op(Div, One, q) }
	square := g.Op(Sqr, a)
	switch f {
	case Sqr:
		return g.Op(Mul, g.Const(2), a)
	case Sqrt:
		return g.Op(Div, g.Const(0.5), y)
	case Exp:
		return y
	case Log:
		return over(a)
	case Abs:
		return g.Op(Sign, a)
	case Sin:
		return g.Op(Cos, a)
	case Cos:
		return g.Op(Neg, g.Op(Sin, a))
	case Tan:
		return g.Op(Add, One, g.Op(Sqr, y))
	case Asin:
		return over(g.Op(Sqrt, g.Op(Sub, One, square)))
	case Acos:
		return g.Op(Neg, g.slope(Asin, a, y))
	case Atan:
		return over(g.Op(Add, One, square))
	case Sinh:
		return g.Op(Cosh, a)
	case Cosh:
		return g.Op(Sinh, a)
	case Tanh:
		return g.Op(Sub, One, g.Op(Sqr, y))
	case Asinh:
		return over(g.Op(Sqrt, g.Op(Add, square, One)))
	case Acosh:
		return over(g.Op(Sqrt, g.Op(Sub, square, One)))
	case Atanh:
		return over(g.Op(Sub, One, square))
	case Erf:
		return g.Op(Mul, g.Const(2/math.SqrtPi), g.Op(Exp, g.Op(Neg, square)))
	}
	panic("tape: an operation has no derivative")
}
