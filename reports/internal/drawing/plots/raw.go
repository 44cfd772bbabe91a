package plots

import (
	"fmt"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

func raw(to *scene.Panel, p figure.Panel) error {
	to.X.Tight, to.X.Whole = true, true
	for i, s := range p.Series {
		l := scene.Layer{Name: s.Name, X: s.X, Y: s.Y, Color: scene.Hue(i), Width: scene.Regular, Exact: true}
		if s.X == nil {
			l.X = make([]float64, len(s.Y))
			for n := range l.X {
				l.X[n] = float64(n)
			}
		} else {
			to.X.Whole = false
		}
		if l.Name == "" {
			if l.Name = scene.Unnamed; len(p.Series) > 1 {
				l.Name += fmt.Sprint(" ", i+1)
			}
		}
		switch s.Style {
		case figure.Line:
			l.Dash = scene.Pattern(i)
		case figure.Dashed:
			l.Dash = scene.Dashed
		case figure.Dotted:
			l.Dash = scene.Dotted
		case figure.Points, figure.LinePoints:
			points := l
			points.Form, points.Marker = scene.Points, scene.Symbol(i, len(l.X))
			to.Add(points)
			to.X.Tight, l.Width = false, scene.Thin
		}
		if s.Style != figure.Points {
			to.Add(l)
		}
	}
	return nil
}
