// Package document is what running a notebook yields, and all that the
// Markdown, HTML and JSON writers see.
//
// Strings are plain text unless a field says Markdown or TeX.
package document

import (
	"io/fs"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
)

// Document is a report that has been run.
type Document struct {
	ID string // safe as a file name
	Front
	Blocks   []Block
	Checks   []*Check  // in reading order
	Findings []Finding // most serious first
	// Errors are the faults of the run. Those of cells also stand in their Cell.
	Errors []error
	// Notes name what an input holds that was not used. They are for the terminal.
	Notes []string

	// Files is the notebook's folder, for the images that its prose names. It may be nil.
	Files fs.FS
	// Inputs are the files that were read, sorted by name.
	Inputs []Input
	// Settings are the tolerances and seeds that the results depend on.
	Settings []Setting
	// Command rebuilds the report. It holds no directory.
	Command string
}

// Front is a notebook's YAML front matter.
type Front struct {
	Title    string
	Authors  []string
	Citation string // Markdown
	Summary  string // Markdown: a sentence or two on what the paper is about
	// Thumbnail is the number of the figure that stands for the report; by default the first.
	Thumbnail string
}

// Input is a file and the SHA-256 of its decoded text.
type Input struct{ Name, SHA256 string }

// Setting is a named tolerance or seed.
type Setting struct{ Name, Value string }

// Block is a *Prose, a *Model or a *Cell.
type Block interface{ block() }

// Prose is the Markdown between two cells, with its inline values filled in.
type Prose struct{ Markdown string }

// Model is a {model} cell that was read without a fault.
type Model struct {
	Name      string
	Source    string
	Language  string   // "model" or "ode"
	Equations []string // TeX, one per line, each with one & before its equals sign
	Values    []string // TeX, one per parameter, initial value and bound
}

// Cell is a {go} or {calc} cell, or a {model} cell with a fault.
type Cell struct {
	ID       string // its anchor, unique in the document
	Name     string // a Go function's name, or ""
	Language string // "go", "calc" or "model"
	Source   string
	Outputs  []Output
	Err      error
}

func (*Prose) block() {}
func (*Model) block() {}
func (*Cell) block()  {}

// Output is a *Text, a *Prose, a *Table, a *Verdicts or a *Figure.
type Output interface{ output() }

// Text is printed output, shown as it is.
type Text struct{ Text string }

// Table is a table of computed values.
type Table struct {
	Label   string // "Table 2", or "" for one that the writer numbers
	Caption string // Markdown
	Header  []string
	Rows    [][]string
}

// Verdicts is a table of checks.
type Verdicts struct {
	Label   string // "Table 2", "Theorem 3" or ""
	Caption string // Markdown
	Checks  []*Check
}

// Figure is a figure that has been described, with a Number that is unique in
// the document. Its data is computed when it is drawn.
type Figure struct{ figure.Figure }

func (*Text) output()     {}
func (*Prose) output()    {}
func (*Table) output()    {}
func (*Verdicts) output() {}
func (*Figure) output()   {}

// Check is a result, with what is needed to show it. Its ID is unique in the
// document, and may hold any character.
type Check struct {
	check.Result
	Cell string // the ID of the cell that computed it
	// PrintedTeX and CorrectedTeX typeset a formula or a condition; otherwise they are empty.
	PrintedTeX, CorrectedTeX string
	// PrintedMark and ComputedMark are the byte offsets of the first differing digit, or -1.
	PrintedMark, ComputedMark int
	// Numbers are the real parts of the printed numbers, or the finite ends of printed intervals.
	Numbers []float64
}

// PrintedValue returns the number that a check's paper printed, the last if there are several,
// and a text for it that keeps the printed zeros.
func (d *Document) PrintedValue(id string) (value float64, text string, ok bool) {
	i := slices.IndexFunc(d.Checks, func(c *Check) bool { return c.ID == id && len(c.Numbers) > 0 })
	if i < 0 {
		return 0, "", false
	}
	c := d.Checks[i]
	value = c.Numbers[len(c.Numbers)-1]
	text = strconv.FormatFloat(value, 'g', 12, 64)
	digits := strings.TrimPrefix(text, "-")
	if at := strings.LastIndex(strings.ReplaceAll(c.Printed, ",", "."), digits); at >= 0 && strings.Contains(digits, ".") {
		rest := c.Printed[at+len(digits):]
		text += rest[:len(rest)-len(strings.TrimLeft(rest, "0"))]
	}
	return value, strings.ReplaceAll(text, "-", "−"), true
}

// Figures returns the figures in reading order.
func (d *Document) Figures() []*Figure {
	var figures []*Figure
	for _, b := range d.Blocks {
		if cell, ok := b.(*Cell); ok {
			for _, out := range cell.Outputs {
				if f, ok := out.(*Figure); ok {
					figures = append(figures, f)
				}
			}
		}
	}
	return figures
}

// Count returns the number of checks with a verdict.
func (d *Document) Count(v check.Verdict) int {
	n := 0
	for _, c := range d.Checks {
		if c.Verdict == v {
			n++
		}
	}
	return n
}
