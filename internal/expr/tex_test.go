package expr

import (
	"testing"

	"github.com/recount/recount/internal/source"
)

func TestTeXKeepsTheBracketsThatMatter(t *testing.T) {
	for text, want := range map[string]string{
		"a*(-b*c)": `a\,(-b\,c)`, "a*(-b)": `a\,(-b)`, "a - (-b*c)": `a - (-b\,c)`, "-a*b*c": `-a\,b\,c`,
		"a*(b*c)": `a\,b\,c`, "(-a*b)^2": `{(-a\,b)}^{2}`, "a - (b - c)": `a - (b - c)`,
	} {
		n, err := Parse(source.Text("test", text), func(string, []string) bool { return true })
		if err != nil {
			t.Fatal(err)
		}
		if got := TeX(n); got != want {
			t.Errorf("%s is typeset as %s, want %s", text, got, want)
		}
	}
}
