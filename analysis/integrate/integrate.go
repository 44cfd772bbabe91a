// Package integrate solves flows and delay equations from time 0.
//
// It steps with the Dormand–Prince method of order 8, and changes by itself to
// Radau IIA while a problem is stiff. It steps onto the jumps that delays
// propagate, and onto those of the equations themselves.
// docs/methods/integration.md gives the methods and their limits.
package integrate

import (
	"errors"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// Options adjusts a run. Functions take at most one, and a field that is zero has its default.
type Options struct {
	// RTol is the relative error allowed in one step, from 1e-14 to 0.01. The default is 1e-10.
	RTol float64
	// ATol is the absolute error allowed in one step. The default follows each
	// variable's own size, so that it does not depend on the model's units.
	ATol float64
	// MaxSteps limits the steps, rejected ones included. The default is 20 million.
	MaxSteps int
	// Events are watched for along the solution.
	Events []Event
	// Aux makes Stream follow the variables with the quantities that Model.Aux names.
	Aux bool
}

// Stop is the error that says when and why a solution ends before the time
// asked for. Its fields are Time, Cause, and Detail, a clause for readers.
type Stop = ode.Stop

// Cause is the kind of reason for a Stop.
type Cause = ode.Cause

// The causes of a Stop.
const (
	BlowUp    = ode.BlowUp    // a variable or its rate grows without bound
	Undefined = ode.Undefined // the solution leaves the domain of a function, such as sqrt
	Chatter   = ode.Chatter   // the equations switch without end, and no sliding motion resolves it
	Limit     = ode.Limit     // the run needs more steps, memory or precision than it has
	Terminal  = ode.Event     // a terminal Event occurred
)

const leastRTol = 1e-14

// check validates a call, and returns its options.
func check(m *model.Model, to float64, opts []Options) (Options, error) {
	var o Options
	if len(opts) > 0 {
		o = opts[0]
	}
	switch {
	case len(opts) > 1:
		return o, errors.New("integrate: more than one Options")
	case m.Kind() == model.Map:
		return o, fmt.Errorf("%s is a map: it is iterated, not integrated", m.Name())
	case !(to >= 0) || math.IsInf(to, 1):
		return o, fmt.Errorf("the end time must be a finite number that is not negative, not %v", to)
	case o.RTol != 0 && !(o.RTol >= leastRTol && o.RTol <= 0.01):
		return o, fmt.Errorf("the relative tolerance must be between %v and 0.01, not %v", leastRTol, o.RTol)
	case !(o.ATol >= 0) || math.IsInf(o.ATol, 1):
		return o, fmt.Errorf("the absolute tolerance must be a positive number, not %v", o.ATol)
	case o.MaxSteps < 0:
		return o, fmt.Errorf("the limit on steps must be positive, not %d", o.MaxSteps)
	}
	for k, e := range o.Events {
		if e.When == nil {
			return o, fmt.Errorf("event %d has no function", k)
		}
	}
	if o.RTol == 0 {
		o.RTol = ode.DefaultRTol
	}
	return o, nil
}

func (o Options) solver(m *model.Model) *ode.Solver {
	return ode.New((*system.System)(m), ode.Config{RTol: o.RTol, ATol: o.ATol, MaxSteps: o.MaxSteps})
}
