package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"github.com/recount/recount/internal/shell"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// columnWidths are the most characters that the columns of the table of verdicts take.
var columnWidths = [...]int{9, 14, 30, 28, 44}

func printVerdicts(out io.Writer, list []*reports.Report, results []*reports.Result) error {
	w, shown := bufio.NewWriter(out), 0
	for i, r := range results {
		checks := r.Checks()
		if len(checks) == 0 && r.Err() != nil {
			continue
		}
		if shown++; shown > 1 {
			fmt.Fprintln(w)
		}
		// A report names its models from its own folder.
		for k, c := range checks {
			if dir := filepath.Dir(list[i].Path()); c.Replay != "" && dir != "." {
				checks[k].Replay = "cd " + shell.Quote(dir) + " && " + c.Replay
			}
		}
		if printLines(w, r.ID()+": "+r.Title()); len(checks) > 0 {
			printChecks(w, checks)
		}
		tally := map[check.Verdict]int{}
		for _, c := range checks {
			tally[c.Verdict]++
		}
		fmt.Fprintf(w, "\n  %s: %d agree, %d truncated, %d differ, %d undecided\n", count(len(checks), "check", "checks"),
			tally[check.Agrees], tally[check.Truncated], tally[check.Differs], tally[check.Undecided])
		for _, f := range r.Findings() {
			printLines(w, fmt.Sprintf("  %s: %s (%s)", f.Rank, f.Title, count(len(f.Checks), "check", "checks")))
		}
	}
	return w.Flush()
}

func printChecks(w io.Writer, checks []check.Result) {
	rows := [][len(columnWidths)]string{{"verdict", "where", "what", "printed", "computed"}}
	for _, c := range checks {
		rows = append(rows, [...]string{string(c.Verdict), c.Where, cmp.Or(c.What, c.ID), c.Printed, c.Computed})
	}
	var widths [len(columnWidths)]int
	for _, row := range rows {
		for k, cell := range row {
			widths[k] = max(widths[k], min(utf8.RuneCountInString(cell), columnWidths[k]))
		}
	}
	fmt.Fprintln(w)
	for i, row := range rows {
		var line strings.Builder
		for k, cell := range row {
			if runes := []rune(cell); len(runes) > widths[k] && k < len(row)-1 {
				cell = string(runes[:widths[k]-1]) + "…"
			}
			fmt.Fprintf(&line, "  %-*s", widths[k], source.Printable(cell))
		}
		fmt.Fprintln(w, strings.TrimRight(line.String(), " "))
		if i > 0 {
			for _, detail := range details(checks[i-1]) {
				fmt.Fprintf(w, "  %*s  ↳ %s\n", widths[0], "", source.Printable(detail))
			}
		}
	}
}

// details returns the lines that explain a check that was not reproduced.
func details(c check.Result) []string {
	var lines []string
	add := func(label, text string) {
		if text != "" {
			lines = append(lines, label+text)
		}
	}
	if c.Verdict.Reproduced() {
		if c.Expect != "" && !c.Expect.Reproduced() {
			add("the row expects ", string(c.Expect))
		}
		return lines
	}
	if c.Difference != "" && c.Cause != "" {
		add("off by "+c.Difference+"; cause: ", c.Cause)
	} else {
		add("off by ", c.Difference)
		add("cause: ", c.Cause)
	}
	if c.Formula != c.Computed {
		add("the paper's formula gives ", c.Formula)
	}
	add("counterexample: ", c.Counterexample)
	for _, e := range c.Evidence {
		add(e.Method+": ", e.Detail)
	}
	add("replay: ", c.Replay)
	add("corrected: ", c.Corrected)
	add("", c.Note)
	return lines
}
