package browsertest

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// patience bounds each step. It is long because it only matters when a test fails.
const patience = 60 * time.Second

// View is how a page is looked at. The zero View is a light desktop window with scripts.
type View struct {
	Width, Height int // 1440 × 900 by default
	Dark          bool
	Print         bool
	NoScript      bool
}

// Page is a tab. Its methods end the test when they fail. A console error, a
// failed load or a request to another origin fails the test when the tab closes.
type Page struct {
	t     testing.TB
	ctx   context.Context
	close func()

	mu     sync.Mutex
	faults []string
}

// Open loads an address in a new tab, with its own storage.
func (b *Browser) Open(t testing.TB, address string, view View) *Page {
	t.Helper()
	home, err := url.Parse(address)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := chromedp.NewContext(b.ctx, chromedp.WithNewBrowserContext())
	p := &Page{t: t, ctx: ctx}
	p.close = sync.OnceFunc(func() {
		for _, fault := range p.Faults() {
			t.Errorf("%s: %s", address, fault)
		}
		cancel()
	})
	t.Cleanup(p.close)
	p.must(chromedp.Listen(ctx, func(event any) { p.observe(home, event) }))
	p.SetView(view)
	p.Do(chromedp.Navigate(address))
	return p
}

// Close closes the tab before the test ends.
func (p *Page) Close() { p.close() }

// Faults returns what has gone wrong so far, and forgets it.
func (p *Page) Faults() []string {
	p.mu.Lock()
	defer p.mu.Unlock()
	faults := p.faults
	p.faults = nil
	return faults
}

func (p *Page) observe(home *url.URL, event any) {
	p.mu.Lock()
	defer p.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		p.faults = append(p.faults, fmt.Sprint("exception: ", &chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}))
	case *runtime.EventConsoleAPICalled:
		if e.Type == "error" || e.Type == "warning" {
			text := "console:"
			for _, arg := range e.Args {
				text += " " + cmp.Or(arg.Description, string(arg.Value))
			}
			p.faults = append(p.faults, text)
		}
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" {
			p.faults = append(p.faults, e.Entry.Text+" "+e.Entry.URL)
		}
	case *network.EventRequestWillBeSent:
		for _, inside := range []string{"data:", "blob:", home.Scheme + "://" + home.Host + "/"} {
			if strings.HasPrefix(e.Request.URL, inside) {
				return
			}
		}
		p.faults = append(p.faults, "outside request: "+e.Request.URL)
	}
}

// SetView changes the size of the window, the theme of the system, or the medium.
func (p *Page) SetView(v View) {
	p.t.Helper()
	p.Do(chromedp.EmulateViewport(int64(cmp.Or(v.Width, 1440)), int64(cmp.Or(v.Height, 900))))
	scheme := &emulation.MediaFeature{Name: "prefers-color-scheme", Value: "light"}
	media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{scheme}}
	if v.Dark {
		scheme.Value = "dark"
	}
	if v.Print {
		media.Media = "print"
	}
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, media)
	p.must(err)
	_, err = chromedp.Call(p.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: v.NoScript})
	p.must(err)
}

// Do runs chromedp actions.
func (p *Page) Do(steps ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	Run(p, chromedp.Steps(steps...))
}

// Run runs a chromedp action that has a result.
func Run[T any](p *Page, action chromedp.Action[T]) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, action)
	p.must(err)
	return result
}

// Eval returns the value of a JavaScript expression, or of the promise that it yields.
func Eval[T any](p *Page, expression string) T {
	p.t.Helper()
	return Run(p, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Exec runs JavaScript for its effect.
func (p *Page) Exec(script string) {
	p.t.Helper()
	Eval[chromedp.Void](p, script)
}

// Wait returns when a JavaScript condition holds, even if the page reloads meanwhile.
func (p *Page) Wait(condition string) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	var last error
	for ctx.Err() == nil {
		holds, err := chromedp.Run(ctx, chromedp.Evaluate[bool]("Boolean("+condition+")"))
		if holds {
			return
		}
		if ctx.Err() == nil {
			last = err
		}
		time.Sleep(20 * time.Millisecond)
	}
	p.t.Fatalf("never true: %s (last error: %v)", condition, last)
}

// Click clicks, with the mouse, the first element that a selector matches.
func (p *Page) Click(selector string) {
	p.t.Helper()
	p.Do(chromedp.MouseClickXY(p.Center(selector)))
}

// Center scrolls to the first element that a selector matches, and returns its middle.
func (p *Page) Center(selector string) (x, y float64) {
	p.t.Helper()
	at := Eval[[2]float64](p, fmt.Sprintf(`{
		const element = document.querySelector(%q);
		element.scrollIntoView({block: "center", behavior: "instant"});
		const box = element.getClientRects()[0];
		[box.x + box.width/2, box.y + box.height/2] }`, selector))
	return at[0], at[1]
}

// Type clicks a field and types into it.
func (p *Page) Type(selector, keys string) {
	p.t.Helper()
	p.Click(selector)
	p.Do(chromedp.KeyEvent(keys))
}

func (p *Page) must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatal(err)
	}
}
