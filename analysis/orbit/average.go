package orbit

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/progress"
	"gonum.org/v1/gonum/stat"
)

// batches is the number of equal times over which growth is measured apart, to estimate its error.
const batches = 16

// A plan says how to average the growth of perturbations.
type plan struct {
	count, steps int
	after        float64 // the time before which the orbit is a transient
	period       float64 // if not zero, each batch is a multiple of this
	rtol         float64
}

type averages struct {
	values, errs []float64
	duration     float64
	late         float64 // the first exponent over the last quarter alone
}

// average measures exponents by the method of Benettin, Galgani, Giorgilli and
// Strelcyn (Meccanica 15, 1980), and their errors by batch means.
func average(ctx context.Context, sys *system.System, p plan) (averages, error) {
	f, err := newFrame(sys, p)
	if err != nil {
		return averages{}, err
	}
	task := progress.Start(ctx, "Lyapunov exponents", batches)
	defer task.End()
	length, err := p.warmUp(ctx, f)
	if sys.IsMap() {
		length = math.Ceil(length)
	}
	rates := make([][batches]float64, p.count)
	for b := 0; b < batches && err == nil; b++ {
		growth := make([]float64, p.count)
		t := f.now()
		err = f.advance(ctx, t+length, math.MaxInt, growth)
		task.Add(1)
		for j, g := range growth {
			rates[j][b] = g / length
		}
	}
	if stop := stopOf(err); stop != nil && stop.Cause == ode.Limit && p.count > 1 {
		err = fmt.Errorf("%w: ask for fewer exponents, since the last ones may be too fast to follow", err)
	}
	if err != nil {
		return averages{}, err
	}
	return summarize(rates, length, f.rounding()/f.now(), p.period > 0), nil
}

// warmUp passes the transient while the perturbations align, and returns the length of a batch.
func (p plan) warmUp(ctx context.Context, f frame) (float64, error) {
	unused := make([]float64, p.count)
	if err := f.advance(ctx, p.after, math.MaxInt, unused); err != nil {
		return 0, err
	}
	from := f.now()
	if err := f.advance(ctx, horizon, p.steps/batches, unused); err != nil {
		return 0, err
	}
	to := f.now()
	// Fast perturbations shorten the steps, but the batches must still see the whole attractor.
	length := max(to-from, p.after/batches)
	if p.period > 0 {
		length = math.Ceil(length/p.period) * p.period
	}
	return length, nil
}

func summarize(rates [][batches]float64, length, floor float64, periodic bool) averages {
	slices.SortStableFunc(rates, func(a, b [batches]float64) int { return cmp.Compare(stat.Mean(b[:], nil), stat.Mean(a[:], nil)) })
	a := averages{duration: batches * length, late: stat.Mean(rates[0][batches*3/4:], nil)}
	for _, r := range rates {
		mean, deviation := stat.MeanStdDev(r[:], nil)
		// A drift between the halves shows a transient, which the scatter alone would understate.
		drift := math.Abs(stat.Mean(r[:batches/2], nil) - stat.Mean(r[batches/2:], nil))
		err := max(2*deviation/math.Sqrt(batches), drift) + 1e-6*math.Abs(mean) + floor
		if !periodic { // a perturbation's length also varies along the orbit
			err += 1 / a.duration
		}
		if math.IsInf(mean, -1) {
			err = 0
		}
		a.values, a.errs = append(a.values, mean), append(a.errs, err)
	}
	return a
}
