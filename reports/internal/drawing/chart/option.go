package chart

import (
	"fmt"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"github.com/go-echarts/go-echarts/v2/types"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

var dashes = [...]string{scene.Solid: "solid", scene.Dashed: "dashed", scene.Dotted: "dotted"}

// option returns a panel's axes and series.
func option(p *scene.Panel, detail scene.Detail) map[string]any {
	c := charts.NewLine()
	x, y := axis(&p.X), axis(&p.Y)
	c.XAxisList = []opts.XAxis{x}
	c.YAxisList = []opts.YAxis{{Type: y.Type, Name: y.Name, Min: y.Min, Max: y.Max, MinInterval: y.MinInterval}}
	c.MultiSeries = charts.MultiSeries{}
	for _, l := range p.Layers {
		c.MultiSeries = append(c.MultiSeries, series(l, pack(p, l, detail)))
	}
	// The script draws the title, legend and tooltip as HTML, where they wrap and take the focus.
	all := c.JSON()
	return map[string]any{"xAxis": all["xAxis"], "yAxis": all["yAxis"], "series": all["series"]}
}

func axis(a *scene.Axis) opts.XAxis {
	o := opts.XAxis{Type: "value", Name: scene.Clean(a.Label), Min: a.Min, Max: a.Max}
	if a.Log {
		o.Type = "log"
	}
	if a.Whole {
		o.MinInterval = 1
	}
	return o
}

func series(l scene.Layer, data points) charts.SingleSeries {
	s := charts.SingleSeries{Name: scene.Clean(l.Name), Type: types.ChartScatter, Data: data}
	color := l.Color.Light()
	switch l.Form {
	case scene.Line:
		s.Type, s.LineStyle = types.ChartLine, &opts.LineStyle{Color: color, Width: float32(l.Width), Type: dashes[l.Dash]}
	case scene.Area:
		s.Type, s.AreaStyle = types.ChartLine, &opts.AreaStyle{Color: color}
	case scene.Cloud:
		s.Symbol, s.SymbolSize, s.Large = "rect", l.Marker.Size, opts.Bool(true)
		s.ItemStyle = &opts.ItemStyle{Color: color}
	default:
		s.Symbol, s.SymbolSize = symbol(l.Marker.Shape), l.Marker.Size
		s.ItemStyle = &opts.ItemStyle{Color: color}
		if l.Marker.Hollow {
			s.ItemStyle = &opts.ItemStyle{Color: scene.Paper.Light(), BorderColor: color, BorderWidth: 1.4}
		}
	}
	return s
}

// symbol returns a shape as a path in the square from −1 to 1.
func symbol(shape scene.Shape) string {
	if shape == scene.Circle {
		return "circle"
	}
	var path strings.Builder
	// ECharts stretches a path to its bounds, which these two moves hold square.
	path.WriteString("path://M-1 -1M1 1")
	if shape == scene.Target {
		path.WriteString("M1 0A1 1 0 0 0 -1 0A1 1 0 0 0 1 0Z")
	}
	command := 'M'
	for _, corner := range shape.Outline() {
		fmt.Fprintf(&path, "%c%g %g", command, corner[0], 0-corner[1])
		command = 'L'
	}
	return path.String() + "Z"
}
