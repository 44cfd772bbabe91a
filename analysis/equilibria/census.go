package equilibria

import (
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/interval"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

const (
	maxPoints = 2000
	// maxListed limits the sentences in Open.
	maxListed = 12
)

// root is an equilibrium that has been located.
type root struct {
	within box
	state  []float64 // nil if any point of within will do
	proven bool
}

func (r root) at() []float64 {
	if r.state == nil {
		return r.within.plainest()
	}
	return r.state
}

func (r root) point(m *model.Model) (Point, error) {
	p := Point{State: r.at(), Proven: r.proven}
	p.Err = r.within.reach(p.State)
	var err error
	if p.Spectrum, err = spectrum.At(m, p.State); err != nil {
		return Point{}, fmt.Errorf("the equilibrium %s: %w", format(p.State), err)
	}
	return p, nil
}

// census gathers what a search meets, each thing once.
type census struct {
	sys    *system.System
	plain  *equations
	domain box
	// unit stands in for the size of a coordinate that is near zero.
	unit float64

	roots    []root
	singular []Singular
	doubts   []doubt
	continua [][]float64
	open     []string
}

// doubt is a neighbourhood of a singular point that was not excluded.
type doubt struct {
	at     []float64
	radius float64
}

func newCensus(m *model.Model) *census {
	sys := (*system.System)(m)
	c := &census{sys: sys, plain: newEquations(sys.Residual(), sys.ResidualJacobian(), sys.Dim()), domain: domainOf(m)}
	for _, r := range m.Box() {
		c.unit = min(max(c.unit, r.Hi-r.Lo), 1)
	}
	return c
}

func domainOf(m *model.Model) box {
	var domain box
	for _, r := range m.Box() {
		// An edge such as 0.3 is itself rounded, and an equilibrium on it counts.
		side := around([]float64{r.Lo, r.Hi}, 2*epsilon)
		domain = append(domain, side[0].Hull(side[1]).Meet(interval.Interval{Lo: -math.MaxFloat64, Hi: math.MaxFloat64}))
	}
	return domain
}

func (c *census) full() bool { return len(c.roots)+len(c.singular) >= maxPoints }

// add records a root, unless it is outside the box or already known.
func (c *census) add(r root) {
	if !c.domain.meets(r.within) {
		return
	}
	c.plain.work += len(c.roots)
	if i := slices.IndexFunc(c.roots, func(known root) bool { return known.within.meets(r.within) }); i >= 0 {
		known := &c.roots[i]
		if r.proven && !known.proven {
			*known, r = r, *known
		}
		known.state = known.at()
		known.within.join(r.within)
		return
	}
	// A face leaves out equations, which may be undefined at its zeros.
	if x := r.at(); !c.plain.eval(x, c.plain.all) {
		c.addUndefined(x, r.within)
		return
	}
	c.roots = append(c.roots, r)
}

// credible reports whether an unproven zero may be listed. Beside a pole, rounding
// is so magnified that any value passes for zero.
func (c *census) credible(r root) bool {
	e := c.plain
	e.eval(r.state, e.all)
	e.F.Eval(r.within)
	return !c.besideSingular(r.state) && !slices.ContainsFunc(e.all, func(v int) bool { return e.values[v] != 0 && !e.F.Out(v).Bounded() })
}

// addUndefined lists x if the right-hand side is an indeterminate form there, and
// not a pole or outside a function's domain. The true point lies in within.
func (c *census) addUndefined(x []float64, within box) bool {
	e := c.plain
	limit := make([]float64, len(x))
	exists := e.f.Limit(0, x, nil, limit)
	e.eval(x, e.all)
	e.F.Eval(around(x, 0))
	for i, v := range e.values {
		if math.IsInf(v, 0) || !exists && e.F.Out(i).Empty() {
			return false
		}
	}
	e.F.Eval(within)
	point := Singular{State: x, Vanishes: exists}
	for i, v := range e.values {
		point.Vanishes = point.Vanishes && (limit[i] == 0 || finite(v) && e.F.Out(i).Has(0))
	}
	switch {
	case point.Vanishes && c.sys.IsMap():
		point.Reason = "the map is indeterminate (0/0) but tends to this point"
	case point.Vanishes:
		point.Reason = "the right-hand side is indeterminate (0/0) but tends to zero"
	case exists:
		point.Reason = "the right-hand side is indeterminate (0/0) and its limit is not that of an equilibrium"
	default:
		point.Reason = "the right-hand side is indeterminate (0/0) and has no limit"
	}
	c.addSingular(point)
	return true
}

func (c *census) addSingular(point Singular) {
	if !slices.ContainsFunc(c.singular, func(s Singular) bool { return compare(s.State, point.State) == 0 }) {
		c.singular = append(c.singular, point)
	}
}

// besideSingular reports whether x is too near a singular point for rounding to
// tell whether it is a zero in its own right.
func (c *census) besideSingular(x []float64) bool {
	return slices.ContainsFunc(c.singular, func(s Singular) bool {
		return slices.EqualFunc(x, s.State, func(u, v float64) bool { return math.Abs(u-v) < 1e-6*(math.Abs(v)+c.unit) })
	})
}

func (c *census) leaveSingular(x []float64, radius float64) {
	c.doubts = append(c.doubts, doubt{x, radius})
}

func (c *census) leave(sentence string) {
	if !slices.Contains(c.open, sentence) {
		c.open = append(c.open, sentence)
	}
}
