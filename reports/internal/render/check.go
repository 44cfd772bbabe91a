package render

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/tex"
)

// A value that is longer than this many characters does not fit a column.
const (
	columnOfMath  = 30
	columnOfWords = 90
	columnOfCause = 36
)

// Verdicts is a table of checks.
type Verdicts struct {
	Caption
	Rows []Row
	// Formulas is whether any row has a value by the paper's own formula.
	Formulas bool
	// Columns is whether any row fits the columns.
	Columns bool
	// Echo marks a finding's table, whose rows repeat those of the notebook.
	Echo bool
}

// Row is a check in a table.
type Row struct {
	*Check
	Table *Verdicts
}

// Check is a check, ready to be shown.
type Check struct {
	*document.Check
	Anchor, CellAnchor string
	// Name is what was checked, or failing that where, or its id.
	Name string
	// Wide is whether its values need lines of their own.
	Wide bool
	// Facts are all that is known besides the values, the difference, the cause and the tolerance.
	Facts []Fact

	shown bool
}

// Fact is a labelled remark on a check.
type Fact struct {
	Label, Text string
	TeX         string // typesets Text, if it is a formula
	Code        bool   // Text is a command
	List        bool   // Text may break after its commas, and nowhere else
}

// Value is a text around its first differing digit. Digit is empty if none differs.
type Value struct{ Before, Digit, After string }

func marked(text string, at int) Value {
	if at < 0 || at >= len(text) || !utf8.RuneStart(text[at]) {
		return Value{Before: text}
	}
	_, size := utf8.DecodeRuneInString(text[at:])
	return Value{text[:at], text[at : at+size], text[at+size:]}
}

// PrintedValue returns the printed text, with its mark.
func (c *Check) PrintedValue() Value { return marked(c.Printed, c.PrintedMark) }

// ComputedValue returns the computed text, with its mark.
func (c *Check) ComputedValue() Value { return marked(c.Computed, c.ComputedMark) }

// Outcome splits the computed text of a sampled check into what was found and its small print.
func (c *Check) Outcome() [2]string {
	const samples = " samples"
	found, rest, cut := strings.Cut(c.Computed, samples)
	if !cut || c.Kind == "number" || !strings.HasSuffix(rest, ")") {
		return [2]string{}
	}
	return [2]string{found + samples, strings.TrimLeft(rest, ", ")}
}

// Allowance states a tolerance that does not come from the printed digits.
func (c *Check) Allowance() string {
	if c.Tolerance == "" || c.Tolerance == "exact" {
		return c.Tolerance
	}
	return "tolerance " + c.Tolerance
}

// LongCause is whether the cause needs a line of its own.
func (c *Check) LongCause() bool { return utf8.RuneCountInString(c.Cause) > columnOfCause }

// Urgent is whether the facts are needed to understand the verdict, and so are not folded away.
func (c *Check) Urgent() bool {
	return !c.Verdict.Reproduced() && (c.Note != "" || c.Counterexample != "" || c.Corrected != "" || c.Kind != "number" && len(c.Evidence) > 0)
}

// Place says where the paper prints the check, unless the table's label or the check's name has said so.
func (r Row) Place() string {
	if r.Where == r.Table.Label || r.Where == r.Name {
		return ""
	}
	return r.Where
}

// Sign is the shape that tells a verdict without colour.
func Sign(v check.Verdict) string {
	switch v {
	case check.Agrees:
		return "✓"
	case check.Truncated:
		return "≈"
	case check.Differs:
		return "✗"
	}
	return "?"
}

func (r *Report) verdicts(v *document.Verdicts) *Verdicts {
	label := v.Label
	// Checks that all come from one table of the paper keep its number.
	elsewhere := func(c *document.Check) bool {
		return c.Where != v.Checks[0].Where || !strings.HasPrefix(c.Where, "Table ")
	}
	if label == "" && len(v.Checks) > 0 && !slices.ContainsFunc(v.Checks, elsewhere) {
		label = v.Checks[0].Where
	}
	table := &Verdicts{Caption: r.caption(label, v.Caption)}
	for _, c := range v.Checks {
		table.add(r.check(c))
		r.checks[c].shown = true
	}
	return table
}

func (v *Verdicts) add(c *Check) {
	v.Rows = append(v.Rows, Row{c, v})
	v.Formulas = v.Formulas || c.Formula != "" && !c.Wide
	v.Columns = v.Columns || !c.Wide
}

func (r *Report) check(c *document.Check) *Check {
	if laid := r.checks[c]; laid != nil {
		return laid
	}
	name := "check-" + c.ID
	laid := &Check{
		Check: c, Anchor: r.Page.Anchor(prose.SafeAnchor(name)), CellAnchor: prose.SafeAnchor(c.Cell),
		Name: cmp.Or(c.What, c.Where, c.ID), Facts: facts(c),
		Wide: utf8.RuneCountInString(tex.Text(c.PrintedTeX)) > columnOfMath ||
			c.PrintedTeX == "" && utf8.RuneCountInString(c.Printed) > columnOfWords || utf8.RuneCountInString(c.Computed) > columnOfWords,
	}
	r.Page.Define(name, prose.Target{Anchor: laid.Anchor, Label: laid.Name})
	r.checks[c] = laid
	return laid
}

func facts(c *document.Check) []Fact {
	all := []Fact{
		{Label: "Corrected", Text: c.Corrected, TeX: c.CorrectedTeX},
		{Label: "Counterexample", Text: c.Counterexample, List: true},
	}
	for _, e := range c.Evidence {
		// A lone method that repeats the computed column adds only its name.
		if len(c.Evidence) == 1 && (e.Detail == c.Computed || e.Detail == "") {
			all = append(all, Fact{Label: "Method", Text: e.Method})
			continue
		}
		outcome := "Fails"
		if e.Holds {
			outcome = "Holds"
		}
		if c.Verdict == check.Undecided {
			outcome = "Tried"
		}
		all = append(all, Fact{Label: outcome + " by", Text: strings.TrimSuffix(e.Method+": "+e.Detail, ": ")})
	}
	all = append(all,
		Fact{Label: "Note", Text: c.Note},
		Fact{Label: "Replay", Text: c.Replay, Code: true},
		Fact{Label: "Estimated error", Text: c.Error},
	)
	return slices.DeleteFunc(all, func(f Fact) bool { return f.Text == "" })
}
