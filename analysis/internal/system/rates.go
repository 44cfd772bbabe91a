package system

import "github.com/recount/recount/analysis/internal/tape"

// rates returns the outputs of Rates, and then 1 for each that was divided and 0 for the others.
func (st *structure) rates(g *tape.Graph) []tape.ID {
	outputs := st.residual(g)
	divided := make([]tape.ID, len(outputs))
	for i, f := range outputs {
		if q, ok := g.Quotient(f, g.Input(st.state()+i)); ok {
			outputs[i], divided[i] = q, tape.One
		}
	}
	return append(outputs, divided...)
}

// Rates is Residual with each F_i that has the form x_i·G_i replaced by G_i, the
// growth rate per head. It also returns the Jacobian, and which were replaced.
func (s *System) Rates() (rates, jacobian *Func, divided []bool) {
	n := s.Dim()
	rates = s.function("rates", func(g *tape.Graph) []tape.ID { return s.st.rates(g)[:n] })
	jacobian = s.function("rates jacobian", func(g *tape.Graph) []tape.ID { return g.Jacobian(s.st.rates(g)[:n], s.st.state(), n) })
	marks := s.st.program("rates divided", 0, func(g *tape.Graph) []tape.ID { return s.st.rates(g)[n:] })
	for _, register := range marks.Out {
		divided = append(divided, marks.Start[register] == 1)
	}
	return rates, jacobian, divided
}
