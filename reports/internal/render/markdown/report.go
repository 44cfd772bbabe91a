// Package markdown writes the Markdown edition, for GitHub and hosts like it,
// and the referee's note.
package markdown

import (
	"fmt"
	"html"
	"maps"
	"strings"

	"github.com/recount/recount/internal/version"
	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/render"
)

// page collects blocks, with a blank line between each two.
type page struct{ blocks []string }

func (p *page) add(blocks ...string) {
	for _, b := range blocks {
		if b != "" {
			p.blocks = append(p.blocks, b)
		}
	}
}

func (p *page) addf(format string, args ...any) { p.add(fmt.Sprintf(format, args...)) }

// fold adds what body adds, folded under a summary that is HTML.
func (p *page) fold(summary string, body func()) {
	p.add("<details>\n<summary>" + summary + "</summary>")
	body()
	p.add("</details>")
}

func (p *page) bytes() []byte { return []byte(strings.Join(p.blocks, "\n\n") + "\n") }

// Report returns a report's page and its images, by their paths in the report's folder.
func Report(r *render.Report) map[string][]byte {
	var p page
	p.add("# "+r.Title.Markdown(), prose.Escape(strings.Join(r.Doc.Authors, ", ")), r.Citation.Markdown())
	p.add("> **"+prose.Escape(r.Statement)+"**", counts(r.Summary), r.Abstract.Markdown())
	p.add("[All reports](../README.md) · [Referee’s note](referee.md) · Verdicts as [JSON](verdicts.json) or [CSV](verdicts.csv) · [Badge](badge.svg)")
	p.faults(r.Faults)
	p.findings(r.Findings)
	p.notebook(r.Blocks)
	p.provenance(r)

	files := maps.Clone(r.Page.Attachments)
	files["README.md"] = p.bytes()
	for _, f := range r.Figures {
		if f.Drawing != nil {
			files[f.File] = f.SVG
		}
	}
	return files
}

func counts(s export.Summary) string {
	if s.Total() == 0 {
		return ""
	}
	var names, numbers []string
	for _, c := range s.Counts {
		names, numbers = append(names, verdict(c.Verdict)), append(numbers, fmt.Sprint(c.N))
	}
	return row(names...) + "\n|" + strings.Repeat(":-:|", len(names)) + "\n" + row(numbers...)
}

