package orbit_test

import (
	"errors"
	"math"
	"reflect"
	"runtime"
	"testing"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/orbit"
)

func TestIterate(t *testing.T) {
	states, err := orbit.Iterate(t.Context(), parse(t, "a[n+1] = b; b[n+1] = a + b + n; a[0] = 0, b[0] = 1"), 3)
	if want := [][]float64{{0, 1}, {1, 1}, {1, 3}, {3, 6}}; err != nil || !reflect.DeepEqual(states, want) {
		t.Errorf("got %v (%v), want %v", states, err, want)
	}
	states, err = orbit.Iterate(t.Context(), parse(t, "x[n+1] = log(x); x[0] = 2"), 9)
	if stop, ok := errors.AsType[*integrate.Stop](err); !ok || stop.Cause != integrate.Undefined || stop.Time != 2 || len(states) != 3 {
		t.Errorf("got %v (%v), want three states", states, err)
	}
}

func TestADyingPopulationEndsAtZero(t *testing.T) {
	for _, h := range []float64{2, 2.5, 2.8, 2.9} {
		var last float64
		err := orbit.Stream(t.Context(), parse(t, ratioFlip, "h", h), 10_000, func(n int, x []float64) error {
			if last = x[1]; math.Signbit(last) || last != 0 && last < 0x1p-1022 {
				t.Fatalf("at h = %v, v[%d] = %v", h, n, last)
			}
			return nil
		})
		if err != nil || last != 0 {
			t.Errorf("at h = %v, v ends at %v (%v)", h, last, err)
		}
	}
}

// The batched sweep must give the very bits of iterating each value alone, on any number of cores.
func TestDiagramMatchesIteration(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for k, c := range []struct {
		text, param string
		lo, hi      float64
	}{
		{ratioFlip, "h", 2, 3.6},
		{henon, "a", 1, 1.5},
		{"x[n+1] = y; y[n+1] = q*sin(x + n); q = 2*p, p = 1; x[0] = q, y[0] = 1", "q", 0, 3},
		{"u[n+1] = r*u*v/(u + v) + 0.1; v[n+1] = u; r = 1; u[0] = 0, v[0] = 0", "r", 0.1, 1},
	} {
		runtime.GOMAXPROCS(1 + k)
		columns, err := orbit.Diagram(t.Context(), parse(t, c.text), c.param, c.lo, c.hi, orbit.Sweep{Values: 150, Transient: 300, Keep: 5})
		if err != nil || len(columns) != 150 || columns[0].At != c.lo || columns[149].At != c.hi {
			t.Fatalf("%s: %d columns (%v)", c.text, len(columns), err)
		}
		for _, column := range columns {
			var want [][]float64
			if states, err := orbit.Iterate(t.Context(), parse(t, c.text, c.param, column.At), 305); err == nil {
				want = make([][]float64, 2)
				for _, x := range states[301:] {
					want[0], want[1] = append(want[0], x[0]), append(want[1], x[1])
				}
			}
			if !reflect.DeepEqual(column.Points, want) {
				t.Fatalf("%s at %v: got %v, want %v", c.text, column.At, column.Points, want)
			}
		}
	}
}

func TestDiagramOfAFlow(t *testing.T) {
	columns, err := orbit.Diagram(t.Context(), parse(t, hopf), "mu", -0.5, 1, orbit.Sweep{Values: 3, Keep: 6})
	if err != nil {
		t.Fatal(err)
	}
	for k, count := range []int{1, 6, 6} {
		points := columns[k].Points[0]
		for _, x := range points {
			if len(points) > count || len(points) < count-1 || math.Abs(math.Abs(x)-math.Sqrt(max(0, columns[k].At))) > 1e-5 {
				t.Errorf("at %v the points are %v", columns[k].At, points)
			}
		}
	}
}

