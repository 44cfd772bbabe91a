// Package standard writes the report that a model gets when it comes alone.
// The report is an ordinary notebook, so its cells show how to ask for more.
package standard

import (
	_ "embed"
	"path/filepath"
	"strconv"
	"strings"
	"text/template"

	"github.com/recount/recount/analysis/model"
)

// Vary is the range of the parameter that the bifurcation diagram follows.
type Vary struct {
	Param  string
	Lo, Hi float64
}

// maxPanels is the most variables that get a time series. Each has its own, since their sizes may be far apart.
const maxPanels = 8

//go:embed notebook.md.tmpl
var notebookText string

var notebook = template.Must(template.New("notebook").Delims("<<", ">>").Funcs(template.FuncMap{
	"quote": strconv.Quote,
	"join":  strings.Join,
}).Parse(notebookText))

// Notebook returns the text of a notebook that stands beside file, and loads
// the model m from it. With a nil vary it has no bifurcation diagram.
func Notebook(file string, m *model.Model, vary *Vary) string {
	name := filepath.Base(file)
	var text strings.Builder
	err := notebook.Execute(&text, struct {
		File  string
		Kind  model.Kind
		Model *model.Model
		Vary  *Vary
		Shown int
	}{name, m.Kind(), m, vary, maxPanels})
	if err != nil {
		panic(err) // the template is fixed, and its tests run every branch
	}
	return text.String()
}
