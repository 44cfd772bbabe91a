package cli

import (
	"errors"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

func init() { commands = append(commands, buildCommand) }

// pageFlags are the flags that build and serve share.
type pageFlags struct {
	site.Options
	model, vary string
}

func (f *pageFlags) register(cmd *cobra.Command) {
	cmd.Flags().StringVar(&f.Assets, "assets", "", "take ECharts and KaTeX from `DIR`, such as a node_modules")
	cmd.Flags().BoolVar(&f.AllowHTML, "allow-html", false, "let raw HTML, scripts and remote images through; only for notebooks that you trust")
	cmd.Flags().StringVar(&f.model, "model", "", "the model `FILE` that a table is checked against")
	cmd.Flags().StringVar(&f.vary, "vary", "", "add to a model's report its bifurcation diagram over `p=lo:hi`")
}

func (f *pageFlags) reports(a *app, args []string) ([]*reports.Report, error) {
	name, span, err := parseVary(f.vary)
	if err != nil {
		return nil, err
	}
	list, err := a.reports(args, reports.Options{Model: f.model, Vary: name, Range: span})
	if err == nil && name != "" && !slices.ContainsFunc(list, isModel) {
		return nil, errors.New("--vary goes with a model: recount build FILE.model --vary tau=0:2")
	}
	return list, err
}

func buildCommand(a *app) *cobra.Command {
	var flags pageFlags
	cmd := &cobra.Command{
		Use:   "build [REPORT...]",
		Short: "Recompute reports and write them as HTML and Markdown",
		Long: `Build recomputes each report, draws its figures, and writes DIR/html and DIR/markdown.

REPORT is a built-in id, a notebook, a folder of notebooks, or a model, which gets a
standard report; none means the built-in reports. Reports of earlier builds stay in the
index for as long as their notebooks exist.

A cell that fails is shown in its place, and the exit status is 2.`,
		Example: `  recount build
  recount build audit.md -o site --format html
  recount build gause.model --vary tau=0:2
  recount build leslie-gower --self-contained`,
		RunE: func(cmd *cobra.Command, args []string) error {
			list, err := flags.reports(a, args)
			if err != nil {
				return err
			}
			if len(flags.Formats) == 0 || flags.Dir == "" {
				return errors.New("--format and --output need a value, as in --format html -o site")
			}
			if flags.SelfContained && !slices.Contains(flags.Formats, "html") {
				return errors.New("--self-contained goes with --format html")
			}
			flags.Log = cmd.ErrOrStderr()
			if len(args) == 0 {
				flags.Modules = a.builtin
			}
			err = site.Build(cmd.Context(), list, flags.Options)
			if err == nil || errors.Is(err, site.ErrIncomplete) {
				printWritten(cmd, list, flags.Options)
			}
			return err
		},
	}
	flags.register(cmd)
	cmd.Flags().StringVarP(&flags.Dir, "output", "o", "output", "write into `DIR`")
	cmd.Flags().StringSliceVar(&flags.Formats, "format", []string{"html", "markdown"}, "the `EDITIONS` to write")
	cmd.Flags().BoolVar(&flags.SelfContained, "self-contained", false, "make each report's HTML page one file, to send by mail")
	cmd.Flags().BoolVar(&flags.Prune, "prune", false, "remove the reports of earlier builds")
	return cmd
}

// printWritten names the page to open in each edition: the report's own if there is just one, or else the index.
func printWritten(cmd *cobra.Command, list []*reports.Report, options site.Options) {
	folder := ""
	if len(list) == 1 {
		folder = list[0].ID
	}
	text := "Built " + count(len(list), "report", "reports") + ":"
	for _, edition := range [][2]string{{"html", "index.html"}, {"markdown", "README.md"}} {
		if slices.Contains(options.Formats, edition[0]) {
			text += "\n  " + filepath.Join(options.Dir, edition[0], folder, edition[1])
		}
	}
	printLines(cmd.OutOrStdout(), text)
}
