package xpp

import (
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/recount/recount/internal/expr"
)

const numberSyntax = `(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`

var numberPattern = regexp.MustCompile(`^` + numberSyntax)

// XPPAUT has three levels of operators, and each groups from the left. So 2^3^2
// is 64, and a comparison binds as tightly as a power: a-b<0 is a-(b<0).
const (
	sumLevel = iota
	productLevel
	powerLevel
)

var operators = []struct {
	sign, op string
	level    int
}{
	{"**", "^", powerLevel}, {"^", "^", powerLevel},
	{"<=", "<=", powerLevel}, {">=", ">=", powerLevel}, {"==", "==", powerLevel}, {"!=", "!=", powerLevel},
	{"<", "<", powerLevel}, {">", ">", powerLevel},
	{"*", "*", productLevel}, {"/", "/", productLevel}, {"&", "and", productLevel},
	{"+", "+", sumLevel}, {"-", "-", sumLevel}, {"−", "-", sumLevel}, {"|", "or", sumLevel},
}

// parser reads one formula. Its first error ends the text, so that every loop stops.
type parser struct {
	*reader
	rest  phrase
	depth int
	bare  map[*expr.Node]bool // the comparisons that have no brackets of their own
	err   error
}

func (r *reader) formula(s phrase) (*expr.Node, error) {
	p := &parser{reader: r, rest: s, bare: map[*expr.Node]bool{}}
	n := p.chain(sumLevel)
	if p.rest.trimLeft().text != "" {
		p.unexpected("an operator", "write * for a product, and one definition on a line")
	}
	return n, p.err
}

func (p *parser) fail(err error) *expr.Node {
	if p.err == nil {
		p.err = err
	}
	p.rest = p.rest.after(len(p.rest.text))
	return zero(p.rest.span())
}

func (p *parser) unexpected(wanted, hint string) *expr.Node {
	rest := p.rest.trimLeft()
	found, _ := utf8.DecodeRuneInString(rest.text)
	switch {
	case rest.text == "":
		return p.fail(rest.span().Errorf("the formula ends where %s should follow", wanted).Hintf(`end a line with \ to continue it`))
	case found == '[':
		hint = "an index such as [j] needs a range such as [1..5] on its line; other brackets are round"
	}
	return p.fail(rest.span().Errorf("%s should stand here, not %q", wanted, found).Hintf("%s", hint))
}

func (p *parser) accept(signs ...string) (found bool) {
	p.rest, found = p.rest.cutSign(signs...)
	return found
}

func binary(op string, a, b *expr.Node) *expr.Node {
	n := &expr.Node{Kind: expr.Binary, Op: op, Args: []*expr.Node{a, b}, At: a.At.Through(b.At)}
	if strings.ContainsAny(op, "<=>") {
		n.Kind, n.Op, n.Ops = expr.Compare, "", []string{op}
	}
	return n
}

// chain reads operands joined by the operators of one level.
func (p *parser) chain(level int) *expr.Node {
	n := p.operand(level)
	for op := p.operator(level); op != ""; op = p.operator(level) {
		n = binary(op, n, p.operand(level))
		if n.Kind == expr.Compare {
			p.bare[n] = true
		} else if op != "and" && op != "or" {
			p.noteBare(n.Args...)
		}
	}
	return n
}

func (p *parser) noteBare(operands ...*expr.Node) {
	for _, n := range operands {
		if p.bare[n] {
			p.notef(n.At, "as in XPPAUT, this comparison is made before the arithmetic around it; put each side in brackets to compare them whole")
		}
	}
}

func (p *parser) operator(level int) string {
	for _, o := range operators {
		if rest, found := p.rest.cutSign(o.sign); found {
			if o.level != level {
				break
			}
			p.rest = rest
			return o.op
		}
	}
	return ""
}

