package plots

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// verdict is what holds of the equilibrium on a stretch of a transect.
type verdict int

const (
	absent verdict = iota
	unstable
	stable
)

// transect is one line across a stability chart, cut where the verdict changes.
type transect struct {
	at       float64
	cuts     []float64 // from one end to the other
	verdicts []verdict // between the cuts
	seeds    []follower
}

// survey draws a stability chart from transects along one parameter, at values of the other.
type survey struct {
	*job
	along, by figure.Sweep
	budget    int // of further transects
}

func (j *job) stabilityChart(to *scene.Panel, p figure.StabilityChart) error {
	alongParameter(to, p.Across, expr.Pretty(p.Up.Param))
	to.Y.Tight = true
	to.Y.Cover(p.Up.From)
	to.Y.Cover(p.Up.To)
	point, err := j.principal(p.Model, p.State)
	if err != nil {
		return err
	}
	// Along a delay the crossings follow from a formula, which is both quicker and exact.
	s, vertical := &survey{job: j, along: p.Up, by: p.Across}, true
	if isDelay(p.Model, p.Across) && !isDelay(p.Model, p.Up) {
		s.along, s.by, vertical = p.Across, p.Up, false
	}
	transects := s.run(follow(p.Model, point.State))
	for _, l := range regions(transects) {
		if !vertical {
			l.X, l.Y = l.Y, l.X
		}
		to.Overlay(l)
	}
	return j.ctx.Err()
}

func isDelay(m *model.Model, s figure.Sweep) bool {
	a, errA := m.With(s.Param, s.From)
	b, errB := m.With(s.Param, s.To)
	return errA == nil && errB == nil && !slices.Equal(a.Delays(), b.Delays())
}

// run takes evenly spaced transects, outwards from the model's own value, and then more where they differ.
func (s *survey) run(from follower) []transect {
	values := evenly(s.by, 33)
	even := make([]transect, len(values))
	own, _ := from.model.Param(s.by.Param)
	first, _ := slices.BinarySearch(values, own)
	for _, way := range [][2]int{{first, 1}, {first - 1, -1}} {
		seeds := []follower{from}
		for i := way[0]; i >= 0 && i < len(values); i += way[1] {
			even[i] = s.transect(values[i], seeds)
			seeds = even[i].seeds
		}
	}
	all := even
	s.budget = 6 * len(values)
	for range 6 {
		finer := []transect{all[0]}
		for i, b := range all[1:] {
			if a := all[i]; s.budget > 0 && s.differ(a, b) {
				s.budget--
				finer = append(finer, s.transect((a.at+b.at)/2, slices.Concat(a.seeds, b.seeds)))
			}
			finer = append(finer, b)
		}
		all = finer
	}
	return all
}

// differ reports whether straight lines from one transect to the next would be too rough.
func (s *survey) differ(a, b transect) bool {
	return !slices.Equal(a.verdicts, b.verdicts) || !slices.EqualFunc(a.cuts, b.cuts, func(u, v float64) bool {
		return math.Abs(u-v) < 0.03*(s.along.To-s.along.From)
	})
}

// transect follows the equilibrium along one line, from the first seed on a neighbour that reaches it.
func (s *survey) transect(at float64, seeds []follower) transect {
	t := transect{at: at, cuts: []float64{s.along.From, s.along.To}, verdicts: []verdict{absent}}
	for _, seed := range seeds {
		if s.ctx.Err() != nil {
			break
		}
		f, _, ok := seed.to(s.by.Param, at)
		if !ok {
			continue
		}
		d, err := bifurcation.Through(s.ctx, f.model, f.state, s.along.Param, s.along.From, s.along.To)
		if err != nil || len(d.Branches) == 0 || len(d.Branches[0].Samples) < 2 {
			continue
		}
		samples := d.Branches[0].Samples
		t.cut(d.Branches[0])
		for _, sample := range []bifurcation.Sample{samples[len(samples)/2], samples[0], samples[len(samples)-1]} {
			if m, err := f.model.With(s.along.Param, sample.At); err == nil {
				t.seeds = append(t.seeds, follower{m, sample.State, f.size})
			}
		}
		break
	}
	return t
}

