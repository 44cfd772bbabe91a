package markdown

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/recount/recount/internal/version"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/render"
)

// A note shows this many rows of a finding, and names this many places. The report has the rest.
const (
	noteRows   = 4
	notePlaces = 6
)

// RefereeNote returns a short note to the paper's authors, which stands without the report.
func RefereeNote(r *render.Report) []byte {
	var p page
	p.add("# Referee’s note: "+r.Title.Excerpt(), r.Citation.Excerpt())
	if len(r.Checks) > 0 {
		p.add("The results below were recomputed from the paper’s own equations, and compared with the printed ones to the digits printed.")
	}
	p.add(prose.Escape(r.Statement))
	p.reproduced(r)
	rank := document.Rank(-1)
	for _, f := range r.Findings {
		if f.Rank != rank {
			rank = f.Rank
			p.add("## " + [...]string{"Points that bear on a conclusion", "Points that change a number or a formula", "Apparent misprints"}[rank])
		}
		p.point(f)
	}
	p.undecided(r)
	if len(r.Findings) > 0 {
		p.add("The authors may wish to look at these points again. If the paper has been misread anywhere, a correction would be welcome.")
	}
	p.add("---")
	p.addf("Computed by recount %s. The full report shows every check with its code: %s", version.String(), prose.Code(r.Doc.Command))
	return p.bytes()
}

func (p *page) reproduced(r *render.Report) {
	n := r.Doc.Count(check.Agrees) + r.Doc.Count(check.Truncated)
	if n == 0 {
		return
	}
	text := fmt.Sprintf("Reproduced: %d of %s", n, export.Plural(len(r.Checks), "check"))
	if cut := r.Doc.Count(check.Truncated); cut > 0 {
		text += fmt.Sprintf(", %d of them with the last digit cut off, not rounded", cut)
	}
	if places := soundPlaces(r.Checks); len(places) > 0 && n < len(r.Checks) {
		text += ". Among them is all that was checked in " + strings.Join(places, "; ")
	}
	p.add("## What holds", prose.Escape(sentence(text)))
}

// soundPlaces returns the parts of the paper in which all is reproduced, those with the most checks first.
func soundPlaces(checks []*render.Check) []string {
	var places []string
	count, doubted := map[string]int{}, map[string]bool{"": true}
	for _, c := range checks {
		if count[c.Where]++; count[c.Where] == 1 {
			places = append(places, c.Where)
		}
		doubted[c.Where] = doubted[c.Where] || !c.Verdict.Reproduced()
	}
	places = slices.DeleteFunc(places, func(where string) bool { return doubted[where] })
	slices.SortStableFunc(places, func(a, b string) int { return count[b] - count[a] })
	return places[:min(len(places), notePlaces)]
}

func (p *page) point(f *render.Finding) {
	p.addf("### %d. %s", f.Number, f.Title.Excerpt())
	p.add(f.Text.Excerpt())
	if f.Explained != "" {
		p.add(prose.Escape(sentence(f.Explained)))
	}
	rows := f.Checks.Rows[:min(len(f.Checks.Rows), noteRows)]
	p.add(checkTable(rows, false))
	if more := len(f.Checks.Rows) - len(rows); more > 0 {
		p.addf("The report has %s of this kind.", export.Plural(more, "more row"))
	}
	var corrections []render.Fact
	for _, r := range rows {
		corrections = append(corrections, render.Fact{Label: "Suggested in place of " + printed(r), Text: r.Corrected, TeX: r.CorrectedTeX})
	}
	p.add(strings.TrimSpace(list("\n- ", corrections)))
}

func (p *page) undecided(r *render.Report) {
	var open []render.Fact
	for _, c := range r.Checks {
		if c.Verdict == check.Undecided {
			label := c.Name
			if c.Where != "" && c.Where != c.Name {
				label = c.Where + ", " + label
			}
			open = append(open, render.Fact{Label: prose.Escape(label), Text: cmp.Or(c.Note, c.Computed, "undecided")})
		}
	}
	if open != nil {
		p.add("## What could not be decided", strings.TrimSpace(list("\n- ", open)))
	}
}
