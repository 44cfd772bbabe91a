package ode

import (
	"math"
	"math/cmplx"
	"sync"

	"gonum.org/v1/gonum/mat"
)

const (
	stages = 5
	modes  = 3 // of the differentiation matrix: one real, and two conjugate pairs
)

// radauNodes are the roots of P₅ − P₄ (Legendre polynomials) on [0, 1].
var radauNodes = [stages]float64{0.05710419611451768, 0.2768430136381238, 0.5835904323689168, 0.8602401356562195, 1}

// collocation holds what follows from the nodes. A polynomial that vanishes at
// 0 is given by its values at them.
type collocation struct {
	monomial    [stages][stages]float64 // from values to the coefficients of θ to θ⁵
	derivative  [stages][stages]float64 // from values to slopes
	eigenvalue  [modes]complex128       // of derivative; the real one first
	right, left [modes][stages]complex128
}

var radauTables = sync.OnceValue(func() *collocation {
	powers, slopes := mat.NewDense(stages, stages, nil), mat.NewDense(stages, stages, nil)
	for i, c := range radauNodes {
		for k := range stages {
			powers.Set(i, k, math.Pow(c, float64(k+1)))
			slopes.Set(i, k, float64(k+1)*math.Pow(c, float64(k)))
		}
	}
	var (
		monomial, derivative mat.Dense
		eigen                mat.Eigen
		right, left          mat.CDense
		t                    collocation
	)
	if err := monomial.Inverse(powers); err != nil {
		panic(err)
	}
	derivative.Mul(slopes, &monomial)
	eigen.Factorize(&derivative, mat.EigenBoth)
	eigen.VectorsTo(&right)
	eigen.LeftVectorsTo(&left)
	for i := range stages {
		mat.Row(t.monomial[i][:], i, &monomial)
		mat.Row(t.derivative[i][:], i, &derivative)
	}
	pairs := 0
	for k, value := range eigen.Values(nil) {
		m, weight := 0, complex(1, 0)
		if imag(value) < 0 {
			continue
		} else if imag(value) > 0 { // it stands for its conjugate too
			pairs++
			m, weight = pairs, 2
		}
		var product complex128
		for i := range stages {
			product += cmplx.Conj(left.At(i, k)) * right.At(i, k)
		}
		t.eigenvalue[m] = value
		for i := range stages {
			t.right[m][i], t.left[m][i] = weight*right.At(i, k), cmplx.Conj(left.At(i, k))/product
		}
	}
	return &t
})

// radau is the five-stage Radau IIA method: L-stable, of order 9 at the ends of
// a step, with a collocation polynomial of degree 5 between them. Its stages
// are found by simplified Newton iteration, decoupled in the eigenvectors of
// the method (Hairer and Wanner, Solving Ordinary Differential Equations II,
// section IV.8). The Jacobian only steers that iteration, so delays and tangent
// vectors need no derivatives of their own.
type radau struct {
	*collocation
	z, residual [][stages]float64 // by variable and stage
	jacobian    []float64
	lu          [modes]*factors
	w           []complex128
	y, f        []float64
	fresh       bool // the step starts at a jump
}

func newRadau(n, dim int) *radau {
	r := &radau{
		collocation: radauTables(), jacobian: make([]float64, n*n),
		z: make([][stages]float64, dim), residual: make([][stages]float64, dim),
		w: make([]complex128, dim), y: make([]float64, dim), f: make([]float64, dim),
	}
	for m := range r.lu {
		r.lu[m] = newFactors(n)
	}
	return r
}

func (*radau) order() float64 { return stages + 1 }

func (r *radau) try(s *Solver, p *Piece) float64 {
	h := p.To - p.From
	s.field.newtonMatrix(s.T, s.X, h, r.jacobian)
	for m, lu := range r.lu {
		lu.factor(r.eigenvalue[m]/complex(h, 0), r.jacobian)
	}
	for i, x := range s.X {
		for j, c := range radauNodes {
			r.z[i][j] = horner(&p.Poly[i], c) - x
		}
	}
	last := math.Inf(1)
	for k := range 10 {
		if !r.residuals(s, p) {
			return math.NaN()
		}
		change := r.correct(s, p)
		// A change that has stalled well inside the tolerance is rounding.
		if change < 1e-3 || k > 0 && (change*change < 1e-3*last || change < 0.1) {
			return r.defect(s, p)
		}
		if !(change < last) && k > 1 || !finite(change) {
			break
		}
		last = change
	}
	return unconverged
}

