package interval

import (
	"slices"

	"github.com/recount/recount/analysis/internal/tape"
)

// maxLeaves limits the terms of a sum, or factors of a product, that share looks at.
const maxLeaves = 12

// share bounds a quotient such as xy/(x + y) over a box in which the divisor
// reaches zero. While the divisor's terms have one sign it is at least as large as
// each, and factors that a term has in common with the dividend cancel: the
// example is at most y, where plain interval division gives no bound at all.
func (m *Machine) share(in *tape.Instr) Interval {
	var termSpace, topSpace, bottomSpace [maxLeaves]int32
	terms := m.leaves(termSpace[:0], in.B, tape.Add, maxLeaves)
	signs := Point(0)
	for _, term := range terms {
		signs = signs.Hull(m.r[term])
	}
	if signs.Lo < 0 && signs.Hi > 0 {
		return entire
	}
	bound := inf
	for _, term := range terms {
		top, size := m.leaves(topSpace[:0], in.A, tape.Mul, maxLeaves), Point(1)
		for _, factor := range m.leaves(bottomSpace[:0], term, tape.Mul, maxLeaves) {
			if i := slices.Index(top, factor); i >= 0 {
				top = slices.Delete(top, i, i+1)
			} else {
				size = size.Mul(m.r[factor])
			}
		}
		if size.Has(0) {
			continue
		}
		size = Point(1).div(size)
		for _, factor := range top {
			size = size.Mul(m.r[factor])
		}
		bound = min(bound, size.Mag())
	}
	return Interval{-bound, bound}
}

// leaves appends at most room operands of the chain of op that yields a register.
func (m *Machine) leaves(list []int32, register int32, op tape.Op, room int) []int32 {
	if m.makers == nil {
		m.makers = make([]*tape.Instr, len(m.r))
		for i, in := range m.program.Body {
			m.makers[in.Dst] = &m.program.Body[i]
		}
	}
	in := m.makers[register]
	if in == nil || room < 2 || in.Op != op && (in.Op != tape.Sqr || op != tape.Mul) {
		return append(list, register)
	}
	second, before := in.B, len(list)
	if in.Op == tape.Sqr {
		second = in.A
	}
	list = m.leaves(list, in.A, op, room-1)
	return m.leaves(list, second, op, room-(len(list)-before))
}
