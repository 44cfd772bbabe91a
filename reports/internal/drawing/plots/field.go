package plots

import (
	"math"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// field is the rate of change of a model of two variables over a panel's view.
// Positions are in the panel's own units, from 0 to 1.
type field struct {
	panel  *scene.Panel
	model  *model.Model
	across int // the variable on the horizontal axis
}

// rate returns the change of each variable, or NaN where it is not defined.
func (f field) rate(at [2]float64) [2]float64 {
	var state [2]float64
	state[f.across], state[1-f.across] = f.panel.X.Value(at[0]), f.panel.Y.Value(at[1])
	rate, err := f.model.RHS(state[:])
	switch {
	case err != nil:
		return [2]float64{math.NaN(), math.NaN()}
	case f.model.Kind() == model.Map:
		return [2]float64{rate[0] - state[0], rate[1] - state[1]}
	}
	return [2]float64(rate)
}

// drawDirections adds arrows of one length on a grid.
func (f field) drawDirections() {
	const columns, rows = 14, 10
	p := f.panel
	l := scene.Layer{Name: "direction", Form: scene.Arrows, Color: scene.Faint, Marker: scene.Marker{Shape: scene.Needle, Size: 13}, Behind: true}
	for k := range columns * rows {
		at := [2]float64{(float64(k/rows) + 0.5) / columns, (float64(k%rows) + 0.5) / rows}
		rate := f.rate(at)
		dx, dy := rate[f.across], rate[1-f.across]
		// A hundredth of the view, which is short enough for a logarithmic axis too.
		speed := max(math.Abs(dx/(p.X.Value(at[0]+0.01)-p.X.Value(at[0]))), math.Abs(dy/(p.Y.Value(at[1]+0.01)-p.Y.Value(at[1]))))
		if speed > 0 && !math.IsInf(speed, 0) {
			l.Append(p.X.Value(at[0]), p.Y.Value(at[1]))
			l.DX, l.DY = append(l.DX, dx/speed), append(l.DY, dy/speed)
		}
	}
	p.Overlay(l)
}

// drawNullclines adds the curves on which a variable does not change.
func (f field) drawNullclines() {
	var grid [cells + 1][cells + 1][2]float64
	for i := range grid {
		for k := range grid[i] {
			grid[i][k] = f.rate(node(i, k))
		}
	}
	for n, v := range []int{f.across, 1 - f.across} {
		name := expr.Pretty(f.model.Vars()[v]) + "′ = 0"
		if f.model.Kind() == model.Map {
			name = "Δ" + expr.Pretty(f.model.Vars()[v]) + " = 0"
		}
		l := scene.Layer{Name: name, Color: []scene.Color{scene.Green, scene.Gold}[n], Dash: scene.Pattern(n + 1), Width: scene.Thin, Behind: true}
		// A population's rate has the population as a factor. Its zero is drawn
		// apart, since marching squares would break the curves that cross it.
		factor := func([2]float64) float64 { return 1 }
		var curves [][][2]float64
		if axis := []*scene.Axis{&f.panel.X, &f.panel.Y}[n]; axis.InView(0) && f.vanishes(v, n, axis.Unit(0)) {
			var from, to [2]float64
			from[n], to[n], to[1-n] = axis.Unit(0), axis.Unit(0), 1
			curves, factor = append(curves, [][2]float64{from, to}), func(at [2]float64) float64 { return at[n] - from[n] }
		}
		c := contour{
			value:  func(at [2]float64) float64 { return f.rate(at)[v] / factor(at) },
			corner: func(i, k int) float64 { return grid[i][k][v] / factor(node(i, k)) },
		}
		for _, curve := range append(curves, c.trace()...) {
			if len(l.X) > 0 {
				l.Append(math.NaN(), math.NaN())
			}
			for _, at := range curve {
				l.Append(f.panel.X.Value(at[0]), f.panel.Y.Value(at[1]))
			}
		}
		f.panel.Overlay(l)
	}
}

// vanishes reports whether the rate of variable v is zero along the line on which the nth coordinate is u.
func (f field) vanishes(v, n int, u float64) bool {
	for _, along := range []float64{0.231, 0.577, 0.893} {
		var on, off [2]float64
		on[n], on[1-n], off[n], off[1-n] = u, along, u+0.05, along
		if !(math.Abs(f.rate(on)[v]) <= 1e-9*math.Abs(f.rate(off)[v])) {
			return false
		}
	}
	return true
}
