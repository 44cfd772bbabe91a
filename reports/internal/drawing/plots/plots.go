// Package plots computes what a figure describes, one file to a kind of plot.
package plots

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// Options are what Compute needs besides the figure.
type Options struct {
	// Frames asks for all the frames of an explorer, and not only its first.
	Frames bool
	// Printed resolves the marks that name a check. It may be nil.
	Printed func(id string) (value float64, text string, ok bool)
}

// Compute returns the scene of a valid figure and, for an explorer whose frames are wanted, its slider.
func Compute(ctx context.Context, f figure.Figure, o Options) (*scene.Scene, *scene.Slider, error) {
	if e, ok := f.Panels[0].(figure.Explorer); ok {
		s, slider, err := explore(ctx, e, f.Columns, o)
		return s, slider, cmp.Or(context.Cause(ctx), err)
	}
	j, panels := newJob(ctx, o), make([]*scene.Panel, len(f.Panels))
	err := parallel.Each(ctx, len(panels), func(i int) (err error) {
		if panels[i], err = j.panel(f.Panels, i); err == nil {
			scene.Fit(panels[i])
		}
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	return arrange(panels, f.Columns), nil, nil
}

// arrange chooses the columns, if the author has not.
func arrange(panels []*scene.Panel, columns int) *scene.Scene {
	s := &scene.Scene{Panels: panels, Columns: min(columns, len(panels))}
	if columns > 0 {
		return s
	}
	switch n := len(panels); {
	case n == 1:
		s.Columns = 1
	case n == 3 && panels[0].X.Tight && panels[1].X.Tight && panels[2].X.Tight:
		s.Columns = 1 // all run along time or a parameter, and read best one under another
	case n > 8 || n == 3 && !panels[0].X.Tight:
		s.Columns = 3
	default:
		s.Columns, s.Lead = 2, n == 3
	}
	return s
}

// job computes the panels of a figure, or of one frame of an explorer.
type job struct {
	ctx context.Context
	Options
	orbits   memo[span, *trajectory]
	diagrams memo[diagramKey, []orbit.Column]
	// moving is set for an explorer's frame, and point is then its equilibrium, if it has one.
	moving bool
	point  *equilibria.Point
}

func newJob(ctx context.Context, o Options) *job { return &job{ctx: ctx, Options: o} }

// panel computes the ith of a figure's plots, with its axes not yet fitted.
func (j *job) panel(plots []figure.Plot, i int) (*scene.Panel, error) {
	p, err := j.plot(plots[i])
	switch {
	case len(plots) == 1:
		return p, err
	case err != nil:
		return nil, fmt.Errorf("panel (%c): %w", 'a'+i, err)
	}
	// An author may letter the panels as the paper does.
	if letter := []rune(p.Title); len(letter) < 3 || letter[0] != '(' || letter[2] != ')' {
		p.Title = strings.TrimSpace(fmt.Sprintf("(%c) %s", 'a'+i, p.Title))
	}
	return p, nil
}

func (j *job) plot(plot figure.Plot) (*scene.Panel, error) {
	switch p := plot.(type) {
	case figure.Panel:
		return fill(j, raw, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.TimeSeries:
		return fill(j, j.timeSeries, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.Phase:
		return fill(j, j.phase, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.Roots:
		return fill(j, j.roots, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.Branches:
		return fill(j, j.branches, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.OrbitDiagram:
		return fill(j, j.orbitDiagram, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.Lyapunov:
		return fill(j, j.lyapunov, p, frame{p.Title, p.X, p.Y, p.Marks})
	case figure.StabilityChart:
		return fill(j, j.stabilityChart, p, frame{p.Title, p.X, p.Y, p.Marks})
	}
	return nil, fmt.Errorf("a %T cannot be drawn", plot)
}
