package ode

import "math"

// factors is the LU decomposition of a complex matrix, which gonum lacks.
// Zeros below a pivot cost nothing, so a banded matrix takes quadratic time.
type factors struct {
	n     int
	lu    []complex128 // the diagonal holds reciprocals
	pivot []int
}

func newFactors(n int) *factors {
	return &factors{n: n, lu: make([]complex128, n*n), pivot: make([]int, n)}
}

// factor decomposes shift·I − a. If that is singular, solve yields NaN.
func (f *factors) factor(shift complex128, a []float64) {
	n := f.n
	for k, v := range a {
		f.lu[k] = complex(-v, 0)
	}
	for i := range n {
		f.lu[i*n+i] += shift
	}
	size := func(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }
	for k := range n {
		best := k
		for i := k + 1; i < n; i++ {
			if size(f.lu[i*n+k]) > size(f.lu[best*n+k]) {
				best = i
			}
		}
		f.pivot[k] = best
		top := f.lu[k*n : (k+1)*n]
		for j := 0; j < n && best != k; j++ {
			top[j], f.lu[best*n+j] = f.lu[best*n+j], top[j]
		}
		top[k] = 1 / top[k]
		for i := k + 1; i < n; i++ {
			row := f.lu[i*n : (i+1)*n]
			if row[k] == 0 {
				continue
			}
			row[k] *= top[k]
			for j := k + 1; j < n; j++ {
				row[j] -= row[k] * top[j]
			}
		}
	}
}

// solve replaces each block of n entries of b by the solution for it.
func (f *factors) solve(b []complex128) {
	for n := f.n; len(b) > 0; b = b[n:] {
		for i := range n {
			b[i], b[f.pivot[i]] = b[f.pivot[i]], b[i]
			for j, l := range f.lu[i*n : i*n+i] {
				b[i] -= l * b[j]
			}
		}
		for i := n - 1; i >= 0; i-- {
			for j := i + 1; j < n; j++ {
				b[i] -= f.lu[i*n+j] * b[j]
			}
			b[i] *= f.lu[i*n+i]
		}
	}
}
