package audit

import (
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// The functions of this file return what Cell.Check takes: a result, or the error that makes it undecided.

// Limit is the state at which the orbit settles.
func Limit(c *reports.Cell, m *model.Model) any {
	fate, err := orbit.Classify(c.Context(), m)
	if err != nil {
		return err
	}
	if fate.Kind != orbit.Settles {
		return errors.New(fate.Detail)
	}
	return check.Number{Value: fate.State, Err: fate.Err}
}

// Course tells the first moves of a variable up to a time, such as "falls, then rises".
func Course(c *reports.Cell, m *model.Model, variable string, to float64, moves int) any {
	turns, err := orbit.Turns(c.Context(), m, variable, to)
	if err != nil {
		return err
	}
	if len(turns) == 0 {
		return fmt.Errorf("%s does not turn before t = %v", variable, to)
	}
	var words []string
	for i := range min(moves, len(turns)+1) {
		words = append(words, map[bool]string{true: "rises", false: "falls"}[turns[0].Maximum == (i%2 == 0)])
	}
	return strings.Join(words, ", then ")
}

// Damped is the claim that every variable oscillates up to a time, and that each full swing is smaller than the one before.
func Damped(c *reports.Cell, m *model.Model, to float64) any {
	holds := true
	var details []string
	for _, variable := range m.Vars() {
		turns, err := orbit.Turns(c.Context(), m, variable, to)
		if err != nil {
			return err
		}
		if len(turns) < 4 {
			return fmt.Errorf("%s turns only %d times before t = %v", variable, len(turns), to)
		}
		swing := func(i int) float64 { return math.Abs(turns[i].Value - turns[i-1].Value) }
		for i := 3; i < len(turns); i++ {
			holds = holds && swing(i) < swing(i-2)
		}
		details = append(details, fmt.Sprintf("%s swings by %.3g at first and by %.3g near t = %v", variable, swing(1), swing(len(turns)-1), to))
	}
	return check.Claim{Evidence: []check.Evidence{{Method: "simulation", Holds: holds, Detail: strings.Join(details, "; ")}}}
}
