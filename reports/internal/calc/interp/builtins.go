package interp

import (
	"cmp"
	"maps"
	"math"
	"math/big"
	"math/cmplx"
	"strconv"
	"strings"
	"sync"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

type builtin = func(s *Session, a *Args) (starlark.Value, error)

// universe returns the names that every session starts with.
var universe = sync.OnceValue(func() starlark.StringDict {
	names := hooks()
	for _, name := range strings.Fields("None True False all any bool chr hash len ord") {
		names[name] = starlark.Universe[name]
	}
	for _, name := range strings.Fields("dir list range reversed tuple zip") {
		names[name] = guarded(starlark.Universe[name].(*starlark.Builtin), sized)
	}
	for _, name := range []string{"dict", "set"} {
		names[name] = guarded(starlark.Universe[name].(*starlark.Builtin), keysInside)
	}
	for name, f := range map[string]builtin{
		"abs": abs, "complex": makeComplex, "divmod": divmod, "enumerate": enumerate, "fail": fail, "float": makeFloat, "format": formatBuiltin,
		"getattr": getattr, "hasattr": hasattr, "int": makeInt, "linspace": linspace, "max": extreme(syntax.GT), "min": extreme(syntax.LT),
		"pow": pow, "print": printBuiltin, "repr": stringer(true), "round": round, "sorted": sorted, "str": stringer(false), "sum": sum,
		"type": typeOf,
	} {
		names[name] = Function(name, f)
	}
	maps.Copy(names, starlark.StringDict{"math": mathModule, "cmath": cmathModule, "π": starlark.Float(math.Pi)})
	for _, name := range strings.Fields("pi sqrt exp log sin cos tan asin acos atan atan2") {
		names[name] = mathModule.members[name]
	}
	return names
})

// Names returns the built-in names of the language, sorted.
func Names() []string { return visible(universe()) }

func typeOf(_ *Session, a *Args) (starlark.Value, error) {
	var x starlark.Value
	if err := a.Unpack("x", &x); err != nil {
		return nil, err
	}
	return starlark.String(TypeName(x)), nil
}

func abs(_ *Session, a *Args) (starlark.Value, error) {
	var n Number
	if err := a.Unpack("x", &n); err != nil {
		return nil, err
	}
	if i, ok := only(a).(starlark.Int); ok {
		return starlark.MakeBigInt(new(big.Int).Abs(i.BigInt())), nil
	}
	return Real(cmplx.Abs(n.Value), n.Err), nil
}

// only returns the first argument of a call that has been unpacked.
func only(a *Args) starlark.Value {
	if len(a.Positional) > 0 {
		return a.Positional[0]
	}
	return a.Named[0][1]
}

func makeComplex(_ *Session, a *Args) (starlark.Value, error) {
	var re, im Number
	err := a.Unpack("real?", &re, "imag?", &im)
	return Complex(re.Value+complex(0-imag(im.Value), real(im.Value)), re.Err+im.Err), err
}

func makeFloat(s *Session, a *Args) (starlark.Value, error) {
	var x starlark.Value = starlark.Float(0)
	if err := a.Unpack("x?", &x); err != nil {
		return nil, err
	}
	switch x := x.(type) {
	case Number:
		if x.Complex {
			return nil, Errorf("a complex number is no float").Hintf("write z.real or abs(z)")
		}
		return x, nil
	case starlark.String:
		return s.Call(starlark.Universe["float"], starlark.String(strings.TrimSpace(string(x))))
	}
	return s.Call(starlark.Universe["float"], x)
}

func makeInt(s *Session, a *Args) (starlark.Value, error) {
	var x, base starlark.Value = starlark.MakeInt(0), nil
	if err := a.Unpack("x?", &x, "base?", &base); err != nil {
		return nil, err
	}
	if n, ok := x.(Number); ok && !n.Complex {
		x = starlark.Float(n.Float())
	}
	if starlark.Len(x) > MaxBits {
		return nil, tooLarge()
	}
	if base != nil {
		return s.Call(starlark.Universe["int"], x, base)
	}
	return s.Call(starlark.Universe["int"], x)
}

func pow(s *Session, a *Args) (starlark.Value, error) {
	var x, y starlark.Value
	if err := a.Unpack("base", &x, "exp", &y); err != nil {
		return nil, err
	}
	return s.binary(syntax.STARSTAR, x, y)
}

func divmod(s *Session, a *Args) (starlark.Value, error) {
	var x, y starlark.Value
	if err := a.Unpack("x", &x, "y", &y); err != nil {
		return nil, err
	}
	quotient, err := s.binary(syntax.SLASHSLASH, x, y)
	if err != nil {
		return nil, err
	}
	rest, err := s.binary(syntax.PERCENT, x, y)
	return starlark.Tuple{quotient, rest}, err
}

// round sends a tie to the even neighbour, and judges a tie by the float's exact value.
func round(_ *Session, a *Args) (starlark.Value, error) {
	var n Number
	const unset = math.MinInt
	digits := unset
	if err := a.Unpack("number", &n, "ndigits?", &digits); err != nil {
		return nil, err
	}
	if n.Complex {
		return nil, Errorf("a complex number cannot be rounded").Hintf(`round z.real and z.imag, or write f"{z:.4f}"`)
	}
	_, isInt := only(a).(starlark.Int)
	switch {
	case isInt && (digits == unset || digits >= 0):
		return only(a), nil
	case digits == unset:
		return starlark.NumberToInt(starlark.Float(math.RoundToEven(n.Float())))
	}
	v, err := propagate(func(z []complex128) complex128 { return complex(roundTo(real(z[0]), digits), 0) }, n)
	if isInt {
		return starlark.NumberToInt(starlark.Float(real(v)))
	}
	return Real(real(v), err), nil
}

func roundTo(x float64, digits int) float64 {
	if digits < 0 {
		unit := math.Pow10(min(-digits, 308))
		return math.RoundToEven(x/unit) * unit
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'f', min(digits, 400), 64), 64)
	return rounded
}

