package site_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/recount/recount/internal/browsertest"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

// TestPages holds what the five papers, which cmd/recount tests, cannot show.
func TestPages(t *testing.T) {
	browser := browsertest.Start(t)
	build := func(t *testing.T, list []*reports.Report, options site.Options) string {
		options.Dir, options.Formats, options.Assets = t.TempDir(), []string{"html"}, browsertest.Modules(t)
		must(t, site.Build(t.Context(), list, options))
		return filepath.Join(options.Dir, "html")
	}

	t.Run("a user's text stays text", func(t *testing.T) {
		dir := build(t, open(t, "testdata/markup.md"), site.Options{})
		for _, name := range []string{"index.html", "markup/index.html"} {
			page := browser.Open(t, browsertest.FileURL(dir, name), browsertest.View{Width: 375})
			if name != "index.html" {
				page.Center(".chart")
				page.Wait(`document.querySelector(".chart-mounted .chart-surface *")`)
				page.Wait(`document.querySelector(".prose img").naturalWidth === 20 && document.querySelectorAll(".untypeset").length === 1`)
				page.Wait(`document.querySelector(".prose td .katex") && !document.querySelector(".prose em")`)
			}
			page.Type(".search input", "onerror")
			page.Wait(`document.querySelector("#search-results li")?.textContent.includes("<img src=x")`)
			if browsertest.Eval[bool](page, `"ran" in window || !!document.querySelector('[onerror], [onclick], [src=x], [href^="javascript:"]')`) {
				t.Errorf("%s: markup came alive", name)
			}
			page.CheckWidth()
			page.CheckAccess()
			page.Close()
		}
	})

	t.Run("raw HTML runs if the user allows it", func(t *testing.T) {
		dir := build(t, []*reports.Report{module("a", "<script>window.ran = 1</script>")}, site.Options{AllowHTML: true})
		browser.Open(t, browsertest.FileURL(dir, "a", "index.html"), browsertest.View{}).Wait(`window.ran === 1`)
	})

	t.Run("a self-contained page works alone", func(t *testing.T) {
		dir := build(t, open(t, "testdata/audit.md"), site.Options{SelfContained: true})
		data, err := os.ReadFile(filepath.Join(dir, "audit", "index.html"))
		must(t, err)
		if !strings.Contains(string(data), "Apache License") {
			t.Error("the libraries' licences are missing")
		}
		alone := filepath.Join(t.TempDir(), "mail.html")
		save(t, alone, string(data))
		page := browser.Open(t, browsertest.FileURL(alone), browsertest.View{})
		page.Wait(`document.querySelector(".katex") && [...document.fonts].some(font => font.status === "loaded")`)
		page.Center(".chart")
		page.Wait(`document.querySelector(".chart-mounted") && [...document.images].every(image => image.naturalWidth > 0)`)
		page.Wait(`[...document.links].every(a => /^(#|data:)/.test(a.getAttribute("href")))`)
		page.Type(".search input", "tau0")
		page.Click("#search-results a")
		page.Wait(`document.querySelector(".check:target")?.textContent.includes("1.5708")`)
	})
}
