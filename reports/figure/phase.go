package figure

import (
	"fmt"

	"github.com/recount/recount/analysis/model"
)

// Phase is a phase portrait: orbits with their start and direction, the
// equilibria in view marked by stability and, for two variables, nullclines.
// More variables are projected on two. A map's orbit is drawn as points.
//
// A model of one variable x is drawn against x′ (a flow), its delayed value
// (a delay equation) or its next value (a map, as a cobweb).
type Phase struct {
	Model *model.Model
	// Cases are drawn as well as Model, or instead of it.
	Cases []Case
	// Starts replace each model's own initial state, with one orbit for each.
	Starts [][]float64
	// Vars are the two variables on the axes; by default the first two.
	Vars []string
	// Labels say what the variables stand for, such as {"x": "prey"}.
	Labels map[string]string
	// From and To are the times shown. A From above 0 leaves out the transient, and the start.
	From, To float64
	// Bare leaves out the nullclines and the direction field.
	Bare bool

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p Phase) validate() error {
	if err := validateCases(p.Model, p.Cases, p.Vars); err != nil {
		return err
	}
	if len(p.Vars) != 0 && len(p.Vars) != 2 {
		return fmt.Errorf("a phase portrait shows two variables, not %d", len(p.Vars))
	}
	if n := len(p.Starts) * max(1, len(p.Cases)); n > maxCurves {
		return fmt.Errorf("a phase portrait has at most %d orbits, not %d", maxCurves, n)
	}
	m := p.Model
	if m == nil {
		m = p.Cases[0].Model
	}
	for _, start := range p.Starts {
		if err := validateState(m, start); err != nil {
			return err
		}
	}
	return first(validateSpan(p.From, p.To), validateFrame(p.X, p.Y, p.Marks))
}
