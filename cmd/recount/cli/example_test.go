package cli_test

import (
	"os"

	"github.com/recount/recount/cmd/recount/cli"
	"github.com/recount/recount/reports"
)

// A program's main function hands over its own reports, and gets every command for them.
func ExampleMain() {
	cli.Main(&reports.Report{ID: "mine", Files: os.DirFS("mine")})
}
