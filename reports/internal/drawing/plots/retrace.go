package plots

import (
	"math"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// withoutRetracing cuts an orbit where it has last covered new ground, to a
// third of a pixel. The rest goes round the same cycle, and would only add bytes.
func withoutRetracing(p *scene.Panel, l scene.Layer) scene.Layer {
	const side = 1600
	var inked [(side + 3) * (side + 3) / 64]uint64
	cell := func(u, v float64) int { return (int(v)+1)*(side+2) + int(u) + 1 }
	nearInk := func(at int) bool {
		for _, row := range []int{at - side - 2, at, at + side + 2} {
			for k := row - 1; k <= row+1; k++ {
				if inked[k/64]&(1<<(k%64)) != 0 {
					return true
				}
			}
		}
		return false
	}
	last, run := 0, 0
	var u0, v0 float64
	for i, x := range l.X {
		u, v := p.X.Unit(x)*(side-1), p.Y.Unit(l.Y[i])*(side-1)
		if !(u >= 0 && u < side && v >= 0 && v < side) {
			return l // the axes are fixed, and it may come into view at any time
		}
		// A lone fresh point only lies beside the chord of an earlier turn. A drift gives a run of them.
		before := run
		if run++; nearInk(cell(u, v)) {
			run = 0
		} else if run >= 6 || last == i-1 {
			last = i
		}
		if i > 0 && before+run > 0 {
			steps := math.Ceil(max(math.Abs(u-u0), math.Abs(v-v0))) + 1
			for s := 0.0; s < steps; s++ {
				k := cell(u0+(u-u0)*s/steps, v0+(v-v0)*s/steps)
				inked[k/64] |= 1 << (k % 64)
			}
		}
		u0, v0 = u, v
	}
	end := min(last+last/8+2, len(l.X)) // and a little more, so that the cycle stands out
	l.X, l.Y = l.X[:end], l.Y[:end]
	return l
}
