// Package spectrum gives the linear stability of an equilibrium: the eigenvalues
// of a flow, the multipliers of a map, or the characteristic roots of a delay
// equation and the delays at which they cross the imaginary axis.
//
// The methods and their limits are described in docs/methods/spectra.md.
package spectrum

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/internal/characteristic"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// The types of equilibrium. A delay equation in n variables is judged by its n
// rightmost roots, which are the eigenvalues when the delays are 0.
const (
	StableNode     = "stable node"
	StableSpiral   = "stable spiral" // some of the roots are complex
	UnstableNode   = "unstable node"
	UnstableSpiral = "unstable spiral"
	Saddle         = "saddle"         // roots on both sides, real or complex
	Center         = "center"         // every root is complex and on the boundary, within its error
	NonHyperbolic  = "non-hyperbolic" // otherwise, some root is on the boundary, within its error
)

// Spectrum is the linearisation of a model at a state. The boundary of stability
// is the imaginary axis, or the unit circle for a map.
type Spectrum struct {
	// Roots is ordered by real part, or by modulus for a map, largest first. A root
	// is repeated by its multiplicity, and a − bi comes after a + bi.
	Roots []complex128
	// Errs estimates the error of each root, and Err is the largest of them.
	Errs []float64
	Err  float64
	// Unstable counts the roots that are beyond the boundary by more than their error.
	Unstable int
	// Stable is true if every root is inside by more than its error. If it is
	// false and Unstable is 0, the linearisation does not decide.
	Stable bool
	Type   string
}

// At returns the spectrum at an equilibrium or a fixed point. For a delay equation
// in n variables it holds every root that is not stable, and at least the n + 2
// rightmost ones if there are so many.
//
// The errors cover rounding, conditioning, and the distance from state to the
// equilibrium. A state with no equilibrium nearby (within a thousandth of its
// size) is linearised as it stands.
func At(m *model.Model, state []float64) (Spectrum, error) {
	return Rightmost(m, state, len(state)+2)
}

// Rightmost is At with at least count roots of a delay equation, for a plot. It
// gives fewer if the others lie too far to the left to be counted.
func Rightmost(m *model.Model, state []float64, count int) (Spectrum, error) {
	if count < 1 || count > characteristic.MaxRoots/2 {
		return Spectrum{}, fmt.Errorf("the number of roots must be from 1 to %d, not %d", characteristic.MaxRoots/2, count)
	}
	delta, err := linearize(m, state)
	if err != nil {
		return Spectrum{}, err
	}
	roots, err := delta.Roots(max(count, len(state)))
	if err != nil {
		return Spectrum{}, err
	}
	excess := func(z complex128) float64 { return real(z) }
	if m.Kind() == model.Map {
		excess = func(z complex128) float64 { return cmplx.Abs(z) - 1 }
		slices.SortStableFunc(roots, func(a, b characteristic.Root) int {
			return cmp.Compare(cmplx.Abs(b.Value), cmplx.Abs(a.Value))
		})
	}
	return classify(roots, len(state), excess), nil
}

func linearize(m *model.Model, state []float64) (*characteristic.Matrix, error) {
	if !m.Autonomous() {
		return nil, fmt.Errorf("%s depends on the time itself, so eigenvalues do not decide its stability: simulate it, or set the forcing to a constant", m.Name())
	}
	return characteristic.Linearize((*system.System)(m), state)
}

// classify judges ordered roots by how far each is beyond the boundary.
func classify(roots []characteristic.Root, n int, excess func(complex128) float64) Spectrum {
	s := Spectrum{Roots: make([]complex128, len(roots)), Errs: make([]float64, len(roots))}
	var critical, rotating int // roots on the boundary, and the complex ones of those
	spiral := false
	for i, r := range roots {
		s.Roots[i], s.Errs[i], s.Err = r.Value, r.Err, max(s.Err, r.Err)
		turns := math.Abs(imag(r.Value)) > r.Err
		// A pair counts if both of it are among the leading n, or if it leads.
		spiral = spiral || turns && (i == 0 || i < n && imag(r.Value) < 0)
		switch beyond := excess(r.Value); {
		case beyond > r.Err:
			s.Unstable++
		case beyond >= -r.Err:
			if critical++; turns {
				rotating++
			}
		}
	}
	s.Stable = s.Unstable == 0 && critical == 0
	switch {
	case s.Unstable == 0 && rotating == critical && critical >= n:
		s.Type = Center
	case critical > 0:
		s.Type = NonHyperbolic
	case s.Stable && spiral:
		s.Type = StableSpiral
	case s.Stable:
		s.Type = StableNode
	case s.Unstable < n:
		s.Type = Saddle
	case spiral:
		s.Type = UnstableSpiral
	default:
		s.Type = UnstableNode
	}
	return s
}
