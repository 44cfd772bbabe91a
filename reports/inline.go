package reports

import (
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/notebook"
	"github.com/recount/recount/reports/internal/prose"
)

// fill sets target to a text with its computed values in it. A {calc} value is
// that of this point of the notebook, since a later cell may rebind its names.
// A {go} value may come from any cell.
func (x *run) fill(target *string, text source.Span) { x.fillWith(target, text, inlineText) }

func (x *run) fillWith(target *string, text source.Span, escape func(string) string) {
	values := map[source.Span]string{}
	compute := func(in notebook.Inline, value func(source.Span) (string, error)) {
		err := protect(func() (err error) {
			values[in.Whole], err = value(in.Expression)
			return err
		})
		if values[in.Whole] = escape(values[in.Whole]); err != nil {
			values[in.Whole] = "(no value)"
			if len(x.doc.Errors) == 0 { // after a fault, missing values only follow from it
				_ = x.fault(in.Expression, err)
			}
		}
	}
	for _, in := range notebook.Inlines(text) {
		if in.Kind == "calc" {
			compute(in, x.kernel.Inline)
		}
	}
	x.atEnd = append(x.atEnd, func() {
		*target = notebook.Fill(text, func(in notebook.Inline) string {
			if in.Kind == "go" {
				compute(in, x.module.value)
			}
			return values[in.Whole]
		})
	})
}

// inlineText keeps a value from being read as Markdown. A number needs no escape, and so may also stand in math.
func inlineText(value string) string {
	if strings.Trim(value, "0123456789.,+-−±ei() ") == "" {
		return value
	}
	return prose.Escape(value)
}
