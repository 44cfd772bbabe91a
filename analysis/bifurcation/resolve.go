package bifurcation

import (
	"context"
	"math"
)

// resolve adds nodes to a path until no step can hide a crossing.
//
// It watches the k-th largest growth rate, for every k. That is a continuous
// function along the branch however the roots collide or trade places, so no
// root has to be matched with another.
func (f *family) resolve(ctx context.Context, c *curve, path []*node) ([]*node, error) {
	for added := true; added && len(path) < mostSteps; {
		segments := make([]segment, len(path)-1)
		for i := range segments {
			segments[i] = c.segment(path[i], path[i+1])
		}
		added, path = false, []*node{path[0]}
		for i, s := range segments {
			if err := context.Cause(ctx); err != nil {
				return nil, err
			}
			if doubtful(segments, i) {
				if mid := s.at(0.47); mid != nil {
					mid.roots = f.rootsNear(mid, s.a.roots, s.b.roots)
					added, path = true, append(path, mid)
				}
			}
			path = append(path, s.b)
		}
	}
	return path, nil
}

// doubtful reports whether the i-th step may hold more crossings than its ends show.
func doubtful(segments []segment, i int) bool {
	s := segments[i]
	if s.a.roots == nil || s.b.roots == nil || s.length < 1e-5 {
		return false
	}
	// At a pitchfork a root touches the axis in earnest, and nodes must keep their distance.
	brief := s.length < 1e-3
	if brief && s.a.sign != s.b.sign {
		return false
	}
	for k := range min(len(s.a.roots.growth), len(s.b.roots.growth)) {
		before, after := slope(segments, i-1, k), slope(segments, i+1, k)
		switch from, to := s.a.roots.side(k), s.b.roots.side(k); {
		case from*to > 0:
			if dips(untilZero(s.a.roots.growth[k], before)/s.length, untilZero(s.b.roots.growth[k], -after)/s.length) {
				return true
			}
		case from*to < 0 && !brief:
			// A crossing that is not nearly straight may be three.
			if own := slope(segments, i, k); math.Abs(before-own) > math.Abs(own)/2 || math.Abs(after-own) > math.Abs(own)/2 {
				return true
			}
		}
	}
	return false
}

// slope returns the rate at which the k-th growth changes over the i-th step, or NaN if there is none.
func slope(segments []segment, i, k int) float64 {
	if i < 0 || i >= len(segments) {
		return math.NaN()
	}
	a, b := segments[i].a.roots, segments[i].b.roots
	if a == nil || b == nil || k >= len(a.growth) || k >= len(b.growth) {
		return math.NaN()
	}
	return (b.growth[k] - a.growth[k]) / segments[i].length
}

// untilZero returns the distance after which a straight line reaches zero, or NaN for an unknown slope.
func untilZero(value, slope float64) float64 {
	if value*slope >= 0 {
		return math.Inf(1)
	}
	return -value / slope
}

// dips reports whether a growth may reach zero within a step, given the
// fractions of it after which the lines from either side do. A convex dip,
// round or pointed, cannot get there sooner than they.
func dips(left, right float64) bool {
	return left < 1 || right < 1 || left+right < 2.5
}
