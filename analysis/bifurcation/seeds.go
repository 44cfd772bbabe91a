package bifurcation

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/internal/progress"
)

// irregularSeeds returns the number of seed values that are spread over the range.
func (f *family) irregularSeeds() int {
	if f.n > 4 {
		return 6 // the search gets dear, and is no longer sure to be complete anyway
	}
	return 24
}

// effort returns the share of a full search that is spent at the i-th of so
// many seed values. A branch needs to be met only once, so little is enough.
func effort(i, count int) float64 {
	if i == count/2 || i == 0 {
		return max(0.1, 1/float64(count))
	}
	return 0.2 / float64(count)
}

// seedValues returns the values of the parameter at which all equilibria are
// sought. Those inside are irregular, since bifurcations favour round numbers.
func (f *family) seedValues() []float64 {
	lo, hi := f.span.Lo, f.span.Hi
	if f.onlyDelays() {
		return []float64{lo}
	}
	count := f.irregularSeeds()
	var values []float64
	for k := range count {
		values = append(values, lo+(hi-lo)*(float64(k)+1/math.SqrtPi)/float64(count))
	}
	// Between zero and the nearest of those lie the decades that a wide range hides.
	for p := (hi - lo) / float64(count) / math.Pi; p > f.detail(); p /= math.Pi {
		values = append(values, p, -p)
	}
	reach := f.reach()
	values = append(values, f.own(), max(lo, reach.Lo), min(hi, reach.Hi))
	return slices.DeleteFunc(values, func(p float64) bool { return p < lo || p > hi || f.collapses(p) })
}

// widened returns the family's box, with its open sides moved out as far as the
// search for equilibria moves them at the ends of the range and within it.
func (f *family) widened(ctx context.Context) []model.Range {
	box, open := f.box(), false
	for i := range box {
		least, most := (*system.System)(f.model).Limits(i)
		open = open || math.IsInf(most-least, 0)
	}
	values := []float64{f.span.Lo, f.span.Hi, f.span.Lo + (f.span.Hi-f.span.Lo)/math.E}
	if f.onlyDelays() {
		values = values[:1]
	}
	for _, p := range values {
		m, err := f.at(p)
		if !open || err != nil || f.collapses(p) {
			continue
		}
		set, _ := equilibria.Find(ctx, m, equilibria.Options{Effort: 1e-4}) // the search for seeds reports a failure
		for i, r := range set.Box {
			box[i] = model.Range{Lo: min(box[i].Lo, r.Lo), Hi: max(box[i].Hi, r.Hi)}
		}
	}
	return box
}

// search returns the equilibria in the box at each of the values, or at the
// first alone if that already has more than can be followed.
func (f *family) search(ctx context.Context, box []model.Range, values []float64) ([]equilibria.Set, error) {
	if len(values) == 0 {
		return nil, nil
	}
	sets := make([]equilibria.Set, len(values))
	task := progress.Start(ctx, "seeking equilibria to follow", len(values))
	defer task.End()
	find := func(i int) error {
		defer task.Add(1)
		m, err := f.at(values[i])
		if err == nil {
			m, err = m.WithBox(box)
		}
		if err == nil {
			sets[i], err = equilibria.Find(ctx, m, equilibria.Options{Effort: effort(i, len(values))})
		}
		if err != nil {
			return fmt.Errorf("at %s = %.6g: %w", f.param, values[i], err)
		}
		return nil
	}
	if err := find(0); err != nil || len(sets[0].Points) > 2*f.mostBranches() {
		return sets[:1], err
	}
	return sets, parallel.Each(ctx, len(values)-1, func(i int) error { return find(i + 1) })
}

// seeds returns the equilibria at each of the seed values, as points of the curve.
func (f *family) seeds(ctx context.Context, box []model.Range) ([][]float64, error) {
	values := f.seedValues()
	sets, err := f.search(ctx, box, values)
	if err != nil {
		return nil, err
	}
	var stable, others [][]float64
	var multiple []float64
	var incomplete int
	for i, set := range sets {
		for _, point := range set.Points {
			switch u := append(slices.Clone(point.State), values[i]); {
			case point.Spectrum.Stable:
				stable = append(stable, u)
			case !f.multiple(point) || f.onlyDelays():
				others = append(others, u)
			case i < f.irregularSeeds() && multiple == nil:
				multiple = u // at such a value it is no coincidence
			}
		}
		if !set.Complete {
			incomplete++
		}
	}
	// The stable ones come first, in case there are more branches than can be followed.
	seeds := slices.Concat(stable, others)
	if multiple != nil {
		f.note("An equilibrium that is a multiple solution for a whole range of %s is not followed, such as the one at %s.", f.param, f.place(multiple))
	}
	switch {
	case len(values) == 0:
		f.note("An equation is undefined or vanishes throughout the box, so no equilibrium is isolated.")
	case len(sets[0].Continua) > 0:
		f.note("Equilibria that form a continuum are not followed. If a total is conserved, use it to eliminate a variable.")
	case len(seeds) == 0 && incomplete > 0:
		f.note("No isolated equilibrium was found to start a branch from.")
	case 2*incomplete > len(sets):
		f.note("The search for equilibria to start from was not complete, so a branch may be missing.")
	}
	return seeds, nil
}

// multiple reports whether an equilibrium has a root at 0, or a multiplier at 1,
// so that it does not define a single branch.
func (f *family) multiple(point equilibria.Point) bool {
	for k, z := range point.Spectrum.Roots {
		if cmplx.Abs(z-f.steady()) <= point.Spectrum.Errs[k] {
			return true
		}
	}
	return false
}

// details returns, for each variable, the size below which no detail is
// expected: the smallest that it has at a seed, unless that is as good as zero.
func details(m *model.Model, box []model.Range, seeds [][]float64) []float64 {
	small := make([]float64, len(box))
	for i, r := range box {
		width, largest := r.Hi-r.Lo, 0.0
		for _, u := range seeds {
			largest = max(largest, math.Abs(u[i]))
		}
		if largest < 1e-15*width {
			largest = width / 100
			if start := math.Abs(m.Initial()[i]); start > 0 {
				largest = min(largest, start)
			}
		}
		small[i] = largest
		for _, u := range seeds {
			if size := math.Abs(u[i]); size > 1e-9*largest {
				small[i] = min(small[i], size)
			}
		}
	}
	return small
}
