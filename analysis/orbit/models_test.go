package orbit_test

import (
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
)

const (
	gauseShared = "; g(s) = s/(10 + s); tau = 0.7; x(0) = 20, y(0) = 16; 0 <= x <= 50, 0 <= y <= 50"
	gause1      = "x' = 2*x*(1 - x(t - tau)/40) - y*g(x) - 10; y' = 3*y*(g(x) - g(20))" + gauseShared
	gause2      = "x' = 2*x*(1 - x/40) - y*g(x) - 10; y' = y*(-2 + 3*g(x(t - tau)))" + gauseShared
	leslieGower = "x' = (3 - x - 2*y/(x + 7))*x; y' = (1 - 2*y(t - tau)/(x(t - tau) + 7))*y; tau = 1.4; x(0) = 6, y(0) = 5; 0 <= x <= 10, 0 <= y <= 10"
	monod       = "x' = 0.1*x*(1 - x) - b*x*y; y' = (b - 0.2)*x*y - 0.01*y; b = 0.22; x(0) = 0.3, y(0) = 0.5"
	ratioMap    = "u[n+1] = u + h*(u*(1 - u) - theta*u*v/(u + v) - r1*u); v[n+1] = v + h*(w*u*v/(u + v) - d*v - r2*v); theta = 1, r1 = 0.1; 0 <= u <= 2, 0 <= v <= 2"
	ratioFlip   = ratioMap + "; w = 0.4, d = 0.2, r2 = 0.25, h = 2; u[0] = 0.6, v[0] = 0.5"
	ratioTorus  = ratioMap + "; w = 0.7, d = 0.1, r2 = 0.1, h = 4.6; u[0] = 0.5, v[0] = 0.6"
	switching   = `a' = -0.1*a + 0.25*b - 0.4*b^2*y/(a + b); b' = -0.2*b + 0.3*a - 0.2*a^2*y/(a + b)
		y' = (-0.1 + (d*0.4*b^2 + 0.06*a^2)/(a + b))*y; d = 0.04; 0 <= a <= 9, 0 <= b <= 9, 0 <= y <= 9`

	lorenz      = "x' = 10*(y - x); y' = x*(r - z) - y; z' = x*y - 8/3*z; r = 28; x(0) = 1, y(0) = 1, z(0) = 1"
	vanDerPol   = "x' = y; y' = mu*(1 - x^2)*y - x; mu = 1; x(0) = 0.5, y(0) = 0"
	hopf        = "x' = mu*x - y - x*(x^2 + y^2); y' = x + mu*y - y*(x^2 + y^2); mu = 0.25; x(0) = 0.1, y(0) = 0"
	mackeyGlass = "x' = 0.2*x(t - tau)/(1 + x(t - tau)^10) - 0.1*x; tau = 17; x(0) = 1.2"
	logistic    = "x[n+1] = r*x*(1 - x); r = 4; x[0] = 0.3"
	henon       = "x[n+1] = 1 - a*x^2 + 0.3*y; y[n+1] = x; a = 1.4; x[0] = 0, y[0] = 0"
)

// parse reads a model whose lines may be separated by semicolons, and then sets names to values.
func parse(t testing.TB, text string, with ...any) *model.Model {
	t.Helper()
	m, err := model.Parse("test.model", []byte(strings.ReplaceAll(text, ";", "\n")))
	for ; err == nil && len(with) > 0; with = with[2:] {
		m, err = m.With(with[0].(string), with[1].(float64))
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}
