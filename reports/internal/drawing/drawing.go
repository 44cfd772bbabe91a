// Package drawing turns the description of a figure into its two editions.
//
// Package plots computes the numbers, as a scene. Package static draws the
// scene as SVG, and package chart writes it for the page's script.
package drawing

import (
	"context"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/chart"
	"github.com/recount/recount/reports/internal/drawing/plots"
	"github.com/recount/recount/reports/internal/drawing/static"
)

// Drawing is a figure that has been drawn.
type Drawing struct {
	// SVG is the static image of all the panels. It does not depend on what else is wanted.
	SVG           []byte
	Width, Height int // in pixels
	// Thumbnail is a small SVG of the first panel, without text.
	Thumbnail []byte
	// Chart is JSON for the chart script, safe inside a script element.
	Chart []byte
}

// Want says what to draw besides the static image.
type Want struct {
	Chart, Thumbnail bool
	// Printed returns the number that the paper printed for a check, for the marks that name one.
	Printed func(id string) (value float64, text string, ok bool)
}

// Draw computes a figure's data and draws it. The same figure always gives the same bytes.
func Draw(ctx context.Context, f figure.Figure, want Want) (*Drawing, error) {
	if err := f.Validate(); err != nil {
		return nil, err
	}
	s, slider, err := plots.Compute(ctx, f, plots.Options{Frames: want.Chart, Printed: want.Printed})
	if err != nil {
		return nil, err
	}
	image, err := static.Draw(s)
	if err != nil {
		return nil, err
	}
	d := &Drawing{SVG: image.SVG, Width: image.Width, Height: image.Height}
	if want.Thumbnail {
		if d.Thumbnail, err = static.Thumbnail(s.Panels[0]); err != nil {
			return nil, err
		}
	}
	if want.Chart {
		if d.Chart, err = chart.JSON(s, slider); err != nil {
			return nil, err
		}
	}
	return d, nil
}
