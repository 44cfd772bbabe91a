package interval

import (
	"math"

	"gonum.org/v1/gonum/lapack/gonum"
)

// System is n equations in n variables, with their Jacobian row by row. Its methods
// take a list of free variables: they use those and the equations of the same
// numbers, and leave the rest as the box gives them.
type System struct {
	F, J *Machine

	center, offsets       []Interval
	mid, rad              []float64 // J and F(center) side by side, as midpoints and radii
	inverse, rowMid, work []float64
	rowRad                []float64
	pivots                []int
}

// NewSystem returns the system of n equations f with the Jacobian j.
func NewSystem(f, j *Machine, n int) *System {
	space := make([]float64, 3*n*(n+1)+3*(n+1))
	take := func(size int) []float64 {
		part := space[:size]
		space = space[size:]
		return part
	}
	return &System{
		F: f, J: j, center: make([]Interval, n), offsets: make([]Interval, n), pivots: make([]int, n),
		mid: take(n * (n + 1)), rad: take(n * (n + 1)), inverse: take(n * n),
		rowMid: take(n + 1), rowRad: take(n + 1), work: take(n),
	}
}

// Invert inverts the k×k matrix a in place, and reports whether it could.
func (s *System) Invert(a []float64, k int) bool {
	lapack, pivots := gonum.Implementation{}, s.pivots[:k]
	if k == 0 {
		return true
	}
	if !lapack.Dgetf2(k, k, a, k, pivots) || !lapack.Dgetri(k, a, k, pivots, s.work, k) {
		return false
	}
	for _, v := range a[:k*k] {
		if v-v != 0 {
			return false
		}
	}
	return true
}

// Finding is what one Krawczyk step shows about a box.
type Finding struct {
	Smooth bool // the equations are defined and have a bounded slope all over it
	Empty  bool // it holds no zero
	Unique bool // it holds exactly one zero
	// Regular says that every Jacobian in it is regular, so it holds one zero at most.
	Regular bool
	// Noise says that its centre cannot be told from a zero, and that rounding moves
	// a zero by about its size, so that cutting it would settle nothing.
	Noise bool
}

// Krawczyk writes to image the set K = c − C·F(c) + (I − C·J)(box − c), where c is
// the centre of the box, J the range of the Jacobian and C the inverse of its
// midpoint. K holds every zero in the box, and if it lies in the interior there is
// exactly one. To narrowed it writes the box after an interval Gauss–Seidel sweep
// with the same matrices, which cuts more off a box that is still too large.
func (s *System) Krawczyk(box []Interval, free []int, image, narrowed []Interval) Finding {
	copy(image, box)
	copy(narrowed, box)
	if !s.linearize(box, free) {
		return Finding{}
	}
	k := len(free)
	if !s.Invert(s.inverse, k) {
		noise := true
		for _, v := range free {
			noise = noise && s.F.Out(v).Has(0)
		}
		return Finding{Smooth: true, Noise: noise}
	}
	for i, v := range free {
		s.offsets[i] = box[v].Sub(s.center[v])
	}
	found, quiet, blurred := Finding{Smooth: true, Unique: true, Regular: true}, true, false
	for i, v := range free {
		s.precondition(i, k)
		step, rest := Around(-s.rowMid[k], s.rowRad[k]), Point(0)
		spread, gain := 0.0, 0.0
		for j, u := range free {
			entry, reach := Around(s.rowMid[j], s.rowRad[j]), box[u].Reach(s.center[u].Lo)
			size := entry.Reach(1)
			if j != i {
				size, rest = entry.Mag(), rest.Add(entry.Mul(s.offsets[j]))
			}
			spread, gain = addUp(spread, mulUp(size, reach)), addUp(gain, size)
		}
		if !step.Bounded() || !rest.Bounded() || !(spread < inf) {
			copy(image, box)
			return Finding{Smooth: true}
		}
		image[v] = s.center[v].Add(step.Add(Interval{-spread, spread}))
		found.Unique = found.Unique && box[v].Lo < image[v].Lo && image[v].Hi < box[v].Hi
		found.Regular = found.Regular && gain < 1
		quiet = quiet && math.Abs(s.rowMid[k]) <= 8*s.rowRad[k]
		blurred = blurred || 4*s.rowRad[k] >= box[v].Width()

		if s.offsets[i] = s.offsets[i].Solve(Around(s.rowMid[i], s.rowRad[i]), step.Sub(rest)); s.offsets[i].Empty() {
			return Finding{Smooth: true, Empty: true}
		}
		if narrowed[v] = box[v].Meet(s.center[v].Add(s.offsets[i])).Meet(image[v]); narrowed[v].Empty() {
			return Finding{Smooth: true, Empty: true}
		}
	}
	found.Noise = quiet && blurred
	return found
}

// linearize evaluates J over the box and F at its centre, if they are smooth.
func (s *System) linearize(box []Interval, free []int) bool {
	s.F.Eval(box)
	for _, v := range free {
		if s.F.Flaw(v) != 0 {
			return false
		}
	}
	n, k := len(box), len(free)
	copy(s.center, box)
	for _, v := range free {
		s.center[v] = Point(box[v].Mid())
	}
	s.J.Eval(box)
	s.F.Eval(s.center)
	for i, v := range free {
		for j := range k + 1 {
			x := s.F.Out(v)
			if j < k {
				x = s.J.Out(v*n + free[j])
			}
			if !x.Bounded() {
				return false
			}
			// The radius takes in the rounding of the sums of products to come.
			mid := x.Mid()
			s.mid[i*(k+1)+j], s.rad[i*(k+1)+j] = mid, x.Reach(mid)+float64(k+2)*0x1p-52*math.Abs(mid)
		}
		copy(s.inverse[i*k:], s.mid[i*(k+1):][:k])
	}
	return true
}

// precondition computes row i of C·J and C·F(c) in midpoint–radius form (Rump),
// which needs no directed rounding.
func (s *System) precondition(i, k int) {
	mid, rad := s.rowMid[:k+1], s.rowRad[:k+1]
	clear(mid)
	clear(rad)
	for l, c := range s.inverse[i*k:][:k] {
		mids, rads := s.mid[l*(k+1):][:len(mid)], s.rad[l*(k+1):][:len(mid)]
		for j := range mid {
			mid[j] += c * mids[j]
			rad[j] += math.Abs(c) * rads[j]
		}
	}
	for j := range rad {
		rad[j] = rad[j]*(1+float64(k+4)*0x1p-52) + tiny
	}
}
