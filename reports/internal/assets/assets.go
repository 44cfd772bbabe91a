// Package assets finds the browser libraries that package templates pins. No
// file is used before its checksum has been compared with the pin.
package assets

import (
	"context"
	"crypto/sha512"
	"encoding/base64"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/recount/recount/templates"
)

// Library is a release of an npm package.
type Library struct {
	Name, Version string
	// Integrity has the hash of each file that is used, by its path in the package.
	Integrity map[string]string `json:"files"`
	// Files has their contents. It is nil when no copy was found, and pages must link to the CDN.
	Files map[string][]byte `json:"-"`
}

// Folder is the library's name with its version, so that no browser keeps an old one.
func (l *Library) Folder() string { return l.Name + "-" + l.Version }

// CDN returns the public address of a file.
func (l *Library) CDN(file string) string {
	return "https://cdn.jsdelivr.net/npm/" + l.Name + "@" + l.Version + "/" + file
}

// Pinned returns the libraries, without their files.
func Pinned() ([]*Library, error) {
	data, err := templates.Files.ReadFile("libraries.json")
	if err != nil {
		return nil, err
	}
	var libraries []*Library
	err = json.Unmarshal(data, &libraries)
	return libraries, err
}

// Load fills in the libraries' files: from dir, unless it is empty, else from the
// user's cache, else through npm. If some cannot be had, the notice says so in one line.
func Load(ctx context.Context, libraries []*Library, dir string) (notice string, err error) {
	if info, err := os.Stat(dir); dir != "" && (err != nil || !info.IsDir()) {
		return "", fmt.Errorf("the assets folder %s does not exist", dir)
	}
	var lacking []string
	var reason error
	for _, l := range libraries {
		if dir != "" {
			if err := l.loadFrom(dir); err != nil {
				return "", err
			}
		}
		if l.Files == nil && !l.loadCached() && reason == nil {
			reason = l.fetch(ctx)
		}
		if l.Files == nil {
			lacking = append(lacking, l.Name+" "+l.Version)
		}
	}
	if lacking != nil {
		notice = fmt.Sprintf("no copy of %s (%v), so pages link to a CDN; --assets DIR supplies one", strings.Join(lacking, " or "), reason)
	}
	return notice, context.Cause(ctx)
}

// loadFrom looks wherever npm, or an earlier build, leaves a package. Finding nothing is no error.
func (l *Library) loadFrom(dir string) error {
	for _, place := range []string{l.Folder(), l.Folder() + ".tgz", l.Name, filepath.Join("node_modules", l.Name)} {
		path := filepath.Join(dir, place)
		info, err := os.Stat(path)
		switch {
		case err != nil:
			continue
		case info.IsDir():
			err = l.read(os.DirFS(path))
		default:
			err = l.unpack(path)
		}
		if err != nil {
			return fmt.Errorf("%s is not %s %s: %w", path, l.Name, l.Version, err)
		}
		break
	}
	return nil
}

func (l *Library) read(dir fs.FS) error {
	files := map[string][]byte{}
	for name := range l.Integrity {
		if data, err := fs.ReadFile(dir, name); err == nil {
			files[name] = data
		}
	}
	return l.accept(files)
}

// accept keeps the files if all are there, each with its pinned hash.
func (l *Library) accept(files map[string][]byte) error {
	for _, name := range slices.Sorted(maps.Keys(l.Integrity)) {
		data, ok := files[name]
		if !ok {
			return errors.New(name + " is missing")
		}
		if integrity(data) != l.Integrity[name] {
			return errors.New(name + " has the wrong checksum")
		}
	}
	l.Files = files
	return nil
}

// integrity is a hash in the form of the HTML attribute.
func integrity(data []byte) string {
	sum := sha512.Sum384(data)
	return "sha384-" + base64.StdEncoding.EncodeToString(sum[:])
}
