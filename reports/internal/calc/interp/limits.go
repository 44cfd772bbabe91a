package interp

import (
	"cmp"
	"context"
	"runtime"
	"runtime/metrics"
	"time"

	"go.starlark.net/starlark"
)

// Limits bound one cell. A zero field has the default that its comment gives.
type Limits struct {
	Steps  uint64        // instructions of the interpreter: 200 million
	Time   time.Duration // analyses included: 2 minutes
	Memory uint64        // bytes that a session may add to the heap: 512 MiB
}

// Limits on one value and on one cell that no caller needs to change.
const (
	MaxItems  = 10_000_000 // in a list, tuple, dict or range; bytes in a string
	MaxBits   = 100_000    // in an integer
	MaxCalls  = 1000       // nested calls, and nested lists
	MaxOutput = 1 << 20    // bytes that a cell prints
)

func (l Limits) withDefaults() Limits {
	return Limits{cmp.Or(l.Steps, 200_000_000), cmp.Or(l.Time, 2*time.Minute), cmp.Or(l.Memory, 512<<20)}
}

const (
	// stride is the number of steps between two looks at the limits.
	stride = 256
	// stepBytes is about the most that one step allocates unseen, and itemBytes the size of a list's item.
	stepBytes, itemBytes = 64, 32
)

// begin sets up the state of a cell, and returns what releases it.
func (s *Session) begin(ctx context.Context) (end func()) {
	ctx, cancel := context.WithTimeout(ctx, s.limits.Time)
	thread := &starlark.Thread{OnMaxSteps: s.inspect}
	thread.SetLocal(sessionKey, s)
	thread.SetMaxExecutionSteps(stride)
	stop := context.AfterFunc(ctx, func() { thread.Cancel("stopped") })
	s.ctx, s.thread, s.result, s.refusal, s.printed = ctx, thread, nil, nil, 0
	return func() {
		stop()
		cancel()
	}
}

func (s *Session) inspect(t *starlark.Thread) {
	t.SetMaxExecutionSteps(t.Steps + stride)
	err := s.Allocate(stride * stepBytes)
	switch {
	case t.Steps > s.limits.Steps:
		err = Errorf("the cell ran for more than the limit of %d steps", s.limits.Steps).
			Hintf("look for a loop that does not end; a model's own methods iterate far faster than a cell")
	case t.CallStackDepth() > MaxCalls:
		err = Errorf("calls are nested more deeply than the limit of %d", MaxCalls).Hintf("look for a recursion that does not end")
	}
	if err != nil && s.refusal == nil {
		s.refusal = err
		t.Cancel("refused")
	}
}

func (s *Session) outOfTime() error {
	return Errorf("the cell ran for longer than the limit of %v", s.limits.Time).Hintf("ask for less, or split the work among cells")
}

// poll lets a built-in function's loop be interrupted.
func (s *Session) poll() error {
	if s.work++; s.work%1024 == 0 {
		return s.ctx.Err()
	}
	return nil
}

// heapWatch measures the heap, since Starlark does not count its allocations.
// The heap is the whole process's, so a session is judged only once its own
// estimated allocations could explain the growth.
type heapWatch struct {
	base      uint64 // the heap at the first look
	allocated uint64 // estimated, garbage included
	next      uint64 // the value of allocated at which to look again
}

// Allocate accounts for bytes that the cell is about to use or has just used.
func (s *Session) Allocate(bytes int) error {
	h, limit := &s.heap, s.limits.Memory
	if h.allocated += uint64(bytes); h.allocated < h.next {
		return nil
	}
	h.next = h.allocated + limit/32
	if h.base == 0 {
		h.base = heapBytes()
	}
	if h.allocated < limit/2 || heapBytes() < h.base+limit+limit/4 {
		return nil
	}
	if runtime.GC(); heapBytes() < h.base+limit {
		return nil
	}
	return Errorf("the notebook's values take more than the limit of %d MiB", limit>>20).Hintf("keep fewer or shorter lists")
}

func heapBytes() uint64 {
	sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// Reserve refuses a list of n items that would be too long or not fit.
func (s *Session) Reserve(n int) error {
	if n > MaxItems || n < 0 {
		return tooLong()
	}
	return s.Allocate(n * itemBytes)
}

func tooLong() error {
	return Errorf("the result would be longer than the limit of %d items", MaxItems)
}

func tooLarge() error {
	return Errorf("the integer would be larger than the limit of %d bits", MaxBits).Hintf("compute with floats or with logarithms")
}

// made accounts for a value that may be new.
func (s *Session) made(v starlark.Value) error {
	switch v := v.(type) {
	case starlark.String:
		if len(v) > MaxItems {
			return tooLong()
		}
		return s.Allocate(len(v))
	case starlark.Int:
		n := bits(v)
		if n > MaxBits {
			return tooLarge()
		}
		return s.Allocate(n / 8)
	case starlark.Sequence:
		return s.Reserve(v.Len())
	}
	return nil
}

func bits(i starlark.Int) int {
	if _, small := i.Int64(); small {
		return 0
	}
	return i.BigInt().BitLen()
}

// hashable refuses a value that Starlark could not hash in a moment. A tuple
// can hold itself twice over at each of a hundred levels.
func hashable(v starlark.Value) error {
	budget := MaxItems
	var walk func(v starlark.Value, depth int) bool
	walk = func(v starlark.Value, depth int) bool {
		if text, ok := v.(starlark.String); ok {
			budget -= len(text) / 8
		}
		items, _ := v.(starlark.Tuple)
		for _, item := range items {
			if depth > MaxCalls || !walk(item, depth+1) {
				return false
			}
		}
		budget--
		return budget >= 0
	}
	if !walk(v, 0) {
		return Errorf("the tuple is too large or too deeply nested to be a key")
	}
	return nil
}

// Print shows text as the cell's output.
func (s *Session) Print(text string) error {
	if err := s.Emit(len(text)); err != nil {
		return err
	}
	s.print(text)
	return nil
}

// Emit accounts for bytes that the cell adds to the report.
func (s *Session) Emit(bytes int) error {
	if s.printed += bytes; s.printed > MaxOutput {
		return Errorf("the cell shows more than the limit of %d MiB", MaxOutput>>20).Hintf("show a slice, such as xs[:10]")
	}
	return nil
}
