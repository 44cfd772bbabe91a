package assets

import (
	"archive/tar"
	"compress/gzip"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/recount/recount/internal/browsertest"
)

// isolate gives the test an empty cache and an empty PATH, and returns the folder that is the PATH.
func isolate(t *testing.T) string {
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
	bin := t.TempDir()
	t.Setenv("PATH", bin)
	return bin
}

func load(t *testing.T, dir string) (content, notice string, err error) {
	l := &Library{Name: "lib", Version: "1.0.0", Integrity: map[string]string{"dist/lib.js": integrity([]byte("good"))}}
	notice, err = Load(t.Context(), []*Library{l}, dir)
	return string(l.Files["dist/lib.js"]), notice, err
}

// pack writes an archive as npm would, and returns its path.
func pack(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "lib-1.0.0.tgz")
	f, err := os.Create(path)
	if err != nil {
		t.Fatal(err)
	}
	zipped := gzip.NewWriter(f)
	archive := tar.NewWriter(zipped)
	err = archive.AddFS(fstest.MapFS{"package/dist/lib.js": {Data: []byte(content)}, "package/other.js": {}})
	if err := errors.Join(err, archive.Close(), zipped.Close(), f.Close()); err != nil {
		t.Fatal(err)
	}
	return path
}

func fakeNPM(t *testing.T, bin, script string) {
	if runtime.GOOS == "windows" {
		t.Skip("the stand-in for npm is a shell script")
	}
	if err := os.WriteFile(filepath.Join(bin, "npm"), []byte("#!/bin/sh\n"+script+"\n"), 0o777); err != nil {
		t.Fatal(err)
	}
}

func TestNPMFillsTheCacheOnce(t *testing.T) {
	bin := isolate(t)
	for _, script := range []string{"/bin/cp '" + pack(t, "good") + "' .", "exit 1"} {
		fakeNPM(t, bin, script)
		if content, notice, err := load(t, ""); content != "good" || notice != "" || err != nil {
			t.Fatalf("npm does %q: got %q, %q, %v", script, content, notice, err)
		}
	}
}

func TestWithoutAGoodCopyPagesUseTheCDN(t *testing.T) {
	for script, reason := range map[string]string{"": "not on the PATH", "exit 1": "npm pack failed", "/bin/cp '" + pack(t, "bad") + "' .": "wrong checksum"} {
		if bin := isolate(t); script != "" {
			fakeNPM(t, bin, script)
		}
		content, notice, err := load(t, "")
		if content != "" || err != nil || !strings.Contains(notice, reason) || strings.Contains(notice, "\n") {
			t.Errorf("npm does %q: got %q, %q, %v", script, content, notice, err)
		}
	}
}

func TestAGivenFolderMustBeRight(t *testing.T) {
	isolate(t)
	if content, _, err := load(t, filepath.Dir(pack(t, "good"))); content != "good" || err != nil {
		t.Errorf("got %q, %v", content, err)
	}
	for dir, want := range map[string]string{filepath.Dir(pack(t, "bad")): "wrong checksum", "nowhere": "does not exist"} {
		if _, _, err := load(t, dir); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestPinsAreThoseOfPackageJSON(t *testing.T) {
	modules := browsertest.Modules(t)
	isolate(t)
	libraries, err := Pinned()
	if err != nil {
		t.Fatal(err)
	}
	if notice, err := Load(t.Context(), libraries, modules); notice != "" || err != nil {
		t.Error(notice, err)
	}
}
