package tape

// Lanes is the number of points that RunBatch evaluates with each instruction.
const Lanes = 64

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
			for i := 0; i < Lanes; i += 4 {
				d[i], d[i+1], d[i+2], d[i+3] = a[i]+b[i], a[i+1]+b[i+1], a[i+2]+b[i+2], a[i+3]+b[i+3]
			}
		case Sub:
			for i := 0; i < Lanes; i += 4 {
				d[i], d[i+1], d[i+2], d[i+3] = a[i]-b[i], a[i+1]-b[i+1], a[i+2]-b[i+2], a[i+3]-b[i+3]
			}
		case Mul:
			for i := 0; i < Lanes; i += 4 {
				d[i], d[i+1], d[i+2], d[i+3] = a[i]*b[i], a[i+1]*b[i+1], a[i+2]*b[i+2], a[i+3]*b[i+3]
			}
		case Div:
			for i := 0; i < Lanes; i += 4 {
				d[i], d[i+1], d[i+2], d[i+3] = a[i]/b[i], a[i+1]/b[i+1], a[i+2]/b[i+2], a[i+3]/b[i+3]
			}
		default:
			c := &r[in.C]
			for i := range Lanes {
				d[i] = in.Op.Apply(a[i], b[i], c[i])
			}
		}
	}
}
