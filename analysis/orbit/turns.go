package orbit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"sort"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// Turn is a local maximum or minimum of a variable.
type Turn struct {
	Maximum       bool
	Time, TimeErr float64
	Value, Err    float64
}

// Turns returns, in order, the maxima and minima of a variable after time 0 and
// before the time to. Ripples below 1e-8 of the variable's size do not count, since
// the solver's own error makes such. The errors come from a second run at
// another tolerance. With an *integrate.Stop it returns the turns before it.
func Turns(ctx context.Context, m *model.Model, variable string, to float64) ([]Turn, error) {
	sys := (*system.System)(m)
	i, err := m.Index(variable)
	if err != nil {
		return nil, err
	}
	if !(to >= 0 && to <= horizon) {
		return nil, fmt.Errorf("the end time must be between 0 and %v, not %v", horizon, to)
	}
	if sys.IsMap() {
		t := turning{}
		err := Stream(ctx, m, int(min(to, maxIterates+1)), func(n int, x []float64) error { return t.add(float64(n), x[i], 1e-12*math.Abs(x[i])) })
		return t.turns, err
	}
	turns, err := flowTurns(ctx, sys, i, to, ode.DefaultRTol/100)
	if err != nil && stopOf(err) == nil {
		return nil, err
	}
	coarse, other := flowTurns(ctx, sys, i, to, ode.DefaultRTol)
	if other != nil && stopOf(other) == nil {
		return nil, other
	}
	for k := range turns {
		turns[k].compare(coarse)
	}
	return turns, err
}

// compare adds to the errors the distance to the nearest turn of the same kind in another run.
func (t *Turn) compare(others []Turn) {
	timeErr, err := t.Time, math.Abs(t.Value)
	k := sort.Search(len(others), func(k int) bool { return others[k].Time >= t.Time })
	for _, o := range others[max(0, k-2):min(len(others), k+2)] {
		if d := math.Abs(o.Time - t.Time); o.Maximum == t.Maximum && d < timeErr {
			timeErr, err = d, math.Abs(o.Value-t.Value)
		}
	}
	t.TimeErr, t.Err = timeErr+1e-10*t.Time, err+1e-11*math.Abs(t.Value)
}

func flowTurns(ctx context.Context, sys *system.System, i int, to, rtol float64) ([]Turn, error) {
	s, t := ode.New(sys, ode.Config{RTol: rtol}), turning{}
	err := t.add(0, s.X[i], 0)
	for s.T < to && err == nil {
		var p *ode.Piece
		if p, err = s.Step(ctx, to); p != nil {
			err = cmp.Or(t.addPiece(p, i, 1e-8*s.Allowed(i)/rtol), err)
		}
	}
	return t.turns, err
}

// A turning picks the turns out of a sequence of values. An extreme counts once
// the values have come back from it by more than a ripple.
type turning struct {
	turns     []Turn
	started   bool
	direction float64 // 1 while rising, −1 while falling, and 0 before either
	extreme   Turn
}

func (t *turning) add(time, value, ripple float64) error {
	switch change := value - t.extreme.Value; {
	case !t.started || change*t.direction > 0:
		t.started = true
	case math.Abs(change) <= ripple:
		return nil
	default:
		if t.direction != 0 {
			t.turns = append(t.turns, t.extreme)
		}
		t.direction = math.Copysign(1, change)
	}
	t.extreme = Turn{Maximum: t.direction > 0, Time: time, Value: value}
	if len(t.turns) > maxNumbers/8 {
		return fmt.Errorf("there are more than %d turns", maxNumbers/8)
	}
	return nil
}

// addPiece adds the turns inside a step, and its end, where the variable may have a corner.
func (t *turning) addPiece(p *ode.Piece, i int, ripple float64) (err error) {
	p.Turns(i, func(at float64) { err = t.add(at, p.Value(i, at), ripple) })
	return cmp.Or(err, t.add(p.To, p.Value(i, p.To), ripple))
}
