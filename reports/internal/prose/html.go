package prose

import (
	"encoding/base64"
	"fmt"
	"html"
	"net/url"
	"path"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/renderer"
	goldhtml "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/util"

	"github.com/recount/recount/reports/internal/highlight"
	"github.com/recount/recount/reports/internal/tex"
)

// htmlRenderer trusts the tree: what is unsafe has been taken out of it, unless the user allows it.
func (p *Page) htmlRenderer() renderer.Renderer {
	return renderer.NewRenderer(renderer.WithNodeRenderers(
		util.Prioritized(goldhtml.NewRenderer(goldhtml.WithUnsafe()), 1000),
		util.Prioritized(extension.NewTableHTMLRenderer(), 500),
		util.Prioritized(extension.NewStrikethroughHTMLRenderer(), 500),
		util.Prioritized(extension.NewFootnoteHTMLRenderer(), 500),
		util.Prioritized(ownNodes{p}, 100),
	))
}

// HTML writes the text.
func (t *Text) HTML() string {
	var b strings.Builder
	_ = t.page.renderer.Render(&b, t.source, t.root) // a strings.Builder cannot fail
	return showPipes(b.String())
}

// InlineHTML writes a heading's title, or a text of one paragraph, without the element around it.
func (t *Text) InlineHTML() string {
	parent := t.root
	if t.OneParagraph() {
		parent = parent.FirstChild()
	}
	var b strings.Builder
	for n := parent.FirstChild(); n != nil; n = n.NextSibling() {
		b.WriteString((&Text{t.page, t.source, n}).HTML())
	}
	return b.String()
}

// MathHTML writes an inline formula. The page's script typesets it; until then it is spelled out.
func MathHTML(formula string) string { return mathElement("span", "math", formula) }

func mathElement(tag, class, formula string) string {
	return fmt.Sprintf(`<%s class="%s" data-tex="%s">%s</%[1]s>`, tag, class, html.EscapeString(formula), tex.HTML(formula))
}

// DataURL holds a file in an address.
func DataURL(name string, data []byte) string {
	kind := "application/octet-stream"
	switch extension := strings.ToLower(path.Ext(name)); extension {
	case ".svg":
		kind = "image/svg+xml"
	case ".jpg", ".jpeg":
		kind = "image/jpeg"
	case ".png", ".gif", ".webp", ".avif":
		kind = "image/" + extension[1:]
	case ".woff2":
		kind = "font/woff2"
	}
	return "data:" + kind + ";base64," + base64.StdEncoding.EncodeToString(data)
}

// Embeds reports whether an attachment goes into the HTML itself. An author's SVG
// always does: as a file of the site, it could be opened on its own, and run scripts.
func (p *Page) Embeds(name string) bool { return p.Embed || hasType(name, []string{".svg"}) }

// locate returns the escaped address of a destination, and the name of the file if that is embedded.
func (p *Page) locate(destination []byte) (address, embedded string) {
	name, _ := url.PathUnescape(string(destination))
	if data, attached := p.Attachments[name]; attached && p.Embeds(name) {
		return DataURL(name, data), path.Base(name)
	}
	return html.EscapeString(string(util.URLEscape(destination, true))), ""
}

// ownNodes writes the nodes that goldmark lacks, or that a report needs otherwise.
type ownNodes struct{ *Page }

func (o ownNodes) RegisterFuncs(r renderer.NodeRendererFuncRegisterer) {
	for _, kind := range []ast.NodeKind{kindMath, kindDisplay, kindReference, ast.KindFencedCodeBlock, ast.KindImage, extast.KindTaskCheckBox} {
		r.Register(kind, func(w util.BufWriter, source []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
			if !entering {
				return ast.WalkContinue, nil
			}
			_, err := w.WriteString(o.leaf(&Text{o.Page, source, n}))
			return ast.WalkSkipChildren, err
		})
	}
	for _, kind := range []ast.NodeKind{ast.KindHeading, ast.KindLink, extast.KindTable, extast.KindFootnoteList} {
		r.Register(kind, func(w util.BufWriter, _ []byte, n ast.Node, entering bool) (ast.WalkStatus, error) {
			tags, closing := o.container(n)
			if !entering {
				tags = closing
			}
			_, err := w.WriteString(tags)
			return ast.WalkContinue, err
		})
	}
}

func (o ownNodes) leaf(t *Text) string {
	switch n := t.root.(type) {
	case *math:
		return MathHTML(n.tex)
	case *display:
		return n.equation.HTML()
	case *reference:
		target := n.target()
		if target.Anchor == "" {
			return html.EscapeString(target.Label)
		}
		return `<a href="#` + target.Anchor + `">` + html.EscapeString(target.Label) + "</a>"
	case *ast.FencedCodeBlock:
		return `<pre class="code"><code>` + highlight.HTML(string(n.Language(t.source)), string(t.raw(n))) + "</code></pre>\n"
	case *ast.Image:
		address, _ := o.locate(n.Destination)
		return `<img src="` + address + `" alt="` + html.EscapeString(t.Plain()) + `">`
	case *extast.TaskCheckBox:
		if n.IsChecked {
			return "☑ "
		}
	}
	return "☐ "
}

func (o ownNodes) container(node ast.Node) (opening, closing string) {
	switch n := node.(type) {
	case *ast.Heading:
		h := headingOf(n)
		if h == nil {
			return "<p><strong>", "</strong></p>\n"
		}
		return fmt.Sprintf(`<h%d id="%s">`, h.Level(), h.Anchor), fmt.Sprintf("</h%d>\n", h.Level())
	case *ast.Link:
		address, embedded := o.locate(n.Destination)
		opening = `<a href="` + address + `"`
		if embedded != "" {
			opening += ` download="` + html.EscapeString(embedded) + `"`
		}
		if n.Title != nil {
			opening += ` title="` + html.EscapeString(string(n.Title)) + `"`
		}
		return opening + ">", "</a>"
	case *extast.FootnoteList:
		return fmt.Sprintf(`<ol class="footnotes" start="%d">`+"\n", n.FirstChild().(*extast.Footnote).Index), "</ol>\n"
	}
	return `<div class="scroll"><table>` + "\n", "</table></div>\n"
}
