// Package characteristic holds the characteristic matrix of a linearised model,
//
//	Δ(λ) = λI − Σ A_k exp(−λτ_k),
//
// and finds the roots of its determinant. For a flow or a map every τ_k is 0,
// and the roots are the eigenvalues of the Jacobian.
package characteristic

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/mat"
)

const epsilon = 0x1p-52

// entry is one coefficient of some A_k, with a bound on its error.
type entry struct {
	row, col   int
	value, err float64
}

// term is one A_k exp(−λτ_k). Delayed Jacobians are nearly always sparse.
type term struct {
	delay   float64
	entries []entry
}

// Matrix is Δ(λ). It has scratch space, so it belongs to one goroutine.
// Matrices and vectors pass as slices, row by row.
type Matrix struct {
	n     int
	terms []term // the undelayed one, then one for each delay of the model

	inverse []complex128 // Δ⁻¹ at the λ of the last call to invert
	factors []complex128 // exp(−λτ_k) there
	pivots  []int
	largest []float64 // in each row, and then in each column
}

// New returns the characteristic matrix for the Jacobians with respect to the
// present state and then to the state at each of the delays, which may be 0.
func New(jacobians []*mat.Dense, delays []float64) *Matrix {
	n, _ := jacobians[0].Dims()
	c := &Matrix{n: n, terms: make([]term, len(jacobians))}
	for k, a := range jacobians {
		if k > 0 {
			c.terms[k].delay = delays[k-1]
		}
		for i := range n {
			for j := range n {
				c.terms[k].add(entry{row: i, col: j, value: a.At(i, j)})
			}
		}
	}
	return c
}

func (t *term) add(e entry) {
	if e.value != 0 || e.err != 0 {
		t.entries = append(t.entries, e)
	}
}

// factor returns exp(−λτ), kept finite so that a zero coefficient gives no NaN.
func (t *term) factor(lambda complex128) complex128 {
	if t.delay == 0 || len(t.entries) == 0 {
		return 1
	}
	return cmplx.Exp(complex(min(-t.delay*real(lambda), 690), -t.delay*imag(lambda)))
}

// norm returns the Frobenius norm of A_k.
func (t *term) norm() float64 {
	sum := 0.0
	for _, e := range t.entries {
		sum = math.Hypot(sum, e.value)
	}
	return sum
}

// At returns Δ(λ).
func (c *Matrix) At(lambda complex128) []complex128 {
	c.load(lambda)
	return append([]complex128(nil), c.inverse...)
}

// Derivative returns Δ′(λ) = I + Σ τ_k A_k exp(−λτ_k).
func (c *Matrix) Derivative(lambda complex128) []complex128 {
	d := make([]complex128, c.n*c.n)
	for i := range c.n {
		d[i*c.n+i] = 1
	}
	for _, t := range c.terms {
		z := scale(t.delay, t.factor(lambda))
		for _, e := range t.entries {
			d[e.row*c.n+e.col] += scale(e.value, z)
		}
	}
	return d
}

// Solve returns Δ(λ)⁻¹b, and false if λ is a root.
func (c *Matrix) Solve(lambda complex128, b []complex128) ([]complex128, bool) {
	if _, ok := c.invert(lambda); !ok {
		return nil, false
	}
	return multiply(c.inverse, b), true
}

// Null returns the null vectors at a simple root λ: Δ(λ)q = 0 with ‖q‖ = 1, and
// the row p with pΔ(λ) = 0 and pΔ′(λ)q = 1. The products are plain ones, so p
// is not to be conjugated. It returns false if there are no such vectors.
func (c *Matrix) Null(lambda complex128) (p, q []complex128, ok bool) {
	for shift := epsilon * c.size(lambda); ; shift *= 16 {
		if _, ok := c.invert(lambda); ok {
			break
		}
		if !(shift > 0 && shift < 1e-8*c.size(lambda)) {
			return nil, nil, false
		}
		lambda += complex(shift, 0)
	}
	// Beside a simple root the inverse is nearly a multiple of qp.
	largest := 0
	for i, v := range c.inverse {
		if abs1(v) > abs1(c.inverse[largest]) {
			largest = i
		}
	}
	row, col, length := largest/c.n, largest%c.n, 0.0
	p, q = make([]complex128, c.n), make([]complex128, c.n)
	for i := range c.n {
		p[i] = c.inverse[row*c.n+i] / c.inverse[largest]
		q[i] = c.inverse[i*c.n+col] / c.inverse[largest]
		length = math.Hypot(length, cmplx.Abs(q[i]))
	}
	for i := range q {
		q[i] = scale(1/length, q[i])
	}
	product := multiply(p, multiply(c.Derivative(lambda), q))[0]
	for i := range p {
		p[i] /= product
	}
	return p, q, product != 0 && finite(product)
}

// load writes Δ(λ) to the scratch space.
func (c *Matrix) load(lambda complex128) {
	n := c.n
	if c.inverse == nil {
		space := make([]complex128, n*n+len(c.terms))
		c.inverse, c.factors, c.pivots = space[:n*n], space[n*n:], make([]int, n)
	}
	clear(c.inverse)
	for k := range c.terms {
		t := &c.terms[k]
		z := t.factor(lambda)
		c.factors[k] = z
		for _, e := range t.entries {
			c.inverse[e.row*n+e.col] -= scale(e.value, z)
		}
	}
	for i := range n {
		c.inverse[i*n+i] += lambda
	}
}

// invert leaves Δ(λ)⁻¹ in the scratch space, and returns a positive multiple of
// det Δ(λ).
func (c *Matrix) invert(lambda complex128) (complex128, bool) {
	c.load(lambda)
	return invert(c.inverse, c.pivots)
}

// trace returns tr(Δ⁻¹A_k) after a call to invert.
func (c *Matrix) trace(k int) complex128 {
	var sum complex128
	for _, e := range c.terms[k].entries {
		sum += scale(e.value, c.inverse[e.col*c.n+e.row])
	}
	return sum
}

// logDerivative returns (log det Δ)′ = tr(Δ⁻¹Δ′) after a call to invert.
func (c *Matrix) logDerivative() complex128 {
	var sum complex128
	for i := range c.n {
		sum += c.inverse[i*c.n+i]
	}
	for k, t := range c.terms {
		if t.delay != 0 {
			sum += scale(t.delay, c.factors[k]) * c.trace(k)
		}
	}
	return sum
}

// bound returns a bound on |λ| for the roots whose real part is at least re.
func (c *Matrix) bound(re float64) float64 {
	sum := 0.0
	for _, t := range c.terms {
		if norm := t.norm(); norm > 0 {
			sum += norm * math.Exp(-re*t.delay)
		}
	}
	return sum
}

// size returns a positive scale for distances near λ.
func (c *Matrix) size(lambda complex128) float64 {
	rate := c.bound(0)
	if longest := c.longestDelay(); longest > 0 {
		rate = min(rate, 1/longest)
	}
	return max(abs1(lambda)+rate, 1e-100)
}

// longestDelay returns the longest delay that has a coefficient, or 0.
func (c *Matrix) longestDelay() float64 {
	longest := 0.0
	for _, t := range c.terms {
		for _, e := range t.entries {
			if e.value != 0 {
				longest = max(longest, t.delay)
				break
			}
		}
	}
	return longest
}
