package bifurcation

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

// Doubling is a flip of one of a map's cycles.
type Doubling struct {
	// Period is that of the cycle that is born: 2 at the flip of the fixed point.
	Period int
	// At is the parameter's value, and Err an estimate of its absolute error.
	At, Err float64
	// State is a point of the cycle that flips.
	State []float64
}

// Cascade is a sequence of period doublings.
type Cascade struct {
	Points []Doubling
	// Accumulates reports whether the gaps between the last points shrink
	// geometrically. Only then are the other fields set.
	Accumulates bool
	// Limit is where the doublings accumulate, and chaos begins.
	Limit, LimitErr float64
	// Ratio is that of the last two gaps. It tends to Feigenbaum's 4.669… for most maps.
	Ratio float64
}

// mostDoublings is where rounding begins to swamp the gaps.
const mostDoublings = 10

// Doublings returns those of a map's first count period doublings that have lo ≤
// param ≤ hi. The first is the flip at which a fixed point loses its stability,
// and the cascade ends early if a cycle loses its own in another way. Of several
// cascades it returns the longest. The count is at most 10.
func Doublings(ctx context.Context, m *model.Model, param string, lo, hi float64, count int) (Cascade, error) {
	if err := checkDoublings(m, count); err != nil {
		return Cascade{}, err
	}
	d, err := Follow(ctx, m, param, lo, hi)
	if err != nil {
		return Cascade{}, err
	}
	return d.Doublings(ctx, m, count)
}

// Doublings is like the function of that name, for a diagram of m that is already known.
func (d Diagram) Doublings(ctx context.Context, m *model.Model, count int) (Cascade, error) {
	if err := checkDoublings(m, count); err != nil {
		return Cascade{}, err
	}
	points, err := d.longestCascade(ctx, m, count)
	if err != nil || len(points) > 0 {
		return extrapolate(points), err
	}
	if points, err = d.cascadeFromOutside(ctx, m, count); err != nil {
		return Cascade{}, err
	}
	outside := func(p float64) bool { return p < d.Range.Lo || p > d.Range.Hi }
	c := extrapolate(points)
	if c.Points = slices.DeleteFunc(points, func(p Doubling) bool { return outside(p.At) }); outside(c.Limit) {
		c = Cascade{Points: c.Points}
	}
	return c, nil
}

// cascadeFromOutside seeks a cascade that began before the range, by following
// each fixed point that has flipped over a wider one.
func (d Diagram) cascadeFromOutside(ctx context.Context, m *model.Model, count int) ([]Doubling, error) {
	margin := max(math.Abs(d.Range.Lo), math.Abs(d.Range.Hi))
	for _, b := range d.Branches {
		middle := b.Samples[len(b.Samples)/2]
		there, err := m.With(d.Parameter, middle.At)
		if err != nil || !flipped(there, middle.State) {
			continue
		}
		// The model need not be defined out there, and then it has no such cascade.
		wider, err := Through(ctx, there, middle.State, d.Parameter, d.Range.Lo-margin, d.Range.Hi+margin)
		if err != nil {
			continue
		}
		if points, err := wider.longestCascade(ctx, m, count); err != nil || len(points) > 0 {
			return points, err
		}
	}
	return nil, context.Cause(ctx)
}

// flipped reports whether a fixed point is unstable by one multiplier alone, below −1.
func flipped(m *model.Model, state []float64) bool {
	s, err := spectrum.At(m, state)
	return err == nil && s.Unstable == 1 && real(s.Roots[0]) < 0
}

// longestCascade tries every flip at which a fixed point loses its stability.
func (d Diagram) longestCascade(ctx context.Context, m *model.Model, count int) ([]Doubling, error) {
	f, err := newFamily(m, d.Parameter, d.Range.Lo, d.Range.Hi)
	if err != nil {
		return nil, err
	}
	var longest []Doubling
	for _, b := range d.Branches {
		for _, p := range b.Points {
			if p.Type != Flip || !slices.ContainsFunc(b.Stable(), func(r model.Range) bool { return r.Lo == p.At || r.Hi == p.At }) {
				continue
			}
			points, err := f.cascade(ctx, p, count)
			if err != nil {
				return nil, err
			}
			if len(points) > len(longest) {
				longest = points
			}
		}
	}
	return longest, nil
}

func checkDoublings(m *model.Model, count int) error {
	if m.Kind() != model.Map {
		return errors.New("period doublings are followed for maps only")
	}
	if count < 1 || count > mostDoublings {
		return fmt.Errorf("the number of period doublings must be from 1 to %d, not %d", mostDoublings, count)
	}
	return nil
}

// cascade follows each cycle from its birth to its own flip.
func (f *family) cascade(ctx context.Context, flip Point, count int) ([]Doubling, error) {
	points := []Doubling{{Period: 2, At: flip.At, Err: flip.Err, State: flip.State}}
	birth, box := append(slices.Clone(flip.State), flip.At), f.box()
	bounds := append(slices.Clone(box), f.reach())
	size := newCurve(nil, bounds, append(details(f.model, box, [][]float64{birth}), f.detail())).metricAt(birth)
	for len(points) < count {
		period := points[len(points)-1].Period
		z, ok, err := f.newCycle(period).nextFlip(ctx, birth, bounds, size)
		if err != nil {
			return nil, err
		}
		if !ok || z.u[f.n] < f.span.Lo || z.u[f.n] > f.span.Hi {
			break
		}
		points = append(points, Doubling{Period: 2 * period, At: z.u[f.n], Err: z.err, State: z.u[:f.n:f.n]})
		// Each cycle is a copy of the last, smaller by Feigenbaum's factors of about 2.5 and 4.7.
		shrink := max(size[:f.n].distance(z.u, birth), 0.05)
		for i := range f.n {
			size[i] *= min(shrink, 1)
		}
		size[f.n], birth = math.Abs(z.u[f.n]-birth[f.n]), z.u
	}
	return points, nil
}

// extrapolate sums the gaps as a geometric series (Aitken's Δ²). The error is
// the change from the same sum with one point fewer.
func extrapolate(points []Doubling) Cascade {
	c, last := Cascade{Points: points}, len(points)-1
	if len(points) < 4 {
		return c
	}
	sum := func(i int) (limit, ratio float64) {
		gap := points[i].At - points[i-1].At
		ratio = (points[i-1].At - points[i-2].At) / gap
		return points[i].At + gap/(ratio-1), ratio
	}
	limit, ratio := sum(last)
	earlier, earlierRatio := sum(last - 1)
	if ratio > 2 && math.Abs(ratio-earlierRatio) < ratio/4 {
		c.Accumulates, c.Limit, c.Ratio = true, limit, ratio
		// The second term guards against two sums that agree by chance.
		c.LimitErr = max(math.Abs(limit-earlier), math.Abs(limit-points[last].At)*math.Pow(0.25, float64(last))) + 3*points[last].Err
	}
	return c
}
