package system

import (
	"math"
	"strconv"

	"github.com/recount/recount/analysis/internal/tape"
)

// Func is a compiled function of the time, the state and the delayed values.
// It belongs to one goroutine.
type Func struct {
	sys       *System
	program   *tape.Program
	registers []float64
	time      int
	x, taps   []float64 // parts of registers
}

func (s *System) function(key string, outputs func(*tape.Graph) []tape.ID) *Func {
	return s.bind(s.st.program(key, 0, outputs))
}

func (s *System) bind(p *tape.Program) *Func {
	r := p.Registers(s.free)
	inputs := r[s.st.state():][:s.st.width()]
	return &Func{sys: s, program: p, registers: r, time: s.st.time(), x: inputs[:s.Dim()], taps: inputs[s.Dim():]}
}

// Len returns the number of outputs.
func (f *Func) Len() int { return len(f.program.Out) }

// Eval writes the outputs to out. It does not allocate. An argument that the function does not read may be nil.
func (f *Func) Eval(t float64, x, taps, out []float64) {
	r := f.registers
	r[f.time] = t
	// For the few values of most models, a loop is faster than copy.
	for i, v := range x { //nolint:staticcheck // see above
		f.x[i] = v
	}
	for i, v := range taps { //nolint:staticcheck // see above
		f.taps[i] = v
	}
	tape.Run(f.program.Body, r)
	for i, register := range f.program.Out {
		out[i] = r[register]
	}
}

// Tape returns the program, its registers with Setup run, and the register of the first variable.
// The time is the register before it, and the parameters are those before the time.
func (f *Func) Tape() (program *tape.Program, registers []float64, state int) {
	return f.program, f.registers, f.time + 1
}

// RHS returns the right-hand side f.
func (s *System) RHS() *Func {
	return s.function("rhs", func(*tape.Graph) []tape.ID { return s.st.rhs })
}

// Aux returns the further quantities that a simulation reports.
func (s *System) Aux() *Func {
	return s.function("aux", func(*tape.Graph) []tape.ID { return s.st.aux })
}

// Jacobian returns the derivatives of f by the state and then by the taps, row by row.
func (s *System) Jacobian() *Func {
	return s.function("jacobian", func(g *tape.Graph) []tape.ID { return g.Jacobian(s.st.rhs, s.st.state(), s.st.width()) })
}

// TimeDerivative returns ∂f/∂t.
func (s *System) TimeDerivative() *Func {
	return s.function("time", func(g *tape.Graph) []tape.ID { return g.Derive(s.st.rhs, s.st.time()) })
}

// residual is f with each delayed value at the present one, less x for a map.
func (st *structure) residual(g *tape.Graph) []tape.ID {
	f := g.Substitute(st.rhs, func(i int) tape.ID {
		if k := i - st.state() - len(st.vars); k >= 0 {
			i = st.state() + st.taps[k].Var
		}
		return g.Input(i)
	})
	if st.spec.Map {
		for i := range f {
			f[i] = g.Minus(f[i], g.Input(st.state()+i))
		}
	}
	return f
}

// Residual returns the function F of the state that is zero at an equilibrium or a fixed point.
func (s *System) Residual() *Func { return s.function("residual", s.st.residual) }

// ResidualJacobian returns ∂F/∂x, row by row.
func (s *System) ResidualJacobian() *Func {
	return s.function("residual jacobian", func(g *tape.Graph) []tape.ID {
		return g.Jacobian(s.st.residual(g), s.st.state(), s.Dim())
	})
}

// ResidualByParam returns ∂F/∂p.
func (s *System) ResidualByParam(name string) (*Func, error) {
	return s.byParam("residual", name, (*structure).residual)
}

// DelaysByParam returns the derivative of each delay by a parameter.
func (s *System) DelaysByParam(name string) ([]float64, error) {
	f, err := s.byParam("delays", name, func(st *structure, _ *tape.Graph) []tape.ID { return st.delays })
	if err != nil {
		return nil, err
	}
	rates := make([]float64, f.Len())
	f.Eval(0, nil, nil, rates)
	return rates, nil
}

// OnlyDelays reports whether the parameter enters the equations through delays alone.
func (s *System) OnlyDelays(name string) (bool, error) {
	s, input, err := s.input(name)
	if err != nil {
		return false, err
	}
	s.st.mu.Lock()
	defer s.st.mu.Unlock()
	is := func(i int) bool { return i == input }
	return s.st.graph.Reads(is, s.st.delays...) && !s.st.graph.Reads(is, s.st.rhs...), nil
}

func (s *System) byParam(key, name string, outputs func(*structure, *tape.Graph) []tape.ID) (*Func, error) {
	s, input, err := s.input(name)
	if err != nil {
		return nil, err
	}
	return s.function(key+" by "+strconv.Itoa(input), func(g *tape.Graph) []tape.ID { return g.Derive(outputs(s.st, g), input) }), nil
}

// input returns the same system with the parameter free, and its place among the inputs.
func (s *System) input(name string) (*System, int, error) {
	v, err := s.Param(name)
	if err != nil {
		return nil, 0, err
	}
	if _, ok := s.st.inputs[s.key(name)]; !ok {
		if s, err = s.With(name, v); err != nil {
			return nil, 0, err
		}
	}
	return s, s.st.inputs[s.key(name)], nil
}

// History returns the state at times before 0. Call it with a nil state.
func (s *System) History() *Func {
	key := []byte("history ")
	constant := func(i int) bool { return !math.IsNaN(s.start[i]) }
	for i := range s.Dim() {
		key = strconv.AppendBool(key, constant(i))
	}
	f := s.function(string(key), func(g *tape.Graph) []tape.ID {
		outputs := make([]tape.ID, s.Dim())
		for i, id := range s.st.history {
			if outputs[i] = id; constant(i) || id == s.st.missing() {
				outputs[i] = g.Input(s.st.state() + i)
			}
		}
		return outputs
	})
	copy(f.x, s.Initial())
	return f
}
