package plots

import (
	"math"
	"slices"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// arrows returns arrowheads along the first turns of a line, and on its last if it is long.
func arrows(p *scene.Panel, line scene.Layer) scene.Layer {
	l := scene.Layer{Name: line.Name, Form: scene.Arrows, Color: line.Color, Marker: scene.Marker{Shape: scene.Head, Size: 9}}
	// walked is the length that is in view up to each point, in sides of the panel.
	walked := make([]float64, max(1, len(line.X)))
	for i := 1; i < len(line.X); i++ {
		walked[i] = walked[i-1]
		if p.InView(line.X[i-1], line.Y[i-1]) && p.InView(line.X[i], line.Y[i]) {
			du, dv := p.X.Unit(line.X[i])-p.X.Unit(line.X[i-1]), p.Y.Unit(line.Y[i])-p.Y.Unit(line.Y[i-1])
			walked[i] += math.Sqrt(du*du + dv*dv)
		}
	}
	total := walked[len(walked)-1]
	var places []float64
	switch length := min(total, 2.4); {
	case total < 0.08:
	case total < 0.7:
		places = []float64{total / 2}
	case total < 6:
		places = []float64{0.15 * length, 0.45 * length, 0.75 * length}
	default:
		places = []float64{0.15 * length, 0.6 * length}
	}
	if last := len(line.X) - 1; total >= 6 && walked[last]-walked[last*9/10] > 1 {
		places = append(places, total-0.4)
	}
	for _, place := range places {
		i, _ := slices.BinarySearch(walked, place)
		share := (place - walked[i-1]) / (walked[i] - walked[i-1])
		dx, dy := line.X[i]-line.X[i-1], line.Y[i]-line.Y[i-1]
		l.Append(line.X[i-1]+share*dx, line.Y[i-1]+share*dy)
		l.DX, l.DY = append(l.DX, dx/100), append(l.DY, dy/100)
	}
	return l
}
