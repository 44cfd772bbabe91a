package markdown

import (
	"slices"
	"strings"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/render"
)

func verdict(v check.Verdict) string {
	if v == check.Differs {
		return "**" + render.Sign(v) + "\u00a0" + string(v) + "**"
	}
	return render.Sign(v) + "\u00a0" + string(v)
}

// verdicts writes the checks in order: each run that fits the columns as a table, and each other check on its own.
func (p *page) verdicts(v *render.Verdicts) {
	p.add(prose.AnchorTag(v.Anchor), caption(v.Caption))
	for rows := v.Rows; len(rows) > 0; {
		n := slices.IndexFunc(rows, func(r render.Row) bool { return r.Wide })
		switch n {
		case 0:
			p.wide(rows[0])
			n = 1
		case -1:
			n = len(rows)
			fallthrough
		default:
			p.add(checkTable(rows[:n], true))
			p.remarks(rows[:n])
		}
		rows = rows[n:]
	}
}

// checkTable leaves out the columns that would be empty. Outside the report, its rows have no anchors or links.
func checkTable(rows []render.Row, inReport bool) string {
	header := []string{"Where", "What", "Printed", "Paper’s formula", "Computed", "Verdict"}
	table := [][]string{header, slices.Repeat([]string{"---"}, len(header))}
	for _, r := range rows {
		name := prose.Escape(r.Name)
		if inReport && r.Table.Echo {
			name = "[" + name + "](#" + r.Anchor + ")"
		} else if inReport {
			name = prose.AnchorTag(r.Anchor) + name
		}
		table = append(table, []string{
			prose.Escape(r.Place()), name, printed(r) + small("", r.Allowance()), prose.Escape(r.Formula),
			value(r.ComputedValue()) + small("off by ", r.Difference), verdict(r.Verdict) + small("", r.Cause),
		})
	}
	for _, column := range []int{3, 0} {
		if !slices.ContainsFunc(table[2:], func(cells []string) bool { return cells[column] != "" }) {
			for i, cells := range table {
				table[i] = slices.Delete(cells, column, column+1)
			}
		}
	}
	lines := make([]string, len(table))
	for i, cells := range table {
		lines[i] = row(cells...)
	}
	return strings.Join(lines, "\n")
}

func printed(r render.Row) string {
	if r.PrintedTeX != "" {
		return prose.MathMarkdown(r.PrintedTeX)
	}
	return value(r.PrintedValue())
}

// value marks the first differing digit in bold and underlined, since GitHub allows no colour.
func value(v render.Value) string {
	if v.Digit == "" {
		return prose.Escape(v.Before)
	}
	return prose.EscapePart(v.Before) + "<ins><b>" + prose.EscapePart(v.Digit) + "</b></ins>" + prose.EscapePart(v.After)
}

func small(label, text string) string {
	if text == "" {
		return ""
	}
	return "<br><sub>" + label + prose.Escape(text) + "</sub>"
}

// remarks follows a table with the facts of its rows: openly where a verdict needs them, otherwise folded.
func (p *page) remarks(rows []render.Row) {
	var open, folded []string
	for _, r := range rows {
		item := "- **" + prose.Escape(r.Name) + "**" + list("\n  - ", r.Facts)
		switch {
		case r.Urgent():
			open = append(open, item)
		case len(r.Evidence) > 0 || r.Note != "" || r.Corrected != "": // an error estimate alone is left to the JSON
			folded = append(folded, item)
		}
	}
	p.add(strings.Join(open, "\n"))
	if folded != nil {
		p.fold("Evidence and notes", func() { p.add(strings.Join(folded, "\n")) })
	}
}

func (p *page) wide(r render.Row) {
	title := prose.AnchorTag(r.Anchor) + verdict(r.Verdict) + " · **" + prose.Escape(r.Name) + "**"
	if place := r.Place(); place != "" {
		title += " (" + prose.Escape(place) + ")"
	}
	p.add(title)
	facts := []render.Fact{
		{Label: "Printed", Text: r.Printed}, {Label: "Tolerance", Text: r.Tolerance}, {Label: "Paper’s formula", Text: r.Formula},
		{Label: "Computed", Text: r.Computed}, {Label: "Off by", Text: r.Difference}, {Label: "Cause", Text: r.Cause},
	}
	if r.PrintedTeX != "" {
		p.add((&prose.Equation{TeX: r.PrintedTeX}).Markdown())
		facts = facts[1:]
	}
	p.add(strings.TrimSpace(list("\n- ", append(facts, r.Facts...))))
}

func list(bullet string, facts []render.Fact) string {
	var b strings.Builder
	for _, f := range facts {
		text := prose.Escape(f.Text)
		switch {
		case f.Text == "":
			continue
		case f.TeX != "":
			text = prose.MathMarkdown(f.TeX)
		case f.Code:
			text = prose.Code(f.Text)
		}
		separator := ": "
		if strings.HasSuffix(f.Label, " by") {
			separator = " "
		}
		b.WriteString(bullet + f.Label + separator + text)
	}
	return b.String()
}
