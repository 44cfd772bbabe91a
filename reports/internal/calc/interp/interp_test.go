package interp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"
	"time"

	"go.starlark.net/starlark"
	"pgregory.net/rapid"

	"github.com/recount/recount/internal/source"
)

func run(ctx context.Context, s *Session, code string) (last starlark.Value, err error) {
	err = s.Run(ctx, source.Excerpt("n.md", 10, 1, code), func(v starlark.Value) error {
		last = v
		return nil
	})
	return last, err
}

func quiet(limits Limits) *Session { return New(limits, func(string) {}) }

func cases(t testing.TB, file string) (all [][2]string) {
	data, err := os.ReadFile("testdata/" + file)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(data)) {
		if code, want, ok := strings.Cut(strings.TrimSpace(line), " → "); ok && line[0] != '#' {
			all = append(all, [2]string{strings.ReplaceAll(code, "⏎", "\n"), want})
		}
	}
	return all
}

func TestValuesArePythons(t *testing.T) {
	for _, c := range cases(t, "values.txt") {
		v, err := run(t.Context(), quiet(Limits{}), c[0])
		if err != nil {
			t.Errorf("%s: %v", c[0], err)
		} else if got, _ := (Printer{Quote: true}).Sprint(v); got != c[1] {
			t.Errorf("%s = %s, want %s", c[0], got, c[1])
		}
	}
}

func TestFaultsSayWhereAndWhatToWrite(t *testing.T) {
	for _, c := range cases(t, "faults.txt") {
		_, err := run(t.Context(), quiet(Limits{}), c[0])
		place, words, _ := strings.Cut(c[1], " ")
		var fault *source.Error
		if !errors.As(err, &fault) || !strings.HasPrefix(err.Error(), "n.md:"+place+": ") || !strings.Contains(fault.Message+fault.Hint, words) {
			t.Errorf("%s: want %s, got %v", c[0], c[1], err)
		}
	}
}

func TestCellsShareOneScope(t *testing.T) {
	var printed strings.Builder
	s := New(Limits{}, func(text string) { printed.WriteString(text) })
	for _, code := range []string{
		"k = 1\nseen = []\ndef f():\n    seen.append(k)\n    return later/k",
		"later = 6\nk = 2\nprint(f(), end=' ')",
		"k += 1\nprint(f(), seen, sep='|')",
	} {
		if _, err := run(t.Context(), s, code); err != nil {
			t.Fatal(err)
		}
	}
	if want := "3.0 2.0|[2, 3]\n"; printed.String() != want {
		t.Errorf("printed %q, want %q", printed.String(), want)
	}
	if _, err := run(t.Context(), s, "k = 0\nf()"); err == nil || !strings.Contains(err.Error(), "return later/k") {
		t.Errorf("a fault in an earlier cell's function should quote it: %v", err)
	}
	if v, err := run(t.Context(), s, "k"); err != nil || v.String() != "0" {
		t.Errorf("after a fault, k = %v, %v", v, err)
	}
}

func TestLimits(t *testing.T) {
	const twins = "a, b = [1], [1]\nfor _ in range(99): a, b = [a, a], [b, b]\n"
	for _, c := range []struct {
		limits     Limits
		code, want string
	}{
		{Limits{Steps: 1e5}, "while True: pass", "limit of 100000 steps"},
		{Limits{}, "def f(n): return f(n + 1)\nf(0)", "limit of 1000"},
		{Limits{}, "def f(n): return sorted([n], key=f)\nf(0)", "limit of 1000"},
		{Limits{Time: time.Millisecond}, "while True: pass", "longer than the limit of 1ms"},
		{Limits{Time: time.Millisecond}, twins + "a == b", "longer than the limit of 1ms"},
		{Limits{Memory: 16 << 20}, "xs = []\nwhile True: xs.append([0]*10**4)", "limit of 16 MiB"},
		{Limits{Memory: 16 << 20}, "a = [0]*10**4\nxs = [a[:] for _ in a]", "limit of 16 MiB"},
		{Limits{Memory: 16 << 20}, "a = None\nwhile True: a = {1: a}", "limit of 16 MiB"},
		{Limits{}, strings.Repeat("1+", 2000) + "1", "limit of 1000"},
		{Limits{}, strings.Repeat("(", 2000) + strings.Repeat(")", 2000), "nested too deeply"},
		{Limits{}, strings.Repeat("x=1\n", 1<<19), "limit of 1 MiB"},
	} {
		if _, err := run(t.Context(), quiet(c.limits), c.code); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.60s: got %v, want %s", c.code, err, c.want)
		}
	}
	if _, err := run(t.Context(), quiet(Limits{Memory: 16 << 20}), "for _ in range(500): xs = [0]*10**4"); err != nil {
		t.Errorf("garbage counts against the limit: %v", err)
	}
}

