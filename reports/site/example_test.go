package site_test

import (
	"context"
	"fmt"
	"io/fs"
	"log"
	"os"

	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

func ExampleBuild() {
	list, err := reports.Open("testdata/audit.md", reports.Options{})
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "site")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)

	if err := site.Build(context.Background(), list, site.Options{Dir: dir, Formats: []string{"markdown"}}); err != nil {
		fmt.Println(err)
	}
	names, _ := fs.Glob(os.DirFS(dir), "markdown/audit/*")
	for _, name := range names {
		fmt.Println(name)
	}
	// Output:
	// markdown/audit/README.md
	// markdown/audit/badge.svg
	// markdown/audit/figures
	// markdown/audit/referee.md
	// markdown/audit/thumbnail.svg
	// markdown/audit/verdicts.csv
	// markdown/audit/verdicts.json
}
