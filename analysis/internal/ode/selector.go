package ode

import "math"

// A selector chooses between the explicit and the implicit method, in the
// manner of Petzold (SIAM J. Sci. Stat. Comput. 4, 1983): by the product of the
// step and the Jacobian's largest eigenvalue.
type selector struct {
	explicit *explicit
	radau    *radau // made when first needed
	n        int
	stiff    bool
	votes    int // recent steps that speak for the other method
	patience int // the votes that it takes to turn implicit
	stay     int // steps since the last change
}

const leastPatience = 15

func newSelector(n, dim int) selector {
	return selector{explicit: newExplicit(dim), n: n, patience: leastPatience + n}
}

func (c *selector) method() method {
	if c.stiff {
		return c.radau
	}
	return c.explicit
}

// observe takes note of an accepted step of length h. At a tight tolerance a
// fast mode holds the explicit step back well before it would turn unstable. So
// the implicit method is tried once the step is twice as long as that mode
// would allow if it were alive, and is tried less often if it did not pay.
func (c *selector) observe(h, accuracy float64) {
	c.stay++
	vote, needed := c.explicit.stiffness > min(3, 12*math.Sqrt(math.Sqrt(math.Sqrt(accuracy)))), c.patience
	if c.stiff {
		// The implicit step must make up for its linear algebra.
		vote, needed = h*c.radau.radius() < 4+float64(c.n)/4, 10
	}
	if vote {
		c.votes++
	} else {
		c.votes = max(0, c.votes-1)
	}
	if c.votes < needed {
		return
	}
	switch {
	case !c.stiff && c.radau == nil:
		c.radau = newRadau(c.n, len(c.explicit.k))
	case c.stiff && c.stay < 3*needed:
		c.patience = min(2*c.patience, 2000)
	case c.stiff:
		c.patience = leastPatience + c.n
	}
	c.stiff, c.votes, c.stay = !c.stiff, 0, 0
}
