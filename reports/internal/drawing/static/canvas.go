package static

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image"
	"image/color"
	"image/png"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// grain is the number of SVG units to a pixel. Whole units are fine enough for print.
const grain = 10

// ink carries a colour's role through gonum/plot to the canvas.
type ink scene.Color

// RGBA returns the colour in the light theme.
func (c ink) RGBA() (r, g, b, a uint32) { return parseHex(scene.Color(c).Light()).RGBA() }

func parseHex(hex string) color.RGBA {
	rgb, _ := strconv.ParseUint(hex[1:], 16, 32)
	return color.RGBA{R: uint8(rgb >> 16), G: uint8(rgb >> 8), B: uint8(rgb), A: 255}
}

// canvas is a vg.Canvas that writes SVG, one vg.Length to a pixel. Unlike
// gonum's own it writes relative whole-number paths, a fifth of the size, joins
// strokes of one style in one element, and gives each colour a dark twin.
type canvas struct {
	width, height vg.Length
	state
	stack []state

	body  []byte
	open  string // the attributes of the path being written, if any
	x, y  int    // the pen, within that path
	used  []scene.Color
	fault error
}

type state struct {
	color     scene.Color
	lineWidth vg.Length
	dashes    []vg.Length
	// A point p is drawn at shift + p·turn + conj(p)·flip: any affine map, in complex numbers.
	shift, turn, flip complex128
}

func newCanvas(width, height vg.Length) *canvas {
	return &canvas{width: width, height: height, state: state{color: scene.Ink, lineWidth: 1, turn: 1}}
}

func (c *canvas) Size() (x, y vg.Length)                      { return c.width, c.height }
func (c *canvas) SetLineWidth(w vg.Length)                    { c.lineWidth = w }
func (c *canvas) SetLineDash(dashes []vg.Length, _ vg.Length) { c.dashes = dashes }
func (c *canvas) Push()                                       { c.stack = append(c.stack, c.state) }
func (c *canvas) Translate(p vg.Point)                        { c.shift = c.apply(p) }

func (c *canvas) Pop() {
	c.state, c.stack = c.stack[len(c.stack)-1], c.stack[:len(c.stack)-1]
}

func (c *canvas) Rotate(angle float64) {
	sin, cos := math.Sincos(angle)
	c.turn *= complex(cos, sin)
	c.flip *= complex(cos, -sin)
}

func (c *canvas) Scale(x, y float64) {
	mean, half := complex((x+y)/2, 0), complex((x-y)/2, 0)
	c.turn, c.flip = c.turn*mean+c.flip*half, c.turn*half+c.flip*mean
}

func (c *canvas) SetColor(col color.Color) {
	c.color = scene.Ink
	if role, ok := col.(ink); ok {
		c.color = scene.Color(role)
	}
}

func (c *canvas) apply(p vg.Point) complex128 {
	x, y := float64(p.X), float64(p.Y)
	return c.shift + complex(x, y)*c.turn + complex(x, -y)*c.flip
}

// place returns a point in SVG units, whose y runs downwards.
func (c *canvas) place(p vg.Point) (x, y int) {
	z := c.apply(p)
	return units(vg.Length(real(z))), units(c.height - vg.Length(imag(z)))
}

func units(l vg.Length) int { return int(math.Round(float64(l) * grain)) }

// paint returns a colour as it is written, and notes that it needs a twin.
func (c *canvas) paint(col scene.Color) string {
	if !slices.Contains(c.used, col) {
		c.used = append(c.used, col)
	}
	return col.Light()
}

func (c *canvas) Stroke(path vg.Path) {
	if c.lineWidth <= 0 {
		return
	}
	style := `stroke="` + c.paint(c.color) + `" stroke-width="` + strconv.Itoa(units(c.lineWidth)) + `"`
	if len(c.dashes) == 2 {
		style += fmt.Sprintf(` stroke-dasharray="%d %d" stroke-linecap="butt"`, units(c.dashes[0]), units(c.dashes[1]))
	}
	c.trace(style, path)
}

func (c *canvas) Fill(path vg.Path) { c.trace(`fill="`+c.paint(c.color)+`"`, path) }

