// Package render lays a document out: it parses the prose, numbers what is
// numbered, and gives everything its anchor. Its subpackages web and markdown
// write the result, so that the two editions always agree.
package render

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/drawing"
	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/prose"
)

// Options are the user's choices for a build.
type Options struct{ AllowHTML, SelfContained bool }

// Report is a document that has been laid out.
type Report struct {
	export.Summary
	Doc  *document.Document
	Page *prose.Page

	Title, Citation, Abstract *prose.Text
	Faults                    []Fault
	Findings                  []*Finding
	Blocks                    []Block
	Figures                   []*Figure
	Checks                    []*Check

	checks map[*document.Check]*Check
	labels map[string]bool // of the tables
	tables int             // numbered so far
}

// Fault is an error of the run.
type Fault struct {
	Text   string
	Anchor string // of the cell or figure that shows it, if one does
}

// FirstLine is the fault without its excerpt and hint.
func (f Fault) FirstLine() string {
	line, _, _ := strings.Cut(f.Text, "\n")
	return line
}

// Finding is a group of checks that differ for one reason.
type Finding struct {
	Anchor    string
	Number    int
	Rank      document.Rank
	Title     *prose.Text
	Text      *prose.Text
	Explained string
	Checks    *Verdicts
	Figures   []*Figure
}

// Previews returns the figures that are shown with the finding itself: the first two, for the first finding alone.
func (f *Finding) Previews() []*Figure {
	if f.Number != 1 {
		return nil
	}
	drawn := slices.DeleteFunc(slices.Clone(f.Figures), func(f *Figure) bool { return f.Err != nil })
	return drawn[:min(len(drawn), 2)]
}

// Drawn is a figure's drawing, or why it has none.
type Drawn struct {
	*drawing.Drawing
	Err error
}

// Lay lays out a document whose figures have been drawn.
func Lay(doc *document.Document, drawn map[*document.Figure]Drawn, options Options) *Report {
	page := prose.NewPage(prose.Options{Files: doc.Files, AllowHTML: options.AllowHTML, Embed: options.SelfContained})
	r := &Report{Summary: export.Summarize(doc), Doc: doc, Page: page, checks: map[*document.Check]*Check{}, labels: map[string]bool{}}
	r.reserve()
	r.Title, r.Citation, r.Abstract = page.Line(cmp.Or(doc.Title, doc.ID)), page.Aside(doc.Citation), page.Aside(doc.Summary)
	for _, b := range doc.Blocks {
		r.Blocks = append(r.Blocks, r.block(b, drawn))
	}
	r.addStrays()
	for i, f := range doc.Findings {
		r.Findings = append(r.Findings, r.finding(i+1, f))
	}
	for _, err := range doc.Errors {
		r.Faults = append(r.Faults, Fault{export.ErrorText(err), r.placeOf(err)})
	}
	return r
}

// reserve takes what must not depend on the prose: the anchors of the page's own parts, and the tables' labels.
func (r *Report) reserve() {
	for _, anchor := range []string{"top", "findings", "errors", "provenance", "search-results"} {
		r.Page.Anchor(anchor)
	}
	for _, c := range r.Doc.Checks {
		r.Checks = append(r.Checks, r.check(c))
	}
	for _, f := range r.Doc.Findings {
		r.Page.Anchor(f.ID)
	}
	for _, block := range r.Doc.Blocks {
		switch b := block.(type) {
		case *document.Prose:
			r.Page.Share(b.Markdown)
		case *document.Cell:
			r.Page.Anchor(prose.SafeAnchor(b.ID))
			for _, output := range b.Outputs {
				switch o := output.(type) {
				case *document.Table:
					r.labels[o.Label] = true
				case *document.Verdicts:
					r.labels[o.Label] = true
				}
			}
		}
	}
}

// addStrays gives a table to the checks that no cell shows, so that each has its place.
func (r *Report) addStrays() {
	var strays []*document.Check
	for _, c := range r.Doc.Checks {
		if !r.checks[c].shown {
			strays = append(strays, c)
		}
	}
	if strays != nil {
		r.Blocks = append(r.Blocks, Block{Verdicts: r.verdicts(&document.Verdicts{Label: "Other checks", Checks: strays})})
	}
}

func (r *Report) finding(number int, f document.Finding) *Finding {
	laid := &Finding{
		Anchor: f.ID, Number: number, Rank: f.Rank, Explained: f.Explained,
		Title: r.Page.Line(f.Title), Text: r.Page.Aside(f.Text), Checks: &Verdicts{Echo: true},
	}
	for _, c := range f.Checks {
		laid.Checks.add(r.check(c))
	}
	for _, n := range f.Figures {
		if i := slices.IndexFunc(r.Figures, func(f *Figure) bool { return f.Number == n }); i >= 0 {
			laid.Figures = append(laid.Figures, r.Figures[i])
		}
	}
	return laid
}

func (r *Report) placeOf(err error) string {
	for _, b := range r.Doc.Blocks {
		if cell, ok := b.(*document.Cell); ok && cell.Err != nil && errors.Is(err, cell.Err) {
			return prose.SafeAnchor(cell.ID)
		}
	}
	for _, f := range r.Figures {
		if f.Err != nil && errors.Is(err, f.Err) {
			return f.Anchor
		}
	}
	return ""
}

// Lead returns the figure that stands for the report, or nil.
func Lead(doc *document.Document) *document.Figure {
	figures := doc.Figures()
	if len(figures) == 0 {
		return nil
	}
	return figures[max(slices.IndexFunc(figures, func(f *document.Figure) bool { return f.Number == doc.Thumbnail }), 0)]
}

// Thumbnail returns the small image of the lead figure, or nil.
func (r *Report) Thumbnail() []byte {
	for _, f := range r.Figures {
		if f.Drawing != nil && f.Thumbnail != nil {
			return f.Thumbnail
		}
	}
	return nil
}
