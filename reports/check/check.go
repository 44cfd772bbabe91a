// Package check holds what a cell hands to the checker, and what comes back.
//
// A cell computes from the model and never sees the printed value. It passes
// one of these to Cell.Check, under the id of a row of published.csv:
//
//   - a number: any Value of a [Number], or a Number with its error estimate;
//   - an equilibria.Point, for its coordinates, or a spectrum.Spectrum, for its roots;
//   - a bifurcation.Point, for where it lies;
//   - a [Formula] or a [Theorem], which is tested at samples of a [Domain];
//   - a claim: [Stability], [StableOn], [Criticality], [Behavior], a [Claim] with
//     evidence of its own, or a string, which must be the printed words;
//   - [Untestable], or the error of a computation that failed. Both are undecided.
package check

import (
	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
)

// Number is a computed value, to be judged by the printed digits.
type Number struct {
	// Value is an int, a float64 or a complex128; a []float64, compared in order;
	// a []complex128, compared as a set; or a model.Range or a []model.Range,
	// compared with printed intervals such as "0 < H < 20".
	Value any
	// Err estimates the absolute error. The zero value means that of a short calculation: 1e-12 of the size.
	Err float64
	// SignOnly is for a quantity whose size depends on a convention that the paper does not state.
	SignOnly bool
	// Omega is, for a critical delay, the frequency of its crossing. It lets a slip in 2kπ/ω be found without Paper.
	Omega float64
	// Paper is how the paper gets the number. If Value is nil, only that formula defines it.
	Paper *Paper
	// Method names how Value was found, and Second is the same number by an independent method.
	// The verdict is undecided unless both give it.
	Method string
	Second *Number
	Note   string
}

// Paper is a paper's own way to a number.
type Paper struct {
	// Steps are definitions such as "w = sqrt(q^2 - p^2)", in order; the last one
	// gives the number. Each may instead be the id of a row of published.csv.
	Steps []string
	// Model, if set, supplies its parameters and functions. Values supplies any other names.
	Model  *model.Model
	Values map[string]float64
}

// Stability judges printed words such as "stable", "saddle" or "unstable
// spiral" by the roots at an equilibrium. Words in brackets are ignored. A
// verdict against "stable" or "unstable" is confirmed by simulation.
type Stability struct {
	Model *model.Model
	Point equilibria.Point
	Note  string
}

// StableOn judges the claim that an equilibrium is stable throughout printed
// intervals of a parameter, such as "(0, 0.639) ∪ (2, ∞)". The equilibrium is
// followed from State, at the model's own parameters, over the range Lo to Hi.
// A verdict against the claim is confirmed by simulation.
type StableOn struct {
	Model  *model.Model
	State  []float64
	Param  string
	Lo, Hi float64
	Note   string
}

// Criticality judges the printed word "supercritical" or "subcritical" by the
// first Lyapunov coefficient, and by simulation at the bifurcation point.
type Criticality struct {
	Model *model.Model
	Point bifurcation.Point
	Note  string
}

// Behavior judges what the paper says of the orbit from the model's initial
// state: "settles", "limit cycle", "period 4", "invariant curve" or "chaos".
type Behavior struct {
	Model *model.Model
	// State, if set, is where the orbit must settle.
	State []float64
	Note  string
}

// Claim is any other statement. It agrees if every method finds that it holds,
// differs if none does, and is otherwise undecided.
type Claim struct {
	// Computed says in a few words what was found. By default it is the first Detail.
	Computed string
	Evidence []Evidence
	Note     string
}

// Untestable is a statement that cannot be tested, with the reason: what the paper leaves unsaid.
type Untestable struct{ Reason string }
