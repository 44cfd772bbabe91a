package judge

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/reports/check"
)

// stabilityWords is what printed words say about an equilibrium. A field that is empty is not claimed.
type stabilityWords struct {
	side   string // stable, unstable
	shape  string // node, spiral, saddle, source, center, non-hyperbolic, non-isolated
	global bool
}

var vocabulary = map[string]stabilityWords{
	"stable": {side: "stable"}, "attracting": {side: "stable"}, "sink": {side: "stable"},
	"unstable": {side: "unstable"}, "source": {side: "unstable", shape: "source"}, "repelling": {side: "unstable", shape: "source"}, "saddle": {side: "unstable", shape: "saddle"},
	"node": {shape: "node"}, "spiral": {shape: "spiral"}, "focus": {shape: "spiral"}, "saddle-focus": {side: "unstable", shape: "saddle"},
	"center": {shape: "center"}, "centre": {shape: "center"}, //nolint:misspell // papers use both
	"non-hyperbolic": {shape: "non-hyperbolic"}, "nonhyperbolic": {shape: "non-hyperbolic"},
	"non-isolated": {shape: "non-isolated"}, "nonisolated": {shape: "non-isolated"},
	"attractor": {side: "stable"}, "repeller": {side: "unstable", shape: "source"}, "repellor": {side: "unstable", shape: "source"},
	"globally": {global: true}, "global": {global: true}, "is": {}, "exponentially": {}, "fixed": {}, "steady": {}, "state": {},
	"a": {}, "an": {}, "locally": {}, "asymptotically": {}, "linearly": {}, "point": {}, "equilibrium": {},
}

func readStability(text string) (stabilityWords, bool) {
	var w stabilityWords
	for word := range strings.FieldsSeq(strings.NewReplacer("not stable", "unstable", ",", " ").Replace(words(text))) {
		meaning, ok := vocabulary[word]
		if !ok || meaning.side != "" && w.side != "" && meaning.side != w.side {
			return w, false
		}
		w.global = w.global || meaning.global
		if w.side = cmp.Or(w.side, meaning.side); meaning.shape != "source" || w.shape == "" {
			w.shape = cmp.Or(meaning.shape, w.shape)
		}
	}
	return w, w.side != "" || w.shape != ""
}

func rootsMethod(m *model.Model) string {
	return map[model.Kind]string{model.Flow: "eigenvalues", model.Delay: "characteristic roots", model.Map: "multipliers"}[m.Kind()]
}

// rootsText lists the leading roots, with each complex pair once.
func rootsText(s spectrum.Spectrum, count int) string {
	var list []string
	for _, z := range s.Roots[:min(count, len(s.Roots), 6)] {
		if imag(z) >= 0 {
			list = append(list, strings.Replace(short(z), " + ", " ± ", 1))
		}
	}
	return strings.Join(list, ", ")
}

func (t *trial) stability(c check.Stability) error {
	t.note(c.Note)
	w, ok := readStability(t.Printed)
	if !ok {
		return t.unreadable(0, "these words are no type of equilibrium", "write stable, unstable, saddle, stable node, unstable spiral, center, non-hyperbolic or non-isolated")
	}
	s := c.Point.Spectrum
	if c.Model == nil || len(s.Roots) == 0 {
		t.undecided("no result", "There is no equilibrium with roots to judge.")
		return nil
	}
	t.Computed = s.Type
	holds, doubt := w.judge(c.Model, s)
	if holds && w.global {
		doubt = "It holds locally. The roots cannot tell whether it does globally."
	}
	if doubt != "" {
		t.undecided(s.Type, doubt)
		return nil
	}
	t.weigh(check.Evidence{Method: rootsMethod(c.Model), Holds: holds, Detail: rootsText(s, len(c.Point.State))})
	switch {
	case holds:
	case w.shape == "non-isolated" && c.Point.Proven:
		t.weigh(check.Evidence{Method: "interval arithmetic", Detail: "the Krawczyk test proves that a box around it holds no other equilibrium"})
	case w.side != "" && (w.side == "stable") != s.Stable:
		t.simulate(c.Model, c.Point.State, w.side == "stable", "")
	}
	return nil
}

// judge reports whether the words fit the roots, or why the roots cannot tell.
func (w stabilityWords) judge(m *model.Model, s spectrum.Spectrum) (holds bool, doubt string) {
	neutral := s.Type == spectrum.Center || s.Type == spectrum.NonHyperbolic
	switch {
	case w.side != "" && !s.Stable && s.Unstable == 0:
		return false, "A root lies on the border of stability, so the linearization does not decide."
	case w.side != "" && (w.side == "stable") != s.Stable:
		return false, ""
	}
	n := len(m.Vars())
	lead := s.Roots[:min(n, len(s.Roots))]
	switch w.shape {
	case "non-hyperbolic":
		return neutral, ""
	case "center":
		return s.Type == spectrum.Center, ""
	case "non-isolated":
		still := complex(0, 0)
		if m.Kind() == model.Map {
			still = 1
		}
		if slices.ContainsFunc(s.Roots, func(z complex128) bool { return cmplx.Abs(z-still) <= s.Err }) {
			return false, "The Jacobian is singular, which an equilibrium can be whether or not it is isolated."
		}
		return false, ""
	case "source":
		return s.Unstable >= n, ""
	case "saddle":
		if m.Kind() == model.Delay && s.Unstable >= n && imag(lead[0]) == 0 {
			return false, "A delay equation always has stable roots too, and authors differ on whether that makes a saddle."
		}
		return s.Unstable > 0 && s.Unstable < n, ""
	case "node", "spiral":
		return w.judgeShape(lead, s, n)
	}
	return true, ""
}

func (w stabilityWords) judgeShape(lead []complex128, s spectrum.Spectrum, n int) (holds bool, doubt string) {
	turning := slices.ContainsFunc(lead, func(z complex128) bool { return math.Abs(imag(z)) > s.Err })
	for i := 1; i < len(lead); i++ {
		if cmplx.Abs(lead[i]-lead[i-1]) <= 2*s.Err && !turning && w.shape == "spiral" {
			return false, "Two roots coincide within their error, so node and spiral cannot be told apart."
		}
	}
	switch {
	case n <= 2 && s.Type == spectrum.Saddle:
		return false, ""
	case n > 2 && w.shape == "node" && (s.Type == spectrum.Saddle || turning) && imag(lead[0]) == 0:
		return false, "The leading root is real, and in more than two variables authors differ on whether that makes a node."
	}
	return turning == (w.shape == "spiral"), ""
}

func unstableText(m *model.Model, s spectrum.Spectrum) string {
	if s.Stable {
		return "every root is stable; the leading one is " + rootsText(s, 1)
	}
	return fmt.Sprintf("%d unstable %s, led by %s", s.Unstable, rootsMethod(m), rootsText(s, 1))
}
