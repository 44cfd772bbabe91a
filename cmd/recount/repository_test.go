package main

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path"
	"reflect"
	"regexp"
	"strings"
	"testing"

	"github.com/recount/recount/papers"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

var repository = os.DirFS("../..")

// verdicts leaves out the computed digits, whose last may depend on the processor.
type verdicts struct {
	Reports []struct {
		Figures  int
		Checks   []struct{ ID, Where, What, Printed, Verdict, Cause string }
		Findings []struct{ Title, Rank string }
	}
}

func TestCommittedVerdictsAreCurrent(t *testing.T) {
	for _, r := range papers.All() {
		var fresh bytes.Buffer
		if err := site.WriteJSON(&fresh, []*reports.Result{r.Run(t.Context())}); err != nil {
			t.Fatal(err)
		}
		committed, err := fs.ReadFile(repository, "output/markdown/"+r.ID+"/verdicts.json")
		if err != nil {
			t.Fatal(err)
		}
		var both [2]verdicts
		for i, data := range [][]byte{fresh.Bytes(), committed} {
			if err := json.Unmarshal(data, &both[i]); err != nil || len(both[i].Reports[0].Checks) == 0 {
				t.Fatalf("%s has no checks (%v)", r.ID, err)
			}
		}
		if !reflect.DeepEqual(both[0], both[1]) {
			t.Errorf("output/markdown/%s is out of date: run `go run ./cmd/recount build`, and commit it", r.ID)
		}
	}
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	link, code := regexp.MustCompile(`\]\(([^)#:\s]*)(?:#([^)\s]*))?\)`), regexp.MustCompile("(?s)```.*?```|`[^`\n]*`")
	top, _ := fs.Glob(repository, "docs/*.md")
	methods, _ := fs.Glob(repository, "docs/methods/*.md")
	for _, page := range append(append(top, methods...), "README.md") {
		text, err := fs.ReadFile(repository, page)
		if err != nil {
			t.Fatal(err)
		}
		for _, match := range link.FindAllStringSubmatch(code.ReplaceAllString(string(text), ""), -1) {
			target := page
			if match[1] != "" {
				target = path.Join(path.Dir(page), match[1])
			}
			_, err := fs.Stat(repository, target)
			content, _ := fs.ReadFile(repository, target) // nothing for a folder
			heading := "# " + strings.ReplaceAll(match[2], "-", " ") + "\n"
			if err != nil || match[2] != "" && !strings.Contains(strings.ToLower(strings.ReplaceAll(string(content), "-", " ")), heading) {
				t.Errorf("%s: %s leads nowhere", page, match[0])
			}
		}
	}
}
