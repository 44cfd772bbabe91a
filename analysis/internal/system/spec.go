package system

import (
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// Limits on a model's size.
const (
	MaxDim   = 1000      // variables
	MaxNodes = 1_000_000 // operations, once functions are written out
)

// Spec is a model as a parser read it. Within its expressions, t is the time
// (in a map, so is n), x(t − d) and delay(x, d) are delayed values, and pi and
// e are constants. A name that the model defines shadows any of these.
type Spec struct {
	At  source.Span // the whole text
	Map bool
	// AnyCase says that every Name is in lower case, and that callers may use any case.
	AnyCase bool

	Equations []Def // one for each variable, in order
	// Definitions are parameters, quantities that depend on the state, and functions, in any order.
	Definitions []Def
	Initial     []Def // in terms of parameters
	History     []Def // in terms of t and parameters; by default the initial value
	Aux         []Def // further columns of a simulation
	Bounds      []expr.Bound

	Settings Settings
	// Notes name what the text holds but the model does not use, each as file:line:col and a sentence.
	Notes []string
}

// Def gives a name its expression.
type Def struct {
	Name *expr.Node   // its Name, Text and At are used
	Args []*expr.Node // a function's arguments
	Body *expr.Node
}

// Settings are a file's own defaults for a simulation. Zero means not set.
type Settings struct {
	To, Step float64 // the end time, and the time between rows
	RelTol   float64
}
