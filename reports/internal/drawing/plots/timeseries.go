package plots

import (
	"cmp"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

func (j *job) timeSeries(to *scene.Panel, p figure.TimeSeries) error {
	all := cases(p.Model, p.Cases)
	to.X.Tight = true
	to.X.Cover(p.From)
	end := cmp.Or(p.To, p.From+figure.DefaultSpan)
	var names []string
	curves := 0
	for _, c := range all {
		tr, err := j.trajectory(c.Model, p.From, p.To)
		if err != nil {
			return err
		}
		tr.note(to, c.Name)
		if n := len(tr.t); tr.stop != "" && n > 1 && !j.moving {
			to.X.Cover(min(end, p.From+1.2*(tr.t[n-1]-p.From))) // room enough to show that it ends
		} else {
			to.X.Cover(end)
		}
		vars := p.Vars
		if len(vars) == 0 {
			vars = c.Model.Vars()
		}
		for _, v := range vars {
			name := variable(v, p.Labels)
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
			if c.Name != "" && len(vars) == 1 {
				name = c.Name
			} else if c.Name != "" {
				name += ", " + c.Name
			}
			l := scene.Layer{Name: name, X: tr.t, Y: tr.x[index(c.Model, v)], Color: scene.Hue(curves), Dash: scene.Pattern(curves)}
			for _, part := range j.signal(l, c.Model.Kind() == model.Map, curves) {
				tr.draw(to, part)
			}
			curves++
		}
	}
	time, shown := "t", strings.Join(names, ", ")
	if all[0].Model.Kind() == model.Map {
		time, to.X.Whole = "n", true
	}
	if len(names) > 4 {
		shown = "value"
	}
	label(to, time, shown)
	return nil
}

// signal styles the ith curve. A map's steps are markers, joined by a faint line while they can be told apart.
func (j *job) signal(l scene.Layer, discrete bool, i int) []scene.Layer {
	if discrete {
		points := l
		points.Form, points.Marker = scene.Points, scene.Symbol(i, len(l.X))
		if len(l.X) > 301 {
			return []scene.Layer{points}
		}
		l.Width, l.Dash, l.Behind = 0.5, scene.Solid, true
		return []scene.Layer{points, l}
	}
	switch turns := countTurns(l.Y); {
	case j.moving: // a curve keeps its look from frame to frame
		l.Width = 1.3
	case turns > 160:
		l.Width, l.Dash = scene.Hairline, scene.Solid // dashes would be noise
	case turns > 40:
		l.Width = scene.Thin
	default:
		l.Width = scene.Regular
	}
	return []scene.Layer{l}
}

// countTurns counts the extremes that are far enough from the last one to be seen.
func countTurns(values []float64) int {
	if len(values) == 0 {
		return 0
	}
	turns, last, visible := 0, values[0], (slices.Max(values)-slices.Min(values))/30
	for i := 1; i+1 < len(values); i++ {
		v := values[i]
		if (v > values[i-1]) != (values[i+1] > v) && (v > last+visible || v < last-visible) {
			turns, last = turns+1, v
		}
	}
	return turns
}
