package spectrum_test

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
)

const (
	gause = `g(s) = s/(b + s)
x' = r*x*(1 - x(t - tau)/K) - y*g(x) - H
y' = mu*y*(g(x) - g(j))
r = 2, K = 40, b = 10, mu = 3, H = 10, j = 20, tau = 0.7`
	leslie = `x' = (3 - x - 2y/(x + 7))*x
y' = (1 - 2y(t - tau)/(x(t - tau) + 7))*y
tau = 1.4`
	lorenz     = "x' = 10(y - x)\ny' = x*(rho - z) - y\nz' = x*y - 8z/3\nrho = 28"
	hutchinson = "x' = r*x*(1 - x(t - tau))\nr = 1, tau = 1"
)

// parse reads a model, and sets the parameters given as name, value, name, value.
func parse(t testing.TB, text string, settings ...any) *model.Model {
	t.Helper()
	m, err := model.Parse("test.model", []byte(text))
	for i := 0; err == nil && i < len(settings); i += 2 {
		m, err = m.With(settings[i].(string), settings[i+1].(float64))
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func at(t testing.TB, m *model.Model, state ...float64) spectrum.Spectrum {
	t.Helper()
	s, err := spectrum.At(m, state)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func TestTypesAndExactRoots(t *testing.T) {
	henon := (-0.7 + math.Sqrt(0.49+5.6)) / 2.8
	half := math.Sqrt(1.96*henon*henon + 0.3)
	root := complex(math.Sqrt(1201), 0)
	for _, c := range []struct {
		text  string
		state []float64
		kind  string
		roots []complex128
	}{
		{lorenz, []float64{0, 0, 0}, spectrum.Saddle, []complex128{(-11 + root) / 2, -8.0 / 3, (-11 - root) / 2}},
		{"x' = x*(1 - y)\ny' = y*(x - 1)", []float64{1, 1}, spectrum.Center, []complex128{1i, -1i}},
		{"x' = y\ny' = -2x - 2y", []float64{0, 0}, spectrum.StableSpiral, []complex128{-1 + 1i, -1 - 1i}},
		{"x' = y\ny' = -2x + 2y", []float64{0, 0}, spectrum.UnstableSpiral, []complex128{1 + 1i, 1 - 1i}},
		{"x' = x + y\ny' = y", []float64{0, 0}, spectrum.UnstableNode, []complex128{1, 1}},
		{"x' = y\ny' = -0.01x - 0.2y", []float64{0, 0}, spectrum.StableNode, []complex128{-0.1, -0.1}},
		{"x' = y\ny' = z\nz' = -x - 3y - 3z", []float64{0, 0, 0}, spectrum.StableNode, []complex128{-1, -1, -1}},
		{"x' = 0.3x - 0.1y\ny' = 0.9x - 0.3y", []float64{0, 0}, spectrum.NonHyperbolic, []complex128{0, 0}},
		{"x' = y\ny' = -x\nz' = -z", []float64{0, 0, 0}, spectrum.NonHyperbolic, []complex128{1i, -1i, -1}},
		{"x' = y\ny' = -x - (1e9 + 1e-9)*y", []float64{0, 0}, spectrum.StableNode, []complex128{-1e-9, -1e9}},
		{"x' = -1e-200*x", []float64{0}, spectrum.StableNode, []complex128{-1e-200}},
		{"x' = -x^3", []float64{1e-7}, spectrum.NonHyperbolic, []complex128{0}},
		{"x' = -x^2 + 0.2x - 0.01", []float64{0.1 + 1e-9}, spectrum.NonHyperbolic, []complex128{0}},
		{"x' = 2 - x^2", []float64{1.4142}, spectrum.StableNode, []complex128{-2 * math.Sqrt2}},
		{"x[n+1] = 1 - 1.4x^2 + y\ny[n+1] = 0.3x", []float64{henon, 0.3 * henon}, spectrum.Saddle,
			[]complex128{complex(-1.4*henon-half, 0), complex(-1.4*henon+half, 0)}},
		{"x[n+1] = 3x*(1 - x)", []float64{2.0 / 3}, spectrum.NonHyperbolic, []complex128{-1}},
		{"x[n+1] = 0.6x - 0.8y\ny[n+1] = 0.8x + 0.6y", []float64{0, 0}, spectrum.Center, []complex128{0.6 + 0.8i, 0.6 - 0.8i}},
		{"x' = -pi/2*x(t - 1)", []float64{0}, spectrum.Center, []complex128{math.Pi / 2 * 1i, -math.Pi / 2 * 1i}},
		{"x' = -exp(-1)*x(t - 1)", []float64{0}, spectrum.StableNode, []complex128{-1, -1}},
		{"x' = x(t - 1) - x", []float64{0}, spectrum.NonHyperbolic, []complex128{0}},
		{"x' = -x + y(t - 5)\ny' = -2y", []float64{0, 0}, spectrum.StableNode, []complex128{-1, -2}},
	} {
		s := at(t, parse(t, c.text), c.state...)
		if s.Type != c.kind || s.Stable != strings.HasPrefix(c.kind, "stable") {
			t.Errorf("%s: got %+v, want %s", c.text, s, c.kind)
		}
		for i, want := range c.roots {
			if cmplx.Abs(s.Roots[i]-want) > s.Errs[i] || s.Errs[i] > 1e-3*max(cmplx.Abs(want), 1e-2) {
				t.Errorf("%s: root %d is %v ± %g, want %v", c.text, i, s.Roots[i], s.Errs[i], want)
			}
		}
	}
}

func TestKinkIsUndecided(t *testing.T) {
	for _, text := range []string{"x' = -0.5x + abs(x)", "x' = -x + 2*max(0, x)", "x' = -x + 2*max(x, 0)"} {
		if s := at(t, parse(t, text), 0); s.Type != spectrum.NonHyperbolic {
			t.Errorf("%s: got %+v, though one side is stable and the other is not", text, s)
		}
	}
}

func TestPaperRoots(t *testing.T) {
	for _, c := range []struct {
		m     *model.Model
		state []float64
		kind  string
		want  complex128
	}{
		{parse(t, gause, "tau", 0.0), []float64{20, 15}, spectrum.StableSpiral, -0.083333333 + 0.571304550i},
		{parse(t, gause, "tau", 1e-14), []float64{20, 15}, spectrum.StableSpiral, -0.083333333 + 0.571304550i},
		{parse(t, gause, "tau", 0.0), []float64{20 + math.Sqrt(200), 0}, spectrum.Saddle, 0.320377241},
		{parse(t, leslie), []float64{2, 4.5}, spectrum.UnstableSpiral, 0.003027694 + 1.087670689i},
		{parse(t, leslie, "tau", 1.25), []float64{2, 4.5}, spectrum.StableSpiral, -0.059165087 + 1.172087206i},
		{parse(t, leslie, "tau", 0.0), []float64{2, 4.5}, spectrum.StableSpiral, -1.388888889 + 0.266435085i},
		{parse(t, leslie), []float64{3, 0}, spectrum.Saddle, 1},
		{parse(t, leslie), []float64{0, 0}, spectrum.UnstableNode, 3},
	} {
		if s := at(t, c.m, c.state...); s.Type != c.kind || cmplx.Abs(s.Roots[0]-c.want) > 1e-9 || s.Errs[0] > 1e-12 {
			t.Errorf("at %v: got %+v, want %s with %v", c.state, s, c.kind, c.want)
		}
	}
	for tau, want := range map[float64]int{0.6: 0, 0.7: 2, 3: 2, 7: 2, 16: 4, 70: 14} {
		if s := at(t, parse(t, gause, "tau", tau), 20, 15); s.Unstable != want {
			t.Errorf("τ = %v: %d unstable roots, want %d", tau, s.Unstable, want)
		}
	}
}

// The roots of λ = −a·exp(−λτ) are W_k(−aτ)/τ, and solve w + log w = log(−aτ) + 2πik.
func TestLambertRoots(t *testing.T) {
	for _, c := range []struct{ a, tau float64 }{{1, 1}, {2, 70}, {1e6, 1e-6}, {50, 70}} {
		s, err := spectrum.Rightmost(parse(t, hutchinson, "r", c.a, "tau", c.tau), []float64{1}, 100)
		if err != nil {
			t.Fatal(err)
		}
		unstable := 2 * int(math.Ceil((c.a*c.tau-math.Pi/2)/(2*math.Pi)))
		if s.Unstable != unstable || len(s.Roots) != max(unstable, 100) {
			t.Fatalf("%+v: %d roots, of which %d unstable; want %d unstable", c, len(s.Roots), s.Unstable, unstable)
		}
		for k := range len(s.Roots) / 2 {
			target := complex(math.Log(c.a*c.tau), math.Pi*float64(2*k+1))
			w := target
			for range 50 {
				w -= (w + cmplx.Log(w) - target) / (1 + 1/w)
			}
			if got := s.Roots[2*k] * complex(c.tau, 0); cmplx.Abs(got-w) > 1e-13*cmplx.Abs(w) {
				t.Errorf("%+v: branch %d is %v, want %v", c, k, got, w)
			}
		}
	}
}

// ring returns n identical units, each driven by its delayed neighbours.
func ring(n int) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, "x%d' = -x%[1]d - tanh(x%d(t - tau)) - tanh(x%d(t - tau))\n", i, (i+1)%n, (i+n-1)%n)
	}
	return text.String() + "tau = 3"
}

