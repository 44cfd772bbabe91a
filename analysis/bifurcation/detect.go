package bifurcation

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"
)

// event is a node where stability may change, at its place on a segment.
type event struct {
	t    float64
	node *node
}

// scan returns the path with its bifurcations as further nodes, and with the
// stability of every step.
func (f *family) scan(ctx context.Context, c *curve, path []*node) ([]*node, error) {
	if err := f.rootsAlong(ctx, path); err != nil {
		return nil, err
	}
	path, err := f.resolve(ctx, c, path)
	if err != nil {
		return nil, err
	}
	full := []*node{path[0]}
	for i := 1; i < len(path); i++ {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		s := c.segment(path[i-1], path[i])
		from := 0.0
		for _, e := range append(f.events(s), event{1, s.b}) {
			full[len(full)-1].stable = f.stableBetween(s, from, e.t)
			from, full = e.t, append(full, e.node)
		}
	}
	return full, nil
}

// stableBetween judges a part of a segment that holds no bifurcation.
func (f *family) stableBetween(s segment, from, to float64) bool {
	switch {
	case s.a.roots == nil || s.b.roots == nil:
		return false
	case from == 0 && s.a.roots.neutral == 0:
		return s.a.roots.unstable == 0
	case to == 1 && s.b.roots.neutral == 0:
		return s.b.roots.unstable == 0
	}
	mid := s.at((from + to) / 2)
	if mid == nil {
		return false
	}
	return f.rootsNear(mid, s.a.roots, s.b.roots).stable()
}

// events locates the bifurcations on a segment, in its order.
func (f *family) events(s segment) []event {
	events := f.meetings(s)
	if s.a.roots != nil && s.b.roots != nil {
		events = append(events, f.crossings(s, events)...)
	}
	for i := range events {
		events[i].t = max(0, min(1, events[i].t))
	}
	slices.SortStableFunc(events, func(a, b event) int { return cmp.Compare(a.t, b.t) })
	return events
}

// meetings locates the points at which equilibria meet, from the shape of the
// curve alone: it turns back at a fold, and its determinant vanishes at a
// branch point.
func (f *family) meetings(s segment) []event {
	var events []event
	turns := (s.a.drift() > 0) != (s.b.drift() > 0) && math.Abs(s.a.drift()-s.b.drift()) > 1e-12*s.w[f.n]
	if (s.a.sign > 0) != (s.b.sign > 0) {
		reference := max(s.a.logDet, s.b.logDet)
		z := s.locate(func(nd *node) float64 { return nd.sign * math.Exp(nd.logDet-reference) })
		e := f.event(s, z, BranchPoint)
		before, after := s.at(z.t-flank/s.length), s.at(z.t+flank/s.length)
		if before == nil || after == nil || (before.drift() > 0) != (after.drift() > 0) {
			turns = false // the turn is the pitchfork's own
		}
		e.node.point.Direction = f.direction(s, before, after)
		events = append(events, e)
	}
	if turns {
		events = append(events, f.event(s, s.locate((*node).drift), Fold))
	}
	return events
}

// flank is the distance from a branch point at which tangents and roots can be trusted.
const flank = 1e-4

// direction returns the way in which a root crosses between two nodes of a segment.
func (f *family) direction(s segment, before, after *node) int {
	if before == nil || after == nil {
		before, after = s.a, s.b
	}
	from, to := f.rootsNear(before, s.a.roots, s.b.roots), f.rootsNear(after, s.b.roots, s.a.roots)
	if from == nil || to == nil || (before.drift() > 0) != (after.drift() > 0) {
		return 0
	}
	return cmp.Compare(to.unstable, from.unstable) * cmp.Compare(after.param(), before.param())
}

func (f *family) event(s segment, z zero, kind string) event {
	nd := &node{u: z.u, tangent: s.w.unit(s.chord)}
	nd.point = &Point{Type: kind, Parameter: f.param, At: nd.param(), Err: z.err}
	return event{z.t, nd}
}

