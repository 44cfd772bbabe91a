package figure

import "github.com/recount/recount/analysis/model"

// DefaultSpan is the time, or the number of a map's steps, that an orbit is shown for when To is zero.
const DefaultSpan = 100

// TimeSeries plots variables against time, or against the step of a map. An
// orbit that blows up or stops is drawn as far as it goes, with a note.
type TimeSeries struct {
	Model *model.Model
	// Cases are drawn as well as Model, or instead of it.
	Cases []Case
	// Vars are the variables to show; by default all.
	Vars []string
	// Labels say what the variables stand for, such as {"x": "prey"}.
	Labels map[string]string
	// From and To are the times shown. The orbit itself always starts at 0.
	From, To float64

	Title string
	X, Y  Axis
	Marks []Mark
}

func (p TimeSeries) validate() error {
	return first(validateCases(p.Model, p.Cases, p.Vars), validateSpan(p.From, p.To), validateFrame(p.X, p.Y, p.Marks))
}
