// Package export writes verdicts for other programs: JSON, CSV, JUnit XML and a badge.
package export

import (
	"encoding/json"
	"io"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
)

type jsonReport struct {
	ID            string         `json:"id"`
	Title         string         `json:"title"`
	Outcome       Outcome        `json:"outcome"`
	Statement     string         `json:"statement"`
	Figures       int            `json:"figures"`
	Supplementary int            `json:"supplementary_figures"`
	Findings      []jsonFinding  `json:"findings"`
	Checks        []check.Result `json:"checks"`
	Errors        []string       `json:"errors,omitempty"`
}

type jsonFinding struct {
	ID        string   `json:"id"`
	Rank      string   `json:"rank"`
	Title     string   `json:"title"`
	Text      string   `json:"text,omitempty"`
	Explained string   `json:"explained,omitempty"`
	Checks    []string `json:"checks"`
	Figures   []string `json:"figures,omitempty"`
}

// JSON writes the verdicts and findings of reports.
func JSON(w io.Writer, docs ...*document.Document) error {
	reports := []jsonReport{}
	for _, doc := range docs {
		reports = append(reports, toJSON(doc))
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(struct {
		Schema  int          `json:"schema"`
		Reports []jsonReport `json:"reports"`
	}{1, reports})
}

func toJSON(doc *document.Document) jsonReport {
	summary := Summarize(doc)
	r := jsonReport{
		ID: doc.ID, Title: doc.Title, Outcome: summary.Outcome, Statement: summary.Statement,
		Findings: []jsonFinding{}, Checks: []check.Result{},
	}
	for _, f := range doc.Figures() {
		if f.Supplement {
			r.Supplementary++
		} else {
			r.Figures++
		}
	}
	for _, f := range doc.Findings {
		finding := jsonFinding{ID: f.ID, Rank: f.Rank.String(), Title: f.Title, Text: f.Text, Explained: f.Explained, Figures: f.Figures}
		for _, c := range f.Checks {
			finding.Checks = append(finding.Checks, c.ID)
		}
		r.Findings = append(r.Findings, finding)
	}
	for _, c := range doc.Checks {
		r.Checks = append(r.Checks, c.Result)
	}
	for _, err := range doc.Errors {
		r.Errors = append(r.Errors, ErrorText(err))
	}
	return r
}
