package judge

import (
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/formula"
)

func (t *trial) formula(c check.Formula) error {
	t.Kind = "formula"
	s, err := t.begin(c.Domain, c.Note)
	if s == nil {
		return err
	}
	truth, err := s.parser().Formula(source.Text("model", c.Model))
	if err != nil {
		return err
	}
	sides := func(f *formula.Formula, p *sample) (printed, model []formula.Value) {
		printed, model = f.Eval(p.Point, formula.Habits{}).Values, truth.Eval(p.Point, formula.Habits{}).Values
		if c.AnyOrder {
			align(printed, model)
		}
		return printed, model
	}
	_, err = t.inquire(inquiry{
		sampler: s, corrected: c.Corrected,
		read: func(text source.Span) (*formula.Formula, error) {
			f, err := s.parser().Formula(text, t.steps(c.Steps)...)
			if err == nil && len(f.Results) != len(truth.Results) {
				return nil, text.Errorf("%d expression(s) are printed, but the model's side has %d", len(f.Results), len(truth.Results)).Hintf("separate them with semicolons")
			}
			return f, err
		},
		run: func(f *formula.Formula, p *sample) finding {
			printed, model := sides(f, p)
			holds := formula.Value{Z: 1}
			for i := range printed {
				holds = formula.And(holds, formula.Equal(printed[i], model[i]))
			}
			return finding{holds: holds}
		},
		detail: func(f *formula.Formula, p *sample) string {
			printed, model := sides(f, p)
			return "the printed formula gives " + listText(printed) + ", and the model " + listText(model)
		},
	})
	return err
}

// align reorders model so that each value stands beside a printed one that it equals, where there is one.
func align(printed, model []formula.Value) {
	for i, p := range printed {
		for k := range model {
			if !formula.Equal(p, model[i]).True() && formula.Equal(p, model[k]).True() && !formula.Equal(printed[k], model[k]).True() {
				model[i], model[k] = model[k], model[i]
			}
		}
	}
}

func listText(values []formula.Value) string {
	list := make([]string, len(values))
	for i, v := range values {
		switch {
		case !v.Known():
			list[i] = "undefined"
		case formula.Equal(v, formula.Value{}).True():
			list[i] = "0"
		case v.Real():
			list[i] = shortReal(real(v.Z))
		default:
			list[i] = short(v.Z)
		}
	}
	return strings.Join(list, "; ")
}
