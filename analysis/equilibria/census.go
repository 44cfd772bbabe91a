package equilibria

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/interval"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/internal/parallel"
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
	c := &census{sys: sys, plain: newEquations(sys.Residual(), sys.ResidualJacobian(), sys.Dim())}
	for _, r := range m.Box() {
		// An edge such as 0.3 is itself rounded, and an equilibrium on it counts.
		side := around([]float64{r.Lo, r.Hi}, 2*epsilon)
		c.domain = append(c.domain, side[0].Hull(side[1]).Meet(interval.Interval{Lo: -math.MaxFloat64, Hi: math.MaxFloat64}))
		c.unit = min(max(c.unit, r.Hi-r.Lo), 1)
	}
	return c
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

// compare orders states. Coordinates that agree to ten digits count as equal, so
// that rounding does not decide the order.
func compare(a, b []float64) int {
	return slices.CompareFunc(a, b, func(u, v float64) int {
		if math.Abs(u-v) > 1e-8*math.Abs(u) {
			return cmp.Compare(u, v)
		}
		return cmp.Compare(round(u, 10), round(v, 10))
	})
}

// report turns the census into a Set.
func (c *census) report(ctx context.Context) (Set, error) {
	m := (*model.Model)(c.sys)
	var roots []root
	for _, r := range c.roots {
		r.state = r.at()
		if len(c.continua) > 0 && c.onContinuum(r.state) {
			c.noteContinuum(r.state)
		} else if _, err := m.Jacobians(r.state); err != nil {
			c.addSingular(Singular{r.state, true, "there is an equilibrium, but the Jacobian is not defined"})
		} else if r.proven || !c.besideSingular(r.state) {
			roots = append(roots, r)
		}
	}
	slices.SortFunc(roots, func(a, b root) int { return cmp.Or(compare(a.state, b.state), slices.Compare(a.state, b.state)) })
	slices.SortFunc(c.singular, func(a, b Singular) int { return compare(a.State, b.State) })
	set := Set{Points: make([]Point, len(roots)), Box: m.Box(), Singular: c.singular, Continua: c.continua, Open: c.sentences()}
	set.Complete = len(set.Open) == 0
	err := parallel.Each(ctx, len(roots), func(i int) (err error) {
		set.Points[i], err = roots[i].point(m)
		return err
	})
	if err != nil {
		return Set{}, err
	}
	return set, nil
}

// sentences returns the text of Open.
func (c *census) sentences() []string {
	var open []string
	for _, x := range c.continua {
		open = append(open, fmt.Sprintf("The equilibria are not isolated: a continuum of them passes through %s. Isolated ones beside it may have been missed.", format(x)))
	}
	doubts := c.doubts
	for _, s := range c.singular {
		sentence, radius := fmt.Sprintf("At %s %s.", format(s.State), s.Reason), 0.0
		doubts = slices.DeleteFunc(doubts, func(d doubt) bool {
			same := compare(d.at, s.State) == 0
			if same {
				radius = max(radius, d.radius, slack)
			}
			return same
		})
		if radius > 0 {
			open = append(open, sentence+fmt.Sprintf(" Equilibria within %.1g of it are not excluded.", radius))
		} else if s.Vanishes {
			open = append(open, sentence)
		}
	}
	for _, d := range doubts {
		open = append(open, fmt.Sprintf("At %s the equations are not smooth, and equilibria within %.1g of it are not excluded.", format(d.at), max(d.radius, slack)))
	}
	open = append(open, c.open...)
	if extra := len(open) - maxListed; extra > 1 {
		open = append(open[:maxListed-1], open[len(open)-1], fmt.Sprintf("There are %d more such places.", extra))
	}
	return open
}
