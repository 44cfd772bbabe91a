package gausedelay

import (
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/papers/internal/audit"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// ranges are the sampled parameters of each model. λ is a free symbol of the paper's formulas.
var ranges = map[string]string{
	"gause1": "0.5 <= r <= 4; 20 <= K <= 60; 2 <= b, j <= 30; 0.1 <= mu <= 4; 0.1 <= H <= 15; 0 <= tau <= 2; -1 <= lambda <= 1",
	"gause2": "0.5 <= r <= 4; 20 <= K <= 60; 2 <= b <= 30; 0.1 <= d, e <= 4; 0.1 <= H <= 15; 0 <= tau <= 2; -1 <= lambda <= 1",
}

// domain samples one of the models, at the first of its equilibria for τ = 0 that is wanted.
// A sample holds that point, its roots, and the Jacobian J = A + B·exp(−λτ) of the model itself.
func domain(c *reports.Cell, name, key string, wanted func(y float64) bool, more func(*check.Sample, []float64) error) *check.Domain {
	return audit.Shared(c, name+key, check.Domain{Model: c.Model(name), Ranges: ranges[name], Samples: 100, Derive: func(s *check.Sample) error {
		points, err := allEquilibria(c, name, s)
		if err != nil {
			return err
		}
		i := slices.IndexFunc(points, func(p equilibria.Point) bool { return wanted(p.State[1]) })
		if i < 0 {
			return check.ErrOutside
		}
		audit.SetPoint(s, points[i])
		s.Set("isolated", points[i].Proven)
		if err := audit.SetJacobian(s, points[i].State, math.Exp(-s.Get("lambda")*s.Get("tau"))); err != nil || more == nil {
			return err
		}
		return more(s, points[i].State)
	}})
}

// allEquilibria includes those with y < 0, so that a condition for y > 0 can fail.
func allEquilibria(c *reports.Cell, name string, s *check.Sample) ([]equilibria.Point, error) {
	return audit.PerDraw(c, name+" searches", s.Model, s.Model.Params(), func() ([]equilibria.Point, error) {
		m, err := c.With(s.Model, "tau", 0).WithBox([]model.Range{{Lo: 0, Hi: 60}, {Lo: -500, Hi: 500}})
		if err != nil {
			return nil, err
		}
		all, err := audit.Complete(c.Context(), m)
		return all.Points, err
	})
}

func interior(c *reports.Cell, name string) *check.Domain {
	d := domain(c, name, "interior", func(y float64) bool { return y > 0 }, nil)
	d.Samples = 200 // stable nodes are rare
	return d
}

func anySign(c *reports.Cell, name string) *check.Domain {
	return domain(c, name, "any sign", func(y float64) bool { return y != 0 }, nil)
}

func edge(c *reports.Cell, name string) *check.Domain {
	return domain(c, name, "edge", func(y float64) bool { return y == 0 }, nil)
}

// counted adds how many families of roots cross to the right and to the left as the delay grows.
func counted(c *reports.Cell, name string) *check.Domain {
	return domain(c, name, "counted", func(y float64) bool { return y > 0 }, func(s *check.Sample, state []float64) error {
		families, err := spectrum.Crossings(s.Model, state, "tau")
		s.Set("families", len(families))
		s.Set("leftward", len(slices.DeleteFunc(families, func(f spectrum.Family) bool { return f.Direction >= 0 })))
		return err
	})
}

// crossing sets τ to the first delay at which roots cross in a direction, and λ = iω to that root.
// It takes the samples at which the equilibrium is stable without a delay, as the paper does.
func crossing(c *reports.Cell, name string, direction int) *check.Domain {
	key := map[int]string{1: "right", -1: "left"}[direction]
	return domain(c, name, key, func(y float64) bool { return y > 0 }, func(s *check.Sample, state []float64) error {
		f, err := family(s.Model, state, direction)
		if err != nil || s.Get("stable") != 1 {
			return check.ErrOutside
		}
		s.Model = c.With(s.Model, "tau", f.First)
		s.Set("omega", f.Omega)
		s.Set("lambda", complex(0, f.Omega))
		s.Set("direction", f.Direction)
		s.Set("k", 0)
		s.Set("rate", inverseRate(s, complex(0, f.Omega), complex(f.First, 0)))
		return nil
	})
}

func family(m *model.Model, state []float64, direction int) (spectrum.Family, error) {
	families, err := spectrum.Crossings(m, state, "tau")
	i := slices.IndexFunc(families, func(f spectrum.Family) bool { return f.Direction == direction })
	if err != nil || i < 0 {
		return spectrum.Family{}, errors.Join(err, errors.New("no roots cross in this direction"))
	}
	return families[i], nil
}

// inverseRate is dτ/dλ along a root of det(λ − A − B·exp(−λτ)), by central differences of that determinant.
func inverseRate(s *check.Sample, lambda, tau complex128) complex128 {
	det := func(lambda, tau complex128) complex128 {
		j := func(entry string) complex128 { return s.Values["A"+entry] + s.Values["B"+entry]*cmplx.Exp(-lambda*tau) }
		return (lambda-j("11"))*(lambda-j("22")) - j("12")*j("21")
	}
	byLambda, byTau := 1e-5/(1+tau), 1e-5/(1+complex(imag(lambda), 0))
	return -(det(lambda+byLambda, tau) - det(lambda-byLambda, tau)) / byLambda * byTau / (det(lambda, tau+byTau) - det(lambda, tau-byTau))
}
