package scope

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
)

// Finding is a notebook's account of why some checks differ. It is shown only if one does.
type Finding struct {
	document.Finding
	// Patterns match the ids of its checks, with * for any text.
	Patterns []string
	At       source.Span
}

func (s *Scope) findings(declared []Finding) {
	taken := map[*document.Check]bool{}
	complete := len(s.doc.Errors) == 0
	for _, d := range declared {
		f := d.Finding
		for _, pattern := range d.Patterns {
			found := s.matching(pattern)
			if len(found) == 0 && complete {
				s.doc.Errors = append(s.doc.Errors, d.At.Errorf("no check has an id like %q", pattern))
			}
			for _, c := range found {
				if !taken[c] && (c.Verdict == check.Differs || c.Verdict == check.Undecided && c.ID == pattern) {
					f.Checks, taken[c] = append(f.Checks, c), true
				}
			}
		}
		for _, number := range f.Figures {
			if !s.figures[strings.ToLower(number)] && complete {
				s.doc.Errors = append(s.doc.Errors, d.At.Errorf("there is no figure %s", number))
			}
		}
		if slices.ContainsFunc(f.Checks, func(c *document.Check) bool { return c.Verdict == check.Differs }) {
			s.doc.Findings = append(s.doc.Findings, f)
		}
	}
	s.groupByCause(taken)
	slices.SortStableFunc(s.doc.Findings, func(a, b document.Finding) int { return cmp.Compare(a.Rank, b.Rank) })
	for i := range s.doc.Findings {
		qualify(&s.doc.Findings[i])
	}
}

func (s *Scope) matching(pattern string) []*document.Check {
	var found []*document.Check
	for _, c := range s.doc.Checks {
		if ok, _ := path.Match(pattern, c.ID); ok || c.ID == pattern {
			found = append(found, c)
		}
	}
	return found
}

// groupByCause makes findings of the remaining checks that differ: one for
// each cause, and one for the unexplained checks of each place in the paper.
func (s *Scope) groupByCause(taken map[*document.Check]bool) {
	type key struct {
		rank         document.Rank
		cause, where string
	}
	index := map[key]int{}
	first := len(s.doc.Findings)
	for _, c := range s.doc.Checks {
		if c.Verdict != check.Differs || taken[c] {
			continue
		}
		k := key{rank: document.ChangesNumber, cause: c.Cause}
		if c.Kind == "claim" {
			k.rank = document.ChangesConclusion
		} else if s.judge.Misprinted(c) {
			k.rank = document.Misprint
		}
		if c.Cause == "" {
			k.where = c.Where
		}
		if _, ok := index[k]; !ok {
			index[k] = len(s.doc.Findings)
			s.doc.Findings = append(s.doc.Findings, document.Finding{ID: "finding-" + strconv.Itoa(len(s.doc.Findings)+1), Rank: k.rank})
		}
		f := &s.doc.Findings[index[k]]
		f.Checks = append(f.Checks, c)
	}
	for i := first; i < len(s.doc.Findings); i++ {
		s.doc.Findings[i].Title = title(s.doc.Findings[i].Checks)
	}
}

func title(checks []*document.Check) string {
	c := checks[0]
	text := fmt.Sprintf("%s differs", cmp.Or(c.What, "the "+c.Kind+" “"+c.Printed+"”"))
	if len(checks) > 1 {
		text = fmt.Sprintf("%d results differ", len(checks))
	}
	if c.Where != "" && !slices.ContainsFunc(checks, func(other *document.Check) bool { return other.Where != c.Where }) {
		text = c.Where + ": " + text
	}
	if c.Cause != "" {
		text += " (" + c.Cause + ")"
	}
	return text
}

// qualify says how many rows the main cause explains, and owns up where a conclusion falls to one method alone.
func qualify(f *document.Finding) {
	count, best := map[string]int{}, ""
	for _, c := range f.Checks {
		if count[c.Cause]++; c.Cause != "" && (best == "" || count[c.Cause] > count[best]) {
			best = c.Cause
		}
		if f.Rank == document.ChangesConclusion && c.Kind == "claim" && c.Verdict == check.Differs && len(c.Evidence) < 2 {
			c.Note = strings.TrimSpace(c.Note + " This rests on one method alone.")
		}
	}
	// A cause of a few rows is not that of the finding, and stays with its rows.
	if best != "" && 2*count[best] >= len(f.Checks) {
		f.Explained = fmt.Sprintf("Cause: %s. That explains %d of %d row%s.", best, count[best], len(f.Checks), "s"[:min(1, len(f.Checks)-1)])
	}
}
