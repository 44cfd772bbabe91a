package drawing_test

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"image/png"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/recount/recount/internal/browsertest"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

func TestInBrowser(t *testing.T) {
	b := browsertest.Start(t)
	for _, c := range []struct {
		name string
		test func(*testing.T, *browsertest.Browser)
	}{
		{"every kind", everyKindIsDrawn},
		{"size and theme", chartFollowsItsPage},
		{"zoom", zoomOnlyWhenAsked},
		{"values", valuesSurviveTheTrip},
		{"gaps", gapsDoNotBlankTheChart},
		{"text", markupStaysText},
		{"explorer", sliderMovesAllPanels},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(t, b) })
	}
}

// waves is sin t and cos t, from 0 to 20.
func waves(t *testing.T) figure.Figure {
	return of(figure.TimeSeries{Model: parse(t, "x' = y; y' = -x; x(0) = 0, y(0) = 1"), To: 20})
}

func everyKindIsDrawn(t *testing.T, b *browsertest.Browser) {
	var figures []figure.Figure
	for _, s := range gallery(t) {
		figures = append(figures, s.figure)
	}
	p := open(t, b, publish(t, figures...), browsertest.View{Width: 375, Height: 700, Dark: true})
	p.reveal(0)
	p.holds(`!all(".chart").at(-1).querySelector("canvas")`) // not until it comes into view
	for i := range figures {
		p.reveal(i)
	}
	// Unstable roots are the only data that is not blue.
	blank := browsertest.Eval[[]string](p.Page, `all(".chart-plot").filter((_, i) => blue(i) < 20).map((plot) => plot.ariaLabel)`)
	if blank = slices.DeleteFunc(blank, func(label string) bool { return strings.Contains(label, "Re λ") }); len(blank) > 0 {
		t.Errorf("blank: %q", blank)
	}
	p.holds(`all(".chart-plot").every((plot) => plot.clientWidth > 280)`) // stacked
	p.CheckWidth()
}

func chartFollowsItsPage(t *testing.T, b *browsertest.Browser) {
	f := waves(t)
	f.Panels = append(f.Panels, f.Panels[0])
	p := open(t, b, publish(t, f), browsertest.View{})
	p.reveal(0)
	const fits = `all(".chart-plot").every((plot, i) => plot.clientWidth > 280 && chart(i).getWidth() === plot.clientWidth && blue(i) > 200)`
	const abreast = `all(".chart-plot")[0].offsetTop === all(".chart-plot")[1].offsetTop`
	p.holds(fits + " && " + abreast)

	// It is folded away while the window changes, and then opened.
	p.Exec(`window.fold = document.createElement("details"); one(".chart").replaceWith(fold, window.moved = one(".chart")); fold.append(moved); settled()`)
	p.SetView(browsertest.View{Width: 375})
	p.Exec("settled().then(() => { fold.open = true })")
	p.Wait(fits + " && !(" + abreast + ")")
	p.Exec("moved.hidden = true; settled()")
	p.SetView(browsertest.View{})
	p.Exec("settled().then(() => { moved.hidden = false })")
	p.Wait(fits + " && " + abreast)

	for theme, color := range map[string]string{"dark": scene.Blue.Dark(), "light": scene.Blue.Light()} {
		p.reveal(0)
		p.Exec(fmt.Sprintf("document.documentElement.dataset.theme = %q", theme))
		p.Wait(fmt.Sprintf("chart().getOption().series[0].lineStyle.color === %q", color))
	}
	p.SetView(browsertest.View{Print: true})
	p.holds(`one(".chart .chart-static").checkVisibility() && !one(".chart-live").checkVisibility()`)
}

