package characteristic

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// Crossing is a pair of roots ±iω that lies on the imaginary axis whenever a
// varying delay τ has ωτ = Phase + 2πk.
type Crossing struct {
	Omega, OmegaErr float64
	Phase, PhaseErr float64 // Phase is in [0, 2π)
	Direction       int     // the sign of d Re λ/dτ; 0 if the roots only touch the axis
}

// Dependence says that one of the model's delays is Multiple·τ + Offset.
type Dependence struct {
	Multiple int
	Offset   float64
}

// Crossings returns every crossing as τ varies, given how each delay depends on it.
//
// With μ = exp(λτ), det Δ(iω) = 0 is an eigenvalue problem for μ whose size is the
// number of delayed variables, and a crossing is a frequency at which an
// eigenvalue has modulus 1. This is the frequency-sweeping test of Chen and Latchman.
func (c *Matrix) Crossings(delays []Dependence) ([]Crossing, error) {
	var all []Crossing
	for _, b := range c.blocks() {
		s := newSweep(b, delays)
		if s.size == 0 {
			continue
		}
		frequencies, err := s.frequencies()
		if err != nil {
			return nil, err
		}
		for len(frequencies) > 0 {
			// Symmetry gives several eigenvalues the same modulus.
			same := 1
			for same < len(frequencies) && frequencies[same].omega <= frequencies[0].omega*(1+1e-11) {
				same++
			}
			all = append(all, s.crossings(frequencies[0], same)...)
			frequencies = frequencies[same:]
		}
		if s.err != nil {
			return nil, s.err
		}
	}
	return all, nil
}

// crossings describes the count eigenvalues of modulus 1 at a frequency.
func (s *sweep) crossings(f frequency, count int) []Crossing {
	values := s.eigenvalues(f.omega)
	h := min(1e-6*f.omega, 1e-3*s.safeStep(f.omega))
	before, after := s.eigenvalues(f.omega-h), s.eigenvalues(f.omega+h)
	offCircle := func(mu complex128) float64 { return math.Abs(cmplx.Abs(mu) - 1) }
	slices.SortFunc(values, func(a, b complex128) int { return cmp.Compare(offCircle(a), offCircle(b)) })
	var list []Crossing
	for _, mu := range values[:min(count, len(values))] {
		nearer := func(a, b complex128) int { return cmp.Compare(squared(a-mu), squared(b-mu)) }
		slope := scale(1/(2*h), cmplx.Log(slices.MinFunc(after, nearer)/slices.MinFunc(before, nearer))) // d log μ/dω
		x := Crossing{Omega: f.omega, Phase: math.Mod(cmplx.Phase(mu)+2*math.Pi, 2*math.Pi), Direction: f.direction}
		if count > 1 && f.direction != 0 {
			x.Direction = cmp.Compare(0, real(slope))
		}
		// An error r in the root λ is an error r·|μ′/μ − τ| in log μ.
		tau := x.Phase / x.Omega
		delta := s.at(tau)
		if _, ok := delta.invert(complex(0, x.Omega)); ok && cmplx.Abs(delta.logDerivative())*x.Omega < 1e5 {
			continue // Newton's method sees no root here, so rounding made this one
		}
		blur := delta.radius(complex(0, x.Omega), 1)*cmplx.Abs(slope-complex(0, tau)) + offCircle(mu) + 8*epsilon
		x.OmegaErr = min(blur/math.Abs(real(slope)), math.Sqrt(blur)*x.Omega) + 4*epsilon*x.Omega
		x.PhaseErr = blur + math.Abs(imag(slope))*x.OmegaErr
		if min(x.Phase, 2*math.Pi-x.Phase) <= min(x.PhaseErr, 1e-9) {
			x.Phase = 0
		}
		list = append(list, x)
	}
	return list
}

// at returns the block for one value of τ.
func (s *sweep) at(tau float64) *Matrix {
	c := &Matrix{n: s.block.n, terms: slices.Clone(s.block.terms)}
	for k, d := range s.delays {
		c.terms[1+k].delay = float64(d.Multiple)*tau + d.Offset
	}
	return c
}
