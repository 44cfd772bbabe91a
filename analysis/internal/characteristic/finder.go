package characteristic

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
)

// cluster is a root in the closed upper half-plane, with all those that
// rounding cannot tell from it.
type cluster struct {
	at     complex128
	radius float64
	size   int
}

// finder gathers the rightmost roots of one block with delay.
type finder struct {
	*walker
	found []cluster
}

// delayRoots appends the rightmost roots of a block. Collocation and Newton's
// method propose them, the argument principle counts the roots to the right of a
// line behind them, and any that are missing are then hunted down.
func (c *Matrix) delayRoots(roots []Root, count int) ([]Root, error) {
	guesses, err := c.guesses(count)
	if err != nil {
		return nil, err
	}
	f := &finder{walker: newWalker(c)}
	for _, guess := range guesses {
		if line, enough := f.line(count); enough && real(guess) < line {
			break
		}
		f.try(guess)
	}
	region, total, err := f.survey(count)
	if err == nil && total > MaxRoots {
		return nil, fmt.Errorf("about %d characteristic roots are unstable, and the limit is %d: the delay is very long for rates this fast", total, MaxRoots)
	}
	if err == nil {
		f.steps = 8 * f.allowance()
		err = f.hunt(region, total)
	}
	if err != nil {
		return nil, fmt.Errorf("the characteristic roots could not all be found (the longest delay is %.3g times the fastest time scale): %w", c.longestDelay()*c.bound(0), err)
	}
	for _, k := range f.found {
		// Where the count fell short, further roots that Newton found are better than none.
		if real(k.at) > region.left || total < count {
			root := Root{k.at, f.errorOf(k)}
			for range k.size {
				roots = root.appendTo(roots)
			}
		}
	}
	return roots, nil
}

// errorOf estimates the error of the roots in a cluster.
func (f *finder) errorOf(k cluster) float64 {
	err := f.radius(k.at, 1)
	if k.size > 1 {
		err += k.radius
	}
	// An uncertain coefficient is magnified far to the left, but not at the axis.
	if axis := complex(0, imag(k.at)); err >= -real(k.at) && real(k.at)*f.longestDelay() < -1 {
		if _, ok := f.invert(axis); ok && f.sensitivity(axis, 1) < 1e-3 {
			return -0.99 * real(k.at)
		}
	}
	return err
}

// allowance returns the number of steps that take about a second.
func (f *finder) allowance() int { return max(600_000_000/(f.n*f.n*f.n+150), 3000) }

// try refines a guess and records the root if it is new.
func (f *finder) try(guess complex128) {
	root, ok := f.Refine(guess)
	if !ok {
		return
	}
	root = complex(real(root), math.Abs(imag(root)))
	radius := 8 * max(f.radius(root, 0), f.shortfall(root))
	if !(radius < min(0.1*f.size(root), 1/f.longestDelay())) {
		return // far to the left, huge exponentials cancel and leave only noise
	}
	if imag(root) < radius {
		root = complex(real(root), 0)
	}
	for _, k := range f.found {
		if abs1(k.at-root) < max(k.radius, radius) {
			return
		}
	}
	if size := f.multiplicity(root, radius); size > 0 {
		at, _ := slices.BinarySearchFunc(f.found, root, func(k cluster, z complex128) int { return cmp.Compare(real(z), real(k.at)) })
		f.found = slices.Insert(f.found, at, cluster{root, radius, size})
	}
}

// line returns a negative real part that has count known roots to its right and
// is clear of them all, and whether that many and one more are known.
func (f *finder) line(count int) (float64, bool) {
	tau, seen, edge := f.longestDelay(), 0, 0.0
	for _, k := range f.found {
		if gap := edge - real(k.at); seen >= count && gap > 1e3*k.radius+1e-12/tau {
			return edge - min(gap/2, 0.5/tau), true
		}
		edge = min(edge, real(k.at))
		if seen += k.size; imag(k.at) != 0 {
			seen += k.size
		}
	}
	return edge - min(0.5/tau, max(f.bound(0), -edge)), false
}

