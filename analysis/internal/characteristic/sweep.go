package characteristic

import (
	"cmp"
	"math"
	"slices"
)

// level is the distance from the unit circle within which the side of an
// eigenvalue is left to rounding.
const level = 1e-12

// frequency is one at which an eigenvalue μ meets the unit circle.
type frequency struct {
	omega     float64
	direction int
}

// sample holds the heights (|μ|² − 1)/(|μ|² + 1) of the eigenvalues at a
// frequency. In order of size they are continuous and bounded, even at a pole.
type sample struct {
	omega   float64
	heights []float64
}

func (s *sweep) sample(omega float64) sample {
	heights := make([]float64, s.size)
	for i, mu := range s.eigenvalues(omega) {
		heights[i] = 1 - 2/(squared(mu)+1)
	}
	slices.Sort(heights)
	return sample{omega, heights}
}

// safeStep returns a change from the frequency last evaluated that stays well
// short of the nearest pole of P⁻¹, so that no resonance is stepped over.
func (s *sweep) safeStep(omega float64) float64 {
	n, inverse := s.fixed.n, s.fixed.inverse
	growth := slices.Clone(inverse) // P⁻¹P′
	spin := 0.0                     // how fast the exponentials that matter turn
	for k, t := range s.fixed.terms[1:] {
		gain := 0.0
		for _, e := range t.entries {
			for i := range n {
				v := scale(e.value, inverse[i*n+e.row]*s.fixed.factors[1+k])
				growth[i*n+e.col] += scale(t.delay, v)
				gain += abs1(v)
			}
		}
		spin = max(spin, math.Abs(t.delay)*min(1, gain))
	}
	for _, t := range s.varying {
		spin = max(spin, math.Abs(t.delay))
	}
	rate := frobenius(growth)
	if rate*omega > 10 { // the norm can far exceed the eigenvalues, which are what counts
		if values, ok := complexEigenvalues(growth, n); ok {
			rate = 0
			for _, v := range values {
				rate = max(rate, abs1(v))
			}
		}
	}
	return 0.25 / (rate + spin)
}

// samples covers the frequencies at which a root can lie on the axis. Those below
// a billionth of the slowest coefficient are left out.
func (s *sweep) samples() []sample {
	top, slowest := 1.25*s.block.bound(0), math.Inf(1)
	for _, t := range s.block.terms {
		for _, e := range t.entries {
			if math.Abs(e.value) > e.err {
				slowest = min(slowest, math.Abs(e.value))
			}
		}
	}
	if slowest > top {
		return nil
	}
	list := []sample{s.sample(1e-9 * max(slowest, 1e-9*top))}
	for step := s.safeStep(list[0].omega); s.err == nil; {
		last := list[len(list)-1]
		if last.omega > top {
			break
		}
		next := s.sample(last.omega + min(max(step, 1e-10*last.omega), 3*last.omega))
		step = s.safeStep(next.omega)
		list = s.fill(list, last, next, 5)
	}
	return list
}

// fill appends b, and before it more samples wherever a height moves fast near zero.
func (s *sweep) fill(list []sample, a, b sample, depth int) []sample {
	for j := range a.heights {
		u, v := a.heights[j], b.heights[j]
		if change := math.Abs(u - v); depth > 0 && change > 0.02 && min(math.Abs(u), math.Abs(v)) < 2*change {
			mid := s.sample((a.omega + b.omega) / 2)
			return s.fill(s.fill(list, a, mid, depth-1), mid, b, depth-1)
		}
	}
	return append(list, b)
}

// frequencies returns the zeros of the heights, in order.
func (s *sweep) frequencies() ([]frequency, error) {
	samples := s.samples()
	var found []frequency
	for j := range s.size {
		height := func(omega float64) float64 { return s.sample(omega).heights[j] }
		var signed []sample // the samples in which this height has a sign
		for _, p := range samples {
			if math.Abs(p.heights[j]) > level {
				signed = append(signed, p)
			}
		}
		for i := 1; i < len(signed) && s.err == nil; i++ {
			a, b := signed[i-1], signed[i]
			u, v := a.heights[j], b.heights[j]
			if u*v < 0 {
				found = append(found, zero(height, a.omega, b.omega))
			} else if i+1 < len(signed) {
				// A dip between samples may hide two zeros.
				w := signed[i+1].heights[j]
				rise := max(math.Abs(u), math.Abs(w)) - math.Abs(v)
				if v*w > 0 && math.Abs(v) < math.Abs(u) && math.Abs(v) <= math.Abs(w) && math.Abs(v) < 20*rise {
					found = append(found, dip(height, a.omega, signed[i+1].omega, math.Copysign(1, v))...)
				}
			}
		}
	}
	slices.SortFunc(found, func(a, b frequency) int { return cmp.Compare(a.omega, b.omega) })
	return found, s.err
}

// zero finds where height changes sign between a and b, by the Illinois method.
// Roots move right as the delay grows where |μ| falls with the frequency.
func zero(height func(float64) float64, a, b float64) frequency {
	u, v := height(a), height(b)
	direction := cmp.Compare(u, v)
	for i := 0; i < 200 && v != 0 && math.Abs(b-a) > 2*epsilon*b; i++ {
		next := b - v*(b-a)/(v-u)
		if !(min(a, b) <= next && next <= max(a, b)) {
			break
		}
		w := height(next)
		if w*v < 0 {
			a, u = b, v
		} else {
			u /= 2
		}
		b, v = next, w
	}
	return frequency{b, direction}
}

// dip follows sign·height down to its minimum between a and b, by golden section,
// and returns the zeros that this uncovers.
func dip(height func(float64) float64, a, b, sign float64) []frequency {
	const shrink = 1 / math.Phi
	left, right := b-shrink*(b-a), a+shrink*(b-a)
	u, v := sign*height(left), sign*height(right)
	for lo, hi := a, b; hi-lo > 1e-12*hi && min(u, v) >= -level; {
		if u < v {
			hi, right, v = right, left, u
			left = hi - shrink*(hi-lo)
			u = sign * height(left)
		} else {
			lo, left, u = left, right, v
			right = lo + shrink*(hi-lo)
			v = sign * height(right)
		}
	}
	if v < u {
		left, u = right, v
	}
	switch {
	case u < -level:
		return []frequency{zero(height, a, left), zero(height, left, b)}
	case u <= level:
		return []frequency{{omega: left}}
	}
	return nil
}
