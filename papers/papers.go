// Package papers lists the report modules that are built into recount.
package papers

import (
	gausedelay "github.com/recount/recount/papers/gause-delay"
	lesliegower "github.com/recount/recount/papers/leslie-gower"
	monodhaldane "github.com/recount/recount/papers/monod-haldane"
	preyswitching "github.com/recount/recount/papers/prey-switching"
	ratiomap "github.com/recount/recount/papers/ratio-map"
	"github.com/recount/recount/reports"
)

// All returns the built-in reports.
func All() []*reports.Report {
	return []*reports.Report{
		gausedelay.Report(),
		ratiomap.Report(),
		preyswitching.Report(),
		lesliegower.Report(),
		monodhaldane.Report(),
	}
}
