package static

import (
	"image"
	"image/color"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// raster draws dense points as an image at twice the screen's resolution. A
// pixel is darker the more points it holds, so the bands of a chaotic orbit show.
func (p painter) raster(l scene.Layer) {
	scale := 2.0
	if p.sketch {
		scale = 1
	}
	size := p.area.Size()
	width, height := max(8, int(scale*float64(size.X))), max(8, int(scale*float64(size.Y)))
	if l.Columns > width/3 {
		// Whole columns to a pixel, or the two grids would beat against each other in stripes.
		width = l.Columns / max(1, l.Columns/width)
	}
	img := image.NewPaletted(image.Rect(0, 0, width, height), shades(l.Color))
	darkest := uint8(len(img.Palette) - 1)
	wide, tall, weight := 1, 2, uint8(1)
	if l.Columns <= width/3 { // points that stand apart
		wide, tall, weight = 3, 3, 2
	}
	for i, x := range l.X {
		u, v := p.panel.X.Unit(x), 1-p.panel.Y.Unit(l.Y[i])
		if !(u >= 0 && u <= 1 && v >= 0 && v <= 1) {
			continue
		}
		corner := int(v*float64(height-tall)+0.5)*img.Stride + int(u*float64(width-wide)+0.5)
		for row := range tall {
			for column := range wide {
				pixel := &img.Pix[corner+row*img.Stride+column]
				*pixel = min(*pixel+weight, darkest)
			}
		}
	}
	p.area.DrawImage(p.area.Rectangle, img)
}

// shades returns four opacities, two bits to a pixel. A raster cannot follow
// the theme, so its hue lies between those of the two.
func shades(col scene.Color) color.Palette {
	light, dark := parseHex(col.Light()), parseHex(col.Dark())
	mix := func(a, b uint8) uint8 { return uint8((2*int(a) + int(b)) / 3) }
	var palette color.Palette
	for _, alpha := range []uint8{0, 130, 200, 255} {
		palette = append(palette, color.NRGBA{R: mix(light.R, dark.R), G: mix(light.G, dark.G), B: mix(light.B, dark.B), A: alpha})
	}
	return palette
}
