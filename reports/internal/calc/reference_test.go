package calc

import (
	"io/fs"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/drawing"
	"github.com/recount/recount/reports/internal/scope"
)

var fence = regexp.MustCompile("(?ms)^```(\\S+) ?(\\w*)\n(.*?)^```$")

// bench is a kernel with the models and the published.csv of docs/cells.md.
type bench struct {
	*Kernel
	doc      *document.Document
	page     string
	examples []string
}

func newBench(t testing.TB) *bench {
	page, err := os.ReadFile("../../../docs/cells.md")
	if err != nil {
		t.Fatal(err)
	}
	b := &bench{doc: &document.Document{}, page: string(page)}
	var published string
	s := scope.New(t.Context(), b.doc, func(name string) (source.Span, error) {
		if name != "published.csv" {
			return source.Span{}, fs.ErrNotExist
		}
		return source.Text(name, published), nil
	}, "published.csv")
	b.Kernel = New(s)
	for _, block := range fence.FindAllStringSubmatch(b.page, -1) {
		switch block[1] {
		case "{model}":
			b.addModel(t, block[2], block[3])
		case "csv":
			published = block[3]
		case "python":
			b.examples = append(b.examples, block[3])
		}
	}
	return b
}

func (b *bench) addModel(t testing.TB, name, text string) {
	m, err := model.Parse(name+".model", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	b.scope.AddModel(name, name, m)
}

func (b *bench) cell(code string) (*document.Cell, error) {
	cell := &document.Cell{}
	b.doc.Blocks = append(b.doc.Blocks, cell)
	b.scope.Enter(cell)
	return cell, b.Run(source.Text("n.md", code))
}

func TestReferenceExamples(t *testing.T) {
	b := newBench(t)
	for _, example := range b.examples {
		pending := ""
		for line := range strings.Lines(example + "0 # → 0") {
			code, want, shown := strings.Cut(line, "# → ")
			if !shown {
				pending += line
				continue
			}
			if _, err := b.cell(pending); err != nil {
				t.Fatal(err)
			}
			pending = ""
			if got, err := b.Inline(source.Text("cells.md", code)); got != strings.TrimSpace(want) {
				t.Errorf("%s gives %s (%v), not %s", strings.TrimSpace(code), got, err, want)
			}
		}
	}
	b.scope.Finish(nil)
	for _, c := range b.doc.Checks {
		if c.Unexpected() || c.Expect != "" && c.Verdict != c.Expect {
			t.Errorf("unexpected: %+v", c.Result)
		}
	}
	if len(b.doc.Checks) == 0 || len(b.doc.Figures()) == 0 || len(b.doc.Errors) > 0 {
		t.Errorf("%d checks, %d figures, errors %v", len(b.doc.Checks), len(b.doc.Figures()), b.doc.Errors)
	}
	for _, f := range b.doc.Figures() {
		if _, err := drawing.Draw(t.Context(), f.Figure, drawing.Want{Printed: b.doc.PrintedValue}); err != nil {
			t.Errorf("figure %s: %v", f.Number, err)
		}
	}
}

func TestReferenceIsComplete(t *testing.T) {
	b := newBench(t)
	examples := strings.Join(b.examples, "")
	require := func(text, pattern, fault string) {
		if !regexp.MustCompile(pattern).MatchString(text) {
			t.Errorf("docs/cells.md has no %s", fault)
		}
	}
	for name := range functions {
		require(b.page, "`"+name+`\(`, "entry for "+name)
		require(examples, `(^|[^.\w])`+name+`\(`, "example of "+name)
	}
	for name := range methods {
		require(b.page, "`model."+name+`\(`, "entry for model."+name)
		require(examples, `\.`+name+`\(`, "example of model."+name)
	}
	for _, name := range slices.Concat(interp.Names(), each(slices.Collect(maps.Keys(modelFields)), func(f string) string { return "model." + f })) {
		require(b.page, "`"+name+"[`(]", "entry for "+name)
	}
}
