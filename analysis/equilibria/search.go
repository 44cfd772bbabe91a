package equilibria

import (
	"context"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/interval"
)

const (
	// proofWork is the work that the proof may take. Being a count and not a time,
	// it gives the same result on every machine.
	proofWork = 80_000_000
	// continuumBoxes is how many boxes of a face are still searched for isolated
	// points once it is known to hold a continuum.
	continuumBoxes = 400
	// maxLeftovers is how many unsettled boxes a face may leave before it is given up.
	maxLeftovers = 1000
)

// face is one case of a model whose equations have the form x_i·G_i = 0: the free
// variables have G_i = 0, and the others are 0. Extinction states are exact this
// way, and a transcritical point is a regular zero of two faces.
type face struct {
	free      []int
	boxes     int // how many have been searched
	leftovers int
	continuum bool
}

// task is a part of a face.
type task struct {
	*face
	box box
}

// search is a branch-and-prune search. It goes breadth first, so that a hopeless
// region does not keep the work from the rest.
type search struct {
	*census
	rates   *equations
	divided []bool // which equations have the form x_i·G_i
	effort  float64

	queue     []task
	leftovers []task // too small to cut, and not settled
	skipped   bool   // whether some faces never reached the queue
}

func newSearch(c *census, effort float64) *search {
	rates, jacobian, divided := c.sys.Rates()
	return &search{census: c, rates: newEquations(rates, jacobian, len(divided)), divided: divided, effort: effort}
}

// spent returns the work done so far, on the scale of an effort of 1.
func (s *search) spent() float64 { return float64(s.rates.work+s.plain.work) / s.effort }

// run settles what it can. What it cannot stays in queue and leftovers.
func (s *search) run(ctx context.Context) error {
	var always []int
	for i, divided := range s.divided {
		if !divided {
			always = append(always, i)
		}
	}
	s.enumerate(slices.Clone(s.domain), always, 0)
	var abandoned []task
	for len(s.queue) > 0 && s.spent() < proofWork && !s.full() {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		t := s.queue[0]
		s.queue = s.queue[1:]
		if t.boxes++; t.continuum && t.boxes > continuumBoxes || t.leftovers > maxLeftovers {
			abandoned = append(abandoned, t)
			continue
		}
		if !t.continuum && t.boxes >= 128 && t.boxes&(t.boxes-1) == 0 {
			s.probe(t)
		}
		s.settle(t)
	}
	s.queue = append(s.queue, abandoned...)
	return nil
}

// enumerate queues the faces that agree with the choices made for the variables
// before the i-th, and prunes as it chooses.
func (s *search) enumerate(b box, free []int, i int) {
	if s.spent() > proofWork/4 || len(s.queue) > 8*maxPoints {
		s.skipped = true
		return
	}
	if !s.rates.narrow(b, free) {
		return
	}
	for i < len(b) && !s.divided[i] {
		i++
	}
	if i == len(b) {
		s.queue = append(s.queue, task{&face{free: slices.Sorted(slices.Values(free))}, b})
		return
	}
	if b[i].Has(0) {
		extinct := slices.Clone(b)
		extinct[i] = interval.Point(0)
		s.enumerate(extinct, free, i+1)
	}
	s.enumerate(b, append(slices.Clip(free), i), i+1)
}

// settle excludes a box, proves its one zero, or cuts it in two.
func (s *search) settle(t task) {
	e, b := s.rates, t.box
	if !e.narrow(b, t.free) {
		return
	}
	found := e.isolate(b, t.free)
	if found.Unique {
		s.add(root{within: slices.Clone(e.narrowed), proven: true})
	}
	if found.Unique || found.Empty || !b.meets(e.narrowed) {
		return
	}
	copy(e.trial, b)
	for i := range b {
		b[i] = b[i].Meet(e.narrowed[i])
	}
	v := s.widest(t, found)
	switch {
	case v < 0:
		t.leftovers++
		s.leftovers = append(s.leftovers, t)
	case b[v].Width() < 0.3*e.trial[v].Width():
		s.queue = append(s.queue, t)
	default:
		other := slices.Clone(b)
		b[v].Hi = cut(b[v])
		other[v].Lo = b[v].Hi
		s.queue = append(s.queue, t, task{t.face, other})
	}
}

// widest returns the variable to cut, or −1 if none is worth it. It prefers the
// one that accounts for the largest share of the equations' ranges (their smear).
func (s *search) widest(t task, found interval.Finding) int {
	b, best, most := t.box, -1, 0.0
	scores := s.rates.values
	clear(scores)
	for _, v := range t.free {
		if !found.Smooth {
			scores[v] = b[v].Width() / max(b[v].Mag(), s.unit)
			continue
		}
		smear := func(u int) float64 { return min(s.rates.J.Out(v*len(b)+u).Mag()*b[u].Width(), 1e300) }
		total := math.SmallestNonzeroFloat64
		for _, u := range t.free {
			total += smear(u)
		}
		for _, u := range t.free {
			scores[u] += smear(u) / total
		}
	}
	for _, v := range t.free {
		least := 1e-13*b[v].Mag() + 1e-24*s.unit
		switch {
		case !found.Smooth:
			least = singularWidth * (b[v].Mag() + s.unit)
		case found.Noise:
			least = 1e-4 * (b[v].Mag() + s.unit)
		}
		if b[v].Width() > least && scores[v] > most {
			best, most = v, scores[v]
		}
	}
	return best
}

// cut returns where to cut a range: at zero, or so as to halve its orders of
// magnitude, which gets through a box of 10³⁰⁰ in a few steps.
func cut(r interval.Interval) float64 {
	switch {
	case r.Hi <= 0:
		return -cut(r.Neg())
	case r.Lo < 0:
		return 0
	case r.Hi > 1e3 && r.Hi > 1e3*r.Lo:
		return math.Sqrt(max(r.Lo, 1)) * math.Sqrt(r.Hi)
	case r.Hi < 1e-3 && r.Hi > 1e3*r.Lo:
		return r.Hi / 8
	}
	return r.Mid()
}
