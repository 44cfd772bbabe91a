// Package equilibria finds the equilibria of flows and delay equations and the
// fixed points of maps, and proves where it can that there are no others.
//
// The methods and their limits are described in docs/methods/equilibria.md.
package equilibria

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

// maxDim is the most variables that a model may have here.
const maxDim = 300

// Point is an isolated equilibrium or fixed point.
type Point struct {
	// State has the shortest decimals that its error allows, so a zero is exactly 0.
	State []float64
	// Err is the error of each coordinate: a bound if Proven, an estimate otherwise.
	Err float64
	// Proven says that interval arithmetic shows an equilibrium within Err of State.
	Proven   bool
	Spectrum spectrum.Spectrum
}

// Singular is a state that may act as an equilibrium but has no linearisation:
// the right-hand side is 0/0 there, or it is zero but its slope is infinite.
type Singular struct {
	State []float64
	// Vanishes says that the right-hand side tends to zero there (for a map, that
	// the image tends to the state).
	Vanishes bool
	// Reason says the same in a phrase.
	Reason string
}

// Set is the result of a search.
type Set struct {
	// Points is ordered by the first variable, then by the second, and so on.
	Points []Point
	// Complete says that the rest of Box is proven to hold no equilibrium.
	Complete bool
	Box      []model.Range
	Singular []Singular
	// Continua has a few states that lie on curves or surfaces of equilibria, if
	// there are any. No such state is among Points.
	Continua [][]float64
	// Open says what keeps the set from being complete, a sentence for each cause.
	Open []string
}

// Nearest returns the point closest to a state, and false if there is none or the
// state has the wrong length.
func (s Set) Nearest(state []float64) (Point, bool) {
	nearest, least := Point{}, math.Inf(1)
	for _, p := range s.Points {
		if len(state) != len(p.State) {
			break
		}
		if d := floats.Distance(state, p.State, 2); d < least {
			nearest, least = p, d
		}
	}
	return nearest, nearest.State != nil
}

// Positive returns the points at which every variable is above zero: for a
// population model, those of coexistence.
func (s Set) Positive() []Point {
	return slices.DeleteFunc(slices.Clone(s.Points), func(p Point) bool { return slices.Min(p.State) <= 0 })
}

// Options adjusts Find.
type Options struct {
	// Effort multiplies the work that Find may do before it gives up, which is about
	// a second's. It is at most 1000, and 0 means 1. Most models need under 0.01.
	Effort float64
}

// Find returns the equilibria in the model's box, its edges included. Where the
// proof does not go through within a fixed amount of work, it goes on with Newton's
// method from many starts and says in Open what is left.
//
// A side of the box that the model leaves open moves out if equilibria turn up
// beyond it. The Set holds the box that was searched.
func Find(ctx context.Context, m *model.Model, options ...Options) (Set, error) {
	if err := admit(m); err != nil {
		return Set{}, err
	}
	effort := 1.0
	for _, o := range options {
		if effort = cmp.Or(o.Effort, effort); !(effort > 0 && effort <= 1000) {
			return Set{}, fmt.Errorf("the effort must be above 0 and at most 1000, not %v", effort)
		}
	}
	m, err := widened(ctx, m)
	if err != nil {
		return Set{}, err
	}
	c, err := survey(ctx, m, effort)
	if err != nil {
		return Set{}, err
	}
	return c.report(ctx)
}

// survey searches the model's box as it stands.
func survey(ctx context.Context, m *model.Model, effort float64) (*census, error) {
	s := newSearch(newCensus(m), effort)
	for _, stage := range []func(context.Context) error{s.run, s.examineLeftovers, s.multistart} {
		if err := stage(ctx); err != nil {
			return nil, err
		}
	}
	return s.census, nil
}

// Near returns the equilibrium that Newton's method reaches from a guess, inside
// the model's box or not. It may be one of a continuum.
func Near(m *model.Model, guess []float64) (Point, error) {
	sys := (*system.System)(m)
	if err := admit(m); err != nil {
		return Point{}, err
	}
	if err := sys.CheckState(guess); err != nil {
		return Point{}, err
	}
	e := newEquations(sys.Residual(), sys.ResidualJacobian(), len(guess))
	x, ok := e.newton(guess, e.all)
	if !ok {
		if !e.eval(x, e.all) {
			return Point{}, fmt.Errorf("no equilibrium was found from %s: the right-hand side is not defined at %s", format(guess), format(x))
		}
		return Point{}, fmt.Errorf("no equilibrium was found from %s: Newton's method did not converge", format(guess))
	}
	return e.enclose(x, e.all).point(m)
}

func admit(m *model.Model) error {
	if !m.Autonomous() {
		return fmt.Errorf("%s depends on the time itself, so it has no equilibria to find: simulate it, or set the forcing's amplitude to 0", m.Name())
	}
	if n := (*system.System)(m).Dim(); n > maxDim {
		return fmt.Errorf("%s has %d variables, and equilibria are sought for at most %d", m.Name(), n, maxDim)
	}
	return nil
}
