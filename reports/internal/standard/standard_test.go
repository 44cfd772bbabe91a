package standard_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/drawing"
)

func TestEveryKindOfModel(t *testing.T) {
	for _, c := range []struct {
		file, text string
		vary       reports.Options
		figures    int
		shows      string
	}{
		{"flow.model", "x' = y\ny' = mu*(1 - x^2)*y - x\nmu = 0.5\nx(0) = 1", vary("mu", -1, 1), 4, "hopf"},
		{"delay.model", "x' = x*(1 - x(t - τ))\nτ = 1\n0 <= x <= 5", vary("τ", 0, 2), 4, "1.570796"},
		{"map.model", "x[n+1] = r*x*(1 - x)\nr = 3.2\nx[0] = 0.3\n0 <= x <= 1", vary("r", 2.5, 4), 5, "flip"},
		{"forced.model", "x' = a*sin(t) - x\na = 1\nx(0) = 0", vary("a", 1, 2), 3, "depend on time"},
		{`it's "odd" name.model`, "x' = 1", reports.Options{}, 2, "there are none"},
		{"line.model", "x' = y - x\ny' = x - y", reports.Options{}, 2, "not proven complete"},
		{"chain.ode", "x0'=1-x0\nx[1..11]'=x[j-1]-x[j]\n@ total=30\ndone", reports.Options{}, 3, "stable node"},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Parallel()
			path := filepath.Join(t.TempDir(), c.file)
			if err := os.WriteFile(path, []byte(c.text), 0o600); err != nil {
				t.Skip(err) // not every system allows the name
			}
			list, err := reports.Open(path, c.vary)
			if err != nil {
				t.Fatal(err)
			}
			result := list[0].Run(t.Context())
			if result.Err() != nil {
				t.Fatal(result.Err())
			}
			doc := document.Of(result)
			if got := text(doc); doc.Title != c.file || len(doc.Figures()) != c.figures || !strings.Contains(got, c.shows) {
				t.Errorf("%q has %d figures and shows:\n%s", doc.Title, len(doc.Figures()), got)
			}
			for _, f := range doc.Figures() {
				if _, err := drawing.Draw(t.Context(), f.Figure, drawing.Want{}); err != nil {
					t.Errorf("figure %s: %v", f.Number, err)
				}
			}
		})
	}
}

func vary(name string, lo, hi float64) reports.Options {
	return reports.Options{Vary: name, Range: model.Range{Lo: lo, Hi: hi}}
}

func text(doc *document.Document) string {
	var all []string
	for _, block := range doc.Blocks {
		switch block := block.(type) {
		case *document.Prose:
			all = append(all, block.Markdown)
		case *document.Cell:
			for _, out := range block.Outputs {
				switch out := out.(type) {
				case *document.Prose:
					all = append(all, out.Markdown)
				case *document.Table:
					for _, row := range out.Rows {
						all = append(all, row...)
					}
				}
			}
		}
	}
	return strings.Join(all, "\n")
}
