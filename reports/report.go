// Package reports runs notebooks: Markdown whose cells recompute what a paper
// printed, and check each value against the published one.
//
// A Go report module is a notebook whose {go} cells are functions of its
// package; see [Report] and [Cell]. A notebook with {calc} cells, a table or a
// model on disk is opened with [Open]. Package site writes the results.
package reports

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/document"
)

// Report is a notebook, with the files and the functions that it needs.
type Report struct {
	// ID names the report on the command line, and its folder in the output.
	ID string
	// Files holds report.md, published.csv, and the Go files of Cells, whose source the report shows.
	Files fs.FS
	// Cells are the functions that {go} cells name. Each must be declared in one of Files.
	Cells []func(*Cell) error

	// path is the file that Open was given. It is empty for a Go module.
	path string
	// main names the notebook in Files, by default report.md.
	main string
	// compose, if set, writes the notebook, for a model or a table that comes alone.
	compose func(*Report) (string, error)
	// flags are those of the command that rebuilds the report.
	flags string
}

// Result is a report that has been run. Its methods are ID, Title, Checks, Findings, Notes and Err.
type Result = document.Result

// Path returns the file that the report was opened from, or "" for a Go module.
func (r *Report) Path() string { return r.path }

// ref is what names the report on the command line, from its own folder.
func (r *Report) ref() string {
	if r.path == "" {
		return r.ID
	}
	return filepath.Base(r.path)
}

// shown returns a name of Files as errors give it: with the folder that the user typed.
func (r *Report) shown(name string) string {
	if r.path == "" {
		return path.Join(r.ID, name)
	}
	if f, ok := r.Files.(folder); ok && f.named[name] != "" {
		return filepath.Clean(f.named[name])
	}
	return filepath.Join(filepath.Dir(r.path), name)
}

// read decodes one of Files.
func (r *Report) read(name string) (source.Span, error) {
	name = path.Clean(filepath.ToSlash(name))
	if !fs.ValidPath(name) {
		return source.Span{}, fmt.Errorf("%s: %w", name, errOutside)
	}
	if r.Files == nil {
		return source.Span{}, fmt.Errorf("the report %s has no files", r.ID)
	}
	f, err := r.Files.Open(name)
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return source.Span{}, fmt.Errorf("%s: %w", r.shown(name), err)
	}
	defer f.Close()
	return source.Read(r.shown(name), f)
}

// text returns the notebook, which it reads with read unless it is composed.
func (r *Report) text(read func(string) (source.Span, error)) (source.Span, error) {
	if r.compose == nil {
		return read(cmp.Or(r.main, "report.md"))
	}
	text, err := r.compose(r)
	return source.Text(r.path+" (its report)", text), err
}

// safeID turns a file's name into an id that is safe as the name of a folder and in an address.
func safeID(name string) string {
	id := strings.Trim(strings.Map(func(r rune) rune {
		if r > 127 || 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9' || r == '_' || r == '.' {
			return r
		}
		return '-'
	}, name), "-.")
	return cmp.Or(id, "report")
}
