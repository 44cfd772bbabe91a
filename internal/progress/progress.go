// Package progress shows on a terminal how far slow work has come. Work that
// ends within a second, or runs in a pipe, shows nothing.
package progress

import (
	"context"
	"fmt"
	"io"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/recount/recount/internal/source"
)

type key struct{}

// Display is one line of a terminal.
type Display struct {
	out     io.Writer
	started time.Time
	stop    chan struct{}

	mu    sync.Mutex
	tasks []*Task
	drawn bool
}

// Task is a piece of work. A nil Task does nothing.
type Task struct {
	display     *Display
	label       string
	done, total atomic.Int64
}

// Show returns a context whose tasks are shown on out, until the display is closed.
func Show(ctx context.Context, out io.Writer) (context.Context, *Display) {
	d := &Display{out: out, started: time.Now(), stop: make(chan struct{})}
	go func() {
		ticker := time.NewTicker(100 * time.Millisecond)
		defer ticker.Stop()
		for {
			select {
			case now := <-ticker.C:
				d.draw(now)
			case <-d.stop:
				return
			}
		}
	}()
	return context.WithValue(ctx, key{}, d), d
}

// Close ends the display and clears its line.
func (d *Display) Close() {
	d.mu.Lock()
	defer d.mu.Unlock()
	close(d.stop)
	d.tasks = nil
	d.clear()
}

func (d *Display) clear() {
	if d.drawn {
		fmt.Fprint(d.out, "\r\x1b[K")
		d.drawn = false
	}
}

// draw shows the outermost task.
func (d *Display) draw(now time.Time) {
	d.mu.Lock()
	defer d.mu.Unlock()
	elapsed := now.Sub(d.started)
	if len(d.tasks) == 0 || elapsed < time.Second {
		return
	}
	t := d.tasks[0]
	fmt.Fprintf(d.out, "\r\x1b[K%.50s", t.label)
	if total := t.total.Load(); total > 1 {
		fmt.Fprintf(d.out, " %d%%", 100*t.done.Load()/total)
	}
	fmt.Fprintf(d.out, " (%.0f s)", elapsed.Seconds())
	d.drawn = true
}

// Start begins a task of so many steps, or of an unknown number if total is 0.
// End it before writing to the terminal.
func Start(ctx context.Context, label string, total int) *Task {
	d, ok := ctx.Value(key{}).(*Display)
	if !ok {
		return nil
	}
	t := &Task{display: d, label: source.Printable(label)}
	t.total.Store(int64(total))
	d.mu.Lock()
	defer d.mu.Unlock()
	if len(d.tasks) == 0 {
		d.started = time.Now()
	}
	d.tasks = append(d.tasks, t)
	return t
}

// Add records that n more steps are done. It is safe for concurrent use.
func (t *Task) Add(n int) {
	if t != nil {
		t.done.Add(int64(n))
	}
}

// End removes the task from the display.
func (t *Task) End() {
	if t == nil {
		return
	}
	d := t.display
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.tasks = slices.DeleteFunc(d.tasks, func(other *Task) bool { return other == t }); len(d.tasks) == 0 {
		d.clear()
	}
}
