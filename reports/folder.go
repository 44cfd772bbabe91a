package reports

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

var errOutside = errors.New("a notebook reads only files under its own folder, also through links")

// folder is the files under a directory, and the files that the user named, wherever they are.
type folder struct {
	dir   string
	named map[string]string // their paths, by their names in the folder
}

// Open implements fs.FS.
func (f folder) Open(name string) (fs.File, error) {
	if path, ok := f.named[name]; ok {
		return os.Open(path)
	}
	if !fs.ValidPath(name) {
		return nil, &fs.PathError{Op: "open", Path: name, Err: errOutside}
	}
	root, err := os.OpenRoot(f.dir)
	if err != nil {
		return nil, err
	}
	defer root.Close()
	info, err := root.Stat(filepath.FromSlash(name))
	switch {
	case err != nil && strings.Contains(err.Error(), "escapes"): // package os does not export this error
		err = errOutside
	case err == nil && !info.Mode().IsRegular() && !info.IsDir(): // opening a pipe would wait for ever
		err = errors.New("not a regular file")
	case err == nil:
		return root.Open(filepath.FromSlash(name))
	default:
		return nil, err
	}
	return nil, &fs.PathError{Op: "open", Path: name, Err: err}
}
