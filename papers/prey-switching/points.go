package preyswitching

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/papers/internal/audit"
)

// origin is E₁.
var origin = []float64{0, 0, 0}

// ratios returns, with proof that there is no other, each x̄ = x₁/x₂ at which the prey of both habitats
// can be at rest. The model balance takes its parameters from m.
func ratios(ctx context.Context, balance, m *model.Model) ([]float64, error) {
	for _, name := range balance.Params() {
		v, err := m.Param(name)
		if err != nil {
			return nil, err
		}
		if balance, err = balance.With(name, v); err != nil {
			return nil, err
		}
	}
	all, err := audit.Complete(ctx, balance)
	var list []float64
	for _, p := range all.Positive() {
		list = append(list, p.State[0])
	}
	return list, err
}

// stateAt returns the state with x₁/x₂ = ratio at which x₁ and y are at rest. Two values of the model's
// right-hand side give it, since x₁′ is linear in y, and y′/y is linear in the prey at a fixed ratio.
func stateAt(m *model.Model, ratio float64) ([]float64, error) {
	once, err := m.RHS([]float64{ratio, 1, 1})
	if err != nil {
		return nil, err
	}
	twice, err := m.RHS([]float64{2 * ratio, 2, 2})
	if err != nil {
		return nil, err
	}
	x2 := zeroOfLine(once[2], twice[2]/2)
	return []float64{ratio * x2, x2, zeroOfLine(once[0], twice[0]/2)}, nil
}

func statesAt(m *model.Model, ratios []float64) ([][]float64, error) {
	states := make([][]float64, len(ratios))
	for i, ratio := range ratios {
		var err error
		if states[i], err = stateAt(m, ratio); err != nil {
			return nil, err
		}
	}
	return states, nil
}

func withPredators(states [][]float64) [][]float64 {
	return slices.DeleteFunc(states, func(state []float64) bool { return state[2] <= 0 })
}

// zeroOfLine is where the line with these values at 1 and at 2 vanishes.
func zeroOfLine(at1, at2 float64) float64 { return 1 + at1/(at1-at2) }

// cubic is a Jacobian, with the coefficients of det(λ − J) = λ³ + a₁λ² + a₂λ + a₃.
type cubic struct {
	j          *mat.Dense
	a1, a2, a3 float64
}

func cubicAt(m *model.Model, state []float64) (cubic, error) {
	jacobians, err := m.Jacobians(state)
	if err != nil {
		return cubic{}, err
	}
	j := jacobians[0]
	minor := func(a, b int) float64 { return j.At(a, a)*j.At(b, b) - j.At(a, b)*j.At(b, a) }
	return cubic{j, -j.Trace(), minor(0, 1) + minor(0, 2) + minor(1, 2), -mat.Det(j)}, nil
}

// moved returns the model with another δ₁, and E₂ there. The ratio does not depend on δ₁.
func moved(m *model.Model, ratio, delta float64) (*model.Model, []float64, error) {
	m, err := m.With("delta1", delta)
	if err != nil {
		return nil, nil, err
	}
	state, err := stateAt(m, ratio)
	return m, state, err
}

// gap is (a₁a₂ − a₃)/x₂ at E₂, for another δ₁.
func gap(m *model.Model, ratio, delta float64) (float64, error) {
	m, state, err := moved(m, ratio, delta)
	if err != nil {
		return 0, err
	}
	p, err := cubicAt(m, state)
	return (p.a1*p.a2 - p.a3) / state[1], err
}

// critical returns δ̄₁, at which a₁a₂ = a₃. It may be negative. The gap is linear in δ₁,
// and the checks of equations (8) and (9) would fail if it were not.
func critical(m *model.Model, ratio float64) (float64, error) {
	at1, err := gap(m, ratio, 1)
	if err != nil {
		return 0, err
	}
	at2, err := gap(m, ratio, 2)
	if delta := zeroOfLine(at1, at2); err != nil || !math.IsNaN(delta) && !math.IsInf(delta, 0) {
		return delta, err
	}
	return 0, fmt.Errorf("a₁a₂ − a₃ does not depend on δ₁ at x̄ = %v", ratio)
}

// zeros scans f at n points from 1/end to end, evenly spaced in their logarithm, and interpolates where its sign changes.
func zeros(end float64, n int, f func(float64) (float64, error)) ([]float64, error) {
	var found []float64
	var before, last float64
	for i := range n {
		x := math.Pow(end, 2*float64(i)/float64(n-1)-1)
		v, err := f(x)
		if err != nil {
			return nil, err
		}
		if v*last < 0 {
			found = append(found, before+(x-before)*last/(last-v))
		}
		before, last = x, v
	}
	return found, nil
}
