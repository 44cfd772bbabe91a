package formula

import (
	"math"
	"math/cmplx"
)

const (
	// rounding is the relative error that one operation adds, with room to spare.
	rounding = 1e-15
	// margin is how many times their errors two values must lie apart to count
	// as different. Nearer than that, and further than the errors, is unknown.
	margin = 1000
)

// Value is a number with a first-order bound on its error. A condition is 1 or
// 0. NaN is a value that is undefined, or a condition too close to call.
type Value struct {
	Z   complex128
	Err float64
}

var unknown = Value{Z: cmplx.NaN()}

// Known reports whether v is a finite number.
func (v Value) Known() bool { return finite(real(v.Z)) && finite(imag(v.Z)) && finite(v.Err) }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// True reports whether v is a condition that is known to hold.
func (v Value) True() bool { return v.Known() && v.Z != 0 }

// False reports whether v is a condition that is known to fail.
func (v Value) False() bool { return v.Known() && v.Z == 0 }

// Real reports whether v is a real number, as far as its error tells.
func (v Value) Real() bool { return v.Known() && math.Abs(imag(v.Z)) <= v.Err }

func truth(b bool) Value {
	if b {
		return Value{Z: 1}
	}
	return Value{}
}

func size(z complex128) float64 {
	if imag(z) == 0 {
		return math.Abs(real(z))
	}
	return cmplx.Abs(z)
}

func result(z complex128, err float64) Value { return Value{z, err + rounding*size(z)} }

// Equal is the condition that a and b are the same number.
func Equal(a, b Value) Value {
	switch gap, err := size(a.Z-b.Z), a.Err+b.Err; {
	case !a.Known() || !b.Known():
		return unknown
	case gap <= err:
		return truth(true)
	case gap > margin*err:
		return truth(false)
	}
	return unknown
}

// Not negates a condition.
func Not(v Value) Value {
	if !v.Known() {
		return unknown
	}
	return truth(v.False())
}

// And joins two conditions. One that fails settles it, even if the other is unknown.
func And(a, b Value) Value {
	if a.False() || b.False() || a.Known() && b.Known() {
		return truth(a.True() && b.True())
	}
	return unknown
}

// Or joins two conditions. One that holds settles it, even if the other is unknown.
func Or(a, b Value) Value { return Not(And(Not(a), Not(b))) }

func arithmetic(op string, a, b Value) Value {
	switch op {
	case "+":
		return result(a.Z+b.Z, a.Err+b.Err)
	case "-":
		return result(a.Z-b.Z, a.Err+b.Err)
	case "*":
		return result(a.Z*b.Z, a.Err*size(b.Z)+b.Err*size(a.Z)+a.Err*b.Err)
	case "/":
		if size(b.Z) <= 2*b.Err {
			return unknown
		}
		return result(a.Z/b.Z, (a.Err+b.Err*size(a.Z/b.Z))/size(b.Z))
	}
	return apply(power, a, b)
}

func power(z []complex128) complex128 {
	a, b := z[0], z[1]
	if imag(a) == 0 && imag(b) == 0 && (real(a) >= 0 || real(b) == math.Trunc(real(b))) {
		return complex(math.Pow(real(a), real(b)), 0)
	}
	return cmplx.Pow(upper(a), b)
}

// upper puts a real number on the upper side of the branch cuts, so that sqrt(-1) is i.
func upper(z complex128) complex128 {
	if imag(z) == 0 {
		return complex(real(z), 0)
	}
	return z
}

// apply evaluates f, and takes its error from how far it moves when each argument moves by its own.
func apply(f func([]complex128) complex128, args ...Value) Value {
	z := make([]complex128, len(args))
	for i, a := range args {
		if z[i] = a.Z; !a.Known() {
			return unknown
		}
	}
	y, err := f(z), 0.0
	for i, a := range args {
		if a.Err == 0 {
			continue
		}
		z[i] = a.Z + complex(a.Err, 0)
		up := size(f(z) - y)
		z[i] = a.Z - complex(a.Err, 0)
		err += max(up, size(f(z)-y))
		z[i] = a.Z
	}
	return result(y, err)
}

// Truth returns v as a condition: any number but zero holds.
func (v Value) Truth() Value { return Not(Not(v)) }
