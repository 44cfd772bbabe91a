// Package printed reads numbers as papers print them, and judges computed
// values by the printed digits.
package printed

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// Number is a real number as printed: its value and how many digits vouch for it.
type Number struct {
	// Start and End are byte offsets into the parsed text. They include the sign.
	Start, End int

	negative   bool
	exact      bool
	scientific bool
	digits     string // every printed digit, leading zeros too; empty for a fraction
	offsets    []int  // where each of them stands in the text
	place      int    // the last digit counts 10^place

	// The magnitude, and the magnitudes at which the outcome of Compare changes:
	// half a unit of the last place below it, half a unit above, and a whole unit above.
	// Each is worked out in decimal and rounded once.
	size, below, above, next float64
}

// Float returns the float64 nearest to the printed value.
func (n Number) Float() float64 {
	if n.negative && n.size != 0 {
		return -n.size
	}
	return n.size
}

// Exact reports whether the number claims to be the value itself, as a fraction does.
func (n Number) Exact() bool { return n.exact }

// Exactly returns n as an exact number, to which 0.32 does not round if n is 0.
func (n Number) Exactly() Number {
	n.exact = true
	return n
}

// Place returns the power of ten that the last printed digit counts: −4 for 0.6390.
func (n Number) Place() int { return n.place }

// Digits returns the significant digits: "6390" for 0.6390, and "" for a zero or a fraction.
func (n Number) Digits() string { return strings.TrimLeft(n.digits, "0") }

// withSign returns n negated if negative is set.
func (n Number) withSign(negative bool) *Number {
	n.negative = negative
	return &n
}

// measure sets the magnitudes from the digits and their place.
func (n *Number) measure() {
	tenths, _ := new(big.Int).SetString(n.digits+"0", 10)
	at := func(offset int64) float64 {
		mantissa := new(big.Int).Add(tenths, big.NewInt(offset))
		v, _ := strconv.ParseFloat(mantissa.String()+"e"+strconv.Itoa(n.place-1), 64)
		return v
	}
	n.size, n.below, n.above, n.next = at(0), at(-5), at(5), at(10)
}

// inRange reports whether a float64 can stand for the number.
func (n Number) inRange() bool {
	return !math.IsInf(n.next, 0) && n.next > 0x1p-1000
}

// rational returns the magnitude of a number that has digits.
func (n Number) rational() *big.Rat {
	r, _ := new(big.Rat).SetString(strings.TrimLeft(n.digits, "0") + "0e" + strconv.Itoa(n.place-1))
	return r
}

// Value is a real or complex number. A part that is not printed is nil.
type Value struct {
	Re, Im *Number
	// Name is what the text calls it: "x*" for "x* = 1".
	Name string
}

// ClosedForm returns the exact value z of a text such as π/2, which is length bytes long.
func ClosedForm(z complex128, length int) Value {
	part := func(v float64) *Number { return &Number{End: length, exact: true, negative: v < 0, size: math.Abs(v)} }
	if imag(z) == 0 {
		return Value{Re: part(real(z))}
	}
	return Value{Re: part(real(z)), Im: part(imag(z))}
}

// Complex returns the value, with zero for a part that is not printed.
func (v Value) Complex() complex128 {
	var re, im float64
	if v.Re != nil {
		re = v.Re.Float()
	}
	if v.Im != nil {
		im = v.Im.Float()
	}
	return complex(re, im)
}
