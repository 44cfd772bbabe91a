package integrate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sort"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/model"
)

// maxKept limits the steps times the variables of a Solution, at about 256 MB.
const maxKept = 3 << 20

// Solution is a solution at every time from 0 to End. It is safe for concurrent use.
type Solution struct {
	// Stop says why the solution ends before the time asked for. It is nil if it does not.
	Stop *Stop
	// Hits lists the events that occurred, in order of time.
	Hits []Hit

	initial []float64
	pieces  []ode.Piece
	end     float64
}

// Solve integrates m from time 0 to the time to, and keeps the whole solution.
// One that ends sooner, as by blowing up, is a result and not an error: see Solution.Stop.
func Solve(ctx context.Context, m *model.Model, to float64, opts ...Options) (*Solution, error) {
	o, err := check(m, to, opts)
	if err != nil {
		return nil, err
	}
	s, r := &Solution{initial: m.Initial()}, newRun(m, o)
	r.hit = func(h Hit) { s.Hits = append(s.Hits, h) }
	var store ode.Store
	err = r.until(ctx, to, func(p *ode.Piece, end float64) error {
		s.pieces, s.end = append(s.pieces, store.Keep(p)), end
		if len(s.pieces)*len(s.initial) > maxKept {
			return &Stop{Time: end, Cause: Limit, Detail: fmt.Sprintf("its %d steps are as many as can be kept in memory", len(s.pieces))}
		}
		return nil
	})
	if err != nil && !errors.As(err, &s.Stop) {
		return nil, err
	}
	return s, nil
}

// End returns the last time of the solution.
func (s *Solution) End() float64 { return s.end }

// At returns the state at time t. Past an early end, the error is the Stop.
func (s *Solution) At(t float64) ([]float64, error) {
	if t > s.end && s.Stop != nil {
		return nil, s.Stop
	}
	if !(t >= 0 && t <= s.end) {
		return nil, fmt.Errorf("the solution runs from t = 0 to %v, so it has no value at %v", s.end, t)
	}
	x := slices.Clone(s.initial)
	if t > 0 {
		s.pieces[sort.Search(len(s.pieces), func(k int) bool { return s.pieces[k].To >= t })].State(t, x)
	}
	return x, nil
}

// Times returns 0 and the end of each step. They crowd where the solution is
// fast, but a step is long: a smooth drawing needs about eight points in each.
func (s *Solution) Times() []float64 {
	times := make([]float64, len(s.pieces)+1)
	for k, p := range s.pieces {
		times[k+1] = min(p.To, s.end)
	}
	return times
}
