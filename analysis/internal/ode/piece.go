package ode

// terms is the number of coefficients of a Piece's polynomials.
const terms = 8

// A Piece is the solution over one step: for each variable, a polynomial in
// θ = (t − From)/(To − From).
type Piece struct {
	From, To float64
	Poly     [][terms]float64
}

// Value returns variable i at time t.
func (p *Piece) Value(i int, t float64) float64 {
	return horner(&p.Poly[i], p.theta(t))
}

// State writes the first len(x) variables at time t into x.
func (p *Piece) State(t float64, x []float64) {
	theta := p.theta(t)
	for i := range x {
		x[i] = horner(&p.Poly[i], theta)
	}
}

// Slope returns the derivative of variable i at time t.
func (p *Piece) Slope(i int, t float64) float64 {
	c, theta := &p.Poly[i], p.theta(t)
	sum := 0.0
	for k := terms - 1; k > 0; k-- {
		sum = sum*theta + float64(k)*c[k]
	}
	return sum / (p.To - p.From)
}

// Part returns the time that lies k n-ths of the way through the piece.
func (p *Piece) Part(k, n int) float64 {
	if k == n {
		return p.To
	}
	return p.From + (p.To-p.From)*float64(k)/float64(n)
}

// Turns calls visit at each time inside the piece at which variable i has a
// maximum or a minimum. Two turns within a quarter of a step are missed.
func (p *Piece) Turns(i int, visit func(t float64)) {
	const parts = 4
	slope := func(t float64) float64 { return p.Slope(i, t) }
	a, before := p.From, slope(p.From)
	for k := 1; k <= parts; k++ {
		b := p.Part(k, parts)
		after := slope(b)
		if before > 0 && after <= 0 || before < 0 && after >= 0 {
			visit(Root(slope, a, b, before, after))
		}
		a, before = b, after
	}
}

func (p *Piece) theta(t float64) float64 { return (t - p.From) / (p.To - p.From) }

// cut ends the piece early, at time t.
func (p *Piece) cut(t float64) {
	ratio := p.theta(t)
	for i := range p.Poly {
		power := 1.0
		for k := range terms {
			p.Poly[i][k] *= power
			power *= ratio
		}
	}
	p.To = t
}

// horner evaluates the even and odd terms apart, which halves the chain of
// dependent multiplications.
func horner(c *[terms]float64, x float64) float64 {
	y := x * x
	return c[0] + (x*(c[1]+y*(c[3]+y*(c[5]+y*c[7]))) + y*(c[2]+y*(c[4]+y*c[6])))
}

// Root finds where f changes sign between a and b > a, at which its values are
// fa ≠ 0 and fb. It returns the far end of the last bracket, so f has reached
// or passed zero there. The method is regula falsi in its Illinois form, with
// a bisection every fourth step to bound the work on a discontinuous f.
func Root(f func(float64) float64, a, b, fa, fb float64) float64 {
	negative, side := fa < 0, 0
	for k := 1; k <= 400 && fb != 0 && b-a > resolution(b)/4; k++ {
		t := a + (b-a)*fa/(fa-fb)
		if k%4 == 0 || !(t > a && t < b) {
			t = a + (b-a)/2
		}
		if v := f(t); v != 0 && (v < 0) == negative {
			if a, fa = t, v; side < 0 {
				fb /= 2
			}
			side = -1
		} else {
			if b, fb = t, v; side > 0 {
				fa /= 2
			}
			side = 1
		}
	}
	return b
}

// A Store copies pieces, into blocks that it allocates for many at a time.
type Store struct{ free [][terms]float64 }

// Keep returns a copy of p that outlasts the solver's next step.
func (s *Store) Keep(p *Piece) Piece {
	n := len(p.Poly)
	if len(s.free) < n {
		s.free = make([][terms]float64, max(n, 256))
	}
	kept := Piece{p.From, p.To, s.free[:n:n]}
	s.free = s.free[copy(kept.Poly, p.Poly):]
	return kept
}
