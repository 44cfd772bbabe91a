// Package system is a model as the solvers see it: compiled functions of the
// time, the state and the delayed state, and their exact derivatives.
package system

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// System is a model with its numbers. It is immutable and safe for concurrent use.
type System struct {
	st   *structure
	free []float64
	// numbers is the output of st.numbers.
	numbers []float64
	// start and box replace what the text gives, where they are not NaN.
	start, box []float64
	// reach is the half-width of the box where the text gives none.
	reach float64
}

// Tap is a delayed value that the right-hand side reads.
type Tap struct {
	Delay int // an index into Delays
	Var   int
}

// New compiles a model.
func New(spec *Spec) (*System, error) {
	st, err := build(spec, map[string]int{})
	if err != nil {
		return nil, err
	}
	n := len(st.vars)
	s := &System{st: st, free: make([]float64, st.time()), start: nans(n), box: nans(2 * n)}
	l := st.lowering()
	for name, i := range st.inputs {
		s.free[i], _ = st.graph.Value(l.lower(st.defs[name].Body, frame{}))
	}
	if err := s.compute(); err != nil {
		return nil, err
	}
	s.reach = 100
	for _, v := range s.numbers {
		for s.reach < 2*math.Abs(v) && s.reach < 1e300 {
			s.reach *= 10
		}
	}
	return s, nil
}

func nans(n int) []float64 { return slices.Repeat([]float64{math.NaN()}, n) }

// compute derives the other numbers from the free parameters, and checks them.
func (s *System) compute() error {
	st := s.st
	registers := st.numbers.Registers(s.free)
	s.numbers = make([]float64, len(st.numbers.Out))
	for i, r := range st.numbers.Out {
		s.numbers[i] = registers[r]
	}
	for i, d := range st.params {
		if !finite(s.numbers[i]) {
			return d.Name.At.Errorf("%s is %v, not a finite number", d.Name.Text, s.numbers[i])
		}
	}
	for i, d := range s.delays() {
		if d < 0 || !finite(d) {
			return st.delayAt[i].Errorf("this delay is negative or not finite: %v", d).Hintf("a delayed value is x(t - tau), with tau >= 0")
		}
	}
	for _, d := range st.spec.Initial {
		if v := s.given()[st.vars[d.Name.Name]]; !finite(v) {
			return d.Body.At.Errorf("the initial value of %s is %v, not a finite number", d.Name.Text, v)
		}
	}
	for _, b := range st.spec.Bounds {
		i := st.vars[b.Name.Name]
		if lo, hi := s.bounds()[i], s.bounds()[s.Dim()+i]; lo >= hi || math.IsInf(lo, 0) || math.IsInf(hi, 0) {
			return b.Name.At.Errorf("the range of %s, from %v to %v, is empty or not finite", b.Name.Text, lo, hi)
		}
	}
	return nil
}

func finite(v float64) bool { return v-v == 0 }

func (s *System) delays() []float64 { return s.numbers[len(s.st.params):][:len(s.st.delays)] }
func (s *System) given() []float64  { return s.numbers[len(s.numbers)-3*s.Dim():][:s.Dim()] }
func (s *System) bounds() []float64 { return s.numbers[len(s.numbers)-2*s.Dim():] }

// Spec returns the model as it was read. It must not be changed.
func (s *System) Spec() *Spec { return s.st.spec }

// Dim returns the number of variables.
func (s *System) Dim() int { return len(s.st.vars) }

// IsMap reports whether time is discrete.
func (s *System) IsMap() bool { return s.st.spec.Map }

// Timed reports whether the right-hand side reads the time, whatever the parameters are.
func (s *System) Timed() bool { return s.st.timed }

// Autonomous reports whether the time has no effect at the present values of the
// parameters, as when a forcing has the amplitude 0.
func (s *System) Autonomous() bool {
	st := s.st
	return !st.timed || !st.program("forcing", 0, func(*tape.Graph) []tape.ID { return st.rhs }).Depends(st.time(), s.free)
}

// Taps returns the delayed values that the right-hand side reads. It must not be changed.
func (s *System) Taps() []Tap { return s.st.taps }

// Delays returns the value of each delay. Some may be zero, or equal.
func (s *System) Delays() []float64 { return slices.Clone(s.delays()) }

func names(defs []Def) []string {
	list := make([]string, len(defs))
	for i, d := range defs {
		list[i] = d.Name.Text
	}
	return list
}

// Vars returns the names of the variables.
func (s *System) Vars() []string { return names(s.st.spec.Equations) }

// AuxNames returns the names of the outputs of Aux.
func (s *System) AuxNames() []string { return names(s.st.spec.Aux) }

