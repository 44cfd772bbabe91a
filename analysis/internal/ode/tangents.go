package ode

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/system"
	"gonum.org/v1/gonum/floats"
)

// Jumps reports whether the equations jump at a surface in the state. The
// linearized equation misses what happens to a perturbation there.
func Jumps(sys *system.System) bool {
	_, list, _ := holdBranches(sys)
	return slices.ContainsFunc(list, func(g guard) bool { return g.jump && g.reads != readsTime })
}

// Reach returns the longest delay.
func (s *Solver) Reach() float64 { return s.field.longest }

// Orthonormalize makes the tangents orthonormal by the Gram–Schmidt process,
// and adds the logarithm of each one's length to growth. With a delay, a tangent
// is a function on the last Reach units of time, and is compared at evenly spaced
// points (Farmer, Physica D 4, 1982); T must then be at least Reach.
func (s *Solver) Orthonormalize(growth []float64) {
	n, count := s.field.n, s.field.tangents
	samples := s.sampleTangents()
	size := len(samples) / max(count, 1)
	for j := range count {
		v := samples[j*size:][:size]
		for k := range j {
			u := samples[k*size:][:size]
			overlap := floats.Dot(u, v)
			floats.AddScaled(v, -overlap, u)
			s.mix((j+1)*n, 1, (k+1)*n, -overlap)
		}
		length := max(floats.Norm(v, 2), 1e-300)
		floats.Scale(1/length, v)
		s.mix((j+1)*n, 1/length, 0, 0)
		growth[j] += math.Log(length)
	}
}

// sampleTangents returns the numbers that stand for each tangent, one tangent after another.
func (s *Solver) sampleTangents() []float64 {
	n, count, points := s.field.n, s.field.tangents, 1
	if s.Reach() > 0 {
		points = max(16, 2*count)
	}
	s.samples = slices.Grow(s.samples[:0], count*points*n)[:count*points*n]
	cursor := s.past.next - 1
	for point := range points {
		t := s.T - s.Reach()*float64(point)/float64(points)
		p := s.past.find(t, &cursor)
		for k := range count * n {
			s.samples[(k/n*points+point)*n+k%n] = p.Value(n+k, t)
		}
	}
	return s.samples
}

// mix sets the block of the state at to, and its past, to a times itself plus b times the block at from.
func (s *Solver) mix(to int, a float64, from int, b float64) {
	for i := range s.field.n {
		s.X[to+i] = a*s.X[to+i] + b*s.X[from+i]
		s.slope[to+i] = a*s.slope[to+i] + b*s.slope[from+i]
		for k := s.past.first; k < s.past.next; k++ {
			poly := s.past.piece(k).Poly
			for term := range terms {
				poly[to+i][term] = a*poly[to+i][term] + b*poly[from+i][term]
			}
		}
	}
}

// Divergence returns the integral over the last step of the trace of the
// Jacobian, by Gauss's rule of four points. The equations must have no delay.
func (s *Solver) Divergence(p *Piece) float64 {
	f, h, sum := s.field, p.To-p.From, 0.0
	x := s.trial[:f.n]
	for _, node := range [...]struct{ at, weight float64 }{
		{0.06943184420297371, 0.17392742256872693}, {0.33000947820757187, 0.32607257743127307},
		{0.6699905217924281, 0.32607257743127307}, {0.9305681557970262, 0.17392742256872693},
	} {
		t := p.From + node.at*h
		p.State(t, x)
		width := f.n + len(f.look(t, x))
		f.differentiate(t, x)
		for i := range f.n {
			sum += node.weight * f.partials[i*width+i]
		}
		for k, tap := range f.sys.Taps() {
			sum += node.weight * f.partials[tap.Var*width+f.n+k]
		}
	}
	return h * sum
}
