// Package scope is the state that the cells of one notebook share, and what
// they can add to the document. Go cells and calc cells are both thin over it.
package scope

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/shell"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/judge"
)

// Limits on what one report holds.
const (
	MaxChecks  = 200_000
	MaxFigures = 1000
)

// Scope belongs to one run of one notebook, and to one goroutine.
type Scope struct {
	ctx   context.Context
	doc   *document.Document
	read  func(name string) (source.Span, error)
	judge judge.Judge

	models    []named
	published published
	checked   map[string]bool

	cell     *document.Cell
	verdicts *document.Verdicts // the table that the next check joins, or nil
	figures  map[string]bool
}

type named struct {
	name  string
	model *model.Model
	ref   string // what names it on the command line
}

// New returns a scope that adds to doc. It reads the files of the notebook's
// folder with read, and the printed values from the one named publishedFile.
func New(ctx context.Context, doc *document.Document, read func(name string) (source.Span, error), publishedFile string) *Scope {
	s := &Scope{ctx: ctx, doc: doc, read: read, checked: map[string]bool{}, figures: map[string]bool{}, cell: &document.Cell{}}
	s.published.file = publishedFile
	s.judge.Row, s.judge.Command = s.step, s.replay
	return s
}

// Context returns the context of the run.
func (s *Scope) Context() context.Context { return s.ctx }

// ReadFile returns a text file from under the notebook's folder.
func (s *Scope) ReadFile(name string) (source.Span, error) { return s.read(name) }

// Enter makes cell the one that output goes to.
func (s *Scope) Enter(cell *document.Cell) { s.cell, s.verdicts = cell, nil }

// AddModel binds a model to a name, in place of any earlier one. ref names it on the command line.
func (s *Scope) AddModel(name, ref string, m *model.Model) {
	s.models = append(slices.DeleteFunc(s.models, func(n named) bool { return n.name == name }), named{name, m, ref})
}

// ModelNames returns the names of the models so far, the latest last.
func (s *Scope) ModelNames() []string {
	names := make([]string, len(s.models))
	for i, m := range s.models {
		names[i] = m.name
	}
	return names
}

// Model returns the model of a {model} cell above.
func (s *Scope) Model(name string) (*model.Model, error) {
	if i := slices.Index(s.ModelNames(), name); i >= 0 {
		return s.models[i].model, nil
	}
	return nil, fmt.Errorf("no model named %q stands above this cell; there are: %s", name, strings.Join(s.ModelNames(), ", "))
}

// replay finds the model of which m is a variant by its equations, and sets the parameters that differ.
func (s *Scope) replay(m *model.Model) string {
	equations, _ := m.TeX()
	for _, known := range s.models {
		if own, _ := known.model.TeX(); !slices.Equal(own, equations) || !slices.Equal(known.model.Params(), m.Params()) {
			continue
		}
		command, at := "recount analyze "+shell.Quote(known.ref), known.model
		for _, name := range m.Params() {
			want, _ := m.Param(name)
			if have, _ := at.Param(name); have == want {
				continue
			}
			command += " --set " + name + "=" + strconv.FormatFloat(want, 'g', -1, 64)
			if next, err := at.With(name, want); err == nil {
				at = next
			}
		}
		return command
	}
	return ""
}

func (s *Scope) show(out document.Output) {
	s.cell.Outputs, s.verdicts = append(s.cell.Outputs, out), nil
}

// Text shows printed output as it is. Consecutive texts join.
func (s *Scope) Text(text string) {
	if n := len(s.cell.Outputs); n > 0 {
		if last, ok := s.cell.Outputs[n-1].(*document.Text); ok && len(last.Text) < 1<<16 {
			last.Text += text
			return
		}
	}
	s.show(&document.Text{Text: text})
}

// Markdown shows prose.
func (s *Scope) Markdown(text string) { s.show(&document.Prose{Markdown: text}) }

// Table shows a table of computed values.
func (s *Scope) Table(label, caption string, header []string, rows [][]string) error {
	for i, row := range rows {
		if len(row) != len(header) {
			return fmt.Errorf("row %d of the table has %d entries, but the header has %d", i+1, len(row), len(header))
		}
	}
	s.show(&document.Table{Label: label, Caption: caption, Header: header, Rows: rows})
	return nil
}

// Figure shows a figure, and gives it the next free number if it has none.
func (s *Scope) Figure(f figure.Figure) error {
	if err := f.Validate(); err != nil {
		return err
	}
	if len(s.figures) == MaxFigures {
		return fmt.Errorf("the report has more than the limit of %d figures", MaxFigures)
	}
	if s.figures[strings.ToLower(f.Number)] {
		return fmt.Errorf("there is already a figure %s", f.Number)
	}
	prefix := ""
	if f.Supplement {
		prefix = "S"
	}
	for n := 1; f.Number == "" || s.figures[strings.ToLower(f.Number)]; n++ {
		f.Number = prefix + strconv.Itoa(n)
	}
	s.figures[strings.ToLower(f.Number)] = true
	s.show(&document.Figure{Figure: f})
	return nil
}
