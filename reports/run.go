package reports

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/internal/shell"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/calc"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/notebook"
	"github.com/recount/recount/reports/internal/scope"
)

// cellKinds runs each kind of fenced cell. Each kind registers itself, from a file of its own.
var cellKinds = map[string]func(*run, notebook.Part){}

// run is one pass through a notebook.
type run struct {
	report *Report
	doc    *document.Document
	scope  *scope.Scope
	kernel *calc.Kernel
	module module

	inputs   map[string]string
	cells    map[string]int // how often each anchor was asked for
	findings []scope.Finding
	// atEnd fills in the texts that may use the values of any cell.
	atEnd []func()
}

// Run runs the cells in order. A cell that fails is recorded in the result, and
// those after it still run. Figures are only described: writing the site computes them.
func (r *Report) Run(ctx context.Context) *Result {
	doc := &document.Document{ID: safeID(r.ID), Files: r.Files, Command: "recount build " + shell.Quote(r.ref()) + r.flags}
	x := &run{report: r, doc: doc, inputs: map[string]string{}, cells: map[string]int{}}
	if err := x.notebook(ctx); err != nil {
		doc.Errors = append(doc.Errors, err)
	}
	doc.Title = cmp.Or(doc.Title, r.ID)
	for _, name := range slices.Sorted(maps.Keys(x.inputs)) {
		doc.Inputs = append(doc.Inputs, document.Input{Name: name, SHA256: x.inputs[name]})
	}
	return document.NewResult(doc)
}

func (x *run) notebook(ctx context.Context) error {
	nb, err := x.report.parse(x.read)
	if err != nil {
		return err
	}
	x.doc.Front, x.scope = nb.Front.Front, scope.New(ctx, x.doc, x.read, nb.Published)
	x.kernel = calc.New(x.scope)
	for _, fence := range nb.Unbraced {
		line, _ := fence.Position()
		x.doc.Notes = append(x.doc.Notes, fmt.Sprintf("%s:%d: this block is shown, but not run: a cell's fence has braces, as in ```{calc}", fence.File.Name, line))
	}
	for _, part := range nb.Parts {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if part.Kind == "" {
			prose := &document.Prose{}
			x.doc.Blocks = append(x.doc.Blocks, prose)
			x.fill(&prose.Markdown, part.Body)
		} else {
			cellKinds[part.Kind](x, part)
		}
	}
	for i := 0; i < len(x.atEnd); i++ { // one may add another
		x.atEnd[i]()
	}
	x.scope.Finish(x.findings)
	return nil
}

func (r *Report) parse(read func(string) (source.Span, error)) (*notebook.Notebook, error) {
	text, err := r.text(read)
	if err != nil {
		return nil, err
	}
	return notebook.Parse(text, isCell)
}

// isCell refuses a fence that its author must expect to run, and leaves others, such as {mermaid}, as prose.
func isCell(part notebook.Part) (bool, error) {
	if cellKinds[part.Kind] != nil {
		return true, nil
	}
	near := source.Closest(part.Kind, slices.Sorted(maps.Keys(cellKinds)))
	if slices.Contains([]string{"python", "r", "julia", "starlark", "code-cell"}, part.Kind) {
		near = "calc"
	}
	if near == "" {
		return false, nil
	}
	return false, part.Fence.Errorf("recount does not run {%s} cells", part.Kind).Hintf("did you mean {%s}? To show code without running it, drop the braces", near)
}

// read decodes a file, and records it among the report's inputs.
func (x *run) read(name string) (source.Span, error) {
	text, err := x.report.read(name)
	if err == nil {
		x.inputs[name] = fmt.Sprintf("%x", sha256.Sum256([]byte(text.String())))
	}
	return text, err
}

// cell adds a cell to the document and runs it. An error without a position of its own gets that of the fence.
func (x *run) cell(part notebook.Part, cell *document.Cell, body func() error) {
	anchor := "cell-" + cmp.Or(cell.Name, strconv.Itoa(x.cells[""]+1))
	x.cells[""]++
	if x.cells[anchor]++; x.cells[anchor] > 1 {
		anchor += "-" + strconv.Itoa(x.cells[anchor])
	}
	cell.ID, cell.Source = anchor, strings.TrimRight(cell.Source, "\n")
	x.doc.Blocks = append(x.doc.Blocks, cell)
	x.scope.Enter(cell)
	if err := protect(body); err != nil {
		cell.Err = x.fault(part.Fence, err)
	}
}

// fault records an error of the run.
func (x *run) fault(at source.Span, err error) error {
	if _, placed := errors.AsType[*source.Error](err); !placed {
		err = at.Errorf("%v", err)
	}
	x.doc.Errors = append(x.doc.Errors, err)
	return err
}

// protect turns a panic into an error, so that one cell cannot end the other reports.
func protect(body func() error) (err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case stop:
			err = p.err
		default:
			err = fmt.Errorf("the cell panicked: %v", p)
		}
	}()
	return body()
}
