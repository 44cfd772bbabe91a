package spectrum

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/characteristic"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// maxMultiple limits the delays that one parameter feeds to this many times a common unit.
const maxMultiple = 24

// ErrNoFamilies is wrapped by the error of Crossings for a parameter whose
// crossings do not repeat evenly. Package bifurcation finds those one by one.
var ErrNoFamilies = errors.New("its crossings form no evenly spaced families; follow the equilibrium over a range of it instead")

// Family is the evenly spaced delays τ₀, τ₁, … at which the roots ±iω lie on the
// imaginary axis.
type Family struct {
	Omega float64
	First float64 // τ₀, the least that is not negative
	// Period is τ₁ − τ₀: 2π/ω, unless the parameter enters as a multiple such as 2τ.
	Period float64
	// Direction is 1 if the roots move right as the delay grows, −1 if they move
	// left, and 0 if they only touch the axis. It is the same for the whole family.
	Direction int
	// Err and OmegaErr estimate the errors of First and Omega.
	Err, OmegaErr float64
}

// Delay returns τ_k.
func (f Family) Delay(k int) float64 { return f.First + float64(k)*f.Period }

// DelayErr estimates the error of Delay(k).
func (f Family) DelayErr(k int) float64 {
	return f.Err + math.Abs(float64(k))*f.Period*f.OmegaErr/f.Omega
}

// Crossings returns every family of crossings at an equilibrium as the parameter
// named delay grows from 0, in order of First. Other delays stay as they are.
// The parameter may feed several delays, such as τ, 2τ and τ/2 + 1, but it may
// not appear outside them.
func Crossings(m *model.Model, state []float64, delay string) ([]Family, error) {
	dependences, unit, err := dependencesOn((*system.System)(m), delay)
	if err != nil {
		return nil, err
	}
	delta, err := linearize(m, state)
	if err != nil {
		return nil, err
	}
	crossings, err := delta.Crossings(dependences)
	if err != nil {
		return nil, err
	}
	families := make([]Family, len(crossings))
	for i, c := range crossings {
		rate := c.Omega * unit
		families[i] = Family{
			Omega: c.Omega, First: c.Phase / rate, Period: 2 * math.Pi / rate, Direction: c.Direction,
			Err: (c.PhaseErr + c.Phase*c.OmegaErr/c.Omega) / rate, OmegaErr: c.OmegaErr,
		}
	}
	slices.SortStableFunc(families, func(a, b Family) int { return cmp.Compare(a.First, b.First) })
	return families, nil
}

// dependencesOn writes each delay as a whole multiple of unit·p plus an offset,
// where p is the named parameter.
func dependencesOn(sys *system.System, name string) (list []characteristic.Dependence, unit float64, err error) {
	rates, err := delayRates(sys, name)
	if err != nil {
		return nil, 0, err
	}
	p, err := sys.Param(name)
	if err != nil {
		return nil, 0, err
	}
	for parts := 1; parts <= maxMultiple; parts++ {
		unit, list = slices.Max(rates)/float64(parts), nil
		for k, delay := range sys.Delays() {
			if multiple := math.Round(rates[k] / unit); math.Abs(rates[k]/unit-multiple) <= 1e-13*multiple {
				list = append(list, characteristic.Dependence{Multiple: int(multiple), Offset: delay - rates[k]*p})
			}
		}
		if len(list) == len(rates) {
			return list, unit, nil
		}
	}
	return nil, 0, fmt.Errorf("the delays that %s feeds are not small multiples of one unit, so %w", name, ErrNoFamilies)
}

// delayRates returns the derivative of each delay by a parameter, having checked
// that the parameter does nothing but lengthen delays, at a constant rate.
func delayRates(sys *system.System, name string) ([]float64, error) {
	rates, err := sys.DelaysByParam(name)
	if err != nil {
		return nil, err
	}
	if only, err := sys.OnlyDelays(name); err != nil || !only {
		return nil, cmp.Or(err, fmt.Errorf("%s is not purely a delay, so %w", name, ErrNoFamilies))
	}
	p, err := sys.Param(name)
	if err != nil {
		return nil, err
	}
	steady := slices.Min(rates) >= 0 && slices.Max(rates) > 0
	for _, other := range []float64{p + (1+math.Abs(p))/math.Pi, p + 100*(1+math.Abs(p))} {
		var again []float64
		if moved, err := sys.With(name, other); err == nil {
			again, _ = moved.DelaysByParam(name) // a failure leaves it nil, and so unequal
		}
		steady = steady && slices.Equal(rates, again)
	}
	if !steady {
		return nil, fmt.Errorf("the delays do not all grow in proportion to %s, so %w", name, ErrNoFamilies)
	}
	return rates, nil
}