func zoomOnlyWhenAsked(t *testing.T, b *browsertest.Browser) {
	p := open(t, b, publish(t, waves(t), waves(t), waves(t), waves(t), waves(t)), browsertest.View{Height: 500})
	p.reveal(0)
	p.wheel(60)
	p.Wait("scrollY > before")
	p.holds(`span("x") === 20 && getComputedStyle(one(".chart-plot")).touchAction === "auto"`)
	p.Wait("scrollY >= before + 59") // the scroll has come to rest

	p.wheel(-100, chromedp.ButtonModifiers(chromedp.ModifierCtrl))
	p.Wait(`span("x") < 20`)
	p.Click("[data-action=reset]")
	p.holds(`span("x") === 20`)

	p.Click("[data-action=zoom]")
	p.wheel(-100)
	p.Wait(`span("x") < 20`)
	p.holds(`scrollY === before && getComputedStyle(one(".chart-plot")).touchAction === "none"`)
	p.Click("[data-action=zoom]")

	p.Type(".chart-plot", "0")
	p.holds(`span("x") === 20`)
	p.Do(chromedp.KeyEvent("+" + kb.ArrowRight))
	p.holds(`Math.abs(range("x")[0] - 4.4) < 1e-9 && Math.abs(span("x") - 14) < 1e-9`)
	p.Do(chromedp.KeyEvent("0"))
	p.Exec("settled()")

	x0, y0 := p.pointAt(0, 5, 0.5)
	x1, y1 := p.pointAt(0, 10, -0.5)
	held := func(e *input.DispatchMouseEventParams) { e.Button, e.Buttons, e.ClickCount = "left", 1, 1 }
	p.Do(chromedp.MouseEvent("mousePressed", x0, y0, held), chromedp.MouseEvent("mouseMoved", x1, y1, held), chromedp.MouseEvent("mouseReleased", x1, y1, held))
	p.holds(`Math.abs(range("x")[0] - 5) < 0.1 && Math.abs(span("x") - 5) < 0.1 && Math.abs(span("y") - 1) < 0.05`)
}

func readCSV(t *testing.T, data []byte) [][]string {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(data, []byte("\uFEFF")))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func valuesSurviveTheTrip(t *testing.T, b *browsertest.Browser) {
	cloud := of(figure.OrbitDiagram{Model: parse(t, logistic), Vary: figure.Sweep{Param: "r", From: 2, To: 4, Points: 401}})
	p := open(t, b, publish(t, waves(t), cloud), browsertest.View{})
	p.reveal(0)
	p.hover(0, math.Pi/2, 1)
	p.holds(`/^xt = 1\.5\d*value = (1|0\.99\d*)$/.test(one(".chart-tip").textContent) && one(".chart-tip").checkVisibility()`)

	rows := readCSV(t, p.download("csv"))
	for _, row := range rows {
		at, _ := strconv.ParseFloat(row[4], 64)
		value, err := strconv.ParseFloat(row[5], 64)
		if want := map[string]float64{"x": math.Sin(at), "y": math.Cos(at)}[row[1]]; err != nil || math.Abs(value-want) > 1e-4 {
			t.Fatalf("the row %q should have %g", row, want)
		}
	}
	if len(rows) < 400 {
		t.Errorf("only %d rows", len(rows))
	}
	image, err := png.Decode(bytes.NewReader(p.download("png")))
	if err != nil || image.Bounds().Dx() < 1000 {
		t.Fatalf("the PNG is unusable: %v", err)
	}

	p.Click(".chart-entry")
	p.holds(`blue() === 0 && one(".chart-entry").ariaPressed === "false"`)
	if svg := p.download("svg"); bytes.Contains(svg, []byte(scene.Blue.Light())) || !bytes.Contains(svg, []byte(scene.Vermilion.Light())) {
		t.Error("the SVG does not show the series that are on")
	}
	p.Click(".chart-entry")
	p.holds("blue() > 200")

	p.reveal(1)
	p.hover(1, 2.5, 0.6)
	p.holds(`/^r = 2\.(5|495|505)x = 0\.(6|59)/.test(all(".chart-tip")[1].textContent)`)

	// The script's ticks are those of the static image.
	for _, a := range []scene.Axis{{Min: -0.31, Max: 0.21}, {Min: 2.8, Max: 3}, {Max: 2.6e-7}, {Min: -3e9, Max: 1e9}, {Min: 1, Max: 20, Log: true}, {Min: 1e-40, Max: 3, Log: true}} {
		spec, _ := json.Marshal(map[string]any{"min": a.Min, "max": a.Max, "type": map[bool]string{true: "log"}[a.Log]})
		got := browsertest.Eval[[]string](p.Page, fmt.Sprintf("[...new ChartAxis(%s).ticks(5).values()]", spec))
		if want := a.Ticks(5); !slices.EqualFunc(got, want, func(label string, tick scene.Tick) bool { return label == tick.Label }) {
			t.Errorf("ticks %q, want %v", got, want)
		}
	}
}

