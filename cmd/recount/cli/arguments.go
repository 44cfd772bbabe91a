package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports"
)

// reports resolves REPORT arguments: built-in ids, notebooks, folders, models and tables. None means all the built-in ones.
func (a *app) reports(args []string, opts reports.Options) ([]*reports.Report, error) {
	if len(args) == 0 && opts.Model == "" {
		return a.builtin, nil
	}
	var list []*reports.Report
	var seen []string
	for _, arg := range args {
		if slices.Contains(seen, arg) {
			continue
		}
		found, err := a.open(arg, opts)
		if err != nil {
			return nil, err
		}
		list, seen = append(list, found...), append(seen, arg)
	}
	if opts.Model != "" && !slices.ContainsFunc(list, isTable) {
		return nil, errors.New("--model goes with a table: recount check TABLE.csv --model FILE")
	}
	return list, nil
}

func isNotebook(path string) bool    { return source.KindOf(path) == source.Notebook }
func isModel(r *reports.Report) bool { return source.KindOf(r.Path()) == source.Model }
func isTable(r *reports.Report) bool { return r.Path() != "" && !isNotebook(r.Path()) && !isModel(r) }

func (a *app) open(arg string, opts reports.Options) ([]*reports.Report, error) {
	var ids []string
	for _, r := range a.builtin {
		if ids = append(ids, r.ID); r.ID == arg {
			return []*reports.Report{r}, nil
		}
	}
	found, err := reports.Open(arg, opts)
	if !errors.Is(err, fs.ErrNotExist) {
		return found, err
	}
	if near := source.Closest(arg, ids); near != "" {
		return nil, fmt.Errorf("%s: no such file or report: did you mean %s?", arg, near)
	}
	return nil, fmt.Errorf("%s: no such file or report; `recount list` names the built-in ones", arg)
}

// modelHelp explains a FILE argument.
const modelHelp = `FILE is a .model or an XPPAUT .ode file, or REPORT:MODEL for a model of a report, such
as gause-delay:gause1 or audit.md:lorenz.`

// oneModel is the Args of a command that takes a FILE.
func oneModel(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one model file, not %d\n  see `%[1]s --help`", cmd.CommandPath(), len(args))
	}
	return nil
}

// model reads a FILE argument, and applies --set flags of the form name=value.
func (a *app) model(cmd *cobra.Command, arg string, sets []string) (*model.Model, error) {
	m, err := a.readModel(arg)
	if err != nil {
		return nil, err
	}
	for _, note := range m.Notes() {
		printLines(cmd.ErrOrStderr(), note)
	}
	for _, set := range sets {
		name, text, found := strings.Cut(set, "=")
		if !found {
			return nil, fmt.Errorf("--set %s: write name=value, as in --set tau=0.7", set)
		}
		v, err := parseNumber(text)
		if err == nil {
			m, err = m.With(strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(name), "(0)"), "[0]"), v)
		}
		if err != nil {
			return nil, fmt.Errorf("--set %s: %w", set, err)
		}
	}
	return m, nil
}

func (a *app) readModel(arg string) (*model.Model, error) {
	report, name := arg, ""
	info, err := os.Stat(arg)
	if err == nil && !info.IsDir() && !isNotebook(arg) {
		return readModelFile(arg)
	}
	if i := strings.LastIndexByte(arg, ':'); i > 0 && err != nil {
		report, name = arg[:i], arg[i+1:]
	}
	found, err := a.open(report, reports.Options{})
	if err != nil {
		return nil, err
	}
	if len(found) != 1 {
		return nil, fmt.Errorf("%s holds %d notebooks: name one", report, len(found))
	}
	return found[0].Model(name)
}

func readModelFile(path string) (*model.Model, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := source.Read(path, f)
	if err != nil {
		return nil, err
	}
	return model.Parse(path, []byte(text.String()))
}

// parseNumber reads a finite number or a fraction, such as 8/3.
func parseNumber(text string) (float64, error) {
	top, bottom, isFraction := strings.Cut(strings.ReplaceAll(text, "−", "-"), "/")
	v, err := strconv.ParseFloat(strings.TrimSpace(top), 64)
	if isFraction && err == nil {
		var divisor float64
		divisor, err = strconv.ParseFloat(strings.TrimSpace(bottom), 64)
		v /= divisor
	}
	if err != nil || math.IsNaN(v) || math.IsInf(v, 0) {
		return 0, fmt.Errorf("%q is not a finite number such as 0.7, 1e-3 or 8/3", text)
	}
	return v, nil
}

// parseVary reads a --vary flag of the form p=lo:hi. An empty one gives an empty name.
func parseVary(flag string) (name string, r model.Range, err error) {
	if flag == "" {
		return "", r, nil
	}
	name, text, _ := strings.Cut(flag, "=")
	lo, hi, found := strings.Cut(text, ":")
	if name = strings.TrimSpace(name); !found || name == "" {
		return "", r, fmt.Errorf("--vary %s: write name=low:high, as in --vary tau=0:2", flag)
	}
	if r.Lo, err = parseNumber(lo); err == nil {
		r.Hi, err = parseNumber(hi)
	}
	if err == nil && r.Lo >= r.Hi {
		err = errors.New("the range must run from a number to a larger one")
	}
	if err != nil {
		return "", r, fmt.Errorf("--vary %s: %w", flag, err)
	}
	return name, r, nil
}
