package check_test

import (
	"fmt"

	"github.com/recount/recount/reports/check"
)

// A cell hands the checker a value of this package, as in c.Check("eq4", check.Number{Value: tau, Err: 1e-9}).
// What comes back is a Result, which a program can sort as recount's exit status does.
func Example() {
	for _, r := range []check.Result{
		{Printed: "0.6390", Computed: "0.639059207", Verdict: check.Truncated},
		{Printed: "7.4913", Computed: "7.494832696", Verdict: check.Differs, Expect: check.Differs},
		{Printed: "stable", Computed: "saddle", Verdict: check.Differs},
	} {
		fmt.Printf("%s %s: reproduced %t, unexpected %t\n", r.Printed, r.Verdict, r.Verdict.Reproduced(), r.Unexpected())
	}
	// Output:
	// 0.6390 truncated: reproduced true, unexpected false
	// 7.4913 differs: reproduced false, unexpected false
	// stable differs: reproduced false, unexpected true
}
