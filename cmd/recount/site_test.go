package main

import (
	"bytes"
	"fmt"
	"html"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/recount/recount/internal/browsertest"
	"github.com/recount/recount/papers"
	"github.com/recount/recount/reports/site"
)

// TestSite builds the papers once, and reads the result as a reader would.
func TestSite(t *testing.T) {
	dir := t.TempDir()
	var warnings strings.Builder
	if err := site.Build(t.Context(), papers.All(), site.Options{Dir: dir, Assets: browsertest.Modules(t), Log: &warnings}); err != nil || warnings.Len() > 0 {
		t.Fatal(err, &warnings)
	}
	t.Run("links", func(t *testing.T) { checkLinks(t, os.DirFS(dir)) })
	t.Run("sizes", func(t *testing.T) {
		checkSize(t, os.DirFS(dir), "markdown", 3e6)
		for _, r := range papers.All() {
			checkSize(t, os.DirFS(dir), "html/"+r.ID, 2e6)
		}
	})
	t.Run("the same on one core", func(t *testing.T) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
		again := t.TempDir()
		if err := site.Build(t.Context(), papers.All(), site.Options{Dir: again, Assets: browsertest.Modules(t)}); err != nil {
			t.Fatal(err)
		}
		for _, edition := range []string{"html", "markdown"} {
			// The manifest has the hash of every file.
			first, err := os.ReadFile(filepath.Join(dir, edition, ".recount-manifest.json"))
			second, _ := os.ReadFile(filepath.Join(again, edition, ".recount-manifest.json"))
			if err != nil || !bytes.Equal(first, second) {
				t.Errorf("the %s editions differ (%v)", edition, err)
			}
		}
	})

	browser := browsertest.Start(t)
	server := httptest.NewServer(http.StripPrefix("/sub/path", http.FileServer(http.Dir(filepath.Join(dir, "html")))))
	defer server.Close()
	disk := browsertest.FileURL(dir, "html") + "/"
	for name, c := range map[string]struct {
		root string
		view browsertest.View
	}{
		"from disk, wide and light":         {disk, browsertest.View{Width: 1440}},
		"under a sub-path, narrow and dark": {server.URL + "/sub/path/", browsertest.View{Width: 375, Height: 740, Dark: true}},
	} {
		t.Run(name, func(t *testing.T) {
			index := browser.Open(t, c.root+"index.html", c.view)
			index.CheckWidth()
			index.CheckAccess()
			search(index)
			switchTheme(index, c.view.Dark)
			index.Close()
			for _, r := range papers.All() {
				t.Run(r.ID, func(t *testing.T) {
					page := browser.Open(t, c.root+r.ID+"/index.html", c.view)
					mountCharts(t, page)
					page.CheckAccess()
					moveSlider(page)
					zoom(page)
					filter(page)
					followCheck(page)
					unfoldAll(page)
				})
			}
		})
	}
	t.Run("without scripts", func(t *testing.T) {
		for _, r := range papers.All() {
			page := browser.Open(t, disk+r.ID+"/index.html", browsertest.View{Width: 375, NoScript: true})
			page.Wait(every(".chart-static", `e.naturalWidth > 0 && e.checkVisibility()`) + "&&" + every(".notebook .details", `e.checkVisibility()`))
			page.Wait(every(".math", `e.textContent !== "" && !e.textContent.includes("\\") && !e.querySelector(".katex")`))
			page.CheckWidth()
			page.Close()
		}
	})
	t.Run("on paper", func(t *testing.T) {
		page := browser.Open(t, disk+"leslie-gower/index.html", browsertest.View{Dark: true})
		mountCharts(t, page)
		page.SetView(browsertest.View{Width: 680, Dark: true, Print: true})
		page.Wait(every(".chart-static", `e.checkVisibility()`) + "&&" + every(".chart-live, .bar, .contents", `!e.checkVisibility()`))
		page.Wait(`getComputedStyle(document.body).backgroundColor === "rgb(255, 255, 255)"`)
		page.CheckWidth()
	})
}

// every is a condition that holds for each element e that a selector matches, of which there must be one.
func every(selector, condition string) string {
	return fmt.Sprintf(`(document.querySelector(%[1]q) && [...document.querySelectorAll(%[1]q)].every(e => %s))`, selector, condition)
}

func search(page *browsertest.Page) {
	page.Type(".search input", "7.4913 tau")
	page.Wait(`document.querySelector("#search-results mark")?.textContent.includes("7.4913")`)
	page.CheckWidth()
	page.Click(`#search-results a[href*="gause-delay"][href*="#check-"]`)
	page.Wait(`document.querySelector(".check:target")?.textContent.includes("7.4913")`)
	page.Wait(inView(".check:target"))
}

func inView(selector string) string {
	return every(selector, `e.getBoundingClientRect().top >= 40 && e.getBoundingClientRect().top < innerHeight`)
}

func switchTheme(page *browsertest.Page, dark bool) {
	is := func(dark bool) string {
		return fmt.Sprintf(`document.readyState === "complete" && (getComputedStyle(document.documentElement).colorScheme === "dark") === %v`, dark)
	}
	page.Wait(is(dark))
	page.Click(".theme")
	page.Wait(is(!dark))
	page.Click(".brand")
	page.Wait(`document.querySelector(".cards") && ` + is(!dark))
}

