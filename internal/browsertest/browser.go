// Package browsertest drives Chromium for the tests of pages.
//
// The browser is $RECOUNT_BROWSER, or else the first Chromium on the PATH.
// Without one a test is skipped, unless $CI is set: there it fails.
package browsertest

import (
	"context"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
)

// Browser is a headless Chromium that lives as long as one test.
type Browser struct{ ctx context.Context }

// Start starts the browser.
func Start(t testing.TB) *Browser {
	t.Helper()
	if testing.Short() {
		t.Skip("browser tests are not short")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(find(t)),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		// A page that asks for another host is reported, and gets no answer.
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"),
		chromedp.Flag("no-proxy-server", true),
		// Chromium refuses to start its sandbox as root.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)
	allocator, free := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(func() { stop(); free() })
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("starting the browser: %v", err)
	}
	return &Browser{ctx}
}

func find(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("RECOUNT_BROWSER"); path != "" {
		return path
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	missing(t, "no Chromium on the PATH; install it, or set RECOUNT_BROWSER")
	return ""
}

func missing(t testing.TB, message string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
}

// Modules returns the repository's node_modules, which holds ECharts, KaTeX and
// axe-core once "npm ci" has run.
func Modules(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	for ; err == nil && dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
		modules := filepath.Join(dir, "node_modules")
		if _, err := os.Stat(filepath.Join(modules, "axe-core")); err == nil {
			return modules
		}
	}
	missing(t, `no node_modules; run "npm ci"`)
	return ""
}

// FileURL returns the address of a file, given by the parts of its absolute path.
func FileURL(parts ...string) string {
	path := "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(parts...)), "/")
	return (&url.URL{Scheme: "file", Path: path}).String()
}
