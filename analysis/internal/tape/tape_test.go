package tape

import (
	"math"
	"testing"
)

func evaluate(g *Graph, output ID, inputs ...float64) float64 {
	p := g.Compile([]ID{output}, len(inputs), len(inputs))
	return p.Registers(inputs)[p.Out[0]]
}

func TestDerivativesMatchDifferences(t *testing.T) {
	const h = 1e-6
	for op := Add; op <= Erf; op++ {
		g, at := NewGraph(), 0.4
		if op == Acosh {
			at = 1.4
		}
		x := g.Input(0)
		f := g.Op(op, []ID{x, g.Op(Cos, x), g.Op(Exp, x)}[:op.Arity()]...)
		for order := 1; order <= 3; order++ {
			want := (evaluate(g, f, at+h) - evaluate(g, f, at-h)) / (2 * h)
			f = g.Derive([]ID{f}, 0)[0]
			if got := evaluate(g, f, at); !(math.Abs(got-want) <= 1e-7*(1+math.Abs(want))) {
				t.Errorf("operation %d, derivative %d: got %v, want %v", op, order, got, want)
			}
		}
	}
}

func TestWholePowersAreDefinedForANegativeBase(t *testing.T) {
	g := NewGraph()
	for k := -5.0; k <= 5; k++ {
		if got, want := evaluate(g, g.Op(Pow, g.Input(0), g.Const(k)), -2), math.Pow(-2, k); got != want {
			t.Errorf("(-2)^%v = %v, want %v", k, got, want)
		}
	}
}

func TestQuotientDividesOnlyByAFactor(t *testing.T) {
	g := NewGraph()
	x, y := g.Input(0), g.Input(1)
	e := g.Op(Sub, g.Op(Mul, x, y), g.Op(Sqr, x))
	if q, ok := g.Quotient(e, x); !ok || evaluate(g, q, 0, 3) != 3 {
		t.Error("(xy − x²)/x is not y at x = 0")
	}
	if _, ok := g.Quotient(e, y); ok {
		t.Error("y is taken for a factor of xy − x²")
	}
}