// A ring splits into modes λ + 1 = −2cos(2πk/n)·exp(−λτ), most of them twice.
func TestRingAgreesWithItsModes(t *testing.T) {
	for _, n := range []int{5, 20} {
		want := 0
		for k := range n {
			gain := 2 * math.Cos(2*math.Pi*float64(k)/float64(n))
			want += at(t, parse(t, "x' = -x - g*x(t - 3)\ng = 1", "g", gain), 0).Unstable
		}
		if s := at(t, parse(t, ring(n)), make([]float64, n)...); s.Unstable != want || s.Err > 1e-9 {
			t.Errorf("n = %d: %d unstable roots within %g, want %d", n, s.Unstable, s.Err, want)
		}
	}
}

func TestFastRates(t *testing.T) {
	// The oscillator's unstable roots lie near 100i, a thousand roots up the chain.
	s := at(t, parse(t, "x' = y\ny' = -10000x - 0.1y + 30x(t - 70)"), 0, 0)
	if s.Unstable == 0 || math.Abs(imag(s.Roots[0])-100) > 0.2 {
		t.Errorf("a fast oscillator gives %+v", s)
	}
	s = at(t, parse(t, "x' = -1000x + 500x(t - 70)"), 0)
	if !s.Stable || imag(s.Roots[0]) != 0 || math.Abs(real(s.Roots[0])+math.Ln2/70) > 1e-6 {
		t.Errorf("fast decay gives %+v", s)
	}
	s = at(t, parse(t, "x' = -y(t - 2)\ny' = 1e7*(x - y)"), 0, 0)
	if slow := at(t, parse(t, "x' = -x(t - 2)"), 0); s.Unstable != 2 || cmplx.Abs(s.Roots[0]-slow.Roots[0]) > 1e-6 {
		t.Errorf("a stiff model gives %+v, and its slow part %+v", s, slow)
	}
}

