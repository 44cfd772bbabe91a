// Package scene is a figure after its numbers have been computed, and before
// it is drawn: curves, markers and axes that know nothing of models. Both
// editions are drawn from it, which is what keeps them alike.
package scene

import "slices"

// Scene is a grid of panels.
type Scene struct {
	Heading string // above all panels; an explorer's readout
	Panels  []*Panel
	Columns int
	// Lead gives the first panel a row of its own.
	Lead bool
}

// Slider is an explorer's frames. They have the same panels, on the same axes.
type Slider struct {
	Name   string
	Start  int
	Frames []Frame
}

// Frame is one position of a slider.
type Frame struct {
	Value  string // "τ = 0.7"
	State  string // "unstable spiral at (20, 15)"
	Stable bool
	Panels []*Panel
}

// Panel is one pair of axes and what is drawn on them.
type Panel struct {
	Title  string
	X, Y   Axis
	Layers []Layer
	Rules  []Rule
	// Notes say what a reader could not tell from the picture, such as why a curve ends.
	Notes []string
	// Equal gives both axes the same scale, so that a circle is round.
	Equal bool
	// Backdrop, if not nil, adds the layers that fill the view, once Fit has settled it.
	Backdrop func()
}

// Form is the way a layer's points are drawn.
type Form int

// The forms of a layer.
const (
	Line   Form = iota
	Points      // a marker at each
	Arrows      // a marker at each, turned along (DX, DY)
	Area        // filled polygons, with gaps between them
	Cloud       // too many points to draw one by one
)

// Layer is a set of points and their look. A point that is not finite is a gap.
type Layer struct {
	// Name is shown in the legend. Layers that share one are toggled together,
	// and a layer without one is a guide: it has no values to show or to export.
	Name   string
	Form   Form
	X, Y   []float64
	DX, DY []float64
	Labels []string // beside the points
	// Columns is the number of evenly spaced values of x that a cloud stands on.
	Columns int

	Color  Color
	Dash   Dash
	Width  float64 // of a line, in pixels
	Marker Marker
	// Behind puts the layer under the others, whatever its place in the legend.
	Behind bool
	// Exact keeps every digit in the chart's data: the numbers are the author's own.
	Exact bool
}

// Append adds a point.
func (l *Layer) Append(x, y float64) {
	l.X, l.Y = append(l.X, x), append(l.Y, y)
}

// Rule is a line across the whole panel.
type Rule struct {
	Label    string
	Vertical bool
	At       float64
	Color    Color
	Dash     Dash
}

// Add adds a layer that the axes must cover. An empty one is dropped.
func (p *Panel) Add(l Layer) {
	for i, x := range l.X {
		p.Cover(x, l.Y[i])
	}
	p.Overlay(l)
}

// Overlay adds a layer that may run out of view. An empty one is dropped.
func (p *Panel) Overlay(l Layer) {
	if len(l.X) > 0 {
		p.Layers = append(p.Layers, l)
	}
}

// Cover makes the axes reach a point.
func (p *Panel) Cover(x, y float64) {
	if p.Drawable(x, y) {
		p.X.Cover(x)
		p.Y.Cover(y)
	}
}

// Drawable reports whether a point has a place on the axes, in view or not.
func (p *Panel) Drawable(x, y float64) bool { return p.X.Drawable(x) && p.Y.Drawable(y) }

// InView reports whether a point is within the fitted axes.
func (p *Panel) InView(x, y float64) bool { return p.X.InView(x) && p.Y.InView(y) }

// Note adds a note, unless the panel has it, or already has as many as a reader will read.
func (p *Panel) Note(text string) {
	const most = 4
	if len(p.Notes) < most && !slices.Contains(p.Notes, text) {
		p.Notes = append(p.Notes, text)
	}
}

// Fit settles one view that covers all the panels, and gives it to each.
func Fit(panels ...*Panel) {
	xs, ys := make([]Axis, len(panels)), make([]Axis, len(panels))
	for i, p := range panels {
		xs[i], ys[i] = p.X, p.Y
	}
	x, y := join(xs), join(ys)
	empty := !x.covers || !y.covers
	x.fit()
	y.fit()
	for _, p := range panels {
		p.X, p.Y = x, y
		if empty && len(p.Notes) == 0 {
			p.Note("There is no value to draw.")
		}
		if p.Backdrop != nil {
			p.Backdrop()
		}
	}
}

// Legend returns the first layer of each name. A lone name that only repeats
// the vertical axis needs no legend.
func (p *Panel) Legend() []Layer {
	var entries []Layer
	for _, l := range p.Layers {
		if l.Name != "" && !slices.ContainsFunc(entries, func(e Layer) bool { return e.Name == l.Name }) {
			entries = append(entries, l)
		}
	}
	if len(entries) == 1 && (entries[0].Name == p.Y.Label || entries[0].Name == Unnamed) {
		return nil
	}
	return entries
}

// Unnamed is the name of a panel's only series, when its author gave none.
const Unnamed = "series"

// Describe says in a phrase what the panel shows, for a reader who cannot see it.
func (p *Panel) Describe() string {
	text := "Plot"
	if p.X.Label != "" && p.Y.Label != "" {
		text += " of " + p.Y.Label + " against " + p.X.Label
	}
	if p.Title != "" {
		text = p.Title + ": " + text
	}
	return text
}
