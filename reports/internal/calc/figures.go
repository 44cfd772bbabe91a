package calc

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	functions["figure"] = figureFunction
	functions["plot"] = plotFunction
	functions["series"] = seriesFunction
	functions["mark"] = markFunction
}

func somePanels(into *[]figure.Plot) unpacker {
	return oneOrMore(into, func(p *figure.Plot) unpacker { return held(p, "a panel, such as time_series(model, 100)") })
}

// gather makes one list of several positional arguments.
func gather(a *interp.Args) {
	if len(a.Positional) > 1 {
		a.Positional = starlark.Tuple{a.Positional}
	}
}

func figureFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var f figure.Figure
	number := func(v starlark.Value) error {
		if _, ok := v.(starlark.Int); ok {
			v = starlark.String(v.String())
		}
		return interp.Convert(v, &f.Number)
	}
	gather(a)
	err := a.Unpack("panels", somePanels(&f.Panels), "caption?", &f.Caption, "number?", unpacker(number),
		"supplement?", &f.Supplement, "columns?", &f.Columns)
	if err == nil {
		err = k.emit(f.Caption, f.Number)
	}
	if err == nil {
		err = k.scope.Figure(f)
	}
	return starlark.None, err
}

// panel unpacks a plot's own arguments and those that every panel takes, and
// then returns the plot. It is validated here, where a fault has its true place.
func panel[P figure.Plot](k *Kernel, a *interp.Args, p *P, f frame, own []any, finish func()) (starlark.Value, error) {
	marks := oneOrMore(f.marks, func(m *figure.Mark) unpacker { return held(m, "a mark(…)") })
	err := a.Unpack(slices.Concat(own, []any{"title?", f.title, "marks?", marks}, axis("x", f.x), axis("y", f.y))...)
	if err != nil {
		return nil, err
	}
	finish()
	if err := (figure.Figure{Panels: []figure.Plot{*p}}).Validate(); err != nil {
		return nil, interp.Prefix(a.Name, err)
	}
	return &handle{kind: "panel", value: *p}, k.emit(*f.title, f.x.Label, f.y.Label)
}

// frame points at the fields that every kind of plot has.
type frame struct {
	title *string
	x, y  *figure.Axis
	marks *[]figure.Mark
}

func axis(name string, a *figure.Axis) []any {
	return []any{name + "label?", &a.Label, name + "lim?", pair(&a.Min, &a.Max), name + "log?", &a.Log}
}

func plotFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var p figure.Panel
	gather(a)
	series := oneOrMore(&p.Series, func(s *figure.Series) unpacker { return held(s, "a series(x, y)") })
	return panel(k, a, &p, frame{&p.Title, &p.X, &p.Y, &p.Marks}, []any{"series", series}, func() {})
}

// styles are in the order of the constants of figure.Style.
var styles = []string{"line", "points", "line+points", "solid", "dashed", "dotted"}

func seriesFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var s figure.Series
	var x, y []interp.Number
	style := styles[0]
	if err := a.Unpack("x", &x, "y", &y, "name?", &s.Name, "style?", &style); err != nil {
		return nil, err
	}
	if s.Style = figure.Style(slices.Index(styles, style)); s.Style < 0 {
		return nil, interp.Unknown("series: there is no style "+style, style, styles)
	}
	if slices.ContainsFunc(slices.Concat(x, y), func(n interp.Number) bool { return imag(n.Value) != 0 }) {
		return nil, interp.Errorf("series: a complex number cannot be drawn on one axis").Hintf("write [z.real for z in zs]")
	}
	s.X, s.Y = each(x, interp.Number.Float), each(y, interp.Number.Float)
	if err := k.session.Reserve(len(x)); err != nil {
		return nil, err
	}
	return &handle{kind: "series", value: s}, k.emit(s.Name)
}

func markFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var m figure.Mark
	var hasX, hasY bool
	coordinate := func(into *float64, given *bool) unpacker {
		return func(v starlark.Value) error {
			*given = true
			return interp.Convert(v, into)
		}
	}
	err := a.Unpack("label?", &m.Label, "x?", coordinate(&m.X, &hasX), "y?", coordinate(&m.Y, &hasY), "printed?", &m.Printed)
	switch {
	case err != nil:
		return nil, err
	case hasY && (hasX || m.Printed != ""):
		m.Kind = figure.Point
	case hasY:
		m.Kind = figure.Horizontal
	case !hasX && m.Printed == "":
		return nil, interp.Errorf("mark: it needs a place").Hintf(`write mark("label", x=1.5), or give y, or the id of a check as printed`)
	}
	return &handle{kind: "mark", value: m}, k.emit(m.Label)
}
