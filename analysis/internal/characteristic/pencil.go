package characteristic

import (
	"errors"
	"math"
)

// sweep is the eigenvalue problem for μ in one block.
//
// Δ is a polynomial in z = 1/μ. It is expanded about a point inside the unit circle,
//
//	Δ = P − Σ B_j·wʲ, with w = z − center,
//
// because about z = 0, P is singular at ω = 0 for most population models, and the
// eigenvalues at low frequencies would be noise.
type sweep struct {
	block   *Matrix
	delays  []Dependence
	center  float64
	fixed   *Matrix // P
	varying []varyingTerm
	first   []int // for each variable, the place of its first unknown
	depth   []int // and the highest multiple of τ at which it is read
	size    int
	budget  int // evaluations left
	err     error
}

// varyingTerm is a part of some B_j. Its delay is the part that does not vary.
type varyingTerm struct {
	term
	power int
}

func newSweep(b *Matrix, delays []Dependence) *sweep {
	s := &sweep{
		block: b, fixed: &Matrix{n: b.n, terms: b.terms[:1:1]}, delays: delays,
		first: make([]int, b.n), depth: make([]int, b.n),
	}
	highest := 1
	for k, d := range delays {
		for _, e := range b.terms[1+k].entries {
			s.depth[e.col], highest = max(s.depth[e.col], d.Multiple), max(highest, d.Multiple)
		}
	}
	for v, d := range s.depth {
		s.first[v] = s.size
		s.size += d
	}
	s.center = 1 / math.E / math.Sqrt(float64(highest))
	for k, d := range delays {
		weight := math.Pow(s.center, float64(d.Multiple)) // of wʲ in the binomial expansion of z^Multiple
		for j := 0; j <= d.Multiple; j++ {
			t := term{delay: d.Offset}
			for _, e := range b.terms[1+k].entries {
				t.add(entry{row: e.row, col: e.col, value: weight * e.value})
			}
			if j == 0 {
				s.fixed.terms = append(s.fixed.terms, t)
			} else if len(t.entries) > 0 {
				s.varying = append(s.varying, varyingTerm{t, j})
			}
			weight *= float64(d.Multiple-j) / float64(j+1) / s.center
		}
	}
	s.budget = max(2e9/(3*b.n*b.n*b.n+10*s.size*s.size*s.size+500), 2000)
	return s
}

var errSweep = errors.New("the search for crossings reached its work limit: a fixed delay is very long for rates this fast, or too many variables are delayed")

// eigenvalues returns the values of μ at a frequency. With the unknowns
// u(v, j) = wʲ·x(v), the equations u(v, 1)/w = (P⁻¹ΣBu)(v) and
// u(v, j+1)/w = u(v, j) make 1/w an eigenvalue of a companion matrix.
func (s *sweep) eigenvalues(omega float64) []complex128 {
	if s.budget--; s.budget < 0 {
		s.err = errSweep
	}
	for nudge := epsilon; s.err == nil; nudge *= 4 {
		if _, ok := s.fixed.invert(complex(0, omega)); ok {
			break
		}
		if omega *= 1 + nudge; nudge > 1e3 {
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
				g[row*s.size+s.first[e.col]+t.power-1] += scale(e.value, z*s.fixed.inverse[v*n+e.row])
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
	for i, v := range values {
		values[i] = v / (1 + scale(s.center, v))
	}
	return values
}
