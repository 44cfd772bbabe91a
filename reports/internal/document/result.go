package document

import (
	"errors"
	"slices"

	"github.com/recount/recount/reports/check"
)

// Result is the public face of a Document.
type Result struct{ doc *Document }

// NewResult wraps a document.
func NewResult(d *Document) *Result { return &Result{d} }

// Of unwraps a result.
func Of(r *Result) *Document { return r.doc }

// ID returns the report's id.
func (r *Result) ID() string { return r.doc.ID }

// Title returns the report's title.
func (r *Result) Title() string { return r.doc.Title }

// Checks returns every verdict, in reading order.
func (r *Result) Checks() []check.Result {
	results := make([]check.Result, len(r.doc.Checks))
	for i, c := range r.doc.Checks {
		results[i] = c.Result
	}
	return results
}

// Findings returns the checks that differ, grouped by root cause, most serious first.
func (r *Result) Findings() []check.Finding {
	findings := make([]check.Finding, len(r.doc.Findings))
	for i, f := range r.doc.Findings {
		findings[i] = check.Finding{ID: f.ID, Rank: f.Rank.String(), Title: f.Title}
		for _, c := range f.Checks {
			findings[i].Checks = append(findings[i].Checks, c.ID)
		}
	}
	return findings
}

// Err returns the faults of the run, such as a cell that failed, or nil.
func (r *Result) Err() error { return errors.Join(r.doc.Errors...) }

// Notes name what an input holds that was not used, such as a line of an XPPAUT file.
func (r *Result) Notes() []string { return slices.Clone(r.doc.Notes) }
