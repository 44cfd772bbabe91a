package plots

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
)

// follower keeps to one equilibrium while one parameter changes. It predicts
// along the last secant, and so goes straight on where another branch crosses.
type follower struct {
	model *model.Model
	param string
	state []float64
	slope []float64 // of the state by the parameter; nil before the first step
}

func follow(m *model.Model, state []float64, param string) follower {
	return follower{model: m, param: param, state: state}
}

// to moves to a value of the parameter, in shorter steps wherever a long one
// might jump to another equilibrium. It reports false if the equilibrium ends on the way.
func (f follower) to(value float64) (follower, equilibria.Point, bool) {
	at, _ := f.model.Param(f.param) // the name has been validated
	step, failures := value-at, 0
	for tries := 0; tries < 200 && failures < 12; tries++ {
		next := value
		if f.slope == nil {
			next = at + step/1000
		} else if math.Abs(step) < math.Abs(value-at) {
			next = at + step
		}
		moved, p, ok := f.step(at, next)
		switch {
		case !ok:
			step, failures = step/3, failures+1
		case next == value:
			return moved, p, true
		default:
			f, at, step = moved, next, 1.5*step
		}
	}
	return f, equilibria.Point{}, false
}

// step takes one step, unless it ends too far from the prediction.
func (f follower) step(from, to float64) (follower, equilibria.Point, bool) {
	m, err := f.model.With(f.param, to)
	if err != nil {
		return f, equilibria.Point{}, false
	}
	guess := slices.Clone(f.state)
	if f.slope != nil {
		floats.AddScaled(guess, to-from, f.slope)
	}
	p, ok := polish(m, guess)
	if !ok {
		return f, p, false
	}
	allowed := 0.4*floats.Distance(p.State, f.state, 2) + 1e-3*floats.Norm(f.state, 2) + p.Err
	if f.slope != nil && floats.Distance(p.State, guess, 2) > allowed {
		return f, p, false
	}
	if to != from {
		f.slope = floats.SubTo(make([]float64, len(guess)), p.State, f.state)
		floats.Scale(1/(to-from), f.slope)
	}
	f.model, f.state = m, p.State
	return f, p, true
}

// over returns the equilibrium at each of some increasing values, working
// outwards from the model's own. It is nil where the equilibrium has ended.
func (j *job) over(from follower, values []float64) []*equilibria.Point {
	points := make([]*equilibria.Point, len(values))
	own, _ := from.model.Param(from.param)
	first, _ := slices.BinarySearch(values, own)
	for _, way := range [][2]int{{first, 1}, {first - 1, -1}} {
		f := from
		for i := way[0]; i >= 0 && i < len(values) && j.ctx.Err() == nil; i += way[1] {
			next, p, ok := f.to(values[i])
			if !ok {
				break
			}
			f, points[i] = next, &p
		}
	}
	return points
}
