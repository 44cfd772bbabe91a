package reports_test

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/internal/document"
)

//go:embed reports_test.go
var thisFile embed.FS

const logistic = "```{model} m\nx' = r*x*(1 - x/3)\nr = 2\n```\n"

// module returns a report whose Go cells are those of this file.
func module(notebook, published string) *reports.Report {
	code, _ := fs.ReadFile(thisFile, "reports_test.go")
	return &reports.Report{ID: "r", Cells: []func(*reports.Cell) error{rates, failing, panicking}, Files: fstest.MapFS{
		"report.md": {Data: []byte(notebook)}, "published.csv": {Data: []byte("id,where,printed,expect\n" + published)}, "cells.go": {Data: code},
	}}
}

// rates checks the rate at x = 1 and at x = 2.
func rates(c *reports.Cell) error {
	for _, id := range []string{"one", "two"} {
		rate, err := c.Model("m").RHS([]float64{stateOf[id]})
		if err != nil {
			return err
		}
		c.Check(id, rate)
		c.Value(id, "%.2f *", -rate[0])
	}
	return nil
}

var stateOf = map[string]float64{"one": 1, "two": 2}

func failing(*reports.Cell) error { return errors.New("no luck") }

func panicking(c *reports.Cell) error { return fmt.Errorf("%v", c.Model("m").Initial()[5]) }

func Example() {
	report := module(logistic+"```{go} rates\n```", "one,Table 1,1.333\ntwo,Table 1,13.33\n")
	for _, c := range report.Run(context.Background()).Checks() {
		fmt.Printf("%s %s %s %q\n", c.Printed, c.Computed, c.Verdict, c.Cause)
	}
	// Output:
	// 1.333 1.333333333 agrees ""
	// 13.33 1.333333333 differs "the decimal point is shifted"
}

func TestAGoCellShowsItsRealSourceAndValues(t *testing.T) {
	doc := document.Of(module("It is `{go} one`.\n"+logistic+"```{go} rates\n```", "one,,1.3\ntwo,,1.3\n").Run(t.Context()))
	if got := doc.Blocks[0].(*document.Prose).Markdown; got != "It is −1.33 \\*.\n" {
		t.Errorf("prose %q", got)
	}
	code := doc.Blocks[2].(*document.Cell).Source
	if !strings.HasPrefix(code, "// rates checks the rate") || !strings.HasSuffix(code, `var stateOf = map[string]float64{"one": 1, "two": 2}`) {
		t.Errorf("source:\n%s", code)
	}
}

func TestFaults(t *testing.T) {
	const cell, rows = logistic + "```{go} rates\n```\n", "one,,1.3\ntwo,,1.3\n"
	for _, c := range [][3]string{
		{cell, rows + "three,,1\n", `r/published.csv:4:8: no cell checks the row "three"`},
		{cell, "one,,1.3\ntwoo,,1.3\n", `r/report.md:5:1: published.csv has no row "two": did you mean twoo?`},
		{cell, rows + "one,,1\n", "r/published.csv:4:1: the id one is already on line 2"},
		{cell, "one,,1.3,wrong\ntwo,,1.3\n", `r/published.csv:2:10: "wrong" is not a verdict`},
		{cell, "one,,1.3x\ntwo,,1.3\n", "r/published.csv:2:9"},
		{cell + "`{go} tow`", rows, "r/report.md:7:7: no Go cell sets the value tow"},
		{cell + "```{go} rates\n```", rows, `"one" is checked twice`},
		{cell + "```{go} failing\n```", rows, "r/report.md:7:1: no luck"},
		{cell + "```{go} panicking\n```", rows, "r/report.md:7:1: the cell panicked"},
		{cell + "```{go} absent\n```", rows, `no Go function "absent"`},
		{cell + "```{python}\n```", rows, "did you mean {calc}?"},
		{cell + "```{model}\n\nx' = xx\n```", rows, "r/report.md:9:6: xx has no value"},
		{cell + "```{model} file=../m.model\n```", rows, "only files under its own folder"},
		{cell + "```{finding}\n:title: T\n```", rows, "a finding needs a title, a rank and its checks"},
		{cell + "```{finding}\n:title: T\n:rank: number\n:checks: six\n```", rows, `no check has an id like "six"`},
	} {
		if err := module(c[0], c[1]).Run(t.Context()).Err(); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("error %v, want %q", err, c[2])
		}
	}
}

func TestFindings(t *testing.T) {
	notebook := logistic + "```{finding} f\n:title: It is `{go} two`\n:rank: conclusion\n:checks: t*\n```\n```{go} rates\n```"
	for published, want := range map[string]string{
		"one,,1.3\ntwo,,1.3\n":         "[]",
		"one,Eq. 1,-1.333\ntwo,,1.7\n": "[{finding-f changes a conclusion It is −1.33 * [two]} {finding-2 misprint Eq. 1: the number “-1.333” differs (the sign is reversed) [one]}]",
	} {
		if got := fmt.Sprint(module(notebook, published).Run(t.Context()).Findings()); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestALinkCannotLeadOutOfTheFolder(t *testing.T) {
	outer := t.TempDir()
	dir := filepath.Join(outer, "audit")
	if err := errors.Join(
		os.Mkdir(dir, 0o777),
		os.WriteFile(filepath.Join(outer, "secret.model"), []byte("x' = secret"), 0o666),
		os.Symlink("../secret.model", filepath.Join(dir, "m.model")),
		os.WriteFile(filepath.Join(dir, "report.md"), []byte("```{model} file=m.model\n```\n"), 0o666),
	); err != nil {
		t.Fatal(err)
	}
	found, err := reports.Open(dir, reports.Options{})
	if err != nil || len(found) != 1 || found[0].ID != "audit" {
		t.Fatalf("%v, %v", found, err)
	}
	if err := found[0].Run(t.Context()).Err(); err == nil || !strings.Contains(err.Error(), "only files under its own folder") {
		t.Errorf("error %v", err)
	}
}
