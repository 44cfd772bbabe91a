package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/progress"
)

// Follow returns the branches of equilibria in the model's box for lo ≤ param
// ≤ hi, and their bifurcations.
//
// Branches start from all the equilibria at a number of values of the
// parameter, from every branch point that turns up, and from wherever Newton's
// method lands with the parameter left free. A small branch that meets no other
// may still be missed.
func Follow(ctx context.Context, m *model.Model, param string, lo, hi float64) (Diagram, error) {
	f, err := newFamily(m, param, lo, hi)
	if err != nil {
		return Diagram{}, err
	}
	box := f.widened(ctx)
	seeds, err := f.seeds(ctx, box)
	if err != nil {
		return Diagram{}, err
	}
	s := f.newSurvey(box, seeds)
	task := progress.Start(ctx, "following branches", 0)
	defer task.End()
	if err := s.visitAll(ctx, seeds); err != nil {
		return Diagram{}, err
	}
	if err := s.visitAll(ctx, s.strays()); err != nil {
		return Diagram{}, err
	}
	return s.diagram(), nil
}

// visitAll adds the branches through the seeds, and those that cross them.
func (s *survey) visitAll(ctx context.Context, seeds [][]float64) error {
	for ; len(seeds) > 0; seeds = seeds[1:] {
		if max(len(s.paths), len(s.branches)) >= s.mostBranches() {
			s.note("The search stopped at the limit of %d branches; a smaller box has fewer.", s.mostBranches())
			break
		}
		offshoots, err := s.visit(ctx, seeds[0])
		if err != nil {
			return err
		}
		seeds = append(seeds, offshoots...)
	}
	return nil
}

// mostBranches keeps a run to seconds: n species can die out in 2ⁿ ways.
func (f *family) mostBranches() int {
	if f.n > 8 {
		return 20
	}
	return 200
}

// Through returns the one branch through an equilibrium, for lo ≤ param ≤ hi.
// The state belongs to the model's own value of the parameter, which may lie
// outside that range, and need only be near the equilibrium. The branch ends at
// the bounds that the model states, but not at those of a default box.
func Through(ctx context.Context, m *model.Model, state []float64, param string, lo, hi float64) (Diagram, error) {
	f, err := newFamily(m, param, lo, hi)
	if err != nil {
		return Diagram{}, err
	}
	found, err := equilibria.Near(m, state)
	if err != nil {
		return Diagram{}, err
	}
	start, box := append(slices.Clone(found.State), f.own()), f.box()
	for i, x := range found.State {
		least, most := (*system.System)(m).Limits(i)
		far := 1e6 * (box[i].Hi - box[i].Lo + math.Abs(x))
		box[i] = model.Range{Lo: min(x, box[i].Lo, max(least, -far)), Hi: max(x, box[i].Hi, min(most, far))}
	}
	s := f.newSurvey(box, [][]float64{start})
	if start, err = s.approach(ctx, start); err != nil {
		return Diagram{}, err
	}
	if _, err := s.visit(ctx, start); err != nil {
		return Diagram{}, err
	}
	if len(s.branches) == 0 {
		return Diagram{}, fmt.Errorf("no branch of equilibria can be followed from %s", f.place(start))
	}
	nearest := slices.MinFunc(s.branches, func(a, b Branch) int { return cmp.Compare(s.distance(a, start), s.distance(b, start)) })
	s.branches = []Branch{nearest}
	return s.diagram(), nil
}

// survey is a diagram in the making.
type survey struct {
	*family
	curve *curve
	// asked is the box and then the range, to which branches are cut.
	asked []model.Range
	// paths are the curves as they were traced, before any was cut.
	paths    [][]*node
	branches []Branch
	// losses are the places beyond which a branch could not be followed.
	losses [][]float64
	// junctions are the branch points that were located sharply.
	junctions [][]float64
}

func (f *family) newSurvey(box []model.Range, seeds [][]float64) *survey {
	small := append(details(f.model, f.box(), seeds), f.detail())
	return &survey{
		family: f,
		curve:  newCurve(f.equilibrium, append(slices.Clone(box), f.reach()), small),
		asked:  append(slices.Clone(box), f.span),
	}
}

