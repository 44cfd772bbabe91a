package export

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"strings"
	"testing"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/document"
)

func with(verdicts ...check.Verdict) *document.Document {
	doc := &document.Document{ID: "paper"}
	for i, v := range verdicts {
		doc.Checks = append(doc.Checks, &document.Check{Result: check.Result{ID: string(rune('a' + i)), Verdict: v}})
	}
	return doc
}

func TestTheStatementClaimsNoMoreThanWasChecked(t *testing.T) {
	failed := with(check.Agrees)
	failed.Errors = []error{errors.New("a cell failed")}
	overturned := with(check.Agrees, check.Differs)
	overturned.Findings = []document.Finding{{Rank: document.ChangesConclusion}, {Rank: document.Misprint}}
	for _, c := range []struct {
		doc              *document.Document
		statement, badge string
	}{
		{with(), "gives no verdict", ">unchecked<"},
		{failed, "incomplete: its run had 1 error,", ">incomplete<"},
		{with(check.Undecided), "No check could be decided", ">0 of 1 reproduced<"},
		{with(check.Agrees, check.Undecided), "1 of 2 checks is reproduced, and 1 could not", ">1 of 2 reproduced<"},
		{with(check.Agrees, check.Truncated), "all 2 results are reproduced", ">2 of 2 reproduced<"},
		{with(check.Differs, check.Differs), "2 of 2 checks differ, though", ">0 of 2 reproduced<"},
		{overturned, "1 finding changes a conclusion, and 1 of 2 checks differs.", "a conclusion differs<"},
	} {
		s := Summarize(c.doc)
		if badge := string(Badge(s)); !strings.Contains(s.Statement, c.statement) || !strings.Contains(badge, c.badge) {
			t.Errorf("want %q and %q in\n%s\n%s", c.statement, c.badge, s.Statement, badge)
		}
	}
}

func TestNoCellOfTheCSVIsAFormula(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", " =A1": "' =A1", "\t@SUM(A1)": "'\t@SUM(A1)", "+cmd|x": "'+cmd|x", "-2+3": "'-2+3", "-inf": "'-inf",
		"-1.6103": "-1.6103", "-1.2e-3": "-1.2e-3", "-0,5": "-0,5", "a = 1": "a = 1", "": "",
	} {
		doc := with(check.Agrees)
		doc.Checks[0].Printed = cell
		rows, err := csv.NewReader(bytes.NewReader(CSV(doc))).ReadAll()
		if err != nil || rows[0][4] != "printed" || rows[1][4] != want {
			t.Errorf("%q: got %q, %v", cell, rows, err)
		}
	}
}

func TestJSON(t *testing.T) {
	doc := with(check.Differs)
	doc.Findings = []document.Finding{{ID: "f", Rank: document.ChangesNumber, Checks: doc.Checks}}
	doc.Errors = []error{source.Text("/home/someone/report.md", "").Errorf("bad")}
	doc.Blocks = []document.Block{&document.Cell{Outputs: []document.Output{
		&document.Figure{}, &document.Figure{}, &document.Figure{Figure: figure.Figure{Supplement: true}},
	}}}
	var indented, compact bytes.Buffer
	if err := errors.Join(JSON(&indented, doc, with()), json.Compact(&compact, indented.Bytes())); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		`{"schema":1,"reports":[{"id":"paper"`, `"figures":2,"supplementary_figures":1`, `"rank":"changes a number"`,
		`"checks":["a"]`, `"verdict":"differs"`, `"errors":["report.md:1:1: bad"]`, `"findings":[],"checks":[]`,
	} {
		if !strings.Contains(compact.String(), want) {
			t.Errorf("want %s in %s", want, &compact)
		}
	}
}

func TestJUnitFailsAsTheCommandDoes(t *testing.T) {
	doc := with(check.Truncated, check.Differs, check.Differs, check.Undecided)
	doc.Checks[1].Expect = check.Differs
	doc.Checks[2].Printed = "]]></failure>\x1b"
	doc.Errors = []error{errors.New("bad")}
	for strict, want := range map[bool]junitCounts{false: {5, 2, 1, 1}, true: {5, 3, 1, 0}} {
		var b bytes.Buffer
		var got struct {
			junitCounts
			Failed []string `xml:"testsuite>testcase>failure"`
		}
		if err := errors.Join(JUnit(&b, []*document.Document{doc}, strict), xml.Unmarshal(b.Bytes(), &got)); err != nil {
			t.Fatal(err)
		}
		if got.junitCounts != want || len(got.Failed) != want.Failures {
			t.Errorf("strict %v: got %+v, want %+v", strict, got, want)
		}
	}
}
