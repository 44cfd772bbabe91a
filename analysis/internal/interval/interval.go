// Package interval evaluates compiled expressions over boxes, with outward
// rounding, and narrows a box to the part in which they can be zero.
//
// An operation encloses its values at the points where it is defined: the square
// root of [−1, 4] is [0, 2], and that of [−2, −1] is empty.
package interval

import "math"

// Interval is the real numbers from Lo to Hi. An infinite end means no bound.
type Interval struct{ Lo, Hi float64 }

var (
	inf = math.Inf(1)

	entire   = Interval{-inf, inf}
	empty    = Interval{inf, -inf}
	positive = Interval{0, inf}
	negative = Interval{-inf, 0}
	unit     = Interval{-1, 1}
)

// Point returns the interval that holds v alone.
func Point(v float64) Interval { return Interval{v, v} }

// Around returns the numbers within r of v.
func Around(v, r float64) Interval { return Point(v).Add(Interval{-r, r}) }

// written returns an interval that holds the decimal number which was rounded
// to v. A number with few binary digits, such as 3 or 0.25, is taken as exact.
func written(v float64) Interval {
	switch {
	case math.IsNaN(v):
		return empty
	case math.IsInf(v, 0) || math.Float64bits(v)<<44 != 0:
		return Interval{below(v), above(v)}
	}
	return Point(v)
}

// Empty reports whether x holds no number.
func (x Interval) Empty() bool { return !(x.Lo <= x.Hi) }

// Bounded reports whether x is neither empty nor infinite.
func (x Interval) Bounded() bool { return x.Lo <= x.Hi && x.Lo > -inf && x.Hi < inf }

// Has reports whether v lies in x.
func (x Interval) Has(v float64) bool { return x.Lo <= v && v <= x.Hi }

// Zero reports whether x holds 0 alone.
func (x Interval) Zero() bool { return x.Lo == 0 && x.Hi == 0 }

// Mid returns the middle of a bounded interval.
func (x Interval) Mid() float64 { return min(max(x.Lo/2+x.Hi/2, x.Lo), x.Hi) }

// Width returns Hi − Lo, rounded to nearest.
func (x Interval) Width() float64 { return x.Hi - x.Lo }

// Mag returns the largest absolute value in x.
func (x Interval) Mag() float64 { return larger(-x.Lo, x.Hi) }

// Reach returns a bound on the distance from v to any point of x.
func (x Interval) Reach(v float64) float64 { return x.Sub(Point(v)).Mag() }

// Meet returns the intersection.
func (x Interval) Meet(y Interval) Interval {
	if z := (Interval{larger(x.Lo, y.Lo), smaller(x.Hi, y.Hi)}); z.Lo <= z.Hi {
		return z
	}
	return empty
}

// Hull returns the smallest interval that holds x and y.
func (x Interval) Hull(y Interval) Interval { return Interval{smaller(x.Lo, y.Lo), larger(x.Hi, y.Hi)} }

// smaller and larger skip the care for NaN and −0 that makes min and max slow.
func smaller(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// Neg returns −x.
func (x Interval) Neg() Interval { return Interval{-x.Hi, -x.Lo} }

// Add returns x + y. Like the other arithmetic, it needs operands that are not empty.
func (x Interval) Add(y Interval) Interval { return Interval{-addUp(-x.Lo, -y.Lo), addUp(x.Hi, y.Hi)} }

// Sub returns x − y.
func (x Interval) Sub(y Interval) Interval { return Interval{-addUp(-x.Lo, y.Hi), addUp(x.Hi, -y.Lo)} }

// Mul returns xy.
func (x Interval) Mul(y Interval) Interval {
	if x.Hi <= 0 {
		x, y = x.Neg(), y.Neg()
	}
	switch {
	case x.Lo < 0:
		return Interval{-larger(mulUp(-x.Lo, y.Hi), mulUp(x.Hi, -y.Lo)), larger(mulUp(x.Lo, y.Lo), mulUp(x.Hi, y.Hi))}
	case y.Lo >= 0:
		return Interval{-mulUp(-x.Lo, y.Lo), mulUp(x.Hi, y.Hi)}
	case y.Hi <= 0:
		return Interval{-mulUp(-x.Hi, y.Lo), mulUp(x.Lo, y.Hi)}
	}
	return Interval{-mulUp(-x.Hi, y.Lo), mulUp(x.Hi, y.Hi)}
}

// div returns x/y. It makes 0/0 any number, so that no search loses such a point.
func (x Interval) div(y Interval) Interval {
	switch {
	case y.Zero() && x.Has(0):
		return entire
	case y.Zero():
		return empty
	case x.Zero():
		return x
	case y.Hi <= 0:
		x, y = x.Neg(), y.Neg()
	case y.Lo < 0:
		return entire
	}
	y.Lo = math.Abs(y.Lo) // −0 would give the wrong infinity
	switch {
	case x.Lo >= 0:
		return Interval{-divUp(-x.Lo, y.Hi), divUp(x.Hi, y.Lo)}
	case x.Hi <= 0:
		return Interval{-divUp(-x.Lo, y.Lo), divUp(x.Hi, y.Hi)}
	}
	return Interval{-divUp(-x.Lo, y.Lo), divUp(x.Hi, y.Lo)}
}

// Solve returns the hull of the points of x whose product with some point of
// factor lies in product.
func (x Interval) Solve(factor, product Interval) Interval {
	switch {
	case !factor.Has(0):
		return x.Meet(product.div(factor))
	case product.Has(0):
		return x
	}
	return x.Meet(product.div(factor.Meet(positive))).Hull(x.Meet(product.div(factor.Meet(negative))))
}

func (x Interval) abs() Interval { return Interval{larger(larger(x.Lo, -x.Hi), 0), x.Mag()} }

func (x Interval) sqr() Interval {
	x = x.abs()
	return Interval{-mulUp(-x.Lo, x.Lo), mulUp(x.Hi, x.Hi)}
}

func (x Interval) sqrt() Interval {
	if x = x.Meet(positive); x.Empty() {
		return x
	}
	lo, hi := math.Sqrt(x.Lo), math.Sqrt(x.Hi)
	if mulUp(lo, lo) > x.Lo {
		lo = below(lo)
	}
	if -mulUp(-hi, hi) < x.Hi {
		hi = above(hi)
	}
	return Interval{lo, hi}
}
