package render

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/export"
	"github.com/recount/recount/reports/internal/prose"
)

// Block is a part of the notebook or an output of a cell. Just one field is set.
type Block struct {
	Prose    *prose.Text
	Model    *Model
	Cell     *Cell
	Text     string
	Table    *Table
	Verdicts *Verdicts
	Figures  []*Figure // side by side, if there are several
}

// Source is the text of a cell or a model.
type Source struct{ Label, Name, Language, Text string }

// Model is a model with its typeset equations.
type Model struct {
	Source   Source
	Equation *prose.Equation
	Values   []string // TeX
}

// Cell is a cell with its outputs.
type Cell struct {
	Anchor  string
	Source  Source
	Outputs []Block
	Error   string
}

// Caption names a table or a figure.
type Caption struct {
	Anchor, Label string
	Text          *prose.Text
}

// Table is a table of computed values.
type Table struct {
	Caption
	Header []string
	Rows   [][]string
	// Numeric says for each column whether it holds only numbers.
	Numeric []bool
}

// Figure is a figure with its drawing.
type Figure struct {
	Caption
	Drawn
	Number string
	// File is where its image is published, from the report's folder.
	File string
	// Embedded is whether an HTML page holds the image itself.
	Embedded bool
	// narrow is whether it can share a row.
	narrow bool
}

// Alt describes the image to a reader who cannot see it.
func (f *Figure) Alt() string {
	return strings.TrimSuffix(f.Label+": "+f.Text.Plain(), ": ")
}

func (r *Report) block(block document.Block, drawn map[*document.Figure]Drawn) Block {
	switch b := block.(type) {
	case *document.Prose:
		return Block{Prose: r.Page.Parse(b.Markdown)}
	case *document.Model:
		// A gap counts from the depth of a plain line, which a fraction already exceeds.
		gap := ` \\[0.3em]`
		if strings.Contains(strings.Join(b.Equations, ""), "frac") {
			gap = ` \\[0.9em]`
		}
		formula := `\begin{aligned}` + "\n" + strings.Join(b.Equations, gap+"\n") + "\n" + `\end{aligned}`
		name := "eq-" + cmp.Or(b.Name, "model")
		return Block{Model: &Model{Source{"Model", b.Name, b.Language, b.Source}, r.Page.Equation(formula, name), b.Values}}
	case *document.Cell:
		return Block{Cell: r.cell(b, drawn)}
	}
	return Block{}
}

func (r *Report) cell(c *document.Cell, drawn map[*document.Figure]Drawn) *Cell {
	cell := &Cell{Anchor: prose.SafeAnchor(c.ID), Source: Source{"Code", c.Name, c.Language, c.Source}}
	if c.Err != nil {
		cell.Error = export.ErrorText(c.Err)
	}
	for _, output := range c.Outputs {
		var b Block
		switch o := output.(type) {
		case *document.Text:
			b.Text = prose.Printable(o.Text)
		case *document.Prose:
			b.Prose = r.Page.Parse(o.Markdown)
		case *document.Table:
			b.Table = r.table(o)
		case *document.Verdicts:
			b.Verdicts = r.verdicts(o)
		case *document.Figure:
			b.Figures = []*Figure{r.figure(o, drawn[o])}
		}
		cell.Outputs = append(cell.Outputs, b)
	}
	cell.Outputs = pair(cell.Outputs)
	return cell
}

// pair puts consecutive narrow figures two in a row. Of an odd number the first
// stands alone, since it is most often the main one.
func pair(blocks []Block) []Block {
	narrow := func(b Block) bool { return len(b.Figures) == 1 && b.Figures[0].narrow }
	var rows []Block
	for _, b := range slices.Backward(blocks) {
		if last := len(rows) - 1; last >= 0 && narrow(b) && narrow(rows[last]) {
			rows[last].Figures = []*Figure{b.Figures[0], rows[last].Figures[0]}
		} else {
			rows = append(rows, b)
		}
	}
	slices.Reverse(rows)
	return rows
}

// caption makes "Table 2" known as @tbl-2, and "Theorem 3" as @tbl-theorem-3. A
// table that the paper does not have is numbered S1, S2, and so on, and by default named after its section.
func (r *Report) caption(label, text string) Caption {
	if sections := r.Page.Headings; label == "" && text == "" && len(sections) > 0 {
		text = prose.Escape(sections[len(sections)-1].Title.Plain())
	}
	for label == "" {
		r.tables++
		if next := fmt.Sprint("Table S", r.tables); !r.labels[next] {
			label = next
		}
	}
	name := "tbl-" + prose.Slug(strings.TrimPrefix(label, "Table "))
	c := Caption{r.Page.Anchor(name), label, r.Page.Aside(text)}
	r.Page.Define(name, prose.Target{Anchor: c.Anchor, Label: unbroken(label)})
	r.Page.Define("tbl-"+strings.TrimPrefix(label, "Table "), prose.Target{Anchor: c.Anchor, Label: unbroken(label)})
	return c
}

// unbroken keeps a label's last word, its number, on the line of the word before.
func unbroken(label string) string {
	if i := strings.LastIndexByte(label, ' '); i >= 0 {
		return label[:i] + "\u00a0" + label[i+1:]
	}
	return label
}

func (r *Report) table(t *document.Table) *Table {
	columns := len(t.Header)
	for _, row := range t.Rows {
		columns = max(columns, len(row))
	}
	pad := func(row []string) []string {
		return append(row[:len(row):len(row)], make([]string, columns-len(row))...)
	}
	table := &Table{Caption: r.caption(t.Label, t.Caption), Header: pad(t.Header)}
	for _, row := range t.Rows {
		table.Rows = append(table.Rows, pad(row))
	}
	for i := range columns {
		numeric := true
		for _, row := range table.Rows {
			numeric = numeric && strings.Trim(row[i], "0123456789.,eE+-−") == ""
		}
		table.Numeric = append(table.Numeric, numeric)
	}
	return table
}

func (r *Report) figure(f *document.Figure, drawn Drawn) *Figure {
	anchor := r.Page.Anchor(prose.SafeAnchor("fig-" + f.Number))
	laid := &Figure{
		Caption: Caption{anchor, "Figure " + f.Number, r.Page.Aside(f.Caption)},
		Drawn:   drawn, Number: f.Number, Embedded: r.Page.Embed,
		File: "figures/" + anchor + ".svg",
	}
	if len(f.Panels) == 1 && drawn.Err == nil {
		_, explorer := f.Panels[0].(figure.Explorer)
		laid.narrow = !explorer
	}
	r.Page.Define("fig-"+f.Number, prose.Target{Anchor: anchor, Label: unbroken(laid.Label)})
	r.Figures = append(r.Figures, laid)
	return laid
}
