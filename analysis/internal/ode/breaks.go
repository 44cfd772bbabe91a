package ode

import (
	"cmp"
	"math"
	"slices"
)

const (
	// maxEchoes is the order of the explicit method: a jump in a higher
	// derivative than that does it no harm.
	maxEchoes = 8
	// maxBreaks bounds the breaks that one discontinuity may give rise to.
	maxBreaks = 1000
)

// breaks lists the times ahead at which a derivative of the solution jumps.
// Each delay echoes a jump, one derivative higher (Bellen and Zennaro,
// Numerical Methods for Delay Differential Equations, chapter 2). With m delays
// there are C(m+k, k) echoes to depth k, so the depth is cut to keep them few,
// and the mild jumps beyond it are left to the error control.
type breaks struct {
	delays []float64
	depth  int
	ahead  []echo // latest first
}

type echo struct {
	at    float64
	depth int
}

func newBreaks(delays []float64) breaks {
	b := breaks{delays: delays, depth: 1}
	for count := len(delays) + 1; b.depth < maxEchoes; b.depth++ {
		if count = count * (len(delays) + b.depth + 1) / (b.depth + 1); count > maxBreaks {
			break
		}
	}
	return b
}

// next returns the time of the first break ahead.
func (b *breaks) next() float64 {
	if len(b.ahead) == 0 {
		return math.Inf(1)
	}
	return b.ahead[len(b.ahead)-1].at
}

// spread adds the echoes of a jump at time t.
func (b *breaks) spread(t float64, depth int) {
	if depth >= b.depth || depth > 0 && len(b.ahead) > maxBreaks {
		return
	}
	for _, delay := range b.delays {
		e := echo{t + delay, depth + 1}
		if e.at <= resolution(t) { // from the history, and still in it
			continue
		}
		k, found := slices.BinarySearchFunc(b.ahead, e.at, func(e echo, at float64) int {
			if math.Abs(e.at-at) <= resolution(at) {
				return 0
			}
			return cmp.Compare(at, e.at)
		})
		if found {
			b.ahead[k].depth = min(b.ahead[k].depth, e.depth)
		} else {
			b.ahead = slices.Insert(b.ahead, k, e)
		}
	}
}

// pass moves on to time t, and reports whether there is a break there.
func (b *breaks) pass(t float64) (found bool) {
	for b.next() <= t+resolution(t) {
		last := len(b.ahead) - 1
		e := b.ahead[last]
		b.ahead, found = b.ahead[:last], true
		b.spread(e.at, e.depth)
	}
	return found
}
