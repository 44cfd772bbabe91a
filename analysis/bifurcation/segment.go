package bifurcation

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// segment is the piece of a curve between two neighbouring nodes. A place t on
// it runs from 0 at a to 1 at b, and is measured along the chord.
type segment struct {
	curve  *curve
	a, b   *node
	w      metric
	chord  []float64
	length float64
}

func (c *curve) segment(a, b *node) segment {
	chord := moved(b.u, -1, a.u)
	w := c.metricAt(moved(a.u, 0.5, chord))
	return segment{curve: c, a: a, b: b, w: w, chord: chord, length: w.norm(chord)}
}

// guess interpolates by Hermite's cubic, and extrapolates along the tangents.
func (s segment) guess(t float64) []float64 {
	// stretch makes a tangent advance as fast as the chord. Its floor matters
	// only at a corner, where the two may be far apart.
	stretch := func(nd *node) float64 {
		return s.length / max(s.w.dot(nd.tangent, s.chord)/s.length, s.w.norm(nd.tangent)/2)
	}
	switch {
	case t < 0:
		return moved(s.a.u, t*stretch(s.a), s.a.tangent)
	case t > 1:
		return moved(s.b.u, (t-1)*stretch(s.b), s.b.tangent)
	}
	u := moved(s.a.u, t*t*(3-2*t), s.chord)
	floats.AddScaled(u, t*(1-t)*(1-t)*stretch(s.a), s.a.tangent)
	floats.AddScaled(u, -t*t*(1-t)*stretch(s.b), s.b.tangent)
	return u
}

// at returns the node at t, or nil if the curve is not found there.
func (s segment) at(t float64) *node {
	guess := s.guess(t)
	nd := s.curve.correct(guess, s.chord, s.w)
	if nd == nil || s.w.distance(nd.u, guess) > s.length*max(1, math.Abs(t)) {
		return nil
	}
	return nd
}

// place returns the t of the point on the chord that is nearest to u.
func (s segment) place(u []float64) float64 {
	return s.w.dot(moved(u, -1, s.a.u), s.chord) / (s.length * s.length)
}

// same is the distance below which two points are taken to be one.
const same = 1e-7

// holds reports whether u, which solves the equations, lies on this segment
// and not merely near it.
func (s segment) holds(u []float64) bool {
	t := s.place(u)
	if slack := same / s.length; !(t >= -slack && t <= 1+slack) {
		return false
	}
	if s.w.distance(s.guess(t), u) > s.length/4+same {
		return false
	}
	nd := s.at(t)
	return nd != nil && s.w.distance(nd.u, u) < same
}

// joined reports whether the curve really runs from a to b through the branch
// point that their signs announce. The signs also differ after a jump between
// two curves that only come close, as they do at an imperfect pitchfork.
func (s segment) joined() bool {
	for s.length > 1e-5 {
		const t = 0.47 // not ½, where symmetry might put the singular point itself
		mid := s.at(t)
		if mid == nil || s.w.distance(mid.u, s.guess(t)) > s.length/20 || s.w.angle(mid.tangent, s.chord) > sharpest {
			return false
		}
		if mid.sign == s.a.sign {
			s = s.curve.segment(mid, s.b)
		} else {
			s = s.curve.segment(s.a, mid)
		}
	}
	return true
}

// swerves reports whether the step from b to next may have turned onto another
// curve: the determinant was heading through zero, yet has kept its sign. That
// happens where two curves cross at a shallow angle, and a shorter step cures it.
func (s segment) swerves(next *node) bool {
	h := s.w.distance(s.b.u, next.u)
	for i, w := range s.w {
		// No smooth curve comes to lie in a plane, such as that of an extinct species.
		if h > same && math.Abs(s.b.u[i]) > 1e-12*w && next.u[i] == 0 && math.Abs(next.tangent[i]) < 1e-14*w {
			return true
		}
	}
	if h < flank || s.a.sign != s.b.sign || next.sign != s.b.sign {
		return false
	}
	fall := math.Expm1(s.a.logDet - s.b.logDet)
	return fall*h/s.length > 0.8
}

// holds reports whether u lies on the path through the given nodes.
func (c *curve) holds(path []*node, u []float64) bool {
	const near = 4 * longestStep
	w := c.metricAt(u)
	for i := 1; i < len(path); i++ {
		if math.Abs(path[i].param()-u[c.n]) < near*w[c.n] && w.distance(path[i].u, u) < near && c.segment(path[i-1], path[i]).holds(u) {
			return true
		}
	}
	return false
}
