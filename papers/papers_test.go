package papers

import "testing"

func BenchmarkCheck(b *testing.B) {
	for _, r := range All() {
		b.Run(r.ID, func(b *testing.B) {
			for b.Loop() {
				if err := r.Run(b.Context()).Err(); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
