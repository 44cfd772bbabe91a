package render

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/prose"
)

// Card is what an index needs of a report. It outlives the build, so that a
// later build of other reports can keep this one in the index and the search.
type Card struct {
	ID      string `json:"id"`
	Title   string `json:"title"`
	Authors string `json:"authors,omitempty"`
	export.Summary
	// Finding is the title of the most serious finding, and Anchor its place.
	Finding   string `json:"finding,omitempty"`
	Anchor    string `json:"anchor,omitempty"`
	Findings  int    `json:"findings,omitempty"`
	Thumbnail bool   `json:"thumbnail,omitempty"`
	// Module is whether the report is compiled into the program.
	Module bool    `json:"module,omitempty"`
	Search []Entry `json:"search,omitempty"`
}

// Entry is something that a search can find: its anchor, kind, title and text.
type Entry [4]string

// Card returns the report's card, without entries for the search.
func (r *Report) Card() Card {
	c := Card{
		ID: r.Doc.ID, Title: r.Title.Plain(), Authors: strings.Join(r.Doc.Authors, ", "), Summary: r.Summary,
		Findings: len(r.Findings), Thumbnail: r.Thumbnail() != nil,
	}
	if len(r.Findings) > 0 {
		c.Finding, c.Anchor = r.Findings[0].Title.Plain(), r.Findings[0].Anchor
	}
	return c
}

// maxEntry is the most text, in bytes, that one entry gives the search.
const maxEntry = 20_000

// Entries returns all that a search can find in the report.
func (r *Report) Entries() []Entry {
	var s searchable
	s.add("top", "report", r.Title.Plain(), r.Doc.ID, strings.Join(r.Doc.Authors, ", "), r.Citation.Plain(), r.Abstract.Plain())
	for _, f := range r.Findings {
		s.add(f.Anchor, "finding", f.Title.Plain(), f.Text.Plain(), f.Explained)
	}
	s.blocks(r.Blocks)
	for _, c := range r.Checks {
		s.add(c.Anchor, string(c.Verdict), c.Name, c.Where, "printed "+c.Printed, "computed "+c.Computed, c.Cause, c.Note, c.ID)
	}
	return s.entries
}

type searchable struct {
	entries []Entry
	section int // the entry that takes the prose; at first the report's own
}

func (s *searchable) add(anchor, kind, title string, texts ...string) {
	s.entries = append(s.entries, Entry{anchor, kind, cmp.Or(title, anchor), ""})
	for _, text := range texts {
		s.extend(len(s.entries)-1, " · ", text)
	}
}

func (s *searchable) extend(i int, separator, more string) {
	text := &s.entries[i][3]
	if more == "" || len(*text) >= maxEntry-utf8.UTFMax {
		return
	}
	if *text != "" {
		*text += separator
	}
	*text += strings.ToValidUTF8(more[:min(len(more), maxEntry)], "")
}

func (s *searchable) blocks(blocks []Block) {
	for _, b := range blocks {
		switch {
		case b.Prose != nil:
			s.prose(b.Prose)
		case b.Cell != nil:
			s.blocks(b.Cell.Outputs)
		case b.Table != nil:
			s.add(b.Table.Anchor, "table", b.Table.Label, b.Table.Text.Plain(), strings.Join(b.Table.Header, ", "))
		case b.Verdicts != nil:
			s.add(b.Verdicts.Anchor, "table", b.Verdicts.Label, b.Verdicts.Text.Plain())
		}
		for _, f := range b.Figures {
			s.add(f.Anchor, "figure", f.Label, f.Text.Plain())
		}
	}
}

func (s *searchable) prose(t *prose.Text) {
	for _, p := range t.Passages() {
		if p.Heading == nil {
			s.extend(s.section, " ", p.Words)
			continue
		}
		s.section = len(s.entries)
		s.add(p.Heading.Anchor, "section", p.Words)
	}
}
