package bifurcation

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/model"
)

// clip returns the pieces of a path that lie within bounds, each ending right on them.
func (c *curve) clip(path []*node, bounds []model.Range) [][]*node {
	var pieces [][]*node
	within := false
	for i, nd := range path {
		was := within
		if within = c.inside(nd.u, bounds); within && !was {
			pieces = append(pieces, nil)
		}
		if i > 0 && within != was {
			if edge := c.edge(c.segment(path[i-1], nd), was, bounds); edge != nil {
				pieces[len(pieces)-1] = append(pieces[len(pieces)-1], edge)
			}
		}
		if within {
			pieces[len(pieces)-1] = append(pieces[len(pieces)-1], nd)
		}
	}
	// A closed path that is cut elsewhere must not fall apart at its start as well.
	if last := len(pieces) - 1; last > 0 && within && slices.Equal(path[0].u, path[len(path)-1].u) {
		pieces[0] = slices.Concat(pieces[last][:len(pieces[last])-1], pieces[0])
		pieces = pieces[:last]
	}
	return pieces
}

// edge returns the node at which a segment leaves or enters bounds, or nil if
// its inner end is there already.
func (c *curve) edge(s segment, leaving bool, bounds []model.Range) *node {
	inner, outer := s.b, s.a
	if leaving {
		inner, outer = s.a, s.b
	}
	var edge *node
	for range bounds {
		i, bound := c.excess(outer.u, bounds, onEdge)
		if i < 0 {
			break
		}
		if math.Abs(inner.u[i]-bound) <= onEdge*s.w[i] {
			return nil
		}
		offset := func(nd *node) float64 { return nd.u[i] - bound }
		edge = &node{u: slices.Clone(s.narrow(s.bracket(offset), offset, fine).nearer().node.u), stable: s.a.stable}
		edge.u[i], outer = bound, edge
	}
	return edge
}

// clamp moves u onto each bound that it misses by no more than rounding.
func (c *curve) clamp(u []float64, bounds []model.Range) []float64 {
	w, clamped := c.metricAt(u), slices.Clone(u)
	for i, r := range bounds {
		clamped[i] = max(r.Lo, min(r.Hi, u[i]))
		for _, round := range []float64{r.Lo, r.Hi, 0} {
			if math.Abs(clamped[i]-round) < 1e-13*min(w[i], math.Abs(round)+c.small[i]) {
				clamped[i] = round
			}
		}
	}
	return clamped
}
