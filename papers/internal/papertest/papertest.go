// Package papertest holds a report module to the standards that all of them share.
package papertest

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/site"
)

// Result is a report that has been run in a test.
type Result struct {
	*reports.Result
	t      *testing.T
	report *reports.Report
}

// Run runs a report. It must have no fault, each verdict must be the one that
// published.csv expects, each difference must belong to a finding that the
// report explains, and each claim that overturns a conclusion must show two methods.
func Run(t *testing.T, report *reports.Report) Result {
	t.Helper()
	r := Result{report.Run(t.Context()), t, report}
	if err := r.Err(); err != nil {
		t.Fatal(err)
	}
	for _, c := range r.Checks() {
		if c.Verdict != c.Expect && (c.Expect != "" || c.Verdict != check.Agrees) {
			t.Errorf("%s is %s, and expected to be %q: printed %s, computed %s. %s", c.ID, c.Verdict, c.Expect, c.Printed, c.Computed, c.Note)
		}
		if strings.Contains(c.Note, "does not pass the same check") {
			t.Errorf("%s: the corrected formula fails", c.ID)
		}
	}
	for _, f := range r.Findings() {
		if strings.Trim(f.ID, "0123456789") == "finding-" {
			t.Errorf("no {finding} explains %v", f.Checks)
		}
		for _, id := range f.Checks {
			if c := r.Check(id); strings.Contains(c.Note, "one method alone") {
				t.Errorf("%s overturns a conclusion by one method alone", id)
			}
		}
	}
	return r
}

// Check returns the check with an id.
func (r Result) Check(id string) check.Result {
	r.t.Helper()
	for _, c := range r.Checks() {
		if c.ID == id {
			return c
		}
	}
	r.t.Fatalf("there is no check %s; the run's faults: %v", id, r.Err())
	return check.Result{}
}

// Computed holds checks, by id, to the start of their computed text.
func (r Result) Computed(want map[string]string) {
	r.t.Helper()
	for id, text := range want {
		if got := r.Check(id).Computed; !strings.HasPrefix(got, text) {
			r.t.Errorf("%s: computed %s, want %s", id, got, text)
		}
	}
}

// Shows builds the Markdown edition, with its figures, and looks for texts in it.
func (r Result) Shows(texts ...string) {
	r.t.Helper()
	dir := r.t.TempDir()
	if err := site.Build(r.t.Context(), []*reports.Report{r.report}, site.Options{Dir: dir, Formats: []string{"markdown"}}); err != nil {
		r.t.Fatal(err)
	}
	page, err := os.ReadFile(filepath.Join(dir, "markdown", r.ID(), "README.md"))
	if err != nil {
		r.t.Fatal(err)
	}
	for _, text := range texts {
		if !strings.Contains(strings.ReplaceAll(string(page), `\`, ""), text) {
			r.t.Errorf("the report does not show %q", text)
		}
	}
}

// Changes replaces a text in one of the report's files. That must change the verdict of a check to want.
func Changes(t *testing.T, report *reports.Report, file, old, replacement, id string, want check.Verdict) {
	t.Helper()
	entries, err := fs.ReadDir(report.Files, ".")
	if err != nil {
		t.Fatal(err)
	}
	files := fstest.MapFS{}
	for _, e := range entries {
		data, err := fs.ReadFile(report.Files, e.Name())
		if err != nil {
			t.Fatal(err)
		}
		if e.Name() == file {
			data = []byte(strings.ReplaceAll(string(data), old, replacement))
		}
		files[e.Name()] = &fstest.MapFile{Data: data}
	}
	edited := *report
	edited.Files = files
	before, after := Result{report.Run(t.Context()), t, report}.Check(id), Result{edited.Run(t.Context()), t, &edited}.Check(id)
	if before.Verdict == want || after.Verdict != want {
		t.Errorf("with %s for %s, %s goes from %s to %s; want a change to %s", replacement, old, id, before.Verdict, after.Verdict, want)
	}
}