// crossings locates the roots that cross on a segment, apart from those of the
// meetings that are known already. Only a change in the number of unstable
// roots leads here, so a neutral saddle is never mistaken for a crossing.
func (f *family) crossings(s segment, meetings []event) []event {
	from, to := s.a.roots, s.b.roots
	if len(meetings) > 0 && from.oscillating() == to.oscillating() && abs(from.unstable-to.unstable) <= 1 {
		return nil
	}
	var events []event
	for k := min(from.unstable, to.unstable); k < max(from.unstable, to.unstable); k++ {
		e := f.crossing(s, k)
		known := func(other event) bool { return math.Abs(other.t-e.t)*s.length < flank }
		p := e.node.point
		if (p == nil || p.Type == BranchPoint) && (slices.ContainsFunc(meetings, known) || slices.ContainsFunc(events, known)) {
			continue
		}
		if p != nil && p.Type != Flip && f.doubleRoot(s, k, e, meetings) {
			k++ // its conjugate
			continue
		}
		if events = append(events, e); p == nil {
			f.note("Stability changes by a jump at %s, where the equations are not smooth.", f.place(e.node.u))
		} else if p.Omega != 0 {
			k++ // its conjugate
		}
	}
	return events
}

// doubleRoot reports whether a pair that seems to cross is only the double root
// of a meeting, as at a Bogdanov–Takens point. Its frequency then vanishes there,
// like the square root of the distance, and no cycle is born.
func (f *family) doubleRoot(s segment, k int, e event, meetings []event) bool {
	fastest := 0.0
	for _, roots := range []*rootSet{s.a.roots, s.b.roots} {
		if k < len(roots.values) {
			fastest = max(fastest, cmplx.Abs(roots.values[k]-f.steady()))
		}
	}
	omega := e.node.point.Omega
	return omega != 0 && omega < fastest/10 &&
		slices.ContainsFunc(meetings, func(meeting event) bool { return math.Abs(meeting.t-e.t)*s.length < same })
}

func abs(i int) int { return max(i, -i) }

// crossing locates the place at which the k-th root turns unstable. The event
// has no point if the root jumps there.
func (f *family) crossing(s segment, k int) event {
	kth := func(nd *node) float64 {
		if nd.roots == nil {
			nd.roots = f.rootsNear(nd, s.a.roots, s.b.roots)
		}
		return nd.roots.excess(k)
	}
	b := s.narrow(s.bracket(kth), kth, coarse)
	roots, travel := b.positive().node.roots, math.Abs(kth(s.b)-kth(s.a))
	z, smooth := s.polish(b.nearer().t, func(nd *node) float64 { return f.growth(f.rootNear(nd, roots.values[k])) })
	uncertain := roots.errs[k] + 4*epsilon*cmplx.Abs(roots.values[k])
	if !smooth {
		rate := b.zero().slope
		b = s.narrow(b, kth, fine)
		z, roots = b.zero(), b.positive().node.roots
		z.slope, uncertain = rate, 2*roots.noise(k)
		if b.positive().value > 1e-3*travel+10*roots.noise(k) {
			return event{z.t, &node{u: z.u, tangent: s.w.unit(s.chord)}}
		}
	}
	// The crossing is found late, by the root's noise. In that distance a double real
	// root parts into a pair, whose frequency grows like the square root of its growth.
	end := s.bracket(kth).positive()
	parted := 3 * math.Abs(imag(end.node.roots.values[k])) * math.Sqrt(uncertain/end.value)
	double := !smooth && imag(roots.values[k]) != 0 && math.Abs(imag(roots.values[k])) < parted && end.value > 100*uncertain
	if double {
		z.slope = end.value / (end.t - z.t)
	}
	z.spread += uncertain / math.Abs(z.slope)
	z.err += math.Abs(uncertain / z.slope * s.chord[f.n])

	e := f.event(s, z, "")
	root := roots.values[k]
	if exact := f.rootNear(e.node, root); !cmplx.IsNaN(exact) {
		root = exact
	}
	if double {
		root = complex(real(root), 0)
	}
	p := e.node.point
	p.Type, p.Omega = f.kind(root, travel)
	p.Direction = cmp.Compare(s.b.roots.unstable, s.a.roots.unstable) * cmp.Compare(b[1].node.drift(), 0)
	if p.Type != BranchPoint {
		f.classify(p, z.u, moved(z.u, 10*z.spread+1e-10/s.length, s.chord), alone(p, roots, 1.001*roots.growth[k]))
	}
	return e
}

// kind names the bifurcation at which root is critical, and gives its
// frequency. An imaginary part far below travel, the distance that the root
// covers in a step, is rounding error: a double root splits by its square root.
func (f *family) kind(root complex128, travel float64) (string, float64) {
	oscillates := math.Abs(imag(root)) > 1e-5*travel
	switch {
	case oscillates && f.isMap():
		return NeimarkSacker, math.Abs(cmplx.Phase(root))
	case oscillates:
		return Hopf, math.Abs(imag(root))
	case f.isMap() && real(root) < 0:
		return Flip, 0
	}
	// With no turn and no change of sign, several real roots cross together, as symmetry makes them.
	return BranchPoint, 0
}
