package characteristic

import (
	"cmp"
	"math"
	"slices"
)

// Collocation costs the cube of its size, so past these sizes it is cheaper to
// let the argument principle find what it misses.
const (
	maxDegree      = 32
	maxCollocation = 200
)

// guesses returns approximate roots in the upper half-plane, rightmost first.
// They are the eigenvalues of the equation's infinitesimal generator, collocated
// at Chebyshev points (the method of Breda, Maset and Vermiglio).
func (c *Matrix) guesses(count int) ([]complex128, error) {
	reach := make([]float64, c.n) // how far back each variable is read
	for _, t := range c.terms {
		for _, e := range t.entries {
			if e.value != 0 {
				reach[e.col] = max(reach[e.col], t.delay)
			}
		}
	}
	span := c.bound(0) * c.longestDelay()
	a, size := c.undelayed(), c.n
	if span > 1e-6 { // a shorter delay would drown the slow roots in rounding
		delayed := 0
		for _, r := range reach {
			if r > 0 {
				delayed++
			}
		}
		// Degree d resolves exp(λθ) while |λτ| is below about d.
		degree := int(min(6+span+2*float64(max(count-c.n, 0))/float64(delayed), maxDegree))
		degree = max(min(degree, (maxCollocation-c.n)/delayed), 3)
		size += degree * delayed
		a = c.generator(reach, degree, size)
	}
	e, err := decompose(a, size, false)
	if err != nil {
		return nil, err
	}
	var guesses []complex128
	for j := range size {
		if e.im[j] >= 0 {
			guesses = append(guesses, complex(e.re[j], e.im[j]))
		}
	}
	slices.SortStableFunc(guesses, func(a, b complex128) int { return cmp.Compare(real(b), real(a)) })
	return guesses, nil
}

// generator returns the collocation matrix. Only a variable that is read in the
// past gets nodes, and they span only its own longest delay.
func (c *Matrix) generator(reach []float64, degree, size int) []float64 {
	a := make([]float64, size*size)
	grid := newChebyshev(degree)
	next := c.n
	unknowns := make([][]int, c.n) // for each variable, the unknown at each node
	for v, r := range reach {
		unknowns[v] = []int{v}
		if r == 0 {
			continue
		}
		for range degree {
			unknowns[v] = append(unknowns[v], next)
			next++
		}
		for i := 1; i <= degree; i++ {
			row := a[unknowns[v][i]*size:]
			for j, u := range unknowns[v] {
				if j != i {
					d := grid.weights[j] / grid.weights[i] / (grid.nodes[i] - grid.nodes[j]) / r
					row[u] = d
					row[unknowns[v][i]] -= d
				}
			}
		}
	}
	for _, t := range c.terms {
		for _, e := range t.entries {
			if t.delay == 0 || e.value == 0 {
				a[e.row*size+e.col] += e.value
				continue
			}
			for j, w := range grid.interpolate(-t.delay / reach[e.col]) {
				a[e.row*size+unknowns[e.col][j]] += e.value * w
			}
		}
	}
	return a
}

// chebyshev holds the Chebyshev points from 0 down to −1 and their barycentric
// weights.
type chebyshev struct{ nodes, weights []float64 }

func newChebyshev(degree int) chebyshev {
	g := chebyshev{make([]float64, degree+1), make([]float64, degree+1)}
	for j := range g.nodes {
		g.nodes[j] = (math.Cos(math.Pi*float64(j)/float64(degree)) - 1) / 2
		g.weights[j] = float64(1 - 2*(j%2))
	}
	g.weights[0] /= 2
	g.weights[degree] /= 2
	return g
}

// interpolate returns the weight of each node in the value at x.
func (g chebyshev) interpolate(x float64) []float64 {
	w, sum := make([]float64, len(g.nodes)), 0.0
	for j, node := range g.nodes {
		if math.Abs(x-node) < epsilon {
			clear(w)
			w[j] = 1
			return w
		}
		w[j] = g.weights[j] / (x - node)
		sum += w[j]
	}
	for j := range w {
		w[j] /= sum
	}
	return w
}