func TestInterrupt(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	s := New(Limits{Steps: math.MaxInt64}, func(string) { cancel() })
	if _, err := run(ctx, s, "print()\nwhile True: pass"); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// A formula at any point within the error of x stays within the error of its result.
func TestErrorsEnclose(t *testing.T) {
	formulas := []string{"x*x - 3*x", "1/(x - 0.1)", "sqrt(x)**3", "abs(cmath.sqrt(-x) + 1)", "max(x, 2)", "-x % 7", "round(x, 3)", "sum([x, exp(x)])", "(x*1j).im"}
	for _, formula := range formulas {
		for i := range 40 {
			x, doubt := 0.5+0.0625*float64(i), 1e-4
			at := func(v starlark.Value) Number {
				s := quiet(Limits{})
				s.Bind("x", v)
				result, err := run(t.Context(), s, formula)
				if err != nil {
					t.Fatal(err)
				}
				n, _ := AsNumber(result)
				return n
			}
			estimate := at(Real(x, doubt))
			for _, shift := range []float64{-0.99, 0.5, 0.99} {
				if gap := math.Abs(at(starlark.Float(x+shift*doubt)).Float() - estimate.Float()); gap > estimate.Err || estimate.Err > 100*doubt {
					t.Errorf("%s at %g moves by %g, but its error is %g", formula, x, gap, estimate.Err)
				}
			}
		}
	}
}

func TestComputedFloatIsAFloat(t *testing.T) {
	s := quiet(Limits{})
	s.Bind("x", Real(2, 1e-9))
	v, err := run(t.Context(), s, `type(x), x == 2, x in [2], sorted([(3, 0), (x, 1), (1.5, 2)]), int(x), "%.1f %d" % (x, x), x.error, (1/(x - 2 + 1e-10)).error`)
	if err != nil {
		t.Fatal(err)
	}
	const want = `("float", True, True, [(1.5, 2), (2.0, 1), (3, 0)], 2, "2.0 2", 1e-09, inf)`
	if got, _ := (Printer{}).Sprint(v); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// Any chain of signs, products and powers equals the same with Python's grouping spelled out.
func TestPowerGroupsAsInPython(t *testing.T) {
	for seed := range 300 {
		var factor func(t *rapid.T, depth int) (bare, grouped string)
		factor = func(t *rapid.T, depth int) (string, string) {
			sign, base := rapid.SampledFrom([]string{"", "-"}).Draw(t, "sign"), rapid.SampledFrom([]string{"1.25", "0.5", "1.5"}).Draw(t, "base")
			if depth == 0 || rapid.Bool().Draw(t, "last") {
				return sign + base, sign + base
			}
			bare, grouped := factor(t, depth-1)
			return sign + base + "**" + bare, fmt.Sprintf("%spow(%s, %s)", sign, base, grouped)
		}
		code := rapid.Custom(func(t *rapid.T) string {
			bare, grouped := factor(t, 3)
			for range 3 {
				op := rapid.SampledFrom([]string{"*", "/", "+", " - ", "%"}).Draw(t, "op")
				b, g := factor(t, 3)
				bare, grouped = bare+op+b, grouped+op+g
			}
			return bare + " == " + grouped
		}).Example(seed)
		if v, err := run(t.Context(), quiet(Limits{}), code); v != starlark.True {
			t.Errorf("%s: %v, %v", code, v, err)
		}
	}
}

// FuzzRun covers package dialect too: no text panics, and every fault has a place in the cell.
func FuzzRun(f *testing.F) {
	for _, c := range append(cases(f, "values.txt"), cases(f, "faults.txt")...) {
		if !strings.Contains(c[1], "limit") && !strings.Contains(c[1], "too large") {
			f.Add(c[0])
		}
	}
	f.Fuzz(func(t *testing.T, code string) {
		_, err := run(t.Context(), quiet(Limits{Steps: 1e4, Time: time.Second}), code)
		if err == nil {
			return
		}
		var fault *source.Error
		if !errors.As(err, &fault) || fault.At.File == nil || fault.At.Start > len(code) || !strings.HasPrefix(err.Error(), "n.md:") {
			t.Fatalf("no place in %v", err)
		}
		if strings.Contains(fault.Message, "internal error") && !strings.Contains(code, "internal") {
			t.Fatal(err)
		}
	})
}

func BenchmarkLoop(b *testing.B) {
	for b.Loop() {
		if _, err := run(b.Context(), quiet(Limits{}), "x = 0.3\nfor _ in range(10000): x = 3.7*x*(1 - x)"); err != nil {
			b.Fatal(err)
		}
	}
}
