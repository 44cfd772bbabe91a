package plots

import (
	"math"
	"strings"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// bifurcations are the names and markers of the types of point, in the legend's order.
var bifurcations = []struct {
	kind, name string
	marker     scene.Marker
}{
	{bifurcation.Hopf, "Hopf", scene.Marker{Size: 9}},
	{bifurcation.NeimarkSacker, "Neimark–Sacker", scene.Marker{Size: 9}},
	{bifurcation.Flip, "flip", scene.Marker{Shape: scene.Triangle, Size: 10}},
	{bifurcation.Fold, "fold", scene.Marker{Shape: scene.Diamond, Size: 10}},
	{bifurcation.BranchPoint, "branch point", scene.Marker{Shape: scene.Square, Size: 7, Hollow: true}},
}

func (j *job) branches(to *scene.Panel, p figure.Branches) error {
	m, v := p.Model, index(p.Model, p.Var)
	alongParameter(to, p.Vary, expr.Pretty(m.Vars()[v]))
	d, err := j.diagram(p)
	if err != nil {
		return err
	}
	stable := scene.Layer{Name: "stable", Color: scene.Blue, Width: scene.Bold}
	unstable := scene.Layer{Name: "unstable", Color: scene.Vermilion, Dash: scene.Dashed, Width: scene.Regular, Behind: true}
	for _, b := range d.Branches {
		for i := 0; i+1 < len(b.Samples); i++ {
			from, next, l := b.Samples[i], b.Samples[i+1], &unstable
			if from.Stable {
				l = &stable
			}
			if i == 0 || b.Samples[i-1].Stable != from.Stable {
				if len(l.X) > 0 {
					l.Append(math.NaN(), math.NaN())
				}
				l.Append(from.At, from.State[v])
			}
			l.Append(next.At, next.State[v])
		}
	}
	to.Add(stable)
	to.Add(unstable)
	if p.Cycles {
		if err := j.cycles(to, p, v); err != nil {
			return err
		}
	}
	for _, b := range bifurcations {
		l := scene.Layer{Name: b.name, Form: scene.Points, Color: scene.Ink, Marker: b.marker}
		for _, point := range d.Points {
			if point.Type == b.kind {
				l.Append(point.At, point.State[v])
				l.Labels = append(l.Labels, setting(point.Parameter, point.At))
			}
		}
		to.Add(l)
	}
	for _, open := range d.Open {
		to.Note("Left open: " + strings.TrimSuffix(open, ".") + ".")
	}
	return nil
}

func (j *job) diagram(p figure.Branches) (bifurcation.Diagram, error) {
	if p.State != nil {
		return bifurcation.Through(j.ctx, p.Model, p.State, p.Vary.Param, p.Vary.From, p.Vary.To)
	}
	return bifurcation.Follow(j.ctx, p.Model, p.Vary.Param, p.Vary.From, p.Vary.To)
}

// cycles adds the range of variable v wherever the orbit from the model's start ends on a cycle.
func (j *job) cycles(to *scene.Panel, p figure.Branches, v int) error {
	values := evenly(p.Vary, 25)
	fates := make([]orbit.Fate, len(values))
	err := parallel.Each(j.ctx, len(values), func(i int) error {
		m, err := p.Model.With(p.Vary.Param, values[i])
		if err == nil {
			fates[i], err = orbit.Classify(j.ctx, m)
		}
		return err
	})
	if err != nil {
		return err
	}
	l := scene.Layer{Name: "range of the cycle", Form: scene.Points, Color: scene.Green, Marker: scene.Marker{Size: 5}}
	for i, fate := range fates {
		if fate.Kind == orbit.Cycles || fate.Kind == orbit.Quasiperiodic {
			l.Append(values[i], fate.Range[v].Lo)
			l.Append(values[i], fate.Range[v].Hi)
		}
	}
	if len(l.X) == 0 {
		to.Note("The orbit from the model's start ends on no cycle in this range.")
	}
	to.Add(l)
	return nil
}
