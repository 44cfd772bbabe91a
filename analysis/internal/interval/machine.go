package interval

import "github.com/recount/recount/analysis/internal/tape"

// Machine runs a program on intervals. It belongs to one goroutine.
type Machine struct {
	program *tape.Program
	state   int // the register of the first variable
	r       []Interval
	flaws   []Flaw

	// The rest is made when first needed.
	makers  []*tape.Instr // for each register, the instruction of the body that writes it
	fixed   []Interval    // the registers as Setup left them
	changed []bool        // the registers that a backward pass has narrowed
	assumed []assumption
	fork    fork
}

// New returns a machine for the results of a system.Func's Tape method.
// Parameters and constants stand for the decimal numbers that were rounded to them.
func New(program *tape.Program, registers []float64, state int) *Machine {
	m := &Machine{program: program, state: state, r: make([]Interval, len(registers)), flaws: make([]Flaw, len(registers))}
	for i, v := range registers {
		m.r[i] = written(v)
	}
	m.run(program.Setup)
	for _, in := range program.Setup {
		// A switch on parameters alone takes the side that the solvers take.
		if m.flaws[in.Dst]&Jump != 0 {
			m.settle(registers)
			break
		}
	}
	return m
}

// settle runs Setup again, and gives each undecided step its floating-point value.
func (m *Machine) settle(registers []float64) {
	for i, in := range m.program.Setup {
		if m.run(m.program.Setup[i : i+1]); m.flaws[in.Dst]&Jump != 0 {
			m.r[in.Dst], m.flaws[in.Dst] = written(registers[in.Dst]), 0
		}
	}
}

// Cost returns the number of instructions in one evaluation.
func (m *Machine) Cost() int { return len(m.program.Body) }

// Eval evaluates the program over a box of its variables, and then of its delayed values.
func (m *Machine) Eval(box []Interval) {
	if m.fixed != nil {
		copy(m.r, m.fixed)
	}
	copy(m.r[m.state:], box)
	m.run(m.program.Body)
}

// Out returns the range of the i-th output after Eval.
func (m *Machine) Out(i int) Interval { return m.r[m.program.Out[i]] }

// Flaw returns the flaws of the i-th output after Eval.
func (m *Machine) Flaw(i int) Flaw { return m.flaws[m.program.Out[i]] }

func (m *Machine) run(code []tape.Instr) {
	r, flaws := m.r, m.flaws
	for i := range code {
		in := &code[i]
		a, b, flaw := r[in.A], r[in.A], flaws[in.A]
		if in.Op < tape.If {
			b, flaw = r[in.B], flaw|flaws[in.B]
		}
		var own Flaw
		switch {
		case a.Empty() || b.Empty():
			a, own = empty, Undefined
		case in.Op == tape.Mul:
			a = a.Mul(b)
		case in.Op == tape.Add:
			a = a.Add(b)
		case in.Op == tape.Sub:
			a = a.Sub(b)
		case in.Op == tape.If:
			a, own = m.choose(in)
		default:
			if a, own = apply(in.Op, a, b); own != 0 {
				a = m.refine(in, a)
			}
		}
		r[in.Dst], flaws[in.Dst] = a, flaw|own
	}
}

// choose returns the range of an If. A branch that is not taken may be undefined.
func (m *Machine) choose(in *tape.Instr) (Interval, Flaw) {
	switch condition := m.r[in.A]; {
	case !condition.Has(0):
		return m.r[in.B], m.flaws[in.B]
	case condition.Zero():
		return m.r[in.C], m.flaws[in.C]
	}
	return m.r[in.B].Hull(m.r[in.C]), m.flaws[in.B] | m.flaws[in.C] | Jump
}
