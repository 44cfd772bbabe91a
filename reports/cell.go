package reports

import (
	"context"
	"fmt"
	"regexp"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/figure"
)

// Cell is what a {go} cell works with. A fault in one of its methods, such as
// an unknown id, ends the cell and is shown in its place, so they return no
// error. Call them from the cell's own goroutine.
type Cell struct{ run *run }

// stop carries a fault out of a cell.
type stop struct{ err error }

func must[T any](v T, err error) T {
	if err != nil {
		panic(stop{err})
	}
	return v
}

// Context is canceled when the user stops the run.
func (c *Cell) Context() context.Context { return c.run.scope.Context() }

// Model returns the model of a {model} cell above this one.
func (c *Cell) Model(name string) *model.Model { return must(c.run.scope.Model(name)) }

// With returns m with a new value for a parameter, or a new initial value for a variable.
func (c *Cell) With(m *model.Model, name string, v float64) *model.Model {
	return must(m.With(name, v))
}

// Check judges the row of published.csv with this id, and shows the verdict.
// Package check lists what computed may be. Nothing is returned, so that no
// computation can depend on what the paper printed.
func (c *Cell) Check(id string, computed any) {
	must(c.run.scope.Check(must(c.run.scope.Published(id)), computed))
}

// Group starts a table for the checks that follow in this cell. The label is
// the paper's own, such as "Table 2", or empty. The caption is Markdown.
func (c *Cell) Group(label, caption string) { c.run.scope.Group(label, caption) }

// Table shows a table of computed values. The label and the caption are as in Group.
func (c *Cell) Table(label, caption string, header []string, rows [][]string) {
	must(0, c.run.scope.Table(label, caption, header, rows))
}

// Figure shows a figure.
func (c *Cell) Figure(f figure.Figure) { must(0, c.run.scope.Figure(f)) }

// Printf shows plain text.
func (c *Cell) Printf(format string, args ...any) { c.run.scope.Text(fmt.Sprintf(format, args...)) }

var hyphenAsMinus = regexp.MustCompile(`(^|[ (])-([\d.])`)

// Value names a computed value for the prose, where `{go} name` stands for it, above this cell or below.
func (c *Cell) Value(name, format string, args ...any) {
	c.run.module.values[name] = hyphenAsMinus.ReplaceAllString(fmt.Sprintf(format, args...), "$1−$2")
}

// Once returns what compute gives, and calls it only the first time in a run
// that a cell asks for this key. An error ends the cell.
func Once[T any](c *Cell, key string, compute func() (T, error)) T {
	once := c.run.module.once
	if _, ok := once[key]; !ok {
		once[key] = must(compute())
	}
	return once[key].(T)
}
