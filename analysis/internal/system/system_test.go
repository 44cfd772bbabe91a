package system

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/recount/recount/internal/source"
)

func compile(t testing.TB, text string) *System {
	t.Helper()
	spec, err := Parse(source.Text("m.model", text))
	if err != nil {
		t.Fatal(err)
	}
	s, err := New(spec)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// Each order of derivative is held to a central difference of the order below it.
func TestDerivativesOfEveryFunction(t *testing.T) {
	for _, f := range []string{
		"exp(2x)", "log(x)", "log10(x)", "sqrt(x)", "abs(x - 1)^3", "sin(x)", "cos(x)", "tan(x)", "asin(x)", "acos(x)", "atan(x)",
		"sinh(x)", "cosh(x)", "tanh(x)", "asinh(x)", "acosh(1 + x)", "atanh(x)", "erf(x)", "atan2(x, 1 - x)", "x^x", "x^2.5", "2^x",
		"x^-3", "x/(1 + x^2)", "min(x^3, x)", "max(x^3, sin(x))", "if(x < 1, x^4, x)", "mod(9x, 1)^3",
	} {
		s := compile(t, "x' = "+f)
		orders := func(x float64) [4]float64 {
			var v [4]float64
			s.RHS().Eval(0, []float64{x}, nil, v[:1])
			s.Jacobian().Eval(0, []float64{x}, nil, v[1:2])
			forms, err := s.Forms([]float64{x})
			if err != nil {
				t.Fatal(f, err)
			}
			one := []complex128{1}
			v[2], v[3] = real(forms.B(one, one)[0]), real(forms.C(one, one, one)[0])
			return v
		}
		const x, h = 0.4, 1e-6
		exact, left, right := orders(x), orders(x-h), orders(x+h)
		for k := 1; k <= 3; k++ {
			if want := (right[k-1] - left[k-1]) / (2 * h); math.Abs(exact[k]-want) > 1e-6*(1+math.Abs(want)) {
				t.Errorf("derivative %d of %s = %v, want %v", k, f, exact[k], want)
			}
		}
	}
}

func TestFormsAreComplexMultilinear(t *testing.T) {
	forms, err := compile(t, "x' = x^n*x(t - 1), n = 2").Forms([]float64{0})
	if err != nil {
		t.Fatal(err)
	}
	u, v, w := []complex128{1i, 2}, []complex128{1 + 1i, 3i}, []complex128{2, 1 - 1i}
	want := 2 * (u[0]*v[0]*w[1] + u[0]*v[1]*w[0] + u[1]*v[0]*w[0])
	if got := forms.C(u, v, w)[0]; cmplx.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestHistory(t *testing.T) {
	s := compile(t, "x' = y(t - 1), y' = x, x(t) = 1 + t, y(0) = 5")
	moved, _ := s.With("x", 7)
	out := make([]float64, 4)
	s.History().Eval(-2, nil, nil, out[:2])
	moved.History().Eval(-2, nil, nil, out[2:])
	if !slices.Equal(out, []float64{-1, 5, 7, 5}) || !slices.Equal(s.Initial(), []float64{1, 5}) {
		t.Errorf("histories %v, initial state %v", out, s.Initial())
	}
}

const euler = "u[n+1] = u + h*(u*(1 - u) - u*v/(u + v) - r*u)\nv[n+1] = v + h*(w*u*v/(u + v) - d*v)\nh = 2r, r = 0.1, w = 0.7, d = 0.2"

func TestBatchMatchesScalar(t *testing.T) {
	s := compile(t, euler)
	b, err := s.Batch("h")
	if err != nil {
		t.Fatal(err)
	}
	for lane := range b.Param {
		b.Param[lane], b.State[0][lane], b.State[1][lane] = float64(lane), 0.6, 0.5
	}
	b.Setup()
	b.Run()
	out := make([]float64, 2)
	for lane, h := range b.Param {
		one, _ := s.With("h", h)
		if one.RHS().Eval(0, []float64{0.6, 0.5}, nil, out); out[0] != b.Out[0][lane] || out[1] != b.Out[1][lane] {
			t.Errorf("lane %d differs from %v", lane, out)
		}
	}
}

func TestEvalDoesNotAllocate(t *testing.T) {
	f, x, out := compile(t, euler).RHS(), []float64{0.6, 0.5}, make([]float64, 2)
	if n := testing.AllocsPerRun(10, func() { f.Eval(0, x, nil, out) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func BenchmarkEval(b *testing.B) {
	f, x, out := compile(b, euler).RHS(), []float64{0.6, 0.5}, make([]float64, 2)
	for b.Loop() {
		f.Eval(0, x, nil, out)
	}
}
