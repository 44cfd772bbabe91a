package export

import (
	"encoding/xml"
	"fmt"
	"io"
	"strings"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
)

type junitCounts struct {
	Tests    int `xml:"tests,attr"`
	Failures int `xml:"failures,attr"`
	Errors   int `xml:"errors,attr"`
	Skipped  int `xml:"skipped,attr"`
}

type junitSuite struct {
	Name string `xml:"name,attr"`
	junitCounts
	Cases []junitCase `xml:"testcase"`
}

type junitCase struct {
	Name    string        `xml:"name,attr"`
	Class   string        `xml:"classname,attr"`
	Failure *junitMessage `xml:"failure"`
	Error   *junitMessage `xml:"error"`
	Skipped *junitMessage `xml:"skipped"`
}

type junitMessage struct {
	Message string `xml:"message,attr"`
	Text    string `xml:",chardata"`
}

// JUnit writes a suite for each report and a case for each check. A case fails
// exactly when it would fail "recount check"; a known discrepancy is skipped.
func JUnit(w io.Writer, docs []*document.Document, strict bool) error {
	var root struct {
		XMLName xml.Name `xml:"testsuites"`
		junitCounts
		Suites []junitSuite `xml:"testsuite"`
	}
	for _, doc := range docs {
		s := toSuite(doc, strict)
		root.Suites = append(root.Suites, s)
		root.Tests += s.Tests
		root.Failures += s.Failures
		root.Errors += s.Errors
		root.Skipped += s.Skipped
	}
	data, err := xml.MarshalIndent(root, "", "  ")
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s%s\n", xml.Header, data)
	return err
}

func toSuite(doc *document.Document, strict bool) junitSuite {
	s := junitSuite{Name: doc.ID}
	for _, c := range doc.Checks {
		test := junitCase{Name: c.ID, Class: doc.ID}
		switch {
		case c.Verdict.Reproduced():
		case strict || c.Unexpected():
			test.Failure = describe(c.Result, "")
			s.Failures++
		default:
			test.Skipped = describe(c.Result, " as expected")
			s.Skipped++
		}
		s.Cases = append(s.Cases, test)
	}
	for i, err := range doc.Errors {
		first, _, _ := strings.Cut(err.Error(), "\n")
		s.Cases = append(s.Cases, junitCase{Name: fmt.Sprint("error ", i+1), Class: doc.ID, Error: &junitMessage{first, err.Error()}})
	}
	s.Tests, s.Errors = len(s.Cases), len(doc.Errors)
	return s
}

func describe(r check.Result, remark string) *junitMessage {
	m := &junitMessage{Message: fmt.Sprintf("%s%s: printed %s, computed %s", r.Verdict, remark, r.Printed, r.Computed)}
	for _, field := range [][2]string{
		{"where", r.Where}, {"what", r.What}, {"cause", r.Cause}, {"evidence", evidence(r.Evidence)},
		{"counterexample", r.Counterexample}, {"replay", r.Replay}, {"note", r.Note},
	} {
		if field[1] != "" {
			m.Text += field[0] + ": " + field[1] + "\n"
		}
	}
	return m
}
