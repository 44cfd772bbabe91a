package equilibria

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/parallel"
)

// compare orders states. Coordinates that agree to ten digits count as equal, so
// that rounding does not decide the order.
func compare(a, b []float64) int {
	return slices.CompareFunc(a, b, func(u, v float64) int {
		if math.Abs(u-v) > 1e-8*math.Abs(u) {
			return cmp.Compare(u, v)
		}
		return cmp.Compare(round(u, 10), round(v, 10))
	})
}

// report turns the census into a Set.
func (c *census) report(ctx context.Context) (Set, error) {
	m := (*model.Model)(c.sys)
	var roots []root
	for _, r := range c.roots {
		r.state = r.at()
		switch _, err := m.Jacobians(r.state); {
		case len(c.continua) > 0 && c.onContinuum(r.state):
			c.noteContinuum(r.state)
		case err != nil:
			c.addSingular(Singular{r.state, true, "there is an equilibrium, but the Jacobian is not defined"})
		case r.proven || c.credible(r):
			roots = append(roots, r)
		}
	}
	slices.SortFunc(roots, func(a, b root) int { return cmp.Or(compare(a.state, b.state), slices.Compare(a.state, b.state)) })
	slices.SortFunc(c.singular, func(a, b Singular) int { return compare(a.State, b.State) })
	set := Set{Points: make([]Point, len(roots)), Box: m.Box(), Singular: c.singular, Continua: c.continua, Open: c.sentences()}
	set.Complete = len(set.Open) == 0
	err := parallel.Each(ctx, len(roots), func(i int) (err error) {
		set.Points[i], err = roots[i].point(m)
		return err
	})
	if err != nil {
		return Set{}, err
	}
	return set, nil
}

// sentences returns the text of Open.
func (c *census) sentences() []string {
	var open []string
	for _, x := range c.continua {
		open = append(open, fmt.Sprintf("The equilibria are not isolated: a continuum of them passes through %s. Isolated ones beside it may have been missed.", format(x)))
	}
	doubts := c.doubts
	for _, s := range c.singular {
		sentence, radius := fmt.Sprintf("At %s %s.", format(s.State), s.Reason), 0.0
		doubts = slices.DeleteFunc(doubts, func(d doubt) bool {
			same := compare(d.at, s.State) == 0
			if same {
				radius = max(radius, d.radius, slack)
			}
			return same
		})
		if radius > 0 {
			open = append(open, sentence+fmt.Sprintf(" Equilibria within %.1g of it are not excluded.", radius))
		} else if s.Vanishes {
			open = append(open, sentence)
		}
	}
	for _, d := range doubts {
		open = append(open, fmt.Sprintf("At %s the equations are not smooth, and equilibria within %.1g of it are not excluded.", format(d.at), max(d.radius, slack)))
	}
	open = append(open, c.open...)
	if extra := len(open) - maxListed; extra > 1 {
		open = append(open[:maxListed-1], open[len(open)-1], fmt.Sprintf("There are %d more such places.", extra))
	}
	return open
}
