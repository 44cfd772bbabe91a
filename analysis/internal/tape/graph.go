// Package tape turns expressions into straight-line programs. A Graph shares
// equal subexpressions and differentiates exactly; a Program runs on one point
// (Run) or on many at once (RunBatch), with no look-up and no allocation.
package tape

import "math"

// ID names a node of a Graph. A node's arguments have smaller IDs than it has.
type ID int32

// Zero and One are in every graph.
const (
	Zero ID = iota
	One
)

type node struct {
	op   Op
	args [3]ID
	bits uint64 // a constant's value, or an input's number
}

// Graph is a set of expressions. It is not safe for concurrent use.
type Graph struct {
	nodes []node
	known map[node]ID
}

// NewGraph returns a graph that holds only Zero and One.
func NewGraph() *Graph {
	g := &Graph{known: map[node]ID{}}
	g.Const(0)
	g.Const(1)
	return g
}

// Len returns the number of nodes.
func (g *Graph) Len() int { return len(g.nodes) }

func (g *Graph) intern(n node) ID {
	id, ok := g.known[n]
	if !ok {
		id = ID(len(g.nodes))
		g.nodes, g.known[n] = append(g.nodes, n), id
	}
	return id
}

// Const returns the node of a number.
func (g *Graph) Const(v float64) ID {
	if v == 0 {
		v = 0 // not −0
	}
	return g.intern(node{op: Const, bits: math.Float64bits(v)})
}

// Input returns the node of the i-th input.
func (g *Graph) Input(i int) ID { return g.intern(node{op: Input, bits: uint64(i)}) }

// Value returns the number that id stands for, if it is a constant.
func (g *Graph) Value(id ID) (float64, bool) {
	return math.Float64frombits(g.nodes[id].bits), g.nodes[id].op == Const
}

// Op returns the node of op applied to args, simplified where that is exact.
func (g *Graph) Op(op Op, args ...ID) ID {
	n := node{op: op}
	copy(n.args[:], args)
	a, aConst := g.Value(n.args[0])
	b, bConst := g.Value(n.args[1])
	c, cConst := g.Value(n.args[2])
	if aConst && bConst && cConst {
		return g.Const(op.Apply(a, b, c))
	}
	if (op == Add || op == Mul) && n.args[0] > n.args[1] {
		n.args[0], n.args[1] = n.args[1], n.args[0]
	}
	if id, ok := g.simplify(op, n.args[0], n.args[1], n.args[2]); ok {
		return id
	}
	return g.intern(n)
}

func (g *Graph) simplify(op Op, a, b, c ID) (ID, bool) {
	na, nb := g.nodes[a], g.nodes[b]
	switch {
	case op == Add && a == Zero, op == Mul && a == One:
		return b, true
	case op == Sub && b == Zero, op == Div && b == One:
		return a, true
	case op == Mul && a == Zero, op == Div && a == Zero, op == Sub && a == b:
		return Zero, true
	case op == Sub && a == Zero:
		return g.Op(Neg, b), true
	case op == Add && nb.op == Neg:
		return g.Op(Sub, a, nb.args[0]), true
	case op == Add && na.op == Neg:
		return g.Op(Sub, b, na.args[0]), true
	case op == Sub && nb.op == Neg:
		return g.Op(Add, a, nb.args[0]), true
	case op == Mul && a == b:
		return g.Op(Sqr, a), true
	case op == Neg && na.op == Neg:
		return na.args[0], true
	case op == Pow && nb.op == Const:
		return g.power(a, math.Float64frombits(nb.bits))
	case op == If && (b == c || na.op == Const):
		if a == Zero {
			return c, true
		}
		return b, true
	}
	return 0, false
}

// power writes a small whole power as products, which is faster and defined for every base.
func (g *Graph) power(a ID, k float64) (ID, bool) {
	switch {
	case k == 0.5:
		return g.Op(Sqrt, a), true
	case k != math.Trunc(k) || math.Abs(k) > 64:
		return 0, false
	case k == 0:
		return One, true
	case k < 0:
		return g.Op(Div, One, g.Op(Pow, a, g.Const(-k))), true
	case math.Mod(k, 2) == 0:
		return g.Op(Sqr, g.Op(Pow, a, g.Const(k/2))), true
	}
	return g.Op(Mul, a, g.Op(Pow, a, g.Const(k-1))), true
}

// Minus returns sum − term, and cancels term where it is one of the terms of
// sum: so the fixed points of x + h·f(x) are sought as the zeros of h·f(x).
func (g *Graph) Minus(sum, term ID) ID {
	if rest, ok := g.without(sum, term, 8); ok {
		return rest
	}
	return g.Op(Sub, sum, term)
}

func (g *Graph) without(sum, term ID, depth int) (ID, bool) {
	n := g.nodes[sum]
	if sum == term || depth == 0 || n.op != Add && n.op != Sub {
		return Zero, sum == term
	}
	if rest, ok := g.without(n.args[0], term, depth-1); ok {
		return g.Op(n.op, rest, n.args[1]), true
	}
	if n.op == Sub {
		return Zero, false
	}
	rest, ok := g.without(n.args[1], term, depth-1)
	return g.Op(Add, n.args[0], rest), ok
}

// reach lists the nodes that outputs need, arguments first.
func (g *Graph) reach(outputs []ID) []ID {
	var order []ID
	seen := map[ID]bool{}
	var visit func(ID)
	visit = func(id ID) {
		if seen[id] {
			return
		}
		seen[id] = true
		n := g.nodes[id]
		for _, a := range n.args[:n.op.Arity()] {
			visit(a)
		}
		order = append(order, id)
	}
	for _, id := range outputs {
		visit(id)
	}
	return order
}

// Reads reports whether any of outputs depends on an input that is wanted.
func (g *Graph) Reads(wanted func(input int) bool, outputs ...ID) bool {
	for _, id := range g.reach(outputs) {
		if n := g.nodes[id]; n.op == Input && wanted(int(n.bits)) {
			return true
		}
	}
	return false
}

// Substitute returns outputs with each input i replaced by with(i).
func (g *Graph) Substitute(outputs []ID, with func(input int) ID) []ID {
	return g.rewrite(outputs, func(id ID, args [3]ID) ID {
		switch n := g.nodes[id]; n.op {
		case Const:
			return id
		case Input:
			return with(int(n.bits))
		default:
			return g.Op(n.op, args[:]...)
		}
	})
}

// rewrite maps each node under outputs, given what its arguments were mapped to.
func (g *Graph) rewrite(outputs []ID, image func(id ID, args [3]ID) ID) []ID {
	images := map[ID]ID{}
	for _, id := range g.reach(outputs) {
		n := g.nodes[id]
		var args [3]ID
		for i, a := range n.args[:n.op.Arity()] {
			args[i] = images[a]
		}
		images[id] = image(id, args)
	}
	result := make([]ID, len(outputs))
	for i, id := range outputs {
		result[i] = images[id]
	}
	return result
}
