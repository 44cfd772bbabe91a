package interp

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// Printer turns values into text, within the limit on a string's length.
// The zero Printer is Python's str.
type Printer struct {
	// Quote puts a string in quotes even when it is not inside a list.
	Quote bool
	// Number, if set, writes floats and complex numbers.
	Number func(Number) string
}

// Composite is a value of the host's that is printed as name(field=value, …).
type Composite interface {
	starlark.Value
	Fields() (names []string, values []starlark.Value)
}

// Sprint returns v as text.
func (p Printer) Sprint(v starlark.Value) (string, error) {
	var b strings.Builder
	err := p.write(&b, v, 0)
	return b.String(), err
}

func (p Printer) write(b *strings.Builder, v starlark.Value, depth int) error {
	if depth > MaxCalls {
		return Errorf("the value contains itself, or is nested more deeply than the limit of %d", MaxCalls)
	}
	if b.Len() > MaxItems {
		return tooLong()
	}
	switch v := v.(type) {
	case starlark.String:
		if p.Quote || depth > 0 {
			b.WriteString(v.String())
		} else {
			b.WriteString(string(v))
		}
	case starlark.Float, Number:
		if n, _ := AsNumber(v); p.Number != nil {
			b.WriteString(p.Number(n))
		} else {
			b.WriteString(n.String())
		}
	case Composite:
		names, values := v.Fields()
		return p.writeAll(b, v.Type()+"(", ")", len(names), func(i int) error {
			b.WriteString(names[i] + "=")
			return p.write(b, values[i], depth+1)
		})
	case *starlark.Dict:
		entries := v.Items()
		return p.writeAll(b, "{", "}", len(entries), func(i int) error {
			if err := p.write(b, entries[i][0], depth+1); err != nil {
				return err
			}
			b.WriteString(": ")
			return p.write(b, entries[i][1], depth+1)
		})
	case starlark.Tuple:
		if len(v) == 1 {
			return p.writeItems(b, "(", ",)", v, depth)
		}
		return p.writeItems(b, "(", ")", v, depth)
	case *starlark.Set:
		return p.writeItems(b, "set([", "])", starlark.Tuple(slices.Collect(v.Elements())), depth)
	case starlark.Indexable:
		if v.Type() != "range" && !strings.HasPrefix(v.Type(), "string") {
			return p.writeItems(b, "[", "]", v, depth)
		}
		b.WriteString(v.String())
	default:
		b.WriteString(v.String())
	}
	return nil
}

func (p Printer) writeItems(b *strings.Builder, open, end string, items starlark.Indexable, depth int) error {
	return p.writeAll(b, open, end, items.Len(), func(i int) error { return p.write(b, items.Index(i), depth+1) })
}

func (Printer) writeAll(b *strings.Builder, open, end string, n int, item func(int) error) error {
	b.WriteString(open)
	for i := range n {
		if i > 0 {
			b.WriteString(", ")
		}
		if err := item(i); err != nil {
			return err
		}
	}
	b.WriteString(end)
	return nil
}

// floatRepr is the shortest text that reads back as x, laid out as Python does.
func floatRepr(x float64) string {
	switch size := math.Abs(x); {
	case math.IsNaN(x):
		return "nan"
	case math.IsInf(x, 1):
		return "inf"
	case math.IsInf(x, -1):
		return "-inf"
	case x != 0 && (size < 1e-4 || size >= 1e16):
		return strconv.FormatFloat(x, 'e', -1, 64)
	case x == math.Floor(x):
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return strconv.FormatFloat(x, 'f', -1, 64)
}

func complexRepr(z complex128) string {
	re, im := strings.TrimSuffix(floatRepr(real(z)), ".0"), strings.TrimSuffix(floatRepr(imag(z)), ".0")
	if re == "0" {
		return im + "j"
	}
	if im[0] != '-' {
		im = "+" + im
	}
	return "(" + re + im + "j)"
}
