package ode

import (
	"math"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

func parse(t *testing.T, text string) *system.System {
	t.Helper()
	m, err := model.Parse("test.model", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return (*system.System)(m)
}

// fixedSteps solves with one method and one step, and returns the largest
// errors at the ends of the steps and inside them.
func fixedSteps(t *testing.T, sys *system.System, stiff bool, h float64, exact func(float64) float64) (ends, inside float64) {
	s := New(sys, Config{RTol: 1e-14, ATol: 1e-11}) // for the iterations
	var m method = s.selector.explicit
	if stiff {
		m = newRadau(sys.Dim(), sys.Dim())
	}
	for s.T < 8 {
		if err := s.begin(8); err != nil {
			t.Fatal(err)
		}
		p := s.span(s.T + h)
		if s.T == 0 {
			p.To = min(h, s.field.shortest) // where the history ends
		}
		if err := s.try(m, p, true); math.IsNaN(err) || err == unconverged || !stiff && !s.selector.explicit.interpolate(s, p) {
			t.Fatalf("the step from %v failed", s.T)
		}
		s.T = p.To
		copy(s.X, s.trial)
		s.past.commit(s.Reach())
		ends = max(ends, math.Abs(s.X[0]-exact(s.T)))
		for k := range 7 {
			inside = max(inside, math.Abs(p.Value(0, p.Part(k, 7))-exact(p.Part(k, 7))))
		}
	}
	return ends, inside
}

func TestOrderByHalvingTheStep(t *testing.T) {
	const (
		flow  = "x' = y + (x^2 + y^2 - 1)/50; y' = -x; x(0) = 0, y(0) = 1"
		delay = "x' = -x(t - pi/2) + (x^2 - sin(t)^2)/50; x(t) = sin(t)"
		short = "x' = cos(t) + (sin(t - 0.1) - x(t - 0.1))/20; x(t) = sin(t)"
	)
	for name, c := range map[string]struct {
		text         string
		stiff        bool
		h            float64
		ends, inside float64
	}{
		"explicit":              {flow, false, 0.5, 8, 8},
		"explicit, delay":       {delay, false, math.Pi / 4, 8, 8},
		"explicit, short delay": {short, false, 1, 8, 8},
		"implicit":              {flow, true, 1, 9, 6},
		"implicit, delay":       {delay, true, math.Pi / 4, 6, 6},
		"implicit, short delay": {short, true, 0.5, 6, 6},
	} {
		sys := parse(t, c.text)
		ends, inside := fixedSteps(t, sys, c.stiff, c.h, math.Sin)
		halfEnds, halfInside := fixedSteps(t, sys, c.stiff, c.h/2, math.Sin)
		if a, b := math.Log2(ends/halfEnds), math.Log2(inside/halfInside); !(a > c.ends-0.5 && b > c.inside-0.5) {
			t.Errorf("%s: the order is %.2f at the ends of steps and %.2f inside, want %v and %v", name, a, b, c.ends, c.inside)
		}
	}
}

func TestStepsEndOnPropagatedJumps(t *testing.T) {
	s, ends := New(parse(t, "x' = -x(t - 1)/2 - x(t - sqrt(2))/3; x(0) = 1"), Config{}), []float64{}
	for s.T < 6 {
		if _, err := s.Step(t.Context(), 6); err != nil {
			t.Fatal(err)
		}
		ends = append(ends, s.T)
	}
	for _, want := range []float64{1, math.Sqrt2, 2, 1 + math.Sqrt2, 2 * math.Sqrt2, 3 + 2*math.Sqrt2} {
		nearest := math.Inf(1)
		for _, end := range ends {
			nearest = min(nearest, math.Abs(end-want))
		}
		if nearest > 1e-14 {
			t.Errorf("no step ends at %v", want)
		}
	}
}

func TestMethodFollowsStiffness(t *testing.T) {
	s := New(parse(t, "x' = -1e5*exp(-t)*(x - cos(t)); x(0) = 0"), Config{})
	for _, c := range []struct {
		until float64
		stiff bool
	}{{1e-5, false}, {2, true}, {30, false}} {
		for s.T < c.until {
			if _, err := s.Step(t.Context(), c.until); err != nil {
				t.Fatal(err)
			}
		}
		if s.selector.stiff != c.stiff {
			t.Errorf("at t = %v the implicit method is in use: %v", s.T, s.selector.stiff)
		}
	}
}
