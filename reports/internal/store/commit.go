package store

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// commit moves the staged files into place in an order that leaves no link
// broken at any moment: what pages refer to, then pages, then the index, and
// only then the deletions.
func (e *Edition) commit() (notices []string, err error) {
	e.owned.add(e.next)
	if err := e.store.writeJSON(e.path(journalName), e.owned); err != nil {
		return nil, err
	}
	slices.SortFunc(e.changes, func(a, b change) int {
		return cmp.Or(cmp.Compare(turn(a.name), turn(b.name)), cmp.Compare(a.name, b.name))
	})
	for _, c := range e.changes {
		if c.edited {
			aside, err := setAside(e.path(c.name))
			if err != nil {
				return notices, err
			}
			notices = append(notices, fmt.Sprintf("%s had been edited, and is kept as %s", e.path(c.name), filepath.Base(aside)))
		}
		if err := move(c.staged, e.path(c.name)); err != nil {
			return notices, err
		}
	}
	if err := errors.Join(e.writeSources(), e.store.writeJSON(e.path(manifestName), e.next)); err != nil {
		return notices, err
	}
	left, err := e.sweep()
	if err != nil {
		return notices, err
	}
	return append(notices, left...), os.Remove(e.path(journalName))
}

func turn(name string) int {
	switch {
	case !strings.Contains(name, "/"):
		return 2
	case path.Ext(name) == ".html" || path.Base(name) == "README.md":
		return 1
	}
	return 0
}

// setAside renames referee.md to referee.edited.md, or to the next such name that is free.
func setAside(file string) (string, error) {
	extension := filepath.Ext(file)
	stem := strings.TrimSuffix(file, extension) + ".edited"
	aside := stem + extension
	for n := 2; ; n++ {
		if _, err := os.Lstat(aside); err != nil {
			return aside, os.Rename(file, aside)
		}
		aside = fmt.Sprint(stem, "-", n, extension)
	}
}

func (e *Edition) writeSources() error {
	maps.DeleteFunc(e.Sources, func(name, source string) bool { return source == "" || e.next[name] == nil })
	if len(e.Sources) > 0 {
		return e.store.writeJSON(e.sourcesPath, e.Sources)
	}
	if err := os.Remove(e.sourcesPath); !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return nil
}

// sweep deletes recount's files that the site no longer has, and the folders that this empties.
func (e *Edition) sweep() (notices []string, err error) {
	// Where names have no case, a stale Figure.svg is the new figure.svg.
	current := map[string]string{}
	for _, p := range e.next {
		for name := range p.Files {
			current[strings.ToLower(name)] = name
		}
	}
	for _, name := range slices.Sorted(maps.Keys(e.owned)) {
		twin, found := current[strings.ToLower(name)]
		if !filepath.IsLocal(name) || found && (twin == name || sameFile(e.path(twin), e.path(name))) {
			continue
		}
		data, err := readRegular(e.path(name))
		if err != nil {
			continue
		}
		if !e.owned.holds(name, data) {
			notices = append(notices, e.path(name)+" is no longer part of the site, but had been edited, and is kept")
			continue
		}
		if err := os.Remove(e.path(name)); err != nil {
			return notices, err
		}
		e.removeEmpty(path.Dir(name))
	}
	return notices, nil
}

func (e *Edition) removeEmpty(dir string) {
	for ; dir != "."; dir = path.Dir(dir) {
		if info, err := os.Lstat(e.path(dir)); err != nil || !info.IsDir() || os.Remove(e.path(dir)) != nil {
			return
		}
	}
}

func sameFile(a, b string) bool {
	first, errA := os.Stat(a)
	second, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(first, second)
}
