package bifurcation

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/model"
)

// family is a model with one parameter left free. It belongs to one goroutine.
type family struct {
	model *model.Model
	param string
	span  model.Range
	n     int
	// open collects what could not be settled.
	open []string
	// blind says that it holds a note on roots that could not be computed.
	blind bool

	// The functions are bound to the parameter's latest value.
	bound                       float64
	residual, jacobian, byParam *system.Func
	scratch                     []float64
}

func newFamily(m *model.Model, param string, lo, hi float64) (*family, error) {
	if _, err := m.Index(param); err == nil {
		return nil, fmt.Errorf("%s is a variable; only a parameter can be varied", param)
	}
	own, err := m.Param(param)
	if err != nil {
		return nil, err
	}
	if !(lo < hi) || math.IsInf(hi-lo, 0) {
		return nil, fmt.Errorf("the range of %s, from %v to %v, is empty or not finite", param, lo, hi)
	}
	// A parameter that is defined by others becomes a free one here, once.
	if m, err = m.With(param, own); err != nil {
		return nil, err
	}
	n := len(m.Vars())
	f := &family{model: m, param: param, span: model.Range{Lo: lo, Hi: hi}, n: n, bound: math.NaN(), scratch: make([]float64, n*n)}
	// An end itself may be undefined, as 1/p is at 0, but what lies next to it must not be.
	for _, p := range []float64{lo + (hi-lo)*1e-9, hi - (hi-lo)*1e-9} {
		variant, err := f.at(p)
		if err != nil {
			return nil, fmt.Errorf("%s cannot run from %v to %v: %w", param, lo, hi, err)
		}
		if !variant.Autonomous() {
			return nil, fmt.Errorf("%s depends on the time itself, so it has no equilibria to follow", m.Name())
		}
	}
	return f, nil
}

func (f *family) at(p float64) (*model.Model, error) { return f.model.With(f.param, p) }

func (f *family) isMap() bool { return f.model.Kind() == model.Map }

// steady returns the root at which a perturbation stays as it is: 0, or 1 for a map.
func (f *family) steady() complex128 {
	if f.isMap() {
		return 1
	}
	return 0
}

// own returns the value that the model itself gives the parameter.
func (f *family) own() float64 {
	p, _ := f.model.Param(f.param) // newFamily has checked the name
	return p
}

// bind points the compiled functions at p.
func (f *family) bind(p float64) bool {
	if p == f.bound {
		return true
	}
	m, err := f.at(p)
	if err != nil {
		return false
	}
	sys := (*system.System)(m)
	byParam, err := sys.ResidualByParam(f.param)
	if err != nil {
		return false
	}
	f.bound, f.residual, f.jacobian, f.byParam = p, sys.Residual(), sys.ResidualJacobian(), byParam
	return true
}

// equilibrium gives the equations of the curve of equilibria.
func (f *family) equilibrium(u, residual, jacobian []float64) bool {
	n, x := f.n, u[:f.n]
	if !f.bind(u[n]) || !evaluate(f.residual, x, residual) || !evaluate(f.jacobian, x, f.scratch) {
		return false
	}
	for i := range n {
		copy(jacobian[i*(n+1):], f.scratch[i*n:][:n])
	}
	if !evaluate(f.byParam, x, f.scratch[:n]) {
		return false
	}
	for i := range n {
		jacobian[i*(n+1)+n] = f.scratch[i]
	}
	return true
}

// evaluate reports whether fn has a finite value or limit at x.
func evaluate(fn *system.Func, x, out []float64) bool {
	fn.Eval(0, x, nil, out)
	return finite(out) || fn.Limit(0, x, nil, out)
}

func finite(values []float64) bool {
	return !slices.ContainsFunc(values, func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
}

// box returns the smallest box that holds the model's own over the whole
// range, since a bound may depend on the parameter.
func (f *family) box() []model.Range {
	box := f.model.Box()
	for _, p := range []float64{f.span.Lo, f.span.Hi} {
		if m, err := f.at(p); err == nil {
			for i, r := range m.Box() {
				box[i] = model.Range{Lo: min(box[i].Lo, r.Lo), Hi: max(box[i].Hi, r.Hi)}
			}
		}
	}
	return box
}

// collapses reports whether the model stops being one at p: an equation is
// undefined or says 0 = 0 throughout the box, as those of an Euler map do at a
// step of zero.
func (f *family) collapses(p float64) bool {
	if !f.bind(p) {
		return true
	}
	x, box := make([]float64, f.n), f.model.Box()
	speaks := make([]bool, f.n)
	for trial := range 8 {
		for i, r := range box {
			x[i] = r.Lo + (r.Hi-r.Lo)*math.Mod(float64((trial+1)*(i+1))*math.Phi, 1)
		}
		if trial == 0 {
			x = f.model.Initial()
		}
		f.residual.Eval(0, x, nil, f.scratch)
		for i, v := range f.scratch[:f.n] {
			speaks[i] = speaks[i] || math.Abs(v) > 4*epsilon*math.Abs(x[i]) && !math.IsInf(v, 0)
		}
	}
	return slices.Contains(speaks, false)
}

// detail returns the size of the parameter below which no detail is expected.
// The ends of the range and the model's own value hint at it.
func (f *family) detail() float64 {
	small := (f.span.Hi - f.span.Lo) / 20
	for _, p := range []float64{f.span.Lo, f.span.Hi, f.own()} {
		if p != 0 {
			small = min(small, math.Abs(p))
		}
	}
	return max(min(small, 1), (f.span.Hi-f.span.Lo)*1e-15)
}

// unit returns the parameter's scale at an end of the range.
func (f *family) unit(end float64) float64 { return min(math.Abs(end)+f.detail(), f.span.Hi-f.span.Lo) }

// shortOfEnd is how many units before an end at which the model collapses a branch stops.
const shortOfEnd = 1e-5

// reach returns the range over which branches are traced. It is a little wider
// than the one asked for, so that a bifurcation on an end is like any other,
// and stops a little short of an end at which the model collapses.
func (f *family) reach() model.Range {
	adjust := func(end, outward float64) float64 {
		unit := outward * f.unit(end)
		wider := end + unit/(100*math.Pi)
		switch {
		case f.collapses(end):
			return end - unit*shortOfEnd
		case f.collapses(wider):
			return end
		}
		return wider
	}
	return model.Range{Lo: adjust(f.span.Lo, -1), Hi: adjust(f.span.Hi, 1)}
}

// note records a sentence on something that stayed open, once.
func (f *family) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(f.open, text) {
		f.open = append(f.open, text)
	}
}

// place words a point for a note.
func (f *family) place(u []float64) string {
	coordinates := make([]string, f.n)
	for i, name := range f.model.Vars() {
		coordinates[i] = name + " = " + strconv.FormatFloat(u[i], 'g', 4, 64)
	}
	if len(coordinates) > 4 {
		coordinates = append(coordinates[:3], "…")
	}
	at := u[f.n]
	if math.Abs(at) < 1e-9*f.detail() {
		at = 0
	}
	return fmt.Sprintf("%s = %.6g (%s)", f.param, at, strings.Join(coordinates, ", "))
}