func TestBadSweeps(t *testing.T) {
	m := parse(t, logistic)
	for _, s := range []orbit.Sweep{{Values: 1}, {Keep: -1}, {Values: 1e6, Keep: 1e3}, {Transient: 1e9}} {
		if _, err := orbit.Diagram(t.Context(), m, "r", 3, 4, s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
	if _, err := orbit.Diagram(t.Context(), m, "r", 4, math.NaN()); err == nil {
		t.Error("an empty range was accepted")
	}
	if _, err := orbit.Diagram(t.Context(), parse(t, gause1), "tau", -1, 1); err == nil {
		t.Error("a negative delay was accepted")
	}
}

func TestTurns(t *testing.T) {
	first, second := parse(t, monod), parse(t, monod, "b", 0.23, "x", 0.2, "y", 0.6)
	turns, err := orbit.Turns(t.Context(), first, "x", 100)
	if err != nil || len(turns) != 1 || turns[0].Maximum || math.Abs(turns[0].Time-41.4) > 0.05 || math.Abs(turns[0].Value-0.1495) > 5e-5 {
		t.Errorf("the prey of case 1 turns at %+v (%v)", turns, err)
	}
	for variable, want := range map[string][2]float64{"x": {51.3, 194.3}, "y": {151.4, 321.8}} {
		turns, err := orbit.Turns(t.Context(), second, variable, 1e5)
		if err != nil || len(turns) < 2 || len(turns) > 12 || turns[0].Maximum || !turns[1].Maximum ||
			math.Abs(turns[0].Time-want[0]) > 0.05 || math.Abs(turns[1].Time-want[1]) > 0.05 {
			t.Errorf("%s of case 2 turns at %+v (%v)", variable, turns, err)
		}
	}
	for text, quarter := range map[string]float64{
		"x' = y; y' = -x; x(0) = 0, y(0) = 1":         math.Pi / 2,
		"x' = -sign(x(t - 1)); x(t) = -1; x(0) = 0":   1,
		"x[n+1] = y; y[n+1] = -x; x[0] = 0, y[0] = 1": 1,
	} {
		turns, err := orbit.Turns(t.Context(), parse(t, text), "x", 20*quarter)
		if err != nil || len(turns) != 10 {
			t.Fatalf("%s: %d turns (%v)", text, len(turns), err)
		}
		for k, turn := range turns {
			if math.Abs(turn.Time-float64(2*k+1)*quarter) > turn.TimeErr || math.Abs(turn.Value-float64(1-k%2*2)) > turn.Err || turn.TimeErr+turn.Err > 1e-7 {
				t.Errorf("%s: turn %d is %+v", text, k, turn)
			}
		}
	}
}

const benchValues, benchSteps, benchKeep = 2000, 10_000, 100

// BenchmarkDiagram is compared with BenchmarkDiagramInGo, with -cpu 1,2.
func BenchmarkDiagram(b *testing.B) {
	m := parse(b, ratioFlip)
	for b.Loop() {
		if _, err := orbit.Diagram(b.Context(), m, "h", 2, 3, orbit.Sweep{Values: benchValues, Transient: benchSteps - benchKeep, Keep: benchKeep}); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkDiagramInGo is the same loop written directly, and spared subnormal numbers as well.
func BenchmarkDiagramInGo(b *testing.B) {
	points := make([][2]float64, benchValues*benchKeep)
	for b.Loop() {
		for k := range benchValues {
			h, u, v := 2+float64(k)/(benchValues-1), 0.6, 0.5
			for n := benchKeep - benchSteps; n < benchKeep; n++ {
				eaten := u * v / (u + v)
				u, v = u+h*(u*(1-u)-eaten-0.1*u), v+h*(0.4*eaten-0.2*v-0.25*v)
				if math.Abs(v) < 1e-290 {
					v = 0
				}
				if n >= 0 {
					points[k*benchKeep+n] = [2]float64{u, v}
				}
			}
		}
	}
}

func BenchmarkLyapunovSweep(b *testing.B) {
	m := parse(b, ratioFlip)
	for b.Loop() {
		if _, _, err := orbit.LyapunovSweep(b.Context(), m, "h", 2, 3); err != nil {
			b.Fatal(err)
		}
	}
}
