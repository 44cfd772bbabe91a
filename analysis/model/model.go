// Package model reads flows, delay equations and maps. One text gives the
// right-hand side, its exact derivatives and its typeset equations:
//
//	x' = r*x*(1 - x(t - tau))
//	r = 1, tau = 1.6
//	x(0) = 0.5
//	0 <= x <= 5
//
// The language is described in docs/models.md.
package model

import (
	"fmt"
	"math"

	"github.com/recount/recount/analysis/internal/system"
)

// Model is a dynamical system with values for its parameters. It is immutable
// and safe for concurrent use; the With methods return cheap variants.
//
// A name may be given in either spelling: τ or tau, ρ₁ or rho1.
type Model system.System

// Kind tells how a model moves in time.
type Kind string

// The kinds of model.
const (
	Flow  Kind = "flow"
	Delay Kind = "delay"
	Map   Kind = "map"
)

// Range is the numbers from Lo to Hi.
type Range struct{ Lo, Hi float64 }

func (m *Model) sys() *system.System { return (*system.System)(m) }

// Name returns the name of the file that the model was read from.
func (m *Model) Name() string { return m.sys().Spec().At.File.Name }

// Kind returns Delay for any model with a delayed value, also while the delay is zero.
func (m *Model) Kind() Kind {
	switch {
	case m.sys().IsMap():
		return Map
	case len(m.sys().Taps()) > 0:
		return Delay
	}
	return Flow
}

// Autonomous reports whether the equations do not depend on the time itself.
// A forcing whose amplitude is now 0 does not count.
func (m *Model) Autonomous() bool { return m.sys().Autonomous() }

// Vars returns the names of the variables, in the order of their equations and of every state.
func (m *Model) Vars() []string { return m.sys().Vars() }

// Index returns the position of a variable in a state.
func (m *Model) Index(variable string) (int, error) { return m.sys().Index(variable) }

// Params returns the names of the parameters, also those that are defined by others.
func (m *Model) Params() []string { return m.sys().Params() }

// Param returns the value of a parameter.
func (m *Model) Param(name string) (float64, error) { return m.sys().Param(name) }

// Delays returns the value of each delay, in the order of first use.
func (m *Model) Delays() []float64 { return m.sys().Delays() }

// With returns the model with a new value for a parameter, or with a new
// initial value and constant history for a variable. Parameters that are
// defined by this one follow it. A negative delay is an error.
func (m *Model) With(name string, v float64) (*Model, error) {
	s, err := m.sys().With(name, v)
	return (*Model)(s), err
}

// Initial returns the state at time 0. For the variables in Unstarted it is an assumed point of the box.
func (m *Model) Initial() []float64 { return m.sys().Initial() }

// Unstarted returns the variables that were given no initial value.
func (m *Model) Unstarted() []string { return m.sys().Unstarted() }

// WithInitial returns the model with x as its initial state and constant history.
func (m *Model) WithInitial(x []float64) (*Model, error) {
	s, err := m.sys().WithInitial(x)
	return (*Model)(s), err
}

// Box returns the range of each variable in which equilibria are sought. A
// side that the text leaves open lies at ±100, or at the first power of ten
// that is twice as large as every number that the text gives a name or a bound.
func (m *Model) Box() []Range {
	box := make([]Range, m.sys().Dim())
	for i := range box {
		box[i].Lo, box[i].Hi = m.sys().Bounds(i)
	}
	return box
}

// WithBox returns the model with another box.
func (m *Model) WithBox(box []Range) (*Model, error) {
	if len(box) != m.sys().Dim() {
		return nil, fmt.Errorf("a box needs %d ranges, not %d", m.sys().Dim(), len(box))
	}
	lo, hi := make([]float64, len(box)), make([]float64, len(box))
	for i, r := range box {
		if !(r.Lo < r.Hi) || math.IsInf(r.Hi-r.Lo, 0) {
			return nil, fmt.Errorf("the range of %s, from %v to %v, is empty or not finite", m.Vars()[i], r.Lo, r.Hi)
		}
		lo[i], hi[i] = r.Lo, r.Hi
	}
	return (*Model)(m.sys().WithBounds(lo, hi)), nil
}
