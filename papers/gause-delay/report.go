// Package gausedelay audits Hasannudin, Kusnanto and Jaharuddin's two Gause models with a delay and a constant harvest.
package gausedelay

import (
	"embed"

	"github.com/recount/recount/reports"
)

//go:embed report.md published.csv domains.go theory.go tables.go simulations.go
var files embed.FS

// Report returns the report.
func Report() *reports.Report {
	return &reports.Report{ID: "gause-delay", Files: files, Cells: []func(*reports.Cell) error{
		equilibria1, crossings1, equilibria2, crossings2,
		table1, table2, stableDelays, table3,
		figures1to3, figures4to6, figures7to9, figures10to12, figures13to15, figures16to18, figures19to21,
		conclusions, exploration,
	}}
}
