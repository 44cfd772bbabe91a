package judge

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/printed"
)

func (t *trial) stableOn(c check.StableOn) error {
	t.note(c.Note)
	if c.Model == nil || !(c.Lo < c.Hi) {
		return errors.New("a claim of stability needs a model, and a range from a number to a larger one")
	}
	if _, err := c.Model.Param(c.Param); err != nil {
		return err
	}
	list, err := t.statement.Mark.ParseIntervals(t.Printed)
	if err != nil {
		return t.locate(err)
	}
	claimed := t.claimed(list, c)
	if len(claimed) == 0 {
		t.undecided("not tested", "The printed intervals lie outside the range that was followed.")
		return nil
	}
	diagram, err := bifurcation.Through(t.ctx, c.Model, c.State, c.Param, c.Lo, c.Hi)
	if err != nil || len(diagram.Branches) == 0 {
		t.failed(cmp.Or(err, errors.New("the equilibrium does not reach this range")))
		return nil
	}
	branch := diagram.Branches[0]
	t.Computed = "stable on " + rangesText(branch.Stable())
	gaps := without(claimed, branch.Stable())
	switch {
	case len(gaps) > 0:
		return t.refute(c, branch, gaps)
	case len(diagram.Open) > 0:
		t.undecided(t.Computed, strings.Join(diagram.Open, " "))
	default:
		t.weigh(check.Evidence{Method: "continuation", Holds: true, Detail: "no root becomes unstable on " + rangesText(claimed)})
	}
	return nil
}

// claimed returns what the printed intervals surely cover of the range: each end gives
// way by a unit of its last digit, but by no more than a quarter of its interval.
func (t *trial) claimed(list []printed.Interval, c check.StableOn) []model.Range {
	slack := func(n *printed.Number, in printed.Interval) float64 {
		if n.Exact() || n.Float() == 0 || strings.EqualFold(t.statement.Tolerance, "exact") {
			return 1e-9 * (c.Hi - c.Lo)
		}
		if in.Lo != nil && in.Hi != nil {
			return min(math.Pow10(n.Place()), math.Abs(in.Hi.Float()-in.Lo.Float())/4)
		}
		return math.Pow10(n.Place())
	}
	var claimed []model.Range
	cut := false
	for _, in := range list {
		r := model.Range{Lo: math.Inf(-1), Hi: math.Inf(1)}
		if in.Lo != nil {
			r.Lo, t.Numbers = in.Lo.Float()+slack(in.Lo, in), append(t.Numbers, in.Lo.Float())
		}
		if in.Hi != nil {
			r.Hi, t.Numbers = in.Hi.Float()-slack(in.Hi, in), append(t.Numbers, in.Hi.Float())
		}
		cut = cut || r.Lo < c.Lo && in.Lo != nil || r.Hi > c.Hi
		margin := 1e-9 * (c.Hi - c.Lo)
		if r.Lo, r.Hi = max(r.Lo, c.Lo+margin), min(r.Hi, c.Hi-margin); r.Lo < r.Hi {
			claimed = append(claimed, r)
		}
	}
	if cut {
		t.note(fmt.Sprintf("Tested for %v ≤ %s ≤ %v.", c.Lo, expr.Pretty(c.Param), c.Hi))
	}
	return claimed
}

// without returns the parts of ranges that none of holes covers.
func without(ranges, holes []model.Range) []model.Range {
	for _, h := range holes {
		var rest []model.Range
		for _, r := range ranges {
			rest = append(rest, model.Range{Lo: r.Lo, Hi: min(r.Hi, h.Lo)}, model.Range{Lo: max(r.Lo, h.Hi), Hi: r.Hi})
		}
		ranges = slices.DeleteFunc(rest, func(r model.Range) bool { return r.Lo >= r.Hi })
	}
	return ranges
}

func rangesText(ranges []model.Range) string {
	list := make([]string, len(ranges))
	for i, r := range ranges {
		if math.Abs(r.Lo) < 1e-7*(r.Hi-r.Lo) {
			r.Lo = 0
		}
		list[i] = fmt.Sprintf("(%.7g, %.7g)", r.Lo, r.Hi)
	}
	return cmp.Or(strings.Join(list, " ∪ "), "no interval")
}

// refute shows, by roots and by simulation, a round value in the widest gap at which the equilibrium is unstable.
func (t *trial) refute(c check.StableOn, branch bifurcation.Branch, gaps []model.Range) error {
	gap := slices.MaxFunc(gaps, func(a, b model.Range) int { return cmp.Compare(a.Hi-a.Lo, b.Hi-b.Lo) })
	v := roundBetween(gap.Lo+(gap.Hi-gap.Lo)/8, gap.Hi)
	m, err := c.Model.With(c.Param, v)
	if err != nil {
		return err
	}
	by := func(s bifurcation.Sample) float64 { return math.Abs(s.At - v) }
	nearest := slices.MinFunc(branch.Samples, func(a, b bifurcation.Sample) int { return cmp.Compare(by(a), by(b)) })
	reaches := slices.ContainsFunc(branch.Samples, func(s bifurcation.Sample) bool { return s.At <= v }) &&
		slices.ContainsFunc(branch.Samples, func(s bifurcation.Sample) bool { return s.At >= v })
	p, err := equilibria.Near(m, nearest.State)
	if err != nil || !reaches || p.Spectrum.Unstable == 0 {
		t.undecided(t.Computed, "At "+setting(c.Param, v)+" the equilibrium does not exist in the model's box, or its roots do not decide.")
		return nil //nolint:nilerr // the verdict reports it
	}
	at := "at " + setting(c.Param, v) + ": "
	t.Counterexample, t.Replay = setting(c.Param, v), t.Command(m)
	t.weigh(check.Evidence{Method: rootsMethod(m), Detail: at + unstableText(m, p.Spectrum)})
	t.simulate(m, p.State, true, at)
	return nil
}

// roundBetween returns the least of the numbers with the fewest digits from lo up to hi.
func roundBetween(lo, hi float64) float64 {
	for place := int(math.Ceil(math.Log10(hi - lo))); place > -300; place-- {
		v := math.Ceil(lo/math.Pow10(place)) * math.Pow10(place)
		if place < 0 {
			v = math.Ceil(lo*math.Pow10(-place)) / math.Pow10(-place)
		}
		if lo <= v && v < hi {
			return v + 0
		}
	}
	return lo
}
