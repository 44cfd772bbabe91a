package bifurcation

import (
	"cmp"
	"math"
	"slices"
)

// branch turns a scanned path into its public form, starting at the end with the smaller parameter.
func (s *survey) branch(path []*node) Branch {
	if last := len(path) - 1; slices.Equal(path[0].u, path[last].u) {
		// A loop starts at its leftmost fold, so that no stable stretch is cut in two.
		first := slices.Index(path, slices.MinFunc(path, func(a, b *node) int { return cmp.Compare(a.param(), b.param()) }))
		path = slices.Concat(path[first:last], path[:first+1])
	}
	var b Branch
	for i, nd := range path {
		u := nd.u
		if i == 0 || i == len(path)-1 {
			u = s.limit(nd)
		}
		u = s.curve.clamp(u, s.asked)
		at, state := u[s.n], u[:s.n:s.n]
		if nd.point != nil {
			p := *nd.point
			if math.Abs(at) <= min(p.Err, 1e-9*s.detail()) && s.span.Lo <= 0 && 0 <= s.span.Hi {
				at = 0
			}
			p.At, p.Err, p.State = at, p.Err+math.Abs(at-p.At), slices.Clone(state)
			if (p.Type == BranchPoint || p.Type == Fold) && (s.singular(nd.u) || s.pole(nd)) {
				s.note("A branch runs into %s, where the equations have no derivative.", s.place(u))
			} else {
				b.Points = s.merge(b.Points, p)
			}
		}
		b.Samples = append(b.Samples, Sample{At: at, State: state, Stable: nd.stable})
	}
	last := len(b.Samples) - 1
	if b.Samples[0].At > b.Samples[last].At {
		slices.Reverse(b.Samples)
		for i := range last {
			b.Samples[i].Stable = b.Samples[i+1].Stable
		}
	}
	b.Samples[last].Stable = b.Samples[last-1].Stable
	sortPoints(b.Points)
	return b
}

// limit extends a path's last node along its tangent to an end of the range, if
// it stops just short of that. The model collapses or is undefined at such an end.
func (s *survey) limit(nd *node) []float64 {
	if nd.tangent == nil || nd.point != nil {
		return nd.u
	}
	for _, end := range []float64{s.span.Lo, s.span.Hi} {
		if gap := end - nd.param(); gap != 0 && math.Abs(gap) <= 2*shortOfEnd*s.unit(end) {
			u := moved(nd.u, gap/nd.drift(), nd.tangent)
			if !(s.curve.metricAt(nd.u).distance(u, nd.u) < longestStep) {
				u = slices.Clone(nd.u)
			}
			u[s.n] = end
			return u
		}
	}
	return nd.u
}

// singular reports whether u is a 0/0 point but for rounding. A branch can
// pass straight through one, and its determinant then changes sign.
func (s *survey) singular(u []float64) bool {
	w, exact := s.curve.metricAt(u), slices.Clone(u)
	for i := range s.n {
		if math.Abs(u[i]) < 1e-7*w[i] {
			exact[i] = 0
		}
	}
	return !s.equilibrium(exact, make([]float64, s.n), make([]float64, s.n*(s.n+1)))
}

// pole reports whether a derivative grows without bound towards a node, as at a 0/0
// point away from the axes.
func (s *survey) pole(nd *node) bool {
	w, jacobian := s.curve.metricAt(nd.u), make([]float64, s.n*(s.n+1))
	size := func(h float64) float64 {
		if !s.equilibrium(moved(nd.u, h, w.unit(nd.tangent)), make([]float64, s.n), jacobian) {
			return math.NaN()
		}
		largest := 0.0
		for i, v := range jacobian {
			largest = max(largest, math.Abs(v)*w[i%(s.n+1)])
		}
		return largest
	}
	return size(flank/1000) > 100*size(flank)
}

// merge adds p to points unless it is there. A branch point is seen from both
// its branches, and is best described by the one that moves least.
func (s *survey) merge(points []Point, p Point) []Point {
	u := append(slices.Clone(p.State), p.At)
	w := s.curve.metricAt(u)
	for i, q := range points {
		if q.Type != p.Type || math.Abs(q.At-p.At) > q.Err+p.Err+1e-9*w[s.n] || math.Abs(q.Omega-p.Omega) > 1e-6*p.Omega ||
			w[:s.n].distance(q.State, p.State) > 1e-5 {
			continue
		}
		if q.Direction == 0 && p.Direction != 0 {
			points[i].Direction = p.Direction
		}
		if p.Err < q.Err {
			points[i].At, points[i].Err, points[i].State = p.At, p.Err, p.State
		}
		return points
	}
	return append(points, p)
}

// sortPoints orders by At, and by the state where symmetry makes those the same.
func sortPoints(points []Point) {
	slices.SortStableFunc(points, func(a, b Point) int {
		if math.Abs(a.At-b.At) > min(a.Err+b.Err, 1e-11*math.Abs(a.At)) {
			return cmp.Compare(a.At, b.At)
		}
		return slices.Compare(a.State, b.State)
	})
}

// diagram gathers the branches, ordered by where they start.
func (s *survey) diagram() Diagram {
	s.tidyJunctions()
	d := Diagram{Parameter: s.param, Range: s.span, Branches: s.branches, Open: s.open}
	slices.SortStableFunc(d.Branches, func(a, b Branch) int {
		return cmp.Or(cmp.Compare(a.Samples[0].At, b.Samples[0].At), slices.Compare(a.Samples[0].State, b.Samples[0].State))
	})
	for _, b := range slices.SortedStableFunc(slices.Values(d.Branches), func(a, b Branch) int { return cmp.Compare(travel(a), travel(b)) }) {
		for _, p := range b.Points {
			d.Points = s.merge(d.Points, p)
		}
	}
	sortPoints(d.Points)
	return d
}

// travel returns the speed with which a branch's state moves, on average over its range.
func travel(b Branch) float64 {
	moves, span := 0.0, math.SmallestNonzeroFloat64
	for i := 1; i < len(b.Samples); i++ {
		span += math.Abs(b.Samples[i].At - b.Samples[i-1].At)
		for j, x := range b.Samples[i].State {
			moves += math.Abs(x - b.Samples[i-1].State[j])
		}
	}
	return moves / span
}
