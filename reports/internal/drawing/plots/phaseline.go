package plots

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// lone draws the orbit of a model that has one variable, and returns its layer.
func (pt *portrait) lone(m *model.Model, tr *trajectory, l scene.Layer) scene.Layer {
	x, name := tr.x[0], expr.Pretty(m.Vars()[0])
	across := variable(m.Vars()[0], pt.plot.Labels)
	switch m.Kind() {
	case model.Delay:
		lag := slices.Max(m.Delays())
		label(pt.to, across+"(t)", name+"(t − "+scene.Number(lag, 5)+")")
		l.Y = make([]float64, len(x))
		for i, t := range tr.t {
			l.Y[i] = math.NaN()
			if state, err := tr.solution.At(t - lag); err == nil {
				l.Y[i] = state[0]
			}
		}
		// Until the delay has passed there is only the history, which is no part of the orbit.
		first, _ := slices.BinarySearch(tr.t, lag)
		l.X, l.Y = l.X[first:], l.Y[first:]
		tr.draw(pt.to, l)
		return l
	case model.Map:
		label(pt.to, across+"[n]", name+"[n+1]")
		l.X, l.Y, l.Width = nil, nil, scene.Hairline
		for i := range min(tr.tame+1, len(x)) {
			if i > 0 {
				l.Append(x[i-1], x[i])
			}
			l.Append(x[i], x[i])
		}
		pt.to.Overlay(l)
	default:
		label(pt.to, across, name+"′")
		l.Y, l.Width = make([]float64, len(x)), scene.Bold
		pt.to.Overlay(l)
	}
	pt.graph(m, slices.Min(x[:tr.tame]), slices.Max(x[:tr.tame]))
	return l
}

// graph draws the right-hand side of a flow or a map about a range, and the line that it meets at an equilibrium.
func (pt *portrait) graph(m *model.Model, lo, hi float64) {
	margin := max(0.2*(hi-lo), 0.02*max(-lo, hi))
	if margin == 0 {
		margin = 1
	}
	lo, hi = lo-margin, hi+margin
	if pt.to.X.PinMin {
		lo = pt.to.X.Min
	}
	if pt.to.X.PinMax {
		hi = pt.to.X.Max
	}
	curve := scene.Layer{Name: "right-hand side", Color: scene.Ink, Width: scene.Thin, Behind: true}
	const parts = 200
	for i := range parts + 1 {
		at := lo + (hi-lo)*float64(i)/parts
		if f, err := m.RHS([]float64{at}); err == nil {
			curve.Append(at, f[0])
		} else {
			curve.Append(at, math.NaN())
		}
	}
	pt.to.Add(curve)
	rest := scene.Layer{X: []float64{lo, hi}, Y: []float64{0, 0}, Color: scene.Muted, Width: scene.Hairline, Behind: true}
	if m.Kind() == model.Map {
		rest.Y = rest.X
	}
	pt.to.Add(rest)
}
