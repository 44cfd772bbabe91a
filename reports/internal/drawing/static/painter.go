package static

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// maxMarkers is the number of distinct points beyond which a raster is the smaller.
const maxMarkers = 3000

// painter is the plot.Plotter that draws what is inside a panel's frame.
type painter struct {
	panel  *scene.Panel
	canvas *canvas
	area   draw.Canvas
	lanes  int
	sketch bool // coarse, and without text
}

// Plot draws the grid, the layers and the rules.
func (p painter) Plot(area draw.Canvas, axes *plot.Plot) {
	p.area = area
	p.paint(func(l scene.Layer) bool { return l.Form == scene.Area })
	grid := lineStyle(scene.Grid, scene.Hairline, scene.Solid)
	for _, t := range axes.X.Tick.Marker.Ticks(0, 0) {
		p.across(grid, true, t.Value)
	}
	for _, t := range axes.Y.Tick.Marker.Ticks(0, 0) {
		p.across(grid, false, t.Value)
	}
	lo, hi := area.Min, area.Max
	area.StrokeLines(axes.X.LineStyle, []vg.Point{lo, {X: hi.X, Y: lo.Y}, hi, {X: lo.X, Y: hi.Y}, lo})
	p.rules()
	p.paint(func(l scene.Layer) bool { return l.Form != scene.Area && l.Behind })
	p.paint(func(l scene.Layer) bool { return l.Form != scene.Area && !l.Behind })
	p.labels()
}

// GlyphBoxes reserves room for a tick label at the top and at the right,
// whether or not one falls there, so that frames line up.
func (painter) GlyphBoxes(*plot.Plot) []plot.GlyphBox {
	return []plot.GlyphBox{{X: 1, Y: 1, Rectangle: vg.Rectangle{Max: vg.Point{X: 12, Y: 6}}}}
}

// layers draws the layers alone.
func (p painter) layers() {
	p.paint(func(l scene.Layer) bool { return l.Behind })
	p.paint(func(l scene.Layer) bool { return !l.Behind })
}

func (p painter) paint(chosen func(scene.Layer) bool) {
	size := p.area.Size()
	detail := scene.Detail{Width: float64(size.X), Height: float64(size.Y), Tolerance: 0.12}
	if p.sketch {
		detail.Tolerance = 0.3
	}
	for _, l := range p.panel.Layers {
		if !chosen(l) {
			continue
		}
		switch l.Form {
		case scene.Line, scene.Area:
			p.line(p.panel.Thin(l, detail))
		case scene.Cloud:
			p.raster(l)
		default:
			p.markers(p.panel.Thin(l, scene.Detail{Width: detail.Width, Height: detail.Height, Tolerance: 0.5}))
		}
	}
}

func (p painter) place(x, y float64) vg.Point {
	const far = 1e6
	return vg.Point{
		X: p.area.X(max(-far, min(far, p.panel.X.Unit(x)))),
		Y: p.area.Y(max(-far, min(far, p.panel.Y.Unit(y)))),
	}
}

func (p painter) line(l scene.Layer) {
	style := lineStyle(l.Color, l.Width, l.Dash)
	scene.Runs(l.X, func(from, to int) {
		points, inView := make([]vg.Point, to-from), true
		for i := range points {
			points[i] = p.place(l.X[from+i], l.Y[from+i])
			inView = inView && p.panel.InView(l.X[from+i], l.Y[from+i])
		}
		switch {
		case l.Form == scene.Area && inView:
			p.area.FillPolygon(ink(l.Color), points)
		case l.Form == scene.Area:
			p.area.FillPolygon(ink(l.Color), p.area.ClipPolygonXY(points))
		case !inView:
			p.area.StrokeLines(style, p.area.ClipLinesXY(points)...)
		case len(points) == 1: // between two gaps, and a line of no length is not seen
			drawMarker(p.area, scene.Marker{Size: 2 * l.Width}, l.Color, points[0], vg.Point{Y: 1})
		default:
			p.area.StrokeLines(style, points)
		}
	})
}

func (p painter) markers(l scene.Layer) {
	if len(l.X) > maxMarkers {
		p.raster(l)
		return
	}
	for i, x := range l.X {
		if !p.panel.InView(x, l.Y[i]) {
			continue
		}
		at, heading := p.place(x, l.Y[i]), vg.Point{Y: 1}
		if l.Form == scene.Arrows {
			heading = p.place(x+l.DX[i], l.Y[i]+l.DY[i]).Sub(at)
			length := math.Hypot(float64(heading.X), float64(heading.Y))
			if !(length > 0) {
				continue
			}
			heading = heading.Scale(vg.Length(1 / length))
		}
		drawMarker(p.area, l.Marker, l.Color, at, heading)
	}
}

// drawMarker draws a marker with its top along a unit vector.
func drawMarker(c draw.Canvas, m scene.Marker, col scene.Color, at, up vg.Point) {
	if m.Shape == scene.Circle && !m.Hollow {
		// A round-capped line of no length is the shortest way to write a disc.
		c.StrokeLines(lineStyle(col, m.Size, scene.Solid), []vg.Point{at, at})
		return
	}
	radius := vg.Length(m.Size / 2)
	var path vg.Path
	if m.Shape == scene.Circle || m.Shape == scene.Target {
		path.Move(vg.Point{X: at.X + radius, Y: at.Y})
		path.Arc(at, radius, 0, 2*math.Pi)
		path.Close()
	}
	for i, corner := range m.Shape.Outline() {
		right := vg.Point{X: up.Y, Y: -up.X}
		point := at.Add(right.Scale(radius * vg.Length(corner[0]))).Add(up.Scale(radius * vg.Length(corner[1])))
		if i == 0 {
			path.Move(point)
		} else {
			path.Line(point)
		}
	}
	if m.Shape != scene.Circle {
		path.Close()
	}
	if !m.Hollow {
		c.SetColor(ink(col))
		c.Fill(path)
		return
	}
	c.SetColor(ink(scene.Paper))
	c.Fill(path)
	c.SetLineStyle(lineStyle(col, 1.4, scene.Solid))
	c.Stroke(path)
}

func lineStyle(col scene.Color, width float64, dash scene.Dash) draw.LineStyle {
	style := draw.LineStyle{Color: ink(col), Width: vg.Length(width)}
	switch dash {
	case scene.Dashed:
		style.Dashes = []vg.Length{6, 3}
	case scene.Dotted:
		style.Dashes = []vg.Length{1.6, 2.4}
	}
	return style
}

// across draws a line from one side of the frame to the other.
func (p painter) across(style draw.LineStyle, vertical bool, at float64) {
	if vertical && p.panel.X.InView(at) {
		x := p.area.X(p.panel.X.Unit(at))
		p.area.StrokeLine2(style, x, p.area.Min.Y, x, p.area.Max.Y)
	} else if !vertical && p.panel.Y.InView(at) {
		y := p.area.Y(p.panel.Y.Unit(at))
		p.area.StrokeLine2(style, p.area.Min.X, y, p.area.Max.X, y)
	}
}

func (p painter) rules() {
	for _, r := range p.panel.Rules {
		p.across(lineStyle(r.Color, scene.Thin, r.Dash), r.Vertical, r.At)
	}
	for _, label := range ruleLabels(p.panel, p.area.Min.X, p.area.Max.X) {
		y := p.area.Max.Y + 5 + vg.Length(min(label.lane, p.lanes-1)*lane)
		write(p.canvas.style(smallText, label.color), label.left, y, label.text)
	}
}
