package dialect

import (
	"slices"

	"go.starlark.net/syntax"
)

// expr lowers an expression, which may be nil.
func (l *lowering) expr(x syntax.Expr) syntax.Expr {
	if x == nil {
		return nil
	}
	defer func() { l.depth-- }()
	if !l.descend(1, x) {
		return x
	}
	switch x := x.(type) {
	case *syntax.Literal:
		return l.literal(x)
	case *syntax.BinaryExpr:
		return l.binary(x)
	case *syntax.DotExpr:
		return hook(Attribute, x.Name.NamePos, l.expr(x.X), literal(x.Name.Name, x.Name.NamePos))
	case *syntax.SliceExpr:
		x.X, x.Lo, x.Hi, x.Step = l.expr(x.X), l.expr(x.Lo), l.expr(x.Hi), l.expr(x.Step)
		return hook(Sliced, x.Lbrack, x)
	case *syntax.CallExpr:
		l.call(x)
	case *syntax.IndexExpr:
		x.X, x.Y = l.expr(x.X), l.key(x.Y)
	case *syntax.UnaryExpr:
		x.X = l.expr(x.X)
	case *syntax.ParenExpr:
		x.X = l.expr(x.X)
	case *syntax.CondExpr:
		x.Cond, x.True, x.False = l.expr(x.Cond), l.expr(x.True), l.expr(x.False)
	case *syntax.LambdaExpr:
		l.arguments(x.Params)
		x.Body = l.expr(x.Body)
	case *syntax.Comprehension:
		l.comprehension(x)
	case *syntax.DictEntry:
		x.Key, x.Value = l.key(x.Key), l.expr(x.Value)
	case *syntax.DictExpr:
		l.arguments(x.List)
	case *syntax.ListExpr:
		l.arguments(x.List)
	case *syntax.TupleExpr:
		if list := l.generator(x.Lparen); list != nil {
			return list
		}
		l.arguments(x.List)
	}
	return x
}

func (l *lowering) literal(x *syntax.Literal) syntax.Expr {
	m, ok := l.marks[placeOf(x.TokenPos)]
	switch {
	case !ok:
		return x
	case m.token.kind == number:
		return hook(Imaginary, x.TokenPos, x)
	}
	return l.fString(m.token, x.TokenPos)
}

// call also moves the place of a failing call from its parenthesis to the function's name.
func (l *lowering) call(x *syntax.CallExpr) {
	list := l.generator(x.Lparen)
	switch fn := x.Fn.(type) {
	case *syntax.Ident:
		x.Lparen = fn.NamePos
	case *syntax.DotExpr:
		x.Lparen = fn.Name.NamePos
	}
	x.Fn = l.expr(x.Fn)
	if l.arguments(x.Args); list != nil {
		x.Args = []syntax.Expr{list}
	}
}

// arguments lowers a list in place, keeping the form of name=value.
func (l *lowering) arguments(list []syntax.Expr) {
	for i, x := range list {
		if named, ok := x.(*syntax.BinaryExpr); ok && named.Op == syntax.EQ {
			named.Y = l.expr(named.Y)
		} else {
			list[i] = l.expr(x)
		}
	}
}

func (l *lowering) key(x syntax.Expr) syntax.Expr {
	if _, ok := x.(*syntax.Literal); ok {
		return l.expr(x)
	}
	return hook(Key, syntax.Start(x), l.expr(x))
}

func (l *lowering) comprehension(x *syntax.Comprehension) {
	x.Body = l.expr(x.Body)
	l.descend(len(x.Clauses), x)
	defer func() { l.depth -= len(x.Clauses) }()
	for _, clause := range x.Clauses {
		switch c := clause.(type) {
		case *syntax.ForClause:
			c.Vars, c.X = l.target(c.Vars, false), l.expr(c.X)
		case *syntax.IfClause:
			c.Cond = l.expr(c.Cond)
		}
	}
}

func (l *lowering) binary(x *syntax.BinaryExpr) syntax.Expr {
	switch {
	case x.Op == syntax.AND || x.Op == syntax.OR:
		x.X, x.Y = l.expr(x.X), l.expr(x.Y)
		return x
	case x.Op == syntax.STAR && l.marked(x.OpPos):
		return l.expr(l.power(x))
	case comparisons[x.Op.String()] == x.Op:
		if chain := l.chain(x); chain != nil {
			return l.expr(chain)
		}
	}
	return hook(Operator(x.Op), x.OpPos, l.expr(x.X), l.expr(x.Y))
}

// power regroups x, whose last operator is a ** that was parsed as *. In
// Python ** groups from the right, and binds more tightly than a product or a
// sign on its left: a * -b ** -c ** d is a * (-(b ** (-(c ** d)))).
func (l *lowering) power(x *syntax.BinaryExpr) syntax.Expr {
	exponent := x.Y
	for {
		left, ok := x.X.(*syntax.BinaryExpr)
		if !ok || !slices.Contains([]syntax.Token{syntax.STAR, syntax.SLASH, syntax.SLASHSLASH, syntax.PERCENT}, left.Op) {
			return raise(x.X, exponent, x.OpPos)
		}
		exponent = raise(left.Y, exponent, x.OpPos)
		if !l.marked(left.OpPos) {
			left.Y = exponent
			return left
		}
		x = left
	}
}

func raise(base, exponent syntax.Expr, pos syntax.Position) syntax.Expr {
	if signed, ok := base.(*syntax.UnaryExpr); ok {
		signed.X = raise(signed.X, exponent, pos)
		return signed
	}
	return &syntax.BinaryExpr{X: base, OpPos: pos, Op: syntax.STARSTAR, Y: exponent}
}
