// Package judge compares what a paper printed with what a cell computed. It is
// the only place where the two meet.
package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/cause"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/printed"
)

// Statement is one thing that a paper printed.
type Statement struct {
	ID    string
	Where string // "Table 2"
	What  string // "τ₁⁺"
	// Text is a number as printed, a formula or condition in the model language, or a claim in words.
	Text string
	// Tolerance is empty, "exact", or, for a value that the paper calls approximate, "±5" or "10%".
	Tolerance string
	// Expect is a known verdict. It sets the exit status, and never the verdict.
	Expect check.Verdict
	// At is where Text stands. If it is zero, a fault in Text has no position.
	At source.Span
	// Mark is the decimal mark of the file that it came from.
	Mark printed.Mark
}

// span returns Text, with its position if that is known.
func (s Statement) span() source.Span {
	if s.At.File != nil && s.At.String() == s.Text {
		return s.At
	}
	return source.Text("printed", s.Text)
}

// Judge holds what the checks of one report share.
type Judge struct {
	// Row returns the statement with an id, for the steps of a formula.
	Row func(id string) (Statement, bool)
	// Command returns the command that analyses a variant of one of the report's models, or "".
	Command func(*model.Model) string

	domains map[*check.Domain]*sampler
	misses  []*document.Check // the numbers that differ and have no cause yet
	hits    [][]cause.Hit     // for each of misses
	copied  map[*document.Check]bool
}

// trial is one check under way.
type trial struct {
	*Judge
	*document.Check
	ctx       context.Context
	statement Statement
}

// Check judges a statement. An error means that it could not be read, or that the run was stopped.
func (j *Judge) Check(ctx context.Context, s Statement, computed any) (*document.Check, error) {
	if j.domains == nil {
		j.domains, j.copied = map[*check.Domain]*sampler{}, map[*document.Check]bool{}
	}
	c := &document.Check{PrintedMark: -1, ComputedMark: -1, Result: check.Result{
		ID: s.ID, Where: s.Where, What: s.What, Kind: "claim", Printed: s.Text, Expect: s.Expect, Verdict: check.Undecided,
	}}
	err := (&trial{j, c, ctx, s}).judge(computed)
	if ctx.Err() != nil {
		return nil, context.Cause(ctx)
	}
	return c, err
}

func (t *trial) judge(computed any) error {
	switch v := computed.(type) {
	case check.Number:
		return t.number(v)
	case equilibria.Point:
		return t.number(check.Number{Value: v.State, Err: v.Err})
	case spectrum.Spectrum:
		return t.number(check.Number{Value: v.Roots, Err: v.Err})
	case bifurcation.Point:
		n := check.Number{Value: v.At, Err: v.Err}
		if v.Type == bifurcation.Hopf {
			n.Omega = v.Omega
		}
		return t.number(n)
	case check.Formula:
		return t.formula(v)
	case check.Theorem:
		return t.theorem(v)
	case check.Stability:
		return t.stability(v)
	case check.StableOn:
		return t.stableOn(v)
	case check.Criticality:
		return t.criticality(v)
	case check.Behavior:
		return t.behavior(v)
	case check.Claim:
		return t.claim(v)
	case string:
		return t.claim(check.Claim{Computed: v, Evidence: []check.Evidence{{Method: "computation", Holds: words(v) == words(t.Printed), Detail: v}}})
	case check.Untestable:
		t.undecided("cannot be tested", v.Reason)
		return nil
	case error:
		if _, err := t.statement.Values(); err == nil {
			t.Kind = "number"
		}
		t.failed(v)
		return nil
	}
	return t.number(check.Number{Value: computed})
}

func (t *trial) claim(c check.Claim) error {
	if len(c.Evidence) == 0 {
		return errors.New("a claim needs evidence from at least one method")
	}
	t.note(c.Note)
	if t.Computed = c.Computed; t.Computed == "" {
		t.Computed = c.Evidence[0].Detail
	}
	t.weigh(c.Evidence...)
	return nil
}

