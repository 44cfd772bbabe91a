// Package prose reads the Markdown of a report, and writes it as HTML, as the
// Markdown that GitHub shows well, or as plain text.
//
// All the texts of one report are parsed into one Page before any is written,
// because a text may cite an equation, a table or a figure that comes later.
package prose

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// Page holds what the texts of one report share: anchors, numbers and files.
type Page struct {
	Options
	// Headings are in reading order.
	Headings []*Heading
	// Attachments are the local files that the texts show or link to, by the path at which they are published.
	Attachments map[string][]byte
	// Warnings name what could not be resolved.
	Warnings []string

	renderer  renderer.Renderer
	anchors   map[string]int
	targets   map[string]Target
	shared    definitions
	equations int
	notes     int
	topLevel  int // of the headings
}

// Options say what a page may hold.
type Options struct {
	// Files is the only place that images come from. It may be nil.
	Files fs.FS
	// AllowHTML passes raw HTML and every link through. Otherwise HTML is shown as text, and no link runs a script.
	AllowHTML bool
	// Embed puts images and linked files into the HTML itself.
	Embed bool
}

// NewPage returns an empty Page.
func NewPage(options Options) *Page {
	p := &Page{
		Options:     options,
		Attachments: map[string][]byte{},
		anchors:     map[string]int{},
		targets:     map[string]Target{},
		topLevel:    6,
	}
	p.renderer = p.htmlRenderer()
	return p
}

// Text is parsed Markdown.
type Text struct {
	page   *Page
	source []byte
	root   ast.Node
}

// Heading is the title of a section.
type Heading struct {
	Anchor string
	Title  *Text
	level  int
}

// Level is 2 for the page's main sections, whatever depth the author began at: 1 is the report's title.
func (h *Heading) Level() int { return min(h.level-h.Title.page.topLevel+2, 6) }

var grammar = sync.OnceValue(func() parser.Parser {
	quotes := extension.WithTypographicSubstitutions(map[extension.TypographicPunctuation][]byte{
		extension.LeftSingleQuote: []byte("‘"), extension.RightSingleQuote: []byte("’"), extension.Apostrophe: []byte("’"),
		extension.LeftDoubleQuote: []byte("“"), extension.RightDoubleQuote: []byte("”"), extension.Ellipsis: []byte("…"),
		extension.EnDash: nil, extension.EmDash: nil, extension.LeftAngleQuote: nil, extension.RightAngleQuote: nil,
	})
	return goldmark.New(
		goldmark.WithExtensions(extension.GFM, extension.Footnote, extension.NewTypographer(quotes)),
		goldmark.WithParserOptions(
			parser.WithHeadingAttribute(),
			parser.WithBlockParsers(util.Prioritized(displayParser{}, 650)),
			parser.WithInlineParsers(util.Prioritized(mathParser{}, 150), util.Prioritized(referenceParser{}, 150)),
			parser.WithParagraphTransformers(util.Prioritized(pipeGuard{}, 150)),
		),
	).Parser()
})

// Parse reads a text, and numbers its equations after those of the texts before it.
func (p *Page) Parse(markdown string) *Text { return p.parse(markdown, true) }

// Aside is like Parse for a caption or a finding, whose headings are no sections of the page.
func (p *Page) Aside(markdown string) *Text { return p.parse(markdown, false) }

func (p *Page) parse(markdown string, sections bool) *Text {
	t := &Text{page: p, source: []byte(Printable(markdown + p.shared.notesOf(markdown)))}
	if nesting(t.source) > maxNesting {
		p.warnf("a text is nested more than %d deep, and is shown as it is", maxNesting)
		t.root = ast.NewParagraph()
		t.root.AppendChild(t.root, literal(t.source))
		return t
	}
	context := parser.NewContext()
	for _, link := range p.shared.links {
		context.AddReference(link)
	}
	t.root = grammar().Parse(text.NewReader(t.source), parser.WithContext(context))
	var nodes []ast.Node
	_ = ast.Walk(t.root, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			nodes = append(nodes, n)
		}
		return ast.WalkContinue, nil
	})
	notesBefore := p.notes
	for _, n := range nodes {
		t.resolve(n, sections)
		p.renumberNote(n, notesBefore)
	}
	return t
}

// maxNesting bounds quotations and lists within each other, whose cost grows with the square of their depth.
const maxNesting = 50

func nesting(source []byte) int {
	deepest := 0
	for line := range strings.Lines(string(source)) {
		markers := line[:len(line)-len(strings.TrimLeft(line, ">-+*.)0123456789 \t"))]
		lists := strings.Count(markers, "- ") + strings.Count(markers, "+ ") + strings.Count(markers, "* ") +
			strings.Count(markers, ". ") + strings.Count(markers, ") ")
		deepest = max(deepest, strings.Count(markers, ">")+lists)
	}
	return deepest
}

// resolve ties a node to the page.
func (t *Text) resolve(node ast.Node, sections bool) {
	switch n := node.(type) {
	case *ast.Heading:
		t.heading(n, sections)
	case *ast.FencedCodeBlock:
		if string(n.Language(t.source)) == "math" {
			d := &display{closed: true}
			d.SetLines(n.Lines())
			n.Parent().ReplaceChild(n.Parent(), n, d)
			t.number(d)
		}
	case *display:
		t.number(n)
	case *reference:
		n.page = t.page
	case *ast.Link:
		t.link(n)
	case *ast.AutoLink:
		t.autoLink(n)
	case *ast.Image:
		t.image(n)
	case *ast.RawHTML, *ast.HTMLBlock:
		t.rawHTML(n)
	}
}

// heading keeps none of a heading's attributes but its id, since they are HTML by another name.
func (t *Text) heading(n *ast.Heading, section bool) {
	h := &Heading{Title: &Text{t.page, t.source, n}, level: n.Level}
	id, _ := n.AttributeString("id")
	n.RemoveAttributes()
	if !section {
		return
	}
	name, named := id.([]byte)
	if !named {
		name = []byte(h.Title.Plain())
	}
	h.Anchor = t.page.Anchor(Slug(string(name)))
	if named {
		t.page.Define(string(name), Target{h.Anchor, h.Title.Plain()})
	}
	n.SetAttributeString(headingKey, h)
	t.page.topLevel = min(t.page.topLevel, n.Level)
	t.page.Headings = append(t.page.Headings, h)
}

// headingKey is the attribute under which a node of a section's title keeps its *Heading.
const headingKey = "heading"

func headingOf(n ast.Node) *Heading {
	value, _ := n.AttributeString(headingKey)
	h, _ := value.(*Heading)
	return h
}

// Slug makes an anchor of a title as GitHub does, so that a link written for one works on the other.
func Slug(title string) string {
	s := strings.Map(func(r rune) rune {
		switch {
		case r == ' ':
			return '-'
		case r == '-' || r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r):
			return unicode.ToLower(r)
		}
		return -1
	}, title)
	if s == "" {
		return "section"
	}
	return s
}

// Anchor reserves an anchor: the one asked for, or, if that is taken, the same with a number.
func (p *Page) Anchor(wanted string) string {
	anchor := wanted
	for p.anchors[anchor] > 0 {
		anchor = fmt.Sprint(wanted, "-", p.anchors[wanted])
		p.anchors[wanted]++
	}
	p.anchors[anchor]++
	return anchor
}

func (p *Page) warnf(format string, args ...any) {
	if warning := fmt.Sprintf(format, args...); !slices.Contains(p.Warnings, warning) {
		p.Warnings = append(p.Warnings, warning)
	}
}

// Printable drops the control characters of a text, but for tabs and line ends.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, s)
}
