package printed

import (
	"math"
	"strconv"
	"strings"
)

// Format writes a computed value to stand beside a printed one: to ten
// significant digits, or to two places beyond the printed ones if that is more.
// Trailing zeros are dropped, and strconv.ParseFloat reads the result.
// The zero Number serves as like when nothing is printed.
func Format(v float64, like Number) string {
	if v == 0 {
		return "0"
	}
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	digits := max(10, len(like.Digits())+2)
	if digits < floatDigits {
		if rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64); err == nil {
			v = rounded
		}
	}
	mantissa, power, _ := strings.Cut(strconv.FormatFloat(v, 'e', -1, 64), "e")
	exponent, _ := strconv.Atoi(power)
	tiny := exponent < -5 && (like.digits == "" || exponent < like.place)
	if exponent != 0 && (like.scientific || tiny || exponent >= digits) {
		return mantissa + "e" + strconv.Itoa(exponent)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}

// FirstDifference finds the first digit of n that is not the digit in the same
// decimal place of computedText, a result of Format. It returns byte offsets
// into the text that n was parsed from and into computedText. Different signs,
// and a fraction, point at the start of both. An offset is −1 where there is
// nothing to point at: both if every printed digit matches, and the second if the
// place is one of the trailing zeros that Format dropped.
func FirstDifference(n Number, computedText string) (printedOffset, computedOffset int) {
	values, err := Point.Parse(computedText)
	if err != nil || len(values) != 1 || values[0].Re == nil {
		return n.Start, 0
	}
	c := *values[0].Re
	if n.digits == "" || c.digits == "" || n.Float()*c.Float() < 0 {
		return n.Start, 0
	}
	for place := max(n.place+len(n.digits), c.place+len(c.digits)) - 1; place >= n.place; place-- {
		printedDigit, printedAt := n.digitAt(place)
		computedDigit, computedAt := c.digitAt(place)
		if printedDigit != computedDigit {
			return printedAt, computedAt
		}
	}
	// An exact number goes on with zeros, for which its last digit stands.
	for place := n.place - 1; n.exact && place >= c.place; place-- {
		if digit, at := c.digitAt(place); digit != '0' {
			return n.offsets[len(n.offsets)-1], at
		}
	}
	return -1, -1
}

// digitAt returns the digit that counts 10^place and its offset. A place above
// the printed ones is at the first digit, and one below them is at −1.
func (n Number) digitAt(place int) (digit byte, offset int) {
	i := len(n.digits) - 1 - (place - n.place)
	switch {
	case i < 0:
		return '0', n.offsets[0]
	case i >= len(n.digits):
		return '0', -1
	}
	return n.digits[i], n.offsets[i]
}
