package interp

import (
	"math"
	"math/cmplx"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Number is a complex number, or a float with an estimate of its error. To a
// cell the latter is a float like any other; arithmetic carries the error on.
type Number struct {
	Value   complex128
	Err     float64
	Complex bool
}

// Real returns a float that is known to within err.
func Real(v, err float64) starlark.Value { return Number{complex(v, 0), err, false}.value() }

// Complex returns a complex number that is known to within err.
func Complex(z complex128, err float64) starlark.Value { return Number{z, err, true} }

// AsNumber reads any numeric value.
func AsNumber(v starlark.Value) (Number, bool) {
	switch v := v.(type) {
	case Number:
		return v, true
	case starlark.Bool:
		return AsNumber(whole(v))
	}
	f, ok := starlark.AsFloat(v)
	return Number{Value: complex(f, 0)}, ok
}

// whole turns a truth value into 0 or 1, and leaves the rest alone.
func whole(v starlark.Value) starlark.Value {
	switch b, ok := v.(starlark.Bool); {
	case !ok:
		return v
	case bool(b):
		return starlark.MakeInt(1)
	}
	return starlark.MakeInt(0)
}

// value returns n as a plain float where that loses nothing.
func (n Number) value() starlark.Value {
	if !n.Complex && n.Err == 0 {
		return starlark.Float(real(n.Value))
	}
	return n
}

// Float returns the real part.
func (n Number) Float() float64 { return real(n.Value) }

func (n Number) String() string {
	if !n.Complex {
		return floatRepr(n.Float())
	}
	return complexRepr(n.Value)
}

// Type is not "float", since Starlark takes values of one type name to be of one Go type.
func (n Number) Type() string {
	if n.Complex {
		return "complex"
	}
	return "computed float"
}

// Freeze does nothing.
func (Number) Freeze() {}

// Truth reports whether n is not zero.
func (n Number) Truth() starlark.Bool { return n.Value != 0 }

// Hash is that of the real part.
func (n Number) Hash() (uint32, error) { return starlark.Float(n.Float()).Hash() }

// CompareSameType serves dicts and sets; operators use compare.
func (n Number) CompareSameType(op syntax.Token, other starlark.Value, _ int) (bool, error) {
	m, _ := AsNumber(other)
	return compareNumbers(op, n, m)
}

// Unary applies a sign.
func (n Number) Unary(op syntax.Token) (starlark.Value, error) {
	switch op {
	case syntax.MINUS:
		return Number{0 - n.Value, n.Err, n.Complex}, nil
	case syntax.PLUS:
		return n, nil
	}
	return nil, nil
}

var numberFields = []string{"real", "imag", "re", "im", "conjugate", "error"}

func (n Number) field(name string) starlark.Value {
	switch name {
	case "real", "re":
		return Real(real(n.Value), n.Err)
	case "imag", "im":
		if !n.Complex {
			return starlark.Float(0)
		}
		return Real(imag(n.Value), n.Err)
	case "error":
		return starlark.Float(n.Err)
	case "conjugate":
		return Function(name, func(_ *Session, a *Args) (starlark.Value, error) {
			return Number{cmplx.Conj(n.Value), n.Err, n.Complex}.value(), a.Unpack()
		})
	}
	return nil
}

// epsilon is the spacing of floats, relative to their size.
const epsilon = 0x1p-52

// propagate applies f, and estimates the result's error by moving each
// argument to the edges of its own. That needs no derivative, and stays honest
// at a kink or a jump. An edge outside f's domain is passed over.
func propagate(f func(z []complex128) complex128, args ...Number) (value complex128, err float64) {
	z := make([]complex128, len(args))
	for i, a := range args {
		z[i] = a.Value
	}
	value = f(z)
	for i, a := range args {
		if a.Err == 0 {
			continue
		}
		directions := []complex128{1, -1, 1i, -1i}
		if !a.Complex {
			directions = directions[:2]
		}
		step, worst := max(a.Err, epsilon*cmplx.Abs(a.Value)), math.NaN()
		for _, d := range directions {
			z[i] = a.Value + complex(real(d)*step, imag(d)*step)
			if change := cmplx.Abs(f(z) - value); change > worst || math.IsNaN(worst) {
				worst = change
			}
		}
		if math.IsNaN(worst) || math.IsInf(step, 0) {
			worst = math.Inf(1)
		}
		z[i], err = a.Value, err+worst+epsilon*cmplx.Abs(value)
	}
	return value, err
}
