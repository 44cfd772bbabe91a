package calc

import (
	"cmp"
	"maps"
	"reflect"
	"slices"
	"strings"
	"unicode"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/judge"
)

func init() {
	functions["stable_on"] = stableOn
	functions["claim"] = claimFunction
	functions["behavior"] = func(_ *Kernel, a *interp.Args) (starlark.Value, error) {
		var m *modelValue
		var p point
		if err := a.Unpack("model", aModel(&m), "state?", stateOf(&m, &p)); err != nil {
			return nil, err
		}
		return claimValue(check.Behavior{Model: m.m, State: p.x}), nil
	}
	functions["untestable"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) {
		var u check.Untestable
		if err := a.Unpack("reason", &u.Reason); err != nil {
			return nil, err
		}
		return claimValue(u), k.emit(u.Reason)
	}
}

func claimValue(claim any) starlark.Value { return &handle{kind: "claim", value: claim} }

// stateOf unpacks a state of a model that an earlier argument gives.
func stateOf(m **modelValue, p *point) unpacker {
	return func(v starlark.Value) error { return (*m).aState(p)(v) }
}

// judgedBy names the fields of each kind of record that printed words are about.
var judgedBy = map[string][]string{"equilibrium": {"type"}, "bifurcation": {"type", "criticality"}, "orbit": {"type"}}

// asClaim returns the claim that v stands for, or nil if it is to be judged as a number.
// A record is a claim when the printed text is words.
func (k *Kernel) asClaim(s judge.Statement, v starlark.Value) (any, error) {
	switch v := v.(type) {
	case *handle:
		if v.kind == "claim" {
			return v.value, nil
		}
	case starlark.String:
		if r := k.origins[identify(v)]; r != nil {
			return recordClaim(r, s), nil
		}
		if _, err := s.Values(); err == nil {
			return nil, interp.Errorf("a number is printed, but the computed value is a string").Hintf("pass the number itself, unformatted, after the printed text")
		}
		return string(v), k.emit(string(v))
	case *record:
		if _, err := s.Values(); err != nil && judgedBy[v.kind] != nil && (v.kind == "orbit" || !strings.ContainsFunc(s.Text, unicode.IsDigit)) {
			return recordClaim(v, s), nil
		}
	}
	return nil, nil
}

func recordClaim(r *record, s judge.Statement) any {
	switch result := r.result.(type) {
	case equilibria.Point:
		return check.Stability{Model: r.model.m, Point: result}
	case bifurcation.Point:
		return bifurcationClaim(r.model.m, result, s)
	}
	return check.Behavior{Model: r.model.m}
}

// bifurcationNames gives the words that papers use for each type.
var bifurcationNames = map[string][]string{
	bifurcation.Hopf:          {"hopf"},
	bifurcation.Fold:          {"fold", "saddle", "limit point", "turning point", "tangent"},
	bifurcation.BranchPoint:   {"branch", "transcritical", "pitchfork"},
	bifurcation.Flip:          {"flip", "doubling"},
	bifurcation.NeimarkSacker: {"neimark", "hopf", "torus"},
}

// bifurcationClaim judges the printed type of a bifurcation and then, if that holds, its criticality.
func bifurcationClaim(m *model.Model, p bifurcation.Point, s judge.Statement) any {
	named := func(names ...string) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.Contains(strings.ToLower(s.Text), name) })
	}
	typed, holds := slices.ContainsFunc(slices.Collect(maps.Values(bifurcationNames)), func(names []string) bool { return named(names...) }), named(bifurcationNames[p.Type]...)
	critical := named(bifurcation.Supercritical, bifurcation.Subcritical)
	switch {
	case s.Denies():
		return check.Untestable{Reason: "The words deny something, which only a claim(…) can test. The computed type is " + p.Type + "."}
	case p.Type == bifurcation.BranchPoint && named("transcritical", "pitchfork"):
		return check.Untestable{Reason: "Two branches do cross here, but recount does not tell a transcritical bifurcation from a pitchfork."}
	case typed && (!holds || !critical):
		return check.Claim{Evidence: []check.Evidence{{Method: "continuation", Holds: holds, Detail: p.Type}}}
	case critical && p.Criticality == "":
		return check.Untestable{Reason: "The computed type is " + p.Type + ", which has no first Lyapunov coefficient."}
	case critical:
		return check.Criticality{Model: m, Point: p}
	}
	return check.Untestable{Reason: "The words name no type of bifurcation that recount knows. The computed type is " + p.Type + "."}
}

// withNote returns what is to be judged, with a note. All but a string, which takes none, and an Untestable have a field for it.
func withNote(computed any, note string) any {
	switch c := computed.(type) {
	case string:
		return c
	case check.Untestable:
		return check.Untestable{Reason: strings.TrimSpace(c.Reason + " " + note)}
	}
	noted := reflect.New(reflect.TypeOf(computed)).Elem()
	noted.Set(reflect.ValueOf(computed))
	noted.FieldByName("Note").SetString(note)
	return noted.Interface()
}

func stableOn(_ *Kernel, a *interp.Args) (starlark.Value, error) {
	var m *modelValue
	var s sweep
	var guess point
	arguments := s.arguments(func() *modelValue { return m }, "state?", stateOf(&m, &guess))
	if err := a.Unpack(append([]any{"model", aModel(&m)}, arguments...)...); err != nil {
		return nil, err
	}
	p, err := m.near(guess.x)
	return claimValue(check.StableOn{Model: m.m, State: p.State, Param: s.param, Lo: s.lo, Hi: s.hi}), err
}

func claimFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var e check.Evidence
	var others []check.Claim
	also := oneOrMore(&others, func(c *check.Claim) unpacker { return held(c, "a claim(…)") })
	if err := a.Unpack("holds", &e.Holds, "found", &e.Detail, "method?", &e.Method, "also?", also); err != nil {
		return nil, err
	}
	e.Method = cmp.Or(e.Method, "computation")
	c := check.Claim{Evidence: []check.Evidence{e}}
	for _, other := range others {
		if c.Evidence = append(c.Evidence, other.Evidence...); len(c.Evidence) > maxMethods {
			return nil, interp.Errorf("claim: there are more than the limit of %d methods", maxMethods)
		}
	}
	return claimValue(c), k.emit(e.Method, e.Detail)
}

const maxMethods = 20
