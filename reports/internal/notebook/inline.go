package notebook

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"

	"github.com/recount/recount/internal/source"
)

// Inline is a computed value in prose, such as `{calc} hopf.at`.
type Inline struct {
	Kind       string // "calc" or "go"
	Expression source.Span
	// Whole includes the backticks.
	Whole source.Span
}

var inlineStart = regexp.MustCompile(`^\{(calc|go)\}\s+`)

// Inlines returns the computed values of a text, in order. A code span in
// double backticks is left alone, so that a notebook can show the syntax.
func Inlines(prose source.Span) []Inline {
	s := prose.String()
	if !strings.Contains(s, "`{") {
		return nil
	}
	var found []Inline
	_ = ast.Walk(parse(prose), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if n.Kind() != ast.KindCodeSpan || !entering || !n.HasChildren() {
			return ast.WalkContinue, nil
		}
		start, stop := n.FirstChild().(*ast.Text).Segment.Start, n.LastChild().(*ast.Text).Segment.Stop
		match := inlineStart.FindStringSubmatch(s[start:stop])
		if match != nil && s[start-1] == '`' && s[stop] == '`' && !strings.HasSuffix(s[:start], "``") {
			found = append(found, Inline{match[1], prose.Slice(start+len(match[0]), stop), prose.Slice(start-1, stop+1)})
		}
		return ast.WalkContinue, nil
	})
	return found
}

// Fill returns a text with each of its computed values replaced.
func Fill(prose source.Span, value func(Inline) string) string {
	var b strings.Builder
	done := prose.Start
	for _, in := range Inlines(prose) {
		b.WriteString(prose.File.Text[done:in.Whole.Start])
		b.WriteString(value(in))
		done = in.Whole.End
	}
	b.WriteString(prose.File.Text[done:prose.End])
	return b.String()
}
