package ratiomap

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// leastStep is where continuation starts, since at h = 0 every state is a fixed point.
const leastStep = 0.01

// firstBranch follows E₁ in h, far enough for both of its multipliers to leave the unit circle.
func firstBranch(c *reports.Cell) bifurcation.Diagram {
	return reports.Once(c, "first branch", func() (bifurcation.Diagram, error) {
		d, err := bifurcation.Through(c.Context(), c.Model("euler"), []float64{1, 0}, "h", leastStep, 50)
		if err == nil && len(d.Points) < 2 {
			err = errors.New("there are fewer than two bifurcations of E₁")
		}
		return d, err
	})
}

// firstCascade follows the cycles that are born at the first flip.
func firstCascade(c *reports.Cell) bifurcation.Cascade {
	return reports.Once(c, "cascade", func() (bifurcation.Cascade, error) {
		cascade, err := bifurcation.Doublings(c.Context(), c.Model("euler"), "h", 2, 3, 6)
		if err == nil && !cascade.Accumulates {
			err = errors.New("the period doublings do not accumulate for 2 ≤ h ≤ 3")
		}
		return cascade, err
	})
}

// firstSimulation checks the numbers of the first simulation.
func firstSimulation(c *reports.Cell) error {
	m := c.Model("euler")
	found, err := equilibria.Find(c.Context(), m)
	if err != nil {
		return err
	}
	e1, _ := found.Nearest([]float64{1, 0})
	h1, h2 := firstBranch(c).Points[0], firstBranch(c).Points[1]

	c.Group("", "The first simulation.")
	c.Check("first.e1", e1)
	c.Check("first.interior", len(found.Positive()))
	c.Check("first.h1", check.Number{Value: h1.At, Err: h1.Err, Paper: &check.Paper{Model: m, Steps: []string{"h1"}}})
	c.Check("first.h2", check.Number{Value: h2.At, Err: h2.Err, Paper: &check.Paper{Model: m, Steps: []string{"h2"}}})
	c.Check("first.stable", check.StableOn{Model: m, State: e1.State, Param: "h", Lo: leastStep, Hi: 3})
	c.Check("first.type", h1.Type)
	c.Value("h1", "%.4f", h1.At)
	c.Value("flip-kind", "%s", h1.Criticality)
	return nil
}

// regimes are our steps for Figure 2, one for each behavior that the paper names.
var regimes = []struct {
	id, name string
	h        float64
}{
	{"settles", "fixed point", 2.1}, {"period2", "period 2", 2.5}, {"period4", "period 4", 2.8},
	{"period8", "period 8", 2.84}, {"period16", "period 16", 2.852}, {"chaos", "chaos", 2.9},
}

// cascade checks what the paper reads from Figures 1 and 2.
func cascade(c *reports.Cell) error {
	m, doublings := c.Model("euler"), firstCascade(c)
	var periods []float64
	var rows [][]string
	for _, d := range doublings.Points[:4] {
		periods = append(periods, float64(d.Period))
		rows = append(rows, []string{fmt.Sprint("period ", d.Period), fmt.Sprintf("%.6f", d.At)})
	}
	c.Table("", "Where each period begins, by continuation of the cycles. The paper does not print these.",
		[]string{"orbit", "begins at h"}, append(rows, []string{"chaos", fmt.Sprintf("%.6f", doublings.Limit)}))
	c.Value("chaos", "%.4f", doublings.Limit)

	c.Group("", "What Figures 1 and 2 are said to show.")
	c.Check("first.periods", periods)
	for _, r := range regimes {
		c.Check("first."+r.id, check.Behavior{Model: c.With(m, "h", r.h), State: doublings.Points[0].State, Note: fmt.Sprintf("At h = %v.", r.h)})
	}
	c.Check("first.window", check.Behavior{Model: c.With(m, "h", 2.92), Note: "At h = 2.92."})
	c.Check("first.predator", predatorDiesOut(c, m))
	return nil
}

func predatorDiesOut(c *reports.Cell, m *model.Model) any {
	sweep := orbit.Sweep{Values: 101, Transient: 1000, Keep: 16}
	columns, err := orbit.Diagram(c.Context(), m, "h", 2, 3, sweep)
	if err != nil {
		return err
	}
	var largest float64
	for _, column := range columns {
		if column.Points == nil {
			return fmt.Errorf("the orbit diverges at h = %v", column.At)
		}
		largest = max(largest, floats.Norm(column.Points[1], math.Inf(1)))
	}
	return check.Claim{Evidence: []check.Evidence{{
		Method: "simulation", Holds: largest < 1e-12,
		Detail: fmt.Sprintf("|v| is at most %.0e after %d steps, at %d values of h from 2 to 3", largest, sweep.Transient, sweep.Values),
	}}}
}

// second is the map with the parameters and the start of the second simulation. Its h is ours.
func second(c *reports.Cell) *model.Model {
	m := c.With(c.With(c.With(c.Model("euler"), "omega", 0.7), "delta", 0.1), "rho2", 0.1)
	return c.With(c.With(c.With(m, "u", 0.5), "v", 0.6), "h", 4.6)
}

