package store

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

type files = map[string]string

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// begin stages files as one part. The caller closes the store.
func begin(t *testing.T, dir string, content files) (*Store, *Edition, error) {
	t.Helper()
	s, err := Open(t.Context(), dir)
	must(t, err)
	e, err := s.Edition("html")
	must(t, err)
	data := map[string][]byte{}
	for name, text := range content {
		data[name] = []byte(text)
	}
	return s, e, e.Write("part", data, nil)
}

func build(t *testing.T, dir string, content files) (notices string) {
	t.Helper()
	s, _, err := begin(t, dir, content)
	must(t, err)
	defer s.Close()
	lines, err := s.Commit()
	must(t, err)
	return strings.Join(lines, "\n")
}

func put(t *testing.T, dir, name, text string) {
	t.Helper()
	path := filepath.Join(dir, "html", name)
	must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)))
}

// expect compares the edition with want, where an empty folder would show as a file.
func expect(t *testing.T, dir string, want files) {
	t.Helper()
	got, site := files{}, os.DirFS(filepath.Join(dir, "html"))
	must(t, fs.WalkDir(site, ".", func(name string, _ fs.DirEntry, err error) error {
		if entries, _ := fs.ReadDir(site, name); len(entries) == 0 && name != manifestName {
			data, _ := fs.ReadFile(site, name)
			got[name] = string(data)
		}
		return err
	}))
	if !maps.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOnlyOwnFilesGo(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, files{"a/index.html": "a", "b/figures/1.svg": "b", "c/index.html": "c", "c/note.md": "note"})
	put(t, dir, "CNAME", "mine")
	put(t, dir, "c/note.md", "edited")
	if notices := build(t, dir, files{"a/index.html": "new"}); !strings.Contains(notices, "note.md") {
		t.Errorf("notices: %q", notices)
	}
	expect(t, dir, files{"a/index.html": "new", "CNAME": "mine", "c/note.md": "edited"})
}

func TestAForeignFileStopsTheBuild(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "index.html", "mine")
	s, _, err := begin(t, dir, files{"a/index.html": "a", "index.html": "index"})
	s.Close()
	if err == nil || !strings.Contains(err.Error(), "recount did not write it") {
		t.Errorf("got %v", err)
	}
	expect(t, dir, files{"index.html": "mine"})
}

func TestAnEditedFileIsSetAside(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, files{"note.md": "one\n", "crlf.md": "a\nb\n"})
	put(t, dir, "crlf.md", "a\r\nb\r\n")
	for _, edit := range []string{"first", "second"} {
		put(t, dir, "note.md", edit)
		if notices := build(t, dir, files{"note.md": "two\n", "crlf.md": "c\n"}); !strings.Contains(notices, "kept as note.edited") {
			t.Errorf("notices: %q", notices)
		}
	}
	expect(t, dir, files{"note.md": "two\n", "note.edited.md": "first", "note.edited-2.md": "second", "crlf.md": "c\n"})
}

func TestNothingChangesBeforeTheCommit(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, files{"index.html": "old"})
	s, _, err := begin(t, dir, files{"index.html": "new", "a/index.html": "a"})
	must(t, errors.Join(err, s.lock.Unlock())) // as a kill would: the staged files stay
	expect(t, dir, files{"index.html": "old"})
	build(t, dir, files{"index.html": "newer"})
	expect(t, dir, files{"index.html": "newer"})
}

func TestTheNextBuildOwnsAHalfDoneCommit(t *testing.T) {
	dir := t.TempDir()
	build(t, dir, files{"index.html": "old", "a/index.html": "old"})
	s, e, err := begin(t, dir, files{"index.html": "new", "a/index.html": "new", "b/index.html": "new"})
	must(t, errors.Join(err, os.Remove(e.changes[2].staged)))
	if _, err := s.Commit(); err == nil {
		t.Fatal("the commit was meant to stop at the index")
	}
	s.Close()
	if notices := build(t, dir, files{"index.html": "last", "a/index.html": "last"}); notices != "" {
		t.Errorf("notices: %q", notices)
	}
	expect(t, dir, files{"index.html": "last", "a/index.html": "last"})
}

func TestAManifestCannotReachOutside(t *testing.T) {
	dir := t.TempDir()
	put(t, dir, "../mine.txt", "mine")
	put(t, dir, manifestName, `{"x": {"files": {"../mine.txt": "`+hash([]byte("mine"))+`"}}, "y": null}`)
	build(t, dir, files{"index.html": "index"})
	_, err := os.Stat(filepath.Join(dir, "mine.txt"))
	must(t, err)
}

func TestASecondBuildWaits(t *testing.T) {
	dir := t.TempDir()
	s, err := Open(t.Context(), dir)
	must(t, err)
	defer s.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	if _, err := Open(ctx, dir); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v", err)
	}
}
