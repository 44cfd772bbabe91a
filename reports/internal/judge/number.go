package judge

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/cause"
	"github.com/recount/recount/reports/internal/formula"
	"github.com/recount/recount/reports/internal/printed"
)

// NumberError is the relative error of a number that comes without an estimate.
const NumberError = 1e-12

// followsFormula is the cause of a number that is what the paper's formula gives.
const followsFormula = "it follows from the paper's formula, which differs from the model"

// computed is a list of computed numbers.
type computed struct {
	values   []complex128
	err      float64
	anyOrder bool
}

func (c computed) errOf(z complex128) float64 { return cmp.Or(c.err, NumberError*cmplx.Abs(z)) }

func listOf(n check.Number) (computed, error) {
	c := computed{err: n.Err}
	switch v := n.Value.(type) {
	case int:
		c.values = []complex128{complex(float64(v), 0)}
	case float64:
		c.values = []complex128{complex(v, 0)}
	case complex128:
		c.values = []complex128{v}
	case []complex128:
		c.values, c.anyOrder = v, true
	case []float64:
		for _, x := range v {
			c.values = append(c.values, complex(x, 0))
		}
	default:
		return c, fmt.Errorf("a %T cannot be checked against a printed value", n.Value)
	}
	return c, nil
}

func (t *trial) number(n check.Number) error {
	t.Kind = "number"
	t.note(n.Note)
	switch v := n.Value.(type) {
	case model.Range:
		return t.intervals([]model.Range{v}, n.Err)
	case []model.Range:
		return t.intervals(v, n.Err)
	}
	values, err := t.statement.Values()
	if err != nil {
		c, _ := listOf(n)
		if list := t.statement.bounds(); list != nil && len(c.values) == 1 && imag(c.values[0]) == 0 {
			t.bounded(list, real(c.values[0]), c.errOf(c.values[0]))
			return nil
		}
		return t.locate(err)
	}
	r, err := t.reading(values, n.SignOnly)
	if err != nil {
		return err
	}
	search := &cause.Case{Printed: r.values, Omega: n.Omega}
	byPaper, err := t.byPaper(n.Paper, search)
	if err != nil {
		return err
	}
	c := byPaper
	if n.Value == nil && n.Paper != nil {
		t.note("Only the paper's formula defines this quantity, so it is computed by that formula.")
	} else if c, err = listOf(n); err != nil {
		return err
	}
	m, err := t.compare(r, c)
	if m == nil {
		return err
	}
	if n.Paper != nil && n.Value != nil {
		t.Formula = r.text(r.match(byPaper), byPaper)
	}
	if t.Verdict == check.Differs {
		search.Computed = m.partners
		t.explain(r, search, byPaper, c.anyOrder)
	}
	return t.confirm(r, n, *m)
}

// compare gives the verdict on c. The match is nil if nothing more can be said.
func (t *trial) compare(r reading, c computed) (*match, error) {
	if len(c.values) == 0 || slices.ContainsFunc(c.values, cmplx.IsNaN) {
		t.failed(errors.New("it gave no number"))
		return nil, nil
	}
	if len(c.values) == 1 && len(r.values) == 2 && strings.ContainsAny(t.Printed, "±∓") && imag(c.values[0]) != 0 {
		c.values, c.anyOrder = []complex128{c.values[0], cmplx.Conj(c.values[0])}, true
	}
	if len(r.values) > len(c.values) || len(r.values) < len(c.values) && !c.anyOrder {
		return nil, t.unreadable(0, fmt.Sprintf("%d number(s) are printed, but %d computed", len(r.values), len(c.values)),
			"check each printed number against its own value, or a list against a list")
	}
	m := r.match(c)
	t.Computed = r.text(m, c)
	if c.err > 0 {
		t.Error = strconv.FormatFloat(c.err, 'e', 0, 64)
	}
	t.decide(m.outcome)
	if t.Verdict == check.Differs && !r.signOnly {
		t.mark(r, m)
	}
	return &m, nil
}

func (t *trial) decide(o printed.Outcome) {
	t.Verdict = [...]check.Verdict{printed.Rounds: check.Agrees, printed.Truncates: check.Truncated, printed.Unsure: check.Undecided, printed.Misses: check.Differs}[o]
	if o == printed.Unsure {
		t.note("The error of the computed value could change the verdict.")
	}
}

// mark records the size of the difference, and the first digit that differs.
func (t *trial) mark(r reading, m match) {
	var largest float64
	offset := 0
	for i, p := range r.values {
		z := m.partners[i]
		if r.compare(p, z, 0) == printed.Misses {
			largest = max(largest, cmplx.Abs(p.Complex()-z))
		}
		for k, n := range [2]*printed.Number{p.Re, p.Im} {
			v := [2]float64{real(z), imag(z)}[k]
			if n == nil || t.PrintedMark >= 0 || r.part(*n, v, 0) != printed.Misses {
				continue
			}
			text := printed.Format(v, *n)
			t.PrintedMark, t.ComputedMark = printed.FirstDifference(*n, text)
			if at := strings.Index(t.Computed[offset:], strings.TrimPrefix(text, "-")); at >= 0 && t.ComputedMark >= 0 {
				t.ComputedMark = max(0, t.ComputedMark+offset+at-strings.Count(text[:1], "-"))
			} else {
				t.ComputedMark = -1
			}
		}
		offset = min(len(t.Computed), offset+len(r.one(p, z))+len(", "))
	}
	t.Difference = strconv.FormatFloat(largest, 'g', 2, 64)
}

