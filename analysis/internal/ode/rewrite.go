package ode

import (
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
)

// reads says which arguments a value depends on.
type reads uint8

const (
	readsTime reads = 1 << iota
	readsState
	readsTaps
)

// A rewriting copies one of a system's functions into a graph of its own, whose
// inputs are the time, the state and the taps. Parameters become constants.
type rewriting struct {
	*tape.Graph
	inputs  int
	outputs []tape.ID
}

// rewrite makes the copy. Each operation is replaced by what image returns for it.
func rewrite(sys *system.System, f *system.Func, image func(w *rewriting, op tape.Op, args []tape.ID, r reads) tape.ID) *rewriting {
	program, registers, state := f.Tape()
	w := &rewriting{Graph: tape.NewGraph(), inputs: 1 + sys.Dim() + len(sys.Taps())}
	nodes, depends := make([]tape.ID, len(registers)), make([]reads, len(registers))
	for r, v := range registers {
		nodes[r] = w.Const(v)
	}
	delays := sys.Delays()
	for i := range w.inputs {
		r := state - 1 + i
		nodes[r], depends[r] = w.Input(i), readsState
		if i == 0 {
			depends[r] = readsTime
		} else if k := i - 1 - sys.Dim(); k >= 0 && delays[sys.Taps()[k].Delay] > 0 {
			depends[r] = readsTaps
		} else if k >= 0 {
			nodes[r] = w.Input(1 + sys.Taps()[k].Var)
		}
	}
	for _, in := range program.Body {
		var args []tape.ID
		for _, r := range []int32{in.A, in.B, in.C}[:in.Op.Arity()] {
			args, depends[in.Dst] = append(args, nodes[r]), depends[in.Dst]|depends[r]
		}
		nodes[in.Dst] = image(w, in.Op, args, depends[in.Dst])
	}
	for _, r := range program.Out {
		w.outputs = append(w.outputs, nodes[r])
	}
	return w
}

// A machine runs a program made from a rewriting.
type machine struct {
	*tape.Program
	registers []float64
}

func (w *rewriting) compile(outputs []tape.ID) machine {
	p := w.Compile(outputs, w.inputs, 0)
	return machine{p, p.Registers(nil)}
}

// run takes the inputs after the time in as many parts as is convenient.
func (m machine) run(out []float64, t float64, inputs ...[]float64) {
	m.registers[0] = t
	next := 1
	for _, part := range inputs {
		next += copy(m.registers[next:], part)
	}
	tape.Run(m.Body, m.registers)
	for i, r := range m.Out {
		out[i] = m.registers[r]
	}
}
