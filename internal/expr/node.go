// Package expr reads the expressions of the model language, as typed or as
// pasted from a paper, and typesets them. It gives them no meaning: models
// compile them, and the checker evaluates a paper's formulas.
package expr

import "github.com/recount/recount/internal/source"

// Kind is the form of a Node.
type Kind uint8

// The kinds of node.
const (
	Number  Kind = iota // Value
	Name                // Name, Primes
	Call                // Name, Primes, Args
	Index               // Name[Args[0]]
	Unary               // Op is "-" or "not"
	Binary              // Op is one of + - * / ^ and or
	Compare             // Args[0] Ops[0] Args[1] Ops[1] …, with Ops from < <= > >= == !=
)

// Node is a parsed expression.
type Node struct {
	Kind   Kind
	Value  float64
	Name   string // canonical: see Canonical
	Text   string // a name or a number as it was written
	Primes int
	Op     string
	Ops    []string
	Args   []*Node
	At     source.Span
}

// IsName reports whether n is just the given canonical name.
func (n *Node) IsName(name string) bool { return n.Kind == Name && n.Name == name && n.Primes == 0 }

// IsNumber reports whether n is just the given number.
func (n *Node) IsNumber(v float64) bool { return n.Kind == Number && n.Value == v }

// Walk calls visit on n and on all that is below it, parents first.
func (n *Node) Walk(visit func(*Node)) {
	visit(n)
	for _, a := range n.Args {
		a.Walk(visit)
	}
}
