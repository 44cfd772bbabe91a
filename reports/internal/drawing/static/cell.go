package static

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

const (
	gutter   = 54 // from a cell's edge to its frame, unless the tick labels need more
	swatch   = 22 // the width of a legend's sample
	lane     = 14 // the height of a line of the labels above the frame
	maxLanes = 4
)

// cell is a panel laid out: title and legend above the frame, notes below it.
// Nothing but the data is drawn inside the frame.
type cell struct {
	panel       scene.Panel // a copy, whose axes may be widened
	left, width vg.Length
	title       []string
	legend      [][]scene.Layer
	notes       []string
	lanes       int
}

func newCell(p *scene.Panel, left, width vg.Length) *cell {
	c := &cell{panel: *p, left: left, width: width, title: wrap(p.Title, largeText, width)}
	used := width
	for _, entry := range p.Legend() {
		entry.Name = shorten(entry.Name, smallText, width-gutter-swatch-6)
		if used += entryWidth(entry); used > width-c.indent()+12 {
			c.legend, used = append(c.legend, nil), entryWidth(entry)
		}
		c.legend[len(c.legend)-1] = append(c.legend[len(c.legend)-1], entry)
	}
	for _, note := range p.Notes {
		c.notes = append(c.notes, wrap(note, smallText, width-c.indent())...)
	}
	// The frame is not yet known. A narrower one can only need more lanes.
	for _, label := range ruleLabels(p, left+gutter+20, left+width-20) {
		c.lanes = max(c.lanes, label.lane+1)
	}
	return c
}

// indent lines the legend and the notes up with the frame, where there is room.
func (c *cell) indent() vg.Length {
	if c.width < 400 {
		return 0
	}
	return gutter
}

func sampleWidth(l scene.Layer) vg.Length {
	if l.Form == scene.Line {
		return swatch
	}
	return 12
}

func entryWidth(l scene.Layer) vg.Length { return sampleWidth(l) + 5 + measure(l.Name, smallText) + 12 }

func (c *cell) head() vg.Length {
	return vg.Length(len(c.title)*(leading+2) + len(c.legend)*leading + c.lanes*lane)
}

func (c *cell) foot() vg.Length { return vg.Length(len(c.notes) * leading) }

func (c *cell) drawHead(out *canvas, top vg.Length) {
	for _, line := range c.title {
		top -= leading + 2
		write(out.style(largeText, scene.Ink), c.left, top+6, line)
	}
	for _, entries := range c.legend {
		top -= leading
		x := c.left + c.indent()
		for _, entry := range entries {
			drawSample(draw.New(out), entry, x, top+9)
			write(out.style(smallText, scene.Ink), x+sampleWidth(entry)+5, top+5, entry.Name)
			x += entryWidth(entry)
		}
	}
}

func drawSample(c draw.Canvas, l scene.Layer, x, y vg.Length) {
	end := x + sampleWidth(l)
	switch l.Form {
	case scene.Line:
		c.StrokeLine2(lineStyle(l.Color, max(l.Width, scene.Thin), l.Dash), x, y, end, y)
	case scene.Area:
		c.FillPolygon(ink(l.Color), []vg.Point{{X: x, Y: y - 5}, {X: end, Y: y - 5}, {X: end, Y: y + 5}, {X: x, Y: y + 5}})
	default:
		l.Marker.Size = max(l.Marker.Size, 5)
		drawMarker(c, l.Marker, l.Color, vg.Point{X: (x + end) / 2, Y: y}, vg.Point{Y: 1})
	}
}

func (c *cell) drawFoot(out *canvas, top vg.Length) {
	for _, line := range c.notes {
		top -= leading
		write(out.style(smallText, scene.Muted), c.left+c.indent(), top, line)
	}
}

func (c *cell) drawBody(out *canvas, top, height vg.Length) {
	area := draw.Canvas{Canvas: out, Rectangle: vg.Rectangle{
		Min: vg.Point{X: c.left, Y: top - height},
		Max: vg.Point{X: c.left + c.width, Y: top},
	}}
	p := c.axes(out, area)
	if c.panel.Equal {
		equalize(&c.panel, p.DataCanvas(area).Size())
		p = c.axes(out, area)
	}
	p.Draw(area)
}

// axes returns the panel's plot.
func (c *cell) axes(out *canvas, area draw.Canvas) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	p.Legend.TextStyle = out.style(smallText, scene.Ink)
	p.Add(painter{panel: &c.panel, canvas: out, lanes: c.lanes})
	size := area.Size()
	setAxis(out, &p.X, &c.panel.X, size.X-gutter, true)
	setAxis(out, &p.Y, &c.panel.Y, size.Y-40, false)
	p.Y.Label.Padding += max(0, gutter-(p.DataCanvas(area).Min.X-area.Min.X))
	return p
}

func setAxis(out *canvas, to *plot.Axis, from *scene.Axis, length vg.Length, horizontal bool) {
	to.Min, to.Max, to.Scale, to.Padding = from.Min, from.Max, scale{from}, 0
	to.LineStyle = lineStyle(scene.Muted, scene.Hairline, scene.Solid)
	to.Tick.LineStyle, to.Tick.Length = to.LineStyle, 4

	to.Label.Text, to.Label.Padding = shorten(from.Label, largeText, length), 7
	if to.Label.Text == "" {
		to.Label.Text = " " // keeps its room, so that frames line up
	}
	to.Label.TextStyle = out.style(largeText, scene.Ink)
	to.Label.TextStyle.XAlign = text.XCenter
	to.Label.TextStyle.Handler = typesetter{canvas: out, italic: scene.IsSymbol(from.Label)}

	style := out.style(smallText, scene.Muted)
	style.XAlign, style.YAlign = text.XRight, -0.55
	ticks := from.Ticks(int(length / 42))
	if horizontal {
		style.XAlign, style.YAlign = text.XCenter, -1.25
		ticks = spacedTicks(from, length)
	}
	to.Tick.Label = style
	var marks plot.ConstantTicks
	for _, t := range ticks {
		marks = append(marks, plot.Tick{Value: t.At, Label: t.Label})
	}
	to.Tick.Marker = marks
}

// spacedTicks returns ticks whose labels do not touch when set side by side.
func spacedTicks(a *scene.Axis, length vg.Length) []scene.Tick {
	for about := int(length / 65); ; about-- {
		ticks := a.Ticks(about)
		crowded := slices.ContainsFunc(ticks, func(t scene.Tick) bool {
			return (measure(t.Label, smallText)+10)*vg.Length(len(ticks)) > length
		})
		if !crowded || about <= 3 {
			return ticks
		}
	}
}

// scale is a plot.Normalizer that, unlike plot.LogScale, does not panic.
type scale struct{ axis *scene.Axis }

func (s scale) Normalize(_, _, v float64) float64 { return s.axis.Unit(v) }
