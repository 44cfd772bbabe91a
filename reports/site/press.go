package site

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/internal/progress"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/internal/assets"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/drawing"
	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/render"
	"github.com/recount/recount/reports/internal/render/markdown"
	"github.com/recount/recount/reports/internal/render/web"
)

// press turns reports into files, in memory. Build and Serve share it.
type press struct {
	formats []string
	options render.Options
	assets  *web.Assets // nil without the HTML edition
	// easels bounds the figures that are drawn at once, over all reports, and with them the memory.
	easels chan struct{}
}

// proof is one report in every edition.
type proof struct {
	files    map[string]map[string][]byte // by edition, and by path in the edition
	cards    map[string]render.Card       // by edition
	warnings []string
	faults   []error
}

func newPress(ctx context.Context, o Options) (*press, error) {
	formats, err := o.formats()
	if err != nil {
		return nil, err
	}
	p := &press{
		formats: formats,
		options: render.Options{AllowHTML: o.AllowHTML, SelfContained: o.SelfContained},
		easels:  make(chan struct{}, runtime.GOMAXPROCS(0)),
	}
	if !slices.Contains(formats, htmlEdition) {
		return p, nil
	}
	libraries, err := assets.Pinned()
	if err != nil {
		return nil, err
	}
	notice, err := assets.Load(ctx, libraries, o.Assets)
	if err != nil {
		return nil, err
	}
	if notice != "" {
		o.warn(notice)
	}
	p.assets = web.NewAssets(libraries)
	return p, nil
}

// checkIDs refuses reports that could not each have a folder, also where names have no case.
func checkIDs(list []*reports.Report) error {
	seen := map[string]*reports.Report{}
	name := func(r *reports.Report) string { return cmp.Or(r.Path(), "the Go report "+r.ID) }
	for _, r := range list {
		id := strings.ToLower(r.ID)
		switch {
		case seen[id] != nil:
			return fmt.Errorf("%s and %s would both be published as %q\n  rename one of them", name(seen[id]), name(r), r.ID)
		case id == "" || id[0] == '.' || strings.ContainsAny(id, `/\:*?"<>|`) || slices.Contains([]string{"index.html", "readme.md", "assets"}, id):
			return fmt.Errorf("%s cannot be published as %q\n  rename it", name(r), r.ID)
		}
		seen[id] = r
	}
	return nil
}

// print runs a report and writes it. A fault of the report is in the proof, and on its page.
func (p *press) print(ctx context.Context, r *reports.Report) (*proof, error) {
	doc := document.Of(r.Run(ctx))
	doc.ID = r.ID
	drawn, err := p.draw(ctx, doc)
	if err != nil {
		return nil, err
	}
	return p.write(render.Lay(doc, drawn, p.options), r.Path() == "")
}

// draw draws a document's figures, and adds those that fail to its errors.
func (p *press) draw(ctx context.Context, doc *document.Document) (map[*document.Figure]render.Drawn, error) {
	figures, lead := doc.Figures(), render.Lead(doc)
	results := make([]render.Drawn, len(figures))
	task := progress.Start(ctx, doc.ID+": figures", len(figures))
	defer task.End()
	err := parallel.Each(ctx, len(figures), func(i int) error {
		p.easels <- struct{}{}
		defer func() { <-p.easels }()
		results[i] = drawOne(ctx, figures[i], drawing.Want{Chart: p.assets != nil, Thumbnail: figures[i] == lead, Printed: doc.PrintedValue})
		task.Add(1)
		return nil
	})
	drawn := map[*document.Figure]render.Drawn{}
	for i, f := range figures {
		if drawn[f] = results[i]; results[i].Err != nil {
			doc.Errors = append(doc.Errors, fmt.Errorf("%s: figure %s: %w", doc.ID, f.Number, results[i].Err))
		}
	}
	return drawn, err
}

// drawOne turns a panic into an error, as a cell does, so that one figure cannot end the other reports.
func drawOne(ctx context.Context, f *document.Figure, want drawing.Want) (drawn render.Drawn) {
	defer func() {
		if cause := recover(); cause != nil {
			drawn = render.Drawn{Err: fmt.Errorf("drawing panicked: %v", cause)}
		}
	}()
	d, err := drawing.Draw(ctx, f.Figure, want)
	if err != nil {
		return render.Drawn{Err: err}
	}
	return render.Drawn{Drawing: d}
}

func (p *press) write(r *render.Report, module bool) (*proof, error) {
	var verdicts bytes.Buffer
	if err := export.JSON(&verdicts, r.Doc); err != nil {
		return nil, err
	}
	downloads := []web.Download{
		{Name: "referee.md", Label: "Referee’s note", Data: markdown.RefereeNote(r)},
		{Name: "verdicts.json", Label: "Verdicts as JSON", Data: verdicts.Bytes()},
		{Name: "verdicts.csv", Label: "Verdicts as CSV", Data: export.CSV(r.Doc)},
		{Name: "badge.svg", Label: "Badge", Data: export.Badge(r.Summary)},
	}
	result := &proof{files: map[string]map[string][]byte{}, cards: map[string]render.Card{}, faults: r.Doc.Errors, warnings: r.Doc.Notes}
	for _, format := range p.formats {
		card := r.Card()
		card.Module = module
		files, err := p.pages(format, r, downloads, &card)
		if err != nil {
			return nil, err
		}
		for _, d := range downloads {
			files[d.Name] = d.Data
		}
		if card.Thumbnail {
			files["thumbnail.svg"] = r.Thumbnail()
		}
		result.cards[format], result.files[format] = card, map[string][]byte{}
		for name, data := range files {
			result.files[format][r.Doc.ID+"/"+name] = data
		}
	}
	for _, warning := range r.Page.Warnings {
		result.warnings = append(result.warnings, r.Doc.ID+": "+warning)
	}
	return result, nil
}

func (p *press) pages(format string, r *render.Report, downloads []web.Download, card *render.Card) (map[string][]byte, error) {
	if format == markdownEdition {
		return markdown.Report(r), nil
	}
	card.Search = r.Entries()
	return p.assets.Report(r, downloads)
}

// index returns the files at the top of an edition. Reports are in the order of
// their ids, which does not depend on the order in which they were built.
func (p *press) index(format string, cards []render.Card) (map[string][]byte, error) {
	slices.SortFunc(cards, func(a, b render.Card) int { return cmp.Compare(a.ID, b.ID) })
	if format == markdownEdition {
		return map[string][]byte{"README.md": markdown.Index(cards)}, nil
	}
	return p.assets.Index(cards)
}

// ErrIncomplete is among the errors of a Build that wrote the whole site, but in which a cell or a figure failed.
var ErrIncomplete = errors.New("the site is written, and shows each error in its place")
