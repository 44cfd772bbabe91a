package site_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/recount/recount/internal/browsertest"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/site"
)

// preview is a running Serve, and its log.
type preview struct {
	t       testing.TB
	address string

	mu  sync.Mutex
	log strings.Builder
}

func (p *preview) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.log.Write(data)
}

func serve(t testing.TB, path, assets string) *preview {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	p := &preview{t: t, address: "http://" + listener.Addr().String()}
	ctx, stop := context.WithCancel(context.Background())
	ended := make(chan error)
	go func() {
		list := func() ([]*reports.Report, error) { return reports.Open(path, reports.Options{}) }
		ended <- site.Serve(ctx, site.Preview{Listener: listener, Reports: list, Folders: []string{path}}, site.Options{Assets: assets, Log: p})
	}()
	t.Cleanup(func() {
		stop()
		must(t, <-ended)
	})
	return p
}

func (p *preview) get(path, host string) (status int, body string) {
	p.t.Helper()
	request, err := http.NewRequest(http.MethodGet, p.address+path, nil)
	must(p.t, err)
	request.Host = host
	response, err := http.DefaultClient.Do(request)
	must(p.t, err)
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	must(p.t, err)
	return response.StatusCode, string(data)
}

func (p *preview) await(path, want string) {
	p.t.Helper()
	for deadline := time.Now().Add(30 * time.Second); time.Now().Before(deadline); time.Sleep(2 * time.Millisecond) {
		if _, body := p.get(path, ""); strings.Contains(body, want) {
			return
		}
	}
	p.t.Fatalf("%s never had %q", path, want)
}

func TestServeRebuildsWhatChanged(t *testing.T) {
	offline(t)
	dir := t.TempDir()
	in := func(name string) string { return filepath.Join(dir, name) }
	const cells = "\n\n```{model} m file=models/m.model\n```\n\n```{table} table.csv\n```\n"
	save(t, in("a.md"), "First"+cells)
	save(t, in("models/m.model"), "x' = 11 - x")
	save(t, in("other.md"), "Other")
	p := serve(t, dir, "")
	p.await("/a/", "This report is incomplete")

	save(t, in("table.csv"), "where,printed,compute\nEq. 1,2.0,1 + 1\n")
	p.await("/a/", "is reproduced")
	save(t, in("table.csv"), "where,printed,compute\nEq. 1,3.0,1 + 1\n")
	p.await("/", "1 of 1 check differs")
	save(t, in("models/m.model"), "x' = 12 - x")
	p.await("/a", "12 - x")
	for _, text := range []string{"Second", "Secand"} { // as an editor saves: twice, since the first rename would end a watch on the file
		save(t, in(".a.md.tmp"), text+cells)
		must(t, os.Rename(in(".a.md.tmp"), in("a.md")))
		p.await("/a/index.html", text)
	}
	save(t, in("more/new.md"), "Newcomer")
	p.await("/assets/search.js", "Newcomer")
	must(t, os.Remove(in("a.md")))
	p.await("/a/", "404")

	p.mu.Lock()
	defer p.mu.Unlock()
	if log := p.log.String(); !strings.Contains(log, "rebuilt a in") || strings.Contains(log, "rebuilt other") {
		t.Errorf("log:\n%s", log)
	}
}

func TestASaveEndsASlowBuild(t *testing.T) {
	offline(t)
	path := filepath.Join(t.TempDir(), "a.md")
	save(t, path, "First")
	p := serve(t, path, "")
	p.await("/a/", "First")
	save(t, path, "```{calc}\nwhile True:\n    pass\n```")
	time.Sleep(50 * time.Millisecond) // if the build has not begun by then, the test only asks less
	save(t, path, "Mended")
	p.await("/a/", "Mended")
	p.mu.Lock()
	defer p.mu.Unlock()
	if log := p.log.String(); strings.Contains(log, "a.md:") {
		t.Errorf("the slow cell ran to its limit:\n%s", log)
	}
}

func TestServeShowsOnlyTheSiteAndOnlyToThisMachine(t *testing.T) {
	offline(t)
	dir := t.TempDir()
	save(t, filepath.Join(dir, "a.md"), "Text")
	save(t, filepath.Join(dir, "private.txt"), "private")
	p := serve(t, dir, "")
	for _, c := range []struct {
		path, host string
		status     int
	}{
		{"/a/", "localhost:4600", 200}, {"/a/verdicts.json", "[::1]:4600", 200},
		{"/a/", "example.com", 403}, {"/a/", "localhost.example.com", 403},
		{"/a.md", "", 404}, {"/private.txt", "", 404}, {"/a/../private.txt", "", 404}, {"/a/files/private.txt", "", 404}, {"/assets/", "", 404},
	} {
		if status, _ := p.get(c.path, c.host); status != c.status {
			t.Errorf("%s at %q: got %d, want %d", c.path, c.host, status, c.status)
		}
	}
}

// public pretends to listen on every address.
type public struct{ net.Listener }

func (public) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero, Port: 4600} }
func (public) Close() error   { return nil }

func TestServeRefusesAPublicAddress(t *testing.T) {
	if err := site.Serve(t.Context(), site.Preview{Listener: public{}}, site.Options{}); err == nil || !strings.Contains(err.Error(), "loopback") {
		t.Errorf("got %v", err)
	}
}

func TestThePageReloadsInPlaceAndShowsErrors(t *testing.T) {
	browser := browsertest.Start(t)
	path := filepath.Join(t.TempDir(), "a.md")
	long := audit(t) + strings.Repeat("\n\nA paragraph.", 100)
	save(t, path, long)
	page := browser.Open(t, serve(t, path, browsertest.Modules(t)).address+"/a/", browsertest.View{})
	defer page.Close()
	page.Click(".cell summary")
	page.Exec(`scrollTo(0, 1500)`)
	const banner = `document.querySelector(".live-errors")`

	save(t, path, long+" Edited.")
	page.Wait(`document.body.textContent.includes("Edited.") && scrollY === 1500 && document.querySelector(".cell details").open`)
	save(t, path, "---\ntitle: [\n---\n")
	page.Wait(`!document.querySelector(".cell") && ` + banner + `.textContent.includes("a.md:")`)
	must(t, os.Remove(path))
	page.Wait(banner + `.textContent.includes("no such file") || ` + banner + `.textContent.includes("cannot find")`)
	save(t, path, long+" Mended.")
	page.Wait(`document.body.textContent.includes("Mended.") && scrollY === 1500 && ` + banner + `.hidden`)
}

func BenchmarkFromSaveToPage(b *testing.B) {
	offline(b)
	path, text := filepath.Join(b.TempDir(), "a.md"), audit(b)
	save(b, path, text)
	p := serve(b, path, "")
	for i := 0; b.Loop(); i++ {
		mark := fmt.Sprint("Edit ", i, ".")
		save(b, path, text+mark)
		p.await("/a/", mark)
	}
}
