package equilibria

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/interval"
	"github.com/recount/recount/analysis/internal/system"
)

// equations is a square system in floating point and in intervals. A method that
// takes free variables solves their equations for them, and leaves the others.
type equations struct {
	*interval.System
	f, jacobian *system.Func
	all         []int // every variable
	// work counts what has been spent, in units of about one interval operation.
	work int

	values, slopes         []float64
	trial, image, narrowed box
	wanted                 []bool
}

func newEquations(f, jacobian *system.Func, n int) *equations {
	e := &equations{
		System: interval.NewSystem(interval.New(f.Tape()), interval.New(jacobian.Tape()), n),
		f:      f, jacobian: jacobian, all: make([]int, n),
		values: make([]float64, n), slopes: make([]float64, n*n),
		trial: make(box, n), image: make(box, n), narrowed: make(box, n), wanted: make([]bool, n),
	}
	for i := range e.all {
		e.all[i] = i
	}
	return e
}

func finite(v float64) bool { return v-v == 0 }

// eval leaves F(x) in values, and reports whether it is finite.
func (e *equations) eval(x []float64, free []int) bool {
	e.work += e.F.Cost()/4 + 2*len(x)
	e.f.Eval(0, x, nil, e.values)
	return !slices.ContainsFunc(free, func(v int) bool { return !finite(e.values[v]) })
}

// narrow contracts b for as long as that pays, and returns false if it holds no zero.
func (e *equations) narrow(b box, free []int) bool {
	clear(e.wanted)
	for _, v := range free {
		e.wanted[v] = true
	}
	for range 6 {
		copy(e.trial, b)
		possible, passes := e.F.Narrow(b, e.wanted)
		e.work += passes * (3*e.F.Cost() + 2*len(b) + 10)
		if !possible || !b.shrunk(e.trial, 0.7) {
			return possible
		}
	}
	return true
}

// test takes a Krawczyk step on b, and leaves its results in image and narrowed.
func (e *equations) test(b box, free []int) interval.Finding {
	k := len(free)
	e.work += 2*e.F.Cost() + e.J.Cost() + 10*k*k + k*k*k/3 + 50
	return e.Krawczyk(b, free, e.image, e.narrowed)
}

// isolate tests a box slightly larger than b, and grows it while it is too tight
// for rounding (epsilon-inflation). If the finding is Unique, narrowed is a tight
// enclosure of that zero; otherwise it holds all the zeros of b.
func (e *equations) isolate(b box, free []int) interval.Finding {
	copy(e.trial, b)
	e.trial.inflate(free, 0.03)
	found := e.test(e.trial, free)
	for try := 0; try < 4 && !found.Unique && !found.Empty && (found.Regular || found.Noise); try++ {
		e.trial.join(e.image)
		e.trial.inflate(free, 0.1)
		noise := found.Noise
		found = e.test(e.trial, free)
		found.Noise = noise
	}
	found.Unique = found.Unique && e.tighten(free)
	return found
}

// tighten repeats the Krawczyk step on narrowed, which holds one zero, and reports
// whether it came down to rounding. On a large box it can stall well before that.
func (e *equations) tighten(free []int) bool {
	noise := false
	for range 60 {
		copy(e.trial, e.narrowed)
		noise = e.test(e.trial, free).Noise
		if !e.narrowed.shrunk(e.trial, 0.9) || e.narrowed.tight() {
			break
		}
	}
	// Inflation leaves a sliver round a zero at the origin, which is usually exact.
	if origin := make([]float64, len(e.all)); e.narrowed.meets(around(origin, 0)) && e.exact(origin, free) {
		clear(e.narrowed)
	}
	var width, size float64
	for _, r := range e.narrowed {
		width, size = max(width, r.Width()), max(size, r.Mag())
	}
	return noise || width <= 1e-12*size+1e-200
}

// tight reports whether b is as narrow as is worth the work.
func (b box) tight() bool {
	return !slices.ContainsFunc(b, func(r interval.Interval) bool { return r.Width() > 16*epsilon*r.Mag()+1e-200 })
}

// vanishes reports whether x cannot be told from a zero. It needs no tolerance:
// the intervals know the rounding of each equation, and that exp(−x²) is not zero
// where it underflows.
func (e *equations) vanishes(x []float64, free []int) bool {
	if !e.eval(x, free) || slices.ContainsFunc(x, func(v float64) bool { return v != 0 && math.Abs(v) < underflow }) {
		return false
	}
	b := around(x, slack)
	e.F.Eval(b)
	for _, v := range free {
		if e.F.Flaw(v) != 0 && e.values[v] != 0 { // a pole or a jump passes through zero too
			return false
		}
	}
	return e.narrow(b, free)
}

// exact reports whether x is a zero without any rounding.
func (e *equations) exact(x []float64, free []int) bool {
	e.F.Eval(around(x, 0))
	return !slices.ContainsFunc(free, func(v int) bool { return !e.F.Out(v).Zero() || e.F.Flaw(v) != 0 })
}

// enclose bounds the zero that x approximates, or estimates its error if that fails.
func (e *equations) enclose(x []float64, free []int) root {
	if e.isolate(around(x, 0), free).Unique {
		return root{within: slices.Clone(e.narrowed), proven: true}
	}
	if e.exact(x, free) {
		return root{within: around(x, 0), proven: true}
	}
	b, r := around(x, 0), e.flatness(x, free)
	for _, v := range free {
		b[v] = interval.Around(x[v], r+slack*math.Abs(x[v]))
	}
	if short := b.plainest(); e.vanishes(short, free) {
		return root{within: b, state: short, proven: e.exact(short, free)}
	}
	return root{within: b, state: x}
}
