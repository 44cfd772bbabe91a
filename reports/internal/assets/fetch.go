package assets

import (
	"archive/tar"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/recount/recount/internal/progress"
)

const (
	fetchTimeout = 2 * time.Minute
	maxFileSize  = 16 << 20
)

// fetch gets the library with "npm pack", which follows the user's own npm
// settings and runs none of the package's code, and keeps it in the cache.
func (l *Library) fetch(ctx context.Context) error {
	npm, err := exec.LookPath("npm")
	if err != nil {
		return errors.New("npm is not on the PATH")
	}
	dir, err := os.MkdirTemp("", "recount-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	defer progress.Start(ctx, "fetching "+l.Folder(), 0).End()
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	// Without retries, a machine that is offline finds out at once.
	command := exec.CommandContext(ctx, npm, "pack", l.Name+"@"+l.Version,
		"--ignore-scripts", "--prefer-offline", "--fetch-retries=0", "--fetch-timeout=30000", "--silent")
	command.Dir = dir
	if err := command.Run(); err != nil {
		return fmt.Errorf("npm pack failed: %w", err)
	}
	if err := l.unpack(filepath.Join(dir, l.Folder()+".tgz")); err != nil {
		return fmt.Errorf("from npm, %w", err)
	}
	_ = l.cache() // without a cache, the next build fetches again
	return nil
}

// unpack reads the pinned files from an archive that npm made.
func (l *Library) unpack(path string) error {
	f, err := os.Open(path)
	if err != nil {
		return err
	}
	defer f.Close()
	unzipped, err := gzip.NewReader(f)
	if err != nil {
		return err
	}
	files := map[string][]byte{}
	for archive := tar.NewReader(unzipped); len(files) < len(l.Integrity); {
		header, err := archive.Next()
		if errors.Is(err, io.EOF) {
			break
		} else if err != nil {
			return err
		}
		if name := strings.TrimPrefix(header.Name, "package/"); l.Integrity[name] != "" {
			if files[name], err = io.ReadAll(io.LimitReader(archive, maxFileSize)); err != nil {
				return err
			}
		}
	}
	return l.accept(files)
}

func (l *Library) cacheDir() (string, error) {
	dir, err := os.UserCacheDir()
	return filepath.Join(dir, "recount", l.Folder()), err
}

func (l *Library) loadCached() bool {
	dir, err := l.cacheDir()
	return err == nil && l.read(os.DirFS(dir)) == nil
}

// cache needs no lock: a reader that meets a half-written file sees a wrong checksum, and fetches.
func (l *Library) cache() error {
	dir, err := l.cacheDir()
	if err != nil {
		return err
	}
	for name, data := range l.Files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return err
		}
		if err := os.WriteFile(path, data, 0o666); err != nil {
			return err
		}
	}
	return nil
}
