package drawing_test

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing"
)

var everything = drawing.Want{Chart: true, Thumbnail: true, Printed: printed}

func mustDraw(t testing.TB, f figure.Figure, want drawing.Want) *drawing.Drawing {
	t.Helper()
	d, err := drawing.Draw(t.Context(), f, want)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

// svgText checks that an image is XML with only the elements of a drawing, and returns its text.
func svgText(t *testing.T, svg []byte) string {
	t.Helper()
	var text strings.Builder
	for decoder := xml.NewDecoder(bytes.NewReader(svg)); ; {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return text.String()
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			text.Write(token)
		case xml.StartElement:
			if !slices.Contains(strings.Fields("svg title style rect path text image g defs clipPath"), token.Name.Local) {
				t.Errorf("the image has a <%s>", token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "9223372036854775")) {
					t.Errorf("%s is %.80s", a.Name.Local, a.Value)
				}
			}
		}
	}
}

func TestEveryKindIsSmallAndRepeatable(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, s := range gallery(t) {
		t.Run(s.name, func(t *testing.T) {
			runtime.GOMAXPROCS(1)
			one := mustDraw(t, s.figure, everything)
			runtime.GOMAXPROCS(5)
			five, alone := mustDraw(t, s.figure, everything), mustDraw(t, s.figure, drawing.Want{Printed: printed})
			if !bytes.Equal(one.SVG, five.SVG) || !bytes.Equal(one.Chart, five.Chart) || !bytes.Equal(one.Thumbnail, five.Thumbnail) {
				t.Error("the drawing depends on the number of cores")
			}
			if !bytes.Equal(one.SVG, alone.SVG) {
				t.Error("the static image depends on whether a chart is wanted")
			}
			svgText(t, one.SVG)
			svgText(t, one.Thumbnail)
			if !json.Valid(one.Chart) || len(one.SVG) > 110_000 || len(one.Chart) > 320_000 || len(one.Thumbnail) > 30_000 {
				t.Errorf("%d bytes of image, %d of chart and %d of thumbnail", len(one.SVG), len(one.Chart), len(one.Thumbnail))
			}
		})
	}
}

// markup would run, or be replaced, if anything read it as more than text.
var markup = []string{
	"</script><script>ran=1</script>", "<img src=x onerror=ran=1>", "__f__ran=1__f__", "{a} {c} {b|x}", `=1+1,"]]>&amp;`,
}

func marked() figure.Figure {
	var f figure.Figure
	for _, text := range markup {
		f.Panels = append(f.Panels, figure.Panel{
			Title: text, X: figure.Axis{Label: text}, Y: figure.Axis{Label: text},
			Series: []figure.Series{{Name: text, X: []float64{-1, 0, 1}, Y: []float64{-2.5, 0, 2.5}}, {Name: "other\x00\xff", X: []float64{-1, 1}, Y: []float64{2, 2}}},
			Marks:  []figure.Mark{{Label: text}, {Kind: figure.Horizontal, Y: -1, Label: text}, {Kind: figure.Point, X: -0.9, Y: 1, Label: text}},
		})
	}
	f.Columns = 1
	return f
}

func TestTextStaysText(t *testing.T) {
	d := mustDraw(t, marked(), everything)
	text := svgText(t, d.SVG)
	for _, want := range markup {
		if n := strings.Count(text, want); n < 6 {
			t.Errorf("the image has %q only %d times", want, n)
		}
	}
	if bytes.ContainsAny(d.Chart, "<>&") {
		t.Error("the chart could end its script element")
	}
}

func TestOddNumbersNeverFail(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	odd := []float64{0, 1, -1, 1 + 2e-16, 5e-324, 1e-300, 1e300, -1e300, math.MaxFloat64, math.NaN(), math.Inf(1), math.Inf(-1), 1e15, 1e15 + 1}
	axes := []figure.Axis{{}, {}, {Log: true}, {Max: math.Inf(1)}, {Min: math.Inf(-1), Max: -5}, {Min: 1, Max: 1 + 1e-15}, {Min: -1e308, Max: 1e308}, {Min: 1e-320, Max: 1, Log: true}}
	for range 400 {
		values := func(n int) []float64 {
			few := []float64{odd[rng.IntN(len(odd))], odd[rng.IntN(len(odd))], rng.NormFloat64()}[:1+rng.IntN(3)]
			all := make([]float64, n)
			for i := range all {
				all[i] = few[rng.IntN(len(few))]
			}
			return all
		}
		n := []int{0, 1, 2, 50, 2100}[rng.IntN(5)]
		p := figure.Panel{X: axes[rng.IntN(len(axes))], Y: axes[rng.IntN(len(axes))], Series: []figure.Series{{X: values(n), Y: values(n), Style: figure.Style(rng.IntN(3))}}}
		d := mustDraw(t, of(p), everything)
		if svgText(t, d.SVG); t.Failed() {
			t.Fatalf("axes %+v and %+v, x = %.3v", p.X, p.Y, p.Series[0].X)
		}
	}
}

