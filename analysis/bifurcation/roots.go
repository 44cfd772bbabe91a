package bifurcation

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/internal/characteristic"
	"github.com/recount/recount/analysis/model"
)

// rootSet holds the roots that decide an equilibrium's stability, fastest
// growing first: eigenvalues, multipliers or rightmost characteristic roots.
type rootSet struct {
	values []complex128
	// growth is positive for an unstable root, and errs are the roots' errors.
	growth, errs      []float64
	unstable, neutral int
}

// noise returns the growth below which the k-th root counts as neutral.
func (r *rootSet) noise(k int) float64 {
	return noise(characteristic.Root{Value: r.values[k], Err: r.errs[k]})
}

// noise allows for the rounding of the state, which a root's own error leaves out.
func noise(root characteristic.Root) float64 { return 2*root.Err + 1e-13*cmplx.Abs(root.Value) }

// side returns +1 if the k-th root is unstable, −1 if it is stable, and 0 if that cannot be told.
func (r *rootSet) side(k int) int {
	if math.Abs(r.growth[k]) <= r.noise(k) {
		return 0
	}
	return cmp.Compare(r.growth[k], 0)
}

// excess is positive if more than k roots are unstable.
func (r *rootSet) excess(k int) float64 {
	if r == nil {
		return math.NaN()
	}
	if k >= len(r.growth) {
		return -1
	}
	return r.growth[k] - r.noise(k)
}

func (r *rootSet) stable() bool { return r != nil && r.unstable == 0 && r.neutral == 0 }

func (f *family) growth(root complex128) float64 {
	if f.isMap() {
		return cmplx.Abs(root) - 1
	}
	return real(root)
}

func (f *family) newRootSet(roots []characteristic.Root) *rootSet {
	// Ordering by what is certain puts every unstable root before every neutral one.
	slices.SortStableFunc(roots, func(a, b characteristic.Root) int {
		return cmp.Compare(f.growth(b.Value)-noise(b), f.growth(a.Value)-noise(a))
	})
	n := len(roots)
	r := &rootSet{values: make([]complex128, n), growth: make([]float64, n), errs: make([]float64, n)}
	for k, root := range roots {
		r.values[k], r.growth[k], r.errs[k] = root.Value, f.growth(root.Value), root.Err
		switch r.side(k) {
		case 1:
			r.unstable++
		case 0:
			r.neutral++
		}
	}
	return r
}

// oscillating counts the unstable roots that did not get there through a fold or a branch point.
func (r *rootSet) oscillating() int {
	count := 0
	for _, z := range r.values[:r.unstable] {
		if imag(z) != 0 || real(z) < 0 {
			count++
		}
	}
	return count
}

// linearise returns the model and its characteristic matrix at u.
func (f *family) linearise(u []float64) (*model.Model, *characteristic.Matrix, error) {
	m, err := f.at(u[f.n])
	if err != nil {
		return nil, nil, err
	}
	jacobians, err := m.Jacobians(u[:f.n])
	if err != nil {
		return nil, nil, err
	}
	return m, characteristic.New(jacobians, m.Delays()), nil
}

// spare is the number of stable roots of a delay equation that are watched.
const spare = 4

// rootsAt computes the roots at u afresh, expecting so many unstable ones. It
// returns nil, and leaves a note, if that fails.
func (f *family) rootsAt(u []float64, unstable int) *rootSet {
	_, delta, err := f.linearise(u)
	for err == nil {
		var roots []characteristic.Root
		if roots, err = delta.Roots(unstable + spare); err != nil {
			break
		}
		r := f.newRootSet(roots)
		if f.model.Kind() != model.Delay || r.unstable <= unstable+spare/2 {
			return r
		}
		unstable = r.unstable
	}
	if !f.blind {
		f.blind = true
		f.note("Stability is unknown at and around %s: %v.", f.place(u), err)
	}
	return nil
}