// cut divides a transect by a branch. Where the branch folds over itself, stable wins.
func (t *transect) cut(b bifurcation.Branch) {
	from, to := t.cuts[0], t.cuts[1]
	exists := model.Range{Lo: to, Hi: from}
	for _, sample := range b.Samples {
		exists = model.Range{Lo: min(exists.Lo, sample.At), Hi: max(exists.Hi, sample.At)}
	}
	ranges := b.Stable()
	cuts := []float64{exists.Lo, exists.Hi, to}
	for _, r := range ranges {
		cuts = append(cuts, r.Lo, r.Hi)
	}
	slices.Sort(cuts)
	t.cuts, t.verdicts = []float64{from}, nil
	for _, cut := range cuts {
		last := t.cuts[len(t.cuts)-1]
		if cut-last <= 1e-9*(to-from) {
			continue
		}
		within := func(r model.Range) bool { return r.Lo < (last+cut)/2 && (last+cut)/2 < r.Hi }
		v := absent
		if slices.ContainsFunc(ranges, within) {
			v = stable
		} else if within(exists) {
			v = unstable
		}
		if n := len(t.verdicts); n > 0 && t.verdicts[n-1] == v {
			t.cuts[n] = cut
		} else {
			t.cuts, t.verdicts = append(t.cuts, cut), append(t.verdicts, v)
		}
	}
}

func (t transect) verdictAt(v float64) verdict {
	i, _ := slices.BinarySearch(t.cuts, v)
	return t.verdicts[max(0, min(i-1, len(t.verdicts)-1))]
}

// regions joins transects into shaded regions and the border of stability, with the transects upright.
func regions(transects []transect) []scene.Layer {
	areas := [...]scene.Layer{
		absent:   {Name: "no equilibrium", Form: scene.Area, Color: scene.Shade, Behind: true},
		unstable: {},
		stable:   {Name: "stable", Form: scene.Area, Color: scene.Wash, Behind: true},
	}
	border := scene.Layer{Name: "border of stability", Color: scene.Blue, Width: scene.Bold}
	for from, to := 0, 0; from < len(transects); from = to {
		for to = from; to < len(transects) && slices.Equal(transects[to].verdicts, transects[from].verdicts); {
			to++
		}
		alike := slices.Clone(transects[from:to])
		if to < len(transects) {
			// Close the sliver before the next, different, transect.
			last := alike[len(alike)-1]
			last.at = transects[to].at
			alike = append(alike, last)
			drawStep(&border, last, transects[to])
		}
		verdicts := alike[0].verdicts
		for k, v := range verdicts {
			trace(&areas[v], alike, k)
			for _, t := range slices.Backward(alike) {
				areas[v].Append(t.at, t.cuts[k+1])
			}
			areas[v].Append(alike[0].at, alike[0].cuts[k])
			if k > 0 && (v == stable || verdicts[k-1] == stable) {
				trace(&border, alike, k)
			}
		}
	}
	return []scene.Layer{areas[stable], border, areas[absent]}
}

// trace starts a new curve through the kth cut of each transect.
func trace(l *scene.Layer, transects []transect, k int) {
	if len(l.X) > 0 {
		l.Append(math.NaN(), math.NaN())
	}
	for _, t := range transects {
		l.Append(t.at, t.cuts[k])
	}
}

// drawStep draws the parts of the border that run between two transects, along them.
func drawStep(border *scene.Layer, a, b transect) {
	cuts := slices.Concat(a.cuts, b.cuts)
	slices.Sort(cuts)
	cuts = slices.Compact(cuts)
	for i, cut := range cuts[1:] {
		if middle := (cuts[i] + cut) / 2; (a.verdictAt(middle) == stable) != (b.verdictAt(middle) == stable) {
			trace(border, []transect{{at: b.at, cuts: cuts[i:]}, {at: b.at, cuts: cuts[i+1:]}}, 0)
		}
	}
}
