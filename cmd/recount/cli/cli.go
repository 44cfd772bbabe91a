// Package cli is the recount command line. A program with Go reports of its
// own calls Main, and gets every command.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/recount/recount/internal/progress"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/internal/version"
	"github.com/recount/recount/reports"
)

// The exit statuses.
const (
	exitOK          = 0
	exitUnexpected  = 1
	exitFailed      = 2
	exitInterrupted = 130
)

// grace is how long a run has to end by itself after Ctrl-C.
const grace = 2 * time.Second

// errUnexpected ends `check` with status 1. The command has already said why.
var errUnexpected = errors.New("unexpected verdicts")

// app is what the commands share.
type app struct {
	// builtin are the reports that are compiled in, which a command takes when it is given none.
	builtin []*reports.Report
}

// commands holds one constructor for each command. Each registers itself, from a file of its own.
var commands []func(*app) *cobra.Command

// Main runs the command in os.Args, with the given reports built in, and exits:
// with 0 if it ran, 1 if check found an unexpected verdict, 2 for bad input or
// a failed run, and 130 if it was interrupted.
func Main(builtin ...*reports.Report) {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200) // a run keeps little and drops much, so this saves a tenth of its time
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() {
		stop() // a second Ctrl-C ends the process at once
		time.Sleep(grace)
		os.Exit(exitInterrupted)
	})
	os.Exit((&app{builtin}).run(ctx))
}

func (a *app) run(ctx context.Context) int {
	root := &cobra.Command{
		Use:   "recount",
		Short: "Recompute what a dynamical-systems paper printed, and report what holds",
		Long: `recount recomputes a paper's equilibria, eigenvalues, critical delays, bifurcations and
figures from its equations, checks each printed value, and writes Markdown and HTML reports.

Exit status: 0 it ran; 1 check found an unexpected verdict; 2 bad input or a failed run.`,
		Example: `  recount build                              write the built-in reports to ./output
  recount check leslie-gower                 print one paper's verdicts
  recount new audit && recount serve audit   start on a paper of your own`,
		Version:       version.String(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w\n  see `%s --help`", err, cmd.CommandPath())
	})
	root.SetVersionTemplate("recount {{.Version}}\n")
	for _, command := range commands {
		root.AddCommand(command(a))
	}
	err := execute(ctx, root)
	switch {
	case err == nil:
		return exitOK
	case errors.Is(err, errUnexpected):
		return exitUnexpected
	case ctx.Err() != nil:
		fmt.Fprintln(os.Stderr, "interrupted")
		return exitInterrupted
	}
	printLines(os.Stderr, err.Error())
	return exitFailed
}

func execute(ctx context.Context, root *cobra.Command) error {
	if isTerminal(os.Stderr) {
		var display *progress.Display
		ctx, display = progress.Show(ctx, os.Stderr)
		defer display.Close()
	}
	return root.ExecuteContext(ctx)
}

func isTerminal(w io.Writer) bool {
	f, ok := w.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// printLines writes text that may hold a user's words, which must not drive the terminal.
func printLines(w io.Writer, text string) {
	for line := range strings.SplitSeq(text, "\n") {
		fmt.Fprintln(w, source.Printable(line))
	}
}
