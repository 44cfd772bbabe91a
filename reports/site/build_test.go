package site_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// offline keeps a build from the user's cache and from npm.
func offline(t testing.TB) {
	for _, name := range []string{"PATH", "XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, t.TempDir())
	}
}

func audit(t testing.TB) string {
	data, err := os.ReadFile("testdata/audit.md")
	must(t, err)
	return string(data)
}

// module returns a Go report that is only a notebook.
func module(id, notebook string) *reports.Report {
	return &reports.Report{ID: id, Files: fstest.MapFS{"report.md": {Data: []byte(notebook)}}}
}

func save(t testing.TB, path, text string) {
	t.Helper()
	must(t, errors.Join(os.MkdirAll(filepath.Dir(path), 0o777), os.WriteFile(path, []byte(text), 0o666)))
}

func open(t testing.TB, path string) []*reports.Report {
	t.Helper()
	list, err := reports.Open(path, reports.Options{})
	must(t, err)
	return list
}

func snapshot(t *testing.T, dir string) map[string]string {
	t.Helper()
	files := map[string]string{}
	must(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		files[name] = string(data)
		return err
	}))
	return files
}

func same(t *testing.T, got, want map[string]string) {
	t.Helper()
	both := maps.Clone(got)
	maps.Copy(both, want)
	for name := range both {
		if got[name] != want[name] {
			t.Errorf("%s differs", name)
		}
	}
}

func TestBuildsAreIdenticalWhateverTheCoresAndTheOrder(t *testing.T) {
	offline(t)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	a, b := module("a", audit(t)), module("b", audit(t))
	first, second := t.TempDir(), t.TempDir()
	runtime.GOMAXPROCS(1)
	must(t, site.Build(t.Context(), []*reports.Report{a, b}, site.Options{Dir: first}))
	runtime.GOMAXPROCS(8)
	must(t, site.Build(t.Context(), []*reports.Report{b}, site.Options{Dir: second}))
	must(t, site.Build(t.Context(), []*reports.Report{a}, site.Options{Dir: second}))
	same(t, snapshot(t, second), snapshot(t, first))
}

func TestWhichReportsStay(t *testing.T) {
	offline(t)
	dir := t.TempDir()
	for _, name := range []string{"kept", "deleted", "rebuilt"} {
		save(t, filepath.Join(dir, "notes", name+".md"), "Text")
	}
	modules := []*reports.Report{module("current", "Text"), module("retired", "Text")}
	options := site.Options{Dir: filepath.Join(dir, "out")}
	expect := func(want string) {
		t.Helper()
		files := snapshot(t, options.Dir)
		for _, id := range []string{"kept", "deleted", "rebuilt", "current", "retired"} {
			for place, there := range map[string]bool{
				"html":           files["html/"+id+"/index.html"] != "",
				"markdown":       files["markdown/"+id+"/README.md"] != "",
				"html index":     strings.Contains(files["html/index.html"], id+"/"),
				"markdown index": strings.Contains(files["markdown/README.md"], id+"/"),
				"search":         strings.Contains(files["html/assets/search.js"], `"id":"`+id),
			} {
				if there != strings.Contains(want, id) {
					t.Errorf("want %s; in the %s, %s is there: %v", want, place, id, there)
				}
			}
		}
	}
	must(t, site.Build(t.Context(), append(open(t, filepath.Join(dir, "notes")), modules...), options))

	// A project may move, with its output.
	moved := filepath.Join(t.TempDir(), "moved")
	must(t, errors.Join(os.Remove(filepath.Join(dir, "notes", "deleted.md")), os.Rename(dir, moved)))
	options.Dir = filepath.Join(moved, "out")
	one := open(t, filepath.Join(moved, "notes", "rebuilt.md"))
	must(t, site.Build(t.Context(), one, options))
	expect("kept rebuilt current retired")

	options.Modules = modules[:1]
	must(t, site.Build(t.Context(), modules[:1], options))
	expect("kept rebuilt current")

	options.Prune = true
	must(t, site.Build(t.Context(), one, options))
	expect("rebuilt")
}

