package drawing_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing"
	"github.com/recount/recount/reports/internal/drawing/plots"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// These tests hold what each kind of plot shows to answers that are known exactly.

func compute(t *testing.T, plot figure.Plot) (*scene.Panel, *scene.Slider) {
	t.Helper()
	if err := of(plot).Validate(); err != nil {
		t.Fatal(err)
	}
	s, slider, err := plots.Compute(t.Context(), of(plot), plots.Options{Frames: true, Printed: printed})
	if err != nil {
		t.Fatal(err)
	}
	return s.Panels[0], slider
}

// points returns the points of the layers with a name and a form, without the gaps.
func points(t *testing.T, p *scene.Panel, name string, form scene.Form) (all scene.Layer) {
	t.Helper()
	for _, l := range p.Layers {
		for i, x := range l.X {
			if l.Name == name && l.Form == form && !math.IsNaN(x) {
				all.Append(x, l.Y[i])
			}
		}
	}
	if len(all.X) == 0 {
		t.Fatalf("the panel has no %q", name)
	}
	return all
}

// each fails unless the residual is within the tolerance at every point.
func each(t *testing.T, l scene.Layer, tolerance float64, residual func(x, y float64) float64) {
	t.Helper()
	for i, x := range l.X {
		if r := residual(x, l.Y[i]); !(math.Abs(r) <= tolerance) {
			t.Fatalf("the point (%g, %g) is off by %g", x, l.Y[i], r)
		}
	}
}

func at(x0, y0 float64) func(x, y float64) float64 {
	return func(x, y float64) float64 { return math.Hypot(x-x0, y-y0) }
}

func TestTimeSeries(t *testing.T) {
	m := parse(t, "delta1' = y; y' = -delta1; delta1(0) = 0, y(0) = 1")
	p, _ := compute(t, figure.TimeSeries{Model: m, From: 5, To: 60, Labels: map[string]string{"y": "speed"}})
	each(t, points(t, p, "δ₁", scene.Line), 1e-6, func(t, x float64) float64 { return x - math.Sin(t) })
	if p.X.Min != 5 || p.X.Max != 60 || p.Y.Label != "δ₁, speed y" {
		t.Errorf("%q from %g to %g", p.Y.Label, p.X.Min, p.X.Max)
	}
}

func TestAnOrbitThatEndsSaysSo(t *testing.T) {
	for _, c := range []struct {
		text, note string
		top        float64
	}{
		{"x' = x^2; x(0) = 1", "ends at t = 1: x grows without bound", 40},
		{"x[n+1] = x^2; x[0] = 1.01", "ends at n = ", 10},
		{strings.Replace(gause1, "tau = 0.7", "tau = 3", 1), "takes x below zero at t = 13.34", 2000},
	} {
		m := parse(t, c.text)
		for _, plot := range []figure.Plot{figure.TimeSeries{Model: m}, figure.Phase{Model: m}} {
			if p, _ := compute(t, plot); !strings.Contains(strings.Join(p.Notes, " "), c.note) || p.Y.Max > c.top*c.top {
				t.Errorf("%s: %T reaches %g, with the notes %q", c.text, plot, p.Y.Max, p.Notes)
			}
		}
	}
}

func TestPhase(t *testing.T) {
	p, _ := compute(t, figure.Phase{Model: parse(t, rivals), Starts: [][]float64{{0.2, 0.05}, {0.1, 0.3}}})
	each(t, points(t, p, "x′ = 0", scene.Line), 1e-3, func(x, y float64) float64 { return x * (3 - x - 2*y) })
	each(t, points(t, p, "y′ = 0", scene.Line), 1e-3, func(x, y float64) float64 { return y * (2 - x - y) })
	each(t, points(t, p, "saddle", scene.Points), 1e-9, at(1, 1))
	each(t, points(t, p, "unstable", scene.Points), 1e-9, at(0, 0))
	if got := points(t, p, "stable", scene.Points); !slices.Equal(got.X, []float64{0, 3}) {
		t.Errorf("stable at x = %v", got.X)
	}
	if got := points(t, p, "start", scene.Points); !slices.Equal(got.Y, []float64{0.05, 0.3}) {
		t.Errorf("starts at y = %v", got.Y)
	}
	points(t, p, "orbit", scene.Arrows)
	for _, l := range p.Layers {
		for i := range l.DX {
			x, y := l.X[i], l.Y[i]
			if angle := math.Atan2(l.DY[i], l.DX[i]) - math.Atan2(y*(2-x-y), x*(3-x-2*y)); math.Cos(angle) < 0.99 {
				t.Errorf("the arrow of %s at (%g, %g) is off by %g radians", l.Name, x, y, angle)
			}
		}
	}
}

