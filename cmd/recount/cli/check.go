package cli

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/internal/progress"
	"github.com/recount/recount/internal/shell"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/site"
)

func init() { commands = append(commands, checkCommand) }

type checkFlags struct {
	json, strict bool
	model, junit string
}

func checkCommand(a *app) *cobra.Command {
	var flags checkFlags
	cmd := &cobra.Command{
		Use:   "check [REPORT...]",
		Short: "Recompute reports and print their verdicts",
		Long: `Check recomputes each report and prints its verdicts. It draws no figure.

REPORT is a built-in id, a notebook, or a folder of notebooks; none means the built-in
reports. With --model it is a table with the columns where, printed and compute.

The exit status is 1 if a verdict is neither a reproduction nor the one that its row
expects, and 2 if an input is bad or a cell fails.`,
		Example: `  recount check
  recount check gause-delay --json
  recount check table.csv --model gause.model
  recount check audits/ --strict --junit verdicts.xml`,
		RunE: func(cmd *cobra.Command, args []string) error {
			list, err := a.reports(args, reports.Options{Model: flags.model})
			if err != nil {
				return err
			}
			if i := slices.IndexFunc(list, isModel); i >= 0 {
				return fmt.Errorf("%s: a model alone has no printed value to check\n  try recount check TABLE.csv --model %s, or recount analyze %[2]s",
					list[i].Path(), shell.Quote(list[i].Path()))
			}
			results := make([]*reports.Result, len(list))
			task := progress.Start(cmd.Context(), "checking", len(list))
			err = parallel.Each(cmd.Context(), len(list), func(i int) error {
				results[i] = list[i].Run(cmd.Context())
				task.Add(1)
				return nil
			})
			if task.End(); err != nil {
				return err
			}
			if err := flags.write(cmd, list, results); err != nil {
				return err
			}
			return flags.status(cmd, results)
		},
	}
	cmd.Flags().BoolVar(&flags.json, "json", false, "print JSON in place of the table")
	cmd.Flags().BoolVar(&flags.strict, "strict", false, "exit 1 on any differs or undecided, expected or not")
	cmd.Flags().StringVar(&flags.model, "model", "", "the model `FILE` that a table is checked against")
	cmd.Flags().StringVar(&flags.junit, "junit", "", "also write JUnit XML to `FILE`, or only that to standard output for -")
	return cmd
}

func (f checkFlags) write(cmd *cobra.Command, list []*reports.Report, results []*reports.Result) error {
	out := cmd.OutOrStdout()
	if f.junit == "-" {
		return site.WriteJUnit(out, results, f.strict)
	}
	if f.junit != "" {
		var xml bytes.Buffer
		if err := site.WriteJUnit(&xml, results, f.strict); err != nil {
			return err
		}
		if err := os.WriteFile(f.junit, xml.Bytes(), 0o666); err != nil {
			return err
		}
	}
	if f.json {
		return site.WriteJSON(out, results)
	}
	return printVerdicts(out, list, results)
}

// status reports the faults of the runs, or else the verdicts that were not expected.
func (f checkFlags) status(cmd *cobra.Command, results []*reports.Result) error {
	var faults []error
	unexpected := 0
	for _, r := range results {
		for _, note := range r.Notes() {
			printLines(cmd.ErrOrStderr(), note)
		}
		faults = append(faults, r.Err())
		for _, c := range r.Checks() {
			if f.fails(c) {
				unexpected++
			}
		}
	}
	if err := errors.Join(faults...); err != nil || unexpected == 0 {
		return err
	}
	if f.strict {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s not reproduced\n", count(unexpected, "check is", "checks are"))
	} else {
		fmt.Fprintf(cmd.ErrOrStderr(), "%s neither reproduced nor expected\n", count(unexpected, "check is", "checks are"))
	}
	return errUnexpected
}

func (f checkFlags) fails(c check.Result) bool {
	return c.Unexpected() || f.strict && !c.Verdict.Reproduced()
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}
