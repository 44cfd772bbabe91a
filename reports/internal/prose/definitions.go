package prose

import (
	"strings"

	"github.com/yuin/goldmark/ast"
	extast "github.com/yuin/goldmark/extension/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// definitions are the footnotes and link addresses of a whole notebook. An
// author puts them at its end, several cells away from the text that uses them.
type definitions struct {
	links []parser.Reference
	notes []struct{ mark, text string }
}

// Share makes the footnotes and link definitions of a text known to all that are parsed afterwards.
func (p *Page) Share(markdown string) {
	if !strings.Contains(markdown, "]:") || nesting([]byte(markdown)) > maxNesting {
		return
	}
	context := parser.NewContext()
	grammar().Parse(text.NewReader([]byte(Printable(markdown))), parser.WithContext(context))
	p.shared.links = append(p.shared.links, context.References()...)

	inNote, afterBlank := false, false
	for line := range strings.Lines(markdown) {
		mark, _, defines := strings.Cut(line, "]:")
		blank := strings.TrimSpace(line) == ""
		switch {
		case defines && strings.HasPrefix(mark, "[^"):
			p.shared.notes = append(p.shared.notes, struct{ mark, text string }{mark + "]", line})
			inNote = true
		case inNote && (blank || !afterBlank && line[0] != '#' || line[0] == ' ' || line[0] == '\t'):
			p.shared.notes[len(p.shared.notes)-1].text += line
		default:
			inNote = false
		}
		afterBlank = blank
	}
}

// notesOf returns the footnotes that a text uses and does not define.
func (d *definitions) notesOf(markdown string) string {
	var b strings.Builder
	for _, note := range d.notes {
		if strings.Contains(markdown, note.mark) && !strings.Contains("\n"+markdown, "\n"+note.mark+":") {
			b.WriteString("\n\n" + note.text)
		}
	}
	return b.String()
}

// renumberNote makes a text's footnotes count on from those of the texts before it.
func (p *Page) renumberNote(node ast.Node, before int) {
	switch n := node.(type) {
	case *extast.FootnoteLink:
		n.Index += before
	case *extast.FootnoteBacklink:
		n.Index += before
	case *extast.Footnote:
		n.Index += before
		p.notes++
	}
}
