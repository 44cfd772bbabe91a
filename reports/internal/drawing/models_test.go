package drawing_test

import (
	"math"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/figure"
)

const (
	gauseRest = "; g(s) = s/(10 + s); r = 2, K = 40, H = 10, tau = 0.7; x(0) = 20, y(0) = 16; 0 <= x <= 50, 0 <= y <= 50"
	gause1    = "x' = r*x*(1 - x(t - tau)/K) - y*g(x) - H; y' = 3*y*(g(x) - g(20))" + gauseRest
	gause2    = "x' = r*x*(1 - x/K) - y*g(x) - H; y' = y*(-2 + 3*g(x(t - tau)))" + gauseRest
	leslie    = "x' = (4 - h - x - 2*y/(x + 7))*x; y' = (1 - 2*y(t - tau)/(x(t - tau) + 7))*y; h = 1, tau = 1.4; x(0) = 3, y(0) = 4; 0 <= x <= 10, 0 <= y <= 10"
	ratio     = "u[n+1] = u + h*(u*(1 - u) - u*v/(u + v) - 0.1*u); v[n+1] = v + h*(w*u*v/(u + v) - d*v); u[0] = 0.5, v[0] = 0.6; 0 <= u <= 2, 0 <= v <= 2"
	flip      = ratio + "; w = 0.4, d = 0.45, h = 2.5"
	torus     = ratio + "; w = 0.7, d = 0.2, h = 4.75"
	switching = "x1' = -0.1*x1 + 0.25*x2 - 0.4*x2^2*y/(x1 + x2); x2' = -0.2*x2 + 0.3*x1 - 0.2*x1^2*y/(x1 + x2);" +
		"y' = (-0.1 + (delta1*0.4*x2^2 + 0.06*x1^2)/(x1 + x2))*y; delta1 = 0.03; x1(0) = 2.4, x2(0) = 3, y(0) = 0.8; 0 <= x1 <= 10, 0 <= x2 <= 10, 0 <= y <= 10"
	rivals   = "x' = x*(3 - x - 2*y); y' = y*(2 - x - y); x(0) = 0.2, y(0) = 0.1; 0 <= x <= 4, 0 <= y <= 4"
	lorenz   = "x' = 10*(y - x); y' = x*(rho - z) - y; z' = x*y - 8/3*z; rho = 28; x(0) = 1, y(0) = 1, z(0) = 1"
	rossler  = "x' = -y - z; y' = x + 0.2*y; z' = 0.2 + z*(x - c); c = 4; x(0) = 1, y(0) = 1, z(0) = 1"
	mackey   = "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x; tau = 17; x(0) = 1.2; 0 <= x <= 3"
	logistic = "x[n+1] = r*x*(1 - x); r = 3.5; x[0] = 0.2; 0 <= x <= 1"
	cusp     = "x' = a + b*x - x^3; a = 0.1, b = 1; x(0) = 0.1; -3 <= x <= 3"
	// hutchinson is stable exactly where r·τ < π/2.
	hutchinson = "x' = r*x*(1 - x(t - tau)); r = 1, tau = 1; x(0) = 0.5; 0 <= x <= 5"
)