// rootsNear returns the roots at nd, given those on either side of it.
func (f *family) rootsNear(nd *node, a, b *rootSet) *rootSet {
	if a == nil || b != nil && b.unstable > a.unstable {
		a = b
	}
	if a == nil {
		return f.rootsAt(nd.u, 0)
	}
	if r := f.track(nd.u, a); r != nil {
		return r
	}
	return f.rootsAt(nd.u, a.unstable)
}

// track carries the roots of a delay equation to a nearby point by Newton's
// method, which is far cheaper than finding them. It returns nil for any other
// model, and if a root is lost or too few stable ones are left.
func (f *family) track(u []float64, from *rootSet) *rootSet {
	if f.model.Kind() != model.Delay {
		return nil
	}
	_, delta, err := f.linearise(u)
	if err != nil {
		return nil
	}
	var roots []characteristic.Root
	var origins []complex128
	alike := func(a, b complex128) bool { return cmplx.Abs(a-b) <= 1e-7*cmplx.Abs(a) }
	for k, old := range from.values {
		if imag(old) < 0 {
			continue
		}
		z, ok := delta.Refine(old)
		z = complex(real(z), math.Abs(imag(z)))
		if !ok || imag(old) > 0 && alike(z, cmplx.Conj(z)) {
			return nil
		}
		for i, other := range roots {
			if alike(z, other.Value) && !alike(old, origins[i]) {
				return nil
			}
		}
		root := characteristic.Root{Value: z, Err: from.errs[k]}
		roots, origins = append(roots, root), append(origins, old)
		if imag(z) > 0 {
			root.Value = cmplx.Conj(z)
			roots, origins = append(roots, root), append(origins, old)
		}
	}
	if r := f.newRootSet(roots); r.unstable < len(r.values) {
		return r
	}
	return nil
}

// rootNear returns the root at nd that is nearest to z, or NaN.
func (f *family) rootNear(nd *node, z complex128) complex128 {
	_, delta, err := f.linearise(nd.u)
	if err != nil {
		return cmplx.NaN()
	}
	if f.model.Kind() == model.Delay {
		if root, ok := delta.Refine(z); ok {
			return root
		}
		return cmplx.NaN()
	}
	roots, err := delta.Roots(f.n)
	if err != nil {
		return cmplx.NaN()
	}
	return slices.MinFunc(roots, func(a, b characteristic.Root) int { return cmp.Compare(cmplx.Abs(a.Value-z), cmplx.Abs(b.Value-z)) }).Value
}

// rootsAlong gives each node its roots. Tracked roots are checked against a
// fresh count every few nodes, and recomputed if one has slipped in from the left.
func (f *family) rootsAlong(ctx context.Context, path []*node) error {
	const stride = 6
	path[0].roots = f.rootsAt(path[0].u, 0)
	for checked, i := 0, 1; i < len(path); i++ {
		if err := context.Cause(ctx); err != nil {
			return err
		}
		var tracked *rootSet
		expected := 0
		if before := path[i-1].roots; before != nil {
			tracked, expected = f.track(path[i].u, before), before.unstable
		}
		if path[i].roots = tracked; tracked != nil && i < checked+stride && i < len(path)-1 {
			continue
		}
		path[i].roots = f.rootsAt(path[i].u, expected)
		if !agree(tracked, path[i].roots) {
			for _, nd := range path[checked+1 : i] {
				nd.roots = f.rootsAt(nd.u, expected)
			}
		}
		checked = i
	}
	return nil
}

// agree reports whether tracking kept all the unstable roots and the first stable one.
func agree(tracked, fresh *rootSet) bool {
	if tracked == nil || fresh == nil || tracked.unstable != fresh.unstable {
		return false
	}
	k := fresh.unstable
	return k < len(fresh.growth) && math.Abs(tracked.growth[k]-fresh.growth[k]) <= 0.1*math.Abs(fresh.growth[k])+fresh.noise(k)
}
