package ode

import (
	"fmt"
	"math"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/tape"
)

// Cause is the kind of reason for which a run ended early.
type Cause string

// The causes are described in package integrate.
const (
	BlowUp    Cause = "blow-up"
	Undefined Cause = "undefined"
	Chatter   Cause = "chatter"
	Limit     Cause = "limit"
	Event     Cause = "event"
)

// Huge is the size beyond which a variable counts as infinite. Its square is still a number.
const Huge = 1e150

// Stop says when and why a run ended early.
type Stop struct {
	Time   float64 // for a map, the number of the last iterate
	Cause  Cause
	Detail string // a clause for readers, such as "x grows without bound"
	Map    bool   // Time counts iterates
}

func (s *Stop) Error() string {
	if s.Map {
		return fmt.Sprintf("the orbit ends at n = %.0f: %s", s.Time, s.Detail)
	}
	return fmt.Sprintf("the solution ends at t = %.8g: %s", s.Time, s.Detail)
}

// maxSwitches is the number of switches that may pass with next to no progress.
const maxSwitches = 3000

// A watch notices a run that takes steps and gets nowhere.
type watch struct {
	since               float64 // when the counts began
	undefined, switches int
	idle                int // switches since a step last moved the state or the time
}

func (s *Solver) stop(cause Cause, format string, args ...any) error {
	return &Stop{Time: s.T, Cause: cause, Detail: fmt.Sprintf(format, args...)}
}

func (s *Solver) exhausted() error {
	return s.stop(Limit, "it took the limit of %d steps", s.maxSteps)
}

// rejected returns a *Stop if shorter steps can no longer help.
func (s *Solver) rejected(undefined bool) error {
	if undefined {
		s.watch.undefined++
	}
	stuck := s.h < resolution(s.T)
	switch {
	case undefined && (stuck || s.watch.undefined > 400):
		return s.undefined()
	case stuck:
		return s.singular()
	}
	return nil
}

// accepted returns a *Stop if the run cannot go on from the end of p.
func (s *Solver) accepted(p *Piece, switched bool) error {
	if s.T > s.watch.since*(1+1e-4) {
		s.watch = watch{since: s.T, idle: s.watch.idle}
	}
	if switched {
		s.watch.switches, s.watch.idle = s.watch.switches+1, s.watch.idle+1
	}
	for i := 0; s.watch.idle > 0 && i < len(s.Peak); i++ {
		if math.Abs(s.X[i]-p.Poly[i][0]) > s.allowed[i] || p.To-p.From > 1e-9*min(1, s.field.shortest) {
			s.watch.idle = 0
		}
	}
	if s.watch.switches > maxSwitches || s.watch.idle > maxSwitches {
		return s.stop(Chatter, "the equations switch back and forth without end")
	}
	for i, peak := range s.Peak {
		if peak > Huge && math.Abs(s.X[i]) > math.Abs(p.Poly[i][0]) {
			return s.unbounded(i)
		}
	}
	if s.h < resolution(s.T)/2 && !s.restart {
		return s.singular()
	}
	return nil
}

func (s *Solver) unbounded(i int) error {
	return s.stop(BlowUp, "%s grows without bound (it has reached %.3g)", s.field.sys.Vars()[i], s.X[i])
}

// singular explains a step that has shrunk to nothing, by the variable that moves fastest.
func (s *Solver) singular() error {
	i := 0
	for j, peak := range s.Peak {
		if math.Abs(s.slope[j])/(peak+s.absolute[j]) > math.Abs(s.slope[i])/(s.Peak[i]+s.absolute[i]) {
			i = j
		}
	}
	name := s.field.sys.Vars()[i]
	switch speed := math.Abs(s.slope[i]) * s.T; {
	case speed > 1e11*s.Peak[i] && math.Abs(s.X[i]) == s.Peak[i] && s.X[i]*s.slope[i] > 0:
		return s.unbounded(i)
	case speed > 1e3*s.Peak[i]:
		return s.stop(BlowUp, "%s' grows without bound, at %[1]s = %.6g", name, s.X[i])
	}
	return s.stop(Undefined, "no step is short enough near %s = %.6g, where the equations seem to be singular", name, s.X[i])
}

func (s *Solver) undefined() error {
	f := s.field
	return s.stop(Undefined, "%s' has no value: %s", f.sys.Vars()[f.culprit], Fault(f.failed))
}

// Overflow is the Fault of a result that is merely too large.
const Overflow = "it overflows"

// Fault names the operation that made the first output of f that is not
// finite, at the arguments of its last call.
func Fault(f *system.Func) string {
	program, r, _ := f.Tape()
	source := map[int32]tape.Instr{}
	for _, in := range append(program.Setup[:len(program.Setup):len(program.Setup)], program.Body...) {
		source[in.Dst] = in
	}
	var last tape.Instr
	for registers := program.Out; len(registers) > 0; {
		in, ok := source[registers[0]]
		switch {
		case !ok || finite(r[registers[0]]):
			registers = registers[1:]
		case in.Op == tape.If && r[in.A] == 0:
			registers = []int32{in.C}
		default:
			last, registers = in, []int32{in.A, in.B}[:min(2, in.Op.Arity())]
		}
	}
	switch last.Op {
	case tape.Const:
		return "a value that it reads is not a finite number"
	case tape.Sqrt:
		return "it takes the square root of a negative number"
	case tape.Log:
		return "it takes the logarithm of a number that is not positive"
	case tape.Asin, tape.Acos, tape.Acosh, tape.Atanh:
		return "an inverse function's argument is out of its range"
	case tape.Div:
		if r[last.B] == 0 {
			return "it divides by zero"
		}
	case tape.Pow:
		if r[last.A] <= 0 {
			return "it raises a number that is not positive to a fractional or negative power"
		}
	}
	return Overflow
}