func gapsDoNotBlankTheChart(t *testing.T, b *browsertest.Browser) {
	var f figure.Figure
	for _, n := range []int{11, 5001} { // written in full, and packed
		x, y := make([]float64, n), make([]float64, n)
		for i := range x {
			if x[i], y[i] = 10*float64(i)/float64(n-1), float64(i)/float64(n); x[i] > 3.5 && x[i] < 6.5 {
				y[i] = []float64{math.NaN(), math.Inf(1), math.Inf(-1)}[i%3]
			}
		}
		f.Panels = append(f.Panels, figure.Panel{Series: []figure.Series{{X: x, Y: y}}})
	}
	f.Panels = append(f.Panels, figure.Panel{Series: []figure.Series{{Y: []float64{math.NaN()}}}}, figure.Panel{Series: []figure.Series{{}}})
	p := open(t, b, publish(t, f), browsertest.View{})
	p.reveal(0)
	p.holds(`[0, 1].every((i) => {
		const width = chart(i).getWidth(), p = pixels(i);
		const inked = (x) => {
			for (let k = 4 * Math.round(chart(i).convertToPixel("grid", [x, 0])[0]); k < p.length; k += 4 * width) if (p[k+2] > p[k] + 80) return true;
		};
		return inked(2) && !inked(5) && inked(8);
	})`)
	p.holds(`all(".chart-notes")[2].textContent === "There is no value to draw."`)
}

func markupStaysText(t *testing.T, b *browsertest.Browser) {
	p := open(t, b, publish(t, marked()), browsertest.View{})
	p.reveal(0)
	svg, rows := svgText(t, p.download("svg")), readCSV(t, p.download("csv"))
	for i, text := range markup {
		quoted, _ := json.Marshal(text)
		p.hover(i, 1, 2.5)
		p.holds(fmt.Sprintf(`[".chart-title", ".chart-entry", ".chart-tip"].every((s) => all(".chart-panel")[%d].querySelector(s).textContent.includes(%s))`, i, quoted))
		if n := strings.Count(svg, text); n < 6 {
			t.Errorf("the SVG has %q only %d times", text, n)
		}
		if strings.HasPrefix(text, "=") {
			text = "'" + text
		}
		if !slices.ContainsFunc(rows, func(row []string) bool { return slices.Equal(row[1:], []string{text, text, text, "-1", "-2.5"}) }) {
			t.Errorf("the CSV has no row for %q", text)
		}
	}
	p.holds(`!window.ran && !one(".chart-live img, .chart-live script")`)
}

func sliderMovesAllPanels(t *testing.T, b *browsertest.Browser) {
	p := open(t, b, publish(t, of(figure.Explorer{Model: parse(t, leslie), Vary: sweep("tau", 1, 1.5)})), browsertest.View{})
	p.reveal(0)
	p.holds(`one(".chart-slider").ariaValueText === "τ = 1.40: unstable spiral at (2, 4.5)"`)
	p.Exec(`window.look = () => [0, 1, 2].map((i) => [JSON.stringify(chart(i).getOption().series), String([range("x", i), range("y", i)])]);
		window.first = look(); one(".chart-slider").focus()`)
	p.Do(chromedp.KeyEvent(kb.ArrowLeft))
	p.holds(`one(".chart-explorer").textContent === "τ = 1.38stable spiral at (2, 4.5)"`)
	p.holds(`look().every(([series, axes], i) => series !== first[i][0] && axes === first[i][1])`)
	for _, theme := range []string{"light", "dark"} {
		p.Exec(fmt.Sprintf("document.documentElement.dataset.theme = %q; settled()", theme))
		p.CheckAccess()
	}
}