// visit adds the branch through seed unless it is known, and returns seeds on
// the branches that cross it.
func (s *survey) visit(ctx context.Context, seed []float64) ([][]float64, error) {
	if s.onlyDelays() {
		if done, err := s.visitInDelay(ctx, seed[:s.n]); done || err != nil {
			return nil, err
		}
	}
	start := s.curve.pin(seed)
	if start == nil || start.sign == 0 || !s.curve.inside(start.u, s.curve.bounds) || s.known(start.u) {
		return nil, context.Cause(ctx)
	}
	// A branch that was lost from one side may be passable from the other, and must not be drawn twice.
	path, ends, err := s.curve.traceBoth(ctx, start, func(step segment) bool { return s.known(step.b.u) && s.known(step.a.u) })
	if err != nil {
		return nil, err
	}
	s.paths = append(s.paths, path)
	s.explain(ends[0], path[0])
	s.explain(ends[1], path[len(path)-1])
	if path, err = s.scan(ctx, s.curve, path); err != nil {
		return nil, err
	}
	var offshoots [][]float64
	for _, piece := range s.curve.clip(path, s.asked) {
		if len(piece) > 1 {
			s.branches = append(s.branches, s.branch(piece))
		}
		for _, nd := range piece {
			if nd.point != nil && nd.point.Type == BranchPoint && s.sharp(*nd.point) {
				s.junctions = append(s.junctions, nd.u)
				offshoots = append(offshoots, s.curve.offshoots(nd)...)
			}
		}
	}
	return offshoots, nil
}

func (s *survey) known(u []float64) bool {
	return slices.ContainsFunc(s.paths, func(path []*node) bool { return s.curve.holds(path, u) })
}

// explain notes the end of a path unless it is a natural one.
func (s *survey) explain(why ending, end *node) {
	if why != lost && why != endless {
		return
	}
	// Next to a bound the equations may well be undefined beyond it.
	w := s.curve.metricAt(end.u)
	for _, h := range []float64{-1e-6, 1e-6} {
		if !s.curve.inside(moved(end.u, h, w.unit(end.tangent)), s.asked) {
			return
		}
	}
	if why == endless {
		s.note("A branch was given up after %d steps, at %s.", mostSteps, s.place(end.u))
	} else {
		s.losses = append(s.losses, end.u)
	}
}

// approach returns an equilibrium in the range, on the branch through start.
func (s *survey) approach(ctx context.Context, start []float64) ([]float64, error) {
	own, reach := start[s.n], s.curve.bounds[s.n]
	target := max(s.span.Lo, reach.Lo, min(s.span.Hi, reach.Hi, own))
	if s.onlyDelays() {
		return append(start[:s.n:s.n], target), nil
	}
	// The model's own value may be a bifurcation, at which no branch can start.
	nudge := 1e-6 * s.curve.metricAt(start)[s.n] * math.Copysign(1, s.span.Lo/2+s.span.Hi/2-own)
	var from *node
	for _, shift := range []float64{0, nudge, -nudge} {
		if from = s.curve.pin(moved(start, shift, axis(s.n+1, s.n))); from != nil && from.sign != 0 {
			break
		}
	}
	if from == nil {
		return nil, fmt.Errorf("no branch of equilibria can be followed from %s", s.place(start))
	}
	if own == target {
		return from.u, nil
	}
	way := model.Range{Lo: min(from.param(), target), Hi: max(from.param(), target)}
	if target < own {
		from = from.reversed()
	}
	c := newCurve(s.equilibrium, append(slices.Clone(s.asked[:s.n]), way), s.curve.small)
	path, _, err := c.trace(ctx, from, func(segment) bool { return false })
	if err != nil {
		return nil, err
	}
	if len(path) == 0 {
		return from.u, nil
	}
	if end := path[len(path)-1]; end.param() == target && c.inside(end.u, c.bounds) {
		return end.u, nil
	}
	return nil, fmt.Errorf("the branch through %s does not reach %s = %v", s.place(start), s.param, target)
}

// distance returns how near a branch's samples come to u.
func (s *survey) distance(b Branch, u []float64) float64 {
	w, least := s.curve.metricAt(u), math.Inf(1)
	for _, sample := range b.Samples {
		least = min(least, w.distance(u, append(slices.Clone(sample.State), sample.At)))
	}
	return least
}
