package bifurcation

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// test is a function along a curve whose zero is sought. It is NaN where it
// cannot be computed.
type test func(*node) float64

// probe is a test's value at a place on a segment.
type probe struct {
	t, value float64
	node     *node
}

// bracket is a pair of probes on either side of a zero, in the segment's order.
type bracket [2]probe

func (s segment) bracket(f test) bracket {
	return bracket{{0, f(s.a), s.a}, {1, f(s.b), s.b}}
}

// nearer returns the end that is nearer to the zero.
func (b bracket) nearer() probe {
	if math.Abs(b[0].value) <= math.Abs(b[1].value) {
		return b[0]
	}
	return b[1]
}

// positive returns the end at which the test is positive.
func (b bracket) positive() probe {
	if b[0].value > 0 {
		return b[0]
	}
	return b[1]
}

// narrow shrinks b to the given length, or as far as the curve can be found, by
// false position with the Illinois rule. Every fourth step bisects, which
// bounds the work on a test that jumps.
func (s segment) narrow(b bracket, f test, length float64) bracket {
	gap := max(length/s.length, 4*epsilon)
	weights, last := [2]float64{b[0].value, b[1].value}, -1
	for i := 1; i < 200 && b[1].t-b[0].t > gap; i++ {
		t := b[0].t + (b[1].t-b[0].t)*weights[0]/(weights[0]-weights[1])
		if i%4 == 0 || math.IsNaN(t) {
			t = (b[0].t + b[1].t) / 2
		}
		next, ok := s.probe(max(b[0].t+gap/3, min(b[1].t-gap/3, t)), f)
		if !ok {
			// Newton's method fails right at a branch point, but not beside it.
			if next, ok = s.probe((b[0].t+b[1].t)/2, f); !ok {
				break
			}
		}
		side := 1
		if (next.value > 0) == (b[0].value > 0) {
			side = 0
		}
		if side == last {
			weights[1-side] /= 2
		}
		b[side], weights[side], last = next, next.value, side
	}
	return b
}

func (s segment) probe(t float64, f test) (probe, bool) {
	nd := s.at(t)
	if nd == nil {
		return probe{}, false
	}
	value := f(nd)
	return probe{t, value, nd}, !math.IsNaN(value)
}

// zero is where a test vanishes.
type zero struct {
	t float64
	u []float64
	// err is the error of the parameter, and spread that of t.
	err, spread float64
	// slope is the test's rate of change with t.
	slope float64
}

// Brackets are narrowed to coarse before a polish, and to fine without one.
const (
	coarse = 1e-6
	fine   = 1e-15
)

// locate finds the zero of f between the segment's ends.
func (s segment) locate(f test) zero {
	b := s.narrow(s.bracket(f), f, coarse)
	if z, ok := s.polish(b.nearer().t, f); ok {
		return z
	}
	return s.narrow(b, f, fine).zero()
}

// zero takes the bracket itself as the answer and as its error.
func (b bracket) zero() zero {
	best := b.nearer()
	err := math.Abs(b[1].node.param()-b[0].node.param()) + best.node.slack + 4*epsilon*math.Abs(best.node.param())
	return zero{t: best.t, u: best.node.u, err: err, spread: b[1].t - b[0].t, slope: (b[1].value - b[0].value) / (b[1].t - b[0].t)}
}

// polish finds a smooth test's zero near t by interpolating between nodes on
// both sides. It never solves at the zero itself, where a branch point would
// make the equations singular and cost half the digits. The nodes close in
// until two estimates agree, and their difference is the error. It fails if
// they never do, as at a kink.
func (s segment) polish(t float64, f test) (zero, bool) {
	const agree = 1e-9
	var best, previous zero
	least, started := math.Inf(1), false
	for h := 1e-3 / s.length; h*s.length > coarse/10; h /= 5 {
		z, ok := s.interpolate(t, h, f)
		if ok && started {
			change := s.w.distance(z.u, previous.u)
			if change > least && least < agree {
				break
			}
			if change < least {
				least, best = change, z
				best.err += math.Abs(z.u[s.curve.n] - previous.u[s.curve.n])
				best.spread = change / s.length
			}
			if change < 1e-13 {
				break
			}
		}
		if previous, started = z, ok; ok {
			t = z.t
		}
	}
	return best, least < agree
}

// interpolate finds the zero of the cubic through the test's values at
// centre ± h and centre ± 2h, and the point of the curve that goes with it.
func (s segment) interpolate(centre, h float64, f test) (zero, bool) {
	offsets := [4]float64{-2, -1, 1, 2}
	var probes [4]probe
	for i, x := range offsets {
		var ok bool
		if probes[i], ok = s.probe(centre+x*h, f); !ok {
			return zero{}, false
		}
	}
	if !(probes[1].value*probes[2].value < 0) {
		return zero{}, false
	}
	lo, hi := -1.0, 1.0
	for range 52 {
		x, value := (lo+hi)/2, 0.0
		for i, weight := range lagrange(offsets, x) {
			value += weight * probes[i].value
		}
		if (value > 0) == (probes[1].value > 0) {
			lo = x
		} else {
			hi = x
		}
	}
	// Summing differences keeps a coordinate that does not move exact.
	origin := probes[1].node.u
	shift := make([]float64, len(origin))
	z := zero{t: centre + lo*h, slope: (probes[2].value - probes[1].value) / (2 * h)}
	for i, weight := range lagrange(offsets, lo) {
		floats.AddScaled(shift, weight, moved(probes[i].node.u, -1, origin))
		z.err = max(z.err, probes[i].node.slack)
	}
	z.u = moved(origin, 1, shift)
	z.err += 4 * epsilon * (math.Abs(z.u[s.curve.n]) + s.w[s.curve.n])
	return z, true
}

// lagrange returns the weights that interpolate values at the given places to x.
func lagrange(places [4]float64, x float64) [4]float64 {
	weights := [4]float64{1, 1, 1, 1}
	for i, a := range places {
		for j, b := range places {
			if i != j {
				weights[i] *= (x - b) / (a - b)
			}
		}
	}
	return weights
}
