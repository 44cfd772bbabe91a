// Package plots computes what a figure describes, one file to a kind of plot.
package plots

import (
	"context"
	"fmt"
	"strings"

	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// Options are what Compute needs besides the figure.
type Options struct {
	// Frames asks for all the frames of an explorer, and not only its first.
	Frames bool
	// Printed resolves the marks that name a check.
	Printed func(id string) (float64, bool)
}

// Compute returns the scene of a valid figure and, for an explorer whose frames are wanted, its slider.
func Compute(ctx context.Context, f figure.Figure, o Options) (*scene.Scene, *scene.Slider, error) {
	//EXPLORER
	panels := make([]*scene.Panel, len(f.Panels))
	err := parallel.Each(ctx, len(panels), func(i int) (err error) {
		if panels[i], err = newJob(ctx, o).panel(f.Panels, i); err == nil {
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
	case n > 8:
		s.Columns = 3
	default:
		s.Columns, s.Lead = 2, n == 3
	}
	return s
}

// job computes panels on one goroutine.
type job struct {
	ctx context.Context
	Options
	//MEMO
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
		return j.framed(frame{p.Title, p.X, p.Y, p.Marks}, func(to *scene.Panel) error { return raw(to, p) })
		//KINDS
	}
	return nil, fmt.Errorf("a %T cannot be drawn here", plot)
}
