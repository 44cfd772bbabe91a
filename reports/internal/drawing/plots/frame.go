package plots

import (
	"cmp"
	"fmt"
	"math"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// frame is the fields that every kind of plot has.
type frame struct {
	title string
	x, y  figure.Axis
	marks []figure.Mark
}

// fill sets up a panel, has a plot drawn on it, and adds the marks.
func fill[P figure.Plot](j *job, draw func(*scene.Panel, P) error, plot P, f frame) (*scene.Panel, error) {
	p := &scene.Panel{Title: f.title, X: axis(f.x), Y: axis(f.y)}
	if err := draw(p, plot); err != nil {
		return nil, err
	}
	for _, m := range f.marks {
		if err := j.mark(p, m); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func axis(a figure.Axis) scene.Axis {
	fixed := a.Min != 0 || a.Max != 0
	return scene.Axis{
		Label: a.Label, Log: a.Log, Min: a.Min, Max: a.Max,
		PinMin: fixed && !math.IsInf(a.Min, 0),
		PinMax: fixed && !math.IsInf(a.Max, 0),
	}
}

// label names the axes that the author has not.
func label(p *scene.Panel, x, y string) {
	p.X.Label, p.Y.Label = cmp.Or(p.X.Label, x), cmp.Or(p.Y.Label, y)
}

// mark adds a mark. What the paper printed differs from what was computed in both colour and pattern.
func (j *job) mark(p *scene.Panel, m figure.Mark) error {
	at, color, dash := &m.X, scene.Muted, scene.Dotted
	if m.Kind == figure.Horizontal {
		at = &m.Y
	}
	if m.Printed != "" {
		text, ok := "", false
		if j.Printed != nil {
			*at, text, ok = j.Printed(m.Printed)
		}
		if !ok || math.IsNaN(*at) || math.IsInf(*at, 0) {
			return fmt.Errorf("a mark names the check %q, but no check with that id has one printed number", m.Printed)
		}
		m.Label = cmp.Or(m.Label, "printed") + " " + text
		color, dash = scene.Purple, scene.Dashed
	}
	switch m.Kind {
	case figure.Point:
		if m.Printed == "" {
			color = scene.Ink
		}
		p.Add(scene.Layer{
			Form: scene.Points, X: []float64{m.X}, Y: []float64{m.Y}, Labels: []string{m.Label},
			Color: color, Marker: scene.Marker{Shape: scene.Diamond, Size: 9}, Exact: true,
		})
		return nil
	case figure.Horizontal:
		p.Y.Cover(*at)
	default:
		p.X.Cover(*at)
	}
	p.Rules = append(p.Rules, scene.Rule{Label: m.Label, Vertical: m.Kind == figure.Vertical, At: *at, Color: color, Dash: dash})
	return nil
}
