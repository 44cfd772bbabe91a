package printed

import (
	"math"
	"strings"
)

// Outcome says how a computed value relates to the printed digits.
type Outcome int

// The outcomes, from best to worst, so that max gives the outcome of several numbers together.
const (
	Rounds    Outcome = iota // the computed value rounds to the digits; a tie may go either way
	Truncates                // the digits are the computed ones, cut off toward zero
	Unsure                   // the error of the computed value could change the outcome
	Misses                   // neither rounding nor cutting gives the digits
)

// Reproduced reports whether the outcome is Rounds or Truncates.
func (o Outcome) Reproduced() bool { return o <= Truncates }

func (o Outcome) String() string {
	return [...]string{"rounds", "truncates", "unsure", "misses"}[o]
}

const (
	// noise is the least relative error granted to any computed value: a few roundings.
	noise = 0x1p-51
	// roundoff is the largest relative error that counts as rounding, not as a method's error.
	roundoff = 1e-12
	// floatDigits is how many digits it can take to name a float64.
	floatDigits = 17

	// An exact number is met to this relative distance, and an exact zero to this absolute one.
	exactDistance, zeroDistance = 1e-9, 1e-12
	// exactError is the largest relative error with which a value can still confirm an exact number.
	exactError = 1e-6
)

// Compare judges computed ± err against the printed digits. It does not allocate.
//
// A value such as 0.15 is a tie in decimal but has no binary form, so a computed
// value that only rounding errors separate from a tie, from the printed value or
// from the next one up is taken to be that decimal.
func (n Number) Compare(computed, err float64) Outcome {
	if math.IsNaN(computed) || math.IsNaN(err) {
		return Unsure
	}
	if n.negative {
		computed = -computed
	}
	if math.IsInf(computed, 0) || math.IsInf(n.size, 0) {
		if computed == n.size {
			return Rounds
		}
		return Misses
	}
	err = max(math.Abs(err), noise*math.Abs(computed))
	if n.exact {
		return n.compareExact(computed, err)
	}
	low, high := n.zone(computed-err), n.zone(computed+err)
	if low == high {
		return [...]Outcome{Misses, Rounds, Truncates, Misses}[low]
	}
	if err > roundoff*math.Abs(computed) {
		return Unsure
	}
	return n.compareAtEdge(computed, err)
}

// zone numbers the stretches of the line: too small, rounds, truncates, too large.
func (n Number) zone(v float64) int {
	switch {
	case v < n.below:
		return 0
	case v <= n.above:
		return 1
	case v < n.next:
		return 2
	}
	return 3
}

// compareAtEdge judges a value whose rounding error spans more than one zone.
func (n Number) compareAtEdge(computed, err float64) Outcome {
	// Chance puts a value this near a given decimal once in several hundred times.
	const clearance = 1e-3
	if err <= clearance*(n.next-n.size) {
		if n.next-computed <= 2*err {
			return Misses
		}
		return Rounds
	}
	// More digits are printed than the computation has. They hold if they end in
	// zeros, or are just the computed float64 written out.
	nonzero := strings.TrimRight(n.Digits(), "0")
	unit := math.Pow10(n.place + len(n.Digits()) - len(nonzero))
	short := err <= clearance*unit && math.Abs(computed-n.size) <= err
	same := computed == n.size && len(nonzero) <= floatDigits
	if short || same {
		return Rounds
	}
	return Unsure
}

func (n Number) compareExact(computed, err float64) Outcome {
	distance, scale := exactDistance*n.size, n.size
	if n.size == 0 {
		distance, scale = zeroDistance, 1
	}
	switch {
	case math.Abs(computed-n.size) > distance+err:
		return Misses
	case err > exactError*scale:
		return Unsure
	}
	return Rounds
}
