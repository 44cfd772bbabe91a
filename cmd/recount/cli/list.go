package cli

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports"
)

func init() { commands = append(commands, listCommand) }

func listCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "list [REPORT...]",
		Short:   "List the built-in reports, or those of a folder, with their titles and models",
		Example: "  recount list\n  recount list audits/",
		RunE: func(cmd *cobra.Command, args []string) error {
			list, err := a.reports(args, reports.Options{})
			if err != nil {
				return err
			}
			w := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			for _, r := range list {
				title, models, err := r.Outline()
				if err != nil {
					return err
				}
				fmt.Fprintf(w, "%s\t%s (models: %s)\n", r.ID, source.Printable(title), strings.Join(models, ", "))
			}
			return w.Flush()
		},
	}
}
