// Package static draws a scene as SVG, with gonum/plot.
package static

import (
	"math"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// Image is an SVG document, and its size in pixels.
type Image struct {
	SVG           []byte
	Width, Height int
}

const padding = 8 // around each panel

// Draw draws all the panels of a scene in one image.
func Draw(s *scene.Scene) (Image, error) {
	width := vg.Length(760)
	if len(s.Panels) == 1 {
		width = 520
	} else if s.Columns == 1 {
		width = 640
	}
	rows := arrange(s, width)
	heading := wrap(s.Heading, largeText, width-2*padding)
	height := vg.Length(len(heading)) * (leading + padding)
	for _, r := range rows {
		height += r.height()
	}
	height = vg.Length(math.Ceil(float64(height)))

	c := newCanvas(width, height)
	top := height
	for _, line := range heading {
		top -= leading + padding
		write(c.style(largeText, scene.Ink), padding, top+3, line)
	}
	for _, r := range rows {
		r.draw(c, top)
		top -= r.height()
	}
	var descriptions []string
	for _, p := range s.Panels {
		descriptions = append(descriptions, p.Describe())
	}
	svg, err := c.document(strings.Join(descriptions, ". "))
	return Image{svg, int(width), int(height)}, err
}

// Thumbnail draws a panel small, without axes or text.
func Thumbnail(p *scene.Panel) ([]byte, error) {
	const width, height = 320, 200
	c := newCanvas(width, height)
	area := draw.Crop(draw.New(c), padding, -padding, padding, -padding)
	bare := *p
	equalize(&bare, area.Size())
	painter{panel: &bare, canvas: c, area: area, sketch: true}.layers()
	return c.document(p.Describe())
}

// row is panels side by side. Their frames line up, however long their titles and legends.
type row struct {
	cells            []*cell
	head, body, foot vg.Length
}

func (r row) height() vg.Length { return r.head + r.body + r.foot + 2*padding }

func arrange(s *scene.Scene, width vg.Length) []row {
	var rows []row
	for rest := s.Panels; len(rest) > 0; {
		columns := s.Columns
		if s.Lead && len(rows) == 0 {
			columns = 1
		}
		each := width / vg.Length(columns)
		r := row{body: max(190, 0.72*each)}
		if len(s.Panels) == 1 {
			r.body = 315
		} else if columns == 1 {
			r.body = 210
		}
		for i, p := range rest[:min(columns, len(rest))] {
			c := newCell(p, vg.Length(i)*each+padding, each-2*padding)
			r.cells, r.head, r.foot = append(r.cells, c), max(r.head, c.head()), max(r.foot, c.foot())
		}
		rows, rest = append(rows, r), rest[len(r.cells):]
	}
	return rows
}

func (r row) draw(c *canvas, top vg.Length) {
	top -= padding
	for _, cell := range r.cells {
		cell.drawHead(c, top)
		cell.drawBody(c, top-r.head, r.body)
		cell.drawFoot(c, top-r.head-r.body)
	}
}

// equalize widens one axis, if the panel asks for the same scale on both.
func equalize(p *scene.Panel, size vg.Point) {
	if !p.Equal || p.X.Log || p.Y.Log {
		return
	}
	scale := max((p.X.Max-p.X.Min)/float64(size.X), (p.Y.Max-p.Y.Min)/float64(size.Y))
	widen := func(a *scene.Axis, length vg.Length) {
		middle, half := (a.Min+a.Max)/2, scale*float64(length)/2
		a.Min, a.Max = middle-half, middle+half
	}
	widen(&p.X, size.X)
	widen(&p.Y, size.Y)
}
