package model

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/analysis/internal/system"
)

// RHS returns the right-hand side at the constant solution x and time 0.
// Where it is 0/0 but has a limit, that is returned.
func (m *Model) RHS(x []float64) ([]float64, error) {
	return m.evaluate(m.sys().RHS(), x, "the right-hand side")
}

// Jacobians returns the exact derivative of the right-hand side at the constant
// solution x: first by the present state, then by the state at each of Delays.
func (m *Model) Jacobians(x []float64) ([]*mat.Dense, error) {
	entries, err := m.evaluate(m.sys().Jacobian(), x, "the Jacobian")
	if err != nil {
		return nil, err
	}
	n, taps := len(x), m.sys().Taps()
	matrices := make([]*mat.Dense, 1+len(m.Delays()))
	for k := range matrices {
		matrices[k] = mat.NewDense(n, n, nil)
	}
	for i := range n {
		row := entries[i*(n+len(taps)):]
		matrices[0].SetRow(i, row[:n])
		for k, tap := range taps {
			matrices[1+tap.Delay].Set(i, tap.Var, row[n+k])
		}
	}
	return matrices, nil
}

// Eval returns the value of an expression in the model's variables, parameters
// and functions at the constant solution x, or at Initial if x is nil. A prime
// differentiates a function, as in y*g'(x).
func (m *Model) Eval(expression string, x []float64) (float64, error) {
	f, err := m.sys().Expression(expression)
	if err != nil {
		return 0, err
	}
	if x == nil {
		x = m.Initial()
	}
	v, err := m.evaluate(f, x, expression)
	if err != nil {
		return 0, err
	}
	return v[0], nil
}

// Call returns the value of a function that the model defines, such as "g", or of its derivative "g'".
func (m *Model) Call(function string, args ...float64) (float64, error) {
	v, err := m.sys().Call(function, args)
	if err == nil && math.IsNaN(v) {
		return 0, fmt.Errorf("%s is not defined at %v", function, args)
	}
	return v, err
}

func (m *Model) evaluate(f *system.Func, x []float64, what string) ([]float64, error) {
	if err := m.sys().CheckState(x); err != nil {
		return nil, err
	}
	out, taps := make([]float64, f.Len()), m.sys().Steady(x)
	f.Eval(0, x, taps, out)
	if slices.ContainsFunc(out, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }) && !f.Limit(0, x, taps, out) {
		return nil, fmt.Errorf("%s is not defined at %v", what, x)
	}
	return out, nil
}
