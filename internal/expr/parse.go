package expr

import (
	"slices"

	"github.com/recount/recount/internal/source"
)

// MaxDepth is the deepest nesting of brackets, signs and powers.
const MaxDepth = 200

// Factor tells a product such as r(1 − x) from a call such as g(x): it reports
// whether name is a factor of the bracket after it, which holds the names
// inside. A nil Factor makes each a call.
type Factor func(name string, inside []string) bool

// Parse reads one expression or condition. In a condition, = and == are the same.
func Parse(text source.Span, factor Factor) (*Node, error) {
	tokens, err := lex(text)
	if err != nil {
		return nil, err
	}
	return parse(slices.DeleteFunc(tokens, func(t token) bool { return t.is("\n") }), text, factor, true)
}

type parser struct {
	tokens []token
	end    token
	factor Factor
	equals bool // whether = is a comparison
	depth  int
	last   source.Span
	err    error
}

// parse reads all of tokens, which end where whole does.
func parse(tokens []token, whole source.Span, factor Factor, equals bool) (*Node, error) {
	length := whole.End - whole.Start
	p := &parser{tokens: tokens, end: token{at: whole.Slice(length, length)}, factor: factor, equals: equals}
	n := p.condition()
	switch t := p.peek(); {
	case t.is("="):
		p.fail(t.at.Errorf("a second = in one definition").Hintf("put a comma or a new line between definitions"))
	case t.kind != endToken:
		p.fail(t.at.Errorf("unexpected %s", t.at))
	}
	return n, p.err
}

// fail keeps the first error, and ends the input so that every loop stops.
func (p *parser) fail(err error) *Node {
	if p.err == nil {
		p.err = err
	}
	p.tokens = nil
	return &Node{At: p.end.at}
}

func (p *parser) peek() token {
	if len(p.tokens) == 0 {
		return p.end
	}
	return p.tokens[0]
}

func (p *parser) next() token {
	t := p.peek()
	if len(p.tokens) > 0 {
		p.tokens, p.last = p.tokens[1:], t.at
	}
	return t
}

func (p *parser) at(signs ...string) bool {
	return p.peek().kind == signToken && slices.Contains(signs, p.peek().text)
}

func binary(op string, a, b *Node) *Node {
	return &Node{Kind: Binary, Op: op, Args: []*Node{a, b}, At: a.At.Through(b.At)}
}

// chain reads operands joined by any of signs, grouped from the left.
func (p *parser) chain(operand func() *Node, signs ...string) *Node {
	n := operand()
	for p.at(signs...) {
		n = binary(p.next().text, n, operand())
	}
	return n
}

func (p *parser) nested(read func() *Node) *Node {
	if p.depth++; p.depth > MaxDepth {
		return p.fail(p.peek().at.Errorf("the expression is nested deeper than the limit of %d", MaxDepth))
	}
	defer func() { p.depth-- }()
	return read()
}

func (p *parser) prefix(operand func() *Node) *Node {
	t := p.next()
	n := p.nested(operand)
	if t.is("+") {
		return n
	}
	return &Node{Kind: Unary, Op: t.text, Args: []*Node{n}, At: t.at.Through(n.At)}
}

func (p *parser) condition() *Node {
	return p.chain(func() *Node { return p.chain(p.comparison, "and") }, "or")
}

func (p *parser) comparison() *Node {
	if p.at("not") {
		return p.prefix(p.comparison)
	}
	first := p.sum()
	n := &Node{Kind: Compare, Args: []*Node{first}}
	for p.at("<", "<=", ">", ">=", "==", "!=") || p.equals && p.at("=") {
		op := p.next().text
		if op == "=" {
			op = "=="
		}
		n.Ops, n.Args = append(n.Ops, op), append(n.Args, p.sum())
	}
	if n.Ops == nil {
		return first
	}
	n.At = first.At.Through(p.last)
	return n
}

func (p *parser) sum() *Node { return p.chain(p.product, "+", "-") }

