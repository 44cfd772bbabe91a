package expr

import (
	"slices"

	"github.com/recount/recount/internal/source"
)

// Definition is a statement of the form left = right. Its right side is parsed
// later, once all the left sides have told which names are functions.
type Definition struct {
	Left  *Node
	At    source.Span
	right []token
}

// Right parses the right side.
func (d Definition) Right(factor Factor) (*Node, error) { return parse(d.right, d.At, factor, false) }

// Bound limits a name from below, from above, or both. An open side is nil.
type Bound struct{ Name, Lo, Hi *Node }

// Statements reads definitions and bounds, separated by commas, semicolons or
// line ends. isBounded tells which side of a < b is the name that is limited.
func Statements(text source.Span, isBounded func(defs []Definition, name string) bool) ([]Definition, []Bound, error) {
	tokens, err := lex(text)
	if err != nil {
		return nil, nil, err
	}
	statements, err := split(tokens)
	if err != nil {
		return nil, nil, err
	}
	var defs []Definition
	var others []*Node
	for _, s := range statements {
		at := s[0].at.Through(s[len(s)-1].at)
		eq := slices.IndexFunc(s, func(t token) bool { return t.is("=") })
		if eq == 0 {
			return nil, nil, at.Errorf("a name is missing before =")
		}
		left := s
		if eq > 0 {
			left = s[:eq]
		}
		n, err := parse(left, at.Slice(0, left[len(left)-1].at.End-at.Start), nil, false)
		switch {
		case err != nil:
			return nil, nil, err
		case eq < 0:
			others = append(others, n)
		default:
			defs = append(defs, Definition{Left: n, At: at, right: s[eq+1:]})
		}
	}
	bounds, err := readBounds(others, func(n *Node) bool { return n.Kind == Name && n.Primes == 0 && isBounded(defs, n.Name) })
	return defs, bounds, err
}

// split cuts tokens into statements. A statement runs on over a line end inside
// brackets, after a sign, and before a line that only adds to it.
func split(tokens []token) ([][]token, error) {
	var statements [][]token
	var current, open []token
	flush := func() {
		if len(current) > 0 {
			statements, current = append(statements, current), nil
		}
	}
	for i, t := range tokens {
		switch {
		case nesting(t) > 0:
			open = append(open, t)
		case nesting(t) < 0 && len(open) == 0:
			return nil, t.at.Errorf("this %s closes nothing", t.text)
		case nesting(t) < 0:
			open = open[:len(open)-1]
		case len(open) > 0 && t.is("="):
			return nil, unclosed(open[len(open)-1])
		case t.is("\n"):
			if len(open) == 0 && !runsOn(current, tokens[i+1:]) {
				flush()
			}
			continue
		case len(open) == 0 && (t.is(",") || t.is(";")):
			flush()
			continue
		}
		current = append(current, t)
	}
	flush()
	return statements, nil
}

func runsOn(before, after []token) bool {
	if len(before) == 0 || len(after) == 0 {
		return false
	}
	for _, t := range after {
		if t.is("\n") || t.is(",") {
			break
		}
		if t.is("=") || t.is("<") || t.is("<=") || t.is(">") || t.is(">=") {
			return false
		}
	}
	joins := func(t token) bool { return t.is("+") || t.is("-") || t.is("*") || t.is("/") || t.is("=") }
	return joins(before[len(before)-1]) || joins(after[0])
}

// readBounds reads 0 <= x <= 5, x >= 0, and the shared forms 0 <= x, y <= 5 and x, y >= 0.
func readBounds(nodes []*Node, bounded func(*Node) bool) ([]Bound, error) {
	var bounds []Bound
	var shared []Bound // names that wait for the end of a shared form
	for _, n := range nodes {
		if len(shared) > 0 && !sameLine(shared[0].Name, n) {
			bounds, shared = append(bounds, shared...), nil
		}
		if bounded(n) {
			shared = append(shared, Bound{Name: n})
			continue
		}
		b, err := readBound(n, bounded)
		if err != nil {
			return nil, err
		}
		if len(n.Args) == 2 && b.Name == n.Args[0] && len(shared) > 0 {
			b = b.or(shared[0])
			for i := range shared {
				shared[i] = shared[i].or(b)
			}
		}
		bounds, shared = append(bounds, shared...), nil
		if len(n.Args) == 2 && b.Name == n.Args[1] {
			shared = []Bound{b}
		} else {
			bounds = append(bounds, b)
		}
	}
	bounds = append(bounds, shared...)
	for _, b := range bounds {
		if b.Lo == nil && b.Hi == nil {
			return nil, notAStatement(b.Name)
		}
	}
	return bounds, nil
}

// or fills the open sides of b from other.
func (b Bound) or(other Bound) Bound {
	if b.Lo == nil {
		b.Lo = other.Lo
	}
	if b.Hi == nil {
		b.Hi = other.Hi
	}
	return b
}

func sameLine(a, b *Node) bool {
	return !slices.Contains([]byte(a.At.Through(b.At).String()), '\n')
}

func readBound(n *Node, bounded func(*Node) bool) (Bound, error) {
	if n.Kind != Compare || len(n.Args) > 3 {
		return Bound{}, notAStatement(n)
	}
	args := slices.Clone(n.Args)
	for _, op := range n.Ops {
		if op[0] != n.Ops[0][0] || op[0] != '<' && op[0] != '>' {
			return Bound{}, notAStatement(n)
		}
	}
	if n.Ops[0][0] == '>' {
		slices.Reverse(args)
	}
	switch {
	case len(args) == 3 && bounded(args[1]):
		return Bound{Name: args[1], Lo: args[0], Hi: args[2]}, nil
	case len(args) == 2 && bounded(args[0]):
		return Bound{Name: args[0], Hi: args[1]}, nil
	case len(args) == 2 && bounded(args[1]):
		return Bound{Name: args[1], Lo: args[0]}, nil
	}
	return Bound{}, n.At.Errorf("this bound limits no variable").Hintf("a bound says where equilibria are sought, as in 0 <= x <= 50")
}

func notAStatement(n *Node) error {
	if n.Kind == Number {
		return n.At.Errorf("a number stands alone").Hintf("write decimals with a point, as in 0.5")
	}
	return n.At.Errorf("this is neither a definition nor a bound").Hintf("write x' = …, r = 2, x(0) = 1 or 0 <= x <= 5; a comment starts with #")
}
