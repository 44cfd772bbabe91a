package equilibria

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// startWork is the work that Newton's method may take where the proof gave up.
	startWork = 40_000_000
	maxStarts = 2000
	// continuumStarts is enough where only a continuum stopped the proof.
	continuumStarts = 60
)

// multistart runs Newton's method in what the search left open: from the initial
// state, from the open boxes, and from seeded random points of the whole box.
func (s *search) multistart(ctx context.Context) error {
	if len(s.queue) == 0 && !s.skipped {
		return nil
	}
	explained := !s.skipped && !slices.ContainsFunc(s.queue, func(t task) bool { return !t.continuum })
	starts, limit := max(int(maxStarts*s.effort), continuumStarts), s.spent()+startWork
	if explained {
		starts = int(continuumStarts * max(s.effort, 1))
	}
	s.start(s.rates, s.sys.Initial(), s.rates.all)
	s.start(s.plain, s.sys.Initial(), s.plain.all)
	rng, tried := rand.New(rand.NewPCG(1, 1)), 2
	for ; tried < starts && s.spent() < limit && !s.full(); tried++ {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		switch {
		case tried%3 == 0 && len(s.queue) > 0:
			t := s.queue[rng.IntN(len(s.queue))]
			s.start(s.rates, t.box.mid(), t.free)
		case tried%3 == 1:
			s.start(s.plain, s.draw(rng), s.plain.all)
		default:
			x, extinction := s.draw(rng), rng.Float64()*rng.Float64()
			var free []int
			for i, divided := range s.divided {
				if divided && s.domain[i].Has(0) && rng.Float64() < extinction {
					x[i] = 0
				} else {
					free = append(free, i)
				}
			}
			s.start(s.rates, x, free)
		}
	}
	switch {
	case s.full():
		s.leave(fmt.Sprintf("The search stopped at its limit of %d equilibria. A smaller box holds fewer.", maxPoints))
	case !explained:
		s.leave(fmt.Sprintf("The proof did not get through %s, so Newton's method from %d starts took over and may have missed equilibria. A smaller box may help.", s.openRegion(), tried))
	}
	return nil
}

// draw returns a point of the box. Half are pulled towards zero by up to four
// orders of magnitude, since a box is often far larger than the states in it.
func (s *search) draw(rng *rand.Rand) []float64 {
	x, pull := make([]float64, len(s.domain)), math.Pow(10, -max(0, 8*rng.Float64()-4))
	for i, r := range s.domain {
		home, share := min(max(0, r.Lo), r.Hi), rng.Float64()
		x[i] = home + pull*((1-share)*r.Lo+share*r.Hi-home)
	}
	return x
}

func (s *search) start(e *equations, guess []float64, free []int) {
	x, ok := e.newton(guess, free)
	if !ok || !s.domain.meets(around(x, 0)) {
		return
	}
	near := around(x, slack)
	if slices.ContainsFunc(s.roots, func(r root) bool { return r.within.meets(near) }) {
		return
	}
	if s.onContinuum(x) {
		s.noteContinuum(x)
		return
	}
	s.add(e.enclose(x, free))
}

// openRegion describes the hull of the boxes that are left.
func (s *search) openRegion() string {
	if s.skipped {
		return "the whole box"
	}
	hull := slices.Clone(s.queue[0].box)
	for _, t := range s.queue {
		hull.join(t.box)
	}
	lo, hi := make([]float64, len(hull)), make([]float64, len(hull))
	for i, r := range hull {
		lo[i], hi[i] = r.Lo+0, r.Hi+0
	}
	return fmt.Sprintf("parts of the region from %s to %s", format(lo), format(hi))
}
