package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/recount/recount/analysis/internal/tape"
)

// number draws from ordinary, special and extreme values.
func number(rng *rand.Rand) float64 {
	switch rng.IntN(8) {
	case 0:
		return float64(rng.IntN(7) - 3)
	case 1:
		return 0
	case 2:
		return math.Ldexp(rng.Float64()-0.5, rng.IntN(2090)-1070)
	case 3:
		return float64(rng.IntN(9)-4) * math.Pi / 2
	}
	return 3 * rng.NormFloat64()
}

// draw returns an interval and one of its points.
func draw(rng *rand.Rand) (Interval, float64) {
	v := number(rng)
	x := Point(v)
	for range rng.IntN(3) {
		x = x.Hull(Point([]float64{number(rng), v + rng.NormFloat64()*1e-3, v * (1 + 1e-15)}[rng.IntN(3)]))
	}
	switch rng.IntN(24) {
	case 0:
		x.Lo = -inf
	case 1:
		x.Hi = inf
	}
	return x, v
}

func TestArithmeticEnclosesTheExactResult(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	exact := map[tape.Op]func(z, x, y *big.Rat) *big.Rat{
		tape.Add: (*big.Rat).Add, tape.Sub: (*big.Rat).Sub, tape.Mul: (*big.Rat).Mul, tape.Div: (*big.Rat).Quo,
	}
	rat := func(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }
	for range 40000 {
		op := tape.Add + tape.Op(rng.IntN(4))
		a, u := draw(rng)
		b, v := draw(rng)
		if op == tape.Div && v == 0 {
			continue
		}
		y, _ := apply(op, a, b)
		want := exact[op](new(big.Rat), rat(u), rat(v))
		if y.Empty() || y.Lo > -inf && rat(y.Lo).Cmp(want) > 0 || y.Hi < inf && rat(y.Hi).Cmp(want) < 0 {
			t.Fatalf("operation %d on %v and %v gives %v, without the value at %v and %v", op, a, b, y, u, v)
		}
	}
}

func TestExactResultsStayExact(t *testing.T) {
	if y := Point(3).Mul(Point(0.5)).Sub(Point(9).sqrt().div(Point(2))); !y.Zero() {
		t.Errorf("3·0.5 − √9/2 is %v", y)
	}
	if y := Point(1).div(Point(3)); y.Hi != above(y.Lo) {
		t.Errorf("1/3 is %v, not two neighbouring numbers", y)
	}
}

func TestEveryOperationAndItsPreimage(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for op := tape.Add; op <= tape.Erf; op++ {
		for i := 0; i < 20000 && op != tape.If; i++ {
			a, u := draw(rng)
			b, v := draw(rng)
			want := op.Apply(u, v, 0)
			if op == tape.Atan2 && u < 0 {
				want = -math.Abs(want) // the library loses the sign if u/v underflows
			}
			y, flaw := apply(op, a, b)
			if math.IsNaN(y.Lo) || math.IsNaN(y.Hi) || math.IsNaN(want) && flaw&Undefined == 0 {
				t.Fatalf("operation %d on %v and %v gives %v with flaw %d, and %v at %v and %v", op, a, b, y, flaw, want, u, v)
			}
			if want-want != 0 {
				continue
			}
			if !y.Has(want) {
				t.Fatalf("operation %d on %v and %v gives %v, without %v at %v and %v", op, a, b, y, want, u, v)
			}
			if y, _ = apply(op, Point(u), Point(v)); !preimage(op, y, a, b).Has(u) {
				t.Fatalf("the preimage of %v under operation %d in %v, with %v, loses %v", y, op, a, b, u)
			}
		}
	}
}

// expression builds a random function of two inputs, rich in quotients that cancel.
func expression(rng *rand.Rand, g *tape.Graph) tape.ID {
	nodes := []tape.ID{g.Input(0), g.Input(1), g.Const(2), g.Input(0)}
	pick := func() tape.ID { return nodes[len(nodes)-1-rng.IntN(1+rng.IntN(len(nodes)))] }
	for range 1 + rng.IntN(7) {
		a, b := pick(), pick()
		var id tape.ID
		switch op := tape.Add + tape.Op(rng.IntN(int(tape.Erf-tape.Add)+1)); rng.IntN(8) {
		case 0:
			id = g.Op(tape.Div, g.Op(tape.Mul, a, pick()), g.Op(tape.Add, a, b))
		case 1:
			id = g.Op(tape.Div, g.Op(tape.Sub, g.Op(tape.Sqr, a), b), g.Op(tape.Add, a, b))
		case 2:
			id = g.Op(tape.Div, g.Op(tape.Sin, a), g.Op(tape.Sub, tape.One, g.Op(tape.Exp, g.Op(tape.Neg, a))))
		case 3:
			id = g.Op(tape.If, g.Op(tape.Less, a, b), pick(), pick())
		case 4:
			id = g.Op(tape.Add+tape.Op(rng.IntN(4)), a, b)
		default:
			id = g.Op(op, []tape.ID{a, b, pick()}[:op.Arity()]...)
		}
		nodes = append(nodes, id)
	}
	return nodes[len(nodes)-1]
}

// A zero is planted by subtracting the function's value at a point.
func TestNarrowKeepsEveryZero(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	shrunk := 0
	for i := range 60000 {
		g := tape.NewGraph()
		program := g.Compile([]tape.ID{g.Op(tape.Sub, expression(rng, g), g.Input(2))}, 3, 0)
		m := New(program, program.Registers(nil), 0)
		point := []Interval{Point(2 * rng.NormFloat64()), Point(2 * rng.NormFloat64()), Point(0)}
		if m.Eval(point); m.Flaw(0) != 0 || !m.Out(0).Bounded() {
			continue
		}
		box := []Interval{point[0].Hull(Point(number(rng))), point[1].Hull(Point(number(rng))), m.Out(0)}
		start := slices.Clone(box)
		if ok, _ := m.Narrow(box, []bool{true}); !ok || !box[0].Has(point[0].Lo) || !box[1].Has(point[1].Lo) {
			t.Fatalf("case %d: %v narrows %v to %v (%v), losing %v", i, program.Body, start, box, ok, point)
		}
		if box[0] != start[0] {
			shrunk++
		}
	}
	if shrunk < 5000 {
		t.Errorf("only %d boxes shrank", shrunk)
	}
}

func TestKrawczyk(t *testing.T) {
	g := tape.NewGraph()
	f := []tape.ID{g.Op(tape.Sub, g.Op(tape.Sqr, g.Input(0)), g.Const(2))}
	machine := func(outputs []tape.ID) *Machine {
		p := g.Compile(outputs, 1, 0)
		return New(p, p.Registers(nil), 0)
	}
	s := NewSystem(machine(f), machine(g.Derive(f, 0)), 1)
	for x, want := range map[Interval]Finding{
		{1.3, 1.5}: {Smooth: true, Unique: true, Regular: true},
		{1.5, 1.7}: {Smooth: true, Empty: true},
		{-2, 3}:    {Smooth: true},
	} {
		image, narrowed := make([]Interval, 1), make([]Interval, 1)
		if got := s.Krawczyk([]Interval{x}, []int{0}, image, narrowed); got != want || !got.Empty && !narrowed[0].Has(math.Sqrt2) {
			t.Errorf("x² − 2 on %v: got %+v and %v, want %+v", x, got, narrowed, want)
		}
	}
}
