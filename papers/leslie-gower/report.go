// Package lesliegower audits Kemalasari, Reorita and Renny's Leslie–Gower model with a delay and harvesting.
package lesliegower

import (
	"embed"

	"github.com/recount/recount/reports"
)

//go:embed report.md published.csv equilibria.go table.go delay.go
var files embed.FS

// Report returns the report.
func Report() *reports.Report {
	return &reports.Report{ID: "leslie-gower", Files: files, Cells: []func(*reports.Cell) error{
		generalEquilibria, linearization, withoutPredator, withoutPrey, coexistence,
		table2, hopfPoint, simulations, conclusions, exploration,
	}}
}
