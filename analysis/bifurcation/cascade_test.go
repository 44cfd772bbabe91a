package bifurcation

import (
	"math"
	"testing"
)

const logisticChaos = 3.569945671870945

func TestDoublings(t *testing.T) {
	for _, c := range []struct {
		name, text, param string
		lo, hi            float64
		first             []float64
		tolerance, limit  float64
	}{
		{"logistic", logistic, "p", 0, 4, []float64{3, 1 + math.Sqrt(6), 3.544090359551923, 3.564407266095433}, 1e-11, logisticChaos},
		{"downwards", "x[n+1] = -p*x*(1 - x); p = -3; 0 <= x <= 1", "p", -4, -2, []float64{-3, -1 - math.Sqrt(6)}, 1e-11, -logisticChaos},
		{"quadratic", "x[n+1] = p - x^2; p = 1", "p", 0, 2, []float64{0.75, 1.25}, 1e-11, 1.401155189092051},
		{"Hénon", henon, "p", 0, 1.4, []float64{0.3675, 0.9125}, 1e-11, 1.058049},
		{"ratio map", ratioFlip, "h", 2, 3, []float64{2.222222, 2.721655, 2.826767, 2.849341}, 1e-6, (logisticChaos - 1) / 0.9},
	} {
		t.Run(c.name, func(t *testing.T) {
			cascade, err := Doublings(t.Context(), parse(t, c.text), c.param, c.lo, c.hi, 9)
			if err != nil || len(cascade.Points) != 9 || !cascade.Accumulates {
				t.Fatalf("%v: %+v", err, cascade)
			}
			for i, p := range cascade.Points {
				if p.Period != 2<<i || p.Err > 1e-9 {
					t.Errorf("doubling %d is %+v", i, p)
				}
				if i < len(c.first) {
					near(t, "a doubling", p.At, c.first[i], c.tolerance)
				}
			}
			near(t, "the limit", cascade.Limit, c.limit, 1e-6)
			near(t, "the ratio", cascade.Ratio, 4.6692, 2e-3)
		})
	}
}

func TestLimitErrorIsHonest(t *testing.T) {
	for count := 4; count <= mostDoublings; count++ {
		c, err := Doublings(t.Context(), parse(t, logistic), "p", 2, 4, count)
		if err != nil || len(c.Points) != count {
			t.Fatal(count, err, c)
		}
		near(t, "the limit", c.Limit, logisticChaos, c.LimitErr)
		near(t, "its error", c.LimitErr, 0, math.Pow(0.15, float64(count-1)))
	}
}

func TestCascadeThatBeganBeforeTheRange(t *testing.T) {
	c, err := Doublings(t.Context(), parse(t, ratioFlip), "h", 2.8, 3, 8)
	if err != nil || len(c.Points) != 6 || c.Points[0].Period != 8 {
		t.Fatal(err, c)
	}
	near(t, "period 8", c.Points[0].At, 2.826767, 1e-6)
	near(t, "chaos", c.Limit, 2.855495, 1e-6)
	if c, err = Doublings(t.Context(), parse(t, logistic), "p", 3.7, 4, 8); err != nil || len(c.Points) > 0 || c.Accumulates {
		t.Error("past the accumulation point:", err, c)
	}
}

func TestCascadesThatEnd(t *testing.T) {
	for _, c := range []struct {
		name, text string
		lo, hi     float64
		count      int
	}{
		{"the range ends", logistic, 2, 3.5, 2},
		{"no flip", lagLogistic, 1.5, 2.2, 0},
		{"a bubble", "x[n+1] = (3.2 - p^2)*x*(1 - x); p = 0; 0 <= x <= 1", -1, 1, 1},
		{"the 2-cycle breaks its symmetry first", "x[n+1] = x^3 - p*x; p = 1; -0.9 <= x <= 0.9", 0, 2.1, 1},
	} {
		got, err := Doublings(t.Context(), parse(t, c.text), "p", c.lo, c.hi, 8)
		if err != nil || len(got.Points) != c.count || got.Accumulates {
			t.Errorf("%s: %v, %+v", c.name, err, got)
		}
	}
	if _, err := Doublings(t.Context(), parse(t, lorenz), "p", 0, 1, 4); err == nil {
		t.Error("a flow has no doublings of a map's cycles")
	}
	if _, err := Doublings(t.Context(), parse(t, logistic), "p", 0, 1, 40); err == nil {
		t.Error("40 doublings are past the limit")
	}
}

func BenchmarkDoublings(b *testing.B) {
	m := parse(b, ratioFlip)
	for b.Loop() {
		if _, err := Doublings(b.Context(), m, "h", 2, 3, 8); err != nil {
			b.Fatal(err)
		}
	}
}
