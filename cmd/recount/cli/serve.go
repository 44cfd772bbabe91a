package cli

import (
	"fmt"
	"net"
	"net/url"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

func init() { commands = append(commands, serveCommand) }

func serveCommand(a *app) *cobra.Command {
	var flags pageFlags
	var port uint16
	cmd := &cobra.Command{
		Use:   "serve [REPORT...]",
		Short: "Show reports in a browser, and rebuild them on every save",
		Long: `Serve shows the HTML edition at an address that only this machine can reach. When a
notebook, or a table, model or image that it reads, is saved, that report is rebuilt and
its page reloads in place. It writes no file. Ctrl-C stops it.

REPORT is as for build.`,
		Example: `  recount serve audit.md
  recount serve audits/ --port 8000`,
		RunE: func(cmd *cobra.Command, args []string) error {
			open := func() ([]*reports.Report, error) { return flags.reports(a, args) }
			list, err := open()
			if err != nil {
				return err
			}
			listener, err := listen(port, cmd.Flags().Changed("port"))
			if err != nil {
				return err
			}
			flags.Log = cmd.ErrOrStderr()
			return site.Serve(cmd.Context(), site.Preview{Listener: listener, Reports: open, Folders: args, Ready: func() {
				fmt.Fprintf(cmd.OutOrStdout(), "Serving http://%s/ until Ctrl-C\n", listener.Addr())
				if len(list) == 1 {
					fmt.Fprintf(cmd.OutOrStdout(), "The report is at http://%s/%s/\n", listener.Addr(), url.PathEscape(list[0].ID))
				}
			}}, flags.Options)
		},
	}
	flags.register(cmd)
	cmd.Flags().Uint16Var(&port, "port", 4600, "listen on `PORT`; 0, or the default when it is taken, means any free one")
	return cmd
}

func listen(port uint16, insist bool) (net.Listener, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:"+strconv.Itoa(int(port)))
	switch {
	case err == nil:
		return listener, nil
	case insist:
		return nil, fmt.Errorf("%w\n  choose another --port, or 0 for any free one", err)
	}
	return listen(0, true)
}