func TestAPoleIsNoNullcline(t *testing.T) {
	p, _ := compute(t, figure.Phase{Model: parse(t, "x' = (y - 1)/(x - 0.53); y' = -y; x(0) = 0.9, y(0) = 2"), To: 0.1, X: figure.Axis{Max: 1}, Y: figure.Axis{Max: 2.1}})
	each(t, points(t, p, "x′ = 0", scene.Line), 1e-3, func(_, y float64) float64 { return y - 1 })
}

func TestRoots(t *testing.T) {
	p, _ := compute(t, figure.Roots{Model: parse(t, leslie)})
	each(t, points(t, p, "unstable", scene.Points), 1e-8, func(x, y float64) float64 { return at(0.003027694, 1.087670689)(x, math.Abs(y)) })

	p, _ = compute(t, figure.Roots{Model: parse(t, hutchinson), Vary: sweep("tau", 0.5, 2)})
	each(t, points(t, p, "crossing", scene.Points), 1e-8, func(x, y float64) float64 { return at(0, 1)(x, math.Abs(y)) })
	if !slices.ContainsFunc(p.Layers, func(l scene.Layer) bool { return slices.Contains(l.Labels, "τ = 1.5708") }) {
		t.Error("the crossing is not labelled τ = 1.5708")
	}
}

func TestBranches(t *testing.T) {
	p, _ := compute(t, figure.Branches{Model: parse(t, cusp), Vary: sweep("a", -1, 1)})
	fold := 1 / math.Sqrt(3)
	each(t, points(t, p, "stable", scene.Line), 1e-6, func(a, x float64) float64 { return math.Abs(a+x-x*x*x) + max(0, fold-math.Abs(x)) })
	each(t, points(t, p, "unstable", scene.Line), 1e-6, func(_, x float64) float64 { return max(0, math.Abs(x)-fold) })
	each(t, points(t, p, "fold", scene.Points), 1e-6, func(_, x float64) float64 { return math.Abs(x) - fold })

	p, _ = compute(t, figure.Branches{Model: parse(t, gause1), Vary: sweep("tau", 0, 1), State: []float64{20, 15}})
	each(t, points(t, p, "unstable", scene.Line), 1e-9, func(_, x float64) float64 { return x - 20 })

	hopf := parse(t, "x' = mu*x - y - x*(x^2 + y^2); y' = x + mu*y - y*(x^2 + y^2); mu = 0; x(0) = 0.5, y(0) = 0")
	p, _ = compute(t, figure.Branches{Model: hopf, Vary: figure.Sweep{Param: "mu", From: -1, To: 1, Points: 6}, Cycles: true})
	each(t, points(t, p, "range of the cycle", scene.Points), 1e-5, func(mu, x float64) float64 { return x*x - mu })
}

func TestOrbitDiagram(t *testing.T) {
	p, _ := compute(t, figure.OrbitDiagram{Model: parse(t, logistic), Vary: figure.Sweep{Param: "r", From: 3.1, To: 3.4, Points: 50}})
	// The cycle of period two.
	each(t, points(t, p, "x", scene.Cloud), 1e-9, func(r, x float64) float64 { return r*r*x*x - r*(r+1)*x + r + 1 })

	p, _ = compute(t, figure.OrbitDiagram{Model: parse(t, logistic), Vary: figure.Sweep{Param: "r", From: 3.9, To: 4.4, Points: 3}})
	if want := []string{"The orbit diverges at 2 of 3 values, from r = 4.15 to 4.4."}; !slices.Equal(p.Notes, want) {
		t.Errorf("the notes are %q", p.Notes)
	}
}

