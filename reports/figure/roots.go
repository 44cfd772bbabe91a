package figure

import "github.com/recount/recount/analysis/model"

// Roots plots an equilibrium's eigenvalues, multipliers or rightmost
// characteristic roots in the complex plane, with the border of stability: the
// imaginary axis, or the unit circle for a map.
type Roots struct {
	Model *model.Model
	// State is at or near the equilibrium. By default it is the equilibrium
	// nearest to the model's start, among those with the fewest zero coordinates.
	State []float64
	// Vary, if it names a parameter, draws the paths of the leading roots
	// over its range (101 values by default) and marks where they cross the border.
	Vary Sweep

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p Roots) validate() error {
	if p.Model == nil {
		return errNoModel
	}
	if p.Vary != (Sweep{}) {
		if err := p.Vary.validate(p.Model); err != nil {
			return err
		}
	}
	return first(validateState(p.Model, p.State), validateFrame(p.X, p.Y, p.Marks))
}
