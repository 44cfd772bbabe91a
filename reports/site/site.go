// Package site publishes reports: as a static site in HTML and Markdown, as a
// live preview, and as JSON or JUnit XML for other programs.
package site

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/export"
)

// The editions, which are also the names of their folders.
const (
	htmlEdition     = "html"
	markdownEdition = "markdown"
)

// Options say where and how reports are published. The zero value writes both editions into ./output.
type Options struct {
	// Dir is the folder that gets the subfolders html and markdown.
	Dir string
	// Formats has "html", "markdown" or both.
	Formats []string
	// Assets is a folder with ECharts and KaTeX, such as a node_modules. By default
	// they come from the user's cache or through npm, or else pages link to a CDN.
	Assets string
	// SelfContained makes each report's page one file that needs no other.
	SelfContained bool
	// AllowHTML lets a notebook's raw HTML, scripts and remote images through. It is for notebooks that you trust.
	AllowHTML bool
	// Prune removes the reports of earlier builds. By default they stay for as long as their notebooks exist.
	Prune bool
	// Modules, if not nil, are all the Go reports of the program. The pages of any other Go report are removed.
	Modules []*reports.Report
	// Log receives warnings, and from Serve also errors and rebuilds. By default they are dropped.
	Log io.Writer
}

func (o Options) formats() ([]string, error) {
	all := []string{htmlEdition, markdownEdition}
	for _, format := range o.Formats {
		if !slices.Contains(all, format) {
			return nil, fmt.Errorf("there is no format %q: choose html, markdown or both", format)
		}
	}
	return slices.DeleteFunc(all, func(f string) bool { return len(o.Formats) > 0 && !slices.Contains(o.Formats, f) }), nil
}

func (o Options) warn(warnings ...string) {
	for _, warning := range warnings {
		o.log("warning: " + warning)
	}
}

// log writes text that may hold a user's words, which must not drive a terminal.
func (o Options) log(text string) {
	if o.Log == nil {
		return
	}
	for line := range strings.Lines(text) {
		fmt.Fprintln(o.Log, source.Printable(strings.TrimSuffix(line, "\n")))
	}
}

// WriteJSON writes verdicts and findings in the form of "recount check --json".
func WriteJSON(w io.Writer, results []*reports.Result) error {
	return export.JSON(w, documents(results)...)
}

// WriteJUnit writes JUnit XML with a test case for each check. A case fails if its
// verdict is unexpected or, with strict, is anything but a reproduction.
func WriteJUnit(w io.Writer, results []*reports.Result, strict bool) error {
	return export.JUnit(w, documents(results), strict)
}

func documents(results []*reports.Result) []*document.Document {
	docs := make([]*document.Document, len(results))
	for i, r := range results {
		docs[i] = document.Of(r)
	}
	return docs
}
