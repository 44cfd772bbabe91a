package reports

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/shell"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/standard"
)

// Options say what to make of a table or a model that comes alone.
type Options struct {
	// Model is the path of the model that a table is checked against.
	Model string
	// Vary names a parameter over whose Range a model's report follows the equilibria.
	Vary  string
	Range model.Range
}

// Open returns the report of a notebook, a model, or a table with the columns
// where, printed and compute. For a folder it returns those of the notebooks
// in it and below it. Files are read when a report is run.
//
// A report's ID is its file's name without the ending, or the folder's name for report.md and index.md.
// Where two in a folder would share an ID, each has its subfolder's name before it.
func Open(path string, opts Options) ([]*Report, error) {
	info, err := os.Stat(path)
	if err != nil {
		return nil, err
	}
	if info.IsDir() {
		return openFolder(path)
	}
	r := onDisk(path)
	switch kind := source.KindOf(path); {
	case kind == source.Model:
		if err := r.composeStandard(opts); err != nil {
			return nil, err
		}
	case kind == source.Notebook:
	case opts.Model != "":
		r.composeTable(opts.Model)
	case kind == source.Table:
		return nil, fmt.Errorf("%s: a table needs its model: add --model FILE", path)
	default:
		return nil, fmt.Errorf("%s: this is not a notebook (.md), a model (.model, .ode) or a table (.csv)", path)
	}
	return []*Report{r}, nil
}

func onDisk(path string) *Report {
	name := filepath.Base(path)
	id := strings.TrimSuffix(name, filepath.Ext(name))
	if abs, err := filepath.Abs(path); err == nil && source.KindOf(name) == source.Notebook && (id == "report" || id == "index") {
		id = filepath.Base(filepath.Dir(abs))
	}
	return &Report{ID: safeID(id), Files: folder{filepath.Dir(path), map[string]string{name: path}}, path: path, main: name}
}

// openFolder passes over hidden folders, a site that was built there, and READMEs.
func openFolder(dir string) ([]*Report, error) {
	var found []*Report
	err := filepath.WalkDir(dir+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		name := strings.ToLower(entry.Name())
		hidden := strings.HasPrefix(name, ".") || strings.HasPrefix(name, "_") || name == "node_modules"
		switch {
		case err != nil || filepath.Clean(path) == filepath.Clean(dir):
			return err
		case entry.IsDir() && (hidden || isOutput(path)):
			return filepath.SkipDir
		case !entry.IsDir() && !hidden && source.KindOf(name) == source.Notebook && !strings.HasPrefix(name, "readme."):
			r := onDisk(path)
			r.Files = folder{dir: filepath.Dir(path)} // the user did not name this file, so it may not be a link to elsewhere
			found = append(found, r)
		}
		return nil
	})
	if err == nil && found == nil {
		err = fmt.Errorf("%s: there is no notebook (.md) in this folder; `recount new %[1]s` writes one", dir)
	}
	tellApart(found, dir)
	return found, err
}

// tellApart puts their folders before the ids of notebooks that would share one, as a/x.md and b/x.md do.
func tellApart(list []*Report, dir string) {
	uses := map[string]int{}
	for _, r := range list {
		uses[strings.ToLower(r.ID)]++
	}
	for _, r := range list {
		if folder, err := filepath.Rel(dir, filepath.Dir(r.path)); err == nil && uses[strings.ToLower(r.ID)] > 1 {
			if folder != "." && r.ID == safeID(filepath.Base(folder)) {
				folder = filepath.Dir(folder)
			}
			r.ID = safeID(folder + "-" + r.ID)
		}
	}
}

// isOutput reports whether a build wrote dir, which it marks with a file.
func isOutput(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return strings.HasPrefix(e.Name(), ".recount") && !e.IsDir() })
}

// composeStandard refuses at once a range that the model cannot take, since no edit of the file is meant to mend that.
func (r *Report) composeStandard(opts Options) error {
	var vary *standard.Vary
	if opts.Vary != "" {
		vary = &standard.Vary{Param: opts.Vary, Lo: opts.Range.Lo, Hi: opts.Range.Hi}
		r.flags = fmt.Sprintf(" --vary %s=%v:%v", vary.Param, vary.Lo, vary.Hi)
	}
	r.compose = func(r *Report) (string, error) {
		m, err := r.mainModel()
		if err != nil {
			return "", err
		}
		if err := canVary(m, vary); err != nil {
			return "", err
		}
		return standard.Notebook(r.main, m, vary), nil
	}
	if vary == nil {
		return nil
	}
	if m, err := r.mainModel(); err == nil {
		return canVary(m, vary)
	}
	return nil
}

func (r *Report) mainModel() (*model.Model, error) {
	text, err := r.read(r.main)
	if err != nil {
		return nil, err
	}
	return parseModel(text)
}

func canVary(m *model.Model, vary *standard.Vary) error {
	if vary == nil {
		return nil
	}
	if _, err := m.Param(vary.Param); err != nil {
		return err
	}
	if _, err := m.With(vary.Param, vary.Lo); err != nil && m.Kind() == model.Delay { // a negative delay
		return err
	}
	return nil
}

func (r *Report) composeTable(modelPath string) {
	name := filepath.Base(modelPath)
	r.Files.(folder).named[name], r.flags = modelPath, " --model "+shell.Quote(name)
	r.compose = func(r *Report) (string, error) {
		// A file that cannot be read is named by itself, not at a line of a notebook that the user never saw.
		for _, file := range []string{name, r.main} {
			if _, err := r.read(file); err != nil {
				return "", err
			}
		}
		return fmt.Sprintf("---\ntitle: %s\n---\n\n## Model\n\n~~~{model} model file=%s\n~~~\n\n## Checks\n\n~~~{table} %s\n~~~\n",
			strconv.Quote(r.main), strconv.Quote(name), strconv.Quote(r.main)), nil
	}
}
