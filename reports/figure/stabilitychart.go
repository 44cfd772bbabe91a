package figure

import (
	"fmt"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
)

// StabilityChart shades the region of two parameters in which an equilibrium is stable.
type StabilityChart struct {
	Model *model.Model
	// State is at or near the equilibrium at the model's own parameter values,
	// from which it is followed. The default is that of [Roots].
	State []float64
	// Across is on the horizontal axis, and Up on the vertical one. The border
	// is located on lines along Up, or along Across if only that is a delay. The
	// other sweep's Points is the number of lines: by default 21, and more where they differ.
	Across, Up Sweep

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p StabilityChart) validate() error {
	const maxSide = 500
	if p.Model == nil {
		return errNoModel
	}
	if p.Across.Param != "" && expr.Canonical(p.Across.Param) == expr.Canonical(p.Up.Param) {
		return fmt.Errorf("a stability chart needs two parameters, not %s twice", p.Up.Param)
	}
	if n := max(p.Across.Points, p.Up.Points); n > maxSide {
		return fmt.Errorf("a stability chart takes at most %d values of a parameter, not %d", maxSide, n)
	}
	return first(p.Across.validate(p.Model), p.Up.validate(p.Model), validateState(p.Model, p.State), validateFrame(p.X, p.Y, p.Marks))
}
