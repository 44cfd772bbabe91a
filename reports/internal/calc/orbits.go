package calc

import (
	"errors"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	methods["orbit"] = (*modelValue).orbit
	methods["turns"] = (*modelValue).turns
	methods["lyapunov"] = (*modelValue).lyapunov
	methods["probe"] = (*modelValue).probe
	methods["time_span"] = (*modelValue).timeSpan
}

func (m *modelValue) orbit(a *interp.Args) (starlark.Value, error) {
	if err := a.Unpack(); err != nil {
		return nil, err
	}
	f, err := analyze(m, func() (orbit.Fate, error) { return orbit.Classify(m.k.session.Context(), m.m) }, "orbit")
	if err != nil {
		return nil, err
	}
	// Only what the fate determines is given: the last state of a chaotic orbit, say, means nothing.
	var state, period, span, time, variable, exponent any
	switch f.Kind {
	case orbit.Settles:
		state = m.state(f.State, f.Err)
	case orbit.Cycles:
		period, span = m.real(f.Period, f.PeriodErr), m.ranges("range", f.Range, f.Err)
		if m.m.Kind() == model.Map {
			period = int(f.Period)
		}
	case orbit.Leaves:
		if time = m.real(f.Time, f.TimeErr); f.Variable != "" {
			variable = f.Variable
		}
	case orbit.Chaotic, orbit.Quasiperiodic:
		exponent = m.real(f.Exponent, f.ExponentErr)
	}
	return m.record("orbit", f, "type", string(f.Kind), "state", state, "period", period, "range", span,
		"time", time, "variable", variable, "exponent", exponent, "detail", f.Detail), nil
}

func (m *modelValue) turns(a *interp.Args) (starlark.Value, error) {
	var variable string
	var to float64
	if err := a.Unpack("variable", &variable, "to", m.aTime(&to)); err != nil {
		return nil, err
	}
	if _, err := m.m.Index(variable); err != nil {
		return nil, err
	}
	turns, err := analyze(m, func() ([]orbit.Turn, error) { return orbit.Turns(m.k.session.Context(), m.m, variable, to) }, "turns", variable, to)
	found := &results{kind: "turns"}
	if stop, ok := errors.AsType[*integrate.Stop](err); ok {
		found.notes, m.k.failure = []string{"The orbit ends early: " + stop.Error() + "."}, nil
	} else if err != nil {
		return nil, err
	}
	if err := m.k.session.Reserve(10 * len(turns)); err != nil {
		return nil, err
	}
	var minima, maxima []starlark.Value
	for _, t := range turns {
		kind, group := "minimum", &minima
		if t.Maximum {
			kind, group = "maximum", &maxima
		}
		r := m.record("turn", t, "type", kind, "time", m.real(t.Time, t.TimeErr), "value", m.real(t.Value, t.Err))
		found.items, *group = append(found.items, r), append(*group, r)
	}
	found.about.add("minima", list(minima), "maxima", list(maxima))
	return found, nil
}

func (m *modelValue) lyapunov(a *interp.Args) (starlark.Value, error) {
	var o orbit.LyapunovOptions
	if err := a.Unpack("count?", &o.Count, "steps?", &o.Steps); err != nil {
		return nil, err
	}
	e, err := analyze(m, func() (orbit.Exponents, error) { return orbit.Lyapunov(m.k.session.Context(), m.m, o) }, "lyapunov", o)
	values := make([]starlark.Value, len(e.Values))
	for i, v := range e.Values {
		values[i] = m.real(v, e.Errs[i])
	}
	return list(values), err
}

func (m *modelValue) probe(a *interp.Args) (starlark.Value, error) {
	var guess point
	var o orbit.ProbeOptions
	if err := a.Unpack("state?", m.aState(&guess), "inside?", &o.Inside); err != nil {
		return nil, err
	}
	e, err := m.near(guess.x)
	if err != nil {
		return nil, err
	}
	p, err := analyze(m, func() (orbit.Probed, error) { return orbit.Probe(m.k.session.Context(), m.m, e.State, o) }, "probe", e.State, o)
	var stable any
	if p.Decided {
		stable = p.Stable
	}
	return m.record("probe", p, "stable", stable, "detail", p.Detail), err
}

// timeSpan chooses a round time over which a figure shows what the orbit does:
// the file's own, or else several of the slowest time scales at the equilibria,
// but not so many turns of an oscillation that they blur.
func (m *modelValue) timeSpan(a *interp.Args) (starlark.Value, error) {
	const usual, decays, fewestTurns, mostTurns, delays = 100, 8, 4, 25, 25
	if err := a.Unpack(); err != nil {
		return nil, err
	}
	if own := m.m.Settings().To; own > 0 {
		return starlark.Float(own), nil
	}
	if m.m.Kind() == model.Map || !m.m.Autonomous() {
		return starlark.Float(usual), nil
	}
	set, _ := m.find() // with none, the usual span serves
	m.k.failure = nil
	span, blur := 0.0, math.Inf(1)
	for _, p := range set.Points {
		for i, z := range p.Spectrum.Roots[:min(len(p.Spectrum.Roots), len(p.State))] {
			rate, turn := math.Abs(real(z)), 2*math.Pi/math.Abs(imag(z))
			if rate > p.Spectrum.Errs[i] {
				span = max(span, decays/rate)
			}
			if rate < math.Abs(imag(z)) {
				span, blur = max(span, fewestTurns*turn), min(blur, mostTurns*turn)
			}
		}
	}
	if span == 0 {
		span = usual
	}
	span = max(min(span, blur), delays*slices.Max(append(m.m.Delays(), 0)))
	unit := math.Pow10(int(math.Floor(math.Log10(span))))
	for _, round := range []float64{1, 2, 5} {
		if round*unit >= span {
			return starlark.Float(round * unit), nil
		}
	}
	return starlark.Float(10 * unit), nil
}
