package figure

import (
	"cmp"
	"fmt"

	"github.com/recount/recount/analysis/model"
)

// OrbitDiagram plots where the orbit from the model's start ends up, against a
// parameter: the iterates of a map, or the extremes of a flow or a delay equation.
type OrbitDiagram struct {
	Model *model.Model
	// Vary takes 1000 values by default for a map, and 200 otherwise.
	Vary Sweep
	// Var is on the vertical axis; by default the first variable.
	Var string
	// Skip is the transient, in iterates (2000 by default) or solver steps (1500).
	// Keep is the number of iterates (256) or extremes (100) drawn after it.
	Skip, Keep int

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p OrbitDiagram) validate() error {
	if p.Model == nil {
		return errNoModel
	}
	const maxPoints = 10_000_000
	if values := cmp.Or(p.Vary.Points, 1000); values > 0 && p.Keep > maxPoints/values {
		return fmt.Errorf("an orbit diagram has at most %d points: keep fewer than %d for each of %d values", maxPoints, p.Keep, values)
	}
	return first(p.Vary.validate(p.Model), validateVar(p.Model, p.Var), validateSteps(p.Skip, p.Keep), validateFrame(p.X, p.Y, p.Marks))
}
