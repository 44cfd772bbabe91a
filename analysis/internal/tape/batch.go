package tape

import "gonum.org/v1/gonum/floats"

// Lanes is the number of points that RunBatch evaluates with each instruction.
const Lanes = 128

// Vector is one register of a batch: a value for each lane.
type Vector [Lanes]float64

// Broadcast returns a batch register file in which every lane holds r.
func Broadcast(r []float64) []Vector {
	vectors := make([]Vector, len(r))
	for i, v := range r {
		for lane := range Lanes {
			vectors[i][lane] = v
		}
	}
	return vectors
}

// RunBatch executes code on every lane of r. A lane gets the same bits as Run gives.
func RunBatch(code []Instr, r []Vector) {
	for _, in := range code {
		d, a, b := &r[in.Dst], &r[in.A], &r[in.B]
		switch in.Op {
		case Add:
			floats.AddTo(d[:], a[:], b[:])
		case Sub:
			floats.SubTo(d[:], a[:], b[:])
		case Div:
			floats.DivTo(d[:], a[:], b[:])
		case Neg:
			floats.ScaleTo(d[:], -1, a[:])
		case Sqr:
			multiply(d, a, a)
		case Mul:
			multiply(d, a, b)
		default:
			c := &r[in.C]
			for i := range Lanes {
				d[i] = in.Op.Apply(a[i], b[i], c[i])
			}
		}
	}
}

// multiply is unrolled by hand, since gonum has no vector instructions for it.
func multiply(d, a, b *Vector) {
	for i := 0; i < Lanes; i += 8 {
		d[i], d[i+1], d[i+2], d[i+3] = a[i]*b[i], a[i+1]*b[i+1], a[i+2]*b[i+2], a[i+3]*b[i+3]
		d[i+4], d[i+5], d[i+6], d[i+7] = a[i+4]*b[i+4], a[i+5]*b[i+5], a[i+6]*b[i+6], a[i+7]*b[i+7]
	}
}
