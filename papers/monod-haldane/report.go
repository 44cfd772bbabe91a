// Package monodhaldane audits Gaib and Ja'a's predator–prey model with a Monod–Haldane response and anti-predator behavior.
package monodhaldane

import (
	"embed"

	"github.com/recount/recount/reports"
)

//go:embed report.md published.csv reduction.go equilibria.go cases.go figures.go
var files embed.FS

// Report returns the report.
func Report() *reports.Report {
	return &reports.Report{ID: "monod-haldane", Files: files, Cells: []func(*reports.Cell) error{
		reduction, threeEquilibria, lemmas, table2, firstCase, secondCase, exploration,
		conclusions, originalSystem, comparison, causeOfDip,
	}}
}