// survey returns a rectangle that holds every root to the right of its left
// side, which is negative, and the number of roots in it. It moves that side
// until the number is at least count, but not needlessly many more.
func (f *finder) survey(count int) (region rectangle, total int, err error) {
	tau := f.longestDelay()
	line, _ := f.line(count)
	tooFew, tooMany := 0.0, math.Inf(-1)
	err = errBudget
	// Stability needs only a line beside the axis. One further left is worth less work.
	modest := min(f.allowance(), max(f.allowance()/32, 10000)) + 100*count
	for try, spent := 0, 0; try < 50 && (spent < 2*modest || err != nil && spent < f.allowance()+4*modest); try++ {
		reach := 8 * (f.bound(line) - line)
		r := rectangle{left: line, right: 2 * f.bound(0), top: reach}
		if f.steps = modest; err != nil && line*tau > -0.02 {
			f.steps = f.allowance()
		}
		spent += f.steps
		n, failure := f.count(r)
		spent -= f.steps
		switch {
		case failure == nil && n < count:
			region, total, err, tooFew = r, n, nil, line
			if line*tau < -50 {
				return region, total, nil
			}
		case failure == nil && (n <= count+32 || n <= f.known(r) || tooFew == 0 && line*tau > -0.02):
			return r, n, nil
		default:
			if tooMany = line; failure == nil && n <= MaxRoots {
				region, total, err = r, n, nil
			}
		}
		switch {
		case math.IsInf(tooMany, -1):
			line = 1.25*line - 1/tau
		case tooFew == 0:
			line = max(line/8, -1/tau)
		default:
			line = 0.47*tooFew + 0.53*tooMany
		}
	}
	return region, total, err
}

// known returns the number of roots already found in r.
func (f *finder) known(r rectangle) int {
	n := 0
	for _, k := range f.found {
		if r.contains(k.at) {
			if n += k.size; r.bottom == 0 && imag(k.at) != 0 {
				n += k.size
			}
		}
	}
	return n
}

var errMiscount = errors.New("roots lie too close together to be told apart")

// hunt finds the rest of the total roots in r, by halving it until Newton's
// method reaches them from the middle.
func (f *finder) hunt(r rectangle, total int) error {
	missing := total - f.known(r)
	if missing > 0 {
		// Chains of roots hug the left side, and Newton's method creeps far from them.
		re := min((r.left+r.right)/2, r.left+r.top-r.bottom)
		if r.bottom == 0 {
			f.try(complex(re, 0))
		}
		f.try(complex(re, (r.bottom+r.top)/2))
		missing = total - f.known(r)
	}
	if missing == 0 {
		return nil
	}
	if missing < 0 || r.right-r.left+r.top-r.bottom < 1e-13*f.size(complex(r.left, r.top)) {
		return errMiscount
	}
	for _, share := range []float64{0.4937, 0.4219, 0.5873} {
		a, b, copies := r.split(share)
		n, err := f.count(b)
		if errors.Is(err, errOnRoot) {
			continue
		}
		if err == nil {
			err = f.hunt(a, total-copies*n)
		}
		if err == nil {
			err = f.hunt(b, n)
		}
		return err
	}
	return errOnRoot
}

// split cuts r across its longer side. A root in b stands for copies roots in r.
func (r rectangle) split(share float64) (a, b rectangle, copies int) {
	a, b, copies = r, r, 1
	if r.right-r.left > r.top-r.bottom {
		a.right = r.left + share*(r.right-r.left)
		b.left = a.right
		return a, b, copies
	}
	a.top = r.bottom + share*(r.top-r.bottom)
	b.bottom = a.top
	if r.bottom == 0 {
		copies = 2
	}
	return a, b, copies
}
