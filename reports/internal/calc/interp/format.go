package interp

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.starlark.net/starlark"
)

// spec is a format specification of Python's.
type spec struct {
	fill, align, sign, group string
	alternate                bool
	width, precision         int // the precision is -1 when none is given
	verb                     string
}

// Widths and precisions have at most three digits, which bounds what a field can allocate.
var specPattern = regexp.MustCompile(`^(?:(.)?([<>=^]))?([-+ ])?(#)?(0)?(\d{1,3})?([,_])?(?:\.(\d{1,3}))?([bdeEfFgGosxX%])?$`)

func parseSpec(text string) (spec, error) {
	m := specPattern.FindStringSubmatch(text)
	if m == nil {
		return spec{}, Errorf("%q is no format", text).Hintf("write one such as .4f, .3e, +g or >10; a width or precision is at most 999")
	}
	f := spec{fill: m[1], align: m[2], sign: strings.TrimPrefix(m[3], "-"), alternate: m[4] != "", group: m[7], verb: m[9]}
	if m[5] != "" {
		f.fill, f.align = cmp.Or(f.fill, "0"), cmp.Or(f.align, "=")
	}
	f.width, _ = strconv.Atoi(m[6])
	f.precision, _ = strconv.Atoi(cmp.Or(m[8], "-1"))
	return f, nil
}

func formatBuiltin(_ *Session, a *Args) (starlark.Value, error) {
	var v starlark.Value
	var format string
	if err := a.Unpack("value", &v, "spec?", &format); err != nil {
		return nil, err
	}
	formatted, err := field(v, "", format)
	return starlark.String(formatted), err
}

// field formats {v!conversion:format}.
func field(v starlark.Value, conversion, format string) (string, error) {
	if conversion != "" && conversion != "r" && conversion != "s" {
		return "", Errorf("!%s is no conversion", conversion).Hintf("write !r or !s")
	}
	n, isNumber := AsNumber(v)
	if format == "" {
		return Printer{Quote: conversion == "r"}.Sprint(v)
	}
	f, err := parseSpec(format)
	switch {
	case err != nil:
		return "", err
	case isNumber && conversion == "" && f.verb != "s":
		digits, err := f.number(whole(v), n)
		return f.pad(digits, ">"), err
	case f.verb != "" && f.verb != "s":
		return "", Errorf("a %s cannot be formatted with %s", TypeName(v), format).Hintf("that format is for one number")
	}
	plain, err := Printer{Quote: conversion == "r"}.Sprint(v)
	if f.precision >= 0 && utf8.RuneCountInString(plain) > f.precision {
		plain = string([]rune(plain)[:f.precision])
	}
	return f.pad(plain, "<"), err
}

func (f spec) number(v starlark.Value, n Number) (string, error) {
	i, isInt := v.(starlark.Int)
	base, wantsInt := map[string]int{"d": 10, "b": 2, "o": 8, "x": 16, "X": 16}[f.verb]
	switch {
	case isInt && (wantsInt || f.verb == ""):
		return f.finish(i.BigInt().Text(cmp.Or(base, 10))), nil
	case wantsInt:
		return "", Errorf("a %s cannot be formatted with %s", TypeName(v), f.verb).Hintf("write .0f, or round(x)")
	case n.Complex && f.verb == "" && f.precision < 0:
		return n.String(), nil
	case n.Complex:
		re := f.finish(f.float(real(n.Value)))
		f.sign = "+"
		return re + f.finish(f.float(imag(n.Value))) + "j", nil
	}
	return f.finish(f.float(n.Float())), nil
}

func (f spec) float(x float64) string {
	precision := f.precision
	if math.IsNaN(x) || math.IsInf(x, 0) || f.verb == "" && precision < 0 {
		return floatRepr(x)
	} else if precision < 0 {
		precision = 6
	}
	switch verb := strings.ToLower(f.verb); {
	case verb == "%":
		return strconv.FormatFloat(100*x, 'f', precision, 64) + "%"
	case verb == "e" || verb == "f":
		return strconv.FormatFloat(x, verb[0], precision, 64)
	case f.alternate:
		return fmt.Sprintf("%#.*g", max(precision, 1), x)
	}
	digits := strconv.FormatFloat(x, 'g', max(precision, 1), 64)
	if f.verb == "" && !strings.ContainsAny(digits, ".e") {
		digits += ".0"
	}
	return digits
}

// finish applies the sign, the grouping and the case.
func (f spec) finish(digits string) string {
	sign := f.sign
	if rest, negative := strings.CutPrefix(digits, "-"); negative {
		sign, digits = "-", rest
	}
	if f.group != "" {
		for i := len(digits) - len(strings.TrimLeft(digits, "0123456789")) - 3; i > 0; i -= 3 {
			digits = digits[:i] + f.group + digits[i:]
		}
	}
	if f.verb != strings.ToLower(f.verb) {
		digits = strings.ToUpper(digits)
	}
	return sign + digits
}

func (f spec) pad(s, usual string) string {
	n := f.width - utf8.RuneCountInString(s)
	if n <= 0 {
		return s
	}
	fill := func(n int) string { return strings.Repeat(cmp.Or(f.fill, " "), n) }
	switch cmp.Or(f.align, usual) {
	case "<":
		return s + fill(n)
	case "^":
		return fill(n/2) + s + fill(n-n/2)
	case "=":
		unsigned := strings.TrimLeft(s, "+- ")
		return s[:len(s)-len(unsigned)] + fill(n) + unsigned
	}
	return fill(n) + s
}
