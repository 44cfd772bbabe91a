package equilibria

import (
	"math"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/internal/interval"
)

const (
	epsilon = 0x1p-52
	// slack is the relative distance from a zero at which Newton's method may stop.
	slack = 64 * epsilon
)

// box is a range for each variable.
type box []interval.Interval

// around returns the box within a relative distance of x. A zero stays exact.
func around(x []float64, relative float64) box {
	b := make(box, len(x))
	for i, v := range x {
		b[i] = interval.Around(v, relative*math.Abs(v))
	}
	return b
}

func (b box) mid() []float64 {
	x := make([]float64, len(b))
	for i, r := range b {
		x[i] = r.Mid()
	}
	return x
}

func (b box) meets(other box) bool {
	for i, r := range b {
		if r.Lo > other[i].Hi || r.Hi < other[i].Lo {
			return false
		}
	}
	return true
}

// join widens b to hold other.
func (b box) join(other box) {
	for i, r := range other {
		b[i] = b[i].Hull(r)
	}
}

// inflate widens the free variables a little, so that a zero on an edge is inside.
func (b box) inflate(free []int, share float64) {
	for _, v := range free {
		pad := share*b[v].Width() + 4*epsilon*b[v].Mag() + underflow
		b[v] = b[v].Add(interval.Interval{Lo: -pad, Hi: pad})
	}
}

// shrunk reports whether some side of b is under the given share of what it was.
func (b box) shrunk(was box, share float64) bool {
	for i, r := range b {
		if r.Width() < share*was[i].Width() {
			return true
		}
	}
	return false
}

// plainest returns the point of b with the fewest decimal digits.
func (b box) plainest() []float64 {
	x := make([]float64, len(b))
	for i, r := range b {
		if r.Has(0) {
			continue
		}
		x[i] = r.Mid()
		const most = 13 // a longer decimal is no plainer than the middle
		digits := 1
		if r.Width() < 1e-13*r.Mag() {
			digits = most // so narrow a range holds one such decimal at most
		}
		for ; digits <= most; digits++ {
			if v := round(x[i], digits); r.Has(v) {
				x[i] = v
				break
			}
		}
	}
	return x
}

// round returns v to a number of significant digits.
func round(v float64, digits int) float64 {
	var space [32]byte
	rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(space[:0], v, 'e', digits-1, 64)), 64)
	if err != nil {
		return v
	}
	return rounded
}

// reach returns the distance, in the largest coordinate, from x to the far side of b.
func (b box) reach(x []float64) float64 {
	far := 0.0
	for i, r := range b {
		far = max(far, r.Reach(x[i]))
	}
	return far
}

// format writes a state for a message.
func format(x []float64) string {
	const most = 8
	var parts []string
	for _, v := range x[:min(len(x), most)] {
		parts = append(parts, strconv.FormatFloat(v, 'g', 6, 64))
	}
	if len(x) > most {
		parts = append(parts, "…")
	}
	return "(" + strings.Join(parts, ", ") + ")"
}
