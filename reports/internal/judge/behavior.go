package judge

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports/check"
)

// fates lists the words for each kind of orbit, in the order in which they are tried.
var fates = []struct {
	kind    orbit.Kind
	pattern string
}{
	{orbit.Chaotic, `chao|strange attractor`},
	{orbit.Quasiperiodic, `quasi|invariant (closed )?(curve|circle)|closed curve|torus`},
	{orbit.Cycles, `cycle|period|sustained oscillat`},
	{orbit.Settles, `settle|converge|approach|tends to|\bdamped oscillat`},
	{orbit.Leaves, `leave|blow|diverge|collapse`},
}

func (t *trial) behavior(c check.Behavior) error {
	t.note(c.Note)
	text := words(t.Printed)
	var claimed orbit.Kind
	for _, f := range fates {
		if claimed == "" && regexp.MustCompile(f.pattern).MatchString(text) {
			claimed = f.kind
		}
	}
	if claimed == "" || t.statement.Denies() {
		return t.unreadable(0, "these words name no behavior of an orbit", "write settles, limit cycle, period 4, invariant curve, chaos or leaves")
	}
	if c.Model == nil || c.State != nil && len(c.State) != len(c.Model.Vars()) {
		return errors.New("a claim about an orbit needs a model, and a state of that model if any")
	}
	fate, err := orbit.Classify(t.ctx, c.Model)
	if err != nil {
		t.failed(err)
		return nil
	}
	if t.Computed = string(fate.Kind); fate.Kind == orbit.Undetermined {
		t.note(fate.Detail)
		return nil
	}
	holds := fate.Kind == claimed
	switch period := periodIn(text); {
	case claimed != orbit.Cycles:
	case strings.Contains(text, "unstable") || strings.Contains(text, "repel"):
		t.note("A simulation finds only what attracts, so it cannot tell whether an unstable cycle exists.")
		return nil
	case period != "" && c.Model.Kind() == model.Map:
		holds = period == strconv.Itoa(int(fate.Period)) || period == "1" && fate.Kind == orbit.Settles
	case period != "" && holds:
		t.note(fmt.Sprintf("It does cycle, with period %s, but the printed period is judged only for a map. Check it as a number.", shortReal(fate.Period)))
		return nil
	}
	if claimed == orbit.Settles && c.State != nil {
		holds = holds && isAt(fate, c.State)
	}
	t.weigh(check.Evidence{Method: "simulation", Holds: holds, Detail: fate.Detail})
	if !holds {
		t.secondOpinion(c, claimed, fate)
	}
	return nil
}

var (
	counts        = strings.Fields("one two three four five six seven eight")
	aCount        = `(\d+(?:[.,]\d+)?|` + strings.Join(counts, "|") + `)`
	periodPattern = regexp.MustCompile(`period(?: of| is)?[ =≈\p{Pd}]*` + aCount + `\b|\b` + aCount + `[ \p{Pd}](?:cycle|period)`)
)

// periodIn returns in digits the period that words such as "period-2 orbit" or "a four-cycle" give, or "".
func periodIn(text string) string {
	m := periodPattern.FindStringSubmatch(text)
	if m == nil {
		return ""
	}
	if i := slices.Index(counts, m[1]+m[2]); i >= 0 {
		return strconv.Itoa(i + 1)
	}
	return m[1] + m[2]
}

func isAt(fate orbit.Fate, state []float64) bool {
	var gap, size float64
	for i, v := range state {
		gap, size = max(gap, math.Abs(v-fate.State[i])), max(size, math.Abs(v))
	}
	return gap <= 10*fate.Err+1e-4*size+1e-9
}

// secondOpinion asks the roots whether the orbit can do what was claimed, where they can tell.
func (t *trial) secondOpinion(c check.Behavior, claimed orbit.Kind, fate orbit.Fate) {
	state := fate.State
	if fate.Kind != orbit.Settles && c.State != nil {
		state = c.State
	}
	p, err := equilibria.Near(c.Model, state)
	switch {
	case err != nil:
	case fate.Kind == orbit.Settles && p.Spectrum.Stable:
		t.weigh(check.Evidence{Method: rootsMethod(c.Model), Detail: "where the orbit settles, " + unstableText(c.Model, p.Spectrum)})
	case claimed == orbit.Settles && p.Spectrum.Unstable > 0:
		t.weigh(check.Evidence{Method: rootsMethod(c.Model), Detail: "the equilibrium has " + unstableText(c.Model, p.Spectrum)})
	}
}
