package notebook

import (
	"fmt"
	"strings"
	"testing"

	"github.com/recount/recount/internal/source"
)

func read(text string) (*Notebook, error) {
	return Parse(source.Text("n.md", text), func(p Part) (bool, error) { return p.Kind != "mermaid", nil })
}

func TestParts(t *testing.T) {
	for text, want := range map[string]string{
		"a\n```{calc}\n1\n```\nb":                     `||"a\n" calc||"1\n" ||"b"`,
		"~~~{Model} m\nx\n~~~":                        `model|m|"x\n"`,
		"```{model m}\n```\n":                         `model|m|""`,
		"````md\n```{calc}\n1\n```\n````\n":           "||\"````md\\n```{calc}\\n1\\n```\\n````\\n\"",
		"```{mermaid}\n```":                           "||\"```{mermaid}\\n```\"",
		"---\ntitle: T\n---\n```{calc}\n\n1\n\n```\n": `calc||"\n1\n\n"`,
	} {
		nb, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		var parts []string
		for _, p := range nb.Parts {
			parts = append(parts, fmt.Sprintf("%s|%s|%q", p.Kind, p.Info, p.Body))
		}
		if got := strings.Join(parts, " "); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestFrontMatter(t *testing.T) {
	for text, want := range map[string]string{
		"---\nTitle: 1984\nauthor: A\nformat: html\n---\n# Kept": "1984 [A] published.csv",
		"---\nauthors:\n- name: A\n  orcid: 1\n- B\n---\n# H\n":  "H [A B] published.csv",
		"---\npublished: t.csv\nrecount: 1\n---":                 " [] t.csv",
	} {
		nb, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(nb.Title, " ", nb.Authors, " ", nb.Published); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestFaults(t *testing.T) {
	for text, want := range map[string]string{
		"a\n\n```{calc}\n1\n":            "n.md:3:1: this cell is never closed",
		"- a\n  ```{calc}\n  1\n  ```\n": "n.md:2:1: a cell cannot stand inside a list",
		"---\na: 1\ntitle: x: y\n---\n":  "n.md:3:1: the front matter cannot be read",
		"---\nrecount: 2\n---\n":         "n.md:2:1: this recount reads notebooks of format 1",
		strings.Repeat("> ", 500):        "nested deeper",
		" \n":                            "n.md:1:1: the notebook is empty",
	} {
		if _, err := read(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q: error %v, want %q", text, err, want)
		}
	}
}

func TestFill(t *testing.T) {
	text := "`{calc} a + 1`, `{go} b`, `c`, `` `{calc} d` ``, ``{calc} e``\n\n    `{calc} f`\n"
	got := Fill(source.Text("n.md", text), func(in Inline) string { return in.Kind + ":" + in.Expression.String() })
	if want := "calc:a + 1, go:b" + text[24:]; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{"---\ntitle: T\n---\n# H\n`{calc} 1`\n```{finding} a\n:title: x\n```\n", "> ```{calc}\n", "#\n\t```{a}", "`{go} \n a`", "---\n---"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		nb, err := read(text)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "n.md:") {
				t.Errorf("the error names no file: %v", err)
			}
			return
		}
		end := 0
		for _, p := range nb.Parts {
			if p.Body.Start < end {
				t.Errorf("the parts overlap at %d", end)
			}
			end = p.Body.End
			if got := Fill(p.Body, func(in Inline) string { return in.Whole.String() }); got != p.Body.String() {
				t.Errorf("filling %q with its own values gives %q", p.Body, got)
			}
			_, _, _ = Options(p.Body, "title")
		}
	})
}
