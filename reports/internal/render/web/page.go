// Package web writes the HTML edition. Every address in it is relative, so the
// site works from disk, at a server's root and under a sub-path.
package web

import (
	"bytes"
	"html/template"
	"net/url"
	"slices"
	"strings"
	"sync"

	"github.com/recount/recount/internal/version"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/highlight"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/render"
	"github.com/recount/recount/templates"
)

var pages = sync.OnceValue(func() *template.Template {
	// Whatever is marked as safe here was escaped by the package that wrote it.
	return template.Must(template.New("").Funcs(template.FuncMap{
		"blocks":   func(t *prose.Text) template.HTML { return template.HTML(t.HTML()) },
		"inline":   func(t *prose.Text) template.HTML { return template.HTML(t.InlineHTML()) },
		"equation": func(e *prose.Equation) template.HTML { return template.HTML(e.HTML()) },
		"math":     func(tex string) template.HTML { return template.HTML(prose.MathHTML(tex)) },
		"code":     func(s render.Source) template.HTML { return template.HTML(highlight.HTML(s.Language, s.Text)) },
		"chart":    chartData,
		"image":    imageAddress,
		"path":     url.PathEscape,
		"error":    export.ErrorText,
		"plural":   export.Plural,
		"sign":     render.Sign,
		"verdict":  func(v check.Verdict) check.Verdict { return v },
		"split":    strings.SplitAfter,
		"trim":     strings.TrimSpace,
		"join":     strings.Join,
		"version":  version.String,
	}).ParseFS(templates.Files, "html/*.html"))
})

// chartData writes the whole element, since the template package would read all the data as a script.
func chartData(f *render.Figure) template.HTML {
	return template.HTML(`<script type="application/json" class="chart-data">` + string(f.Chart) + "</script>")
}

func imageAddress(f *render.Figure) template.URL {
	if f.Embedded {
		return template.URL(prose.DataURL(f.File, f.SVG))
	}
	return template.URL(f.File)
}

// frame is what every page has.
type frame struct {
	Title, Description string
	// Root leads from the page to the site's top. A self-contained page has none.
	Root string
	Head template.HTML
}

// Download is a file that stands beside a report.
type Download struct {
	Name, Label string
	Data        []byte
}

type link struct {
	Name, Label string
	Address     template.URL
}

// Report returns a report's page and its images, by their paths in the report's folder.
func (a *Assets) Report(r *render.Report, downloads []Download) (map[string][]byte, error) {
	data := struct {
		Frame frame
		*render.Report
		Downloads []link
	}{Frame: frame{Title: r.Title.Plain(), Description: r.Statement}, Report: r}
	for _, d := range downloads {
		address := d.Name
		if r.Page.Embed {
			address = prose.DataURL("", d.Data)
		}
		data.Downloads = append(data.Downloads, link{d.Name, d.Label, template.URL(address)})
	}
	charts := slices.ContainsFunc(r.Figures, func(f *render.Figure) bool { return f.Drawing != nil })
	if r.Page.Embed {
		card := r.Card()
		card.Search = r.Entries()
		data.Frame.Head = a.inlineHead(charts, card)
	} else {
		data.Frame.Root = "../"
		data.Frame.Head = a.linkedHead("../", true, charts)
	}
	page, err := execute("report.html", data)
	files := map[string][]byte{"index.html": page}
	for _, f := range r.Figures {
		if f.Drawing != nil && !f.Embedded {
			files[f.File] = f.SVG
		}
	}
	for name, data := range r.Page.Attachments {
		if !r.Page.Embeds(name) {
			files[name] = data
		}
	}
	return files, err
}

// Index returns the files at the site's top: the index of the reports, the search, the styles and the scripts.
func (a *Assets) Index(cards []render.Card) (map[string][]byte, error) {
	page, err := execute("index.html", struct {
		Frame frame
		Cards []render.Card
	}{frame{"Recomputed papers", "What each paper printed, beside what its equations give.", "./", a.linkedHead("", false, false)}, cards})
	return map[string][]byte{
		"index.html":       page,
		"assets/search.js": searchScript(cards),
		"assets/site.css":  a.style,
		"assets/site.js":   a.script,
		"assets/charts.js": a.chartScript,
	}, err
}

func execute(name string, data any) ([]byte, error) {
	var b bytes.Buffer
	err := pages().ExecuteTemplate(&b, name, data)
	return b.Bytes(), err
}
