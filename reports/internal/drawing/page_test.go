package drawing_test

import (
	"encoding/base64"
	"fmt"
	"strconv"
	"testing"
	"testing/fstest"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"

	"github.com/recount/recount/internal/browsertest"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/site"
)

// shown is what the cell show adds to its report. A cell must be a declared function, and so cannot be a closure.
var shown []figure.Figure

func show(c *reports.Cell) error {
	c.Check("tau0", 0.63906)
	for _, f := range shown {
		c.Figure(f)
	}
	return nil
}

// publish builds a real site whose report has the figures, and returns the address of its page.
func publish(t *testing.T, figures ...figure.Figure) string {
	t.Helper()
	shown = figures
	report := &reports.Report{ID: "figures", Cells: []func(*reports.Cell) error{show}, Files: fstest.MapFS{
		"report.md":     {Data: []byte("---\ntitle: Figures\n---\n\n```{go} show\n```\n")},
		"published.csv": {Data: []byte("id,where,what,printed,expect\ntau0,Table 2,delay,0.6390,\n")},
		"cells.go":      {Data: []byte("package figures\n\nfunc show(c *reports.Cell) error { return nil }\n")},
	}}
	dir := t.TempDir()
	if err := site.Build(t.Context(), []*reports.Report{report}, site.Options{Dir: dir, Formats: []string{"html"}, Assets: browsertest.Modules(t)}); err != nil {
		t.Fatal(err)
	}
	return browsertest.FileURL(dir, "html", "figures", "index.html")
}

// tab is a page, with the means to look into its charts.
type tab struct {
	*browsertest.Page
	t *testing.T
}

const probes = `
	window.one = (selector) => document.querySelector(selector);
	window.all = (selector) => [...document.querySelectorAll(selector)];
	window.chart = (i = 0) => echarts.getInstanceByDom(all(".chart-surface")[i]);
	window.range = (axis, i = 0) => { const {min, max} = chart(i).getOption()[axis + "Axis"][0]; return [min, max] };
	window.span = (axis) => range(axis)[1] - range(axis)[0];
	window.pixels = (i = 0) => {
		const layers = all(".chart-surface")[i].querySelectorAll("canvas"), {width, height} = layers[0];
		const flat = new OffscreenCanvas(width, height).getContext("2d");
		layers.forEach((layer) => flat.drawImage(layer, 0, 0));
		return flat.getImageData(0, 0, width, height).data;
	};
	// The number of pixels that are clearly blue, as the first series is in either theme.
	window.blue = (i = 0) => { const p = pixels(i); let n = 0; for (let k = 0; k < p.length; k += 4) n += p[k+3] > 60 && p[k+2] > p[k] + 80; return n };
	window.settled = () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))));
	window.saved = null;
	HTMLAnchorElement.prototype.click = function () { window.saved = this.download };
	const create = URL.createObjectURL;
	URL.createObjectURL = (blob) => create(window.blob = blob);
	undefined`

func open(t *testing.T, b *browsertest.Browser, address string, view browsertest.View) tab {
	t.Helper()
	p := tab{b.Open(t, address, view), t}
	p.Exec("{" + probes + "}")
	return p
}

// reveal scrolls to the ith chart and waits until it is drawn.
func (p tab) reveal(i int) {
	p.t.Helper()
	p.Exec(fmt.Sprintf(`all(".chart")[%d].scrollIntoView({block: "center", behavior: "instant"})`, i))
	p.Wait(fmt.Sprintf(`all(".chart")[%d].querySelector("canvas")`, i))
	p.Exec("settled()")
}

// holds fails the test unless a condition is true once the charts have caught up.
func (p tab) holds(condition string) {
	p.t.Helper()
	if !browsertest.Eval[bool](p.Page, "settled().then(() => Boolean("+condition+"))") {
		p.t.Errorf("not so: %s", condition)
	}
}

// pointAt returns where a point of the ith panel is in the window.
func (p tab) pointAt(i int, x, y float64) (left, top float64) {
	p.t.Helper()
	at := browsertest.Eval[[2]float64](p.Page, fmt.Sprintf(`{
		const plot = all(".chart-plot")[%d];
		plot.scrollIntoView({block: "center", behavior: "instant"});
		const [x, y] = chart(%[1]d).convertToPixel("grid", [%g, %g]), box = plot.getBoundingClientRect();
		[box.x + x, box.y + y] }`, i, x, y))
	return at[0], at[1]
}

func (p tab) hover(i int, x, y float64) {
	p.t.Helper()
	left, top := p.pointAt(i, x, y)
	p.Do(chromedp.MouseEvent("mouseMoved", left, top))
}

func (p tab) wheel(delta float64, options ...chromedp.MouseOption) {
	p.t.Helper()
	x, y := p.Center(".chart-plot")
	p.Exec("window.before = scrollY; settled()")
	// The protocol requires a DeltaX, and chromedp omits a zero.
	p.Do(chromedp.MouseEvent("mouseWheel", x, y, append(options, func(e *input.DispatchMouseEventParams) { e.DeltaX, e.DeltaY = 1e-9, delta })...))
}

// download presses a chart's button for a format, and returns the file.
func (p tab) download(format string) []byte {
	p.t.Helper()
	p.Exec("saved = null")
	p.Click("[data-action=" + format + "]")
	p.Wait("saved?.endsWith(" + strconv.Quote("."+format) + ")")
	data, err := base64.StdEncoding.DecodeString(browsertest.Eval[string](p.Page, `new Promise((done) => {
		const reader = new FileReader();
		reader.onload = () => done(reader.result.split(",")[1]);
		reader.readAsDataURL(blob) })`))
	if err != nil {
		p.t.Fatal(err)
	}
	return data
}
