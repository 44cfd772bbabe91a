package judge

import (
	"math"
	"strings"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/printed"
)

// bounds reads text that bounds a number and does not give it: "R₀ > 1", "< 0", "negative".
func (s Statement) bounds() []printed.Interval {
	text := strings.TrimSpace(s.Text)
	switch words(text) {
	case "negative":
		text = "< 0"
	case "positive":
		text = "> 0"
	}
	if !strings.ContainsAny(text, "<>≤≥∈") {
		return nil
	}
	if strings.IndexAny(text, "<>≤≥") == 0 {
		text = "x " + text
	}
	list, _ := s.Mark.ParseIntervals(text) // the caller reports the text as an unreadable number
	return list
}

// bounded judges whether v lies in one of the printed intervals.
func (t *trial) bounded(list []printed.Interval, v, err float64) {
	if t.Kind = "claim"; math.IsNaN(v) {
		t.undecided("no result", "The computation gave no number.")
		return
	}
	t.Computed = printed.Format(v, printed.Number{})
	best := printed.Misses
	for _, in := range list {
		best = min(best, max(beyond(in.Lo, in.ClosedLo, v, err, 1), beyond(in.Hi, in.ClosedHi, v, err, -1)))
	}
	if best == printed.Unsure {
		t.undecided(t.Computed, "The value lies on the bound, to within its error or the bound's digits.")
		return
	}
	t.weigh(check.Evidence{Method: "computation", Holds: best.Reproduced(), Detail: t.Computed})
}

// beyond judges whether v is above (side 1) or below (side −1) a bound, which may be nil.
// A whole number is taken as it stands. Any other may have been rounded past the value.
func beyond(bound *printed.Number, closed bool, v, err, side float64) printed.Outcome {
	if bound == nil {
		return printed.Rounds
	}
	switch margin := side * (v - bound.Float()); {
	case margin > err || margin == 0 && closed:
		return printed.Rounds
	case margin >= -err || bound.Place() < 0 && bound.Compare(v, err) != printed.Misses:
		return printed.Unsure
	}
	return printed.Misses
}
