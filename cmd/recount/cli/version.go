package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/recount/recount/internal/version"
)

func init() { commands = append(commands, versionCommand) }

func versionCommand(*app) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  recount version",
		Args:    cobra.NoArgs,
		Run:     func(cmd *cobra.Command, _ []string) { fmt.Fprintln(cmd.OutOrStdout(), "recount", version.String()) },
	}
}
