package static

import (
	"strings"
	"sync"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// Sizes of text, and the distance between its lines, in pixels.
const (
	smallText = 12
	largeText = 13.5
	leading   = 17
)

// advances are the widths of the ASCII characters in Liberation Sans, in ems.
// It has the metrics of Helvetica and Arial, which the image asks for.
var advances = sync.OnceValue(func() (ems [128]vg.Length) {
	const size = 1000
	face := font.DefaultCache.Lookup(font.Font{Typeface: "Liberation", Variant: "Sans"}, size)
	for r := ' '; r <= '~'; r++ {
		ems[r] = face.Width(string(r)) / size
	}
	return ems
})

// measure returns the width of a line. Beyond ASCII it errs on the wide side.
func measure(line string, size vg.Length) vg.Length {
	var ems vg.Length
	ascii := advances()
	for _, r := range line {
		switch {
		case r < 128:
			ems += ascii[r]
		case r >= '⁰' && r <= '₉' || r == '¹' || r == '²' || r == '³':
			ems += 0.4
		case r >= 0x2E80: // East Asian scripts and emoji
			ems++
		default:
			ems += 0.62
		}
	}
	return ems * size
}

// shorten cuts a line to a width, with an ellipsis.
func shorten(line string, size, width vg.Length) string {
	line = scene.Clean(line)
	for runes := []rune(line); len(runes) > 1 && measure(line, size) > width; {
		runes = runes[:len(runes)-1]
		line = string(runes) + "…"
	}
	return line
}

// wrap breaks text into lines no longer than width.
func wrap(paragraph string, size, width vg.Length) []string {
	var lines []string
	for _, word := range strings.Fields(scene.Clean(paragraph)) {
		if last := len(lines) - 1; last >= 0 && measure(lines[last]+" "+word, size) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, shorten(word, size, width))
		}
	}
	return lines
}

// typesetter is a text.Handler that leaves alignment to the SVG's viewer,
// which alone knows the font in use, and never reads markup in the text.
type typesetter struct {
	canvas *canvas
	// halo outlines the letters in the background's colour, for text that may lie on a curve.
	halo   bool
	italic bool
}

func (typesetter) Cache() *font.Cache      { return font.DefaultCache }
func (typesetter) Lines(s string) []string { return []string{s} }

func (typesetter) Extents(f font.Font) font.Extents {
	return font.Extents{Ascent: 0.8 * f.Size, Descent: 0.2 * f.Size, Height: f.Size}
}

func (typesetter) Box(s string, f font.Font) (width, height, depth vg.Length) {
	return measure(s, f.Size), 0.8 * f.Size, 0.2 * f.Size
}

func (t typesetter) Draw(_ vg.Canvas, s string, style text.Style, at vg.Point) {
	attributes := ""
	switch style.XAlign {
	case text.XCenter:
		attributes = ` text-anchor="middle"`
	case text.XRight:
		attributes = ` text-anchor="end"`
	}
	if t.italic {
		attributes += ` font-style="italic"`
	}
	if t.halo {
		attributes += ` stroke="` + t.canvas.paint(scene.Paper) + `" stroke-width="30" paint-order="stroke"`
	}
	t.canvas.Push()
	defer t.canvas.Pop()
	t.canvas.SetColor(style.Color)
	t.canvas.Translate(at)
	t.canvas.Rotate(style.Rotation)
	t.canvas.text(vg.Point{Y: vg.Length(style.YAlign) * style.Font.Size}, s, style.Font.Size, attributes)
}

// style returns the style of text that starts at its point, on its baseline.
func (c *canvas) style(size vg.Length, col scene.Color) text.Style {
	return text.Style{Color: ink(col), Font: font.Font{Size: size}, Handler: typesetter{canvas: c}}
}

// write draws a line of text.
func write(style text.Style, x, y vg.Length, line string) {
	style.Handler.Draw(nil, line, style, vg.Point{X: x, Y: y})
}
