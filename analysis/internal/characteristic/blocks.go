package characteristic

import "math"

// blocks returns the irreducible diagonal blocks of Δ, each balanced. Their
// determinants multiply to that of Δ. Extinction states and cascades have
// triangular Jacobians, whose repeated roots come out exactly this way.
func (c *Matrix) blocks() []*Matrix {
	n := c.n
	reaches := c.reachable()
	var blocks []*Matrix
	owner, place := make([]*Matrix, n), make([]int, n)
	for i := range n {
		if owner[i] != nil {
			continue
		}
		b := &Matrix{terms: make([]term, len(c.terms))}
		for j := i; j < n; j++ {
			if j == i || reaches[i*n+j] && reaches[j*n+i] {
				owner[j], place[j] = b, b.n
				b.n++
			}
		}
		for k, t := range c.terms {
			b.terms[k] = term{t.delay, make([]entry, 0, min(len(t.entries), b.n*b.n))}
		}
		blocks = append(blocks, b)
	}
	for k, t := range c.terms {
		for _, e := range t.entries {
			if b := owner[e.row]; b == owner[e.col] {
				b.terms[k].add(entry{place[e.row], place[e.col], e.value, e.err})
			}
		}
	}
	for _, b := range blocks {
		b.balance()
	}
	return blocks
}

// reachable returns the transitive closure of the pattern of Δ, by Warshall's
// algorithm.
func (c *Matrix) reachable() []bool {
	n := c.n
	reaches := make([]bool, n*n)
	for _, t := range c.terms {
		for _, e := range t.entries {
			reaches[e.row*n+e.col] = true
		}
	}
	for k := range n {
		for i := range n {
			if reaches[i*n+k] {
				for j, r := range reaches[k*n : k*n+n] {
					reaches[i*n+j] = reaches[i*n+j] || r
				}
			}
		}
	}
	return reaches
}

// balance rescales the variables by powers of two until each row has about the
// weight of its column (Osborne's iteration), so that norms do not depend on
// the units in which the model is written.
func (c *Matrix) balance() {
	for sweep, changed := 0, c.n > 1; changed && sweep < 30; sweep++ {
		changed = false
		for i := range c.n {
			var row, col float64
			c.offDiagonal(i, func(e *entry) {
				if weight := math.Abs(e.value) + e.err; e.row == i {
					row += weight
				} else {
					col += weight
				}
			})
			_, exponent := math.Frexp(row / col)
			f := math.Ldexp(1, exponent/2)
			if !(row/f+col*f < 0.9*(row+col)) {
				continue
			}
			changed = true
			c.offDiagonal(i, func(e *entry) {
				if e.row == i {
					e.value, e.err = e.value/f, e.err/f
				} else {
					e.value, e.err = e.value*f, e.err*f
				}
			})
		}
	}
}

// offDiagonal visits the entries in row i or column i, but not in both.
func (c *Matrix) offDiagonal(i int, visit func(*entry)) {
	for _, t := range c.terms {
		for j := range t.entries {
			if e := &t.entries[j]; (e.row == i) != (e.col == i) {
				visit(e)
			}
		}
	}
}