// random returns a linear model in two variables with the delays tau and sigma,
// and its characteristic function.
func random(rng *rand.Rand) (string, func(z complex128, tau float64) complex128) {
	var a [3][4]float64
	for k := range a {
		for i := range a[k] {
			if k == 0 || rng.IntN(2) == 0 {
				a[k][i] = math.Round(100*rng.NormFloat64()) / 100
			}
		}
	}
	sigma, text := 0.1+3*rng.Float64(), ""
	for i, v := range []string{"x", "y"} {
		text += fmt.Sprintf("%s' = a%d*x + b%[2]d*y + c%[2]d*x(t - tau) + d%[2]d*y(t - tau) + f%[2]d*x(t - sigma) + g%[2]d*y(t - sigma)\n", v, i)
		text += fmt.Sprintf("a%d = %v, b%[1]d = %[3]v, c%[1]d = %[4]v, d%[1]d = %[5]v, f%[1]d = %[6]v, g%[1]d = %[7]v\n",
			i, a[0][2*i], a[0][2*i+1], a[1][2*i], a[1][2*i+1], a[2][2*i], a[2][2*i+1])
	}
	return text + fmt.Sprint("tau = 0, sigma = ", sigma), func(z complex128, tau float64) complex128 {
		u, v := cmplx.Exp(-z*complex(tau, 0)), cmplx.Exp(-z*complex(sigma, 0))
		m := func(i int) complex128 { return complex(a[0][i], 0) + complex(a[1][i], 0)*u + complex(a[2][i], 0)*v }
		return (z-m(0))*(z-m(3)) - m(1)*m(2)
	}
}

