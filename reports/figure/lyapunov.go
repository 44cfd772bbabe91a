package figure

import "github.com/recount/recount/analysis/model"

// Lyapunov plots the largest Lyapunov exponent of the orbit from the model's
// start against a parameter. It is positive where the orbit is chaotic.
type Lyapunov struct {
	Model *model.Model
	// Vary takes 500 values by default for a map, and 80 otherwise.
	Vary Sweep
	// Skip is the transient, and Keep what is averaged over after it, in iterates
	// or solver steps. The defaults are 1000 and 1500 for a map, and 1500 and 2000 otherwise.
	Skip, Keep int

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p Lyapunov) validate() error {
	if p.Model == nil {
		return errNoModel
	}
	return first(p.Vary.validate(p.Model), validateSteps(p.Skip, p.Keep), validateFrame(p.X, p.Y, p.Marks))
}
