// Package interp runs the language of {calc} cells: Starlark with Python's
// arithmetic and formatting, numbers that carry an error estimate, one scope
// for all cells, and limits on what a cell may use. It knows nothing of
// models or reports, and gives a cell no way to reach outside the process.
package interp

import (
	"context"
	"errors"
	"maps"
	"strconv"

	"go.starlark.net/starlark"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/calc/dialect"
)

// Session is the scope that a notebook's cells share. It is not safe for concurrent use.
type Session struct {
	// Undefined, if set, chooses the hint for an undefined name, given the usual one.
	Undefined func(name, usual string) string

	limits Limits
	print  func(string)
	// names is given to Starlark as its predeclared names, which it looks up
	// at each use. So a function sees what a later cell binds.
	names starlark.StringDict
	// cells holds the code that has run, since its functions may fail later. A
	// position's file name is an index into it.
	cells []source.Span
	heap  heapWatch

	// The state of the running cell.
	ctx     context.Context
	thread  *starlark.Thread
	result  starlark.Value
	refusal error
	printed int
	work    int
}

// New returns an empty session. Each call of a cell's print goes to output, line end included.
func New(limits Limits, output func(string)) *Session {
	s := &Session{limits: limits.withDefaults(), print: output, names: maps.Clone(universe())}
	s.names[dialect.Globals] = globals{s: s}
	return s
}

// Bind gives a name a value, as an assignment in a cell does.
func (s *Session) Bind(name string, v starlark.Value) { s.names[name] = v }

// Context is done when the running cell is interrupted or out of time.
func (s *Session) Context() context.Context { return s.ctx }

// Run runs a cell, and hands the value of its last statement, if that is an
// expression, to last. Its error is a *source.Error, or that of ctx.
func (s *Session) Run(ctx context.Context, code source.Span, last func(starlark.Value) error) error {
	file, err := dialect.Parse(strconv.Itoa(len(s.cells)), code)
	if err != nil {
		return err
	}
	s.cells = append(s.cells, code)
	program, err := starlark.FileProgram(file, func(string) bool { return true })
	if err != nil {
		return s.locate(err, code)
	}
	defer s.begin(ctx)()
	if _, err = program.Init(s.thread, s.names); err == nil && s.result != nil {
		start, _ := file.Stmts[len(file.Stmts)-1].Span()
		err, code = last(s.result), dialect.Locate(code, start)
	}
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		return s.locate(err, code)
	}
	return nil
}

// Call calls a cell's function from a built-in one.
func (s *Session) Call(fn starlark.Value, args ...starlark.Value) (starlark.Value, error) {
	return starlark.Call(s.thread, fn, args, nil)
}

// Function makes a built-in function. Its errors are shown at the call.
func Function(name string, f func(s *Session, a *Args) (starlark.Value, error)) *starlark.Builtin {
	return starlark.NewBuiltin(name, func(t *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		s := sessionOf(t)
		v, err := f(s, &Args{Name: name, Positional: args, Named: named})
		if err != nil {
			return nil, err
		}
		return v, s.made(v)
	})
}

const sessionKey = "session"

func sessionOf(t *starlark.Thread) *Session { return t.Local(sessionKey).(*Session) }

// globals is what top-level assignments store into.
type globals struct {
	Opaque
	s *Session
}

func (globals) String() string { return "globals" }
func (globals) Type() string   { return "globals" }

func (g globals) Get(name starlark.Value) (starlark.Value, bool, error) {
	v, ok := g.s.names[string(name.(starlark.String))]
	return v, ok, nil
}

func (g globals) SetKey(name, v starlark.Value) error {
	g.s.Bind(string(name.(starlark.String)), v)
	return nil
}

// Opaque supplies the methods that a value with no order, hash or mutable
// state has in common with others. Embed it, and add String and Type.
type Opaque struct{}

// Freeze does nothing.
func (Opaque) Freeze() {}

// Truth is true.
func (Opaque) Truth() starlark.Bool { return true }

// Hash fails.
func (Opaque) Hash() (uint32, error) { return 0, errors.New("this value cannot be a key") }
