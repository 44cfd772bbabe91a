package equilibria

import (
	"context"
	"fmt"
	"slices"

	"github.com/recount/recount/analysis/internal/interval"
)

// singularWidth is the relative size at which the search stops closing in on a
// point where the equations are not smooth.
const singularWidth = 1e-9

// examineLeftovers groups the small boxes that the search could not settle, and
// says what each group is.
func (s *search) examineLeftovers(ctx context.Context) error {
	var groups []task
	for _, t := range s.leftovers {
		if t.continuum || t.leftovers > maxLeftovers {
			s.queue = append(s.queue, t)
			continue
		}
		for {
			halo := s.halo(t.box)
			i := slices.IndexFunc(groups, func(g task) bool { return g.face == t.face && g.box.meets(halo) })
			if i < 0 {
				break
			}
			t.box.join(groups[i].box)
			groups = slices.Delete(groups, i, i+1)
		}
		groups = append(groups, t)
	}
	for _, g := range groups {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		s.examine(g)
	}
	// The search may exclude a 0/0 point unseen. The origin is where models have one.
	if origin := make([]float64, len(s.domain)); s.domain.meets(around(origin, 0)) && !s.plain.eval(origin, s.plain.all) {
		s.addUndefined(origin, around(origin, 0))
	}
	return nil
}

// halo returns b with a margin, in which boxes are taken to have the same cause.
func (s *search) halo(b box) box {
	halo := make(box, len(b))
	for i, r := range b {
		pad := min(2*r.Width(), 1e-3*(r.Mag()+s.unit)) + 4*singularWidth*(r.Mag()+s.unit)
		halo[i] = r.Add(interval.Interval{Lo: -pad, Hi: pad})
	}
	return halo
}

func (s *search) examine(g task) {
	e, x, halo := s.rates, g.box.plainest(), s.halo(g.box)
	if e.exact(x, g.free) && (g.box.reach(x) == 0 || e.test(g.box, g.free).Regular) {
		s.add(root{within: around(x, 0), proven: true}) // on the edge of a domain, or multiple
		return
	}
	for _, y := range [][]float64{x, halo.plainest()} {
		if !s.plain.eval(y, s.plain.all) && s.addUndefined(y, halo) {
			s.leaveSingular(y, g.box.reach(y))
			return
		}
	}
	ok := e.vanishes(x, g.free)
	if !ok {
		x, ok = e.newton(g.box.mid(), g.free)
	}
	switch {
	case !ok || !halo.meets(around(x, 0)):
		x = g.box.plainest()
		s.leave(fmt.Sprintf("Within %.1g of %s an equilibrium is neither found nor excluded.", g.box.reach(x), format(x)))
	case s.onContinuum(x):
		s.addContinuum(g.face, x)
		s.queue = append(s.queue, g)
	default:
		g.box.join(around(x, 0))
		s.add(root{within: g.box, state: x, proven: e.exact(x, g.free)})
		if !s.plain.jacobianAt(x, s.plain.all, make([]float64, len(x)*len(x))) {
			s.leaveSingular(x, g.box.reach(x))
			return
		}
		s.leave(fmt.Sprintf("At %s the Jacobian is singular or not smooth, so the number of equilibria within %.1g of it is not proven.", format(x), g.box.reach(x)))
	}
}