func (p *parser) product() *Node {
	n, divided := p.signed(), false
	for {
		switch t := p.peek(); {
		case p.at("*", "/"):
			divided = p.next().is("/")
			n = binary(t.text, n, p.signed())
		case t.kind == numberToken:
			return p.fail(t.at.Errorf("a sign is missing before %s", t.text).Hintf("write * for a product, and ^ for a power"))
		case t.kind != nameToken && !p.at("(", "[", "{", "√"):
			return n
		case divided:
			return p.fail(t.at.Errorf("it is unclear whether this is part of the divisor").Hintf("write a/(b*c) or a/b*c"))
		default:
			n = binary("*", n, p.power())
		}
	}
}

func (p *parser) signed() *Node {
	if p.at("-", "+") {
		return p.prefix(p.signed)
	}
	return p.power()
}

func (p *parser) power() *Node {
	n := p.atom()
	if t := p.peek(); t.kind == superscriptToken {
		p.next()
		n = binary("^", n, &Node{Kind: Number, Value: t.value, Text: t.text, At: t.at})
	}
	if p.at("^") {
		p.next()
		return binary("^", n, p.nested(p.signed))
	}
	return n
}

var closing = map[string]string{"(": ")", "[": "]", "{": "}"}

func (p *parser) atom() *Node {
	switch t := p.peek(); {
	case t.kind == numberToken:
		p.next()
		return &Node{Kind: Number, Value: t.value, Text: t.text, At: t.at}
	case t.kind == nameToken:
		return p.named()
	case t.is("√"):
		p.next()
		arg := p.nested(p.atom)
		return &Node{Kind: Call, Name: "sqrt", Text: "sqrt", Args: []*Node{arg}, At: t.at.Through(arg.At)}
	case p.at("(", "[", "{"):
		items := p.bracket()
		if len(items) > 1 {
			return p.fail(items[1].At.Errorf("a comma inside brackets").Hintf("write decimals with a point, as in 0.5"))
		}
		items[0].At = t.at.Through(p.last)
		return items[0]
	case t.kind == endToken:
		return p.fail(t.at.Errorf("the expression ends too early").Hintf("a number, a name or a bracket should follow"))
	default:
		return p.fail(t.at.Errorf("unexpected %s", t.at).Hintf("a number, a name or a bracket should stand here"))
	}
}

// bracket reads a bracket with one or more items, separated by commas.
func (p *parser) bracket() []*Node {
	open := p.next()
	items := []*Node{p.nested(p.condition)}
	for p.at(",") {
		p.next()
		items = append(items, p.nested(p.condition))
	}
	if !p.next().is(closing[open.text]) {
		p.fail(unclosed(open))
	}
	return items
}

func unclosed(open token) error {
	return open.at.Errorf("this %s is never closed", open.text).Hintf("add the missing %s", closing[open.text])
}

func (p *parser) named() *Node {
	t := p.next()
	n := &Node{Kind: Name, Name: Canonical(t.text), Text: t.text}
	for ; p.at("'"); p.next() {
		n.Primes++
	}
	if p.at("(", "[", "{") && (p.factor == nil || !p.factor(n.Name, p.namesInBracket())) {
		n.Kind = Call
		if p.at("[") && Builtin(n.Name) == "" {
			n.Kind = Index
		}
		n.Args = p.bracket()
	}
	n.At = t.at.Through(p.last)
	return n
}

// namesInBracket lists the names in the next bracket. It leaves out the time of
// a call within it, which in x(1 − x(t − 1)) and u(1 − u[n]) is not the bracket's own.
func (p *parser) namesInBracket() []string {
	var names []string
	depth, call := 0, 0 // call is the depth of the outermost call's arguments, or 0 outside any
	for i, t := range p.tokens {
		if depth += nesting(t); depth == 0 || depth > MaxDepth {
			break
		}
		switch {
		case depth < call:
			call = 0
		case call == 0 && nesting(t) > 0 && i > 0 && p.tokens[i-1].kind == nameToken:
			call = depth
		case t.kind != nameToken:
		case call == 0 || t.text != "t" && (t.text != "n" || !p.tokens[i-1].is("[") && !p.tokens[i-1].is("{")):
			names = append(names, Canonical(t.text))
		}
	}
	return names
}

// nesting is 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func nesting(t token) int {
	switch {
	case t.is("(") || t.is("[") || t.is("{"):
		return 1
	case t.is(")") || t.is("]") || t.is("}"):
		return -1
	}
	return 0
}
