package ode

import (
	"math"

	"github.com/recount/recount/analysis/internal/system"
)

// A tolerance says how large an error each variable may have in one step.
//
// No one absolute tolerance suits both nanomoles and cell counts, so by default
// a variable's follows the largest size that it has had. A population, whose
// rate is proportional to itself, gets a purely relative one: when it returns
// from 1e-40 depends on the digits that it had down there.
type tolerance struct {
	// Peak is the largest size that each variable has had. It is read-only.
	Peak []float64

	rtol         float64
	accuracy     float64 // the error allowed, as a part of the motion being followed
	leastTangent float64
	absolute     []float64
	fixed        bool   // absolute was given
	population   []bool // by variable
	extinction   float64
	allowed      []float64 // for the step being tried; tangents included
	// noise is the rounding error in each rate, and exposure the time for which the step being tried is allowed it.
	noise    []float64
	exposure float64
	start    []float64 // the solver's state
}

// ofPeak is the part of a variable's largest size below which its tolerance stops shrinking.
const ofPeak = 1e-3

func newTolerance(sys *system.System, c Config, x []float64) tolerance {
	n := sys.Dim()
	t := tolerance{
		Peak: make([]float64, n), rtol: c.RTol, absolute: make([]float64, n), fixed: c.ATol > 0,
		allowed: make([]float64, len(x)), start: x, noise: make([]float64, n),
	}
	if t.rtol == 0 {
		t.rtol = DefaultRTol
	}
	t.accuracy, t.leastTangent = t.rtol, 1e-290
	if Lagged(sys) { // a tangent's length, about 1, may then lie all in its past
		t.leastTangent = 1e-6
	}
	t.population, t.extinction = populations(sys)
	largest := 0.0
	for i, v := range x[:n] {
		t.Peak[i] = math.Abs(v)
		largest = max(largest, t.Peak[i])
	}
	if largest == 0 || largest > 1 {
		largest = 1
	}
	for i, v := range x[:n] {
		switch {
		case t.fixed:
			t.absolute[i] = c.ATol
		case v == 0: // it has no size of its own yet
			t.absolute[i] = t.rtol * ofPeak * ofPeak * largest
		case t.population[i]:
			t.absolute[i] = t.rtol * t.extinction
		default:
			t.absolute[i] = max(t.rtol*ofPeak*t.Peak[i], 1e-300)
		}
	}
	return t
}

// Follow measures errors against a small motion, and not against the state:
// each variable is allowed accuracy·size times its scale, and rounding.
func (t *tolerance) Follow(size float64, scale []float64, accuracy float64) {
	t.rtol, t.accuracy, t.fixed = 1e-15, accuracy, true
	for i, s := range scale {
		t.absolute[i] = accuracy * size * s
	}
}

// allow sets allowed for a step that ends at the state end.
func (t *tolerance) allow(end []float64) {
	n := len(t.absolute)
	for i, a := range t.absolute {
		t.allowed[i] = a + t.rtol*max(math.Abs(t.start[i]), math.Abs(end[i]))
		if !t.population[i] {
			t.allowed[i] += t.exposure * t.noise[i]
		}
	}
	for from := n; from < len(end); from += n { // a tangent's direction matters, not its entries
		size := t.leastTangent
		for i := from; i < from+n; i++ {
			size = max(size, math.Abs(t.start[i]), math.Abs(end[i]))
		}
		for i := from; i < from+n; i++ {
			t.allowed[i] = max(100*t.rtol, 1e-7) * size
		}
	}
}

// adapt takes note of a new state. It sets to zero a variable that is about
// to underflow, and reports whether it did.
func (t *tolerance) adapt(x []float64) (extinct bool) {
	for i, peak := range t.Peak {
		switch size := math.Abs(x[i]); {
		case size > peak:
			if t.Peak[i] = size; !t.fixed && !t.population[i] {
				t.absolute[i] = max(t.absolute[i], t.rtol*ofPeak*size)
			}
		case size > 0 && (size < t.extinction && t.population[i] || size < 1e-305):
			x[i], extinct = 0, true
		}
	}
	return extinct
}

// populations finds the variables whose rate per head can be computed however
// small they are, and the size down to which it can when all are small at
// once: u·v/(u + v) underflows long before u does.
func populations(sys *system.System) (population []bool, least float64) {
	rhs, initial := sys.RHS(), sys.Initial()
	x, f := make([]float64, len(initial)), make([]float64, len(initial))
	perHead := func(size float64, small func(int) bool) []float64 {
		for i, v := range initial {
			if x[i] = (math.Abs(v) + 0.1) * (1 + generic(i, 0)/8); small(i) {
				x[i] = size * (1 + generic(i, 0)/8)
			}
		}
		rhs.Eval(0.7, x, sys.Steady(x), f)
		for i := range f {
			f[i] /= x[i]
		}
		return f
	}
	agree := func(a, b float64) bool { return math.Abs(a-b) <= 1e-2*math.Abs(a) }
	population = make([]bool, len(x))
	for i, v := range initial {
		alone := func(j int) bool { return j == i }
		near := perHead(1e-10*min(1, math.Abs(v)), alone)[i]
		population[i] = v != 0 && near != 0 && agree(near, perHead(1e-280, alone)[i])
	}
	all := func(i int) bool { return population[i] }
	near := append([]float64(nil), perHead(1e-20, all)...)
	for least = 1e-280; least < 1e-20; least = math.Sqrt(least) {
		holds := true
		for i, rate := range perHead(least, all) {
			holds = holds && (!population[i] || agree(near[i], rate) || math.Abs(near[i]) < 1e-9)
		}
		if holds {
			break
		}
	}
	return population, least
}

// generic returns numbers between −1 and 1 that bear no relation to each other or to any model.
func generic(i, j int) float64 { return math.Sin(float64((i+1)*(i+2*j+3)*(j+2)) * math.Phi) }

// Allowed returns the error that variable i was allowed in the last step.
func (t *tolerance) Allowed(i int) float64 { return t.allowed[i] }
