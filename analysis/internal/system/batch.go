package system

import "github.com/recount/recount/analysis/internal/tape"

// Batch evaluates a function at tape.Lanes values of one parameter with each
// instruction. It belongs to one goroutine.
type Batch struct {
	// Param is the parameter in each lane. Call Setup after changing it.
	Param *tape.Vector
	// Time and State are the arguments of Run.
	Time  *tape.Vector
	State []tape.Vector
	// Out holds the results of Run. One may be the very vector of a variable, as in y[n+1] = x.
	Out []*tape.Vector

	program   *tape.Program
	registers []tape.Vector
}

// Batch returns the right-hand side of a model without delays, over a parameter.
func (s *System) Batch(param string) (*Batch, error) { return s.BatchOf(param, (*System).RHS) }

// BatchOf is Batch for another function, such as (*System).Jacobian.
func (s *System) BatchOf(param string, function func(*System) *Func) (*Batch, error) {
	s, input, err := s.input(param)
	if err != nil {
		return nil, err
	}
	f := function(s)
	r := tape.Broadcast(f.registers)
	b := &Batch{Param: &r[input], Time: &r[f.time], State: r[f.time+1:][:s.Dim()], program: f.program, registers: r}
	for _, register := range f.program.Out {
		b.Out = append(b.Out, &r[register])
	}
	return b, nil
}

// Setup computes what depends on the parameters alone.
func (b *Batch) Setup() { tape.RunBatch(b.program.Setup, b.registers) }

// Run computes Out.
func (b *Batch) Run() { tape.RunBatch(b.program.Body, b.registers) }
