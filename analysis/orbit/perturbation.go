package orbit

import (
	"context"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/internal/ode"
)

// A perturbation is the record of one orbit from near an equilibrium. Its sizes are in units of the first.
type perturbation struct {
	Probed
	peak float64
	left bool // the verdict rests on its size alone

	growth   trend
	leftAt   float64 // when it passed the size escaped
	leftWork int
	early    float64 // its size after a thirtieth of the budget
}

// follow watches the orbit from start until there is a verdict, or no hope of one.
func (p *probe) follow(ctx context.Context, start []float64) (perturbation, error) {
	var d perturbation
	sys, err := p.sys.WithInitial(start)
	if err != nil {
		return d, err
	}
	w := newWalker(sys, ode.Config{MaxSteps: 3 * probeBudget})
	first := apart(start, p.state, p.scale)
	for size := 1.0; d.Detail == ""; {
		r := w.open()
		if w.solver != nil {
			w.solver.Follow(first*size, p.scale, 1e-5)
		}
		err := w.walk(ctx, r)
		if err != nil && stopOf(err) == nil {
			return d, err
		}
		size = r.distance(p.state, p.scale) / first
		d.judge(w, r, size, stopOf(err))
	}
	p.work += w.work()
	return d, nil
}

// judge takes note of a round, and gives the verdict if there is one by now.
func (d *perturbation) judge(w *walker, r *round, size float64, stop *ode.Stop) {
	work := w.work()
	if d.peak < escaped {
		d.leftAt, d.leftWork = r.to, work
	}
	if d.peak = max(d.peak, size); d.early == 0 && work >= probeBudget/30 {
		d.early = size
	}
	// At such a pace the rest of the budget would not change it tenfold.
	hopeless := work >= probeBudget/6 && math.Abs(math.Log(size/d.early)) < 0.2
	over := stop != nil || r.to >= horizon || work >= probeBudget || hopeless
	switch {
	case d.growth.add(r.to, size):
		d.Probed = Probed{true, false, fmt.Sprintf("a small perturbation grows exponentially, more than %.0f-fold by %s", math.Pow10(int(math.Log10(min(size, escaped)))), w.when(r.to))}
	case d.peak >= escaped && size >= escaped/100 && (over || work > d.leftWork+200):
		d.left = true
		d.Probed = Probed{true, false, fmt.Sprintf("a small perturbation has grown more than %.0f-fold by %s, and does not return", escaped, w.when(d.leftAt))}
	case stop != nil:
		d.Detail = "from a small perturbation, " + stop.Error()
	case size <= shrunk && d.peak < 10*escaped:
		d.Probed = Probed{true, true, fmt.Sprintf("small perturbations die away, more than %.0f-fold by %s", 1/shrunk, w.when(r.from))}
	case size <= shrunk:
		d.Detail = "a small perturbation goes far away, but then returns"
	case over:
		d.Detail = fmt.Sprintf("too slow to tell: at %s a small perturbation has %.2g times its first size", w.when(r.to), size)
	}
}

// A trend recognizes exponential growth. The transient growth of a stable
// system is like a power of the time, whose rate falls from round to round.
type trend struct {
	t, size, rate float64
	steady        int     // rounds in a row at about the same rate
	since         float64 // the size when they began
}

func (g *trend) add(t, size float64) (exponential bool) {
	rate := math.Log(size/g.size) / (t - g.t)
	if g.steady++; !(rate > 0 && math.Abs(rate-g.rate) < 0.1*rate) {
		g.steady, g.since = 0, size
	}
	g.t, g.size, g.rate = t, size, rate
	return g.steady >= 3 && size > 10*max(g.since, 2)
}
