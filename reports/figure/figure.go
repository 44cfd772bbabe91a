// Package figure describes a figure once, as data. The report's writers draw
// it twice: as a static image, and as an interactive chart.
//
// A description is cheap. No orbit or root is computed until the figure is
// drawn, so checking a report costs nothing for its figures.
//
// Titles, labels and names are plain text. The names of a model's variables
// and parameters are typeset: tau as τ, delta1 as δ₁.
package figure

import (
	"errors"
	"fmt"
	"reflect"
)

// Limits on one figure, far above what a page can show.
const (
	maxPanels = 26
	maxCurves = 200
	maxMarks  = 200
)

// Figure is one numbered figure of a report.
type Figure struct {
	// Number is the paper's own, such as "4". The zero value takes the next free one.
	Number string
	// Caption is Markdown.
	Caption string
	// Supplement marks a figure that the paper does not have. These are numbered S1, S2, and so on.
	Supplement bool
	// Panels are lettered (a), (b), and so on, when there are several.
	Panels []Plot
	// Columns is the number of panels side by side, from 1 to 4. The zero
	// value chooses by their number and kind. On a phone they always stack.
	Columns int
}

// Plot is what one panel shows: a [Panel], [TimeSeries], [Phase], [Roots],
// [Branches], [OrbitDiagram], [Lyapunov] or [StabilityChart]. An [Explorer]
// holds panels of its own, and so is the only plot of its figure.
type Plot interface {
	validate() error
}

// Validate reports the first fault that shows without computing anything, such
// as an unknown variable or an empty range.
func (f Figure) Validate() error {
	switch {
	case len(f.Panels) == 0:
		return errors.New("a figure needs at least one panel")
	case f.Columns < 0 || f.Columns > 4:
		return fmt.Errorf("a figure has from 1 to 4 columns, not %d", f.Columns)
	}
	return validatePanels(f.Panels)
}

func validatePanels(panels []Plot) error {
	if len(panels) > maxPanels {
		return fmt.Errorf("a figure has at most %d panels, not %d", maxPanels, len(panels))
	}
	for i, p := range panels {
		err := validatePanel(p, len(panels) == 1)
		if err != nil && len(panels) > 1 {
			return fmt.Errorf("panel (%c): %w", 'a'+i, err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func validatePanel(p Plot, alone bool) error {
	if p == nil {
		return errors.New("the panel is empty")
	}
	if reflect.TypeOf(p).Kind() == reflect.Pointer {
		return fmt.Errorf("the panel is a %T: give the plot itself, without &", p)
	}
	if _, ok := p.(Explorer); ok && !alone {
		return errors.New("an explorer must be the only plot of its figure")
	}
	return p.validate()
}