// enumerate is Starlark's, which takes no keywords.
func enumerate(s *Session, a *Args) (starlark.Value, error) {
	var items starlark.Value
	start := 0
	if err := a.Unpack("iterable", &items, "start?", &start); err != nil {
		return nil, err
	}
	if err := sized(s, nil, starlark.Tuple{items}); err != nil {
		return nil, err
	}
	return s.Call(starlark.Universe["enumerate"], items, starlark.MakeInt(start))
}

func sum(s *Session, a *Args) (starlark.Value, error)  { return fold(s, a, syntax.PLUS, 0) }
func prod(s *Session, a *Args) (starlark.Value, error) { return fold(s, a, syntax.STAR, 1) }

func fold(s *Session, a *Args, op syntax.Token, neutral int) (starlark.Value, error) {
	var items []starlark.Value
	var total starlark.Value = starlark.MakeInt(neutral)
	err := a.Unpack("iterable", &items, "start?", &total)
	for i := 0; i < len(items) && err == nil; i++ {
		if total, err = s.binary(op, total, items[i]); err == nil {
			err = cmp.Or(s.ctx.Err(), s.made(total))
		}
	}
	return total, err
}

func sorted(s *Session, a *Args) (starlark.Value, error) {
	var items []starlark.Value
	var key starlark.Value
	var reverse bool
	if err := a.Unpack("iterable", &items, "key?", &key, "reverse?", &reverse); err != nil {
		return nil, err
	}
	return starlark.NewList(items), s.sort(items, key, reverse)
}

// extreme makes min or max.
func extreme(better syntax.Token) builtin {
	return func(s *Session, a *Args) (starlark.Value, error) {
		if len(a.Positional) > 1 {
			a.Positional = starlark.Tuple{a.Positional}
		}
		var items []starlark.Value
		var key, fallback starlark.Value
		if err := a.Unpack("iterable", &items, "key?", &key, "default?", &fallback); err != nil {
			return nil, err
		}
		if len(items) == 0 && fallback == nil {
			return nil, Errorf("%s: the list is empty", a.Name)
		} else if len(items) == 0 {
			return fallback, nil
		}
		keys, err := s.keys(items, key)
		best := 0
		for i := 1; i < len(items) && err == nil; i++ {
			var wins bool
			if wins, err = s.compare(better, keys[i], keys[best], 0); wins {
				best = i
			}
		}
		if key == nil {
			return widen(items[best], items), err
		}
		return items[best], err
	}
}

// widen adds to an extreme the doubt that a rival, within its error, lies beyond it.
func widen(best starlark.Value, rivals []starlark.Value) starlark.Value {
	n, ok := AsNumber(best)
	for _, rival := range rivals {
		if r, isNumber := rival.(Number); ok && isNumber && r.Err-cmplx.Abs(r.Value-n.Value) > n.Err {
			n.Err = r.Err - cmplx.Abs(r.Value-n.Value)
			best = n
		}
	}
	return best
}

func linspace(s *Session, a *Args) (starlark.Value, error) {
	var lo, hi float64
	n := 50
	if err := a.Unpack("lo", &lo, "hi", &hi, "n?", &n); err != nil {
		return nil, err
	}
	if n < 2 {
		return nil, Errorf("linspace: n must be at least 2")
	}
	if n > MaxItems {
		return nil, tooLong()
	}
	values := make([]starlark.Value, n)
	for i := range values {
		values[i] = starlark.Float(lo + (hi-lo)*float64(i)/float64(n-1))
	}
	values[n-1] = starlark.Float(hi)
	return starlark.NewList(values), s.ctx.Err()
}

func stringer(quote bool) builtin {
	return func(_ *Session, a *Args) (starlark.Value, error) {
		var x starlark.Value
		if err := a.Unpack("x", &x); err != nil {
			return nil, err
		}
		text, err := Printer{Quote: quote}.Sprint(x)
		return starlark.String(text), err
	}
}

// line joins the positional arguments as print does.
func line(a *Args, end string) (string, error) {
	sep := " "
	if err := (&Args{Name: a.Name, Named: a.Named}).Unpack("sep?", &sep, "end?", &end); err != nil {
		return "", err
	}
	var b strings.Builder
	for i, v := range a.Positional {
		if i > 0 {
			b.WriteString(sep)
		}
		if err := (Printer{}).write(&b, v, 0); err != nil {
			return "", err
		}
	}
	return b.String() + end, nil
}

func printBuiltin(s *Session, a *Args) (starlark.Value, error) {
	text, err := line(a, "\n")
	if err != nil {
		return nil, err
	}
	return starlark.None, s.Print(text)
}

func fail(_ *Session, a *Args) (starlark.Value, error) {
	text, err := line(a, "")
	if err != nil {
		return nil, err
	}
	return nil, Errorf("%s", text)
}
