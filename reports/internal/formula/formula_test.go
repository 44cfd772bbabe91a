package formula

import (
	"math"
	"testing"

	"github.com/recount/recount/internal/source"
)

var point = Point{Values: map[string]Value{"a": {Z: 2, Err: 1e-9}, "b'": {Z: -3, Err: 1e-9}, "z": {Z: 3 + 4i, Err: 1e-9}}}

func read(text string) (*Formula, error) {
	return Parser{Names: []string{"a", "b'", "z", "absent"}}.Condition(source.Text("f", text), source.Text("s", "F(s) = s*a; a = F(a)/2"))
}

func TestConditions(t *testing.T) {
	for text, want := range map[string]float64{
		"a = 2 and b' < 0":               1,
		"0.1 + 0.2 == 0.3":               1,
		"a < 2":                          0,
		"a <= 2":                         1,
		"1 < a < 1.5":                    0,
		"abs(z) == 5 and Re(z) == 3":     1,
		"sqrt(-a^2) == 2i":               1,
		"e^(i*pi) == -1":                 1,
		"F(3) == 6":                      1,
		"a < 2.0000001":                  math.NaN(), // too close to call
		"z > 0":                          math.NaN(),
		"absent > 0":                     math.NaN(),
		"absent > 0 or a > 1":            1,
		"a < 0 and min(1, sqrt(b')) > 0": 0,
	} {
		f, err := read(text)
		if err != nil {
			t.Fatal(err)
		}
		if got := real(f.Eval(point, Habits{}).Values[0].Z); got != want && (!math.IsNaN(got) || !math.IsNaN(want)) {
			t.Errorf("%s is %v, want %v", text, got, want)
		}
	}
}

// What String writes must mean what was read, since it is offered as a corrected formula.
func FuzzString(f *testing.F) {
	for _, seed := range []string{"a - (a - 1)", "a/(2*a)/3", "-a^2 + (-a)^2", "2^a^2 - (2^a)^3", "a*(a/3)^-1", "not (a < 1 or a > 3) and z != 0", "1e-3^a", "-(-a)", "(a<1)+1"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		first, err := read(text)
		if err != nil || len(text) > 150 {
			return
		}
		second, err := read(first.String())
		if err != nil {
			t.Fatalf("%q is written as %q: %v", text, first, err)
		}
		if a, b := first.Eval(point, Habits{}).Values[0], second.Eval(point, Habits{}).Values[0]; Equal(a, b).False() {
			t.Errorf("%q is %v, but %q is %v", text, a, first, b)
		}
		if first.TeX() == "" {
			t.Errorf("%q has no TeX", text)
		}
	})
}