// trace adds to the open path element, or to a new one if the style has changed.
func (c *canvas) trace(style string, path vg.Path) {
	if style != c.open {
		c.closePath()
		c.body = append(append(append(c.body, "<path "...), style...), ` d="`...)
		c.open, c.x, c.y = style, 0, 0
	}
	var startX, startY int
	for i, part := range path {
		switch part.Type {
		case vg.MoveComp:
			c.step('m', part.Pos)
			startX, startY = c.x, c.y
		case vg.LineComp:
			// Pairs that follow a move or a line are lines, with no letter.
			if i > 0 && (path[i-1].Type == vg.MoveComp || path[i-1].Type == vg.LineComp) {
				c.step(0, part.Pos)
			} else {
				c.step('l', part.Pos)
			}
		case vg.ArcComp:
			c.arc(part)
		case vg.CurveComp:
			c.body = append(c.body, " qc"[len(part.Control)])
			for _, control := range part.Control {
				x, y := c.place(control)
				c.number(x - c.x)
				c.number(y - c.y)
			}
			c.step(0, part.Pos)
		case vg.CloseComp:
			c.body, c.x, c.y = append(c.body, 'z'), startX, startY
		}
	}
}

// arc continues from the arc's start in two halves, since one SVG arc cannot be a whole circle.
func (c *canvas) arc(part vg.PathComp) {
	sweep := 0
	if part.Angle < 0 {
		sweep = 1
	}
	for _, share := range []float64{0.5, 1} {
		sin, cos := math.Sincos(part.Start + share*part.Angle)
		c.body = fmt.Appendf(c.body, "a%d %[1]d 0 0 %d", units(part.Radius), sweep)
		c.step(0, part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius)))
	}
}

func (c *canvas) step(command byte, to vg.Point) {
	if command != 0 {
		c.body = append(c.body, command)
	}
	x, y := c.place(to)
	c.number(x - c.x)
	c.number(y - c.y)
	c.x, c.y = x, y
}

func (c *canvas) number(n int) {
	if last := c.body[len(c.body)-1]; n >= 0 && last >= '0' && last <= '9' {
		c.body = append(c.body, ' ')
	}
	c.body = strconv.AppendInt(c.body, int64(n), 10)
}

func (c *canvas) closePath() {
	if c.open != "" {
		c.body, c.open = append(c.body, "\"/>\n"...), ""
	}
}

func (c *canvas) FillString(face font.Face, at vg.Point, text string) {
	c.text(at, text, face.Font.Size, "")
}

// text writes a line of text from its baseline, with further attributes.
func (c *canvas) text(at vg.Point, text string, size vg.Length, attributes string) {
	c.closePath()
	x, y := c.place(at)
	if angle := math.Atan2(imag(c.turn), real(c.turn)); angle != 0 {
		attributes += fmt.Sprintf(` transform="rotate(%.0f %d %d)"`, -angle*180/math.Pi, x, y)
	}
	c.body = fmt.Appendf(c.body, `<text x="%d" y="%d" font-size="%d" fill="%s"%s>%s</text>`+"\n",
		x, y, units(size), c.paint(c.color), attributes, html.EscapeString(scene.Clean(text)))
}

func (c *canvas) DrawImage(rect vg.Rectangle, img image.Image) {
	var encoded bytes.Buffer
	if err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, img); err != nil {
		c.fault = err
		return
	}
	c.closePath()
	x, y := c.place(vg.Point{X: rect.Min.X, Y: rect.Max.Y})
	c.body = fmt.Appendf(c.body, `<image x="%d" y="%d" width="%d" height="%d" preserveAspectRatio="none" href="data:image/png;base64,`,
		x, y, units(rect.Size().X), units(rect.Size().Y))
	c.body = append(base64.StdEncoding.AppendEncode(c.body, encoded.Bytes()), "\"/>\n"...)
}

// document wraps what has been drawn. The image brings its own background, so
// it can be read even where the page's theme is not the one that the browser reports.
func (c *canvas) document(title string) ([]byte, error) {
	c.closePath()
	width, height, paper := units(c.width), units(c.height), c.paint(scene.Paper)
	svg := fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %d %d" role="img" `+
		`font-family="Helvetica,Arial,'Liberation Sans',sans-serif" fill="none" stroke-linecap="round" stroke-linejoin="round">`+
		"\n<title>%s</title>\n<style>@media screen and (prefers-color-scheme:dark){",
		c.width, c.height, width, height, html.EscapeString(scene.Clean(title)))
	for _, col := range c.used {
		svg = fmt.Appendf(svg, `[fill="%s"]{fill:%s}[stroke="%[1]s"]{stroke:%[2]s}`, col.Light(), col.Dark())
	}
	svg = fmt.Appendf(svg, "}</style>\n"+`<rect width="%d" height="%d" rx="40" fill="%s"/>`+"\n", width, height, paper)
	return append(append(svg, c.body...), "</svg>\n"...), c.fault
}
