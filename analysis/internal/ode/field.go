package ode

import (
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/system"
)

// A field is the right-hand side as a function of the time and the state
// alone: it looks up the delayed values, and extends to the tangents.
type field struct {
	sys                   *system.System
	n, tangents           int
	rhs, jacobian, before *system.Func
	switches              *switches // nil if the equations are smooth

	past              *past
	lags              []lag
	shortest, longest float64   // of the delays that are not zero
	taps              []float64 // for the state, and then for each tangent
	early, partials   []float64

	// culprit is the variable whose rate was last not a number, and failed holds that evaluation.
	culprit int
	failed  *system.Func
}

// A lag is one delay, and the taps that share it.
type lag struct {
	delay    float64
	taps     []int
	cursor   int
	early    bool    // the present step reads the history,
	from, to float64 // between these times
}

func newField(sys *system.System, tangents int, past *past) *field {
	n, taps := sys.Dim(), sys.Taps()
	f := &field{
		sys: sys, n: n, tangents: tangents, rhs: sys.RHS(), failed: sys.RHS(), before: sys.History(), past: past, shortest: math.Inf(1),
		taps: make([]float64, len(taps)*(1+tangents)), early: make([]float64, n*(1+tangents)),
	}
	delays := sys.Delays()
	for k, tap := range taps {
		delay := delays[tap.Delay]
		j := slices.IndexFunc(f.lags, func(l lag) bool { return l.delay == delay })
		if j < 0 {
			j, f.lags = len(f.lags), append(f.lags, lag{delay: delay})
		}
		f.lags[j].taps = append(f.lags[j].taps, k)
		if delay > 0 {
			f.shortest, f.longest = min(f.shortest, delay), max(f.longest, delay)
		}
	}
	f.switches = newSwitches(f)
	return f
}

// Lagged reports whether a system has a delay that is not zero.
func Lagged(sys *system.System) bool {
	return slices.ContainsFunc(sys.Delays(), func(d float64) bool { return d > 0 })
}

// delays lists the distinct delays that are not zero.
func (f *field) delays() []float64 {
	var delays []float64
	for _, l := range f.lags {
		if l.delay > 0 {
			delays = append(delays, l.delay)
		}
	}
	return delays
}

// enter fixes, for the steps between two breaks, whether each delay reads the
// history or the solution, which may disagree at time 0. The history is read
// just inside the breaks, so that a jump in it is seen from the right side.
func (f *field) enter(from, to float64) {
	for k := range f.lags {
		l := &f.lags[k]
		margin := 2 * resolution(l.delay)
		l.early, l.from, l.to = from+margin < l.delay, from-l.delay+margin, min(0, to-l.delay)-margin
	}
}

// history gives the state at a time t ≤ 0. The tangents start as unrelated waves.
func (f *field) history(t float64, x []float64) {
	f.before.Eval(t, nil, nil, x)
	for k := f.n; k < len(x); k++ {
		i, j := k%f.n, k/f.n
		if x[k] = generic(i, j); f.longest > 0 {
			x[k] *= math.Cos(float64(j-1)*math.Pi*t/f.longest + 0.3*float64(i+1))
		}
	}
}

// look fills in the taps for the state x at time t, and returns those of the variables.
func (f *field) look(t float64, x []float64) []float64 {
	taps := f.sys.Taps()
	for k := range f.lags {
		l := &f.lags[k]
		values := x
		switch {
		case l.delay == 0:
		case l.early:
			values = f.early[:len(x)]
			f.history(min(max(t-l.delay, l.from), l.to), values)
		default:
			p := f.past.find(t-l.delay, &l.cursor)
			theta := max(0, p.theta(t-l.delay))
			for _, tap := range l.taps {
				for i, to := taps[tap].Var, tap; i < len(x); i, to = i+f.n, to+len(taps) {
					f.taps[to] = horner(&p.Poly[i], theta)
				}
			}
			continue
		}
		for _, tap := range l.taps {
			for i, to := taps[tap].Var, tap; i < len(x); i, to = i+f.n, to+len(taps) {
				f.taps[to] = values[i]
			}
		}
	}
	return f.taps[:len(taps)]
}

// eval computes the rates, and reports whether all are finite.
func (f *field) eval(t float64, x, rates []float64) bool {
	var taps []float64
	if f.lags != nil {
		taps = f.look(t, x)
	}
	state, own := x[:f.n], rates[:f.n]
	if f.switches != nil {
		f.switches.eval(t, state, taps, own)
	} else {
		f.rhs.Eval(t, state, taps, own)
	}
	// Limit also mends a branch that was held past its domain, as in if(x > 0, sqrt(x), 0).
	if !allFinite(own) && !f.rhs.Limit(t, state, taps, own) {
		f.failed.Eval(t, state, taps, own)
		f.culprit = slices.IndexFunc(own, func(v float64) bool { return !finite(v) })
		return false
	}
	return f.tangents == 0 || f.linearized(t, x, rates)
}

func allFinite(values []float64) bool {
	sum := 0.0
	for _, v := range values {
		sum += v - v
	}
	return sum == 0
}

// differentiate computes partials at the point whose taps were last looked up.
func (f *field) differentiate(t float64, x []float64) bool {
	taps := f.taps[:len(f.sys.Taps())]
	if f.jacobian == nil {
		f.jacobian = f.sys.Jacobian()
		f.partials = make([]float64, f.jacobian.Len())
	}
	f.jacobian.Eval(t, x[:f.n], taps, f.partials)
	return allFinite(f.partials) || f.jacobian.Limit(t, x[:f.n], taps, f.partials)
}

func (f *field) linearized(t float64, x, rates []float64) bool {
	if !f.differentiate(t, x) {
		return false
	}
	n, m := f.n, len(f.sys.Taps())
	for j := 1; j <= f.tangents; j++ {
		v, taps := x[j*n:][:n], f.taps[j*m:][:m]
		for i := range n {
			row, sum := f.partials[i*(n+m):][:n+m], 0.0
			for k, value := range v {
				sum += row[k] * value
			}
			for k, value := range taps {
				sum += row[n+k] * value
			}
			rates[j*n+i] = sum
		}
	}
	return true
}

// newtonMatrix writes the n×n Jacobian that steers an implicit step of length
// h. A delay a good deal shorter than the step counts as none. An entry that is not a
// number becomes zero, which at worst slows the iteration.
func (f *field) newtonMatrix(t float64, x []float64, h float64, matrix []float64) {
	width := f.n + len(f.look(t, x))
	f.differentiate(t, x)
	for i := range f.n {
		row, partials := matrix[i*f.n:][:f.n], f.partials[i*width:][:width]
		copy(row, partials)
		for _, l := range f.lags {
			for _, tap := range l.taps {
				if l.delay < h/3 {
					row[f.sys.Taps()[tap].Var] += partials[f.n+tap]
				}
			}
		}
		for j, v := range row {
			if !finite(v) {
				row[j] = 0
			}
		}
	}
}
