package characteristic

import (
	"errors"
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/lapack"
	"gonum.org/v1/gonum/lapack/gonum"
)

var errEigenvalues = errors.New("the eigenvalue iteration did not converge")

// eigen is the eigendecomposition of a real matrix, as LAPACK packs it.
type eigen struct {
	re, im, left, right []float64
}

// decompose destroys the n×n matrix a. It calls LAPACK directly because
// mat.Eigen costs several times as much on the smallest matrices.
func decompose(a []float64, n int, vectors bool) (eigen, error) {
	left, right, size := lapack.LeftEVNone, lapack.RightEVNone, 0
	if vectors {
		left, right, size = lapack.LeftEVCompute, lapack.RightEVCompute, n*n
	}
	work := 4 * n
	if n > 64 {
		work = 128 * n // room for the blocked algorithms
	}
	space := make([]float64, 2*n+2*size+work)
	e := eigen{space[:n], space[n : 2*n], space[2*n:][:size], space[2*n+size:][:size]}
	if (gonum.Implementation{}).Dgeev(left, right, n, a, n, e.re, e.im, e.left, n, e.right, n, space[2*n+2*size:], work) != 0 {
		return eigen{}, errEigenvalues
	}
	return e, nil
}

// vector unpacks eigenvector j, which is real or the first of a pair.
func (e eigen) vector(packed []float64, j int, v []complex128) {
	for i := range v {
		v[i] = complex(packed[i*len(v)+j], 0)
		if e.im[j] != 0 {
			v[i] += complex(0, packed[i*len(v)+j+1])
		}
	}
}

// undelayed returns Σ A_k, the Jacobian when every delay is 0.
func (c *Matrix) undelayed() []float64 {
	a := make([]float64, c.n*c.n)
	for _, t := range c.terms {
		for _, e := range t.entries {
			a[e.row*c.n+e.col] += e.value
		}
	}
	return a
}

// eigenvalues appends the roots of a block without delay.
func (c *Matrix) eigenvalues(roots []Root) ([]Root, error) {
	n, a := c.n, c.undelayed()
	if n == 1 {
		root := Root{Value: complex(a[0], 0)}
		for _, t := range c.terms {
			for _, e := range t.entries {
				root.Err += e.err + epsilon*math.Abs(e.value)
			}
		}
		return append(roots, root), nil
	}
	e, err := decompose(a, n, true)
	if err != nil {
		return nil, err
	}
	space := make([]complex128, 3*n)
	x, y, residual := space[:n], space[n:2*n], space[2*n:]
	for j := range n {
		if e.im[j] < 0 {
			continue
		}
		lambda := complex(e.re[j], e.im[j])
		e.vector(e.right, j, x)
		e.vector(e.left, j, y)
		shift, spread := c.firstOrder(lambda, x, y, residual)
		root := Root{lambda, 2 * (abs1(shift) + spread)}
		if gap := e.gap(j); !(4*root.Err < gap) {
			root.Err = c.clusterError(lambda)
		} else if abs1(shift) > 4*spread {
			// QR loses a small eigenvalue beside a huge one, but not its eigenvectors.
			root = Root{lambda + shift, 2*spread + abs1(shift)*max(1e-3, 4*abs1(shift)/gap)}
		}
		roots = root.appendTo(roots)
	}
	return roots, nil
}

// gap returns the distance from eigenvalue j to the nearest other one.
func (e eigen) gap(j int) float64 {
	gap := math.Inf(1)
	for i := range e.re {
		if i != j {
			gap = min(gap, max(math.Abs(e.re[i]-e.re[j]), math.Abs(e.im[i]-e.im[j])))
		}
	}
	return gap
}

// firstOrder returns the correction yᴴ(Ax − λx)/yᴴx to an eigenvalue, and the
// spread |y|ᵀE|x|/|yᴴx| that the errors E of A cause. Being componentwise, they
// keep the small eigenvalues of a stiff model sharp.
func (c *Matrix) firstOrder(lambda complex128, x, y, residual []complex128) (complex128, float64) {
	for i := range residual {
		residual[i] = -lambda * x[i]
	}
	spread := 0.0
	for _, t := range c.terms {
		for _, e := range t.entries {
			residual[e.row] += scale(e.value, x[e.col])
			spread += abs1(y[e.row]) * (e.err + epsilon*math.Abs(e.value)) * abs1(x[e.col])
		}
	}
	var defect, overlap complex128
	for i := range y {
		defect += cmplx.Conj(y[i]) * residual[i]
		overlap += cmplx.Conj(y[i]) * x[i]
	}
	return defect / overlap, spread / cmplx.Abs(overlap)
}

// clusterError returns the error of an eigenvalue that is too close to another
// for first-order theory. The backward error of QR touches every entry.
func (c *Matrix) clusterError(lambda complex128) float64 {
	backward, size := term{}, 2*epsilon*c.bound(0)
	for i := range c.n * c.n {
		backward.add(entry{row: i / c.n, col: i % c.n, err: size})
	}
	padded := Matrix{n: c.n, terms: []term{backward}}
	for _, t := range c.terms {
		padded.terms = append(padded.terms, term{entries: t.entries})
	}
	return 2 * padded.radius(lambda, 1)
}
