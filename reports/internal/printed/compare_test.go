package printed

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"testing"
)

func number(t testing.TB, text string) Number {
	t.Helper()
	values, err := Parse(text)
	if err != nil {
		t.Fatal(err)
	}
	return *values[0].Re
}

func TestCompare(t *testing.T) {
	for _, c := range []struct {
		printed       string
		computed, err float64
		want          Outcome
	}{
		{"0.6390", 0.6390592, 1e-10, Truncates},
		{"0.6391", 0.6390592, 1e-10, Rounds},
		{"7.4913", 7.494832696, 1e-10, Misses},
		{"0.5", 0.46, 0, Rounds},
		{"0.50", 0.46, 0, Misses},
		{"-0.6390", -0.6390592, 0, Truncates},
		{"-0.6390", 0.6390, 0, Misses},
		{"0.000", 0.0007, 0, Truncates},
		{"0.000", -0.0007, 0, Misses},
		{"-0.000", -0.0007, 0, Truncates},
		{"0", 0.32, 0, Rounds},
		{"1.2e-3", 0.00124, 0, Rounds},

		// Ties go either way, also where binary cannot hold them.
		{"0.12", 0.125, 0, Rounds},
		{"0.13", 0.125, 0, Rounds},
		{"0.1", 0.15, 1e-15, Rounds},
		{"0.2", 0.15, 1e-15, Rounds},
		{"0.2", 0.15, 1e-6, Unsure},
		// 0.3 is not 0.2 cut off, though its float64 begins 0.2999.
		{"0.2", 0.3, 0, Misses},
		{"19", math.Nextafter(20, 0), 1e-14, Misses},

		{"0.6390", 0.6390, 1e-3, Unsure},
		{"0.6390", 0.64, 1e-2, Unsure},
		{"0.6390", 0.7, 1e-2, Misses},
		{"0.6390", 0.6390, math.Inf(1), Unsure},
		{"0.6390", math.NaN(), 0, Unsure},
		{"0.6390", math.Inf(1), 0, Misses},
		{"∞", math.Inf(1), 0, Rounds},
		{"∞", 1e300, 0, Misses},

		// Digits beyond those of a float64.
		{"0.50000000000000000000", 0.5, 1e-16, Rounds},
		{"3.141592653589793", math.Pi, 0, Rounds},
		{"3.14159265358979323846", math.Pi, 0, Unsure},
		{"3.14159265358879323846", math.Pi, 0, Misses},

		{"5/22", 5.0 / 22, 1e-15, Rounds},
		{"5/22", 0.227273, 0, Misses},
		{"5/22", 0.227273, 1e-3, Unsure},
	} {
		if got := number(t, c.printed).Compare(c.computed, c.err); got != c.want {
			t.Errorf("%s against %v ± %v: %v, want %v", c.printed, c.computed, c.err, got, c.want)
		}
	}
}

func TestExactly(t *testing.T) {
	zero := number(t, "0").Exactly()
	for computed, want := range map[float64]Outcome{0.32: Misses, 1e-8: Misses, -1e-16: Rounds} {
		if got := zero.Compare(computed, 0); got != want {
			t.Errorf("exact 0 against %v: %v, want %v", computed, got, want)
		}
	}
}

// The outcome is that of the definition, worked out in rational arithmetic.
func TestCompareMatchesRationals(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 5000 {
		digits, place := rng.Int64N(1e6), rng.IntN(40)-20
		n := number(t, strconv.FormatInt(digits, 10)+"e"+strconv.Itoa(place))
		computed := n.Float() + (4*rng.Float64()-2)*math.Pow10(place)

		unit, _ := new(big.Rat).SetString("1e" + strconv.Itoa(place))
		excess := new(big.Rat).SetFloat64(computed)
		excess.Quo(excess, unit).Sub(excess, big.NewRat(digits, 1))
		want := Misses
		if new(big.Rat).Abs(excess).Cmp(big.NewRat(1, 2)) <= 0 {
			want = Rounds
		} else if excess.Sign() > 0 && excess.Cmp(big.NewRat(1, 1)) < 0 {
			want = Truncates
		}
		if got := n.Compare(computed, 0); got != want {
			t.Fatalf("%de%d against %v: %v, want %v", digits, place, computed, got, want)
		}
	}
}

func TestFormat(t *testing.T) {
	for _, c := range []struct {
		v          float64
		like, want string
	}{
		{7.4948326961234, "7.4913", "7.494832696"},
		{19.99999999999999, "20", "20"},
		{math.Copysign(0, -1), "0", "0"},
		{-math.Pi, "3.14159265358", "-3.1415926535898"},
		{0.00123, "1.2e-3", "1.23e-3"},
		{1.23e-7, "0.00000012", "0.000000123"},
		{1.23e-17, "0", "1.23e-17"},
		{1.5e20, "1", "1.5e20"},
	} {
		if got := Format(c.v, number(t, c.like)); got != c.want {
			t.Errorf("Format(%v, %s) = %s, want %s", c.v, c.like, got, c.want)
		}
	}
}

func TestFirstDifference(t *testing.T) {
	for _, c := range []struct{ printed, computed, printedRest, computedRest string }{
		{"τ = 7.4913", "7.494832696", "13", "4832696"},
		{"− 0,125", "-0.135", "25", "35"},
		{"−0.5", "0.5", "−0.5", "0.5"},
		{"9.5", "19.5", "9.5", "19.5"},
		{"1.25×10⁻³", "0.00127", "5×10⁻³", "7"},
		{"0.503", "0.5", "3", ""},
		{"1/3", "0.3", "1/3", "0.3"},
		{"0.6390", "0.6390592", "", ""},
	} {
		rest := func(text string, at int) string {
			if at < 0 {
				return ""
			}
			return text[at:]
		}
		i, j := FirstDifference(number(t, c.printed), c.computed)
		if p, q := rest(c.printed, i), rest(c.computed, j); p != c.printedRest || q != c.computedRest {
			t.Errorf("%s and %s differ from %q and %q on", c.printed, c.computed, p, q)
		}
	}
	if i, j := FirstDifference(number(t, "0").Exactly(), "0.032"); i != 0 || j != len("0.0") {
		t.Errorf("an exact 0 and 0.032 differ at %d and %d", i, j)
	}
}

func BenchmarkCompare(b *testing.B) {
	n := number(b, "7.4913")
	for b.Loop() {
		n.Compare(7.494832696, 1e-10)
	}
}
