// Package preyswitching audits Pratiwi, Yulida and Faisal's model of a predator that switches between two habitats.
package preyswitching

import (
	"embed"

	"github.com/recount/recount/reports"
)

//go:embed report.md published.csv domains.go points.go equilibria.go hopf.go simulations.go
var files embed.FS

// Report returns the report.
func Report() *reports.Report {
	return &reports.Report{ID: "prey-switching", Files: files, Cells: []func(*reports.Cell) error{
		switchingFunctions, twoEquilibria, extinction, linearization, coexistence, signs,
		criticalValue, firstRoot, secondRoot, transversality, conclusions,
		bothEquilibria, hopfPoint, exploration,
	}}
}
