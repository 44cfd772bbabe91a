package cli

import (
	"encoding/json"
	"math"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
)

// jsonObject is an object that keeps its keys in order, as a state's variables must be.
type jsonObject []jsonField

type jsonField struct {
	key   string
	value any
}

func (o jsonObject) MarshalJSON() ([]byte, error) {
	text := []byte{'{'}
	for i, field := range o {
		if v, ok := field.value.(float64); ok {
			field.value = bounded(v)
		}
		key, err := json.Marshal(field.key)
		if err != nil {
			return nil, err
		}
		value, err := json.Marshal(field.value)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = append(append(append(text, key...), ':'), value...)
	}
	return append(text, '}'), nil
}

// bounded replaces an infinity by the largest number, and −0 by 0. NaN stays, and is an error to encode.
func bounded(v float64) float64 { return max(-math.MaxFloat64, min(math.MaxFloat64, v)) + 0 }

// mapped converts a list into one that is never nil, so never null in JSON.
func mapped[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func named[T any](names []string, values []T) jsonObject {
	o := make(jsonObject, len(values))
	for i, v := range values {
		o[i] = jsonField{names[i], v}
	}
	return o
}

func rangeJSON(r model.Range) [2]float64 { return [2]float64{bounded(r.Lo), bounded(r.Hi)} }

func (a *analysis) stateJSON(x []float64) jsonObject { return named(a.model.Vars(), x) }

func (a *analysis) parameters() []float64 {
	return mapped(a.model.Params(), func(name string) float64 {
		v, _ := a.model.Param(name) // the name is the model's own
		return v
	})
}

func (a *analysis) json() jsonObject {
	var points []bifurcation.Point
	if a.diagram != nil {
		points = a.diagram.Points
	}
	o := jsonObject{
		{"schema", 1},
		{"kind", a.model.Kind()},
		{"parameters", named(a.model.Params(), a.parameters())},
		{"box", named(a.model.Vars(), mapped(a.set.Box, rangeJSON))},
		{"complete", a.set.Complete},
		{"equilibria", mapped(a.set.Points, a.equilibriumJSON)},
		{"singular", mapped(a.set.Singular, func(s equilibria.Singular) jsonObject {
			return jsonObject{{"state", a.stateJSON(s.State)}, {"vanishes", s.Vanishes}, {"reason", s.Reason}}
		})},
		{"continua", mapped(a.set.Continua, a.stateJSON)},
		{"open", append([]string{}, a.open()...)},
		{"bifurcations", mapped(points, a.bifurcationJSON)},
	}
	if d := a.diagram; d != nil {
		o = append(o,
			jsonField{"vary", jsonObject{{"parameter", d.Parameter}, {"range", rangeJSON(d.Range)}}},
			jsonField{"branches", mapped(d.Branches, a.branchJSON)})
		if a.model.Kind() == model.Map {
			o = append(o, a.cascadeJSON()...)
		}
	}
	if a.fate != nil {
		o = append(o, jsonField{"orbit", a.fateJSON(*a.fate)})
	}
	if e := a.exponents; e != nil {
		o = append(o, jsonField{"lyapunov", mapped(e.Values, bounded)}, jsonField{"lyapunov_errors", mapped(e.Errs, bounded)})
	}
	return o
}

func (a *analysis) equilibriumJSON(p equilibria.Point) jsonObject {
	return jsonObject{
		{"state", a.stateJSON(p.State)},
		{"stable", p.Spectrum.Stable},
		{"type", p.Spectrum.Type},
		{"eigenvalues", mapped(p.Spectrum.Roots, func(z complex128) jsonObject { return jsonObject{{"re", real(z)}, {"im", imag(z)}} })},
		{"unstable", p.Spectrum.Unstable},
		{"proven", p.Proven},
		{"error", p.Err},
		{"eigenvalue_error", p.Spectrum.Err},
	}
}

func (a *analysis) bifurcationJSON(p bifurcation.Point) jsonObject {
	o := jsonObject{{"type", p.Type}, {"parameter", p.Parameter}, {"at", p.At}, {"error", p.Err}, {"state", a.stateJSON(p.State)}}
	if p.Omega != 0 {
		o = append(o, jsonField{"omega", p.Omega})
	}
	o = append(o, jsonField{"direction", p.Direction})
	if p.Criticality != "" {
		o = append(o, jsonObject{{"l1", p.L1}, {"l1_error", p.L1Err}, {"criticality", p.Criticality}}...)
	}
	return o
}

func (a *analysis) branchJSON(b bifurcation.Branch) jsonObject {
	end := func(s bifurcation.Sample) jsonObject {
		return jsonObject{{"at", s.At}, {"state", a.stateJSON(s.State)}}
	}
	return jsonObject{{"from", end(b.Samples[0])}, {"to", end(b.Samples[len(b.Samples)-1])}, {"stable", mapped(b.Stable(), rangeJSON)}}
}

func (a *analysis) cascadeJSON() jsonObject {
	c := a.cascade
	o := jsonObject{{"doublings", mapped(c.Points, func(p bifurcation.Doubling) jsonObject {
		return jsonObject{{"period", p.Period}, {"at", p.At}, {"error", p.Err}, {"state", a.stateJSON(p.State)}}
	})}}
	if c.Accumulates {
		o = append(o, jsonField{"accumulation", jsonObject{{"at", c.Limit}, {"error", c.LimitErr}, {"ratio", c.Ratio}}})
	}
	return o
}

func (a *analysis) fateJSON(f orbit.Fate) jsonObject {
	o := jsonObject{{"kind", f.Kind}, {"detail", f.Detail}, {"start", a.stateJSON(a.model.Initial())}}
	extent := jsonField{"range", named(a.model.Vars(), mapped(f.Range, rangeJSON))}
	switch f.Kind {
	case orbit.Settles:
		o = append(o, jsonField{"state", a.stateJSON(f.State)})
	case orbit.Cycles:
		o = append(o, jsonField{"period", f.Period}, jsonField{"period_error", f.PeriodErr}, extent)
	case orbit.Chaotic, orbit.Quasiperiodic:
		o = append(o, jsonField{"exponent", f.Exponent}, jsonField{"exponent_error", f.ExponentErr}, extent)
	case orbit.Leaves:
		o = append(o, jsonField{"time", f.Time}, jsonField{"time_error", f.TimeErr})
	}
	return o
}
