package cause

import (
	"math"
	"slices"
	"strconv"

	"github.com/recount/recount/reports/internal/printed"
)

func init() {
	register(slip{copying: true, try: shiftedPoint})
	register(slip{copying: true, try: swappedDigits})
}

// each applies a slip to the value that is furthest off, and then to all the values.
func (c *Case) each(cause string, gives func(string, []complex128), slip func(complex128) complex128) {
	values := slices.Clone(c.Computed)
	worst, _ := c.worst()
	values[worst] = slip(values[worst])
	gives(cause, values)
	for i, z := range c.Computed {
		values[i] = slip(z)
	}
	gives(cause, values)
}

func shiftedPoint(c *Case, gives func(string, []complex128)) {
	if i, _ := c.worst(); c.digits(i) < 3 {
		return
	}
	for _, places := range []int{1, -1, 2, -2, 3, -3} {
		c.each("the decimal point is shifted", gives, func(z complex128) complex128 { return z * complex(math.Pow10(places), 0) })
	}
}

// swappedDigits asks whether the printed number is right once two neighbours change places.
func swappedDigits(c *Case, gives func(string, []complex128)) {
	i, _ := c.worst()
	for part, n := range []*printed.Number{c.Printed[i].Re, c.Printed[i].Im} {
		if n == nil || len(n.Digits()) < 3 {
			continue
		}
		computed := [2]float64{real(c.Computed[i]), imag(c.Computed[i])}
		right := math.Abs(computed[part]) / math.Pow10(n.Place())
		for k := 1; k < len(n.Digits()); k++ {
			digits := []byte(n.Digits())
			digits[k-1], digits[k] = digits[k], digits[k-1]
			meant, _ := strconv.ParseFloat(string(digits), 64)
			if meant == math.Round(right) && n.Float()*computed[part] > 0 {
				values := slices.Clone(c.Computed)
				computed[part] = n.Float()
				values[i] = complex(computed[0], computed[1])
				gives("two digits are swapped", values)
				return
			}
		}
	}
}