func TestAMillionPointsStaySmall(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	x, y := make([]float64, 1_000_000), make([]float64, 1_000_000)
	for i := range y {
		x[i], y[i] = rng.NormFloat64(), rng.NormFloat64()
	}
	for _, s := range []figure.Series{{Y: y}, {X: x, Y: y, Style: figure.Points}} {
		if d := mustDraw(t, of(figure.Panel{Series: []figure.Series{s}}), everything); len(d.SVG) > 100_000 || len(d.Chart) > 300_000 {
			t.Errorf("style %d: %d bytes of image and %d of chart", s.Style, len(d.SVG), len(d.Chart))
		}
	}
}

func TestCancelling(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, s := range gallery(t) {
		if _, err := drawing.Draw(ctx, s.figure, everything); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", s.name, err)
		}
	}
}

func TestLongRunsStaySmall(t *testing.T) {
	m := parse(t, gause1)
	short, long := mustDraw(t, of(figure.Phase{Model: m, To: 200}), everything), mustDraw(t, of(figure.Phase{Model: m, To: 5000}), everything)
	if len(long.SVG) > 2*len(short.SVG) {
		t.Errorf("retracing a cycle takes %d bytes, against %d", len(long.SVG), len(short.SVG))
	}
	explorer := figure.Explorer{Model: m, Vary: sweep("tau", 0.3, 0.8), To: 1500}
	if d := mustDraw(t, of(explorer), everything); len(d.Chart) > 1_000_000 {
		t.Errorf("the explorer takes %d bytes", len(d.Chart))
	}
}

// A plot of a model that does not suit it gives a drawing or an error, and never a panic or a broken image.
func TestAwkwardModels(t *testing.T) {
	for _, text := range []string{
		"x' = a; a = 1; x(0) = 0",
		"x' = 0*a; y' = 0; a = 1; x(0) = 0, y(0) = 0",
		"x' = -a*x + sin(t); y' = x; a = 1; x(0) = 0, y(0) = 0",
		"x' = -sqrt(x) - a; a = 1; x(0) = 1",
		"x' = log(x) + a; y' = 1/y; a = 1; x(0) = -1, y(0) = 0",
		"x' = -x(t - a); a = 0; x(0) = 1",
		"x' = -x(t - 500*a); a = 1; x(0) = 1",
		"x' = -1e6*(x - a); y' = 1e-12 - y; a = 1; x(0) = 1e9, y(0) = 0",
		"x[n+1] = 1e200*a*x; a = 1; x[0] = 1e200",
		"x[n+1] = a*x; a = 0; x[0] = 0",
		"p' = q - p; q' = r - q; r' = s - r; s' = u - s; u' = a - u; a = 1; p(0) = 1, q(0) = 0, r(0) = 0, s(0) = 0, u(0) = 0",
	} {
		m, a := parse(t, text+"; b = 1"), figure.Sweep{Param: "a", To: 2, Points: 3}
		log := figure.Axis{Log: true}
		for _, plot := range []figure.Plot{
			figure.TimeSeries{Model: m, To: 20}, figure.TimeSeries{Model: m, From: 10.2, To: 10.4, X: log, Y: log},
			figure.Phase{Model: m, To: 20}, figure.Phase{Model: m, From: 10, To: 20, X: log, Y: log},
			figure.Roots{Model: m}, figure.Roots{Model: m, Vary: a, Y: log}, figure.Branches{Model: m, Vary: a},
			figure.OrbitDiagram{Model: m, Vary: a, Skip: 20, Keep: 5}, figure.Lyapunov{Model: m, Vary: a, Skip: 20, Keep: 20},
			figure.StabilityChart{Model: m, Across: figure.Sweep{Param: "b", To: 2, Points: 2}, Up: a}, figure.Explorer{Model: m, Vary: a, To: 5},
		} {
			d, err := drawing.Draw(t.Context(), of(plot), everything)
			if err == nil {
				svgText(t, d.SVG)
			}
		}
	}
}
