package orbit

import (
	"math"
	"slices"
)

const (
	maxPeriod = 1024 // in returns
	// converged is how near its limit, as a part of its size, a cycle is when it is
	// accepted; nearly is what will do when the budget is spent.
	converged, nearly = 1e-6, 1e-3
)

// returns are the points of a Poincaré section, or the iterates of a map.
type returns struct {
	points [][]float64
	unit   []float64 // in which each coordinate is compared
	faint  []bool    // the variables that are all but extinct
	noise  float64   // the distance that rounding and the solver's error account for
	flow   bool
}

type cycle struct{ period, periodErr, err float64 }

func (c *classifier) returns() returns {
	r := returns{noise: 1e-12, flow: c.it == nil}
	swing := 0.0
	for i, peak := range c.peak {
		r.unit = append(r.unit, max(c.round.span(i), 1e-3*peak))
		r.faint = append(r.faint, max(-c.round.ranges[i].Lo, c.round.ranges[i].Hi) < 1e-6*peak)
		swing = max(swing, c.round.span(i)/peak)
	}
	if swing < 1e-5 || len(c.round.returns) == 0 { // what is left of an oscillation may be the solver's
		return r
	}
	r.points = c.round.returns
	if n := len(c.peak); r.flow {
		r.noise, r.unit = 5e-8, append(r.unit, tiny, tiny)
		for _, point := range r.points {
			r.unit[n], r.unit[n+1] = max(r.unit[n], point[n]), max(r.unit[n+1], point[n+1])
		}
	}
	return r
}

func (r returns) distance(j, k int) float64 {
	d := 0.0
	for i, unit := range r.unit {
		d = max(d, math.Abs(r.points[j][i]-r.points[k][i])/unit)
	}
	return d
}

// change compares the p returns up to the k-th with the p before them. It takes
// all of them, since a chaotic orbit may be thin at one phase and wide at another.
func (r returns) change(k, p int) float64 {
	d := 0.0
	for j := k - p + 1; j <= k; j++ {
		d = max(d, r.distance(j, j-p))
	}
	return d
}

// remaining estimates how far the last return is from a cycle of p returns, by
// summing the geometric series of the changes from one period to the next. For a
// decaying oscillation that sum is its whole size, however slow the decay.
func (r returns) remaining(p int) float64 {
	last := len(r.points) - 1
	now, before := r.change(last, p), r.change(last-p, p)
	if drift := r.distance(last, last%p); max(now, before) <= r.noise {
		if drift <= 10*r.noise {
			return drift + r.noise
		}
		before = math.Inf(1) // their ratio is noise
	}
	periods := float64(last+1-2*p) / float64(p)
	ratio := max(now/before, math.Pow(now/r.change(2*p-1, p), 1/periods))
	if !(ratio < 1) {
		return math.Inf(1)
	}
	return 2*now/(1-ratio) + r.noise
}

// cycle looks for the least period on which the returns converge.
func (r returns) cycle(final bool) (cycle, bool) {
	within, last := converged, len(r.points)-1
	if final {
		within = nearly
	}
	for p := 1; p <= min(maxPeriod, last/3); p++ {
		if p == 1 && !r.flow || r.distance(last, last-p) > within || r.distance(last-p, last-2*p) > 100*within {
			continue
		}
		remaining := r.remaining(p)
		if remaining > within {
			continue
		}
		for q := 1; q < p; q++ {
			if p%q == 0 && r.distance(last, last-q) < 10*remaining {
				return cycle{}, false // it may be closing in on a shorter one from alternate sides
			}
		}
		for i, faint := range r.faint {
			if faint && math.Abs(r.points[last][i]) > math.Abs(r.points[last-p][i])*(1+converged) {
				return cycle{}, false // a rare species is invading
			}
		}
		return r.describe(p, remaining), true
	}
	return cycle{}, false
}

func (r returns) describe(p int, remaining float64) cycle {
	n := len(r.faint)
	c := cycle{period: float64(p), err: remaining * slices.Max(r.unit[:n])}
	if r.flow {
		c.period = 0
		for _, point := range r.points[len(r.points)-p:] {
			c.period += point[n+1]
		}
		c.periodErr = remaining * c.period
	}
	return c
}

// irregular reports whether the returns are many, and far from any short period.
func (r returns) irregular() bool {
	last := len(r.points) - 1
	for p := 1; p <= min(4, last/2); p++ {
		if max(r.distance(last, last-p), r.distance(last-p, last-2*p)) < 1e-3 {
			return false
		}
	}
	return last >= 12
}

// fillCurve reports whether the returns wander over a connected set that
// stays the same: they lie at all distances from the last one, and the late
// ones come back to the early ones.
func (r returns) fillCurve() bool {
	count := len(r.points)
	if count < 60 {
		return false
	}
	distances := make([]float64, count)
	for k := range distances {
		distances[k] = r.distance(k, count-1)
	}
	early, late := slices.Max(distances[:count/2]), slices.Max(distances[count/2:])
	if late < 1e3*r.noise || math.Abs(early-late) > 0.02*late {
		return false
	}
	slices.Sort(distances)
	for k := 1; k < count; k++ {
		if distances[k]-distances[k-1] > late/8 {
			return false
		}
	}
	for k := range 8 {
		nearest := math.Inf(1)
		for j := count / 2; j < count; j++ {
			nearest = min(nearest, r.distance(k, j))
		}
		if nearest > late/10 {
			return false
		}
	}
	return true
}
