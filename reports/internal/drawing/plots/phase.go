package plots

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// portrait is a phase portrait while it is being drawn.
type portrait struct {
	*job
	to      *scene.Panel
	plot    figure.Phase
	cases   []figure.Case
	orbits  []int // the layers that take arrows
	starts  scene.Layer
	centres []centre
}

// centre is an equilibrium that an orbit nears or circles.
type centre struct {
	x, y  float64
	roots spectrum.Spectrum
}

func (j *job) phase(to *scene.Panel, p figure.Phase) error {
	pt := &portrait{job: j, to: to, plot: p, cases: cases(p.Model, p.Cases)}
	pt.starts = scene.Layer{Name: "start", Form: scene.Points, Color: scene.Ink, Marker: scene.Marker{Shape: scene.Target, Size: 9, Hollow: true}}
	for i, c := range pt.cases {
		if (len(c.Model.Vars()) == 1) != (len(pt.cases[0].Model.Vars()) == 1) {
			return fmt.Errorf("%s and %s cannot share a phase portrait: only one of them has a single variable", pt.cases[0].Name, c.Name)
		}
		models := []*model.Model{c.Model}
		if len(p.Starts) > 0 {
			models = nil
		}
		for _, start := range p.Starts {
			m, err := c.Model.WithInitial(start)
			if err != nil {
				return err
			}
			models = append(models, m)
		}
		for _, m := range models {
			if err := pt.orbit(figure.Case{Name: c.Name, Model: m}, i); err != nil {
				return err
			}
		}
	}
	to.Add(pt.starts)
	to.Backdrop = pt.backdrop
	return nil
}

// axes returns the positions in a model's state of the variables on the axes.
func (pt *portrait) axes(m *model.Model) (x, y int) {
	if len(pt.plot.Vars) == 2 {
		return index(m, pt.plot.Vars[0]), index(m, pt.plot.Vars[1])
	}
	return 0, min(1, len(m.Vars())-1)
}

// orbit draws one orbit of the ith case.
func (pt *portrait) orbit(c figure.Case, i int) error {
	m := c.Model
	tr, err := pt.trajectory(m, pt.plot.From, pt.plot.To)
	if err != nil {
		return err
	}
	if tr.note(pt.to, c.Name); len(tr.t) == 0 {
		return nil
	}
	x, y := pt.axes(m)
	l := scene.Layer{Name: cmp.Or(c.Name, "orbit"), X: tr.x[x], Y: tr.x[y], Color: scene.Hue(i), Dash: scene.Pattern(i), Width: 1.3}
	place := len(pt.to.Layers)
	switch {
	case len(m.Vars()) == 1:
		l = pt.lone(m, tr, l)
	case m.Kind() == model.Map:
		l.Form, l.Marker = scene.Points, scene.Symbol(i, len(l.X))
		if len(l.X) > 120 && !pt.moving && countDistinct(l.X) <= 40 { // a periodic orbit
			l.Marker.Size = 5
		}
		fallthrough
	default:
		label(pt.to, variable(m.Vars()[x], pt.plot.Labels), variable(m.Vars()[y], pt.plot.Labels))
		tr.draw(pt.to, l)
		pt.coverCentre(m, tr)
	}
	if m.Kind() != model.Map && len(l.X) > 0 {
		pt.orbits = append(pt.orbits, place)
	}
	if pt.plot.From == 0 && len(l.X) > 0 {
		pt.starts.Append(l.X[0], l.Y[0])
	}
	return nil
}

// countDistinct counts the values that differ in their first five digits.
func countDistinct(values []float64) int {
	seen := make(map[uint64]bool)
	for _, v := range values {
		seen[math.Float64bits(v)>>36] = true
	}
	return len(seen)
}

// coverCentre brings into view the equilibrium that an orbit nears or circles, unless it is far off.
func (pt *portrait) coverCentre(m *model.Model, tr *trajectory) {
	if tr.stop != "" || !m.Autonomous() {
		return
	}
	mean := make([]float64, len(tr.x))
	for i, values := range tr.x {
		late := values[len(values)/2:]
		for _, v := range late {
			mean[i] += v / float64(len(late))
		}
	}
	p, ok := polish(m, mean)
	if !ok {
		return
	}
	near := func(a *scene.Axis, v float64) bool {
		lo, hi := a.Extent()
		return math.Abs(v-(lo+hi)/2) <= hi-lo
	}
	if x, y := pt.axes(m); near(&pt.to.X, p.State[x]) && near(&pt.to.Y, p.State[y]) {
		pt.to.Cover(p.State[x], p.State[y])
		pt.centres = append(pt.centres, centre{p.State[x], p.State[y], p.Spectrum})
	}
}

// backdrop adds what depends on the view.
func (pt *portrait) backdrop() {
	for _, i := range pt.orbits {
		l := pt.to.Layers[i]
		const many = 24
		if countTurns(l.X) > many {
			l = withoutRetracing(pt.to, l)
		}
		if turns := countTurns(l.X); turns > many && !pt.moving { // thinner, so that the turns stay apart
			l.Width = max(0.45, scene.Thin*math.Pow(many/float64(turns), 0.4))
		}
		pt.to.Layers[i] = l
		pt.to.Overlay(arrows(pt.to, l))
	}
	// Cases often differ only in their start, or in a delay.
	first := pt.cases[0].Model
	alike := !slices.ContainsFunc(pt.cases[1:], func(c figure.Case) bool { return !sameField(first, c.Model) })
	if x, y := pt.axes(first); alike && first.Autonomous() && !pt.plot.Bare && len(first.Vars()) == 2 && x != y {
		f := field{pt.to, first, x}
		f.drawNullclines()
		if first.Kind() == model.Flow && !pt.moving {
			f.drawDirections()
		}
	}
	var marks stabilityMarks
	for i, c := range pt.cases {
		if i == 0 || c.Model.Kind() == model.Delay || !alike {
			pt.markEquilibria(c.Model, &marks)
		}
	}
	marks.draw(pt.to)
}

// sameField reports whether two models have the same right-hand side at a few arbitrary states.
func sameField(a, b *model.Model) bool {
	if !slices.Equal(a.Vars(), b.Vars()) || (a.Kind() == model.Map) != (b.Kind() == model.Map) {
		return false
	}
	for _, scale := range []float64{0.731, 1.279} {
		state := a.Initial()
		for i := range state {
			state[i] = (state[i] + 0.0137) * scale
		}
		f, errA := a.RHS(state)
		g, errB := b.RHS(state)
		if errA != nil || errB != nil || !slices.EqualFunc(f, g, func(u, v float64) bool { return math.Abs(u-v) <= 1e-9*math.Abs(u) }) {
			return false
		}
	}
	return true
}
