package interval

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/tape"
)

// maxAssumptions limits how many poles and switches are split into cases at once.
const maxAssumptions = 3

// assumption confines a divisor to one sign, or a switch to one value.
type assumption struct {
	register int32
	within   Interval
}

// fork is the first pole or switch of an evaluation that no assumption settles.
type fork struct {
	register int32
	cases    [3]Interval
	count    int
}

// refine tightens the range y of an instruction that may be undefined or jump.
func (m *Machine) refine(in *tape.Instr, y Interval) Interval {
	switch in.Op {
	case tape.Div:
		b := m.assume(in.B, m.r[in.B])
		if b.Empty() {
			return b
		}
		if b.Lo < 0 && b.Hi > 0 && m.fork.count == 0 {
			m.fork = fork{in.B, [3]Interval{negative, positive}, 2}
		}
		return m.r[in.A].div(b).Meet(m.share(in))
	case tape.Less, tape.LessEq, tape.Equal, tape.Sign, tape.Floor:
		y = m.assume(in.Dst, y)
		if 0 < y.Width() && y.Width() <= 2 && m.fork.count == 0 {
			m.fork = fork{in.Dst, [3]Interval{Point(y.Lo), Point(y.Hi), Point(y.Lo + 1)}, int(y.Width()) + 1}
		}
	}
	return y
}

func (m *Machine) assume(register int32, x Interval) Interval {
	for _, a := range m.assumed {
		if a.register == register {
			x = x.Meet(a.within)
		}
	}
	return x
}

// Narrow shrinks box without losing a point at which all the wanted outputs are
// zero, and returns false if there is none. It evaluates the program and then runs
// it backwards from those zeros (the HC4 contractor of Benhamou, Goualard,
// Granvilliers and Puget), taking each side of a pole or a switch in turn.
// It also returns the number of evaluations that this took.
func (m *Machine) Narrow(box []Interval, wanted []bool) (possible bool, passes int) {
	if m.fixed == nil {
		m.fixed, m.changed = slices.Clone(m.r), make([]bool, len(m.r))
	}
	m.fork.count = 0
	m.Eval(box)
	fork := m.fork
	if !m.backward(wanted) {
		return false, 1
	}
	copy(box, m.r[m.state:])
	if fork.count == 0 || len(m.assumed) == maxAssumptions {
		return true, 1
	}
	start, part := slices.Clone(box), make([]Interval, len(box))
	for _, within := range fork.cases[:fork.count] {
		copy(part, start)
		m.assumed = append(m.assumed, assumption{fork.register, within})
		ok, more := m.Narrow(part, wanted)
		m.assumed, passes = m.assumed[:len(m.assumed)-1], passes+more
		if !ok {
			continue
		}
		for i := range box {
			if possible {
				part[i] = part[i].Hull(box[i])
			}
			box[i] = part[i]
		}
		possible = true
	}
	return possible, passes + 1
}

func (m *Machine) backward(wanted []bool) bool {
	clear(m.changed)
	for i, register := range m.program.Out {
		if wanted[i] && !m.confine(register, Point(0)) {
			return false
		}
	}
	for i := len(m.program.Body) - 1; i >= 0; i-- {
		if in := &m.program.Body[i]; m.changed[in.Dst] && !m.invert(in) {
			return false
		}
	}
	return true
}

// confine narrows a register whose value is needed, and reports whether any is left.
func (m *Machine) confine(register int32, x Interval) bool {
	x = m.r[register].Meet(x)
	if x != m.r[register] || m.flaws[register] != 0 {
		m.r[register], m.changed[register] = x, true
	}
	return !x.Empty()
}

// invert narrows the operands of an instruction to those that can give its result.
func (m *Machine) invert(in *tape.Instr) bool {
	y, a, b := m.r[in.Dst], &m.r[in.A], &m.r[in.B]
	switch in.Op {
	case tape.Add:
		return m.confine(in.A, y.Sub(*b)) && m.confine(in.B, y.Sub(*a))
	case tape.Sub:
		return m.confine(in.A, y.Add(*b)) && m.confine(in.B, a.Sub(y))
	case tape.Mul:
		return m.confine(in.A, a.Solve(*b, y)) && m.confine(in.B, b.Solve(*a, y))
	case tape.Div:
		return m.confine(in.B, m.assume(in.B, *b)) && m.confine(in.A, y.Mul(*b)) && m.confine(in.B, b.Solve(y, *a))
	case tape.Min:
		return m.confine(in.A, Interval{y.Lo, inf}) && m.confine(in.B, Interval{y.Lo, inf})
	case tape.Max:
		return m.confine(in.A, Interval{-inf, y.Hi}) && m.confine(in.B, Interval{-inf, y.Hi})
	case tape.Less, tape.LessEq:
		if y.Lo > 0 {
			return m.order(in.A, in.B)
		}
		return y.Hi >= 1 || m.order(in.B, in.A)
	case tape.If:
		if a.Zero() {
			return m.confine(in.C, y)
		}
		return a.Has(0) || m.confine(in.B, y)
	}
	return m.confine(in.A, preimage(in.Op, y, *a, *b))
}

// order narrows two registers to where the first is at most the second.
func (m *Machine) order(low, high int32) bool {
	return m.confine(low, Interval{-inf, m.r[high].Hi}) && m.confine(high, Interval{m.r[low].Lo, inf})
}

// preimage encloses the points of a that op takes into y, b being its second operand.
func preimage(op tape.Op, y, a, b Interval) Interval {
	either := func(x Interval) Interval { return a.Meet(x).Hull(a.Meet(x.Neg())) }
	switch op {
	case tape.Neg:
		return y.Neg()
	case tape.Sqr:
		return either(y.sqrt())
	case tape.Abs:
		return either(y)
	case tape.Sqrt:
		return y.sqr()
	case tape.Cosh:
		x, _ := increasing(tape.Acosh, y)
		return either(x)
	case tape.Acos:
		return wave(math.Cos, y, 0)
	case tape.Floor:
		return y.Add(Interval{0, 1})
	case tape.Pow:
		if b.Has(0) {
			return a
		}
		x := powPositive(y.abs(), Point(1).div(b))
		if math.Ceil(b.Lo) > b.Hi {
			return x
		}
		return either(x)
	case tape.Tan:
		if a.Mag() > 1e9 || a.Width() > 4 {
			return a
		}
		x := empty
		angle, _ := increasing(tape.Atan, y)
		for k := math.Floor(a.Lo/math.Pi) - 1; k <= a.Hi/math.Pi+1; k++ {
			x = x.Hull(a.Meet(angle.Add(Point(k).Mul(written(math.Pi)))))
		}
		return x
	}
	if int(op) < len(monotones) && monotones[op].inverse != tape.Const {
		x, _ := apply(monotones[op].inverse, y, y)
		return x
	}
	return a
}
