package interp

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/internal/source"
)

// Args are the arguments of a call of a built-in function.
type Args struct {
	Name       string
	Positional starlark.Tuple
	Named      []starlark.Tuple
}

// Unpack stores the arguments through pairs of a name and a pointer. A name
// that ends in ? is optional, and None leaves it as it was. It differs from
// starlark.UnpackArgs in reading every kind of number, and in its hints.
//
// A pointer is to a starlark.Value, string, bool, int, float64 (finite),
// Number, []starlark.Value, []string, []float64 or a starlark.Unpacker.
func (a *Args) Unpack(pairs ...any) error {
	names := make([]string, len(pairs)/2)
	for i := range names {
		names[i] = strings.TrimSuffix(pairs[2*i].(string), "?")
	}
	if len(a.Positional) > len(names) {
		return a.misuse(names, "too many arguments")
	}
	values := make([]starlark.Value, len(names))
	copy(values, a.Positional)
	for _, named := range a.Named {
		name := string(named[0].(starlark.String))
		i := slices.Index(names, name)
		if i < 0 {
			return Unknown(fmt.Sprintf("%s has no argument %s", a.Name, name), name, names)
		} else if values[i] != nil {
			return a.misuse(names, name+" is given twice")
		}
		values[i] = named[1]
	}
	for i, v := range values {
		optional := names[i] != pairs[2*i]
		switch {
		case optional && (v == nil || v == starlark.None):
		case v == nil:
			return a.misuse(names, names[i]+" is missing")
		default:
			if err := Convert(v, pairs[2*i+1]); err != nil {
				return Prefix(a.Name+": "+names[i], err)
			}
		}
	}
	return nil
}

func (a *Args) misuse(names []string, what string) error {
	return Errorf("%s: %s", a.Name, what).Hintf("write %s(%s)", a.Name, strings.Join(names, ", "))
}

// Prefix says what err is about, and keeps its hint.
func Prefix(subject string, err error) error {
	var known *source.Error
	if errors.As(err, &known) {
		return &source.Error{At: known.At, Message: subject + ": " + known.Message, Hint: known.Hint}
	}
	return fmt.Errorf("%s: %w", subject, err)
}

// Want returns the fault for a value of the wrong type.
func Want(what string, got starlark.Value) *source.Error {
	return Errorf("got %s, want %s", TypeName(got), what)
}

// TypeName is what type(v) gives.
func TypeName(v starlark.Value) string {
	if n, ok := v.(Number); ok && !n.Complex {
		return "float"
	}
	return v.Type()
}

// Convert stores v through a pointer of a kind that Unpack takes.
func Convert(v starlark.Value, pointer any) error {
	ok, want := true, "a number"
	switch p := pointer.(type) {
	case starlark.Unpacker:
		return p.Unpack(v)
	case *starlark.Value:
		*p = v
	case *string:
		*p, ok = starlark.AsString(v)
		want = "a string"
	case *bool:
		*p, ok, want = v == starlark.True, v.Type() == "bool", "True or False"
	case *int:
		ok, want = starlark.AsInt(v, p) == nil, "a whole number of ordinary size"
	case *Number:
		*p, ok = AsNumber(v)
	case *float64:
		n, isNumber := AsNumber(v)
		if *p, ok, want = n.Float(), isNumber && !n.Complex, "a real number"; ok && (math.IsNaN(*p) || math.IsInf(*p, 0)) {
			return Errorf("got %s, want a finite number", floatRepr(*p))
		}
	case *[]starlark.Value:
		return ConvertEach(v, p)
	case *[]string:
		return ConvertEach(v, p)
	case *[]float64:
		return ConvertEach(v, p)
	case *[]Number:
		return ConvertEach(v, p)
	default:
		panic(fmt.Sprintf("interp: cannot convert to %T", pointer))
	}
	if !ok {
		return Want(want, v)
	}
	return nil
}

// ConvertEach converts each item of a list.
func ConvertEach[T any](v starlark.Value, into *[]T) error {
	list, ok := v.(starlark.Iterable)
	if !ok {
		return Want("a list", v)
	}
	*into = make([]T, 0, max(starlark.Len(v), 0))
	for item := range starlark.Elements(list) {
		*into = append(*into, *new(T))
		if err := Convert(item, &(*into)[len(*into)-1]); err != nil {
			return err
		}
	}
	return nil
}

// Items returns a copy of the items of a list or the like.
func (s *Session) Items(v starlark.Value) ([]starlark.Value, error) {
	var items []starlark.Value
	if err := ConvertEach(v, &items); err != nil {
		return nil, err
	}
	return items, s.Reserve(len(items))
}
