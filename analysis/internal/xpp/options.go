package xpp

import (
	"cmp"
	"slices"
	"strings"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// options are the @ options that bear on the results. Zero means not given.
type options struct {
	total, dt, nout, t0, tol float64
	discrete                 bool
}

// XPPAUT's own step, which applies when a file gives only nout.
const defaultStep = 0.05

var (
	// XPPAUT knows an option by how its name begins, so "bounds" is "bound" and "yp2" is "yp".
	// These set up its windows, its storage, its solvers and AUTO, and none changes the solution.
	harmless = strings.Fields(`xp yp zp xlo xhi ylo yhi xmin xmax ymin ymax zmin zmax axes nplot phi theta lt
		back small big bell but grads width height forecolor mwcolor dwcolor colormap colorize colorvia colorlo colorhi
		nmesh xnc ync smc umc ps_ plotfmt dfgrid dfdraw ncdraw runnow quiet logfile output tutorial s1 s2 s3 slo shi
		maxstor bound delay dtmin dtmax atol jac_eps newt_ bandlo bandup vmaxpts seed
		ntst nmax npr ncol ds parmin parmax normmin normmax epsl epsu epss auto`)
	// These change what XPPAUT's run shows.
	unusedOptions = strings.Fields("trans fold tor_per poi range stoch postprocess hist spec dll_")
)

func (r *reader) readOptions(s phrase) error {
	return readList(s, func(name phrase, value *phrase) error {
		key := strings.ToLower(name.text)
		begins := func(start string) bool { return strings.HasPrefix(key, start) }
		target := r.options.numeric(key)
		switch {
		case slices.ContainsFunc(harmless, begins):
		case slices.ContainsFunc(unusedOptions, begins):
			r.notef(name.span(), "the option %s is not used: a simulation is one plain run from the start", name.text)
		case target == nil && !begins("meth"):
			r.unknownOption(name)
		case value == nil || value.text == "":
			return name.span().Errorf("the option %s has no value", name.text).Hintf("write %s=…", name.text)
		case target == nil:
			r.options.discrete = strings.EqualFold(value.text[:1], "d")
		default:
			return r.setOption(name, *value, target)
		}
		return nil
	})
}

func (o *options) numeric(key string) *float64 {
	for start, target := range map[string]*float64{
		"total": &o.total, "dt": &o.dt, "nout": &o.nout, "njmp": &o.nout, "t0": &o.t0, "tol": &o.tol,
	} {
		if strings.HasPrefix(key, start) {
			return target
		}
	}
	return nil
}

func (r *reader) setOption(name, value phrase, target *float64) error {
	v, err := readNumber(value)
	switch {
	case err != nil:
		return err
	case target == &r.options.t0:
		if v != 0 {
			r.notef(name.span(), "times are counted from t0, so t in the equations is the reported time plus %s", value.text)
		}
	case v < 0 && (target == &r.options.dt || target == &r.options.total):
		r.notef(name.span(), "the sign of %s is not used: a simulation runs forward, for a set time", name.text)
		v = -v
	case v < 0:
		return value.span().Errorf("%s cannot be negative", name.text)
	}
	*target = v
	return nil
}

func (r *reader) unknownOption(name phrase) {
	if near := source.Closest(name.text, []string{"total", "meth", "method", "nout", "njmp", "toler", "atoler"}); near != "" {
		r.notef(name.span(), "the option %s is unknown, and not used; did you mean %s?", name.text, near)
		return
	}
	r.notef(name.span(), "the option %s is unknown, and not used", name.text)
}

func (r *reader) applyOptions() {
	o, settings := r.options, &r.spec.Settings
	r.spec.Map = r.spec.Map || o.discrete
	settings.To, settings.RelTol = o.total, o.tol
	switch {
	case r.spec.Map:
		settings.Step = o.nout
	case o.dt != 0 || o.nout != 0:
		settings.Step = cmp.Or(o.dt, defaultStep) * cmp.Or(o.nout, 1)
	}
}

// shiftTime turns the node t into t + t0, since a run here starts at 0.
func (o options) shiftTime(t *expr.Node) {
	t.Text = "t"
	if o.t0 != 0 {
		own := *t
		*t = *binary("+", &own, &expr.Node{Kind: expr.Number, Value: o.t0, At: t.At})
	}
}
