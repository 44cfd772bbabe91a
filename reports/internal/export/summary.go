package export

import (
	"fmt"
	"strings"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
)

// Outcome says in a word whether a paper holds.
type Outcome string

// The outcomes.
const (
	Incomplete Outcome = "incomplete" // the run had a fault
	Unchecked  Outcome = "unchecked"  // there are no checks
	Overturned Outcome = "overturned" // a finding changes a conclusion
	Differs    Outcome = "differs"    // some checks differ
	Undecided  Outcome = "undecided"  // none differs, but some are undecided
	Reproduced Outcome = "reproduced" // all are reproduced
)

// Summary is what a reader should know in five seconds.
type Summary struct {
	Outcome   Outcome `json:"outcome"`
	Statement string  `json:"statement"`
	// Counts has the four verdicts, best first.
	Counts []Count `json:"counts"`
}

// Count is the number of checks with a verdict.
type Count struct {
	Verdict check.Verdict `json:"verdict"`
	N       int           `json:"n"`
}

// Headline is the statement up to and with its colon, or all of it.
func (s Summary) Headline() string { return strings.SplitAfterN(s.Statement, ":", 2)[0] }

// Reason is the rest of the statement.
func (s Summary) Reason() string { return s.Statement[len(s.Headline()):] }

// Total is the number of checks.
func (s Summary) Total() int {
	n := 0
	for _, c := range s.Counts {
		n += c.N
	}
	return n
}

// Summarize speaks only of what was checked: a paper may be wrong elsewhere.
func Summarize(doc *document.Document) Summary {
	var s Summary
	for _, v := range []check.Verdict{check.Agrees, check.Truncated, check.Differs, check.Undecided} {
		s.Counts = append(s.Counts, Count{v, doc.Count(v)})
	}
	s.Outcome, s.Statement = judge(doc)
	return s
}

func judge(doc *document.Document) (Outcome, string) {
	total, differing, undecided := len(doc.Checks), doc.Count(check.Differs), doc.Count(check.Undecided)
	overturning := 0
	for _, f := range doc.Findings {
		if f.Rank == document.ChangesConclusion {
			overturning++
		}
	}
	differ := fmt.Sprintf("%d of %s %s", differing, Plural(total, "check"), agree(differing, "differs", "differ"))
	switch {
	case len(doc.Errors) > 0:
		return Incomplete, fmt.Sprintf("This report is incomplete: its run had %s, so it gives no overall verdict.", Plural(len(doc.Errors), "error"))
	case total == 0:
		return Unchecked, "No printed result is checked here, so this report gives no verdict."
	case overturning > 0:
		return Overturned, fmt.Sprintf("Not all of the paper’s conclusions hold: %s %s a conclusion, and %s.",
			Plural(overturning, "finding"), agree(overturning, "changes", "change"), differ)
	case differing > 0:
		return Differs, "Not all of the printed results hold: " + differ + ", though no conclusion was found to change."
	case undecided == total:
		return Undecided, "No check could be decided, so this report gives no verdict."
	case undecided > 0:
		return Undecided, fmt.Sprintf("Nothing was found to differ: %d of %d checks %s reproduced, and %d could not be decided.",
			total-undecided, total, agree(total-undecided, "is", "are"), undecided)
	case total == 1:
		return Reproduced, "The one result that was checked is reproduced."
	}
	return Reproduced, fmt.Sprintf("The paper holds wherever it was checked: all %d results are reproduced.", total)
}

// Plural counts a regular noun: "1 check", "2 checks".
func Plural(n int, noun string) string { return fmt.Sprint(n, " ", agree(n, noun, noun+"s")) }

func agree(n int, one, many string) string {
	if n == 1 {
		return one
	}
	return many
}
