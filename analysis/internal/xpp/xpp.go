// Package xpp reads XPPAUT's .ode files.
//
// A file means here what it means to XPPAUT 6.11, also where that is surprising.
// What would change the equations and cannot be honoured is an error. What only
// goes unused, or is read in a way that its writer may not expect, gets a note.
package xpp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// maxNotes keeps a file with hundreds of named sets from burying the output.
const maxNotes = 20

// reader gathers a file's statements.
type reader struct {
	spec    system.Spec
	starts  []start
	options options
	notes   []note
}

type note struct {
	at   source.Span
	text string
}

// Parse reads the text of an .ode file.
func Parse(text source.Span) (*system.Spec, error) {
	statements, err := readLines(text)
	if err == nil {
		statements, err = expandArrays(statements)
	}
	if err != nil {
		return nil, err
	}
	r := &reader{spec: system.Spec{At: text, AnyCase: true}}
	for _, s := range statements {
		if err := r.statement(s); err != nil {
			return nil, err
		}
	}
	r.applyOptions()
	r.applyStarts()
	if err := r.resolveNames(); err != nil {
		return nil, err
	}
	r.spec.Notes = r.listNotes()
	return &r.spec, nil
}

// notef adds a note, once for a place however often an array repeats it.
func (r *reader) notef(at source.Span, format string, args ...any) {
	if len(r.notes) <= maxNotes && !slices.ContainsFunc(r.notes, func(n note) bool { return n.at.Start == at.Start }) {
		r.notes = append(r.notes, note{at, source.Printable(fmt.Sprintf(format, args...))})
	}
}

func (r *reader) listNotes() []string {
	slices.SortFunc(r.notes, func(a, b note) int { return a.at.Start - b.at.Start })
	var list []string
	for i, n := range r.notes {
		if i == maxNotes {
			n.text += "; further notes are left out"
		}
		line, column := n.at.Position()
		list = append(list, fmt.Sprintf("%s:%d:%d: %s", n.at.File.Name, line, column, n.text))
	}
	return list
}

func nameNode(name phrase) *expr.Node {
	return &expr.Node{Kind: expr.Name, Name: expr.Canonical(strings.ToLower(name.text)), Text: name.text, At: name.span()}
}

// resolveNames spells each name as its declaration does, and moves the origin of time to t0.
func (r *reader) resolveNames() error {
	spec := &r.spec
	spelling := map[string]string{}
	for _, d := range slices.Concat(spec.Equations, spec.Definitions) {
		spelling[d.Name.Name] = d.Name.Text
	}
	auxiliary := map[string]bool{}
	for _, d := range spec.Aux {
		auxiliary[d.Name.Name] = true
	}
	var err error
	for _, d := range slices.Concat(spec.Equations, spec.Definitions, spec.Aux, spec.History, spec.Initial) {
		var times []*expr.Node
		d.Body.Walk(func(n *expr.Node) {
			switch {
			case slices.ContainsFunc(d.Args, func(arg *expr.Node) bool { return n.IsName(arg.Name) }):
			case spelling[n.Name] != "":
				n.Text = spelling[n.Name]
			case n.IsName("t"):
				times = append(times, n)
			case n.IsName("pi"):
				n.Text = "pi"
			case err == nil:
				err = checkUndeclared(n, auxiliary)
			}
		})
		for _, t := range times {
			r.options.shiftTime(t)
		}
	}
	return err
}

// checkUndeclared refuses the names for which the compiler would have a wrong
// meaning or a wrong hint. Only the .model language predefines e and n.
func checkUndeclared(n *expr.Node, auxiliary map[string]bool) error {
	switch {
	case n.Kind == expr.Name && auxiliary[n.Name]:
		return n.At.Errorf("%s is an aux quantity, which no formula can read", n.Text).
			Hintf("define it on a line of its own, and show it with aux %s=%[1]s", n.Text)
	case n.IsName("e") || n.IsName("n"):
		return n.At.Errorf("%s has no value", n.Text).Hintf("add a line such as par %s=1; Euler's number is exp(1), and the time is t", n.Text)
	case n.Kind == expr.Call && unsupportedFunctions[n.Name] != "":
		return unsupported(n.At, n.Text+"()", unsupportedFunctions[n.Name])
	}
	return nil
}

func unsupported(at source.Span, construct, meaning string) error {
	return at.Errorf("%s is not supported: it is XPPAUT's %s", source.Printable(construct), meaning).
		Hintf("recount reads smooth or piecewise equations and maps, with constant delays")
}

var unsupportedFunctions = map[string]string{
	"ran": "uniform random number", "normal": "normal random number", "poisson": "Poisson random number",
	"besselj": "Bessel function", "bessely": "Bessel function", "besseli": "Bessel function", "lgamma": "log-gamma function",
	"shift": "indirect addressing", "ishift": "indirect addressing", "del_shft": "indirect addressing", "set": "indirect assignment",
}