// residuals measures how far the polynomial is from solving the equation at the nodes.
func (r *radau) residuals(s *Solver, p *Piece) bool {
	h := p.To - p.From
	for j, c := range radauNodes {
		for i, x := range s.X {
			r.y[i] = x + r.z[i][j]
		}
		if !s.field.eval(p.From+c*h, r.y, r.f) {
			return false
		}
		for i, f := range r.f {
			r.residual[i][j] = f - dot(&r.derivative[j], &r.z[i])/h
		}
	}
	return true
}

// correct takes one Newton step, and returns its size in units of the tolerance.
func (r *radau) correct(s *Solver, p *Piece) float64 {
	change := 0.0
	for m, lu := range r.lu {
		for i := range r.w {
			var re, im float64
			for j, v := range r.residual[i] {
				re, im = re+real(r.left[m][j])*v, im+imag(r.left[m][j])*v
			}
			r.w[i] = complex(re, im)
		}
		lu.solve(r.w)
		for i, w := range r.w {
			for j, v := range r.right[m] {
				r.z[i][j] += real(v * w)
			}
		}
	}
	for i, x := range s.X {
		s.trial[i] = x + r.z[i][stages-1]
	}
	s.allow(s.trial)
	for i, x := range s.X {
		next := [terms]float64{x}
		for k := range stages {
			next[k+1] = dot(&r.monomial[k], &r.z[i])
		}
		for _, theta := range [...]float64{0.25, 0.6, 1} {
			change = max(change, math.Abs(horner(&next, theta)-horner(&p.Poly[i], theta))/s.allowed[i])
		}
		p.Poly[i] = next
	}
	return change
}

// defect estimates the error from how badly the polynomial solves the equation
// halfway between two nodes, filtered through the Newton matrix. The usual
// estimate does this at the start of the step, where it cannot see the error
// of interpolating a stiff variable, on which rows, events and delays depend.
func (r *radau) defect(s *Solver, p *Piece) float64 {
	t := p.From + (radauNodes[1]+radauNodes[2])/2*(p.To-p.From)
	p.State(t, r.y)
	if !s.field.eval(t, r.y, r.f) || !s.field.eval(p.To, s.trial, s.trialSlope) {
		return math.NaN()
	}
	for i, f := range r.f {
		r.w[i] = complex(f-p.Slope(i, t), 0)
	}
	err := r.filter(s)
	if r.fresh { // no node would see a brief transient after the jump
		for i, f := range s.slope {
			r.w[i] = complex(f-p.Slope(i, p.From), 0)
		}
		err = max(err, r.filter(s)/4)
	}
	return err
}

// filter turns the defect in w into an error, in units of the tolerance.
func (r *radau) filter(s *Solver) float64 {
	r.lu[0].solve(r.w)
	err := 0.0
	for i, w := range r.w {
		err = max(err, math.Abs(real(w))/s.allowed[i])
	}
	return err
}

// radius estimates the modulus of the Jacobian's largest eigenvalue by the power method.
func (r *radau) radius() float64 {
	const rounds = 6
	n := r.lu[0].n
	v, w := r.y[:n], r.f[:n]
	for i := range v {
		v[i] = math.Cos(2.4 * float64(i))
	}
	growth := 1.0
	for k := range rounds {
		size := 0.0
		for i := range w {
			w[i] = 0
			for j, a := range r.jacobian[i*n : (i+1)*n] {
				w[i] += a * v[j]
			}
			size = max(size, math.Abs(w[i]))
		}
		if size == 0 {
			return 0
		}
		for i := range v {
			v[i] = w[i] / size
		}
		if k >= rounds-2 { // two rounds span a conjugate pair
			growth *= size
		}
	}
	return math.Sqrt(growth)
}

func dot(a, b *[stages]float64) float64 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] + a[4]*b[4]
}
