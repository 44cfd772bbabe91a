// Package ratiomap recomputes the paper by Suryanto and others on Euler's map
// of a ratio-dependent predator and prey, both harvested.
package ratiomap

import (
	"embed"

	"github.com/recount/recount/reports"
)

//go:embed report.md published.csv criteria.go domains.go extinction.go fixedpoints.go interior.go bifurcations.go simulations.go figures.go
var files embed.FS

// Report returns the report on the paper.
func Report() *reports.Report {
	return &reports.Report{ID: "ratio-map", Files: files, Cells: []func(*reports.Cell) error{
		jacobian, criteria, bifurcationCriteria, fixedPoints,
		theorem3, proof3, interiorJacobian, borders, theorem4, theorem5, theorem6,
		firstSimulation, cascade, cascadeFigures, exponentFigure,
		secondSimulation, curveFigures, rootsFigure, explorer, conclusions,
	}}
}