func mountCharts(t *testing.T, page *browsertest.Page) {
	page.Wait(every(".math", `e.querySelector(".katex") && !e.querySelector(".katex-error")`))
	if browsertest.Eval[bool](page, `!![...document.querySelectorAll(".chart")].at(-1).querySelector(".chart-live")`) {
		t.Error("the last chart is mounted before it is in view")
	}
	for i := range browsertest.Eval[int](page, `document.querySelectorAll(".chart").length`) {
		chart := fmt.Sprintf(`document.querySelectorAll(".chart")[%d]`, i)
		page.Exec(chart + `.scrollIntoView()`)
		page.Wait(chart + `.querySelector(".chart-surface :is(svg, canvas)")?.getBoundingClientRect().width > 200`)
	}
}

// picture identifies what the panels of the explorer show.
const picture = `[...document.querySelectorAll(".chart:has(.chart-slider) .chart-surface")]
	.map(surface => JSON.stringify(echarts.getInstanceByDom(surface).getOption().series.map(s => s.data)))`

func moveSlider(page *browsertest.Page) {
	page.Center(".chart-slider")
	page.Do(chromedp.Focus(chromedp.CSS(".chart-slider")), chromedp.KeyEvent(kb.Home))
	page.Exec(`new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done))).then(() => { window.before = ` + picture + ` })`)
	page.Do(chromedp.KeyEvent(kb.End))
	page.Wait(`before.length > 1 && ` + picture + `.every((panel, i) => panel !== before[i])`)
}

func zoom(page *browsertest.Page) {
	const reset = `.chart [data-action="reset"]`
	x, y := page.Center(".chart-plot")
	page.Do(chromedp.DragAndDropXY(x-30, y-30, x+40, y+30))
	page.Wait(fmt.Sprintf(`document.querySelector(%q).ariaDisabled === "false"`, reset))
	page.Click(reset)
	page.Wait(fmt.Sprintf(`document.querySelector(%q).ariaDisabled === "true"`, reset))
}

// filter leaves the filter on.
func filter(page *browsertest.Page) {
	const shown = `[...document.querySelectorAll(".notebook .check")].filter(e => e.checkVisibility())`
	for _, verdict := range browsertest.Eval[[]string](page, `[...document.querySelectorAll(".count:enabled")].map(e => e.dataset.filter)`) {
		button := fmt.Sprintf(`.count[data-filter="%s"]`, verdict)
		page.Click(button)
		page.Wait(fmt.Sprintf(`%[1]s.length === Number(document.querySelector(%[2]q).dataset.count) && %[1]s.every(e => e.dataset.verdict === %[3]q)`, shown, button, verdict))
	}
}

func followCheck(page *browsertest.Page) {
	page.Click(".notebook .check:not([hidden]) .to-cell")
	page.Wait(every(".cell:target .code", `e.checkVisibility() && e.textContent.includes("func ")`) + "&&" + inView(".cell:target"))
	page.Wait(every(".notebook .check, .findings", `e.checkVisibility()`))
}

func unfoldAll(page *browsertest.Page) {
	page.Exec(`for (const e of document.querySelectorAll("details")) e.open = true;
		for (const e of document.querySelectorAll('.more[aria-expanded="false"]')) e.click()`)
	page.Wait(every(".details", `e.checkVisibility()`))
	page.CheckWidth()
}

// checkLinks follows every link of both editions, to its file and its anchor.
func checkLinks(t *testing.T, files fs.FS) {
	link := regexp.MustCompile(`(?:href|src)="([^"]*)"|\]\(([^)\s]*)\)`)
	code := regexp.MustCompile("(?s)```.*?```|`[^`\n]*`|<script>.*?</script>|\"application/json\".*?</script>|<code>.*?</code>")
	var pages []string
	for _, pattern := range []string{"html/index.html", "html/*/index.html", "markdown/README.md", "*/*/*.md"} {
		found, _ := fs.Glob(files, pattern)
		pages = append(pages, found...)
	}
	texts, followed := map[string]string{}, 0
	for _, name := range pages {
		data, _ := fs.ReadFile(files, name)
		texts[name] = code.ReplaceAllString(string(data), "")
	}
	for name, text := range texts {
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			u, err := url.Parse(html.UnescapeString(match[1] + match[2]))
			if err == nil && u.Scheme != "" {
				continue
			}
			if followed++; err != nil || strings.HasPrefix(u.Path, "/") {
				t.Errorf("%s: %s is no relative link", name, match[0])
				continue
			}
			target := name
			if u.Path != "" {
				target = path.Join(path.Dir(name), u.Path)
			}
			if _, err := fs.Stat(files, target); err != nil || u.Fragment != "" && strings.Count(texts[target], ` id="`+u.Fragment+`"`) != 1 {
				t.Errorf("%s: %s leads nowhere, or to two places", name, match[0])
			}
		}
	}
	if followed < 100*len(papers.All()) {
		t.Errorf("only %d links were found", followed)
	}
}

func checkSize(t *testing.T, files fs.FS, dir string, limit int) {
	size := 0
	err := fs.WalkDir(files, dir, func(name string, _ fs.DirEntry, err error) error {
		data, _ := fs.ReadFile(files, name) // nothing for a folder
		size += len(data)
		return err
	})
	if err != nil || size > limit {
		t.Errorf("%s has %d bytes, and may have %d (%v)", dir, size, limit, err)
	}
}
