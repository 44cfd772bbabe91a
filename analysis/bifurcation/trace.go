package bifurcation

import (
	"context"
	"math"
	"slices"
)

// Steps are measured in the curve's metric, and angles in radians.
const (
	longestStep  = 0.03
	firstStep    = 0.01 / math.E
	shortestStep = 1e-9
	sharpest     = 0.2
	mostSteps    = 20000
)

// ending says why a path stops.
type ending int

const (
	left    ending = iota // it reached the end of the range or left the box
	closed                // it came back to its start
	halted                // the caller had seen enough
	lost                  // no step, however short, succeeds
	endless               // it ran for mostSteps
)

// trace follows the curve from start, which it leaves out of the path, by
// pseudo-arclength continuation (Keller's method): a step along the tangent,
// then Newton's method in the plane normal to it. A path that leaves the box
// ends with one node outside. enough is asked after each step.
func (c *curve) trace(ctx context.Context, start *node, enough func(segment) bool) ([]*node, ending, error) {
	var path []*node
	var last segment
	from, h := start, firstStep
	for len(path) < mostSteps {
		if err := context.Cause(ctx); err != nil {
			return nil, 0, err
		}
		if c.atRangeEnd(from) || !c.inside(from.u, c.bounds) {
			return path, left, nil
		}
		to, bend := c.step(from, h)
		if to != nil && len(path) > 0 && last.swerves(to) {
			to = nil
		}
		if to == nil && h < shortestStep {
			if to = c.turnCorner(from); to == nil {
				return path, lost, nil
			}
			h = cornerStep
		}
		if to == nil {
			h /= 2.3
			continue
		}
		s := c.segment(from, to)
		if len(path) > 3 && s.w.dot(start.tangent, s.chord) > 0 && s.holds(start.u) {
			again := *start
			return append(path, &again), closed, nil
		}
		path = append(path, to)
		if enough(s) {
			return path, halted, nil
		}
		last, from, h = s, to, min(longestStep, h*min(2, 0.6*sharpest/bend))
	}
	return path, endless, nil
}

// atRangeEnd reports whether the next step would leave the parameter's range.
func (c *curve) atRangeEnd(nd *node) bool {
	r := c.bounds[c.n]
	return nd.param() <= r.Lo && nd.drift() < 0 || nd.param() >= r.Hi && nd.drift() > 0
}

// step returns the node at distance h, or at the end of the range if that is
// nearer, and the angle by which the curve has turned. The node is nil if the
// step is too long to be trusted.
func (c *curve) step(from *node, h float64) (*node, float64) {
	w, r := c.metricAt(from.u), c.bounds[c.n]
	direction := w.unit(from.tangent)
	guess := moved(from.u, h, direction)
	var to *node
	if p := guess[c.n]; p < r.Lo || p > r.Hi {
		end := max(r.Lo, min(r.Hi, p))
		h = (end - from.param()) / direction[c.n]
		guess = moved(from.u, h, direction)
		guess[c.n] = end
		if to = c.pin(guess); to != nil && from.drift() < 0 {
			to = to.reversed()
		}
	} else {
		to = c.correct(guess, direction, w)
	}
	if to == nil || to.param() < r.Lo || to.param() > r.Hi {
		return nil, 0
	}
	bend := max(w.angle(direction, to.tangent), 2*w.distance(to.u, guess)/(h+shortestStep))
	if !(bend <= sharpest) || to.sign*from.sign < 0 && !c.segment(from, to).joined() {
		return nil, 0
	}
	return to, bend
}

const cornerStep = 1e-6

// vertical is the drift below which a curve is no branch, but a continuum of
// equilibria at one value of the parameter.
const vertical = 1e-10

// turnCorner steps past a kink, such as abs, min and max make. It takes the
// tangent from just beyond, facing the way that keeps the determinant's sign.
func (c *curve) turnCorner(from *node) *node {
	w := c.metricAt(from.u)
	beyond := c.tangentAt(moved(from.u, 20*shortestStep, w.unit(from.tangent)), from.tangent, w)
	if beyond == nil {
		return nil
	}
	if beyond.sign != from.sign {
		beyond = beyond.reversed()
	}
	guess := moved(from.u, cornerStep, beyond.tangent)
	to := c.correct(guess, beyond.tangent, w)
	if to == nil || to.sign != from.sign || w.distance(to.u, guess) > cornerStep/2 || !c.inside(to.u, c.bounds) {
		return nil
	}
	if turn := w.angle(to.tangent, from.tangent); turn < sharpest/2 || turn > math.Pi-1e-6 || math.Abs(to.drift()) < vertical*w[c.n] {
		return nil
	}
	return to
}

// traceBoth follows the curve both ways from start. The endings are those of
// the path's first and last nodes.
func (c *curve) traceBoth(ctx context.Context, start *node, enough func(segment) bool) ([]*node, [2]ending, error) {
	ahead, last, err := c.trace(ctx, start, enough)
	if err != nil || last == closed {
		return append([]*node{start}, ahead...), [2]ending{closed, closed}, err
	}
	behind, first, err := c.trace(ctx, start.reversed(), enough)
	path := make([]*node, 0, len(behind)+1+len(ahead))
	for _, nd := range slices.Backward(behind) {
		path = append(path, nd.reversed())
	}
	return append(append(path, start), ahead...), [2]ending{first, last}, err
}