// Params returns the names of the parameters, also those defined by others.
func (s *System) Params() []string {
	list := make([]string, len(s.st.params))
	for i, d := range s.st.params {
		list[i] = d.Name.Text
	}
	return list
}

// Index returns the position of a variable in the state.
func (s *System) Index(name string) (int, error) {
	if i, ok := s.st.vars[s.key(name)]; ok {
		return i, nil
	}
	return 0, s.unknown("variable", name, s.Vars())
}

// Param returns the value of a parameter.
func (s *System) Param(name string) (float64, error) {
	if i, ok := s.st.param[s.key(name)]; ok {
		return s.numbers[i], nil
	}
	return 0, s.unknown("parameter", name, s.Params())
}

// key returns the form in which a caller's name is looked up.
func (s *System) key(name string) string {
	if s.st.spec.AnyCase {
		name = strings.ToLower(name)
	}
	return expr.Canonical(name)
}

func (s *System) unknown(what, name string, known []string) error {
	problem := fmt.Sprintf("%s has no %s %q", s.st.spec.At.File.Name, what, name)
	if near := source.Closest(name, known); near != "" {
		return fmt.Errorf("%s: did you mean %s?", problem, near)
	}
	if len(known) == 0 || len(known) > 30 {
		return fmt.Errorf("%s", problem)
	}
	return fmt.Errorf("%s: it has %s", problem, strings.Join(known, ", "))
}

// With sets a parameter, or the initial value and constant history of a variable.
func (s *System) With(name string, v float64) (*System, error) {
	if !finite(v) {
		return nil, fmt.Errorf("%s cannot be %v", name, v)
	}
	other, key := *s, s.key(name)
	if i, ok := s.st.vars[key]; ok {
		other.start = slices.Clone(s.start)
		other.start[i] = v
		return &other, nil
	}
	if _, ok := s.st.param[key]; !ok {
		return nil, s.unknown("parameter or variable", name, append(s.Params(), s.Vars()...))
	}
	other.free = slices.Clone(s.free)
	if i, ok := s.st.inputs[key]; ok {
		other.free[i] = v
	} else {
		st, err := s.st.free(key)
		if err != nil {
			return nil, err
		}
		other.st, other.free = st, append(other.free, v)
	}
	if err := other.compute(); err != nil {
		return nil, err
	}
	return &other, nil
}

// Initial returns the initial state. A variable that was given none starts
// three tenths of the way up its range, or at 0.5 if the text leaves that open.
func (s *System) Initial() []float64 {
	x := make([]float64, s.Dim())
	for i := range x {
		lo, hi := s.bounds()[i], s.bounds()[s.Dim()+i]
		x[i] = firstNumber(s.start[i], s.given()[i], lo+0.3*(hi-lo), lo+0.5, hi-0.5, 0.5)
	}
	return x
}

// Unstarted returns the variables that were given no initial value.
func (s *System) Unstarted() []string {
	var list []string
	for i, name := range s.Vars() {
		if math.IsNaN(firstNumber(s.start[i], s.given()[i])) {
			list = append(list, name)
		}
	}
	return list
}

func firstNumber(values ...float64) float64 {
	for _, v := range values {
		if !math.IsNaN(v) {
			return v
		}
	}
	return math.NaN()
}

// WithInitial sets the initial state, and makes it the constant history.
func (s *System) WithInitial(x []float64) (*System, error) {
	if err := s.CheckState(x); err != nil {
		return nil, err
	}
	other := *s
	other.start = slices.Clone(x)
	return &other, nil
}

// CheckState returns an error unless x has one finite number for each variable.
func (s *System) CheckState(x []float64) error {
	if len(x) != s.Dim() || !allFinite(x) {
		return fmt.Errorf("a state needs one finite number for each of %s, not %v", strings.Join(s.Vars(), ", "), x)
	}
	return nil
}

func allFinite(x []float64) bool {
	return !slices.ContainsFunc(x, func(v float64) bool { return !finite(v) })
}

// Bounds returns the range in which equilibria of the i-th variable are sought.
func (s *System) Bounds(i int) (lo, hi float64) {
	j := s.Dim() + i
	return firstNumber(s.box[i], s.bounds()[i], -s.reach), firstNumber(s.box[j], s.bounds()[j], s.reach)
}

// Limits is like Bounds, but a side that was not given is infinite.
func (s *System) Limits(i int) (lo, hi float64) {
	j := s.Dim() + i
	return firstNumber(s.box[i], s.bounds()[i], math.Inf(-1)), firstNumber(s.box[j], s.bounds()[j], math.Inf(1))
}

// WithBounds sets the box, whose corners the caller has checked.
func (s *System) WithBounds(lo, hi []float64) *System {
	other := *s
	other.box = slices.Concat(lo, hi)
	return &other
}
