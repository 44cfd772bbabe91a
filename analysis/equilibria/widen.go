package equilibria

import (
	"context"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

const (
	// horizon is how many times as far as an open side equilibria are scouted for.
	horizon = 1e9
	// scoutEffort is the share of a full search that this may take.
	scoutEffort = 0.005
	// mostOutside tells a few distant equilibria from the endless rows of a periodic model.
	mostOutside = 16
)

// widened returns the model with the open sides of its box moved out to take in
// the equilibria that a brief search proves beyond them. The numbers in a model's
// text are a poor guide to its states: x' = 100 − 0.01x rests at 10⁴.
func widened(ctx context.Context, m *model.Model) (*model.Model, error) {
	box := m.Box()
	far := slices.Clone(box)
	for i := range far {
		far[i] = stretched(m, i, min(horizon*max(-box[i].Lo, box[i].Hi), 1e300))
	}
	if slices.Equal(far, box) {
		return m, nil
	}
	wide, err := m.WithBox(far)
	if err != nil {
		return m, nil //nolint:nilerr // the box is as wide as a box can be
	}
	c, err := survey(ctx, wide, scoutEffort)
	if err != nil {
		return nil, err
	}
	outside := slices.DeleteFunc(c.roots, func(r root) bool { return r.within.meets(domainOf(m)) })
	if len(outside) == 0 || len(outside) > mostOutside || len(c.continua) > 0 {
		return m, nil
	}
	for _, r := range outside {
		for i, x := range r.at() {
			if r.proven && (x < box[i].Lo || x > box[i].Hi) {
				box[i] = stretched(m, i, math.Pow10(int(math.Ceil(math.Log10(2*math.Abs(x))))))
			}
		}
	}
	return m.WithBox(box)
}

// stretched returns the range of the i-th variable, with its open sides at least as far out as ±reach.
func stretched(m *model.Model, i int, reach float64) model.Range {
	lo, hi := (*system.System)(m).Bounds(i)
	least, most := (*system.System)(m).Limits(i)
	return model.Range{Lo: max(least, min(lo, -reach)), Hi: min(most, max(hi, reach))}
}
