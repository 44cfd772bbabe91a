package prose

import (
	"html"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

	"github.com/recount/recount/reports/internal/tex"
)

// Empty reports whether the text has nothing to show.
func (t *Text) Empty() bool { return !t.root.HasChildren() }

// OneParagraph reports whether the text is a single paragraph.
func (t *Text) OneParagraph() bool {
	return t.root.ChildCount() == 1 && ast.IsParagraph(t.root.FirstChild())
}

// Plain returns the words of the text, on one line.
func (t *Text) Plain() string { return t.plain(t.root) }

// Passage is a block of a text, as plain words, or the heading of a section.
type Passage struct {
	Heading *Heading
	Words   string
}

// Passages returns the text's blocks in order.
func (t *Text) Passages() []Passage {
	var passages []Passage
	for n := t.root.FirstChild(); n != nil; n = n.NextSibling() {
		passages = append(passages, Passage{headingOf(n), t.plain(n)})
	}
	return passages
}

func (t *Text) plain(root ast.Node) string {
	var b strings.Builder
	_ = ast.Walk(root, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if node.Type() == ast.TypeBlock {
			b.WriteByte(' ')
		}
		if !entering {
			return ast.WalkContinue, nil
		}
		switch n := node.(type) {
		case *ast.Text:
			b.WriteString(t.words(n))
			if n.SoftLineBreak() || n.HardLineBreak() {
				b.WriteByte(' ')
			}
		case *ast.String:
			b.Write(n.Value)
		case *ast.AutoLink:
			b.Write(n.Label(t.source))
		case *math:
			b.WriteString(tex.Text(n.tex))
		case *display:
			b.WriteString(tex.Text(n.equation.TeX))
		case *reference:
			if target, ok := t.page.Find(n.name); ok {
				b.WriteString(target.Label)
			} else {
				b.WriteString(n.name)
			}
		}
		return ast.WalkContinue, nil
	})
	return strings.Join(strings.Fields(showPipes(b.String())), " ")
}

// words returns a run of text with its escapes and entities read.
func (t *Text) words(n *ast.Text) string {
	value := n.Value(t.source)
	if n.IsRaw() {
		return string(value)
	}
	var b strings.Builder
	start := 0
	for i := 0; i+1 < len(value); i++ {
		if value[i] == '\\' && util.IsPunct(value[i+1]) {
			b.WriteString(html.UnescapeString(string(value[start:i])))
			b.WriteByte(value[i+1])
			i++
			start = i + 1
		}
	}
	return Printable(showPipes(b.String() + html.UnescapeString(string(value[start:]))))
}
