package plots

import (
	"cmp"
	"math"
	"slices"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

func (j *job) lyapunov(to *scene.Panel, p figure.Lyapunov) error {
	const name = "largest Lyapunov exponent"
	alongParameter(to, p.Vary, name)
	sweep := orbit.Sweep{Values: cmp.Or(p.Vary.Points, 80), Transient: p.Skip, Keep: p.Keep}
	if p.Model.Kind() == model.Map {
		sweep = orbit.Sweep{Values: cmp.Or(p.Vary.Points, 500), Transient: cmp.Or(p.Skip, 1000), Keep: cmp.Or(p.Keep, 1500)}
	}
	at, largest, err := orbit.LyapunovSweep(j.ctx, p.Model, p.Vary.Param, p.Vary.From, p.Vary.To, sweep)
	if err != nil {
		return err
	}
	var lost, finite []float64
	for i, v := range largest {
		if math.IsNaN(v) {
			lost = append(lost, at[i])
		} else if !math.IsInf(v, 0) {
			finite = append(finite, v)
		}
	}
	to.Y.Cover(0)
	if slices.Sort(finite); len(finite) > 0 {
		// The exponent of a superstable orbit is −∞, so the deepest spikes may run off the panel.
		to.Y.Cover(max(finite[0], -1.5*math.Abs(finite[len(finite)/50])))
		to.Y.Cover(finite[len(finite)-1])
	}
	to.Overlay(scene.Layer{Name: to.Y.Label, X: at, Y: largest, Color: scene.Blue, Width: scene.Thin})
	to.Rules = append(to.Rules, scene.Rule{Color: scene.Ink})
	noteLost(to, p.Vary.Param, lost, len(at))
	return nil
}
