package tape

import "slices"

// Instr sets register Dst to Op of the registers A, B and C.
type Instr struct {
	Op           Op
	Dst, A, B, C int32
}

// Program is straight-line code in which each register is written once. Its
// first registers are the inputs. It is immutable.
type Program struct {
	Start []float64 // every register's first value: the constants, and zeros
	Setup []Instr   // what depends on the fixed inputs alone
	Body  []Instr   // the rest
	Out   []int32   // the register of each output
}

// Compile returns the program that computes outputs from the given number of
// inputs, of which the first few are fixed for the life of a machine.
func (g *Graph) Compile(outputs []ID, inputs, fixed int) *Program {
	p := &Program{Start: make([]float64, inputs)}
	register := map[ID]int32{}
	varies := map[ID]bool{}
	for _, id := range g.reach(outputs) {
		n := g.nodes[id]
		if n.op == Input {
			register[id], varies[id] = int32(n.bits), int(n.bits) >= fixed
			continue
		}
		register[id] = int32(len(p.Start))
		value, isConst := g.Value(id)
		p.Start = append(p.Start, value)
		if isConst {
			continue
		}
		var args [3]int32
		for i, a := range n.args[:n.op.Arity()] {
			args[i], varies[id] = register[a], varies[id] || varies[a]
		}
		in := Instr{n.op, register[id], args[0], args[1], args[2]}
		if varies[id] {
			p.Body = append(p.Body, in)
		} else {
			p.Setup = append(p.Setup, in)
		}
	}
	p.Out = make([]int32, len(outputs))
	for i, id := range outputs {
		p.Out[i] = register[id]
	}
	return p
}

// Registers returns a register file with the fixed inputs set and Setup run.
func (p *Program) Registers(fixed []float64) []float64 {
	r := append([]float64(nil), p.Start...)
	copy(r, fixed)
	Run(p.Setup, r)
	return r
}

// Run executes code on the registers r.
func Run(code []Instr, r []float64) {
	for i := range code {
		in := &code[i]
		a := r[in.A]
		switch in.Op {
		case Add:
			a += r[in.B]
		case Sub:
			a -= r[in.B]
		case Mul:
			a *= r[in.B]
		case Div:
			a /= r[in.B]
		case Sqr:
			a *= a
		case Neg:
			a = -a
		default:
			a = in.Op.Apply(a, r[in.B], r[in.C])
		}
		r[in.Dst] = a
	}
}

// Depends reports whether an output can change with an input, once the fixed
// inputs have the given values. A factor that is then zero hides the other one.
func (p *Program) Depends(input int, fixed []float64) bool {
	zero, depends := make([]bool, len(p.Start)), make([]bool, len(p.Start))
	for i, v := range fixed {
		zero[i] = v == 0
	}
	values := p.Registers(fixed)
	for _, in := range p.Setup {
		zero[in.Dst] = values[in.Dst] == 0
	}
	depends[input] = true
	for _, in := range p.Body {
		zero[in.Dst] = zero[in.A] && (in.Op == Mul || in.Op == Div || in.Op == Neg) || zero[in.B] && in.Op == Mul
		for _, arg := range []int32{in.A, in.B, in.C}[:in.Op.Arity()] {
			depends[in.Dst] = depends[in.Dst] || depends[arg] && !zero[in.Dst]
		}
	}
	return slices.ContainsFunc(p.Out, func(r int32) bool { return depends[r] })
}