// byPaper evaluates the paper's own formula, and hands it to the search for a cause.
func (t *trial) byPaper(p *check.Paper, search *cause.Case) (computed, error) {
	if p == nil {
		return computed{}, nil
	}
	if len(p.Steps) == 0 {
		return computed{}, errors.New("the paper's formula has no steps")
	}
	at := formula.Point{Model: p.Model, Values: map[string]formula.Value{}}
	for name, z := range parameters(p.Model) {
		at.Values[name] = formula.Value{Z: z}
	}
	for name, v := range p.Values {
		at.Values[expr.Canonical(name)] = formula.Value{Z: complex(v, 0), Err: NumberError * math.Abs(v)}
	}
	steps := t.steps(p.Steps)
	last := len(steps) - 1
	f, err := formula.Parser{Names: slices.Sorted(maps.Keys(at.Values)), Model: p.Model}.Formula(steps[last], steps[:last]...)
	if err != nil {
		return computed{}, err
	}
	search.Formula, search.At = f, at
	c := computed{anyOrder: strings.ContainsAny(steps[last].String(), "±∓")}
	for _, v := range f.Eval(at, formula.Habits{}).Values {
		c.values, c.err = append(c.values, v.Z), max(c.err, v.Err)
	}
	return c, nil
}

// parameters returns the values of a model's parameters, by their canonical names.
func parameters(m *model.Model) map[string]complex128 {
	values := map[string]complex128{}
	if m != nil {
		for _, name := range m.Params() {
			v, _ := m.Param(name)
			values[expr.Canonical(name)] = complex(v, 0)
		}
	}
	return values
}

func (t *trial) explain(r reading, search *cause.Case, byPaper computed, anyOrder bool) {
	search.Reproduces = func(values []complex128) bool {
		return r.match(computed{values: values, anyOrder: anyOrder}).outcome.Reproduced()
	}
	switch {
	case search.Reproduces(byPaper.values):
		t.Cause = followsFormula
	case !r.signOnly && r.width == nil:
		t.misses, t.hits = append(t.misses, t.Check), append(t.hits, cause.Search(search))
	}
}

// confirm holds the verdict to a second method.
func (t *trial) confirm(r reading, n check.Number, first match) error {
	if n.Second == nil {
		return nil
	}
	c, err := listOf(*n.Second)
	if err != nil {
		return err
	}
	second := r.match(c)
	t.Evidence = []check.Evidence{
		{Method: cmp.Or(n.Method, "first method"), Holds: first.outcome.Reproduced(), Detail: t.Computed},
		{Method: cmp.Or(n.Second.Method, "second method"), Holds: second.outcome.Reproduced(), Detail: r.text(second, c)},
	}
	if first.outcome.Reproduced() && second.outcome == printed.Misses || first.outcome == printed.Misses && second.outcome != printed.Misses {
		t.undecided(t.Computed, "The second method does not confirm the first.")
		t.Cause, t.Difference, t.PrintedMark, t.ComputedMark = "", "", -1, -1
	}
	return nil
}

// intervals compares the ends of printed intervals with those of computed ones.
func (t *trial) intervals(ranges []model.Range, errOfEnds float64) error {
	list, err := t.statement.Mark.ParseIntervals(t.Printed)
	if err != nil {
		return t.locate(err)
	}
	var ends []printed.Value
	c := computed{err: errOfEnds}
	var texts []string
	for i, r := range ranges {
		texts = append(texts, "("+printed.Format(r.Lo, printed.Number{})+", "+printed.Format(r.Hi, printed.Number{})+")")
		for k, v := range [2]float64{r.Lo, r.Hi} {
			if len(list) == len(ranges) {
				if n := [2]*printed.Number{list[i].Lo, list[i].Hi}[k]; n != nil {
					ends, c.values = append(ends, printed.Value{Re: n}), append(c.values, complex(v, 0))
				}
			}
		}
	}
	t.Computed = cmp.Or(strings.Join(texts, " ∪ "), "none")
	if len(list) != len(ranges) {
		t.Verdict = check.Differs
		t.note(fmt.Sprintf("%d interval(s) are printed, and %d computed.", len(list), len(ranges)))
		return nil
	}
	r, err := t.reading(ends, false)
	if err != nil {
		return err
	}
	m := r.match(c)
	if t.decide(m.outcome); t.Verdict == check.Differs {
		t.mark(r, m)
	}
	return nil
}