func secondPoints(c *reports.Cell) equilibria.Set {
	return reports.Once(c, "second points", func() (equilibria.Set, error) {
		found, err := equilibria.Find(c.Context(), second(c))
		if err == nil && len(found.Positive()) == 0 {
			err = errors.New("the second simulation has no interior fixed point")
		}
		return found, err
	})
}

// secondBorder is the bifurcation at which E* loses its stability.
func secondBorder(c *reports.Cell) bifurcation.Point {
	return reports.Once(c, "second border", func() (bifurcation.Point, error) {
		d, err := bifurcation.Through(c.Context(), second(c), secondPoints(c).Positive()[0].State, "h", leastStep, 10)
		if err != nil || len(d.Points) == 0 {
			return bifurcation.Point{}, cmp.Or(err, errors.New("there is no bifurcation of E* for h ≤ 10"))
		}
		return d.Points[0], nil
	})
}

// secondSimulation checks the numbers of the second simulation, and what is read from Figures 3 and 4.
func secondSimulation(c *reports.Cell) error {
	m, border, star := second(c), secondBorder(c), secondPoints(c).Positive()[0]
	e1, _ := secondPoints(c).Nearest([]float64{1, 0})
	critical := c.With(m, "h", border.At)
	jacobians, err := critical.Jacobians(star.State)
	if err != nil {
		return err
	}
	trace, determinant := mat.Trace(jacobians[0]), mat.Det(jacobians[0])
	a, b := coefficients(trace, determinant, border.At)
	byPaper := func(steps ...string) *check.Paper {
		return &check.Paper{Model: critical, Steps: append([]string{"A", "B"}, steps...)}
	}

	c.Group("", "The second simulation.")
	c.Check("second.e1", e1)
	c.Check("second.interior", check.Number{Value: star.State, Err: star.Err, Paper: &check.Paper{Model: m, Steps: []string{"interior.u", "interior.v", "u; v"}}})
	c.Check("second.e1-type", check.Stability{Model: m, Point: e1, Note: "At h = 4.6."})
	c.Check("second.stable", check.StableOn{Model: m, State: star.State, Param: "h", Lo: leastStep, Hi: 5})
	c.Check("second.hat0", check.Number{Value: border.At, Err: border.Err, Paper: byPaper("hat0")})
	c.Check("second.start", check.Number{Value: c.Model("euler").Initial(), Note: "Beside it stands the start of the first simulation."})
	c.Check("second.A", check.Number{Value: a, Paper: &check.Paper{Model: m, Steps: []string{"A"}}})
	c.Check("second.B", check.Number{Value: b, Paper: &check.Paper{Model: m, Steps: []string{"B"}}})
	c.Check("second.Delta", check.Number{Value: a*a - 4*b, Paper: byPaper("trace", "determinant", "Delta"), Note: "The paper's formula is evaluated at ĥ₀."})
	c.Check("second.h4", check.Number{Paper: byPaper("h4")})
	c.Check("second.h5", check.Number{Paper: byPaper("h5")})
	c.Check("second.type", border.Type)
	c.Check("second.settles", check.Behavior{Model: m, State: star.State, Note: "At h = 4.6."})
	c.Check("second.curve", check.Behavior{Model: c.With(m, "h", 4.8), Note: "At h = 4.8."})

	c.Value("hat0", "%.4f", border.At)
	c.Value("curve-kind", "%s", border.Criticality)
	c.Value("Delta-defined", "%.6f", trace*trace-4*determinant)
	c.Value("Delta-used", "%.6f", a*a-4*b)
	c.Value("v-star", "%.4f", star.State[1])
	c.Value("v-over-u", "%.4g", star.State[1]/star.State[0])
	return nil
}

// conclusions checks what section 4 adds to the theorems, at the parameters of the second simulation.
func conclusions(c *reports.Cell) error {
	flow, err := equilibria.Find(c.Context(), c.Model("flow"))
	if err != nil {
		return err
	}
	fixed := secondPoints(c)
	same := slices.EqualFunc(flow.Points, fixed.Points, func(p, q equilibria.Point) bool { return floats.EqualApprox(p.State, q.State, 1e-12) })
	star := fixed.Positive()[0].State
	small, err := audit.Probe(c, second(c), star)
	if err != nil {
		return err
	}
	large, err := audit.Probe(c, c.With(second(c), "h", 5), star)
	if err != nil {
		return err
	}

	c.Group("", "The conclusions.")
	c.Check("conclusion.same-points", check.Claim{Evidence: []check.Evidence{{
		Method: "interval search", Holds: same, Detail: fmt.Sprintf("the flow has %s, and the map %s", listed(flow), listed(fixed)),
	}}})
	c.Check("conclusion.step", check.Claim{Evidence: []check.Evidence{{
		Method: "simulation", Holds: small.Holds != large.Holds, Detail: "at h = 4.6, " + small.Detail + "; at h = 5, " + large.Detail,
	}}})
	return nil
}

func listed(set equilibria.Set) string {
	var list []string
	for _, p := range set.Points {
		list = append(list, fmt.Sprintf("(%.6g, %.6g)", p.State[0], p.State[1]))
	}
	return strings.Join(list, " and ")
}
