package markdown

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/recount/recount/internal/version"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/render"
)

// Index returns the page that lists the reports.
func Index(cards []render.Card) []byte {
	var p page
	p.add("# Recomputed papers", "Each report recomputes a paper from its equations, and compares the results with what the paper printed.")
	for _, c := range cards {
		folder := url.PathEscape(c.ID)
		p.addf("## [%s](%s/README.md)", prose.Escape(c.Title), folder)
		if c.Thumbnail {
			p.addf(`<img src="%s/thumbnail.svg" alt="" align="right" width="180">`, folder)
		}
		p.add(prose.Escape(c.Authors), "**"+prose.Escape(c.Statement)+"**")
		if c.Total() > 0 {
			var tally []string
			for _, count := range c.Counts {
				tally = append(tally, fmt.Sprintf("%s\u00a0%d\u00a0%s", render.Sign(count.Verdict), count.N, count.Verdict))
			}
			p.add(strings.Join(tally, " · "))
		}
		if c.Finding != "" {
			p.addf("Main finding: [%s](%s/README.md#%s)", prose.Escape(c.Finding), folder, c.Anchor)
		}
		if c.Thumbnail {
			p.add(`<br clear="right">`)
		}
	}
	p.add("---", "Written by recount "+version.String()+".")
	return p.bytes()
}