func TestAFailingCellStillYieldsTheSiteWithoutItsPath(t *testing.T) {
	offline(t)
	notes, out := t.TempDir(), t.TempDir()
	save(t, filepath.Join(notes, "good.md"), audit(t))
	save(t, filepath.Join(notes, "bad.md"), audit(t)+"\n```{calc}\nnowhere\n```\n\n```{model} n file=gone.model\n```\n\nThe end.")
	save(t, filepath.Join(notes, "worse.md"), "---\ntitle: [\n---\n")
	err := site.Build(t.Context(), open(t, notes), site.Options{Dir: out})
	if !errors.Is(err, site.ErrIncomplete) || !strings.Contains(err.Error(), filepath.Join(notes, "bad.md")+":") {
		t.Errorf("got %v", err)
	}
	files := snapshot(t, out)
	for name, wants := range map[string][]string{
		"html/bad/index.html":    {"This cell failed", "bad.md:25:1", "This report is incomplete", "The end."},
		"markdown/bad/README.md": {"This cell failed", "bad.md:25:1", "This report is incomplete", "The end."},
		"html/worse/index.html":  {"worse.md:", "This report is incomplete"},
		"html/good/index.html":   {"1 of 2 checks differs"},
	} {
		for _, want := range wants {
			if !strings.Contains(files[name], want) {
				t.Errorf("%s lacks %q", name, want)
			}
		}
	}
	for name, text := range files {
		if strings.Contains(text, notes) {
			t.Errorf("%s has the notebook's path", name)
		}
	}
}

// canceling ends a context when a report reads its notebook.
type canceling struct {
	fs.FS
	cancel func()
}

func (c canceling) Open(name string) (fs.File, error) {
	c.cancel()
	return c.FS.Open(name)
}

func TestAFailedBuildLeavesTheSiteAsItWas(t *testing.T) {
	offline(t)
	options := site.Options{Dir: t.TempDir()}
	must(t, site.Build(t.Context(), []*reports.Report{module("a", "Old")}, options))
	save(t, filepath.Join(options.Dir, "markdown", "mine", "README.md"), "My own")
	before := snapshot(t, options.Dir)

	interrupted, cancel := context.WithCancel(t.Context())
	defer cancel()
	for want, second := range map[string]*reports.Report{
		"both be published":        module("A", "Text"),
		"cannot be published":      module("../up", "Text"),
		`published as "Assets"`:    module("Assets", "Text"),
		"recount did not write it": module("mine", "Text"),
		"canceled":                 {ID: "b", Files: canceling{module("", "Text").Files, cancel}},
	} {
		ctx := t.Context()
		if want == "canceled" {
			ctx = interrupted
		}
		if err := site.Build(ctx, []*reports.Report{module("a", "New"), second}, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
		same(t, snapshot(t, options.Dir), before)
	}
}

func TestImagesComeOnlyFromTheNotebooksFolder(t *testing.T) {
	offline(t)
	dir := t.TempDir()
	save(t, filepath.Join(dir, "private.png"), "private")
	save(t, filepath.Join(dir, "notes", "img", "own.png"), "own")
	save(t, filepath.Join(dir, "notes", "a.md"), "![a](img/own.png) ![b](../private.png) ![c](link.png)")
	if err := os.Symlink("../private.png", filepath.Join(dir, "notes", "link.png")); err != nil {
		t.Skip(err)
	}
	var log bytes.Buffer
	out := t.TempDir()
	must(t, site.Build(t.Context(), open(t, filepath.Join(dir, "notes")), site.Options{Dir: out, Log: &log}))
	files := snapshot(t, out)
	if files["html/a/files/img/own.png"] != "own" || files["markdown/a/files/img/own.png"] != "own" || strings.Count(log.String(), "is left out") != 2 {
		t.Errorf("the image was not copied, or the others were not refused:\n%s", &log)
	}
	for name, text := range files {
		if text == "private" {
			t.Errorf("%s is from outside the folder", name)
		}
	}
}

func BenchmarkBuild(b *testing.B) {
	offline(b)
	for _, n := range []int{1, 50, 500} {
		b.Run(fmt.Sprint(n, " notebooks"), func(b *testing.B) {
			var list []*reports.Report
			for i := range n {
				list = append(list, module(fmt.Sprint("n", i), audit(b)))
			}
			for b.Loop() {
				must(b, site.Build(b.Context(), list, site.Options{Dir: b.TempDir()}))
			}
		})
	}
}
