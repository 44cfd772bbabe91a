// Package orbit says what the solutions of a model do in the long run: whether
// they settle, cycle or are chaotic, and how that changes with a parameter. It
// serves flows, delay equations and maps alike, and starts from the model's
// initial state. docs/methods/orbits.md gives the methods and their limits.
package orbit

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/recount/recount/analysis/internal/ode"
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

const (
	// tiny is the size below which a map's variable becomes zero. Among the
	// subnormal numbers arithmetic is slow, and rounding can turn a dying
	// population negative; the margin keeps products out of them too.
	tiny = 1e-290
	// maxNumbers limits the numbers in a result, and maxIterates the length of a stream.
	maxNumbers  = 1 << 25
	maxIterates = 1_000_000_000
)

func flush(v float64) float64 {
	if math.Abs(v) < tiny {
		return 0
	}
	return v
}

// An iterator steps a map.
type iterator struct {
	sys     *system.System
	f       *system.Func
	n       int
	x, next []float64
	pinned  bool // at a fixed point that is a 0/0, whose limit is slow to compute
}

func newIterator(sys *system.System) *iterator {
	return &iterator{sys: sys, f: sys.RHS(), x: sys.Initial(), next: make([]float64, sys.Dim())}
}

// step moves on, or leaves the state as it is and returns an *ode.Stop or the context's error.
func (it *iterator) step(ctx context.Context) error {
	if it.n%1024 == 0 && ctx.Err() != nil {
		return context.Cause(ctx)
	}
	if !it.pinned {
		it.f.Eval(float64(it.n), it.x, nil, it.next)
	}
	for i, v := range it.next {
		if !(math.Abs(v) <= ode.Huge) {
			if err := it.mend(i); err != nil {
				return err
			}
		}
		it.next[i] = flush(it.next[i])
	}
	it.x, it.next = it.next, it.x
	it.n++
	return nil
}

// mend replaces a 0/0 in variable i by its limit, if that is what is wrong.
func (it *iterator) mend(i int) error {
	n, name := float64(it.n), it.sys.Vars()[i]
	if math.IsNaN(it.next[i]) && it.f.Limit(n, it.x, nil, it.next) {
		it.pinned = !it.sys.Timed() && slices.Equal(it.x, it.next)
		return nil
	}
	it.f.Eval(n, it.x, nil, it.next)
	if fault := ode.Fault(it.f); it.next[i]-it.next[i] != 0 && fault != ode.Overflow {
		return &ode.Stop{Time: n, Map: true, Cause: ode.Undefined, Detail: fmt.Sprintf("the next %s has no value: %s", name, fault)}
	}
	return &ode.Stop{Time: n, Map: true, Cause: ode.BlowUp, Detail: name + " grows without bound"}
}

// StreamOptions adjusts Stream.
type StreamOptions struct {
	// Aux follows the variables with the quantities that Model.Aux names.
	Aux bool
}

// Stream iterates a map, and calls visit with the state at n = 0, 1, …, steps.
// Visit must not keep or change x. If the orbit diverges or leaves the domain of
// a function, the error is an *integrate.Stop. A value below 1e-290 becomes zero.
func Stream(ctx context.Context, m *model.Model, steps int, visit func(n int, x []float64) error, opts ...StreamOptions) error {
	o, err := option(opts)
	if err != nil {
		return err
	}
	if m.Kind() != model.Map {
		return fmt.Errorf("%s is not a map: it is integrated, not iterated", m.Name())
	}
	if steps < 0 || steps > maxIterates {
		return fmt.Errorf("the number of iterates must be between 0 and %d, not %d", maxIterates, steps)
	}
	it := newIterator((*system.System)(m))
	if plain, row := visit, ode.NewRow(it.sys); o.Aux && len(m.Aux()) > 0 {
		visit = func(n int, x []float64) error { return plain(n, row.Fill(float64(n), x, nil)) }
	}
	for {
		if err := visit(it.n, it.x); err != nil || it.n == steps {
			return err
		}
		if err := it.step(ctx); err != nil {
			return err
		}
	}
}

// Iterate returns the states that Stream visits. With an *integrate.Stop it returns those before it.
func Iterate(ctx context.Context, m *model.Model, steps int) ([][]float64, error) {
	if most := maxNumbers / (len(m.Vars()) + 3); steps > most {
		return nil, fmt.Errorf("%d iterates are more than the %d that can be kept in memory", steps, most)
	}
	var states [][]float64
	err := Stream(ctx, m, steps, func(_ int, x []float64) error {
		states = append(states, slices.Clone(x))
		return nil
	})
	return states, err
}

// Period returns the least period of the orbit on which a map ends up: 1 at a
// fixed point, and 0 if Classify finds no period, of at most 1024.
func Period(ctx context.Context, m *model.Model) (int, error) {
	if m.Kind() != model.Map {
		return 0, fmt.Errorf("%s is not a map: Classify gives the period of a cycle in time", m.Name())
	}
	fate, err := Classify(ctx, m)
	if fate.Kind == Settles {
		return 1, err
	}
	return int(fate.Period), err
}

// option returns the one value of an optional last argument.
func option[T any](opts []T) (o T, err error) {
	if len(opts) > 1 {
		return o, errors.New("orbit: more than one set of options")
	}
	if len(opts) == 1 {
		o = opts[0]
	}
	return o, nil
}

// stopOf returns the reason for which an orbit ended, if err is one.
func stopOf(err error) *ode.Stop {
	var stop *ode.Stop
	errors.As(err, &stop)
	return stop
}