// operand reads what the operators of a level join. XPPAUT allows a sign only
// at the start of a bracket; x^-2 and a*-b are read as well, having one meaning.
func (p *parser) operand(level int) *expr.Node {
	at := p.rest.trimLeft().span()
	switch {
	case level == sumLevel:
		return p.chain(productLevel)
	case p.accept("+"):
		return p.nested(func() *expr.Node { return p.operand(level) })
	case p.accept("-", "−"):
		n := p.nested(func() *expr.Node { return p.operand(level) })
		p.noteBare(n)
		return &expr.Node{Kind: expr.Unary, Op: "-", Args: []*expr.Node{n}, At: at.Through(n.At)}
	case level == productLevel:
		return p.chain(powerLevel)
	}
	return p.atom()
}

func (p *parser) nested(read func() *expr.Node) *expr.Node {
	if p.depth++; p.depth > expr.MaxDepth {
		return p.fail(p.rest.span().Errorf("the formula is nested deeper than the limit of %d", expr.MaxDepth))
	}
	defer func() { p.depth-- }()
	return read()
}

func (p *parser) atom() *expr.Node {
	p.rest = p.rest.trimLeft()
	if strings.HasPrefix(p.rest.text, "(") {
		return p.single()
	}
	if name, rest := p.rest.cutName(); name.text != "" {
		p.rest = rest
		return p.named(nameNode(name))
	}
	text := numberPattern.FindString(p.rest.text)
	if text == "" {
		return p.unexpected("a number, a name or a bracket", "")
	}
	at := p.rest.slice(0, len(text)).span()
	p.rest = p.rest.after(len(text))
	v, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return p.fail(at.Errorf("%s is not a number that can be represented", text))
	}
	return &expr.Node{Kind: expr.Number, Value: v, At: at}
}

// bracket reads one or more formulas in round brackets.
func (p *parser) bracket() []*expr.Node {
	open := p.rest.trimLeft().span()
	if !p.accept("(") {
		return []*expr.Node{p.unexpected("(", "write if(condition)then(a)else(b)")}
	}
	var items []*expr.Node
	for more := true; more; more = p.accept(",") {
		item := p.nested(func() *expr.Node { return p.chain(sumLevel) })
		delete(p.bare, item)
		items = append(items, item)
	}
	if p.rest.trimLeft().text == "" {
		p.fail(open.Errorf("this ( is never closed").Hintf("add the missing )"))
	} else if !p.accept(")") {
		p.unexpected("an operator or )", "write * for a product, and == to test equality")
	}
	return items
}

func (p *parser) single() *expr.Node {
	items := p.bracket()
	if len(items) > 1 {
		return p.fail(items[1].At.Errorf("a comma inside brackets").Hintf("write decimals with a point, as in 0.5"))
	}
	return items[0]
}

// named reads what may follow a name.
func (p *parser) named(n *expr.Node) *expr.Node {
	if _, integral := p.rest.cutSign("{", "["); integral && n.Name == "int" {
		return p.fail(unsupported(n.At, "int{}", "integral over the past"))
	}
	if _, called := p.rest.cutSign("("); !called {
		return n
	}
	n.Kind = expr.Call
	switch n.Name {
	case "if":
		n.Args = []*expr.Node{p.single(), p.branch("then"), p.branch("else")}
	case "not":
		n = &expr.Node{Kind: expr.Unary, Op: "not", Args: []*expr.Node{p.single()}, At: n.At}
	case "flr":
		n.Name, n.Args = "floor", p.bracket()
	default:
		n.Args = p.bracket()
	}
	n.At.End = p.rest.span().Start
	if word, _ := p.rest.cutName(); n.Name == "sum" && strings.EqualFold(word.text, "of") {
		return p.fail(unsupported(n.At, "sum()of()", "sum over an index"))
	}
	return n
}

func (p *parser) branch(keyword string) *expr.Node {
	word, rest := p.rest.cutName()
	if !strings.EqualFold(word.text, keyword) {
		return p.unexpected(keyword, "write if(condition)then(a)else(b)")
	}
	p.rest = rest
	return p.single()
}
