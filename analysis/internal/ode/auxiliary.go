package ode

import "github.com/recount/recount/analysis/internal/system"

// A Row is a state followed by the system's auxiliary quantities.
type Row struct {
	aux    *system.Func
	values []float64
}

// NewRow returns room for one row.
func NewRow(sys *system.System) *Row {
	aux := sys.Aux()
	return &Row{aux, make([]float64, sys.Dim()+aux.Len())}
}

// Fill returns the row, which is valid until the next call. A quantity that has no value is NaN or infinite.
func (r *Row) Fill(t float64, x, taps []float64) []float64 {
	aux := r.values[copy(r.values, x):]
	if r.aux.Eval(t, x, taps, aux); !allFinite(aux) {
		r.aux.Limit(t, x, taps, aux)
	}
	return r.values
}

// Taps returns the delayed values at a time t of the last step, at which the state is x.
func (s *Solver) Taps(t float64, x []float64) []float64 { return s.field.look(t, x) }
