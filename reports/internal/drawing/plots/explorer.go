package plots

import (
	"context"
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/equilibria"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/parallel"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// explore computes an explorer's first frame and, if they are wanted, all of
// them. The first has axes of its own, so the static image never depends on the rest.
func explore(ctx context.Context, e figure.Explorer, columns int, o Options) (*scene.Scene, *scene.Slider, error) {
	values, decimals := stops(e.Vary)
	own, err := e.Model.Param(e.Vary.Param)
	if err != nil {
		return nil, nil, err
	}
	slider := &scene.Slider{Name: expr.Pretty(e.Vary.Param), Frames: make([]scene.Frame, len(values))}
	for i, v := range values {
		if math.Abs(v-own) < math.Abs(values[slider.Start]-own) {
			slider.Start = i
		}
	}
	x := explorer{Explorer: e, ctx: ctx, options: o, decimals: decimals}
	if err := x.prepare(); err != nil {
		return nil, nil, err
	}
	start := values[slider.Start]
	first, err := x.frame(start, x.equilibria([]float64{start})[0])
	if err != nil {
		return nil, nil, err
	}
	for _, p := range first.Panels {
		scene.Fit(p)
	}
	s := arrange(first.Panels, columns)
	s.Heading = strings.TrimSuffix(first.Value+": "+first.State, ": ")
	if !o.Frames {
		return s, nil, nil
	}
	return s, slider, x.fill(slider, values)
}

type explorer struct {
	figure.Explorer
	ctx      context.Context
	options  Options
	decimals int
	// centre is the equilibrium of the readout, or nil if the model has none.
	centre *follower
}

// prepare finds the equilibrium, and fills in the default panels.
func (x *explorer) prepare() error {
	if x.Model.Autonomous() {
		point, err := newJob(x.ctx, x.options).principal(x.Model, x.State)
		if err == nil {
			f := follow(x.Model, point.State, x.Vary.Param)
			x.centre = &f
		} else if !errors.Is(err, errNoEquilibrium) {
			return err
		}
	}
	if len(x.Panels) == 0 {
		x.Panels = []figure.Plot{
			figure.TimeSeries{Title: "Time series", To: x.To, Labels: x.Labels},
			figure.Phase{Title: "Phase portrait", To: x.To, Labels: x.Labels},
		}
		if x.centre != nil {
			x.Panels = append(x.Panels, figure.Roots{Title: "Roots"})
		}
	}
	return nil
}

func (x *explorer) equilibria(values []float64) []*equilibria.Point {
	if x.centre == nil {
		return make([]*equilibria.Point, len(values))
	}
	return newJob(x.ctx, x.options).over(*x.centre, values)
}

// fill computes every frame, and gives each panel one view for all of them.
func (x *explorer) fill(slider *scene.Slider, values []float64) error {
	points := x.equilibria(values)
	err := parallel.Each(x.ctx, len(values), func(i int) (err error) {
		slider.Frames[i], err = x.frame(values[i], points[i])
		return err
	})
	if err != nil {
		return err
	}
	return parallel.Each(x.ctx, len(x.Panels), func(k int) error {
		panels := make([]*scene.Panel, len(values))
		for i, f := range slider.Frames {
			panels[i] = f.Panels[k]
		}
		scene.Fit(panels...)
		return nil
	})
}

func (x *explorer) frame(value float64, point *equilibria.Point) (scene.Frame, error) {
	f := scene.Frame{Value: expr.Pretty(x.Vary.Param) + " = " + scene.Fixed(value, x.decimals)}
	m, err := x.Model.With(x.Vary.Param, value)
	if err != nil {
		return f, err
	}
	j := newJob(x.ctx, x.options)
	j.moving, j.point = true, point
	if point != nil {
		f.State, f.Stable = describe(*point), point.Spectrum.Stable
	} else if x.centre != nil {
		f.State = "the equilibrium does not reach this value"
	}
	plots := make([]figure.Plot, len(x.Panels))
	for i, plot := range x.Panels {
		switch p := plot.(type) {
		case figure.TimeSeries:
			p.Model = m
			plots[i] = p
		case figure.Phase:
			p.Model = m
			plots[i] = p
		case figure.Roots:
			p.Model = m
			plots[i] = p
		}
	}
	f.Panels = make([]*scene.Panel, len(plots))
	for i := range plots {
		if f.Panels[i], err = j.panel(plots, i); err != nil {
			return f, err
		}
	}
	return f, nil
}

// describe writes an equilibrium's stability, and where it is.
func describe(p equilibria.Point) string {
	text := p.Spectrum.Type
	if p.Spectrum.Unstable > 0 && !strings.HasPrefix(text, "unstable") {
		text = "unstable (" + text + ")"
	}
	if len(p.State) > 4 {
		return text
	}
	coordinates := make([]string, len(p.State))
	for i, v := range p.State {
		if coordinates[i] = "0"; math.Abs(v) > p.Err {
			coordinates[i] = scene.Number(v, 4)
		}
	}
	return text + " at (" + strings.Join(coordinates, ", ") + ")"
}

// stops returns the values of a slider, and the decimals that write each exactly.
func stops(s figure.Sweep) (values []float64, decimals int) {
	step := (s.To - s.From) / float64(s.Points-1)
	if s.Points > 0 {
		values = evenly(s, 0)
	} else {
		step = scene.RoundStep((s.To - s.From) / 22)
		for k := range 40 {
			if v := (math.Ceil(s.From/step-1e-9) + float64(k)) * step; v <= s.To+1e-9*step {
				values = append(values, v)
			}
		}
	}
	// A frame is computed at the very number that the readout shows.
	for i, v := range values {
		text := strconv.FormatFloat(v, 'f', max(0, 2-int(math.Floor(math.Log10(step)))), 64)
		if _, fraction, ok := strings.Cut(text, "."); ok {
			decimals = max(decimals, len(strings.TrimRight(fraction, "0")))
		}
		rounded, _ := strconv.ParseFloat(text, 64)
		values[i] = max(s.From, min(s.To, rounded))
	}
	return values, decimals
}
