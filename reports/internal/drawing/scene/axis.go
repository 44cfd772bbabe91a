package scene

import (
	"cmp"
	"math"
	"slices"
)

// huge is the largest size that is drawn. Spans and margins of such values do not overflow.
const huge = 1e300

// Axis is one axis of a panel.
type Axis struct {
	Label string
	Log   bool
	// Whole allows ticks at whole numbers only.
	Whole bool
	// Tight ends the axis where the data does, as suits time or a parameter's range.
	Tight bool
	// Min and Max are the view. Fit sets each that has not been pinned.
	Min, Max       float64
	PinMin, PinMax bool

	lo, hi float64 // of what must be covered
	covers bool
}

// Drawable reports whether a value has a place on the axis.
func (a *Axis) Drawable(v float64) bool {
	return math.Abs(v) <= huge && (!a.Log || v >= 1/huge)
}

// InView reports whether a value is within the fitted axis, but for rounding.
func (a *Axis) InView(v float64) bool {
	u := a.Unit(v)
	return u >= -1e-9 && u <= 1+1e-9
}

// Cover makes the axis reach a value.
func (a *Axis) Cover(v float64) {
	switch {
	case !a.Drawable(v):
	case !a.covers:
		a.lo, a.hi, a.covers = v, v, true
	case v < a.lo:
		a.lo = v
	case v > a.hi:
		a.hi = v
	}
}

// Extent returns the range covered so far.
func (a *Axis) Extent() (lo, hi float64) { return a.lo, a.hi }

// join returns an axis that covers those of several frames. A frame that
// reaches far beyond the typical one is cut, or it would flatten all the others.
func join(axes []Axis) Axis {
	joined := axes[0]
	axes = slices.DeleteFunc(axes, func(a Axis) bool { return !a.covers })
	if len(axes) == 0 {
		return joined
	}
	size := func(a Axis) float64 { return max(-a.lo, a.hi) }
	slices.SortFunc(axes, func(a, b Axis) int { return cmp.Compare(size(a), size(b)) })
	limit := 8 * size(axes[len(axes)/2])
	if joined.Log || limit == 0 {
		limit = huge
	}
	joined.covers = false
	for _, a := range axes {
		joined.Cover(max(-limit, min(limit, a.lo)))
		joined.Cover(max(-limit, min(limit, a.hi)))
	}
	return joined
}

// Unit maps the view to the range from 0 to 1.
func (a *Axis) Unit(v float64) float64 {
	lo := a.scaled(a.Min)
	return (a.scaled(v) - lo) / (a.scaled(a.Max) - lo)
}

// Value is the inverse of Unit.
func (a *Axis) Value(u float64) float64 {
	lo := a.scaled(a.Min)
	return a.unscaled(lo + u*(a.scaled(a.Max)-lo))
}

func (a *Axis) scaled(v float64) float64 {
	if a.Log {
		return math.Log10(v)
	}
	return v
}

func (a *Axis) unscaled(s float64) float64 {
	if a.Log {
		return math.Pow(10, max(-305, min(305, s)))
	}
	return s
}

// fit sets the view: what is covered, with a margin, and never an empty range.
func (a *Axis) fit() {
	lo, hi := 0.0, 1.0
	if a.covers {
		lo, hi = a.scaled(a.lo), a.scaled(a.hi)
	}
	if a.PinMin {
		lo = a.scaled(max(a.Min, -huge))
		hi = max(hi, lo)
	}
	if a.PinMax {
		hi = a.scaled(min(a.Max, huge))
		lo = min(lo, hi)
	}
	margin := 0.05 * (hi - lo)
	if size := max(math.Abs(lo), math.Abs(hi)); hi-lo <= max(1e-10*size, 1/huge) {
		// Constant but for rounding, which must not be magnified into a signal.
		if margin = size / 10; size <= 1/huge || a.Log {
			margin = 1
		}
		if a.PinMin && a.PinMax {
			a.PinMin, a.PinMax = false, false
		}
	} else if a.Tight {
		margin = 0
	}
	if !a.PinMin {
		a.Min = a.unscaled(lo - margin)
	}
	if !a.PinMax {
		a.Max = a.unscaled(hi + margin)
	}
	a.Min, a.Max = max(a.Min, -10*huge), min(a.Max, 10*huge)
}
