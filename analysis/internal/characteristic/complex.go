package characteristic

import (
	"math"
	"math/cmplx"
)

// Gonum factorises only real matrices, hence the two complex routines here.

func scale(s float64, z complex128) complex128 { return complex(s*real(z), s*imag(z)) }

// abs1 is within √2 of the modulus, and much cheaper.
func abs1(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func squared(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func finite(z complex128) bool { return abs1(z) <= math.MaxFloat64 }

func frobenius(a []complex128) float64 {
	sum := 0.0
	for _, v := range a {
		sum += squared(v)
	}
	return math.Sqrt(sum)
}

// multiply returns the product of a matrix of len(x) columns and x.
func multiply(a, x []complex128) []complex128 {
	y := make([]complex128, len(a)/len(x))
	for i := range y {
		for j, v := range x {
			y[i] += a[i*len(x)+j] * v
		}
	}
	return y
}

// invert inverts a in place by Gauss–Jordan elimination with partial pivoting.
// It returns a positive multiple of the determinant, which itself may overflow.
func invert(a []complex128, pivots []int) (complex128, bool) {
	n := len(pivots)
	phase := complex(1, 0)
	for k := range n {
		p := k
		for i := k + 1; i < n; i++ {
			if abs1(a[i*n+k]) > abs1(a[p*n+k]) {
				p = i
			}
		}
		pivots[k] = p
		row := a[k*n : k*n+n]
		if p != k {
			phase = -phase
			for j := range row {
				row[j], a[p*n+j] = a[p*n+j], row[j]
			}
		}
		shrink := 1 / abs1(row[k])
		if !(shrink > 0 && shrink <= math.MaxFloat64) {
			return 0, false
		}
		unit := scale(shrink, row[k])
		phase *= unit
		phase = scale(1/abs1(phase), phase)
		reciprocal := scale(shrink/squared(unit), cmplx.Conj(unit))
		row[k] = 1
		for j := range row {
			row[j] *= reciprocal
		}
		for i := range n {
			other := a[i*n:][:len(row)]
			if f := other[k]; i != k && f != 0 {
				other[k] = 0
				for j, v := range row {
					other[j] -= f * v
				}
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		if p := pivots[k]; p != k {
			for i := range n {
				a[i*n+k], a[i*n+p] = a[i*n+p], a[i*n+k]
			}
		}
	}
	return phase, true
}

// rotation is a Givens rotation of two neighbouring rows or columns.
type rotation struct{ c, s complex128 }

// zeroing returns the rotation that takes (x, y) to (r, 0).
func zeroing(x, y complex128) rotation {
	r := math.Hypot(cmplx.Abs(x), cmplx.Abs(y))
	if r < 1e-300 {
		return rotation{c: 1}
	}
	return rotation{scale(1/r, x), scale(1/r, y)}
}

// similar applies g to rows i and i+1 of a and its inverse to those columns,
// within the diagonal block from lo to hi.
func (g rotation) similar(a []complex128, n, i, lo, hi int) {
	c, s := cmplx.Conj(g.c), cmplx.Conj(g.s)
	for j := lo; j <= hi; j++ {
		x, y := a[i*n+j], a[i*n+n+j]
		a[i*n+j], a[i*n+n+j] = c*x+s*y, g.c*y-g.s*x
	}
	for j := lo; j <= hi; j++ {
		x, y := a[j*n+i], a[j*n+i+1]
		a[j*n+i], a[j*n+i+1] = g.c*x+g.s*y, c*y-s*x
	}
}

// complexEigenvalues destroys the n×n matrix a and returns its eigenvalues, by
// the implicitly shifted QR algorithm on its Hessenberg form.
func complexEigenvalues(a []complex128, n int) ([]complex128, bool) {
	for j := range n - 2 {
		for i := n - 2; i > j; i-- {
			if a[(i+1)*n+j] != 0 {
				zeroing(a[i*n+j], a[(i+1)*n+j]).similar(a, n, i, 0, n-1)
				a[(i+1)*n+j] = 0
			}
		}
	}
	values, norm := make([]complex128, n), frobenius(a)
	for hi, sweeps := n-1, 0; hi >= 0; {
		// Nilpotent blocks never meet the sharp test, which looks at the diagonal alone.
		lo, floor := hi, epsilon*norm*float64(sweeps/20)
		for lo > 0 && abs1(a[lo*n+lo-1]) > epsilon*(abs1(a[lo*n+lo])+abs1(a[(lo-1)*n+lo-1]))+floor {
			lo--
		}
		if lo == hi {
			if values[hi] = a[hi*n+hi]; !finite(values[hi]) {
				return nil, false
			}
			hi, sweeps = hi-1, 0
			continue
		}
		if lo > 0 {
			a[lo*n+lo-1] = 0
		}
		if sweeps++; sweeps > 300 {
			return nil, false
		}
		shift := wilkinson(a[(hi-1)*n+hi-1], a[(hi-1)*n+hi], a[hi*n+hi-1], a[hi*n+hi])
		if sweeps%10 == 0 { // a cyclic matrix is a fixed point of the usual shift
			shift += scale(abs1(a[hi*n+hi-1]), 0.6+0.4i)
		}
		zeroing(a[lo*n+lo]-shift, a[(lo+1)*n+lo]).similar(a, n, lo, lo, hi)
		for i := lo + 1; i < hi; i++ {
			zeroing(a[i*n+i-1], a[(i+1)*n+i-1]).similar(a, n, i, lo, hi)
			a[(i+1)*n+i-1] = 0
		}
	}
	return values, true
}

// wilkinson returns the eigenvalue of [a b; c d] that is nearer d.
func wilkinson(a, b, c, d complex128) complex128 {
	half := scale(0.5, a-d)
	root := cmplx.Sqrt(half*half + b*c)
	if abs1(half-root) > abs1(half+root) {
		root = -root
	}
	if half+root == 0 {
		return d
	}
	return d - b*c/(half+root)
}
