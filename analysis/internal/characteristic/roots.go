package characteristic

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// MaxRoots is the most roots that Roots will list for one block of Δ.
const MaxRoots = 5000

// maxBlock is the size of the largest irreducible block.
const maxBlock = 300

// Root is a root of det Δ with an estimate of its error.
type Root struct {
	Value complex128
	Err   float64
}

// appendTo appends r and, unless it is real, its conjugate.
func (r Root) appendTo(roots []Root) []Root {
	r.Value = complex(real(r.Value)+0, imag(r.Value)+0) // turns −0 into 0
	roots = append(roots, r)
	if imag(r.Value) != 0 {
		roots = append(roots, Root{cmplx.Conj(r.Value), r.Err})
	}
	return roots
}

// Roots returns roots of det Δ, repeated by multiplicity, rightmost first and
// with each conjugate after its partner. Without delay these are all of them.
// Otherwise they are all that are not clearly in the left half-plane, and further
// ones up to count, as far as the equation has them within reach.
func (c *Matrix) Roots(count int) ([]Root, error) {
	roots := make([]Root, 0, max(c.n, count)+1)
	endless := false
	for _, b := range c.blocks() {
		var err error
		if b.n > maxBlock {
			return nil, fmt.Errorf("%d variables act on each other, and roots are computed for at most %d", b.n, maxBlock)
		}
		if b.longestDelay() == 0 {
			roots, err = b.eigenvalues(roots)
		} else {
			endless = true
			roots, err = b.delayRoots(roots, count)
		}
		if err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(roots, func(a, b Root) int {
		return cmp.Or(cmp.Compare(real(b.Value), real(a.Value)), cmp.Compare(math.Abs(imag(a.Value)), math.Abs(imag(b.Value))))
	})
	if !endless {
		return roots, nil
	}
	keep := len(roots)
	for keep > count && real(roots[keep-1].Value) < -roots[keep-1].Err {
		keep--
	}
	if keep > 0 && imag(roots[keep-1].Value) > 0 {
		keep++
	}
	return roots[:keep], nil
}
