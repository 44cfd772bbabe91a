package render_test

import (
	"bytes"
	"errors"
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/recount/recount/internal/version"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/assets"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/drawing"
	"github.com/recount/recount/reports/internal/render"
	"github.com/recount/recount/reports/internal/render/markdown"
	"github.com/recount/recount/reports/internal/render/web"
)

var update = flag.Bool("update", false, "rewrite the golden files")

// sample has one of everything.
func sample() *render.Report {
	checks := []*document.Check{
		{Result: check.Result{
			ID: "τ1", Where: "Table 2", What: "τ₁", Kind: "number", Printed: "7.4913", Formula: "7.49483", Computed: "7.49483",
			Verdict: check.Differs, Difference: "0.0035", Cause: "π taken as 3.14", Error: "1e-12",
		}, Cell: "cell-delays", PrintedMark: 4, ComputedMark: 4},
		{Result: check.Result{
			ID: "low", Where: "Table 2", What: "E* | C*", Kind: "number", Printed: "50", Computed: "51.3", Verdict: check.Agrees, Tolerance: "±5",
		}, Cell: "cell-delays", PrintedMark: -1, ComputedMark: -1},
		{Result: check.Result{
			ID: "h", Where: "Eq. 9", What: "H", Kind: "formula", Computed: "fails at 9 of 9 samples", Verdict: check.Differs,
			Counterexample: "a = 1, b = 2", Replay: "recount analyze m.model", Corrected: "a/b",
			Evidence: []check.Evidence{{Method: "sampling", Detail: "3, not 0.5"}},
		}, Cell: "cell-delays", PrintedTeX: strings.Repeat("a + ", 9) + "b", CorrectedTeX: `\frac{a}{b}`, PrintedMark: -1, ComputedMark: -1},
		{Result: check.Result{ID: "stray", Kind: "claim", Printed: "bounded", Verdict: check.Undecided, Note: "No domain is given."}, PrintedMark: -1, ComputedMark: -1},
	}
	outputs := []document.Output{
		&document.Text{Text: "```\n<b>"},
		&document.Verdicts{Checks: checks[:2]},
		&document.Verdicts{Caption: "Formulas", Checks: checks[2:3]},
		&document.Table{Header: []string{"k", "type"}, Rows: [][]string{{"-1.5", "saddle"}, {"2"}}},
	}
	drawn := map[*document.Figure]render.Drawn{}
	for _, number := range []string{"1", "2", "3", "S1"} {
		f := &document.Figure{Figure: figure.Figure{Number: number, Caption: "At $t = 0$.", Panels: []figure.Plot{figure.Panel{}}}}
		outputs, drawn[f] = append(outputs, f), render.Drawn{Drawing: &drawing.Drawing{SVG: []byte("<svg/>"), Width: 4, Height: 3, Chart: []byte("{}")}}
	}
	drawn[outputs[7].(*document.Figure)] = render.Drawn{Err: errors.New("no finite point")}
	failure := errors.New("report.md:9:1: undefined: y\n    y\n    ^")
	return render.Lay(&document.Document{
		ID:    "sample",
		Front: document.Front{Title: "E* and C* at $\\tau_0$", Authors: []string{"A. Author"}, Citation: "*A journal* 1", Summary: "See @tbl-2."},
		Blocks: []document.Block{
			&document.Prose{Markdown: "# Findings\n\nBy @eq-m, @fig-2 and @check-h."},
			&document.Model{Name: "m", Language: "model", Source: "x' = -x", Equations: []string{`\dot x &= -x`}, Values: []string{"x(0) = 1"}},
			&document.Cell{ID: "cell-delays", Name: "delays", Language: "go", Source: "return nil", Outputs: outputs},
			&document.Cell{ID: "cell-2", Language: "calc", Source: "y", Err: failure},
		},
		Checks: checks,
		Findings: []document.Finding{
			{ID: "finding-h", Rank: document.ChangesConclusion, Title: "H is wrong", Text: "As @fig-1 shows.", Checks: checks[2:3], Figures: []string{"1"}},
			{ID: "finding-pi", Rank: document.ChangesNumber, Title: "π is 3.14", Checks: checks[:1], Explained: "That explains 1 of 1 rows"},
		},
		Errors:   []error{failure},
		Inputs:   []document.Input{{Name: "report.md", SHA256: "0123"}},
		Settings: []document.Setting{{Name: "Seed", Value: "1"}},
		Command:  "recount build sample",
	}, drawn, render.Options{})
}

func TestGoldenPages(t *testing.T) {
	r := sample()
	site, err := web.NewAssets(nil).Report(r, []web.Download{{Name: "verdicts.csv", Label: "CSV"}})
	if err != nil {
		t.Fatal(err)
	}
	_, body, _ := bytes.Cut(site["index.html"], []byte("</head>\n"))
	for name, got := range map[string][]byte{
		"report.html": body,
		"report.md":   markdown.Report(r)["README.md"],
		"referee.md":  markdown.RefereeNote(r),
		"index.md":    markdown.Index([]render.Card{r.Card()}),
	} {
		path := filepath.Join("testdata", name+".golden")
		got = bytes.ReplaceAll(got, []byte("recount "+version.String()), []byte("recount VERSION"))
		if *update {
			if err := os.WriteFile(path, got, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if want, _ := os.ReadFile(path); !bytes.Equal(got, want) {
			t.Errorf("%s has changed; run this test with -update, and read the difference", path)
		}
	}
}

func TestALibraryThatWasNotFoundIsLinkedWithItsHash(t *testing.T) {
	libraries, err := assets.Pinned()
	if err != nil {
		t.Fatal(err)
	}
	files, err := web.NewAssets(libraries).Report(sample(), nil)
	if err != nil {
		t.Fatal(err)
	}
	page := string(files["index.html"])
	for _, l := range libraries {
		script := "dist/" + l.Name + ".min.js"
		if want := l.CDN(script) + `" integrity="` + l.Integrity[script] + `" crossorigin`; !strings.Contains(page, want) {
			t.Errorf("the page lacks %s", want)
		}
	}
}
