package figure

import (
	"errors"
	"fmt"
)

// Panel plots numbers that the caller already has.
type Panel struct {
	Series []Series

	Title string
	X, Y  Axis
	Marks []Mark
}

// Series is one line, or one set of points. A NaN or an infinity leaves a gap.
type Series struct {
	Name string
	// X is 0, 1, 2, … if it is nil.
	X, Y  []float64
	Style Style
}

// Style is how a [Series] is drawn.
type Style int

// The styles of a series.
const (
	Line       Style = iota // solid, dashed or dotted, in turn
	Points                  // markers alone
	LinePoints              // markers joined by a line
	Solid
	Dashed
	Dotted
)

func (p Panel) validate() error {
	if len(p.Series) == 0 {
		return errors.New("a panel needs at least one series")
	}
	if len(p.Series) > maxCurves {
		return fmt.Errorf("a panel has at most %d series, not %d", maxCurves, len(p.Series))
	}
	for i, s := range p.Series {
		if s.X != nil && len(s.X) != len(s.Y) {
			return fmt.Errorf("series %d has %d values of x and %d of y", i+1, len(s.X), len(s.Y))
		}
		if s.Style < Line || s.Style > Dotted {
			return fmt.Errorf("series %d has an unknown style", i+1)
		}
	}
	return validateFrame(p.X, p.Y, p.Marks)
}
