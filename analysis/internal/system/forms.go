package system

import (
	"errors"
	"math/bits"
	"math/cmplx"
	"slices"
	"strconv"

	"github.com/recount/recount/analysis/internal/tape"
)

// Forms holds the exact second and third derivatives of the right-hand side
// at an equilibrium, as multilinear forms. Their arguments have one entry for
// each variable and then one for each tap. It belongs to one goroutine.
type Forms struct {
	second, third *Func
	x, taps       []float64
}

// Steady returns the taps of the constant solution x.
func (s *System) Steady(x []float64) []float64 {
	taps := make([]float64, len(s.Taps()))
	for k, tap := range s.Taps() {
		taps[k] = x[tap.Var]
	}
	return taps
}

// Forms returns the higher derivatives at the constant solution x.
func (s *System) Forms(x []float64) (*Forms, error) {
	if err := s.CheckState(x); err != nil {
		return nil, err
	}
	f := &Forms{second: s.directional(2), third: s.directional(3), x: slices.Clone(x), taps: s.Steady(x)}
	ones := slices.Repeat([]complex128{1}, s.st.width())
	if slices.ContainsFunc(append(f.B(ones, ones), f.C(ones, ones, ones)...), func(z complex128) bool { return cmplx.IsNaN(z) || cmplx.IsInf(z) }) {
		return nil, errors.New("the right-hand side has no third derivative at this state")
	}
	return f, nil
}

// directional differentiates along as many directions as order, which are further inputs.
func (s *System) directional(order int) *Func {
	st := s.st
	return s.bind(st.program("form "+strconv.Itoa(order), order, func(g *tape.Graph) []tape.ID {
		outputs := st.rhs
		for k := 1; k <= order; k++ {
			outputs = g.Along(outputs, func(i int) tape.ID {
				if i < st.state() || i >= st.state()+st.width() {
					return tape.Zero
				}
				return g.Input(i + k*st.width())
			})
		}
		return outputs
	}))
}

// B returns the second derivative along u and v.
func (f *Forms) B(u, v []complex128) []complex128 { return f.apply(f.second, u, v) }

// C returns the third derivative along u, v and w.
func (f *Forms) C(u, v, w []complex128) []complex128 { return f.apply(f.third, u, v, w) }

// apply expands the form over the real and imaginary parts of its arguments.
func (f *Forms) apply(form *Func, vectors ...[]complex128) []complex128 {
	width := len(f.x) + len(f.taps)
	directions := form.registers[form.time+1+width:]
	sum, out := make([]complex128, len(f.x)), make([]float64, len(f.x))
	for parts := range uint(1) << len(vectors) {
		for k, vector := range vectors {
			for i, z := range vector[:width] {
				directions[k*width+i] = [2]float64{real(z), imag(z)}[parts>>k&1]
			}
		}
		form.Eval(0, f.x, f.taps, out)
		unit := [4]complex128{1, 1i, -1, -1i}[bits.OnesCount(parts)]
		for i, v := range out {
			sum[i] += unit * complex(v, 0)
		}
	}
	return sum
}
