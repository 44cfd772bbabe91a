package integrate

import (
	"context"
	"math"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/model"
)

// StateAt returns the state at time t, and an estimate of each variable's global
// error. It solves twice, at the tolerance and at a hundredth of it (at a
// hundred times it, if there is no room below), and returns the finer result.
// The error is the difference of the two, which overstates it as a rule, and
// grows to the size of the attractor when chaos makes the state unknowable.
func StateAt(ctx context.Context, m *model.Model, t float64, opts ...Options) (state, errs []float64, err error) {
	o, err := check(m, t, opts)
	if err != nil {
		return nil, nil, err
	}
	factor := 0.01
	if o.RTol*factor < leastRTol {
		o.RTol, o.ATol = o.RTol/factor, o.ATol/factor
	}
	coarse := newRun(m, o)
	o.RTol, o.ATol = o.RTol*factor, o.ATol*factor
	fine := newRun(m, o)
	for _, r := range []*run{fine, coarse} {
		if err := r.until(ctx, t, func(*ode.Piece, float64) error { return nil }); err != nil {
			return nil, nil, err
		}
	}
	errs = make([]float64, len(fine.X))
	for i, x := range fine.X {
		// The runs may agree by chance, but are no better than a few steps' tolerance.
		errs[i] = math.Abs(x-coarse.X[i]) + 10*fine.Allowed(i)
	}
	return fine.X, errs, nil
}
