package expr

import "strings"

// String writes n in the model language.
func (n *Node) String() string { return text(n, orLevel) }

func text(n *Node, least int) string {
	own := level(n)
	var s string
	switch n.Kind {
	case Number:
		s = numberText(n)
	case Name:
		s = n.Text + strings.Repeat("'", n.Primes)
	case Call, Index:
		args := make([]string, len(n.Args))
		for i, a := range n.Args {
			args[i] = a.String()
		}
		s = n.Text + strings.Repeat("'", n.Primes) + "(" + strings.Join(args, ", ") + ")"
	case Unary:
		s = strings.Replace(n.Op, "not", "not ", 1) + text(n.Args[0], productLevel)
	case Compare:
		s = text(n.Args[0], sumLevel)
		for i, op := range n.Ops {
			s += " " + op + " " + text(n.Args[i+1], sumLevel)
		}
	case Binary:
		switch n.Op {
		case "^":
			s = text(n.Args[0], atomLevel) + "^" + text(n.Args[1], atomLevel)
		case "*", "/":
			own, s = productLevel, text(n.Args[0], signLevel)+n.Op+text(n.Args[1], powerLevel)
		default:
			s = text(n.Args[0], own) + " " + n.Op + " " + text(n.Args[1], own+1)
		}
	}
	if own < least {
		return "(" + s + ")"
	}
	return s
}
