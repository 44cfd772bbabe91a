package monodhaldane

import (
	"cmp"
	"fmt"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// span is the time that is shown. The paper gives none.
const span = 600

// simulation is one of the cases of Table 2, and its orbit.
type simulation struct {
	id             string
	model          *model.Model
	t3             equilibria.Point
	prey, predator []orbit.Turn
}

// simulate returns case 1 or 2. In both, γ follows β.
func simulate(c *reports.Cell, number int) simulation {
	s := simulation{id: fmt.Sprint("case", number), model: c.Model("reduced")}
	if number == 2 {
		s.model = c.With(c.With(c.With(s.model, "beta", 0.23), "x", 0.2), "y", 0.6)
	}
	return reports.Once(c, s.id, func() (simulation, error) {
		var errs [3]error
		s.t3, errs[0] = coexistence(c, s.model)
		s.prey, errs[1] = turns(c, s.model, "x", number)
		s.predator, errs[2] = turns(c, s.model, "y", number)
		return s, cmp.Or(errs[:]...)
	})
}

// turns returns the minima and maxima of a variable, of which there must be at least so many.
func turns(c *reports.Cell, m *model.Model, variable string, least int) ([]orbit.Turn, error) {
	list, err := orbit.Turns(c.Context(), m, variable, span)
	if err == nil && len(list) < least {
		err = fmt.Errorf("%s turns only %d times before t = %d", variable, len(list), span)
	}
	return list, err
}

// table2 checks the type of T₃ in the two cases.
func table2(c *reports.Cell) error {
	c.Group("Table 2", "The type of $T_3$, for $\\beta = \\gamma = 0.22$ (case 1) and $\\beta = \\gamma = 0.23$ (case 2).")
	for _, s := range []simulation{simulate(c, 1), simulate(c, 2)} {
		c.Check(s.id+".type", check.Stability{Model: s.model, Point: s.t3})
	}
	return nil
}

// checkCase checks what the paper says of both cases alike.
func checkCase(c *reports.Cell, s simulation) {
	byPaper := func(steps ...string) *check.Paper { return &check.Paper{Model: s.model, Steps: steps} }
	dip, low := s.prey[0], s.predator[0]
	c.Check(s.id+".point", check.Number{Value: s.t3.State, Err: s.t3.Err, Paper: byPaper("t3.x", "t3.y", "x; y")})
	c.Check(s.id+".roots", check.Number{Value: s.t3.Spectrum.Roots, Err: s.t3.Spectrum.Err, Paper: byPaper("A", "B", "lemma3.roots")})
	c.Check(s.id+".settles", check.Behavior{Model: s.model, State: s.t3.State})
	c.Check(s.id+".start", bySimulation(!dip.Maximum && !low.Maximum, "the prey falls until t = %.1f, and the predator until t = %.1f", dip.Time, low.Time))
	c.Check(s.id+".nearly-extinct", check.Untestable{Reason: fmt.Sprintf(
		"The paper sets no level for this. The prey's lowest value is %.4f of the carrying capacity, at t = %.1f.", dip.Value, dip.Time)})
	c.Value(s.id+"-dip", "%.4f", dip.Value)
}

func bySimulation(holds bool, format string, args ...any) check.Claim {
	return check.Claim{Evidence: []check.Evidence{{Method: "simulation", Holds: holds, Detail: fmt.Sprintf(format, args...)}}}
}

// firstCase checks section 3.3.1.
func firstCase(c *reports.Cell) error {
	s := simulate(c, 1)
	dip, low := s.prey[0], s.predator[0]
	c.Group("", "Case 1.")
	checkCase(c, s)
	c.Check("case1.recovery", bySimulation(!dip.Maximum && !low.Maximum && dip.Time < low.Time,
		"the prey grows from t = %.1f, while the predator falls until t = %.1f", dip.Time, low.Time))
	redraw(c, s, 1)
	return nil
}

// secondCase checks section 3.3.2, with the times that the paper reads from Figure 4.
func secondCase(c *reports.Cell) error {
	s := simulate(c, 2)
	solution, err := integrate.Solve(c.Context(), s.model, span)
	if err != nil {
		return err
	}
	over := func(variable int, from, to float64) any {
		before, errBefore := solution.At(from)
		after, errAfter := solution.At(to)
		if err := cmp.Or(errBefore, errAfter); err != nil {
			return err
		}
		return map[bool]string{true: "rises", false: "falls"}[after[variable] > before[variable]]
	}
	const prey, predator = 0, 1

	c.Group("", "Case 2.")
	checkCase(c, s)
	c.Check("case2.prey-falls", over(prey, 0, 50))
	c.Check("case2.predator-falls", over(predator, 0, 150))
	c.Check("case2.prey-rises", over(prey, 50, 200))
	c.Check("case2.predator-rises", over(predator, 150, 300))
	c.Check("case2.prey-falls-again", over(prey, 200, 300))
	days := func(name string, turns []orbit.Turn) []string {
		return []string{name, fmt.Sprintf("%.1f", turns[0].Time), fmt.Sprintf("%.1f", turns[1].Time)}
	}
	c.Table("", "The days on which case 2 first turns.", []string{"population", "minimum", "maximum"}, [][]string{days("prey", s.prey), days("predator", s.predator)})
	redraw(c, s, 3)
	return nil
}

// causeOfDip takes the anti-predator behavior away. If that were a cause of the prey's dip, the dip would then be shallower.
func causeOfDip(c *reports.Cell) error {
	c.Group("", "Why the prey dips.")
	for _, s := range []simulation{simulate(c, 1), simulate(c, 2)} {
		without, dip := c.With(s.model, "phi", 0), s.prey[0].Value
		prey, err := turns(c, without, "x", 1)
		if err != nil {
			return err
		}
		t3, err := coexistence(c, without)
		if err != nil {
			return err
		}
		c.Check("cause."+s.id, check.Claim{Computed: "without it the prey falls further", Evidence: []check.Evidence{
			{
				Method: "simulation", Holds: prey[0].Value > dip,
				Detail: fmt.Sprintf("at φ = 0 the prey falls to %.2g, against %.4f with it", prey[0].Value, dip),
			},
			{
				Method: "equilibrium and eigenvalues", Holds: !t3.Spectrum.Stable || t3.State[0] > dip,
				Detail: fmt.Sprintf("at φ = 0 the prey's lasting level, at a %s, is only %.4f", t3.Spectrum.Type, t3.State[0]),
			},
		}})
		c.Value(s.id+"-without", "%.2g", prey[0].Value)
	}
	c.Check("cause.defense", check.Untestable{Reason: "System (3) has no term for it that could be taken away: its response is linear in the prey."})
	dipFigure(c)
	return nil
}
