// Command recount recomputes what a dynamical-systems paper printed, checks
// each value against the published one, and writes the reports.
package main

import (
	"github.com/recount/recount/cmd/recount/cli"
	"github.com/recount/recount/papers"
)

func main() { cli.Main(papers.All()...) }
