package scene

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func labels(a Axis, about int) string {
	var texts []string
	for _, t := range a.Ticks(about) {
		texts = append(texts, t.Label)
	}
	return strings.Join(texts, " ")
}

func TestTicksAreRound(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want string
	}{
		{Axis{Min: 0, Max: 100}, "0 20 40 60 80 100"},
		{Axis{Min: -0.31, Max: 0.21}, "−0.3 −0.2 −0.1 0 0.1 0.2"},
		{Axis{Min: 2.8, Max: 3}, "2.80 2.85 2.90 2.95 3.00"},
		{Axis{Min: 0, Max: 2, Whole: true}, "0 1 2"},
		{Axis{Min: 0, Max: 2.6e-7}, "0 5×10⁻⁸ 10⁻⁷ 1.5×10⁻⁷ 2×10⁻⁷ 2.5×10⁻⁷"},
		{Axis{Min: 0.01, Max: 100, Log: true}, "0.01 0.1 1 10 100"},
		{Axis{Min: 1, Max: 20, Log: true}, "1 2 5 10 20"},
		{Axis{Min: 1e-40, Max: 3, Log: true}, "10⁻⁴⁰ 10⁻³⁰ 10⁻²⁰ 10⁻¹⁰ 10⁰"},
	} {
		if got := labels(c.axis, 5); got != c.want {
			t.Errorf("%g to %g: got %s, want %s", c.axis.Min, c.axis.Max, got, c.want)
		}
	}
}

func TestAnyDataGetsAUsableAxis(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	odd := []float64{0, 5e-324, -5e-324, 1e-299, 1e300, -1e300, math.MaxFloat64, math.Inf(1), math.NaN(), 20, 20 + 4e-15}
	for range 5000 {
		a := Axis{Log: rng.IntN(4) == 0, Tight: rng.IntN(2) == 0}
		var values []float64
		for range rng.IntN(4) {
			v := rng.NormFloat64() * math.Pow10(rng.IntN(40)-20)
			if rng.IntN(2) == 0 {
				v = odd[rng.IntN(len(odd))]
			}
			values = append(values, v)
			a.Cover(v)
		}
		a.fit()
		ticks := a.Ticks(5)
		if !(a.Min < a.Max) || math.IsInf(a.Max-a.Min, 0) || len(ticks) < 2 || len(ticks) > 12 {
			t.Fatalf("%v (log %t): view %g to %g, ticks %v", values, a.Log, a.Min, a.Max, ticks)
		}
		for _, v := range values {
			if a.Drawable(v) && !a.InView(v) {
				t.Fatalf("%g is outside %g to %g", v, a.Min, a.Max)
			}
		}
		for i := range ticks[1:] {
			if ticks[i].Label == ticks[i+1].Label {
				t.Fatalf("%v: two ticks are alike in %v", values, ticks)
			}
		}
	}
}

func thin(l Layer) Layer {
	p := &Panel{}
	p.Add(l)
	Fit(p)
	return p.Thin(l, Detail{Width: 500, Height: 300, Tolerance: 0.1})
}

func TestThinningKeepsEveryPeak(t *testing.T) {
	var l Layer
	for i := range 100_001 {
		x := float64(i) / 1000
		l.Append(x, math.Exp(-x/50)*math.Cos(x))
	}
	l.Y[77_777] = 3 // a spike of one sample
	thinned := thin(l)
	if len(thinned.X) > 1200 {
		t.Errorf("%d points are left", len(thinned.X))
	}
	for i := 1; i+1 < len(l.Y); i++ {
		if peak := l.Y[i] > max(l.Y[i-1], l.Y[i+1]) || l.Y[i] < min(l.Y[i-1], l.Y[i+1]); peak && !slices.Contains(thinned.X, l.X[i]) {
			t.Errorf("the extreme at %g is lost", l.X[i])
		}
	}
}

func TestThinningNoiseKeepsItsEnvelope(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	var l Layer
	for i := range 200_000 {
		l.Append(float64(i), rng.NormFloat64())
	}
	thinned := thin(l)
	if len(thinned.X) > 2600 || slices.Max(thinned.Y) != slices.Max(l.Y) || slices.Min(thinned.Y) != slices.Min(l.Y) {
		t.Errorf("%d points from %g to %g", len(thinned.X), slices.Min(thinned.Y), slices.Max(thinned.Y))
	}
}

func TestThinningKeepsGaps(t *testing.T) {
	thinned := thin(Layer{X: []float64{0, 1, 2, 3, 4, 5, 6, 7}, Y: []float64{0, 1, 2, math.Inf(1), math.NaN(), 5, 6, 7}})
	want := []float64{0, 2, math.NaN(), 5, 7}
	if slices.Compare(thinned.Y, want) != 0 {
		t.Errorf("got %v, want %v", thinned.Y, want)
	}
}

func TestOneWildFrameDoesNotFlattenTheRest(t *testing.T) {
	var frames []*Panel
	for _, top := range []float64{1, 2, 3, 4, 1e9} {
		p := &Panel{}
		p.Add(Layer{X: []float64{0, 1}, Y: []float64{0, top}})
		frames = append(frames, p)
	}
	Fit(frames...)
	if y := frames[0].Y; !y.InView(4) || y.Max > 50 || y != frames[4].Y {
		t.Errorf("the view is %g to %g", y.Min, y.Max)
	}
}
