package orbit

import (
	"context"
	"errors"
	"math"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"gonum.org/v1/gonum/floats"
)

// A frame carries orthonormal perturbations along an orbit.
type frame interface {
	// advance goes on to the time t, or for the given steps if that is
	// sooner, and adds the logarithm of each perturbation's growth to growth.
	advance(ctx context.Context, t float64, steps int, growth []float64) error
	now() float64
	// rounding bounds the error so far in the logarithm of a perturbation's length.
	rounding() float64
}

func newFrame(sys *system.System, p plan) (frame, error) {
	switch {
	case sys.IsMap():
		return newMapFrame(sys, p.count), nil
	case ode.Jumps(sys):
		return nil, errors.New("no Lyapunov exponents for equations that jump at a threshold in the state: smooth the jump, as with tanh")
	}
	return newFlowFrame(sys, p), nil
}

type flowFrame struct {
	*ode.Solver
	// byVolume says that the last exponent comes from the growth of volumes
	// (Liouville's formula). That spares a stiff flow its fastest perturbation.
	byVolume bool
	renewed  float64 // when the perturbations were last made orthonormal
}

func newFlowFrame(sys *system.System, p plan) *flowFrame {
	f := &flowFrame{byVolume: p.count == sys.Dim() && !ode.Lagged(sys)}
	c := ode.Config{RTol: p.rtol, Tangents: p.count, MaxSteps: 20*p.steps + 2*flowBudget}
	if f.byVolume {
		c.Tangents--
	}
	f.Solver = ode.New(sys, c)
	return f
}

func (f *flowFrame) now() float64      { return f.T }
func (f *flowFrame) rounding() float64 { return 1e-6 * float64(f.Steps) }

func (f *flowFrame) advance(ctx context.Context, t float64, steps int, growth []float64) error {
	last, volume := len(growth)-1, floats.Sum(growth)
	for first := f.Steps; f.T < t && (f.Steps-first < steps || f.renewed < f.T); {
		p, err := f.Step(ctx, t)
		if err != nil {
			return err
		}
		if f.byVolume {
			volume += f.Divergence(p)
		}
		if f.T >= f.Reach() && (f.T >= f.renewed+f.Reach()/4 || f.T == t) {
			f.Orthonormalize(growth)
			f.renewed = f.T
		}
	}
	if f.byVolume {
		growth[last] = volume - floats.Sum(growth[:last])
	}
	if math.IsNaN(growth[last]) {
		return &ode.Stop{Time: f.T, Cause: ode.Undefined, Detail: noDerivative}
	}
	return nil
}

const noDerivative = "the equations have no derivative on the orbit"

type mapFrame struct {
	*iterator
	jacobian *system.Func
	partials []float64
	vectors  [][]float64
	image    []float64
}

func newMapFrame(sys *system.System, count int) *mapFrame {
	n := sys.Dim()
	f := &mapFrame{iterator: newIterator(sys), jacobian: sys.Jacobian(), partials: make([]float64, n*n), image: make([]float64, n)}
	for j := range count {
		f.vectors = append(f.vectors, make([]float64, n))
		f.renew(j)
	}
	return f
}

func (f *mapFrame) now() float64      { return float64(f.n) }
func (f *mapFrame) rounding() float64 { return 1e-9 * float64(f.n) }

func (f *mapFrame) advance(ctx context.Context, t float64, steps int, growth []float64) error {
	for ; float64(f.n) < t && steps > 0; steps-- {
		n := float64(f.n)
		f.jacobian.Eval(n, f.x, nil, f.partials)
		sum := floats.Sum(f.partials)
		smooth := sum-sum == 0 || f.jacobian.Limit(n, f.x, nil, f.partials)
		if err := f.step(ctx); err != nil {
			return err
		}
		if !smooth {
			return &ode.Stop{Time: n, Map: true, Cause: ode.Undefined, Detail: noDerivative}
		}
		for j, v := range f.vectors {
			for i := range v {
				f.image[i] = floats.Dot(f.partials[i*len(v):][:len(v)], v)
			}
			copy(v, f.image)
			length := f.orthonormalize(j)
			if growth[j] += math.Log(length); length == 0 {
				f.renew(j)
			}
		}
	}
	return nil
}

// orthonormalize clears vector j of the earlier ones, and returns the length that it then had.
func (f *mapFrame) orthonormalize(j int) float64 {
	v := f.vectors[j]
	before := math.Sqrt(floats.Dot(v, v))
	length := before
	for pass := 0; j > 0 && pass < 2 && (pass == 0 || length < before/1e4); pass++ { // again after much cancellation
		for _, u := range f.vectors[:j] {
			floats.AddScaled(v, -floats.Dot(u, v), u)
		}
		length = math.Sqrt(floats.Dot(v, v))
	}
	if length <= 1e-15*before || length < 1e-150 { // nothing but rounding is left
		return 0
	}
	floats.Scale(1/length, v)
	return length
}

// renew starts vector j in a direction of no significance.
func (f *mapFrame) renew(j int) {
	for i := range f.vectors[j] {
		f.vectors[j][i] = weight(i, j) - 0.6
	}
	f.orthonormalize(j)
}
