package expr_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

func parse(text string) (*expr.Node, error) { return expr.Parse(source.Text("e", text), nil) }

var groupings = map[string]string{
	"-x^2":               "-x^2",
	"(-x)²":              "(-x)^2",
	"2^3**4":             "2^(3^4)",
	"a − (b − c)":        "a - (b - c)",
	"a/(b·c)":            "a/(b*c)",
	"2x[1] {y + 1}":      "2*x(1)*(y + 1)",
	"√x⁻¹":               "sqrt(x)^(-1)",
	"𝑎 ≤ 𝛽 = c.":         "a <= β == c",
	"(a or b) and not c": "(a or b) and not c",
}

func TestGrouping(t *testing.T) {
	for text, want := range groupings {
		if n, err := parse(text); err != nil || n.String() != want {
			t.Errorf("%s is read as %v, %v; want %s", text, n, err, want)
		}
	}
}

// value is a digest of a tree: two trees that group differently almost never agree in it.
func value(n *expr.Node) float64 {
	args := make([]float64, len(n.Args))
	for i, a := range n.Args {
		args[i] = value(a)
	}
	switch {
	case n.Kind == expr.Number:
		return n.Value
	case n.Kind == expr.Unary && n.Op == "-":
		return -args[0]
	}
	v := float64(len(n.Name) + n.Primes)
	for _, r := range n.Op + strings.Join(n.Ops, "") {
		v += float64(r)
	}
	for _, a := range args {
		v = math.Sin(v*1.7 + a)
	}
	return v
}

func FuzzTextReadsBack(f *testing.F) {
	for text := range groupings {
		f.Add(text)
	}
	f.Add("g''(x, 1e-3)/-(y + ρ₁) # note")
	f.Fuzz(func(t *testing.T, text string) {
		n, err := parse(text)
		if err != nil {
			return
		}
		if expr.TeX(n) == "" {
			t.Errorf("%q has no TeX", text)
		}
		again, err := parse(n.String())
		if err != nil && strings.Contains(err.Error(), "limit") {
			return
		}
		if err != nil || value(again) != value(n) {
			t.Errorf("%q is written as %q, which reads back as %v, %v", text, n, again, err)
		}
	})
}

func FuzzStatements(f *testing.F) {
	for _, seed := range []string{"x' = 1 +\n x; a = 2, b = a", "0 <= x, y <= 5\nx, y >= 0", "g(s) = s(1 - s(t - 1)).", "x = (1\ny = 2]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		defs, bounds, err := expr.Statements(source.Text("e", text), func(_ []expr.Definition, name string) bool { return name >= "x" })
		for _, d := range defs {
			if err == nil {
				_, err = d.Right(func(_ string, inside []string) bool { return !slices.Contains(inside, "t") })
			}
		}
		if err != nil && !strings.HasPrefix(err.Error(), "e:") {
			t.Errorf("the error names no place: %v", err)
		}
		for _, b := range bounds {
			if b.Name == nil || b.Lo == nil && b.Hi == nil {
				t.Errorf("%q gives the empty bound %+v", text, b)
			}
		}
	})
}
