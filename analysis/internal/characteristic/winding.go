package characteristic

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"
)

var (
	errOnRoot = errors.New("a root lies on the contour")
	errBudget = errors.New("the work limit was reached")
)

// stride bounds ‖Δ(λ)⁻¹Δ(μ) − I‖ over one step from λ to μ. Below 1, no root
// lies on the step; at 0.8, the trace of that matrix gives the change in
// arg det Δ to within 1.6, which settles the multiple of 2π.
const stride = 0.8

// walker follows arg det Δ along lines, for the argument principle.
type walker struct {
	*Matrix
	steps int // how many more it may take

	gains   []float64    // ‖Δ⁻¹A_k exp(−λτ_k)‖
	traces  []complex128 // tr(Δ⁻¹A_k)
	before  []complex128 // exp(−λτ_k) at the start of a step
	product []complex128 // Δ⁻¹A_k

	// The norms are taken after a diagonal similarity, which changes no determinant.
	// It follows λ, since the exponentials unbalance a loop by orders of magnitude.
	scales []float64 // its squared diagonal
	sizes  []float64 // the squared entries of what it should balance
}

func newWalker(c *Matrix) *walker {
	k := len(c.terms)
	return &walker{
		Matrix: c, gains: make([]float64, k), traces: make([]complex128, k),
		before: make([]complex128, k), product: make([]complex128, c.n*c.n),
		scales: slices.Repeat([]float64{1}, c.n), sizes: make([]float64, c.n*c.n),
	}
}

// turn returns the change in arg det Δ from a to b, which is straight above a or
// straight to its right, so that no exponential grows on the way.
func (w *walker) turn(a, b complex128) (float64, error) {
	direction := complex(1, 0)
	if real(a) == real(b) {
		direction = 1i
	}
	det, ok := w.invert(a)
	for i := 0; ok && i < 2 && w.n > 1; i++ {
		w.step() // the scales were last fitted somewhere else
	}
	total := 0.0
	for ok && a != b {
		if w.steps--; w.steps < 0 {
			return 0, errBudget
		}
		h, slope := w.step()
		if !(h > 16*epsilon*abs1(a)) {
			return 0, errOnRoot
		}
		next := b
		if h < abs1(b-a) {
			next = a + scale(h, direction)
		}
		previous := det
		det, ok = w.invert(next)
		estimate := (next - a) * slope
		for k, trace := range w.traces {
			estimate -= trace * (w.factors[k] - w.before[k])
		}
		change := cmplx.Phase(det * cmplx.Conj(previous))
		total += change + 2*math.Pi*math.Round((imag(estimate)-change)/(2*math.Pi))
		a = next
	}
	if !ok || math.IsNaN(total) {
		return 0, errOnRoot
	}
	return total, nil
}

// step returns the length of a safe step from the λ last inverted, and tr Δ⁻¹.
func (w *walker) step() (float64, complex128) {
	var slope complex128
	for i := range w.n {
		slope += w.inverse[i*w.n+i]
	}
	clear(w.sizes)
	rate := w.norm(w.inverse, 1)
	for k, t := range w.terms {
		if w.before[k] = w.factors[k]; t.delay == 0 || len(t.entries) == 0 {
			continue
		}
		clear(w.product)
		for _, e := range t.entries {
			for i := 0; i < len(w.product); i += w.n {
				w.product[i+e.col] += scale(e.value, w.inverse[i+e.row])
			}
		}
		z := cmplx.Abs(w.factors[k])
		w.gains[k] = z * w.norm(w.product, z*t.delay)
		w.traces[k] = w.trace(k)
	}
	// An exponential changes by at most min(hτ, 2) times itself, so a weak term
	// does not limit the step however long its delay. The second pass uses that.
	h := 0.0
	for range 2 {
		room, growth := stride, rate
		for k, t := range w.terms {
			if gain := w.gains[k]; h*t.delay >= 2 {
				room -= 2 * gain
			} else {
				growth += gain * t.delay
			}
		}
		h = max(h, room/growth)
	}
	w.rebalance()
	return h, slope
}

// norm returns the scaled Frobenius norm of a, and notes weight·a for rebalance.
func (w *walker) norm(a []complex128, weight float64) float64 {
	sum := 0.0
	for i, down := range w.scales {
		row, sizes := 0.0, w.sizes[i*w.n:][:w.n]
		for j, v := range a[i*w.n:][:w.n] {
			size := squared(v)
			row += size * w.scales[j]
			sizes[j] += size * weight * weight
		}
		sum += row / down
	}
	return math.Sqrt(sum)
}

// rebalance takes one sweep of Osborne's iteration, for the next step.
func (w *walker) rebalance() {
	for i := range w.n {
		var row, col float64
		for j, s := range w.scales {
			if j != i {
				row, col = row+w.sizes[i*w.n+j]*s, col+w.sizes[j*w.n+i]/s
			}
		}
		if s := math.Sqrt(row / col); s > 1e-100 && s < 1e100 {
			w.scales[i] = s
		}
	}
}

// rectangle is a region of the upper half-plane. One that stands on the real
// axis (bottom 0) includes its mirror image.
type rectangle struct{ left, right, bottom, top float64 }

func (r rectangle) contains(z complex128) bool {
	return r.left < real(z) && real(z) < r.right && r.bottom <= imag(z) && imag(z) < r.top
}

// count returns the number of roots in r.
func (w *walker) count(r rectangle) (int, error) {
	sw, se := complex(r.left, r.bottom), complex(r.right, r.bottom)
	nw, ne := complex(r.left, r.top), complex(r.right, r.top)
	edges := []struct {
		from, to complex128
		sign     float64
	}{{sw, nw, -1}, {nw, ne, -1}, {se, ne, 1}, {sw, se, 1}}
	perRoot := 2 * math.Pi
	if r.bottom == 0 {
		edges, perRoot = edges[:3], math.Pi
	}
	total := 0.0
	for _, e := range edges {
		turn, err := w.turn(e.from, e.to)
		if err != nil {
			return 0, err
		}
		total += e.sign * turn
	}
	return int(math.Round(total / perRoot)), nil
}
