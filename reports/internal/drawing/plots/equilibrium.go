package plots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

var errNoEquilibrium = errors.New("the model has no isolated equilibrium in its box")

// polish returns the equilibrium near a guess, if there is one.
func polish(m *model.Model, guess []float64) (equilibria.Point, bool) {
	p, err := equilibria.Near(m, guess)
	return p, err == nil
}

// principal returns the equilibrium that a plot is about: the one near state,
// or else the nearest to the start among those where the fewest variables are zero.
func (j *job) principal(m *model.Model, state []float64) (equilibria.Point, error) {
	if state != nil {
		p, err := equilibria.Near(m, state)
		if err != nil {
			if limit, ok := inTheLimit(m, state); ok {
				return limit, nil
			}
			return p, fmt.Errorf("seeking the equilibrium near %v: %w", state, err)
		}
		return p, nil
	}
	set, err := equilibria.Find(j.ctx, m)
	if err != nil {
		return equilibria.Point{}, err
	}
	if len(set.Points) == 0 {
		return equilibria.Point{}, errNoEquilibrium
	}
	start := m.Initial()
	return slices.MinFunc(set.Points, func(a, b equilibria.Point) int {
		return cmp.Or(cmp.Compare(zeros(a), zeros(b)), cmp.Compare(floats.Distance(a.State, start, 2), floats.Distance(b.State, start, 2)))
	}), nil
}

// inTheLimit returns a state at which the right-hand side is 0/0, if it is at rest there and has a linearization.
func inTheLimit(m *model.Model, state []float64) (equilibria.Point, bool) {
	rest := state
	if m.Kind() != model.Map {
		rest = make([]float64, len(state))
	}
	rates, err := m.RHS(state)
	if err != nil || !floats.EqualApprox(rates, rest, 1e-12) {
		return equilibria.Point{}, false
	}
	roots, err := spectrum.At(m, state)
	return equilibria.Point{State: state, Spectrum: roots}, err == nil
}

func zeros(p equilibria.Point) int {
	return floats.Count(func(v float64) bool { return math.Abs(v) <= p.Err }, p.State)
}

// stabilityMarks are equilibria, by how they are drawn: filled if stable, and hollow if not.
type stabilityMarks [4]scene.Layer

func (s *stabilityMarks) add(x, y float64, roots spectrum.Spectrum) {
	switch {
	case roots.Stable:
		s[0].Append(x, y)
	case roots.Type == spectrum.Saddle:
		s[1].Append(x, y)
	case roots.Unstable > 0:
		s[2].Append(x, y)
	default:
		s[3].Append(x, y)
	}
}

func (s *stabilityMarks) draw(p *scene.Panel) {
	names := [...]string{"stable", "saddle", "unstable", "non-hyperbolic"}
	markers := [...]scene.Marker{{Size: 9}, {Shape: scene.Diamond, Size: 10, Hollow: true}, {Size: 8, Hollow: true}, {Shape: scene.Square, Size: 7, Hollow: true}}
	for i, l := range s {
		l.Name, l.Form, l.Marker, l.Color = names[i], scene.Points, markers[i], scene.Ink
		p.Overlay(l)
	}
}

// maxSearched is the most variables for which a portrait searches its view for
// all equilibria. Beyond that a search takes too long, and it marks those that its orbits near.
const maxSearched = 4

// markEquilibria adds the equilibria that are both in the model's box and in view.
func (pt *portrait) markEquilibria(m *model.Model, marks *stabilityMarks) {
	x, y := pt.axes(m)
	box := m.Box()
	if len(box) > maxSearched {
		for _, c := range pt.centres {
			marks.add(c.x, c.y, c.roots)
		}
		pt.centres = nil
		return
	}
	box[x] = model.Range{Lo: max(box[x].Lo, pt.to.X.Min), Hi: min(box[x].Hi, pt.to.X.Max)}
	if len(box) > 1 {
		box[y] = model.Range{Lo: max(box[y].Lo, pt.to.Y.Min), Hi: min(box[y].Hi, pt.to.Y.Max)}
	}
	m, err := m.WithBox(box)
	if err != nil || !m.Autonomous() {
		return // the view and the box do not meet, or nothing stays still
	}
	set, err := equilibria.Find(pt.ctx, m)
	if err != nil {
		pt.to.Note("Equilibria are not marked: " + err.Error() + ".")
		return
	}
	for _, p := range set.Points {
		up := p.State[y]
		if len(box) == 1 && m.Kind() == model.Flow {
			up = 0
		}
		marks.add(p.State[x], up, p.Spectrum)
	}
}
