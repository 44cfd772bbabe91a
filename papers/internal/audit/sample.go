// Package audit holds the steps that the audits of several papers share.
package audit

import (
	"context"
	"fmt"
	"strings"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// Complete finds the equilibria, and fails unless it is proven that the box holds no others.
func Complete(ctx context.Context, m *model.Model) (equilibria.Set, error) {
	all, err := equilibria.Find(ctx, m)
	if err == nil && !all.Complete {
		err = fmt.Errorf("the search for equilibria is not complete: %s", strings.Join(all.Open, " "))
	}
	return all, err
}

// SetPoint gives a sample an equilibrium: each variable's value, the roots
// root1, root2 and so on, and the conditions stable and unstable.
func SetPoint(s *check.Sample, p equilibria.Point) {
	for i, name := range s.Model.Vars() {
		s.Set(name, p.State[i])
	}
	for i, z := range p.Spectrum.Roots {
		s.Set(fmt.Sprint("root", i+1), z)
	}
	if p.Spectrum.Stable || p.Spectrum.Unstable > 0 { // otherwise the roots do not decide, and neither name has a value
		s.Set("stable", p.Spectrum.Stable)
		s.Set("unstable", !p.Spectrum.Stable)
	}
}

// SetJacobian gives a sample the Jacobian at a state, as J11, J12 and so on.
// With a delay, J = A + B·factor, and the entries of A and B are set as well.
func SetJacobian(s *check.Sample, state []float64, factor float64) error {
	j, err := s.Model.Jacobians(state)
	if err != nil {
		return err
	}
	for row := range state {
		for column := range state {
			entry, v := fmt.Sprint(row+1, "", column+1), j[0].At(row, column)
			if len(j) > 1 {
				s.Set("A"+entry, v)
				s.Set("B"+entry, j[1].At(row, column))
				v += factor * j[1].At(row, column)
			}
			s.Set("J"+entry, v)
		}
	}
	return nil
}

// State returns the values that a sample has for the model's variables.
func State(s *check.Sample) []float64 {
	state := make([]float64, 0, len(s.Model.Vars()))
	for _, name := range s.Model.Vars() {
		state = append(state, s.Get(name))
	}
	return state
}

// SetRHS gives a sample the right-hand side at its state, under a name for each equation.
func SetRHS(s *check.Sample, names ...string) error {
	values, err := s.Model.RHS(State(s))
	for i, v := range values {
		s.Set(names[i], v)
	}
	return err
}

// Probe decides by simulation alone whether an equilibrium is stable.
func Probe(c *reports.Cell, m *model.Model, state []float64) (check.Evidence, error) {
	probed, err := orbit.Probe(c.Context(), m, state, orbit.ProbeOptions{Inside: true})
	if err == nil && !probed.Decided {
		err = fmt.Errorf("simulation does not decide: %s", probed.Detail)
	}
	return check.Evidence{Method: "simulation", Holds: probed.Stable, Detail: probed.Detail}, err
}

// StableBySimulation confirms the conclusion "stable" at the equilibrium that SetPoint gave a sample.
func StableBySimulation(c *reports.Cell) func(*check.Sample) (check.Evidence, error) {
	return func(s *check.Sample) (check.Evidence, error) { return Probe(c, s.Model, State(s)) }
}
