package interp

import (
	"math"
	"math/big"
	"math/cmplx"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// module is math or cmath.
type module struct {
	Opaque
	name    string
	members starlark.StringDict
}

func (m *module) String() string                           { return "<module " + m.name + ">" }
func (m *module) Type() string                             { return m.name }
func (m *module) Attr(name string) (starlark.Value, error) { return m.members[name], nil }
func (m *module) AttrNames() []string                      { return m.members.Keys() }

// analytic holds the functions that both modules have. Those of math also take a complex number.
var analytic = map[string]struct {
	real    func(float64) float64
	complex func(complex128) complex128
}{
	"sqrt": {math.Sqrt, cmplx.Sqrt}, "exp": {math.Exp, cmplx.Exp}, "log10": {math.Log10, cmplx.Log10},
	"sin": {math.Sin, cmplx.Sin}, "cos": {math.Cos, cmplx.Cos}, "tan": {math.Tan, cmplx.Tan},
	"asin": {math.Asin, cmplx.Asin}, "acos": {math.Acos, cmplx.Acos}, "atan": {math.Atan, cmplx.Atan},
	"sinh": {math.Sinh, cmplx.Sinh}, "cosh": {math.Cosh, cmplx.Cosh}, "tanh": {math.Tanh, cmplx.Tanh},
	"asinh": {math.Asinh, cmplx.Asinh}, "acosh": {math.Acosh, cmplx.Acosh}, "atanh": {math.Atanh, cmplx.Atanh},
	"log": {math.Log, cmplx.Log},
}

var mathModule, cmathModule = newMath(), newCmath()

func newModule(name string, functions map[string]builtin) *module {
	m := &module{name: name, members: starlark.StringDict{
		"pi": starlark.Float(math.Pi), "e": starlark.Float(math.E), "tau": starlark.Float(2 * math.Pi),
		"inf": starlark.Float(math.Inf(1)), "nan": starlark.Float(math.NaN()),
	}}
	for fn, f := range analytic {
		functions[fn] = elementary(f.real, f.complex, name == "cmath")
	}
	functions["log"] = withBase(functions["log"])
	functions["isnan"], functions["isinf"] = predicate(cmplx.IsNaN), predicate(cmplx.IsInf)
	functions["isfinite"] = predicate(func(z complex128) bool { return !cmplx.IsNaN(z) && !cmplx.IsInf(z) })
	functions["isclose"] = isClose
	for fn, f := range functions {
		m.members[fn] = Function(fn, f)
	}
	return m
}

func newMath() *module {
	functions := map[string]builtin{
		"floor": toWhole(math.Floor), "ceil": toWhole(math.Ceil), "trunc": toWhole(math.Trunc),
		"factorial": factorial, "comb": comb, "fsum": sum, "prod": prod,
	}
	for name, f := range map[string]func(float64) float64{
		"log2": math.Log2, "log1p": math.Log1p, "expm1": math.Expm1, "cbrt": math.Cbrt, "fabs": math.Abs,
		"erf": math.Erf, "erfc": math.Erfc, "gamma": math.Gamma,
		"degrees": func(x float64) float64 { return x * (180 / math.Pi) },
		"radians": func(x float64) float64 { return x * (math.Pi / 180) },
	} {
		functions[name] = elementary(f, nil, false)
	}
	for name, f := range map[string]func(x, y float64) float64{
		"atan2": math.Atan2, "hypot": math.Hypot, "pow": math.Pow, "fmod": math.Mod, "copysign": math.Copysign,
	} {
		functions[name] = func(_ *Session, a *Args) (starlark.Value, error) {
			var x, y Number
			if err := a.Unpack("x", &x, "y", &y); err != nil {
				return nil, err
			}
			return apply(a.Name, false, func(z []complex128) complex128 { return complex(f(real(z[0]), real(z[1])), 0) }, x, y)
		}
	}
	return newModule("math", functions)
}

func newCmath() *module {
	return newModule("cmath", map[string]builtin{
		"phase": func(_ *Session, a *Args) (starlark.Value, error) {
			var z Number
			err := a.Unpack("z", &z)
			angle, doubt := propagate(func(z []complex128) complex128 { return complex(cmplx.Phase(z[0]), 0) }, z)
			return Real(real(angle), doubt), err
		},
		"rect": func(_ *Session, a *Args) (starlark.Value, error) {
			var r, phi Number
			if err := a.Unpack("r", &r, "phi", &phi); err != nil {
				return nil, err
			}
			return apply(a.Name, true, func(z []complex128) complex128 { return z[0] * cmplx.Exp(1i*z[1]) }, r, phi)
		},
	})
}

func elementary(onReal func(float64) float64, onComplex func(complex128) complex128, alwaysComplex bool) builtin {
	return func(_ *Session, a *Args) (starlark.Value, error) {
		var x Number
		if err := a.Unpack("x", &x); err != nil {
			return nil, err
		}
		if onComplex != nil && (alwaysComplex || x.Complex) {
			return apply(a.Name, true, func(z []complex128) complex128 { return onComplex(z[0]) }, x)
		}
		return apply(a.Name, false, func(z []complex128) complex128 { return complex(onReal(real(z[0])), 0) }, x)
	}
}

// apply fails, as Python does, where finite arguments give no finite value.
func apply(name string, isComplex bool, f func([]complex128) complex128, args ...Number) (starlark.Value, error) {
	if !isComplex && slices.ContainsFunc(args, func(n Number) bool { return n.Complex }) {
		return nil, Errorf("%s: got complex, want a real number", name).Hintf("write z.real or abs(z)")
	}
	v, err := propagate(f, args...)
	switch {
	case slices.ContainsFunc(args, func(n Number) bool { return cmplx.IsNaN(n.Value) || cmplx.IsInf(n.Value) }):
	case cmplx.IsInf(v):
		return nil, Errorf("%s is infinite or too large for a float at %s", name, args[0])
	case cmplx.IsNaN(v):
		fault := Errorf("%s has no real value at %s", name, args[0])
		if _, ok := analytic[name]; ok {
			fault.Hint = "cmath." + name + " gives the complex one"
		}
		return nil, fault
	}
	return Number{v, err, isComplex}.value(), nil
}

// withBase gives a logarithm its optional second argument.
func withBase(log builtin) builtin {
	return func(s *Session, a *Args) (starlark.Value, error) {
		if len(a.Positional) != 2 {
			return log(s, a)
		}
		var logs [2]Number
		for i := range logs {
			v, err := log(s, &Args{Name: a.Name, Positional: a.Positional[i : i+1], Named: a.Named})
			if err != nil {
				return nil, err
			}
			logs[i], _ = AsNumber(v)
		}
		return arithmetic(syntax.SLASH, logs[0], logs[1])
	}
}

func predicate(holds func(complex128) bool) builtin {
	return func(_ *Session, a *Args) (starlark.Value, error) {
		var x Number
		err := a.Unpack("x", &x)
		return starlark.Bool(holds(x.Value)), err
	}
}

func isClose(_ *Session, a *Args) (starlark.Value, error) {
	var x, y Number
	relative, absolute := 1e-9, 0.0
	err := a.Unpack("a", &x, "b", &y, "rel_tol?", &relative, "abs_tol?", &absolute)
	gap := cmplx.Abs(x.Value - y.Value)
	near := !math.IsInf(gap, 0) && gap <= max(absolute, relative*max(cmplx.Abs(x.Value), cmplx.Abs(y.Value)))
	return starlark.Bool(near || x.Value == y.Value), err
}

func toWhole(f func(float64) float64) builtin {
	return func(_ *Session, a *Args) (starlark.Value, error) {
		var x float64
		if err := a.Unpack("x", &x); err != nil {
			return nil, err
		}
		if i, ok := only(a).(starlark.Int); ok {
			return i, nil
		}
		return starlark.NumberToInt(starlark.Float(f(x)))
	}
}

// maxFactorial is past the largest factorial that fits in MaxBits, and still quick.
const maxFactorial = 10_000

func factorial(_ *Session, a *Args) (starlark.Value, error) {
	var n int
	if err := a.Unpack("n", &n); err != nil {
		return nil, err
	}
	if err := countable(a.Name, n); err != nil {
		return nil, err
	}
	return starlark.MakeBigInt(new(big.Int).MulRange(1, int64(n))), nil
}

func comb(_ *Session, a *Args) (starlark.Value, error) {
	var n, k int
	if err := a.Unpack("n", &n, "k", &k); err != nil {
		return nil, err
	}
	if err := countable(a.Name, min(n, k)); err != nil {
		return nil, err
	}
	return starlark.MakeBigInt(new(big.Int).Binomial(int64(n), int64(k))), nil
}

func countable(name string, n int) error {
	if n < 0 {
		return Errorf("%s: the argument is negative", name)
	} else if n > maxFactorial {
		return tooLarge()
	}
	return nil
}
