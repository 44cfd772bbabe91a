package characteristic

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestNullVectors(t *testing.T) {
	// x″ = −3x + x(t − π/2) has the roots ±2i.
	c := New([]*mat.Dense{mat.NewDense(2, 2, []float64{0, 1, -3, 0}), mat.NewDense(2, 2, []float64{0, 0, 1, 0})}, []float64{math.Pi / 2})
	root, ok := c.Refine(0.1 + 2.1i)
	if !ok || cmplx.Abs(root-2i) > 1e-15 {
		t.Fatalf("Newton's method gives %v, %v", root, ok)
	}
	p, q, ok := c.Null(root)
	if !ok {
		t.Fatal("no null vectors")
	}
	delta := c.At(root)
	left := []complex128{p[0]*delta[0] + p[1]*delta[2], p[0]*delta[1] + p[1]*delta[3]}
	product := multiply(p, multiply(c.Derivative(root), q))[0]
	if frobenius(multiply(delta, q))+frobenius(left)+cmplx.Abs(product-1)+math.Abs(frobenius(q)-1) > 1e-14 {
		t.Errorf("p = %v and q = %v are not normalised null vectors", p, q)
	}
	if x, ok := c.Solve(1i, []complex128{1, 2}); !ok || cmplx.Abs(multiply(c.At(1i), x)[1]-2) > 1e-14 {
		t.Errorf("Solve gives %v, %v", x, ok)
	}
}

// The sums of the powers of the eigenvalues are the traces of the matrix's powers.
func TestComplexEigenvalues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		n, density := 1+rng.IntN(8), rng.Float64()
		a := make([]complex128, n*n)
		for i := range a {
			if rng.Float64() < density { // sparse whole numbers give nilpotent and cyclic blocks
				a[i] = complex(float64(rng.IntN(3)-1), float64(rng.IntN(2)))
			}
		}
		values, ok := complexEigenvalues(slices.Clone(a), n)
		if !ok {
			t.Fatalf("no convergence on %v", a)
		}
		for power := 1; power <= n; power++ {
			var difference complex128
			for i, v := range values {
				column, raised := make([]complex128, n), complex(1, 0)
				column[i] = 1
				for range power {
					column, raised = multiply(a, column), raised*v
				}
				difference += column[i] - raised
			}
			if cmplx.Abs(difference) > 1e-13*math.Pow(1+frobenius(a), float64(power)) {
				t.Fatalf("%v are not the eigenvalues of %v", values, a)
			}
		}
	}
}
