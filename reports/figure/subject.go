package figure

import (
	"errors"
	"fmt"

	"github.com/recount/recount/analysis/model"
)

// maxSweep and maxSteps bound the work that one panel may ask for.
const (
	maxSweep = 20_000
	maxSteps = 1_000_000
)

// Case is one of several models that share a panel: another set of equations,
// another value of a parameter, or another start.
type Case struct {
	Name  string
	Model *model.Model
}

// Sweep is a range of one parameter.
type Sweep struct {
	Param    string
	From, To float64
	// Points is the number of values. Each kind of plot has its own default.
	Points int
}

func (s Sweep) validate(m *model.Model) error {
	if s.Param == "" {
		return errors.New("name the parameter to vary")
	}
	if _, err := m.Param(s.Param); err != nil {
		return err
	}
	if !finite(s.To-s.From) || s.From >= s.To {
		return fmt.Errorf("%s runs from %g to %g: give a finite range, with its lower end first", s.Param, s.From, s.To)
	}
	if s.Points < 0 || s.Points == 1 || s.Points > maxSweep {
		return fmt.Errorf("%s takes from 2 to %d values, not %d", s.Param, maxSweep, s.Points)
	}
	_, errFrom := m.With(s.Param, s.From)
	_, errTo := m.With(s.Param, s.To)
	return first(errFrom, errTo)
}

var errNoModel = errors.New("the plot needs a model")

// validateCases checks that there is a model, and that every model has the variables.
func validateCases(m *model.Model, cases []Case, vars []string) error {
	if m != nil {
		cases = append([]Case{{Model: m}}, cases...)
	}
	if len(cases) == 0 {
		return errNoModel
	}
	if len(cases) > maxCurves || len(vars) > maxCurves {
		return fmt.Errorf("a panel has at most %d cases and %[1]d variables", maxCurves)
	}
	for _, c := range cases {
		if c.Model == nil {
			return fmt.Errorf("the case %q needs a model", c.Name)
		}
		for _, v := range vars {
			if _, err := c.Model.Index(v); err != nil {
				return err
			}
		}
	}
	return nil
}

// validateVar checks a variable that may be left out.
func validateVar(m *model.Model, name string) error {
	if name == "" {
		return nil
	}
	_, err := m.Index(name)
	return err
}

// validateState checks a state that may be left out.
func validateState(m *model.Model, state []float64) error {
	if n := len(m.Vars()); state != nil && len(state) != n {
		return fmt.Errorf("the state %v has %d values, and the model has %d variables", state, len(state), n)
	}
	for _, v := range state {
		if !finite(v) {
			return fmt.Errorf("the state %v is not finite", state)
		}
	}
	return nil
}

func validateSpan(from, to float64) error {
	if to == 0 {
		to = from + DefaultSpan
	}
	if !finite(to-from) || from < 0 || from >= to {
		return fmt.Errorf("the time runs from %g to %g: give a finite span that starts at 0 or later", from, to)
	}
	return nil
}

func validateSteps(skip, keep int) error {
	if skip < 0 || keep < 0 || skip > maxSteps || keep > maxSteps {
		return fmt.Errorf("the steps to skip and to keep must each be from 0 to %d, not %d and %d", maxSteps, skip, keep)
	}
	return nil
}