// Three independent counts of the unstable roots must agree: the roots listed, the
// argument principle on a fine grid, and the crossings since τ = 0.
func TestRandomDelayModels(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 150 {
		text, det := random(rng)
		tau := 20 * rng.Float64() * rng.Float64()
		m := parse(t, text, "tau", tau)
		s := at(t, m, 0, 0)
		for _, z := range s.Roots {
			if step := det(z, tau) * 1e-7 / (det(z+1e-7, tau) - det(z, tau)); cmplx.Abs(step) > 1e-9 {
				t.Fatalf("%s\nτ = %v: %v is no root", text, tau, z)
			}
		}
		turn, last := 0.0, det(0, tau)
		for omega := 0.0; omega < 1e4; omega += 5e-4 * max(1, omega*omega/20) {
			next := det(complex(0, omega), tau)
			turn, last = turn+cmplx.Phase(next/last), next
		}
		if want := int(math.Round(1 - turn/math.Pi)); s.Unstable != want {
			t.Fatalf("%s\nτ = %v: %d unstable roots, but the argument principle gives %d", text, tau, s.Unstable, want)
		}
		count := at(t, parse(t, text), 0, 0).Unstable
		for _, f := range crossings(t, m, 0, 0) {
			for k := 0; f.Delay(k) < tau; k++ {
				count += 2 * f.Direction
			}
		}
		if count != s.Unstable {
			t.Fatalf("%s\nτ = %v: %d unstable roots, but the crossings give %d", text, tau, s.Unstable, count)
		}
	}
}

// Far to the left, the exponential of a delay that a block does not use overflows.
func TestDelaysOfDifferentLengths(t *testing.T) {
	s := at(t, parse(t, "x' = -0.02x - 0.0007x(t - 0.0125)\ny' = -y + x(t - 30)"), 0, 0)
	if !s.Stable || len(s.Roots) < 4 || real(s.Roots[1]) != -1 || real(s.Roots[2]) > -1000 {
		t.Errorf("got %+v", s)
	}
}

// Two variables are driven by the same one alone, so 0 is a root whatever the numbers.
func TestStructuralZeroRoot(t *testing.T) {
	m := parse(t, `a' = -2a - 1.319d(t - tau) - 0.93b(t - 0.7)
b' = 0.744f(t - 2tau) - 1.763c - 1.772b(t - 2tau)
c' = 1.304a; d' = -0.312a(t - tau); f' = -2f - 1.89b(t - 2tau) + 0.506a(t - 2tau); tau = 1`)
	for tau := 0.0; tau < 0.5; tau += 0.0101 {
		moved, err := m.With("tau", tau)
		if err != nil {
			t.Fatal(err)
		}
		if s := at(t, moved, 0, 0, 0, 0, 0); s.Type != spectrum.NonHyperbolic || s.Unstable != 1 {
			t.Errorf("τ = %v: got %+v", tau, s)
		}
	}
}

