package plots

import (
	"math"
	"slices"
)

// cells is the number of cells along each side of the grid on which zeros are traced.
const cells = 28

// node returns a corner of the grid. The grid overhangs the view a little, so
// that a nullcline along an axis that starts at zero lies inside a cell.
func node(i, k int) [2]float64 {
	const overhang = 0.0013
	return [2]float64{float64(i)/cells*(1+2*overhang) - overhang, float64(k)/cells*(1+2*overhang) - overhang}
}

// contour traces the zeros of a function by marching squares.
type contour struct {
	value  func(at [2]float64) float64
	corner func(i, k int) float64

	zeros [][2]float64 // on the edges of cells
	links [][]int      // the zeros that each is joined to
}

func (c *contour) trace() [][][2]float64 {
	// The number of the zero on the edge from each corner, to the right and upwards.
	var right, up [cells + 1][cells + 1]int
	for i := range cells + 1 {
		for k := range cells + 1 {
			right[i][k], up[i][k] = c.zero(i, k, i+1, k), c.zero(i, k, i, k+1)
		}
	}
	for i := range cells {
		for k := range cells {
			edges := [4]int{right[i][k], up[i+1][k], right[i][k+1], up[i][k]}
			switch e := slices.DeleteFunc(edges[:], func(z int) bool { return z < 0 }); len(e) {
			case 2:
				c.link(e[0], e[1])
			case 4:
				c.resolve(i, k, e[0], e[1], e[2], e[3])
			}
		}
	}
	var curves [][][2]float64
	for _, ends := range []int{1, 2} { // open curves first, then loops
		for z := range c.zeros {
			if len(c.links[z]) == ends {
				curves = append(curves, c.walk(z))
			}
		}
	}
	return curves
}

// zero locates a zero between two corners by false position, and returns its
// number. It returns −1 if the sign does not change, or does so through a pole.
func (c *contour) zero(i, k, i2, k2 int) int {
	if i2 > cells || k2 > cells {
		return -1
	}
	a, b, fa, fb := node(i, k), node(i2, k2), c.corner(i, k), c.corner(i2, k2)
	if (fa > 0) == (fb > 0) || math.IsNaN(fa+fb) {
		return -1
	}
	var at [2]float64
	for range 6 {
		share := fa / (fa - fb)
		at = [2]float64{a[0] + share*(b[0]-a[0]), a[1] + share*(b[1]-a[1])}
		f := c.value(at)
		if math.Abs(f) <= 1e-3*math.Abs(fa-fb) && math.Abs(f) <= min(math.Abs(fa), math.Abs(fb)) {
			break
		}
		replaced, end := &fb, &b
		if (f > 0) == (fa > 0) {
			replaced, end = &fa, &a
		}
		if !(math.Abs(f) <= 1.5*math.Abs(*replaced)) {
			return -1
		}
		*replaced, *end = f, at
	}
	c.zeros, c.links = append(c.zeros, at), append(c.links, nil)
	return len(c.zeros) - 1
}

// resolve joins the zeros of a cell that has one on each edge. Where the
// function is near zero between them, two branches cross.
func (c *contour) resolve(i, k, bottom, right, top, left int) {
	middle := c.value([2]float64{(c.zeros[bottom][0] + c.zeros[top][0]) / 2, (c.zeros[left][1] + c.zeros[right][1]) / 2})
	size := max(math.Abs(c.corner(i, k)), math.Abs(c.corner(i+1, k)), math.Abs(c.corner(i, k+1)), math.Abs(c.corner(i+1, k+1)))
	switch {
	case math.Abs(middle) < 0.1*size:
		c.link(bottom, top)
		c.link(left, right)
	case (middle > 0) == (c.corner(i, k) > 0):
		c.link(bottom, right)
		c.link(left, top)
	default:
		c.link(bottom, left)
		c.link(right, top)
	}
}

func (c *contour) link(a, b int) {
	c.links[a], c.links[b] = append(c.links[a], b), append(c.links[b], a)
}

// walk follows the links from a zero, using them up.
func (c *contour) walk(z int) [][2]float64 {
	curve := [][2]float64{c.zeros[z]}
	for len(c.links[z]) > 0 {
		next := c.links[z][0]
		back := slices.Index(c.links[next], z)
		c.links[z], c.links[next] = c.links[z][1:], slices.Delete(c.links[next], back, back+1)
		curve, z = append(curve, c.zeros[next]), next
	}
	return curve
}
