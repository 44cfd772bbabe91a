package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"sync"
)

// Edition is one subfolder of a Store. Its methods are safe for concurrent use.
type Edition struct {
	// Sources says where each part came from. It is kept beside the edition,
	// not in it, because the edition is published and must hold no path.
	Sources map[string]string

	store       *Store
	dir         string
	sourcesPath string
	previous    map[string]*part
	owned       ownership

	mu      sync.Mutex
	next    map[string]*part
	changes []change
}

// change is a file that waits to be moved into place.
type change struct {
	name, staged string
	edited       bool // by the user, since recount wrote the file that is there
}

// Edition opens a subfolder. Whatever is not written or kept is gone after the commit.
func (s *Store) Edition(name string) (*Edition, error) {
	e := &Edition{
		store:       s,
		dir:         filepath.Join(s.dir, name),
		sourcesPath: filepath.Join(s.dir, ".recount-"+name+"-sources.json"),
		next:        map[string]*part{},
	}
	if err := errors.Join(
		readJSON(e.path(manifestName), &e.previous),
		readJSON(e.path(journalName), &e.owned),
		readJSON(e.sourcesPath, &e.Sources),
	); err != nil {
		return nil, err
	}
	maps.DeleteFunc(e.previous, func(_ string, p *part) bool { return p == nil })
	if e.owned == nil {
		e.owned = ownership{}
	}
	if e.Sources == nil {
		e.Sources = map[string]string{}
	}
	e.owned.add(e.previous)
	s.editions = append(s.editions, e)
	return e, nil
}

func (e *Edition) path(name string) string { return filepath.Join(e.dir, filepath.FromSlash(name)) }

// Notes returns the note of each part that the last build left.
func (e *Edition) Notes() map[string]json.RawMessage {
	notes := map[string]json.RawMessage{}
	for name, p := range e.previous {
		if p.Note != nil {
			notes[name] = p.Note
		}
	}
	return notes
}

// Has reports whether a file is in the edition's folder.
func (e *Edition) Has(name string) bool {
	_, err := os.Stat(e.path(name))
	return err == nil
}

// Keep carries a part of the last build over, but for the files that have been written anew.
func (e *Edition) Keep(name string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	old := e.previous[name]
	if old == nil {
		return
	}
	kept := &part{Files: map[string]string{}, Note: old.Note}
	maps.Copy(kept.Files, old.Files)
	if written := e.next[name]; written != nil {
		maps.Copy(kept.Files, written.Files)
	}
	e.next[name] = kept
}

// Write stages a part: its files, by their paths in the edition, and a note for
// later builds, which may be nil. It fails if a file of the user's is in the way.
func (e *Edition) Write(name string, files map[string][]byte, note json.RawMessage) error {
	p := &part{Files: map[string]string{}, Note: note}
	var changes []change
	for _, file := range slices.Sorted(maps.Keys(files)) {
		p.Files[file] = hash(files[file])
		c, err := e.prepare(file, files[file])
		if err != nil {
			return err
		}
		if c.staged != "" {
			changes = append(changes, c)
		}
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	e.next[name] = p
	e.changes = append(e.changes, changes...)
	return nil
}

// prepare stages a file, unless it is in place already.
func (e *Edition) prepare(name string, data []byte) (change, error) {
	c := change{name: name}
	if !filepath.IsLocal(name) {
		return c, fmt.Errorf("cannot write a file named %q", name)
	}
	existing, err := readRegular(e.path(name))
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil && !errors.Is(err, errIrregular):
		return c, err
	case err == nil && bytes.Equal(existing, data):
		return c, nil
	case err != nil || e.owned[name] == nil:
		return c, fmt.Errorf("%s is in the way, and recount did not write it\n  move it, or choose another folder with -o", e.path(name))
	default:
		c.edited = !e.owned.holds(name, existing)
	}
	c.staged, err = e.store.stage(data)
	return c, err
}

var errIrregular = errors.New("not a regular file")

// readRegular does not follow a symbolic link, since recount writes none.
func readRegular(path string) ([]byte, error) {
	info, err := os.Lstat(path)
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errIrregular
	}
	return os.ReadFile(path)
}