// λ = a + b·exp(−λτ) has a defective double root at a − 1/τ when b is tuned to it.
// Two such equations in series, seen in other variables, have a fourfold one.
func TestDefectiveDelayRoots(t *testing.T) {
	const coefficients = "\na = root + 1/tau, b = -exp(root*tau)/tau, root = 0, tau = 1"
	single := "x' = a*x + b*x(t - tau)" + coefficients
	series := `f = a*(x + y) + b*(x(t - tau) + y(t - tau)) + x - y
g = a*(x - y) + b*(x(t - tau) - y(t - tau))
x' = (f + g)/2; y' = (f - g)/2` + coefficients
	rng := rand.New(rand.NewPCG(5, 6))
	for i := range 200 {
		root, tau := float64(rng.IntN(3)-1)*rng.Float64(), 0.2+2*rng.Float64()
		n := 1 + i%2
		s := at(t, parse(t, []string{single, series}[n-1], "root", root, "tau", tau), make([]float64, n)...)
		for k, z := range s.Roots[:2*n] {
			if cmplx.Abs(z-complex(root, 0)) > s.Errs[k] || s.Errs[k] > []float64{1e-4, 0.1}[n-1] {
				t.Fatalf("a root of multiplicity %d at %v, with τ = %v, gives %+v", 2*n, root, tau, s)
			}
		}
	}
}

// Collocation's guesses lie so far to the left here that the determinant is noise.
func TestNoiseIsNoRoot(t *testing.T) {
	m := parse(t, `a' = 0.1*(-a*2 + 0.413c - 0.104d(t - tau))
b' = 100*(-b - 0.621b - 0.885b(t - tau) - 0.06g); c' = 100*(-c + 0.844b(t - tau))
d' = 100*(0.29f(t - tau) - 1.363g(t - 2tau)); f' = 100*(-f*2 - 0.38b(t - tau))
g' = 100*(-g - 1.173d(t - tau) - 1.07a(t - tau)); tau = 6.225013749946204`)
	origin, want := make([]float64, 6), 0
	instant, err := m.With("tau", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range crossings(t, m, origin...) {
		want += 2 * f.Direction * int(math.Ceil((6.225013749946204-f.First)/f.Period))
	}
	if got := at(t, m, origin...).Unstable - at(t, instant, origin...).Unstable; got != want {
		t.Errorf("%d roots became unstable, but the crossings give %d", got, want)
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		text  string
		state []float64
		want  string
	}{
		{"x' = -x + sin(t)", []float64{0}, "depends on the time"},
		{"x' = sqrt(x)", []float64{0}, "not defined"},
		{"x' = -x", []float64{0, 0}, "one finite number"},
		{"x' = -1000x(t - 70)", []float64{0}, "the limit is 5000"},
	} {
		if _, err := spectrum.At(parse(t, c.text), c.state); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.text, err, c.want)
		}
	}
}

func BenchmarkAt(b *testing.B) {
	for _, c := range []struct {
		name  string
		m     *model.Model
		state []float64
	}{
		{"flow2", parse(b, gause, "tau", 0.0), []float64{20, 15}},
		{"flow3", parse(b, lorenz), []float64{math.Sqrt(72), math.Sqrt(72), 27}},
		{"delay2", parse(b, gause), []float64{20, 15}},
		{"delay2both", parse(b, leslie), []float64{2, 4.5}},
		{"delay2long", parse(b, gause, "tau", 70.0), []float64{20, 15}},
		{"delay20", parse(b, ring(20)), make([]float64, 20)},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				if _, err := spectrum.At(c.m, c.state); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
