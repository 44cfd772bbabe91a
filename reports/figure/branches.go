package figure

import "github.com/recount/recount/analysis/model"

// Branches is a bifurcation diagram of equilibria: solid where they are
// stable, dashed where they are not, with each bifurcation point labelled.
type Branches struct {
	Model *model.Model
	// Vary's Points is the number of simulations for Cycles; by default 25.
	Vary Sweep
	// Var is on the vertical axis; by default the first variable.
	Var string
	// State, if it is given, is at or near an equilibrium at the model's own
	// parameter values, and only the branch through it is drawn.
	State []float64
	// Cycles adds the least and the greatest value of the cycle that the
	// orbit from the model's start settles on, wherever it does.
	Cycles bool

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p Branches) validate() error {
	if p.Model == nil {
		return errNoModel
	}
	return first(p.Vary.validate(p.Model), validateVar(p.Model, p.Var), validateState(p.Model, p.State), validateFrame(p.X, p.Y, p.Marks))
}
