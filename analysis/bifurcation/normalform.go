package bifurcation

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/recount/recount/analysis/internal/characteristic"
	"github.com/recount/recount/analysis/internal/system"
)

// classify sets the first Lyapunov coefficient and the criticality of a Hopf,
// flip or Neimark–Sacker point at u. The coefficient's error includes its change
// from there to beside, a point as far away as u is uncertain. alone says that
// no other root is critical.
func (f *family) classify(p *Point, u, beside []float64, alone bool) {
	p.Criticality = Degenerate
	l1, size, ok := f.coefficient(p, u)
	if !ok {
		return
	}
	p.L1, p.L1Err = l1, 1e-11*size
	if other, _, ok := f.coefficient(p, beside); ok {
		p.L1Err += math.Abs(other - l1)
	}
	switch {
	case !alone || p.Type == NeimarkSacker && resonant(p.Omega) || math.Abs(l1) <= 10*p.L1Err:
	case l1 < 0:
		p.Criticality = Supercritical
	default:
		p.Criticality = Subcritical
	}
}

// resonant reports whether exp(iθ) is a root of unity of order at most 4, at
// which terms that the normal form leaves out are as large as those it keeps.
func resonant(theta float64) bool {
	for order := 1.0; order <= 4; order++ {
		if math.Abs(math.Remainder(order*theta, 2*math.Pi)) < 1e-6 {
			return true
		}
	}
	return false
}

// alone reports whether the roots of p are the only critical ones in r.
func alone(p *Point, r *rootSet, reach float64) bool {
	critical := 0
	for k, growth := range r.growth {
		if math.Abs(growth) <= reach+r.noise(k) {
			critical++
		}
	}
	return critical <= 1 || critical == 2 && p.Type != Flip
}

// coefficient returns l1, and the size of the terms that were summed for it.
//
// It uses the projection formulas of Kuznetsov's "Elements of Applied
// Bifurcation Theory", written with the characteristic matrix Δ so that one form
// serves flows, delay equations and maps. With Δ(λ)q = 0, ‖q‖ = 1 and pΔ′(λ)q = 1,
//
//	c₁ = ½ p·[C(q, q, q̄) + 2B(q, Δ(λ₁₁)⁻¹B(q, q̄)) + B(q̄, Δ(λ₂₀)⁻¹B(q, q))],
//
// where λ₁₁ and λ₂₀ are 0 and 2λ in continuous time, and 1 and λ² for a map.
// At a flip the one real coordinate takes a third of that sum.
func (f *family) coefficient(p *Point, u []float64) (l1, size float64, ok bool) {
	m, delta, err := f.linearise(u)
	if err != nil {
		return 0, 0, false
	}
	sys := (*system.System)(m)
	forms, err := sys.Forms(u[:f.n])
	if err != nil {
		return 0, 0, false
	}
	root := complex(0, p.Omega)
	steady, double, divisor := complex(0, 0), 2*root, complex(p.Omega, 0)
	switch p.Type {
	case NeimarkSacker:
		root = cmplx.Exp(root)
		steady, double, divisor = 1, root*root, root
	case Flip:
		root, steady, double, divisor = -1, 1, 1, -3
	}
	terms, left, ok := cubicTerms(sys, delta, forms, root, steady, double)
	if !ok {
		return 0, 0, false
	}
	var c1 complex128
	for _, term := range terms {
		for i, z := range term {
			c1 += left[i] * z / 2
			size += cmplx.Abs(left[i] * z / divisor)
		}
	}
	l1 = real(c1/divisor) + 0 // never −0
	return l1, size, finite([]float64{l1, size})
}

// simple reports whether q is the only null vector at root, which symmetry often
// prevents. Beside a simple root, Δ⁻¹ turns any vector towards q.
func simple(delta *characteristic.Matrix, root complex128, q []complex128) bool {
	v := make([]complex128, len(q))
	for i := range v {
		v[i] = cmplx.Rect(1, float64(i*i))
	}
	v, ok := delta.Solve(root*(1+1e-11), v)
	return ok && cmplx.Abs(cmplxs.Dot(q, v)) > (1-1e-6)*cmplxs.Norm(v, 2)
}

// cubicTerms returns the three vectors in the formula for c₁, and p.
func cubicTerms(sys *system.System, delta *characteristic.Matrix, forms *system.Forms, root, steady, double complex128) (terms [3][]complex128, p []complex128, ok bool) {
	p, q, ok := delta.Null(root)
	if !ok || !simple(delta, root, q) {
		return terms, nil, false
	}
	delays := sys.Delays()
	// history extends v by the delayed values of the solution v·exp(λt).
	history := func(v []complex128, lambda complex128) []complex128 {
		v = v[:len(v):len(v)]
		for _, tap := range sys.Taps() {
			v = append(v, v[tap.Var]*cmplx.Exp(-lambda*complex(delays[tap.Delay], 0)))
		}
		return v
	}
	phi := history(q, root)
	conjugate := make([]complex128, len(phi))
	for i, z := range phi {
		conjugate[i] = cmplx.Conj(z)
	}
	h11, ok11 := delta.Solve(steady, forms.B(phi, conjugate))
	h20, ok20 := delta.Solve(double, forms.B(phi, phi))
	if !ok11 || !ok20 {
		return terms, nil, false
	}
	cmplxs.Scale(2, h11)
	return [3][]complex128{forms.C(phi, phi, conjugate), forms.B(phi, history(h11, steady)), forms.B(conjugate, history(h20, double))}, p, true
}
