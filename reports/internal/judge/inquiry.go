package judge

import (
	"fmt"
	"slices"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/cause"
	"github.com/recount/recount/reports/internal/formula"
)

// leastSamples is how many samples must bear on a statement before it can agree.
const leastSamples = 10

// finding is what one sample says about a statement.
type finding struct {
	holds   formula.Value
	vacuous bool // the sample does not meet the hypothesis
	ties    int
}

// test evaluates a printed formula or condition at a sample.
type test func(f *formula.Formula, p *sample) finding

// tally sorts the samples of a domain by what they say.
type tally struct {
	failing              []*sample
	held, vacuous, close int
}

func (s *sampler) tally(f *formula.Formula, run test) tally {
	var c tally
	for _, p := range s.samples {
		switch found := run(f, p); {
		case found.vacuous:
			c.vacuous++
		case found.holds.True():
			c.held++
		case found.holds.False():
			c.failing = append(c.failing, p)
		default:
			c.close++
		}
	}
	return c
}

// doubt says why samples of which none fails still do not support a statement, or returns "".
func (s *sampler) doubt(c tally) string {
	switch {
	case s.failures*10 > len(s.samples):
		return fmt.Sprintf("The computation failed at %d of %d samples: %v", s.failures, s.failures+len(s.samples), s.failure)
	case c.held == 0 && c.close == 0:
		return fmt.Sprintf("None of %d seeded samples meets the hypothesis, so the statement is untested and may be vacuous.", len(s.samples))
	case c.close*10 > c.held:
		return fmt.Sprintf("At %d of %d samples a value is undefined, or too close to call.", c.close, len(s.samples))
	case c.held < leastSamples && len(s.spans) > 0:
		return fmt.Sprintf("Only %d samples bear on it, which is too few.", c.held)
	}
	return ""
}

func (s *sampler) passes(f *formula.Formula, run test) bool {
	if slices.ContainsFunc(s.samples, func(p *sample) bool { found := run(f, p); return !found.vacuous && found.holds.False() }) {
		return false
	}
	return s.doubt(s.tally(f, run)) == ""
}

// inquiry is a check by sampling.
type inquiry struct {
	*sampler
	read      func(source.Span) (*formula.Formula, error)
	run       test
	corrected string
	// reading, if set, is tested in place of a printed text that is in words.
	reading string
	// condition marks a theorem, and oneWay one without "only if".
	condition, oneWay bool
	// detail says what is wrong at a counterexample.
	detail func(f *formula.Formula, p *sample) string
}

// begin draws the samples. It returns nil if there are none, and the verdict then says why.
func (t *trial) begin(d *check.Domain, note string) (*sampler, error) {
	t.note(note)
	s, err := t.sampler(d)
	switch {
	case err != nil:
		return nil, err
	case len(s.samples) > 0:
		return s, nil
	case s.failure != nil:
		t.failed(s.failure)
	default:
		t.undecided("no sample", fmt.Sprintf("None of %d seeded draws lies in the domain, so the statement is untested and may be vacuous.", s.draws))
	}
	return nil, nil
}

// inquire gives the verdict, and returns the counterexample if there is one.
func (t *trial) inquire(q inquiry) (*sample, error) {
	text := t.statement.span()
	if q.reading != "" {
		text = source.Text("when", q.reading)
	}
	f, err := q.read(text)
	if err != nil {
		return nil, err
	}
	if q.reading == "" {
		t.PrintedTeX = f.TeX()
	} else if q.reading != "true" {
		t.note("The condition is read as " + q.reading + ".")
	}
	c := q.tally(f, q.run)
	if len(c.failing) == 0 {
		switch doubt := q.doubt(c); {
		case doubt != "":
			t.undecided("not settled", doubt)
		case len(q.spans) == 0:
			t.Verdict, t.Computed = check.Agrees, "holds at the stated parameters"
		case c.vacuous > 0:
			t.Verdict, t.Computed = check.Agrees, fmt.Sprintf("holds at %d seeded samples, of which %d meet the condition (evidence, not proof)", c.held+c.vacuous, c.held)
		default:
			t.Verdict, t.Computed = check.Agrees, fmt.Sprintf("holds at %d seeded samples (evidence, not proof)", c.held)
		}
		return nil, nil
	}
	ties := q.run(f, c.failing[0]).ties
	p := q.shrink(c.failing, func(p *sample) bool {
		found := q.run(f, p)
		return !found.vacuous && found.holds.False() && found.ties <= ties
	})
	t.Computed = fmt.Sprintf("fails at %d of %d seeded samples", len(c.failing), len(c.failing)+c.held)
	if c.vacuous > 0 {
		t.Computed += " that bear on it"
	}
	if len(q.spans) == 0 {
		t.Computed = "fails at the stated parameters"
	}
	t.Counterexample = q.describe(p)
	if p.Sample.Model != nil {
		t.Replay = t.Command(p.Sample.Model)
	}
	t.weigh(check.Evidence{Method: "the model at the counterexample", Detail: q.detail(f, p)})
	return p, t.correct(q, f)
}

// correct tests the replacement that the report offers, and looks for a single slip.
func (t *trial) correct(q inquiry, f *formula.Formula) error {
	var better *formula.Formula
	if q.corrected != "" {
		offered, err := q.read(source.Text("corrected", q.corrected))
		if err != nil {
			return err
		}
		if q.passes(offered, q.run) {
			better, t.Corrected, t.CorrectedTeX = offered, q.corrected, offered.TeX()
		} else {
			t.note("The replacement that the report offers does not pass the same check.")
		}
	}
	if q.reading != "" {
		return nil // a slip in our reading would not be the paper's
	}
	t.Cause = cause.Repair(f, func() bool {
		if q.condition && !q.telling(f, better) || !q.passes(f, q.run) {
			return false
		}
		changed := f.TeX() != t.PrintedTeX // otherwise the slip is in one of the steps
		if q.condition && !changed {
			return false
		}
		if changed && better == nil {
			t.Corrected, t.CorrectedTeX = f.String(), f.TeX()
		}
		return true
	})
	t.copied[t.Check] = t.Cause != ""
	return nil
}

// telling reports whether it would be more than luck if an edited condition passed. Many edits make
// an inequality always true, or narrow a hypothesis until it suffices. So the edit must give the
// offered replacement to the letter, or else split the samples just as that or the conclusion does.
func (q inquiry) telling(edited, offered *formula.Formula) bool {
	if offered == nil && q.oneWay {
		return false
	}
	if offered != nil && edited.TeX() == offered.TeX() {
		return true
	}
	holds := func(f *formula.Formula, p *sample) bool { return f.Eval(p.Point, formula.Habits{}).Values[0].True() }
	met := 0
	for _, p := range q.samples {
		meets := holds(edited, p)
		if offered != nil && meets != holds(offered, p) || offered == nil && q.run(edited, p).holds.False() {
			return false
		}
		if meets {
			met++
		}
	}
	return min(met, len(q.samples)-met) >= leastSamples
}
