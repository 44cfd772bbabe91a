package ode

import "math"

const (
	rkStages = 16
	rkEnd    = 12 // the stage that is evaluated at the new state
)

// explicit is the Dormand–Prince 8(5,3) method. Its high order pays at the
// tight tolerances that checking printed digits calls for.
type explicit struct {
	k     [][rkStages]float64 // the slopes, by variable and stage
	y, f  []float64
	guess [][terms]float64
	// stiffness is the last step's length times an estimate of the Jacobian's
	// largest eigenvalue. The method is stable up to about 6.
	stiffness float64
}

func newExplicit(dim int) *explicit {
	return &explicit{
		k: make([][rkStages]float64, dim), guess: make([][terms]float64, dim),
		y: make([]float64, dim), f: make([]float64, dim),
	}
}

func (*explicit) order() float64 { return 8 }

// try takes a step. A delay shorter than the step reads the step's own
// polynomial, so the step is then repeated until that stops changing.
func (e *explicit) try(s *Solver, p *Piece) float64 {
	if !s.overlaps(p) {
		err := e.advance(s, p)
		if err <= 1 && !e.interpolate(s, p) {
			return math.NaN()
		}
		return err
	}
	last := math.Inf(1)
	for round := range 10 {
		copy(e.guess, p.Poly)
		err := e.advance(s, p)
		if math.IsNaN(err) || !e.interpolate(s, p) {
			return math.NaN()
		}
		change := 0.0
		for i := range p.Poly {
			for _, theta := range [...]float64{0.5, 1} {
				change = max(change, math.Abs(horner(&p.Poly[i], theta)-horner(&e.guess[i], theta))/s.allowed[i])
			}
		}
		if change <= 0.5 || change < err/10 {
			if round >= 2 { // slow convergence is a sign of stiffness in the delayed terms
				e.stiffness = math.Inf(1)
			}
			return err
		}
		if change > last/2 {
			break
		}
		last = change
	}
	return unconverged
}

// stage evaluates stage j, at a state that it leaves in y.
func (e *explicit) stage(s *Solver, p *Piece, j int, y []float64) bool {
	h := p.To - p.From
	for i, x := range s.X {
		y[i] = x + h*combine(&rkA[j], &e.k[i], j)
	}
	ok := s.field.eval(p.From+rkC[j]*h, y, e.f)
	for i, f := range e.f {
		e.k[i][j] = f
	}
	return ok
}

// combine is the weighted sum of the first n slopes. From stage 5 on, no
// formula uses slopes 1 and 2.
func combine(w, k *[rkStages]float64, n int) float64 {
	sum, j := w[0]*k[0], 1
	if n >= 5 {
		j = 3
	}
	for ; j < n && j < rkStages; j++ {
		sum += w[j] * k[j]
	}
	return sum
}

// advance computes the new state, and returns its error in units of the tolerance.
func (e *explicit) advance(s *Solver, p *Piece) float64 {
	for i, f := range s.slope {
		e.k[i][0] = f
	}
	for j := 1; j < rkEnd; j++ {
		if !e.stage(s, p, j, e.y) {
			return math.NaN()
		}
	}
	if !e.stage(s, p, rkEnd, s.trial) {
		return math.NaN()
	}
	copy(s.trialSlope, e.f)
	s.allow(s.trial)
	var err5, err3, df, dy float64
	for i := range e.k {
		k := &e.k[i]
		e5 := combine(&rkError5, k, rkEnd) / s.allowed[i]
		e3 := (combine(&rkA[rkEnd], k, rkEnd) - combine(&rkOrder3, k, rkEnd)) / s.allowed[i]
		err5, err3 = err5+e5*e5, err3+e3*e3
		// The last two stages share a time, so they difference the Jacobian.
		df += math.Abs(k[rkEnd]-k[rkEnd-1]) / s.allowed[i]
		dy += math.Abs(s.trial[i]-e.y[i]) / s.allowed[i]
	}
	h := p.To - p.From
	if e.stiffness = 0; dy > 0 {
		e.stiffness = h * df / dy
	}
	switch {
	case err5 == 0:
		return 0
	case !finite(err5 + err3):
		return math.MaxFloat64
	}
	return h * err5 / math.Sqrt(err5+0.01*err3)
}

// interpolate builds the step's polynomial. The method gives it in the basis
// θ, θ(1−θ), θ²(1−θ), θ²(1−θ)², …, which is multiplied out here.
func (e *explicit) interpolate(s *Solver, p *Piece) bool {
	for j := rkEnd + 1; j < rkStages; j++ {
		if !e.stage(s, p, j, e.y) {
			return false
		}
	}
	h := p.To - p.From
	for i, x := range s.X {
		k := &e.k[i]
		b1 := s.trial[i] - x
		b2 := h*k[0] - b1
		b3 := b1 - h*k[rkEnd] - b2
		b4, b5 := h*combine(&rkDense[0], k, rkStages), h*combine(&rkDense[1], k, rkStages)
		b6, b7 := h*combine(&rkDense[2], k, rkStages), h*combine(&rkDense[3], k, rkStages)
		p.Poly[i] = [terms]float64{
			x, h * k[0], b3 + b4 - b2, b5 + b6 - b3 - 2*b4,
			b4 + b7 - 2*b5 - 3*b6, b5 + 3*b6 - 3*b7, 3*b7 - b6, -b7,
		}
	}
	return true
}
