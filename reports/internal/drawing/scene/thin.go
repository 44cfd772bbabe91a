package scene

import (
	"math"
	"slices"
)

// Detail is how finely a layer is kept, on a panel of a given size. All lengths are in pixels.
type Detail struct {
	Width, Height float64
	// Tolerance is how far a line may stray, and how close two points must be to count as one.
	Tolerance float64
	// Stride, if not zero, keeps a point about this often even where a line is straight.
	Stride float64
}

// Thin returns a layer without the points that make no visible difference. A
// line keeps its ends, its gaps and its extremes. Each run of points that
// cannot be drawn becomes one NaN in a line, and goes from any other form.
func (p *Panel) Thin(l Layer, d Detail) Layer {
	if l.Form == Arrows || l.Labels != nil {
		return l
	}
	u, v := make([]float64, len(l.X)), make([]float64, len(l.X))
	for i, x := range l.X {
		if u[i] = math.NaN(); p.Drawable(x, l.Y[i]) {
			u[i], v[i] = far(p.X.Unit(x))*d.Width, far(p.Y.Unit(l.Y[i]))*d.Height
		}
	}
	keep := make([]bool, len(u))
	if l.Form == Line || l.Form == Area {
		Runs(u, func(from, to int) {
			thinLine(u[from:to], v[from:to], keep[from:to], d)
			if to < len(u) {
				keep[to] = true
			}
		})
	} else {
		thinPoints(u, v, keep, d.Tolerance)
	}
	thinned := l
	count := 0
	for _, kept := range keep {
		if kept {
			count++
		}
	}
	thinned.X, thinned.Y = make([]float64, 0, count), make([]float64, 0, count)
	for i, kept := range keep {
		if kept && math.IsNaN(u[i]) {
			thinned.Append(math.NaN(), math.NaN())
		} else if kept {
			thinned.Append(l.X[i], l.Y[i])
		}
	}
	return thinned
}

// far brings a position that is far out of view near enough for arithmetic.
func far(unit float64) float64 {
	const limit = 1e6
	if unit > limit {
		return limit
	} else if unit < -limit {
		return -limit
	}
	return unit
}

// Runs calls each with the bounds of every run of values between NaNs.
func Runs(values []float64, each func(from, to int)) {
	from := 0
	for i := 0; i <= len(values); i++ {
		if i == len(values) || math.IsNaN(values[i]) {
			if i > from {
				each(from, i)
			}
			from = i + 1
		}
	}
}

func thinPoints(u, v []float64, keep []bool, cell float64) {
	seen := make(map[[2]int64]struct{})
	for i := range u {
		if math.IsNaN(u[i]) {
			continue
		}
		key := [2]int64{int64(math.Floor(u[i] / cell)), int64(math.Floor(v[i] / cell))}
		if _, ok := seen[key]; !ok {
			seen[key], keep[i] = struct{}{}, true
		}
	}
}

// thinLine keeps every visible turn, in either direction, and simplifies between turns.
func thinLine(u, v []float64, keep []bool, d Detail) {
	keep[0], keep[len(u)-1] = true, true
	turns := keepTurns(v, keep, d.Tolerance) + keepTurns(u, keep, d.Tolerance)
	if column := 4 * d.Tolerance; float64(turns) > 2*d.Width/column && slices.IsSorted(u) {
		clear(keep)
		keepEnvelope(u, v, keep, column)
		return
	}
	// Bounding the pieces bounds the worst case of simplify, which is quadratic.
	const piece = 256
	from := 0
	for i := 1; i < len(u); i++ {
		if keep[i] || i-from >= piece || d.Stride > 0 && math.Abs(u[i]-u[from])+math.Abs(v[i]-v[from]) > d.Stride {
			keep[i] = true
			simplify(u, v, keep, from, i, d.Tolerance)
			from = i
		}
	}
}

// keepTurns keeps the least and the greatest value, and each extreme from
// which the values retreat by more than the tolerance. It counts the latter.
func keepTurns(values []float64, keep []bool, tolerance float64) int {
	turns, sign, best, least, greatest := 0, 1.0, 0, 0, 0
	for i, value := range values {
		if gain := sign * (value - values[best]); gain > 0 {
			best = i
		} else if gain < -tolerance {
			keep[best] = true
			turns, sign, best = turns+1, -sign, i
		}
		if value < values[least] {
			least = i
		} else if value > values[greatest] {
			greatest = i
		}
	}
	keep[least], keep[greatest] = true, true
	return turns
}

// keepEnvelope keeps the lowest and the highest point of each column, for a
// signal that turns more often than there are columns to show it in.
func keepEnvelope(u, v []float64, keep []bool, column float64) {
	keep[0], keep[len(u)-1] = true, true
	for from := 0; from < len(u); {
		low, high, to := from, from, from+1
		for ; to < len(u) && u[to]-u[from] < column; to++ {
			if v[to] < v[low] {
				low = to
			} else if v[to] > v[high] {
				high = to
			}
		}
		keep[low], keep[high], from = true, true, to
	}
}

// simplify is the method of Ramer, Douglas and Peucker: it keeps the point
// farthest from the chord, if that is beyond the tolerance, and recurs.
func simplify(u, v []float64, keep []bool, from, to int, tolerance float64) {
	du, dv := u[to]-u[from], v[to]-v[from]
	worst, at := tolerance*math.Sqrt(du*du+dv*dv), 0
	for i := from + 1; i < to; i++ {
		if area := math.Abs((u[i]-u[from])*dv - (v[i]-v[from])*du); area > worst {
			worst, at = area, i
		}
	}
	if at > 0 {
		keep[at] = true
		simplify(u, v, keep, from, at, tolerance)
		simplify(u, v, keep, at, to, tolerance)
	}
}
