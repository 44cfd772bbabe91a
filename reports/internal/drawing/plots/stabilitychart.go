package plots

import (
	"math"
	"slices"
	"strings"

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
	// open says why the transect could not be completed, if it could not.
	open string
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
	var transects []transect
	all := s.run(follow(p.Model, point.State, s.by.Param))
	for i, t := range all {
		// A lone failure is a line on which the equilibrium is degenerate. It has no width.
		if t.open != "" && (i == 0 || all[i-1].open == "") && (i+1 == len(all) || all[i+1].open == "") {
			continue
		}
		if transects = append(transects, t); t.open != "" && len(to.Notes) == 0 {
			to.Note("Part of the chart is not settled: " + strings.TrimSuffix(t.open, ".") + ".")
		}
	}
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
	values := evenly(s.by, 21)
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
	s.budget = 8 * len(values)
	for range 7 {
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
		f, _, ok := seed.to(at)
		if !ok {
			continue
		}
		d, err := bifurcation.Through(s.ctx, f.model, f.state, s.along.Param, s.along.From, s.along.To)
		if err != nil && feasible(f.model, f.state) {
			t.open = err.Error()
		}
		var samples []bifurcation.Sample
		if len(d.Branches) > 0 {
			samples = d.Branches[0].Samples
		}
		if len(samples) < 2 || !feasible(f.model, samples[len(samples)/2].State) {
			t.seeds = append(t.seeds, f) // it may come back within bounds
			continue
		}
		t.cut(d.Branches[0])
		t.open = strings.Join(d.Open, " ")
		t.seeds = []follower{f}
		for _, sample := range []bifurcation.Sample{samples[len(samples)/2], samples[0], samples[len(samples)-1]} {
			if m, err := f.model.With(s.along.Param, sample.At); err == nil && !slices.Equal(sample.State, f.state) {
				t.seeds = append(t.seeds, follow(m, sample.State, f.param))
			}
		}
		break
	}
	return t
}

// feasible reports whether no population, a variable whose range begins at 0, is negative.
func feasible(m *model.Model, state []float64) bool {
	for i, r := range m.Box() {
		if r.Lo == 0 && state[i] < -1e-9*r.Hi {
			return false
		}
	}
	return true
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
