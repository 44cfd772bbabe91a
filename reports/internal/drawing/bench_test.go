package drawing_test

import (
	"testing"

	"github.com/recount/recount/reports/internal/drawing"
)

func BenchmarkDraw(b *testing.B) {
	for _, s := range gallery(b) {
		b.Run(s.name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				d, err := drawing.Draw(b.Context(), s.figure, drawing.Want{Chart: true, Printed: printed})
				if err != nil {
					b.Fatal(err)
				}
				b.ReportMetric(float64(len(d.SVG))/1000, "kB-svg")
				b.ReportMetric(float64(len(d.Chart))/1000, "kB-chart")
			}
		})
	}
}
