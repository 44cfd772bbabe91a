package interval

import (
	"math"

	"github.com/recount/recount/analysis/internal/tape"
)

// Flaw tells what an expression may fail to be, somewhere in a box.
type Flaw uint8

// The flaws.
const (
	Undefined Flaw = 1 << iota // a pole, 0/0, or an argument outside a function's domain
	Jump                       // a discontinuity
)

func flawIf(condition bool, f Flaw) Flaw {
	if condition {
		return f
	}
	return 0
}

// monotone describes an increasing function.
type monotone struct {
	domain, image Interval
	open          bool    // whether the domain's ends are poles
	exact         float64 // an argument at which the library is exact
	inverse       tape.Op
}

var halfTurn = Interval{-above(math.Pi / 2), above(math.Pi / 2)}

var monotones = [...]monotone{
	tape.Exp:   {domain: entire, image: positive, inverse: tape.Log},
	tape.Log:   {domain: positive, image: entire, open: true, exact: 1, inverse: tape.Exp},
	tape.Asin:  {domain: unit, image: halfTurn, inverse: tape.Sin},
	tape.Atan:  {domain: entire, image: halfTurn, inverse: tape.Tan},
	tape.Sinh:  {domain: entire, image: entire, inverse: tape.Asinh},
	tape.Tanh:  {domain: entire, image: unit, inverse: tape.Atanh},
	tape.Asinh: {domain: entire, image: entire, inverse: tape.Sinh},
	tape.Acosh: {domain: Interval{1, inf}, image: positive, exact: 1, inverse: tape.Cosh},
	tape.Atanh: {domain: unit, image: entire, open: true, inverse: tape.Tanh},
	tape.Erf:   {domain: entire, image: unit},
}

func increasing(op tape.Op, a Interval) (Interval, Flaw) {
	f := &monotones[op]
	pole := func(v float64) bool { return f.open && v < inf && (v == f.domain.Lo || v == f.domain.Hi) }
	x := a.Meet(f.domain)
	if x.Empty() || x.Lo == x.Hi && pole(x.Lo) {
		return empty, Undefined
	}
	at := func(v float64) Interval {
		y := op.Apply(v, 0, 0)
		switch {
		case v == f.exact:
			return Point(y)
		case op == tape.Asin: // the library rounds 1 − v²
			return blur(y, libraryError/math.Sqrt(max(1-v*v, libraryError)))
		case op == tape.Log && 0 < v && v < tiny: // it may mistake a subnormal number
			return Interval{-746, math.Log(2 * tiny)}
		}
		return blur(y, libraryError)
	}
	return Interval{at(x.Lo).Lo, at(x.Hi).Hi}.Meet(f.image), flawIf(x != a || pole(x.Lo) || pole(x.Hi), Undefined)
}

// apply returns the range of any operation but If, on operands that are not empty.
func apply(op tape.Op, a, b Interval) (Interval, Flaw) {
	switch op {
	case tape.Add:
		return a.Add(b), 0
	case tape.Sub:
		return a.Sub(b), 0
	case tape.Mul:
		return a.Mul(b), 0
	case tape.Div:
		return a.div(b), flawIf(b.Has(0), Undefined)
	case tape.Neg:
		return a.Neg(), 0
	case tape.Sqr:
		return a.sqr(), 0
	case tape.Sqrt:
		return a.sqrt(), flawIf(a.Lo < 0, Undefined)
	case tape.Abs:
		return a.abs(), 0
	case tape.Min:
		return Interval{min(a.Lo, b.Lo), min(a.Hi, b.Hi)}, 0
	case tape.Max:
		return Interval{max(a.Lo, b.Lo), max(a.Hi, b.Hi)}, 0
	case tape.Pow:
		return pow(a, b)
	case tape.Atan2:
		return atan2(a, b)
	case tape.Less, tape.LessEq:
		return steps(op.Apply(a.Hi, b.Lo, 0), op.Apply(a.Lo, b.Hi, 0))
	case tape.Equal:
		if a.Meet(b).Empty() {
			return steps(0, 0)
		}
		return steps(op.Apply(a.Hull(b).Width(), 0, 0), 1)
	case tape.Sign, tape.Floor:
		return steps(op.Apply(a.Lo, 0, 0), op.Apply(a.Hi, 0, 0))
	case tape.Sin:
		return wave(math.Sin, a, 0.25), 0
	case tape.Cos:
		return wave(math.Cos, a, 0), 0
	case tape.Tan:
		return tan(a)
	case tape.Acos:
		if a == Point(1) {
			return Point(0), 0
		}
		y, flaw := increasing(tape.Asin, a)
		if y.Empty() {
			return y, flaw
		}
		return written(math.Pi / 2).Sub(y).Meet(positive), flaw
	case tape.Cosh:
		a = a.abs()
		return Interval{max(1, blur(math.Cosh(a.Lo), libraryError).Lo), blur(math.Cosh(a.Hi), libraryError).Hi}, 0
	}
	return increasing(op, a)
}

