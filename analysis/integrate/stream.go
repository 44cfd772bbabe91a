package integrate

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// maxRows limits the calls that Stream makes.
const maxRows = 1e9

// Stream integrates m, and calls visit with the state at the times 0, step,
// 2·step, …, and last at the time to. It keeps only as much of the past as the
// delays need. Visit must not keep x. If the solution ends early, the error is
// a *Stop, and every time before that has been visited.
//
// The times are the multiples of step as a decimal: 0.3, not 3 × 0.1.
func Stream(ctx context.Context, m *model.Model, to, step float64, visit func(t float64, x []float64) error, opts ...Options) error {
	o, err := check(m, to, opts)
	if err != nil {
		return err
	}
	if !(step > 0) || math.IsInf(step, 1) {
		return fmt.Errorf("the time between rows must be a positive number, not %v", step)
	}
	if to/step > maxRows {
		return fmt.Errorf("a row each %v up to t = %v makes %.3g rows, more than the limit of %.0e", step, to, to/step, maxRows)
	}
	r, x, times := newRun(m, o), m.Initial(), newGrid(step, to)
	if plain, row := visit, ode.NewRow((*system.System)(m)); o.Aux && len(m.Aux()) > 0 {
		visit = func(t float64, x []float64) error { return plain(t, row.Fill(t, x, r.Taps(t, x))) }
	}
	if err := visit(0, x); err != nil {
		return err
	}
	row, next := 1, times.at(1)
	return r.until(ctx, to, func(p *ode.Piece, end float64) error {
		for next <= end {
			p.State(next, x)
			if err := visit(next, x); err != nil || next == to {
				return err
			}
			if row++; row%4096 == 0 && ctx.Err() != nil {
				return context.Cause(ctx)
			}
			next = times.at(row)
		}
		return nil
	})
}

// A grid holds a step as a fraction of whole numbers, whose multiples round correctly.
type grid struct{ numerator, denominator, end float64 }

func newGrid(step, end float64) grid {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(step, 'f', -1, 64), ".")
	digits, err := strconv.ParseUint(whole+fraction, 10, 53)
	if err != nil || len(fraction) > 22 { // 1e22 is the last power of ten that is exact
		return grid{step, 1, end}
	}
	return grid{float64(digits), math.Pow10(len(fraction)), end}
}

// at returns the k-th time, or the end if that is later or differs from it by rounding only.
func (g grid) at(k int) float64 {
	if t := float64(k) * g.numerator / g.denominator; t < g.end*(1-1e-13) {
		return t
	}
	return g.end
}
