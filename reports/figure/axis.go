package figure

import (
	"fmt"
	"math"
)

// Axis adjusts one axis of a panel. The zero value fits the data, and takes
// its label from the model.
type Axis struct {
	Label string
	// Min and Max fix the range, unless both are zero. An infinite end fits
	// the data: Min 0 with Max +Inf only makes the axis start at zero.
	Min, Max float64
	// Log makes the scale logarithmic. Values that are not positive leave gaps.
	Log bool
}

// Mark is a labelled line or point on any panel.
type Mark struct {
	Label string
	Kind  MarkKind
	X, Y  float64
	// Printed is the id of a check. The mark then stands at the value that
	// the paper printed, which replaces X (Y for a Horizontal mark) and is
	// added to the label. The cell that describes the figure never sees it.
	Printed string
}

// MarkKind is the shape of a [Mark].
type MarkKind int

// The kinds of mark.
const (
	Vertical   MarkKind = iota // a line at X
	Horizontal                 // a line at Y
	Point                      // a point at (X, Y)
)

func (a Axis) validate(name string) error {
	switch {
	case a.Min == 0 && a.Max == 0:
		return nil
	case !(a.Min < a.Max):
		return fmt.Errorf("the %s axis runs from %g to %g: its minimum must be below its maximum", name, a.Min, a.Max)
	case a.Log && (a.Max <= 0 || a.Min <= 0 && finite(a.Min)):
		return fmt.Errorf("the %s axis is logarithmic, so its range must be positive, not %g to %g", name, a.Min, a.Max)
	}
	return nil
}

// validateFrame checks the fields that every kind of plot has.
func validateFrame(x, y Axis, marks []Mark) error {
	if len(marks) > maxMarks {
		return fmt.Errorf("a panel has at most %d marks, not %d", maxMarks, len(marks))
	}
	for _, m := range marks {
		if m.Kind < Vertical || m.Kind > Point {
			return fmt.Errorf("the mark %q is of an unknown kind", m.Label)
		}
		if !finite(m.X) || !finite(m.Y) {
			return fmt.Errorf("the mark %q is at (%g, %g), which is not on any axis", m.Label, m.X, m.Y)
		}
	}
	return first(x.validate("x"), y.validate("y"))
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func first(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}
