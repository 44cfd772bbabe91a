package interval

import "math"

// Go cannot set the rounding mode, so each operation finds its own rounding error
// exactly (by Knuth's two-sum, or a fused multiply-add) and steps outward only if
// there is one. Exact results stay exact, which decides equilibria on an edge.
// The float64 conversions stop the compiler from fusing operations itself.

// tiny is the size below which a rounding error may itself underflow.
const tiny = 0x1p-960

// above returns the next number after v.
func above(v float64) float64 {
	switch {
	case v == 0:
		return math.SmallestNonzeroFloat64
	case v < 0:
		return math.Float64frombits(math.Float64bits(v) - 1)
	case v < inf:
		return math.Float64frombits(math.Float64bits(v) + 1)
	}
	return v
}

func below(v float64) float64 { return -above(-v) }

// addUp returns a + b, rounded up.
func addUp(a, b float64) float64 {
	s := a + b
	v := s - a
	if (a-(s-v))+(b-v) <= 0 {
		return s
	}
	return above(s)
}

// mulUp returns ab, rounded up. Zero times an unbounded end is zero.
func mulUp(a, b float64) float64 {
	p := float64(a * b)
	if math.Abs(p) > tiny {
		if math.FMA(a, b, -p) <= 0 {
			return p
		}
		return above(p)
	}
	if a == 0 || b == 0 || (a < 0) != (b < 0) {
		return 0
	}
	return 2 * tiny
}

// divUp returns a/b for b ≥ 0, rounded up.
func divUp(a, b float64) float64 {
	q := a / b
	switch {
	case a == 0 || a < 0 && q > -tiny:
		return 0
	case math.Abs(q) <= tiny:
		return 2 * tiny
	case math.Abs(a) > tiny && math.FMA(q, b, -a) >= 0:
		return q
	}
	return above(q)
}

// libraryError is the relative error allowed to a function of package math:
// at least 16 units in the last place, where those functions lose 1 or 2.
const libraryError = 0x1p-48

// blur returns the numbers within a relative distance of v.
func blur(v, relative float64) Interval {
	if math.IsInf(v, 0) {
		return Interval{min(v, 1e308), max(v, -1e308)}
	}
	d := math.Abs(v)*relative + tiny
	return Interval{v - d, v + d}
}
