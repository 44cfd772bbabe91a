package document

import (
	"testing"

	"github.com/recount/recount/reports/check"
)

func TestPrintedValueKeepsItsZeros(t *testing.T) {
	for _, c := range []struct {
		printed string
		value   float64
		want    string
	}{
		{"0.6390", 0.639, "0.6390"}, {"− 1,50", -1.5, "−1.50"}, {"(0.5, 0.50)", 0.5, "0.50"}, {"200", 200, "200"}, {"1/4", 0.25, "0.25"},
	} {
		d := Document{Checks: []*Check{{Result: check.Result{ID: "a", Printed: c.printed}, Numbers: []float64{c.value}}}}
		if value, text, ok := d.PrintedValue("a"); !ok || value != c.value || text != c.want {
			t.Errorf("%s gives %v and %q, want %q", c.printed, value, text, c.want)
		}
	}
}
