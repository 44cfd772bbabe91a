package prose

import (
	"bytes"
	"cmp"
	"fmt"
	"html"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"

	"github.com/recount/recount/reports/internal/tex"
)

// Equation is displayed math. A plain number, from \tag, is the paper's own;
// the report numbers its other equations S1, S2, and so on.
type Equation struct {
	TeX    string
	Number string // "" for none
	Anchor string
}

// Equation numbers a formula. The name, which may be empty, is what cites it: "eq-logistic".
func (p *Page) Equation(formula, name string) *Equation {
	formula, label := cutCommand(formula, `\label`)
	name = cmp.Or(name, label)
	// These environments would count equations on their own.
	for _, environment := range []string{"align", "gather", "equation", "alignat"} {
		formula = strings.ReplaceAll(formula, "{"+environment+"}", "{"+environment+"*}")
	}
	e := &Equation{}
	switch tags := strings.Count(formula, `\tag{`) + strings.Count(formula, `\tag*{`); {
	case tags == 1:
		formula, e.Number = cutCommand(strings.Replace(formula, `\tag*{`, `\tag{`, 1), `\tag`)
		e.Number = strings.Trim(tex.Text(`\text{`+strings.ReplaceAll(e.Number, "$", "")+"}"), "()")
	case tags > 1: // the typesetter puts each beside its line
	case strings.Contains(formula, `\notag`) || strings.Contains(formula, `\nonumber`):
		formula = strings.NewReplacer(`\notag`, "", `\nonumber`, "").Replace(formula)
	default:
		p.equations++
		e.Number = fmt.Sprint("S", p.equations)
	}
	e.TeX = strings.TrimSpace(formula)
	if e.Number != "" {
		e.Anchor = p.Anchor(SafeAnchor(cmp.Or(name, "eq-"+e.Number)))
		target := Target{e.Anchor, "Equation\u00a0(" + e.Number + ")"}
		p.Define(name, target)
		p.Define("eq-"+e.Number, target)
	}
	return e
}

// cutCommand takes a command and its argument out of a formula.
func cutCommand(formula, command string) (rest, argument string) {
	before, after, found := strings.Cut(formula, command+"{")
	depth := 1
	for i := 0; found && i < len(after); i++ {
		switch after[i] {
		case '{':
			depth++
		case '}':
			if depth--; depth == 0 {
				return before + after[i+1:], after[:i]
			}
		}
	}
	return formula, ""
}

// HTML writes the equation with its number beside it.
func (e *Equation) HTML() string {
	body := mathElement("div", "math display", e.TeX)
	if e.Number == "" {
		return `<div class="equation">` + body + "</div>\n"
	}
	return fmt.Sprintf(`<div class="equation" id="%[1]s">%s<a class="equation-number" href="#%[1]s">(%[3]s)</a></div>`+"\n",
		e.Anchor, body, html.EscapeString(e.Number))
}

// Markdown writes the equation for GitHub, where \tag breaks the layout in some browsers.
func (e *Equation) Markdown() string {
	formula := forGitHub(e.TeX)
	if e.Number == "" {
		return CodeBlock("math", formula)
	}
	number := strings.Map(func(r rune) rune {
		if strings.ContainsRune(`\{}$%#&_^<>`, r) {
			return -1
		}
		return r
	}, e.Number)
	return AnchorTag(e.Anchor) + "\n\n" + CodeBlock("math", formula+`\qquad\text{(`+number+`)}`)
}

var kindDisplay = ast.NewNodeKind("Display")

// display is a block between two $$, which may be followed by {#eq-name}.
type display struct {
	ast.BaseBlock
	name     string
	closed   bool
	equation *Equation
}

func (*display) Kind() ast.NodeKind              { return kindDisplay }
func (*display) IsRaw() bool                     { return true }
func (n *display) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

func (t *Text) number(n *display) {
	formula := string(n.Lines().Value(t.source))
	if n.closed {
		n.equation = t.page.Equation(formula, n.name)
		return
	}
	t.page.warnf("a $$ is not closed before the next blank line")
	replaceByParagraph(n, "$$"+formula)
}

// displayParser reads displayed math as a block, so that a line of it that begins with + or − starts no list.
type displayParser struct{}

var dollars = []byte("$$")

func (displayParser) Trigger() []byte             { return []byte{'$'} }
func (displayParser) CanInterruptParagraph() bool { return true }
func (displayParser) CanAcceptIndentedLine() bool { return false }

func (displayParser) Close(ast.Node, text.Reader, parser.Context) {}

func (displayParser) Open(_ ast.Node, reader text.Reader, pc parser.Context) (ast.Node, parser.State) {
	line, _ := reader.PeekLine()
	start := pc.BlockOffset()
	if start < 0 || !bytes.HasPrefix(line[start:], dollars) {
		return nil, parser.NoChildren
	}
	if _, after, closed := bytes.Cut(line[start+2:], dollars); closed {
		if _, length := scanName(after); !util.IsBlank(after[length:]) {
			return nil, parser.NoChildren // a sentence that begins with a formula
		}
	}
	reader.Advance(start + 2)
	n := &display{}
	n.readLine(reader)
	return n, parser.NoChildren
}

func (displayParser) Continue(node ast.Node, reader text.Reader, _ parser.Context) parser.State {
	n := node.(*display)
	if line, _ := reader.PeekLine(); n.closed || util.IsBlank(line) {
		return parser.Close
	}
	if n.readLine(reader); n.closed {
		return parser.Close
	}
	return parser.Continue | parser.NoChildren
}

func (n *display) readLine(reader text.Reader) {
	line, segment := reader.PeekLine()
	body, after, closed := bytes.Cut(line, dollars)
	if !closed {
		n.Lines().Append(segment)
		reader.AdvanceToEOL()
		return
	}
	n.Lines().Append(segment.WithStop(segment.Start + max(len(body)-segment.Padding, 0)))
	name, length := scanName(after)
	n.name, n.closed = name, true
	reader.Advance(len(body) + 2 + length)
}

// scanName reads the {#name} that s may begin with.
func scanName(s []byte) (name string, length int) {
	rest, opened := bytes.CutPrefix(bytes.TrimLeft(s, " \t"), []byte("{#"))
	inside, after, closed := bytes.Cut(rest, []byte("}"))
	if !opened || !closed {
		return "", 0
	}
	return string(bytes.TrimSpace(inside)), len(s) - len(after)
}
