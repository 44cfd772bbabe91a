package ode

// maxPast bounds the coefficients kept for the delays, at 256 MB.
const maxPast = 1 << 25

// A past is a ring of the pieces that a delay can still reach, followed by the
// piece under construction.
type past struct {
	ring        []Piece // its length is a power of two
	first, next int     // numbers of the oldest piece and of the pending one
	dim         int
}

func newPast(dim int) past {
	p := past{dim: dim}
	p.grow(4)
	return p
}

func (p *past) piece(k int) *Piece { return &p.ring[k&(len(p.ring)-1)] }
func (p *past) pending() *Piece    { return p.piece(p.next) }

// commit accepts the pending piece, and forgets those that ended more than
// reach before it began. It reports false when the rest are too many to keep.
func (p *past) commit(reach float64) bool {
	horizon := p.pending().From - reach
	for p.first < p.next && p.piece(p.first).To < horizon {
		p.first++
	}
	if p.next+1-p.first == len(p.ring) {
		if 2*len(p.ring)*p.dim*terms > maxPast {
			return false
		}
		p.grow(2 * len(p.ring))
	}
	p.next++
	return true
}

func (p *past) grow(size int) {
	old := *p
	p.ring = make([]Piece, size)
	block := make([][terms]float64, size*p.dim)
	for k := range p.ring {
		p.ring[k].Poly = block[k*p.dim : (k+1)*p.dim]
	}
	for k := p.first; k <= p.next && old.ring != nil; k++ {
		from, to := old.piece(k), p.piece(k)
		to.From, to.To = from.From, from.To
		copy(to.Poly, from.Poly)
	}
}

// find returns the piece that holds time t, the pending one included. Each
// delay has a cursor that moves with the solution, so a look-up takes constant
// time on average.
func (p *past) find(t float64, cursor *int) *Piece {
	k := max(*cursor, p.first)
	for k < p.next && t > p.piece(k).To {
		k++
	}
	for k > p.first && t <= p.piece(k-1).To {
		k--
	}
	*cursor = k
	return p.piece(k)
}