// weigh adds evidence, and gives the verdict on which all of it concurs.
func (t *trial) weigh(evidence ...check.Evidence) {
	t.Evidence = append(t.Evidence, evidence...)
	if t.Verdict = check.Differs; t.Evidence[0].Holds {
		t.Verdict = check.Agrees
	}
	for _, e := range t.Evidence {
		if e.Holds != t.Evidence[0].Holds {
			t.undecided(t.Computed, "The methods do not concur.")
			return
		}
	}
}

func (t *trial) undecided(computed, reason string) {
	t.Verdict, t.Computed = check.Undecided, computed
	t.note(reason)
}

func (t *trial) failed(err error) {
	t.undecided("no result", "The computation failed: "+err.Error())
}

func (t *trial) note(text string) { t.Note = strings.TrimSpace(t.Note + " " + text) }

// unreadable returns the error for printed text that is not of the kind that the check needs.
func (t *trial) unreadable(offset int, message, hint string) error {
	at := t.statement.span()
	return at.Slice(offset, offset).Errorf("%s", message).Hintf("%s", hint)
}

func (t *trial) locate(err error) error {
	if e, ok := errors.AsType[*printed.Error](err); ok {
		return t.unreadable(min(e.Offset, len(t.Printed)), e.Message, e.Hint)
	}
	return err
}

// steps resolves each of texts that is the id of a row.
func (t *trial) steps(texts []string) []source.Span {
	spans := make([]source.Span, len(texts))
	for i, text := range texts {
		spans[i] = source.Text("step", text)
		if row, ok := t.Row(text); ok {
			spans[i] = row.span()
		}
	}
	return spans
}

// words returns text in lower case, without what stands in brackets, such as the words of another language.
func words(text string) string {
	text, _, _ = strings.Cut(text, "(")
	return strings.Join(strings.Fields(strings.ToLower(strings.Trim(text, ". "))), " ")
}

// negation matches words that turn a claim round. A search for key words would miss that.
var negation = regexp.MustCompile(`\b(no|not|never|without|neither|cannot)\b|n['’]t\b|\bnon-?|aperiodic`)

// Denies reports whether the statement's words hold a negation.
func (s Statement) Denies() bool { return negation.MatchString(words(s.Text)) }

// short writes a number in the evidence for a verdict.
func short(z complex128) string {
	return complexText(z, func(v float64, _ int) string { return strconv.FormatFloat(v+0, 'g', 6, 64) })
}

func shortReal(v float64) string { return short(complex(v, 0)) }

// complexText writes z, given how to write its real (0) and imaginary (1) part.
func complexText(z complex128, part func(v float64, which int) string) string {
	switch {
	case imag(z) > 0:
		return part(real(z), 0) + " + " + part(imag(z), 1) + "i"
	case imag(z) < 0:
		return part(real(z), 0) + " - " + part(-imag(z), 1) + "i"
	}
	return part(real(z), 0)
}

func setting(name string, v float64) string { return fmt.Sprintf("%s = %v", expr.Pretty(name), v) }

// Explain gives the numbers that differ their causes. It needs all of them, and so is called last.
func (j *Judge) Explain() {
	for i, hit := range cause.Choose(j.hits) {
		if c := j.misses[i]; c.Verdict == check.Differs {
			c.Cause, j.copied[c] = hit.Cause, hit.Copying
		}
	}
}

// Misprinted reports whether the cause of a check is a slip in writing down what was right.
func (j *Judge) Misprinted(c *document.Check) bool { return j.copied[c] }

// Settings returns the tolerances and seeds that the verdicts depend on.
func (j *Judge) Settings() []document.Setting {
	settings := []document.Setting{{Name: "Tolerance of a number", Value: "its printed digits, unless its row gives one"}}
	var seeds, errs []string
	for d := range j.domains {
		seeds, errs = append(seeds, fmt.Sprint(cmp.Or(d.Seed, DefaultSeed))), append(errs, fmt.Sprint(cmp.Or(d.Err, DefaultError)))
	}
	if seeds == nil {
		return settings
	}
	list := func(items []string) string {
		return strings.Join(slices.Compact(slices.Sorted(slices.Values(items))), ", ")
	}
	return append(settings, document.Setting{Name: "Seed of the samples", Value: list(seeds)}, document.Setting{Name: "Relative error of a sampled value", Value: list(errs)})
}