func TestLyapunov(t *testing.T) {
	p, _ := compute(t, figure.Lyapunov{Model: parse(t, logistic), Vary: figure.Sweep{Param: "r", From: 2.2, To: 2.9, Points: 8}})
	each(t, points(t, p, p.Y.Label, scene.Line), 1e-3, func(r, exponent float64) float64 { return exponent - math.Log(r-2) })
}

func TestStabilityChart(t *testing.T) {
	r, tau := sweep("r", 0.3, 3), sweep("tau", 0, 2)
	for _, axes := range [][2]figure.Sweep{{r, tau}, {tau, r}} {
		p, _ := compute(t, figure.StabilityChart{Model: parse(t, hutchinson), Across: axes[0], Up: axes[1]})
		each(t, points(t, p, "border", scene.Line), 0.004, func(x, y float64) float64 { return x*y - math.Pi/2 })
		each(t, points(t, p, "stable", scene.Area), 0.004, func(x, y float64) float64 { return max(0, x*y-math.Pi/2) })
	}
}

// Past h = 3 the prey is negative. The chart must not go on with the extinct state that crosses there.
func TestStabilityChartKeepsToItsEquilibrium(t *testing.T) {
	for _, top := range []float64{3.5, 4} {
		p, _ := compute(t, figure.StabilityChart{Model: parse(t, leslie), Across: sweep("tau", 0, 3), Up: sweep("h", 0, top)})
		each(t, points(t, p, "stable", scene.Area), 0.01, func(_, h float64) float64 { return max(0, h-3) })
		each(t, points(t, p, "no equilibrium", scene.Area), 0.01, func(_, h float64) float64 { return min(0, h-3) })
	}
}

func TestExplorer(t *testing.T) {
	_, slider := compute(t, figure.Explorer{Model: parse(t, leslie), Vary: sweep("tau", 1, 1.5)})
	start, before := slider.Frames[slider.Start], slider.Frames[slider.Start-1]
	if got := start.Value + " " + start.State + "; " + before.Value + " " + before.State; got != "τ = 1.40 unstable spiral at (2, 4.5); τ = 1.38 stable spiral at (2, 4.5)" {
		t.Error(got)
	}
	for i, f := range slider.Frames {
		if f.Stable != (i < slider.Start) {
			t.Errorf("%s: stable is %t", f.Value, f.Stable)
		}
		for k, p := range f.Panels {
			if p.X != start.Panels[k].X || p.Y != start.Panels[k].Y {
				t.Errorf("%s: the axes of panel %d move", f.Value, k)
			}
		}
	}
}

func TestExplorerPastAFold(t *testing.T) {
	_, slider := compute(t, figure.Explorer{Model: parse(t, "x' = a - x^2; a = 1; x(0) = 2"), Vary: sweep("a", -1, 1), To: 10})
	if first, last := slider.Frames[0], slider.Frames[len(slider.Frames)-1]; first.Stable || !last.Stable || len(first.Panels[2].Notes) == 0 {
		t.Errorf("from %q to %q", first.State, last.State)
	}
}

func TestPrintedMark(t *testing.T) {
	plot := figure.Panel{Series: []figure.Series{{Y: []float64{1, 2}}}, Marks: []figure.Mark{{Printed: "tau0"}}}
	if p, _ := compute(t, plot); p.Rules[0].At != 0.639 || p.Rules[0].Label != "printed 0.6390" {
		t.Errorf("got %+v", p.Rules[0])
	}
	plot.Marks[0].Printed = "tau9"
	if _, err := drawing.Draw(t.Context(), of(plot), drawing.Want{Printed: printed}); err == nil || !strings.Contains(err.Error(), `"tau9"`) {
		t.Errorf("an unknown id gives %v", err)
	}
}
