package export

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
)

// CSV returns a row for each check.
func CSV(doc *document.Document) []byte {
	rows := [][]string{{
		"id", "where", "what", "kind", "printed", "formula", "computed", "verdict", "difference", "error",
		"tolerance", "cause", "counterexample", "corrected", "evidence", "note",
	}}
	for _, c := range doc.Checks {
		row := []string{
			c.ID, c.Where, c.What, c.Kind, c.Printed, c.Formula, c.Computed, string(c.Verdict), c.Difference, c.Error,
			c.Tolerance, c.Cause, c.Counterexample, c.Corrected, evidence(c.Evidence), c.Note,
		}
		for i, cell := range row {
			row[i] = inert(cell)
		}
		rows = append(rows, row)
	}
	var b bytes.Buffer
	_ = csv.NewWriter(&b).WriteAll(rows) // a bytes.Buffer cannot fail
	return b.Bytes()
}

func evidence(methods []check.Evidence) string {
	var parts []string
	for _, e := range methods {
		parts = append(parts, e.Method+": "+e.Detail)
	}
	return strings.Join(parts, "; ")
}

// inert puts an apostrophe before a cell that a spreadsheet would run as a
// formula, as OWASP advises. A signed number is left a number.
func inert(cell string) string {
	trimmed := strings.TrimLeft(cell, " \t\r\n")
	if strings.IndexAny(trimmed, "=+-@＝＋－＠") != 0 {
		return cell
	}
	number := strings.Replace(trimmed, ",", ".", 1)
	if _, err := strconv.ParseFloat(number, 64); err == nil && strings.Trim(number, "+-.0123456789eE") == "" {
		return cell
	}
	return "'" + cell
}
