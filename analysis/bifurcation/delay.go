package bifurcation

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/spectrum"
)

// mostCrossings limits the Hopf points on one branch in a delay.
const mostCrossings = 10000

// onlyDelays reports whether the parameter leaves the equilibria and their Jacobians alone.
func (f *family) onlyDelays() bool {
	only, err := (*system.System)(f.model).OnlyDelays(f.param)
	return err == nil && only
}

// visitInDelay adds the branch of an equilibrium that does not move. Its Hopf
// points come in arithmetic progressions, so no continuation is needed. It
// reports false if those are not known, as when the delay is τ².
func (s *survey) visitInDelay(ctx context.Context, state []float64) (bool, error) {
	families, err := spectrum.Crossings(s.model, state, s.param)
	if err != nil {
		return false, nil //nolint:nilerr // continuation takes over
	}
	at := func(tau float64) []float64 { return append(slices.Clone(state), tau) }
	path, err := s.hopfNodes(families, at)
	if err != nil {
		return false, err
	}
	if len(path) == 0 || path[0].param() > s.span.Lo {
		path = slices.Insert(path, 0, &node{u: at(s.span.Lo)})
	}
	if path[len(path)-1].param() < s.span.Hi {
		path = append(path, &node{u: at(s.span.Hi)})
	}
	// Each crossing moves a pair. The roots are counted afresh wherever that
	// leaves few enough for the stretch to be stable.
	unstable, neutral := 0, false
	for i, nd := range path {
		if err := context.Cause(ctx); err != nil {
			return false, err
		}
		if nd.point != nil && i > 0 {
			unstable += 2 * nd.point.Direction
		}
		if i+1 < len(path) && unstable <= 2 && path[i+1].param() > nd.param() {
			next := min(path[i+1].param(), nd.param()+s.detail()+nd.param())
			if roots := s.rootsAt(at((nd.param()+next)/2), unstable); roots != nil {
				unstable, neutral, nd.stable = roots.unstable, roots.neutral > 0, roots.stable()
			}
		}
		if nd.point != nil {
			together := func(j int) bool {
				return j >= 0 && j < len(path) && path[j].point != nil && math.Abs(path[j].param()-nd.param()) <= 10*(nd.point.Err+path[j].point.Err)
			}
			s.classify(nd.point, nd.u, at(nd.param()+10*nd.point.Err), !neutral && !together(i-1) && !together(i+1))
		}
	}
	s.branches = append(s.branches, s.branch(path))
	return true, nil
}

// hopfNodes returns the members of the families that lie in the range, in order.
func (s *survey) hopfNodes(families []spectrum.Family, at func(float64) []float64) ([]*node, error) {
	var path []*node
	for _, family := range families {
		if family.Direction == 0 {
			continue // the roots touch the axis and turn back
		}
		gap := family.Period
		if float64(len(path))+(s.span.Hi-s.span.Lo)/gap > mostCrossings || s.span.Hi/gap > 1e9 {
			return nil, fmt.Errorf("there are more than the limit of %d Hopf points up to %s = %v, one every %.3g: vary it over a shorter range", mostCrossings, s.param, s.span.Hi, gap)
		}
		for k := max(0, int((s.span.Lo-family.First)/gap)); ; k++ {
			tau := family.Delay(k)
			err := family.DelayErr(k) + 4*epsilon*tau
			if tau-err > s.span.Hi {
				break
			}
			if tau+err >= s.span.Lo {
				tau = max(s.span.Lo, min(s.span.Hi, tau))
				p := &Point{Type: Hopf, Parameter: s.param, At: tau, Err: err, Omega: family.Omega, Direction: family.Direction}
				path = append(path, &node{u: at(tau), point: p})
			}
		}
	}
	slices.SortStableFunc(path, func(a, b *node) int { return cmp.Compare(a.param(), b.param()) })
	return path, nil
}