func row(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |" }

func (p *page) faults(faults []render.Fault) {
	if len(faults) > 0 {
		p.add("## Errors")
	}
	for _, f := range faults {
		if f.Anchor == "" {
			p.add(prose.CodeBlock("text", f.Text))
		} else {
			p.addf("- [%s](#%s)", prose.Escape(f.FirstLine()), f.Anchor)
		}
	}
}

func (p *page) findings(findings []*render.Finding) {
	if len(findings) > 0 {
		p.add("## Findings")
	}
	for _, f := range findings {
		p.add(prose.AnchorTag(f.Anchor), fmt.Sprintf("### %d. %s", f.Number, f.Title.Markdown()))
		remarks := []string{"**" + capital(f.Rank.String()) + ".**"}
		if f.Explained != "" {
			remarks = append(remarks, prose.Escape(sentence(f.Explained)))
		}
		p.add(strings.Join(remarks, " "), f.Text.Markdown())
		for _, figure := range f.Previews() {
			p.image(figure)
		}
		var links []string
		for _, figure := range f.Figures {
			links = append(links, "["+prose.Escape(figure.Label)+"](#"+figure.Anchor+")")
		}
		if links != nil {
			p.add("See " + strings.Join(links, ", ") + ".")
		}
		p.fold(export.Plural(len(f.Checks.Rows), "check"), func() { p.add(checkTable(f.Checks.Rows, true)) })
	}
}

func capital(s string) string  { return strings.ToUpper(s[:1]) + s[1:] }
func sentence(s string) string { return strings.TrimSuffix(s, ".") + "." }

func (p *page) notebook(blocks []render.Block) {
	for _, b := range blocks {
		switch {
		case b.Prose != nil:
			p.add(b.Prose.Markdown())
		case b.Model != nil:
			p.model(b.Model)
		case b.Cell != nil:
			p.cell(b.Cell)
		case b.Text != "":
			p.add(prose.CodeBlock("text", b.Text))
		case b.Table != nil:
			p.table(b.Table)
		case b.Verdicts != nil:
			p.verdicts(b.Verdicts)
		}
		for _, f := range b.Figures {
			p.figure(f)
		}
	}
}

func (p *page) model(m *render.Model) {
	values := make([]string, len(m.Values))
	for i, v := range m.Values {
		values[i] = prose.MathMarkdown(v)
	}
	p.add(m.Equation.Markdown(), strings.Join(values, ", &nbsp; "))
	p.source(m.Source)
}

func (p *page) cell(c *render.Cell) {
	p.add(prose.AnchorTag(c.Anchor))
	p.source(c.Source)
	p.notebook(c.Outputs)
	if c.Error != "" {
		p.add("**This cell failed.**", prose.CodeBlock("text", c.Error))
	}
}

func (p *page) source(s render.Source) {
	if s.Text == "" {
		return
	}
	summary, language := s.Label, "text"
	if s.Name != "" {
		summary += ": <code>" + html.EscapeString(strings.Join(strings.Fields(s.Name), " ")) + "</code>"
	}
	switch s.Language {
	case "go":
		language = "go"
	case "calc":
		language = "python" // which every host colours
	}
	p.fold(summary, func() { p.add(prose.CodeBlock(language, s.Text)) })
}

// caption puts the label before the text, or above it if the text is no plain paragraph.
func caption(c render.Caption) string {
	label, text := "**"+prose.Escape(sentence(c.Label))+"**", c.Text.Markdown()
	if c.Text.OneParagraph() {
		return label + " " + text
	}
	return strings.TrimSpace(label + "\n\n" + text)
}

func (p *page) table(t *render.Table) {
	p.add(prose.AnchorTag(t.Anchor), caption(t.Caption))
	if len(t.Header) == 0 {
		return
	}
	rule := "|"
	for _, numeric := range t.Numeric {
		if numeric {
			rule += "--:|"
		} else {
			rule += "---|"
		}
	}
	lines := []string{escapedRow(t.Header), rule}
	for _, cells := range t.Rows {
		lines = append(lines, escapedRow(cells))
	}
	p.add(strings.Join(lines, "\n"))
}

func escapedRow(cells []string) string {
	escaped := make([]string, len(cells))
	for i, cell := range cells {
		escaped[i] = prose.Escape(cell)
	}
	return row(escaped...)
}

func (p *page) figure(f *render.Figure) {
	p.add(prose.AnchorTag(f.Anchor))
	if f.Err != nil {
		p.add("**This figure could not be drawn.**", prose.CodeBlock("text", export.ErrorText(f.Err)))
	} else {
		p.image(f)
	}
	p.add(caption(f.Caption))
}

// image leaves it to the caption to say what the figure shows.
func (p *page) image(f *render.Figure) { p.addf("![%s](%s)", prose.Escape(f.Label), f.File) }

func (p *page) provenance(r *render.Report) {
	p.add("---")
	p.addf("Computed by recount %s. To rebuild: %s", version.String(), prose.Code(r.Doc.Command))
	p.fold("Inputs, tolerances and seeds", func() {
		lines := []string{"| Input or setting | SHA-256 or value |", "|---|---|"}
		for _, input := range r.Doc.Inputs {
			lines = append(lines, row(prose.Escape(input.Name), prose.Code(input.SHA256)))
		}
		for _, s := range r.Doc.Settings {
			lines = append(lines, escapedRow([]string{s.Name, s.Value}))
		}
		p.add(strings.Join(lines, "\n"))
	})
}
