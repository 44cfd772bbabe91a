package judge

import (
	"cmp"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/formula"
)

func (t *trial) theorem(c check.Theorem) error {
	s, err := t.begin(c.Domain, c.Note)
	if s == nil {
		return err
	}
	conclusion, err := s.parser().Condition(source.Text("then", c.Then))
	if err != nil {
		return err
	}
	then := func(p *sample) formula.Value { return conclusion.Eval(p.Point, formula.Habits{}).Values[0].Truth() }
	p, err := t.inquire(inquiry{
		sampler: s, corrected: c.Corrected, reading: c.When, condition: true, oneWay: !c.OnlyIf,
		read: func(text source.Span) (*formula.Formula, error) {
			return s.parser().Condition(text, t.steps(c.Steps)...)
		},
		run: func(f *formula.Formula, p *sample) finding {
			hypothesis, result := f.Eval(p.Point, formula.Habits{}), conclusion.Eval(p.Point, formula.Habits{})
			given, follows := hypothesis.Values[0].Truth(), result.Values[0].Truth()
			found := finding{holds: formula.Equal(given, follows), ties: hypothesis.Ties + result.Ties}
			// A sample that meets neither side says nothing, even for "if and only if".
			found.vacuous = given.False() && (!c.OnlyIf || follows.False())
			return found
		},
		detail: func(f *formula.Formula, p *sample) string {
			if c.Then == "true" {
				return "the printed condition is false" + valuesIn(f, p)
			}
			if c.When == "true" {
				return "“" + c.Then + "” is false" + valuesIn(conclusion, p)
			}
			if then(p).True() {
				return "the printed condition fails, yet “" + c.Then + "” is true" + valuesIn(conclusion, p)
			}
			return "the printed condition holds, yet “" + c.Then + "” is false" + valuesIn(conclusion, p)
		},
	})
	if p == nil || err != nil || c.Confirm == nil {
		return err
	}
	second, err := c.Confirm(p.Sample)
	if err != nil {
		t.undecided(t.Computed, "The second method could not confirm the counterexample: "+err.Error())
		return nil //nolint:nilerr // a failed method is a verdict, not a fault of the run
	}
	second.Method, second.Holds = cmp.Or(second.Method, "second method"), second.Holds != then(p).True()
	t.weigh(second)
	return nil
}
