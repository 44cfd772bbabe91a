package reports

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/notebook"
)

func init() { cellKinds["model"] = modelCell }

var modelInfo = regexp.MustCompile(`^([\pL_][\pL\pN_]*)?\s*(?:\bfile\s*=\s*(.+))?$`)

// declaration is a {model} cell.
type declaration struct {
	name, file string
	text       source.Span
}

func modelCell(x *run, part notebook.Part) {
	d, err := declare(part, x.read)
	var m *model.Model
	if err == nil {
		m, err = parseModel(d.text)
	}
	if err != nil {
		x.cell(part, &document.Cell{Language: "model", Source: d.text.String()}, func() error { return err })
		return
	}
	x.scope.AddModel(d.name, cmp.Or(d.file, x.report.ref()+":"+d.name), m)
	block := &document.Model{Name: d.name, Source: strings.TrimRight(d.text.String(), "\n"), Language: "model"}
	if strings.HasSuffix(strings.ToLower(d.file), ".ode") {
		block.Language = "ode"
	}
	block.Equations, block.Values = m.TeX()
	x.doc.Blocks, x.doc.Notes = append(x.doc.Blocks, block), append(x.doc.Notes, m.Notes()...)
}

// declare reads the fence of a {model} cell, and the file that it may name.
func declare(part notebook.Part, read func(string) (source.Span, error)) (declaration, error) {
	d := declaration{text: part.Body}
	match := modelInfo.FindStringSubmatch(strings.TrimSpace(part.Info.String()))
	if match == nil {
		return d, part.Info.Errorf("a model's name is one word of letters, digits and _").Hintf("write ```{model} name, or ```{model} name file=m.model")
	}
	d.name, d.file = cmp.Or(match[1], "model"), unquote(match[2])
	if d.file == "" {
		return d, nil
	}
	if strings.TrimSpace(part.Body.String()) != "" {
		return d, part.Body.Errorf("a {model} cell that names a file has no body")
	}
	var err error
	d.text, err = read(d.file)
	return d, err
}

func unquote(text string) string {
	if inner, err := strconv.Unquote(text); err == nil {
		return inner
	}
	return strings.Trim(text, `'"`)
}

// parseModel puts empty lines before a cell's text, so that errors give the notebook's own line.
func parseModel(text source.Span) (*model.Model, error) {
	line, _ := text.Position()
	return model.Parse(text.File.Name, []byte(strings.Repeat("\n", line-1)+text.String()))
}

// outline returns the title and the {model} cells.
func (r *Report) outline() (title string, models []declaration, names []string, err error) {
	nb, err := r.parse(r.read)
	if err != nil {
		return "", nil, nil, err
	}
	for _, part := range nb.Parts {
		if part.Kind == "model" {
			d, err := declare(part, r.read)
			if err != nil {
				return "", nil, nil, err
			}
			models, names = append(models, d), append(names, d.name)
		}
	}
	return cmp.Or(nb.Title, r.ID), models, names, nil
}

// Outline returns the report's title and the names of its models, without running it.
func (r *Report) Outline() (title string, models []string, err error) {
	title, _, models, err = r.outline()
	return title, models, err
}

// Model returns the model of one of the report's {model} cells, without running
// any other. The name may be empty if there is only one.
func (r *Report) Model(name string) (*model.Model, error) {
	_, models, names, err := r.outline()
	switch i := slices.Index(names, name); {
	case err != nil:
		return nil, err
	case len(models) == 0:
		return nil, fmt.Errorf("%s has no {model} cell", r.ref())
	case i >= 0 || name == "" && len(models) == 1:
		return parseModel(models[max(i, 0)].text)
	}
	return nil, fmt.Errorf("name one of the models of %s, as in %[1]s:%s: it has %s", r.ref(), names[0], strings.Join(names, ", "))
}
