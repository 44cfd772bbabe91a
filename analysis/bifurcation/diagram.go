// Package bifurcation follows the equilibria of a flow, a delay equation or a
// map as one parameter changes, and locates the points at which their number
// or their stability changes.
//
// [Follow] finds every branch in the model's box, [Through] follows the branch
// of one equilibrium, and [Doublings] follows the cycles of a map towards chaos.
package bifurcation

import (
	"cmp"
	"slices"

	"github.com/recount/recount/analysis/model"
)

// The values of [Point.Type].
const (
	Fold          = "fold"           // the branch turns back: two equilibria meet and vanish
	BranchPoint   = "branch"         // two branches cross: transcritical or pitchfork
	Hopf          = "hopf"           // a pair of roots crosses the imaginary axis
	Flip          = "flip"           // a multiplier crosses −1
	NeimarkSacker = "neimark-sacker" // a pair of multipliers crosses the unit circle
)

// The values of [Point.Criticality].
const (
	Supercritical = "supercritical" // a small cycle that attracts within the centre manifold is born
	Subcritical   = "subcritical"   // the small cycle repels
	Degenerate    = "degenerate"    // the first Lyapunov coefficient does not decide
)

// Point is a bifurcation of an equilibrium.
type Point struct {
	Type      string
	Parameter string
	// At is the parameter's value, and Err an estimate of its absolute error.
	At, Err float64
	State   []float64
	// Omega is the frequency at a Hopf point, and the multiplier's angle in
	// radians at a Neimark–Sacker point. It is zero at the others.
	Omega float64
	// Direction is +1 if the critical roots become unstable as the parameter
	// grows, −1 if they become stable, and 0 where the branch turns back.
	Direction int
	// L1 is the first Lyapunov coefficient, for an eigenvector of length 1:
	// Re c₁/ω at a Hopf point, and Re(c₁/μ) at a flip or Neimark–Sacker point
	// with multiplier μ. A negative one always means supercritical.
	L1, L1Err float64
	// Criticality is empty at a fold or a branch point, which have no L1.
	Criticality string
}

// Sample is one equilibrium on a branch.
type Sample struct {
	At    float64
	State []float64
	// Stable describes the stretch from this sample to the next. The last
	// sample repeats the one before it.
	Stable bool
}

// Branch is one smooth curve of equilibria.
type Branch struct {
	// Samples run along the curve, closely enough to be joined by straight
	// lines. Every bifurcation is among them, so stability changes only at a
	// sample. A closed curve ends with its first sample.
	Samples []Sample
	// Points are the bifurcations on this branch, by At.
	Points []Point
}

// Diagram is what becomes of a model's equilibria over a range of one parameter.
type Diagram struct {
	Parameter string
	Range     model.Range
	Branches  []Branch
	// Points are the bifurcations of all branches, each once, by At.
	Points []Point
	// Open says in words what could not be settled, such as a branch that was lost.
	Open []string
}

// Stable returns the parameter's range over each stable stretch of the branch,
// in increasing order. Ranges overlap where a folded branch is bistable.
func (b Branch) Stable() []model.Range {
	var ranges []model.Range
	for i := 0; i+1 < len(b.Samples); i++ {
		from, to := b.Samples[i], b.Samples[i+1]
		if !from.Stable {
			continue
		}
		if i == 0 || !b.Samples[i-1].Stable {
			ranges = append(ranges, model.Range{Lo: from.At, Hi: from.At})
		}
		last := &ranges[len(ranges)-1]
		last.Lo, last.Hi = min(last.Lo, to.At), max(last.Hi, to.At)
	}
	slices.SortFunc(ranges, func(a, b model.Range) int { return cmp.Compare(a.Lo, b.Lo) })
	return ranges
}
