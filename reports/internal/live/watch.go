// Package live is the machinery of a preview: it notices when the files of a
// report change, and serves pages that reload when they are replaced.
package live

import (
	"context"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quiet is how long the events of one save may pause. An editor truncates and writes, or writes and renames.
	quiet = 8 * time.Millisecond
	// impatience ends the wait for quiet in a folder that is never still.
	impatience = 200 * time.Millisecond
	// poll is for what sends no events: a network drive, or a system that is out of watches.
	poll = time.Second
)

// Watcher watches folders, not files, because saving may replace a file by another.
type Watcher struct {
	events *fsnotify.Watcher // nil if the system has none to give
	wake   chan struct{}

	mu        sync.Mutex
	edits     map[string]int // how many events each file that was read has had
	interrupt func()
}

// NewWatcher returns a Watcher that works until ctx ends.
func NewWatcher(ctx context.Context) *Watcher {
	w := &Watcher{wake: make(chan struct{}, 1), edits: map[string]int{}, interrupt: func() {}}
	if events, err := fsnotify.NewWatcher(); err == nil {
		w.events = events
		go w.listen(ctx)
	}
	return w
}

func (w *Watcher) listen(ctx context.Context) {
	defer w.events.Close()
	for {
		select {
		case <-ctx.Done():
			return
		case <-w.events.Errors: //nolint:errcheck // events were lost, and polling makes up for them
		case event := <-w.events.Events:
			if event.Op != fsnotify.Chmod {
				w.note(filepath.Clean(event.Name))
			}
		}
	}
}

func (w *Watcher) note(path string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, read := w.edits[path]; read {
		w.edits[path]++
		w.interrupt()
	}
	select {
	case w.wake <- struct{}{}:
	default:
	}
}

// Folder makes any change in a folder end Wait. Anything but a folder is ignored.
func (w *Watcher) Folder(dir string) {
	if info, err := os.Stat(dir); w.events != nil && err == nil && info.IsDir() {
		_ = w.events.Add(absolute(dir)) // polling remains
	}
}

func absolute(path string) string {
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// Wait returns when something may have changed, or ctx has ended.
func (w *Watcher) Wait(ctx context.Context) {
	deadline := time.Now().Add(poll + impatience)
	for pause := poll; time.Now().Before(deadline); pause = quiet {
		select {
		case <-w.wake:
			if pause == poll {
				deadline = time.Now().Add(impatience)
			}
		case <-time.After(pause):
			return
		case <-ctx.Done():
			return
		}
	}
}

// UntilEdit returns a context that ends when a file that was read changes, so that a slow build need not finish first.
func (w *Watcher) UntilEdit(ctx context.Context) (context.Context, context.CancelFunc) {
	w.mu.Lock()
	defer w.mu.Unlock()
	ctx, cancel := context.WithCancel(ctx)
	w.interrupt = cancel
	return ctx, cancel
}

func (w *Watcher) editsOf(path string) int {
	w.mu.Lock()
	defer w.mu.Unlock()
	n := w.edits[path]
	w.edits[path] = n
	return n
}

// Files is a report's folder that remembers what was read from it, or sought in vain.
type Files struct {
	files   fs.FS
	dir     string
	watcher *Watcher

	mu   sync.Mutex
	read map[string]reading
}

// reading is the state of a file before it was first read.
type reading struct {
	edits map[string]int // by each path that leads to it
	info  fs.FileInfo    // nil if it could not be opened
}

// Track wraps the files of the folder dir.
func (w *Watcher) Track(files fs.FS, dir string) *Files {
	return &Files{files: files, dir: absolute(dir), watcher: w, read: map[string]reading{}}
}

// Open implements fs.FS.
func (f *Files) Open(name string) (fs.File, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if _, seen := f.read[name]; seen || !fs.ValidPath(name) {
		return f.files.Open(name)
	}
	r := reading{edits: map[string]int{}}
	watch := func(path string) {
		f.watcher.Folder(filepath.Dir(path))
		r.edits[path] = f.watcher.editsOf(path)
	}
	watch(filepath.Join(f.dir, filepath.FromSlash(name)))
	file, err := f.files.Open(name)
	if err == nil {
		r.info, _ = file.Stat()
	}
	// A file may be a link, or a model that the user named in another folder.
	if onDisk, ok := file.(*os.File); ok && err == nil {
		if target, err := filepath.EvalSymlinks(absolute(onDisk.Name())); err == nil {
			watch(target)
		}
	}
	f.read[name] = r
	return file, err
}

// Changed reports whether reading the same files again might give something else.
func (f *Files) Changed() bool {
	f.mu.Lock()
	defer f.mu.Unlock()
	for name, r := range f.read {
		for path, edits := range r.edits {
			if f.watcher.editsOf(path) != edits {
				return true
			}
		}
		info, err := fs.Stat(f.files, name)
		if (err == nil) != (r.info != nil) || err == nil && (info.Size() != r.info.Size() || !info.ModTime().Equal(r.info.ModTime())) {
			return true
		}
	}
	return false
}
