package interval

import (
	"slices"

	"github.com/recount/recount/analysis/internal/tape"
)

// Plain division gives no bound over a box in which the divisor reaches zero. The
// commonest such quotients in models are bounded all the same, because a factor
// cancels, and this file finds those bounds.

// maxLeaves limits the terms of a sum, or factors of a product, that are looked at.
const maxLeaves = 12

// share bounds a quotient whose divisor is a sum of terms of one sign, and so is
// at least as large as each: xy/(x + y) is at most xy/x, which is y.
func (m *Machine) share(in *tape.Instr) Interval {
	var space [maxLeaves]int32
	terms := m.terms(space[:0], in.B, maxLeaves)
	if len(terms) == 1 {
		return m.cancel(in.A, in.B)
	}
	signs := Point(0)
	for _, term := range terms {
		signs = signs.Hull(m.r[term])
	}
	if signs.Lo < 0 && signs.Hi > 0 {
		return entire
	}
	bound := m.over(in.A, terms, 5)
	return Interval{-bound, bound}
}

// over bounds the size of a register over the largest of some terms.
func (m *Machine) over(top int32, terms []int32, depth int) float64 {
	bound := inf
	for _, term := range terms {
		bound = min(bound, m.cancel(top, term).Mag())
	}
	in := m.maker(top)
	if bound < inf || in == nil || depth == 0 {
		return bound
	}
	switch in.Op {
	case tape.Add, tape.Sub:
		return addUp(m.over(in.A, terms, depth-1), m.over(in.B, terms, depth-1))
	case tape.Mul:
		return min(mulUp(m.over(in.A, terms, depth-1), m.r[in.B].Mag()), mulUp(m.over(in.B, terms, depth-1), m.r[in.A].Mag()))
	case tape.Neg:
		return m.over(in.A, terms, depth-1)
	}
	return inf
}

func (m *Machine) maker(register int32) *tape.Instr {
	if m.makers == nil {
		m.makers = make([]*tape.Instr, len(m.r))
		for i, in := range m.program.Body {
			m.makers[in.Dst] = &m.program.Body[i]
		}
	}
	return m.makers[register]
}

// terms appends at most room registers that add up to the given one.
func (m *Machine) terms(list []int32, register int32, room int) []int32 {
	in := m.maker(register)
	if in == nil || in.Op != tape.Add || room < 2 {
		return append(list, register)
	}
	before := len(list)
	list = m.terms(list, in.A, room-1)
	return m.terms(list, in.B, room-(len(list)-before))
}

// cancel returns the range of a quotient without the factors that its sides share.
func (m *Machine) cancel(top, bottom int32) Interval {
	a, b := product{scale: Point(1)}, product{scale: Point(1)}
	m.factor(&a, top, maxLeaves)
	m.factor(&b, bottom, maxLeaves)
	left := a.zeros[:a.count]
	for _, register := range b.zeros[:b.count] {
		if i := slices.Index(left, register); i >= 0 {
			left = slices.Delete(left, i, i+1)
		} else {
			return entire
		}
	}
	for _, register := range left {
		a.scale = a.scale.Mul(m.r[register])
	}
	if b.scale.Has(0) {
		return entire
	}
	return a.scale.div(b.scale)
}

// product is a number in scale, times some registers that may be zero.
type product struct {
	scale Interval
	zeros [maxLeaves]int32
	count int
}

// factor multiplies p by a register. By the mean value theorem exp(w) − 1 is
// w·exp(ξ) and sin w is w·cos ξ, with ξ between 0 and w: so the w cancels in the
// rates w/(1 − exp(−w)) of Hodgkin and Huxley.
func (m *Machine) factor(p *product, register int32, depth int) {
	in, value := m.maker(register), m.r[register]
	if !value.Has(0) || p.count == maxLeaves {
		p.scale = p.scale.Mul(value)
		return
	}
	op := tape.Const
	if in != nil && depth > 0 {
		op = in.Op
	}
	through := func(scale Interval, inner int32) {
		p.scale = p.scale.Mul(scale)
		m.factor(p, inner, depth-1)
	}
	switch {
	case op == tape.Mul:
		m.factor(p, in.A, depth/2)
		m.factor(p, in.B, depth/2)
	case op == tape.Sqr:
		m.factor(p, in.A, depth/2)
		m.factor(p, in.A, depth/2)
	case op == tape.Neg:
		through(Point(-1), in.A)
	case op == tape.Div && !m.r[in.B].Has(0):
		through(Point(1).div(m.r[in.B]), in.A)
	case op == tape.Sin:
		slope, _ := apply(tape.Cos, m.r[in.A].Hull(Point(0)), entire)
		through(slope, in.A)
	case op == tape.Sub && m.isExp(in.A) && m.r[in.B] == Point(1):
		through(m.r[in.A].Hull(Point(1)), m.maker(in.A).A)
	case op == tape.Sub && m.isExp(in.B) && m.r[in.A] == Point(1):
		through(m.r[in.B].Hull(Point(1)).Neg(), m.maker(in.B).A)
	default:
		p.zeros[p.count] = register
		p.count++
	}
}

func (m *Machine) isExp(register int32) bool {
	in := m.maker(register)
	return in != nil && in.Op == tape.Exp
}
