package calc

import (
	"fmt"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	methods["equilibria"] = (*modelValue).equilibria
	methods["equilibrium"] = (*modelValue).equilibrium
	methods["roots"] = (*modelValue).roots
	methods["crossings"] = (*modelValue).crossings
}

func (m *modelValue) find() (equilibria.Set, error) {
	return analyze(m, func() (equilibria.Set, error) { return equilibria.Find(m.k.session.Context(), m.m) }, "equilibria")
}

func (m *modelValue) equilibria(a *interp.Args) (starlark.Value, error) {
	if err := a.Unpack(); err != nil {
		return nil, err
	}
	set, err := m.find()
	if err != nil {
		return nil, err
	}
	found := &results{kind: "equilibria", items: each(set.Points, m.equilibriumRecord), notes: m.searchNotes(set)}
	found.about.add("complete", set.Complete, "box", m.ranges("box", set.Box, 0), "open", set.Open,
		"positive", listOf(set.Positive(), m.equilibriumRecord),
		"singular", listOf(set.Singular, func(s equilibria.Singular) starlark.Value {
			return m.record("singular point", s, "state", m.state(s.State, 0), "vanishes", s.Vanishes, "reason", s.Reason)
		}),
		"continua", listOf(set.Continua, func(x []float64) starlark.Value { return m.state(x, 0) }))
	return found, nil
}

func (m *modelValue) searchNotes(set equilibria.Set) []string {
	const mostSides = 6
	var sides []string
	for i, name := range m.m.Vars()[:min(len(set.Box), mostSides)] {
		sides = append(sides, fmt.Sprintf("%g ≤ %s ≤ %g", set.Box[i].Lo, name, set.Box[i].Hi))
	}
	if len(set.Box) > mostSides {
		sides = append(sides, "…")
	}
	box := minus(strings.Join(sides, ", "))
	notes := []string{"It is proven that there are no others in " + box + "."}
	if !set.Complete {
		notes = append([]string{"The search of " + box + " is not proven complete."}, set.Open...)
	} else if len(set.Points) == 0 {
		notes = []string{"It is proven that there are none in " + box + "."}
	}
	for _, s := range set.Singular[:min(len(set.Singular), maxListed)] {
		state, _ := inline(m.state(s.State, 0))
		notes = append(notes, "At "+state+", "+s.Reason+".")
	}
	return notes
}

func (m *modelValue) equilibriumRecord(p equilibria.Point) starlark.Value {
	return m.record("equilibrium", p, "state", m.state(p.State, p.Err), "type", p.Spectrum.Type, "stable", p.Spectrum.Stable,
		"eigenvalues", m.rootList(p.Spectrum), "unstable", p.Spectrum.Unstable, "proven", p.Proven)
}

func (m *modelValue) rootList(s spectrum.Spectrum) starlark.Value {
	roots := make([]starlark.Value, len(s.Roots))
	for i, z := range s.Roots {
		roots[i] = interp.Complex(z, s.Errs[i]+m.doubt)
	}
	return starlark.NewList(roots)
}

// near returns the equilibrium near a guess. With none it takes the only
// equilibrium, or else the only positive one, and never picks among several.
func (m *modelValue) near(guess []float64) (equilibria.Point, error) {
	if guess != nil {
		return analyze(m, func() (equilibria.Point, error) { return equilibria.Near(m.m, guess) }, "near", guess)
	}
	set, err := m.find()
	if err != nil {
		return equilibria.Point{}, err
	}
	for _, candidates := range [][]equilibria.Point{set.Points, set.Positive()} {
		if len(candidates) == 1 {
			return candidates[0], nil
		}
	}
	if len(set.Points) == 0 {
		m.k.failure = interp.Errorf("no equilibrium was found in the model's box")
		return equilibria.Point{}, m.k.failure
	}
	example, _ := tidy.Sprint(list(m.state(set.Points[len(set.Points)-1].State, 0).values))
	return equilibria.Point{}, interp.Errorf("the model has %d equilibria: say which one", len(set.Points)).Hintf("give a state near it, such as %s", example)
}

func (m *modelValue) equilibrium(a *interp.Args) (starlark.Value, error) {
	var guess point
	if err := a.Unpack("near?", m.aState(&guess)); err != nil {
		return nil, err
	}
	p, err := m.near(guess.x)
	if err != nil {
		return nil, err
	}
	return m.equilibriumRecord(p), nil
}

// maxRoots bounds the size of the eigenvalue problem that a cell can ask for.
const maxRoots = 200

func (m *modelValue) roots(a *interp.Args) (starlark.Value, error) {
	var guess point
	var count int
	if err := a.Unpack("state?", m.aState(&guess), "count?", &count); err != nil {
		return nil, err
	}
	if count < 0 || count > maxRoots {
		return nil, interp.Errorf("roots: count is from 1 to the limit of %d", maxRoots)
	}
	p, err := m.near(guess.x)
	s := p.Spectrum
	if err == nil && count > len(s.Roots) && m.m.Kind() == model.Delay {
		s, err = analyze(m, func() (spectrum.Spectrum, error) { return spectrum.Rightmost(m.m, p.State, count) }, "roots", p.State, count)
	}
	if err != nil {
		return nil, err
	}
	if count > 0 {
		s.Roots = s.Roots[:min(count, len(s.Roots))]
	}
	return m.rootList(s), nil
}

func (m *modelValue) crossings(a *interp.Args) (starlark.Value, error) {
	var delay string
	var guess point
	if err := a.Unpack("delay", m.aParameter(&delay), "state?", m.aState(&guess)); err != nil {
		return nil, err
	}
	p, err := m.near(guess.x)
	if err != nil {
		return nil, err
	}
	families, err := analyze(m, func() ([]spectrum.Family, error) { return spectrum.Crossings(m.m, p.State, delay) }, "crossings", p.State, delay)
	found := &results{kind: "crossings", items: each(families, m.familyRecord)}
	if len(families) == 0 {
		found.notes = []string{"No root crosses the imaginary axis as " + delay + " grows."}
	}
	return found, err
}

func (m *modelValue) criticalDelay(at, err, omega float64) starlark.Value {
	m.k.frequencies[at] = omega
	return m.real(at, err)
}

func (m *modelValue) familyRecord(f spectrum.Family) starlark.Value {
	delay := interp.Function("delay", func(_ *interp.Session, a *interp.Args) (starlark.Value, error) {
		var k int
		err := a.Unpack("k", &k)
		return m.criticalDelay(f.Delay(k), f.DelayErr(max(k, -k)), f.Omega), err
	})
	return m.record("crossing", f, "at", m.criticalDelay(f.First, f.Err, f.Omega), "omega", m.real(f.Omega, f.OmegaErr),
		"period", m.real(f.Period, f.Period*f.OmegaErr/f.Omega), "direction", f.Direction, "delay", delay)
}
