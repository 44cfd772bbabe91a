package prose

import (
	"fmt"
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/util"

	"github.com/recount/recount/reports/internal/tex"
)

// Markdown writes the text for GitHub. It is written afresh from its tree, so
// that nothing left open in it can swallow what follows.
func (t *Text) Markdown() string { return markdownWriter{t, true}.all() }

// Excerpt is like Markdown for a file other than the report: it leaves out the
// links to the report's anchors and files.
func (t *Text) Excerpt() string { return markdownWriter{t, false}.all() }

type markdownWriter struct {
	*Text
	inReport bool
}

func (w markdownWriter) all() string {
	if w.root.Kind() != ast.KindDocument {
		return showPipes(w.block(w.root))
	}
	return showPipes(w.blocks(w.root, "\n\n"))
}

func (w markdownWriter) blocks(parent ast.Node, separator string) string {
	var blocks []string
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		if block := w.block(n); block != "" {
			blocks = append(blocks, block)
		}
	}
	return strings.Join(blocks, separator)
}

func (w markdownWriter) block(node ast.Node) string {
	switch n := node.(type) {
	case *ast.Paragraph, *ast.TextBlock:
		lines := strings.Split(w.inlines(n), "\n")
		for i, line := range lines {
			lines[i] = escapeStart(line)
		}
		return strings.Join(lines, "\n")
	case *ast.Heading:
		return w.heading(n)
	case *display:
		return n.equation.Markdown()
	case *ast.ThematicBreak:
		return "***"
	case *ast.FencedCodeBlock:
		return CodeBlock(string(n.Language(w.source)), string(w.raw(n)))
	case *ast.CodeBlock:
		return CodeBlock("", string(w.raw(n)))
	case *ast.HTMLBlock:
		return strings.TrimSpace(string(w.raw(n)))
	case *ast.Blockquote:
		return indent("> ", "> ", w.blocks(n, "\n\n"))
	case *ast.List:
		return w.list(n)
	case *extast.Table:
		return w.table(n)
	case *extast.Footnote:
		return indent(fmt.Sprintf("[^%d]: ", n.Index), "    ", w.blocks(n, "\n\n"))
	}
	return w.blocks(node, "\n\n")
}

func (w markdownWriter) heading(n *ast.Heading) string {
	title := strings.ReplaceAll(w.inlines(n), "\n", " ")
	h := headingOf(n)
	if h == nil {
		return "**" + title + "**"
	}
	line := strings.Repeat("#", h.Level()) + " " + title
	if h.Anchor != Slug(title) || strings.Contains(title, "$") {
		return AnchorTag(h.Anchor) + "\n\n" + line
	}
	return line
}

func (w markdownWriter) list(n *ast.List) string {
	separator := "\n\n"
	if n.IsTight {
		separator = "\n"
	}
	var items []string
	for item := n.FirstChild(); item != nil; item = item.NextSibling() {
		marker := string(n.Marker) + " "
		if n.IsOrdered() {
			marker = fmt.Sprint(n.Start+len(items)) + marker
		}
		items = append(items, indent(marker, strings.Repeat(" ", len(marker)), w.blocks(item, separator)))
	}
	return strings.Join(items, separator)
}

func indent(first, rest, text string) string {
	lines := strings.Split(text, "\n")
	for i, line := range lines {
		if lines[i] = first + line; line == "" {
			lines[i] = strings.TrimRight(first, " ")
		}
		first = rest
	}
	return strings.Join(lines, "\n")
}

func (w markdownWriter) table(n *extast.Table) string {
	var lines []string
	for row := n.FirstChild(); row != nil; row = row.NextSibling() {
		line := "|"
		for cell := row.FirstChild(); cell != nil; cell = cell.NextSibling() {
			line += " " + w.inlines(cell) + " |"
		}
		if lines = append(lines, line); len(lines) == 1 {
			rule := "|"
			for _, a := range n.Alignments {
				rule += [...]string{extast.AlignLeft: ":--|", extast.AlignRight: "--:|", extast.AlignCenter: ":-:|", extast.AlignNone: "---|"}[a]
			}
			lines = append(lines, rule)
		}
	}
	return strings.Join(lines, "\n")
}

func (w markdownWriter) inlines(parent ast.Node) string {
	var b, run strings.Builder // a run of text is escaped as one, since an escape depends on its neighbours
	flush := func(next string) {
		text := escape(run.String())
		if strings.HasSuffix(text, "!") && strings.HasPrefix(next, "[") {
			text = text[:len(text)-1] + `\!` // or the link would become an image
		}
		b.WriteString(text + next)
		run.Reset()
	}
	for node := parent.FirstChild(); node != nil; node = node.NextSibling() {
		switch n := node.(type) {
		case *ast.String:
			run.Write(n.Value)
		case *ast.Text:
			run.WriteString(w.words(n))
			if n.HardLineBreak() {
				flush("\\\n")
			} else if n.SoftLineBreak() {
				run.WriteByte('\n')
			}
		default:
			flush(w.inline(n))
		}
	}
	flush("")
	return b.String()
}

func (w markdownWriter) inline(node ast.Node) string {
	switch n := node.(type) {
	case *math:
		if within(n, ast.KindLink) { // where GitHub typesets nothing
			return escape(tex.Text(n.tex))
		}
		return MathMarkdown(n.tex)
	case *reference:
		target := n.target()
		if target.Anchor == "" || !w.inReport {
			return escape(target.Label)
		}
		return "[" + escape(target.Label) + "](#" + target.Anchor + ")"
	case *ast.CodeSpan:
		return w.code(n)
	case *ast.Emphasis:
		stars := strings.Repeat("*", n.Level)
		return stars + w.inlines(n) + stars
	case *extast.Strikethrough:
		return "~~" + w.inlines(n) + "~~"
	case *ast.Link:
		return w.link("[", w.inlines(n), n.Destination)
	case *ast.Image:
		return w.link("![", escape(w.plain(n)), n.Destination)
	case *ast.AutoLink:
		destination := n.URL(w.source)
		if n.AutoLinkType == ast.AutoLinkEmail {
			destination = append([]byte("mailto:"), destination...)
		}
		return w.link("[", escape(string(n.Label(w.source))), destination)
	case *ast.RawHTML:
		return string(w.raw(n))
	case *extast.FootnoteLink:
		return fmt.Sprintf("[^%d]", n.Index)
	case *extast.TaskCheckBox:
		if n.IsChecked {
			return "[x] "
		}
		return "[ ] "
	}
	return w.inlines(node)
}

func (w markdownWriter) code(n *ast.CodeSpan) string {
	var text []byte
	for part := n.FirstChild(); part != nil; part = part.NextSibling() {
		text = append(text, part.(*ast.Text).Value(w.source)...)
	}
	code := Code(string(text))
	if within(n, extast.KindTableCell) {
		return strings.ReplaceAll(code, "|", `\|`)
	}
	return code
}

var inDestination = strings.NewReplacer("(", "%28", ")", "%29", "|", "%7C", "&", "&amp;", `\`, "%5C")

func (w markdownWriter) link(opening, text string, destination []byte) string {
	if !w.inReport && isLocal(address(destination)) {
		return text
	}
	return opening + text + "](" + inDestination.Replace(string(util.URLEscape(destination, true))) + ")"
}
