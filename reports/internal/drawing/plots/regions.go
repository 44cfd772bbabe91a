package plots

import (
	"math"
	"slices"

	"github.com/recount/recount/reports/internal/drawing/scene"
)

// regions joins transects into shaded regions and the border of stability, with the transects upright.
func regions(transects []transect) []scene.Layer {
	areas := [...]scene.Layer{
		absent:   {Name: "no equilibrium", Form: scene.Area, Color: scene.Shade, Behind: true},
		unstable: {Name: "unstable", Form: scene.Area, Color: scene.Blush, Behind: true},
		stable:   {Name: "stable", Form: scene.Area, Color: scene.Wash, Behind: true},
	}
	border := scene.Layer{Name: "border", Color: scene.Blue, Width: scene.Bold}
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
	return []scene.Layer{areas[stable], areas[unstable], areas[absent], border}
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
