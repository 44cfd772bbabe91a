// Package store writes a site into a folder that may hold an earlier site, and
// files of the user's own.
//
// New files wait in a staging folder until all are complete, and then move into
// place by renaming. Each edition has a manifest with the hash of every file
// that was written, and only a file that still has that hash is ever replaced
// or deleted.
package store

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/gofrs/flock"

	"github.com/recount/recount/internal/progress"
)

// Store is an output folder, locked against other builds.
type Store struct {
	dir      string
	lock     *flock.Flock
	editions []*Edition
	staged   atomic.Int64
}

// Open locks dir, which it makes if need be, and clears what a killed build left behind.
func Open(ctx context.Context, dir string) (*Store, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, fmt.Errorf("cannot write the site: %w", err)
	}
	s := &Store{dir: dir, lock: flock.New(filepath.Join(dir, ".recount-lock"), flock.SetPermissions(0o666))}
	waiting := progress.Start(ctx, "waiting for another build in "+dir, 0)
	_, err := s.lock.TryLockContext(ctx, 20*time.Millisecond)
	waiting.End()
	if err != nil && !errors.Is(err, errors.ErrUnsupported) { // some network drives have no locks
		return nil, fmt.Errorf("cannot write the site: %w", err)
	}
	if err := errors.Join(os.RemoveAll(s.staging()), os.Mkdir(s.staging(), 0o777)); err != nil {
		s.Close()
		return nil, fmt.Errorf("cannot write the site: %w", err)
	}
	return s, nil
}

// Close drops whatever was not committed, and unlocks the folder.
func (s *Store) Close() {
	_ = os.RemoveAll(s.staging()) // the next build tries again
	_ = s.lock.Unlock()           // so does the end of the process
}

// Commit puts every edition in place. It returns a notice for each file that
// the user had edited, and that was therefore kept.
func (s *Store) Commit() (notices []string, err error) {
	for _, e := range s.editions {
		kept, err := e.commit()
		notices = append(notices, kept...)
		if err != nil {
			return notices, err
		}
	}
	return notices, nil
}

func (s *Store) staging() string { return filepath.Join(s.dir, ".recount-staging") }

func (s *Store) stage(data []byte) (path string, err error) {
	path = filepath.Join(s.staging(), fmt.Sprint(s.staged.Add(1)))
	return path, os.WriteFile(path, data, 0o666)
}

// move renames a staged file into place, by way of a copy if that is on another disk.
func move(staged, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if os.Rename(staged, path) == nil {
		return nil
	}
	data, err := os.ReadFile(staged)
	if err != nil {
		return err
	}
	near := filepath.Join(filepath.Dir(path), ".recount-moving")
	if err := os.WriteFile(near, data, 0o666); err != nil {
		return err
	}
	return os.Rename(near, path)
}
