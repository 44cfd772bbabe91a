// Package chart writes a scene as the JSON that templates/js/chart.js mounts.
//
// Each panel is an ECharts option built with go-echarts. Its own renderer is
// not used: that escapes nothing, runs text marked __f__ as code, draws random
// ids and fails silently on NaN. The script adds what JSON cannot hold, or what
// depends on the reader's screen: formatters, ticks, the theme and the zoom.
package chart

import (
	"encoding/json"
	"fmt"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// These types are mirrored in templates/js/chart-data.js.
type (
	figure struct {
		Columns int               `json:"columns"`
		Lead    bool              `json:"lead,omitempty"`
		Dark    map[string]string `json:"dark"`
		Slider  *slider           `json:"slider,omitempty"`
		Panels  []panel           `json:"panels"`
	}
	slider struct {
		Name  string `json:"name"`
		Start int    `json:"start"`
		Stops []stop `json:"stops"`
	}
	stop struct {
		Value  string `json:"value"`
		State  string `json:"state"`
		Stable bool   `json:"stable"`
	}
	panel struct {
		Title       string  `json:"title"`
		Description string  `json:"description"`
		Equal       bool    `json:"equal,omitempty"`
		Legend      bool    `json:"legend,omitempty"`
		Frames      []frame `json:"frames"`
	}
	frame struct {
		Option map[string]any `json:"option"`
		Rules  []rule         `json:"rules,omitempty"`
		Notes  []string       `json:"notes,omitempty"`
	}
	rule struct {
		Label    string  `json:"label"`
		Vertical bool    `json:"vertical"`
		At       float64 `json:"at"`
		Color    string  `json:"color"`
		Dash     string  `json:"dash"`
	}
)

// JSON returns the chart of a scene, and of its slider if that is not nil. It
// holds no <, > or &, so it is safe inside a script element.
func JSON(s *scene.Scene, frames *scene.Slider) ([]byte, error) {
	// Fine enough to stay smooth when zoomed in about ten times.
	detail := scene.Detail{Width: 600, Height: 300, Tolerance: 0.04, Stride: 6}
	if frames != nil {
		detail.Tolerance, detail.Stride = 0.15, 24
	}
	for {
		data, err := json.Marshal(newFigure(s, frames, detail))
		if err != nil {
			return nil, fmt.Errorf("writing the chart: %w", err)
		}
		if len(data) <= budget || detail.Tolerance >= coarsest {
			return data, nil
		}
		detail.Tolerance, detail.Stride = min(coarsest, 4*detail.Tolerance), 0
	}
}

// A chart of more bytes than the budget is thinned further, until its curves
// stray by the coarsest tolerance, in pixels, that does not show without zooming.
const (
	budget   = 700_000
	coarsest = 0.5
)

func newFigure(s *scene.Scene, frames *scene.Slider, detail scene.Detail) figure {
	f := figure{Columns: s.Columns, Lead: s.Lead, Dark: scene.DarkTheme()}
	for _, p := range s.Panels {
		f.Panels = append(f.Panels, panel{Title: scene.Clean(p.Title), Description: scene.Clean(p.Describe()), Equal: p.Equal})
	}
	add := func(panels []*scene.Panel) {
		for i, p := range panels {
			to := &f.Panels[i]
			to.Frames, to.Legend = append(to.Frames, newFrame(p, detail)), to.Legend || p.Legend() != nil
		}
	}
	if frames == nil {
		add(s.Panels)
		return f
	}
	f.Slider = &slider{Name: frames.Name, Start: frames.Start}
	for _, fr := range frames.Frames {
		f.Slider.Stops = append(f.Slider.Stops, stop{fr.Value, fr.State, fr.Stable})
		add(fr.Panels)
	}
	return f
}

func newFrame(p *scene.Panel, detail scene.Detail) frame {
	f := frame{Option: option(p, detail), Notes: p.Notes}
	for _, r := range p.Rules {
		f.Rules = append(f.Rules, rule{scene.Clean(r.Label), r.Vertical, r.At, r.Color.Light(), dashes[r.Dash]})
	}
	return f
}
