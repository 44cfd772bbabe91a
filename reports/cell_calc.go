package reports

import (
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/notebook"
)

func init() { cellKinds["calc"] = calcCell }

func calcCell(x *run, part notebook.Part) {
	x.cell(part, &document.Cell{Language: "calc", Source: part.Body.String()}, func() error { return x.kernel.Run(part.Body) })
}