// parse reads a model, and sets the names and values that follow its text.
func parse(t testing.TB, text string, settings ...any) *model.Model {
	t.Helper()
	m, err := model.Parse("test.model", []byte(text))
	for ; err == nil && len(settings) > 0; settings = settings[2:] {
		m, err = m.With(settings[0].(string), settings[1].(float64))
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func sweep(param string, from, to float64) figure.Sweep {
	return figure.Sweep{Param: param, From: from, To: to}
}

func of(panels ...figure.Plot) figure.Figure { return figure.Figure{Panels: panels} }

func printed(id string) (float64, string, bool) { return 0.639, "0.6390", id == "tau0" }

type specimen struct {
	name   string
	figure figure.Figure
}

// gallery has every kind of plot, on every kind of model.
func gallery(t testing.TB) []specimen {
	species := map[string]string{"x": "prey", "y": "predator"}
	both := []figure.Case{{Name: "model 1", Model: parse(t, gause1, "tau", 0.0)}, {Name: "model 2", Model: parse(t, gause2, "tau", 0.2)}}
	critical := []figure.Mark{{Label: "computed 0.63906", X: 0.63906}, {Printed: "tau0"}}
	var steps, portraits, delays []figure.Plot
	for _, h := range []float64{2.1, 2.5, 2.8, 2.95} {
		steps = append(steps, figure.TimeSeries{Model: parse(t, flip, "h", h), To: 60, Title: "period doubling"})
	}
	for _, h := range []float64{4.6, 4.7, 4.8, 4.9} {
		portraits = append(portraits, figure.Phase{Model: parse(t, torus, "h", h), To: 2000})
	}
	for _, tau := range []float64{0, 1.25, 1.4} {
		delays = append(delays, figure.TimeSeries{Model: parse(t, leslie, "tau", tau), To: 150, Labels: species})
	}
	return []specimen{
		{"series", of(figure.TimeSeries{Model: parse(t, gause1), Vars: []string{"x"}, To: 300, Labels: species})},
		{"phase", of(figure.Phase{Model: parse(t, gause1), To: 300, Labels: species})},
		{"cases", of(figure.Phase{Cases: both, To: 60}, figure.TimeSeries{Cases: both, Vars: []string{"y"}, To: 60})},
		{"delays", of(delays...)},
		{"steps", of(steps...)},
		{"portraits", of(portraits...)},
		{"starts", of(figure.Phase{Model: parse(t, rivals), Starts: [][]float64{{0.2, 0.05}, {0.1, 0.3}, {3, 2}, {2.5, 2.4}}})},
		{"space", of(figure.Phase{Model: parse(t, lorenz), Vars: []string{"x", "z"}, To: 40}, figure.Phase{Model: parse(t, switching), To: 600})},
		{"lone", of(figure.Phase{Model: parse(t, mackey), To: 600}, figure.Phase{Model: parse(t, logistic), To: 40}, figure.Phase{Model: parse(t, cusp)})},
		{"escape", of(figure.TimeSeries{Model: parse(t, gause1, "tau", 3.0), To: 50}, figure.TimeSeries{Model: parse(t, logistic, "r", 4.05), To: 200})},
		{"roots", of(figure.Roots{Model: parse(t, leslie)}, figure.Roots{Model: parse(t, torus)})},
		{"paths", of(figure.Roots{Model: parse(t, leslie), Vary: sweep("tau", 0, 2)}, figure.Roots{Model: parse(t, torus), Vary: sweep("h", 1, 7)})},
		{"cycles", of(figure.Branches{Model: parse(t, gause1), Vary: sweep("tau", 0.4, 0.8), Cycles: true, Marks: critical})},
		{"branches", of(figure.Branches{Model: parse(t, cusp), Vary: sweep("a", -1, 1)}, figure.Branches{Model: parse(t, torus), Vary: sweep("w", 0.1, 0.9), Var: "v"})},
		{"doubling", of(figure.OrbitDiagram{Model: parse(t, flip), Vary: sweep("h", 2, 3), Marks: []figure.Mark{{Label: "h₁", X: 2.2222}}}, figure.OrbitDiagram{Model: parse(t, flip), Vary: sweep("h", 2.8, 3)})},
		{"torus", of(figure.OrbitDiagram{Model: parse(t, torus), Vary: sweep("h", 4.6, 5)})},
		{"maxima", of(figure.OrbitDiagram{Model: parse(t, rossler), Vary: figure.Sweep{Param: "c", From: 2.5, To: 6, Points: 60}})},
		{"lyapunov", of(figure.Lyapunov{Model: parse(t, flip), Vary: sweep("h", 2, 3)})},
		{"harvest", of(figure.StabilityChart{Model: parse(t, gause1), Across: sweep("H", 0, 24), Up: sweep("tau", 0, 1.5), Marks: []figure.Mark{{Kind: figure.Point, X: 10, Y: 0.7, Label: "Figure 4"}}})},
		{"charts", of(figure.StabilityChart{Model: parse(t, leslie), Across: sweep("tau", 0, 3), Up: sweep("h", 0, 3.5)}, figure.StabilityChart{Model: parse(t, torus), Across: sweep("w", 0.1, 0.9), Up: sweep("h", 0.5, 12)})},
		{"explorer", of(figure.Explorer{Model: parse(t, gause1), Vary: sweep("tau", 0.3, 0.8), To: 150, Labels: species})},
		{"map-explorer", of(figure.Explorer{Model: parse(t, torus), Vary: sweep("h", 4, 5), To: 300})},
		{"raw", of(figure.Panel{Y: figure.Axis{Label: "error", Log: true}, X: figure.Axis{Label: "step"}, Marks: []figure.Mark{{Kind: figure.Horizontal, Y: 1e-6, Label: "tolerance"}}, Series: []figure.Series{
			{Name: "coarse", Y: []float64{1, 0.1, math.NaN(), 1e-3, math.Inf(1), 1e-5, 1e-6}},
			{Name: "fine", Y: []float64{0.5, 1e-2, 1e-4, 1e-6, 1e-8, 0, 1e-11}, Style: figure.LinePoints},
		}})},
	}
}
