package characteristic

import (
	"cmp"
	"errors"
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

// sweep is the eigenvalue problem for μ in one block.
type sweep struct {
	block   *Matrix
	fixed   *Matrix // P: the terms that do not depend on τ
	varying []varyingTerm
	delays  []Dependence
	first   []int // for each variable, the place of its first unknown
	depth   []int // and the highest multiple of τ at which it is read
	size    int
	budget  int // evaluations left
	err     error
}

// varyingTerm is a term whose delay is its own plus a multiple of τ.
type varyingTerm struct {
	term
	multiple int
}

func newSweep(b *Matrix, delays []Dependence) *sweep {
	s := &sweep{
		block: b, fixed: &Matrix{n: b.n, terms: b.terms[:1:1]}, delays: delays,
		first: make([]int, b.n), depth: make([]int, b.n),
	}
	for k, d := range delays {
		t := term{d.Offset, b.terms[1+k].entries}
		if d.Multiple == 0 {
			s.fixed.terms = append(s.fixed.terms, t)
			continue
		}
		s.varying = append(s.varying, varyingTerm{t, d.Multiple})
		for _, e := range t.entries {
			s.depth[e.col] = max(s.depth[e.col], d.Multiple)
		}
	}
	for v, d := range s.depth {
		s.first[v] = s.size
		s.size += d
	}
	s.budget = max(2e9/(3*b.n*b.n*b.n+10*s.size*s.size*s.size+500), 2000)
	return s
}

var errSweep = errors.New("the search for crossings reached its work limit: a fixed delay is very long for rates this fast, or too many variables are delayed")

// eigenvalues returns the values of μ at a frequency. The unknowns are the
// delayed values u(v, j) = x(v)/μʲ, so μ·u(v, 1) = x(v) = (P⁻¹ΣBu)(v) and
// μ·u(v, j+1) = u(v, j).
func (s *sweep) eigenvalues(omega float64) []complex128 {
	if s.budget--; s.budget < 0 {
		s.err = errSweep
	}
	for nudge := epsilon; s.err == nil; nudge *= 4 {
		if _, ok := s.fixed.invert(complex(0, omega)); ok {
			break
		}
		if omega *= 1 + nudge; nudge > 1e-6 {
			s.err = errEigenvalues
		}
	}
	if s.err != nil {
		return make([]complex128, s.size)
	}
	n, g := s.block.n, make([]complex128, s.size*s.size)
	for v, depth := range s.depth {
		if depth == 0 {
			continue
		}
		row := s.first[v]
		for _, t := range s.varying {
			z := t.factor(complex(0, omega))
			for _, e := range t.entries {
				g[row*s.size+s.first[e.col]+t.multiple-1] += scale(e.value, z*s.fixed.inverse[v*n+e.row])
			}
		}
		for j := 1; j < depth; j++ {
			g[(row+j)*s.size+row+j-1] = 1
		}
	}
	values, ok := complexEigenvalues(g, s.size)
	if !ok {
		s.err = errEigenvalues
		return make([]complex128, s.size)
	}
	return values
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
		blur := s.at(tau).radius(complex(0, x.Omega), 1)*cmplx.Abs(slope-complex(0, tau)) + offCircle(mu) + 8*epsilon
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