func steps(lo, hi float64) (Interval, Flaw) { return Interval{lo, hi}, flawIf(lo != hi, Jump) }

// passes reports whether x may hold a point (k + phase)·period, for a whole k.
func (x Interval) passes(period, phase float64) bool {
	lo, hi := x.Lo/period-phase, x.Hi/period-phase
	slack := libraryError * (1 + max(math.Abs(lo), math.Abs(hi)))
	return !x.Bounded() || math.Floor(hi+slack) >= lo-slack
}

// wave returns the range of sine or cosine, whose peaks lie at the given phase.
func wave(f func(float64) float64, x Interval, peak float64) Interval {
	at := func(v float64) Interval {
		return Around(f(v), libraryError*min(1, math.Abs(v)))
	}
	if !x.Bounded() {
		return unit
	}
	y := at(x.Lo).Hull(at(x.Hi))
	if x.passes(2*math.Pi, peak) {
		y.Hi = 1
	}
	if x.passes(2*math.Pi, peak+0.5) {
		y.Lo = -1
	}
	return y.Meet(unit)
}

func tan(x Interval) (Interval, Flaw) {
	if x.Zero() {
		return x, 0
	}
	// Widening the argument covers the library's error in reducing it.
	x = Interval{below(below(x.Lo)), above(above(x.Hi))}
	if x.passes(math.Pi, 0.5) {
		return entire, Undefined
	}
	return Interval{blur(math.Tan(x.Lo), libraryError).Lo, blur(math.Tan(x.Hi), libraryError).Hi}, 0
}

func atan2(y, x Interval) (Interval, Flaw) {
	if x.Lo <= 0 && y.Has(0) {
		return Interval{-above(math.Pi), above(math.Pi)}, Jump
	}
	z := empty
	for _, v := range [2]float64{y.Lo, y.Hi} {
		for _, u := range [2]float64{x.Lo, x.Hi} {
			z = z.Hull(blur(math.Copysign(math.Atan2(v, u), v), libraryError))
		}
	}
	return z, 0
}

// pow returns the range of a^b. As in math.Pow, a negative base needs a whole exponent.
func pow(a, b Interval) (Interval, Flaw) {
	y := powPositive(a.Meet(positive), b)
	flaw := flawIf(a.Has(0) && b.Lo < 0, Undefined) | flawIf(a.Has(0) && b.Has(0) && !b.Zero(), Jump)
	if a.Lo >= 0 {
		return y, flaw
	}
	whole := Interval{math.Ceil(b.Lo), math.Floor(b.Hi)}
	flaw |= flawIf(whole.Empty() || b.Lo != b.Hi, Undefined)
	if whole.Empty() {
		return y, flaw
	}
	size := powPositive(a.Neg().Meet(positive), whole)
	if whole.Lo != whole.Hi || math.Mod(whole.Lo, 2) == 0 {
		y = y.Hull(size)
	}
	if whole.Lo != whole.Hi || math.Mod(whole.Lo, 2) != 0 {
		y = y.Hull(size.Neg())
	}
	return y, flaw
}

// powPositive returns a^b for a ≥ 0, whose extremes are at the corners.
func powPositive(a, b Interval) Interval {
	if a.Empty() || a.Zero() && b.Hi < 0 {
		return empty
	}
	y := empty
	for _, u := range [2]float64{math.Abs(a.Lo), math.Abs(a.Hi)} {
		for _, v := range [2]float64{b.Lo, b.Hi} {
			switch p := math.Pow(u, v); {
			case u == 0 && v > 0, u == 1, v == 0:
				y = y.Hull(Point(p))
			case 0 < u && u < tiny: // the library may mistake a subnormal number
				y = y.Hull(powPositive(Interval{0, 2 * tiny}, Point(v)))
			default: // it multiplies |v| times, and takes a logarithm of u
				_, exponent := math.Frexp(u)
				y = y.Hull(blur(p, min(libraryError*(1+(math.Abs(v)+math.Abs(float64(exponent)))/8), 1e300)))
			}
			if b.Lo == b.Hi {
				break
			}
		}
	}
	return y.Meet(positive)
}
