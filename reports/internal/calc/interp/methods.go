package interp

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"
)

// attribute returns x.name. It adds the methods that Python has and Starlark
// lacks, and puts Starlark's own behind the limits.
func attribute(x starlark.Value, name string) (starlark.Value, error) {
	if n, ok := AsNumber(x); ok {
		if v := n.field(name); v != nil {
			return v, nil
		}
		return nil, noAttribute(x, name, numberFields)
	}
	if method := added(x, name); method != nil {
		return Function(name, method), nil
	}
	owner, ok := x.(starlark.HasAttrs)
	if !ok {
		return nil, noAttribute(x, name, nil)
	}
	v, err := owner.Attr(name)
	if err != nil {
		return nil, err
	} else if named, ok := x.(starlark.IterableMapping); ok && v == nil && slices.Contains([]string{"items", "keys", "values", "get"}, name) {
		return asDict(named, name)
	} else if v == nil {
		return nil, noAttribute(x, name, owner.AttrNames())
	}
	if method, ok := v.(*starlark.Builtin); ok && method.Receiver() != nil {
		return guarded(method, guardOf(x, name)), nil
	}
	return v, nil
}

// asDict lends a dict's method to other values by name, such as a state.
func asDict(x starlark.IterableMapping, method string) (starlark.Value, error) {
	dict := new(starlark.Dict)
	for _, item := range x.Items() {
		if err := dict.SetKey(item[0], item[1]); err != nil {
			return nil, err
		}
	}
	return attribute(dict, method)
}

// arrayFields maps the fields of a NumPy array to what to write for a list.
var arrayFields = map[string]string{
	"T": "list(zip(*rows))", "shape": "len(xs)", "size": "len(xs)", "max": "max(xs)", "min": "min(xs)", "sum": "sum(xs)", "mean": "sum(xs)/len(xs)",
	"real": "[z.real for z in xs]", "imag": "[z.imag for z in xs]",
}

func noAttribute(x starlark.Value, name string, known []string) error {
	err := Unknown(fmt.Sprintf("%s has no .%s", TypeName(x), name), name, known)
	if instead, ok := arrayFields[name]; ok && x.Type() == "list" {
		return err.Hintf("a list is no array; write %s", instead)
	}
	if owner, ok := x.(starlark.HasAttrs); ok && slices.Contains(known, "state") {
		if state, _ := owner.Attr("state"); state != nil {
			if inner, ok := state.(starlark.HasAttrs); ok && slices.Contains(inner.AttrNames(), name) {
				return err.Hintf("write .state.%s", name)
			}
		}
	}
	switch x := x.(type) {
	case starlark.Indexable:
		if x.Len() > 0 {
			if first, ok := x.Index(0).(starlark.HasAttrs); ok && slices.Contains(first.AttrNames(), name) {
				err.Hint = fmt.Sprintf("pick one of its items first, as in […][0].%s", name)
			}
		}
	case *starlark.Dict:
		if _, found, _ := x.Get(starlark.String(name)); found {
			err.Hint = fmt.Sprintf("write [%q]", name)
		}
	case *starlark.Builtin, *starlark.Function:
		err.Hint = "call the function first, with parentheses"
	}
	return err
}

func getattr(_ *Session, a *Args) (starlark.Value, error) {
	var x starlark.Value
	var name string
	if len(a.Positional) == 3 {
		if name, ok := starlark.AsString(a.Positional[1]); ok {
			if v, err := attribute(a.Positional[0], name); err == nil {
				return v, nil
			}
			return a.Positional[2], nil
		}
	}
	if err := a.Unpack("x", &x, "name", &name); err != nil {
		return nil, err
	}
	return attribute(x, name)
}

func hasattr(_ *Session, a *Args) (starlark.Value, error) {
	var x starlark.Value
	var name string
	if err := a.Unpack("x", &x, "name", &name); err != nil {
		return nil, err
	}
	_, missing := attribute(x, name)
	return starlark.Bool(missing == nil), nil
}

// added returns a method that replaces or adds to Starlark's, or nil.
func added(x starlark.Value, name string) builtin {
	switch x := x.(type) {
	case starlark.String:
		if name == "format" {
			return func(_ *Session, a *Args) (starlark.Value, error) { return formatMethod(string(x), a) }
		}
	case *starlark.Dict:
		if name == "copy" {
			return func(_ *Session, a *Args) (starlark.Value, error) { return x.Union(new(starlark.Dict)), a.Unpack() }
		}
	case starlark.Tuple:
		if name == "index" || name == "count" {
			return search(x, name)
		}
	case *starlark.List:
		switch name {
		case "index", "count", "remove":
			return search(x, name)
		case "copy":
			return func(_ *Session, a *Args) (starlark.Value, error) { return x.Slice(0, x.Len(), 1), a.Unpack() }
		case "sort", "reverse":
			return reorder(x, name)
		}
	}
	return nil
}

// search makes index, count or remove.
func search(items starlark.Indexable, name string) builtin {
	return func(s *Session, a *Args) (starlark.Value, error) {
		var v starlark.Value
		if err := a.Unpack("value", &v); err != nil {
			return nil, err
		}
		i, err := s.position(items, v, 0)
		switch {
		case err != nil:
			return nil, err
		case name == "count":
			count := 0
			for ; i >= 0 && err == nil; count++ {
				i, err = s.position(items, v, i+1)
			}
			return starlark.MakeInt(count), err
		case i < 0:
			return nil, Errorf("%s: the value is not in the %s", name, items.Type())
		case name == "remove":
			pop, _ := items.(*starlark.List).Attr("pop")
			_, err = s.Call(pop, starlark.MakeInt(i))
			return starlark.None, err
		}
		return starlark.MakeInt(i), nil
	}
}

// reorder makes sort or reverse.
func reorder(list *starlark.List, name string) builtin {
	return func(s *Session, a *Args) (starlark.Value, error) {
		items := slices.Collect(list.Elements())
		var key starlark.Value
		var reverse bool
		var err error
		if name == "reverse" {
			slices.Reverse(items)
			err = a.Unpack()
		} else if err = a.Unpack("key?", &key, "reverse?", &reverse); err == nil {
			err = s.sort(items, key, reverse)
		}
		if err == nil && list.Len() != len(items) {
			err = Errorf("the list changed while it was sorted")
		}
		for i := 0; i < len(items) && err == nil; i++ {
			err = list.SetIndex(i, items[i])
		}
		return starlark.None, err
	}
}

// A guard refuses a call of one of Starlark's own functions that would pass a limit before it returns.
type guard func(s *Session, receiver starlark.Value, args starlark.Tuple) error

func guarded(native *starlark.Builtin, allow guard) *starlark.Builtin {
	return starlark.NewBuiltin(native.Name(), func(t *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, named []starlark.Tuple) (starlark.Value, error) {
		s := sessionOf(t)
		if err := allow(s, native.Receiver(), args); err != nil {
			return nil, err
		}
		v, err := native.CallInternal(t, args, named)
		if err != nil {
			return nil, err
		}
		if v.Type() == "range" && starlark.Len(v) <= MaxItems && starlark.Len(v) >= 0 {
			return v, nil // which takes no room
		}
		return v, s.made(v)
	})
}

func guardOf(receiver starlark.Value, method string) guard {
	switch receiver.(type) {
	case starlark.String:
		return func(_ *Session, receiver starlark.Value, args starlark.Tuple) error {
			if grownLength(text(receiver), method, args) > MaxItems {
				return tooLong()
			}
			return nil
		}
	case *starlark.List:
		return func(s *Session, receiver starlark.Value, args starlark.Tuple) error {
			if method == "extend" && len(args) == 1 {
				if starlark.Len(receiver)+starlark.Len(args[0]) > MaxItems {
					return tooLong()
				}
				return s.Reserve(max(0, starlark.Len(args[0])))
			}
			if starlark.Len(receiver) >= MaxItems && (method == "append" || method == "insert") {
				return tooLong()
			}
			return nil
		}
	}
	if slices.Contains([]string{"get", "pop", "setdefault", "add", "discard", "remove"}, method) {
		return func(_ *Session, _ starlark.Value, args starlark.Tuple) error {
			return hashable(args[:min(1, len(args))])
		}
	}
	return keysInside
}

// grownLength bounds the result of the string methods that can multiply a length.
func grownLength(s, method string, args starlark.Tuple) int {
	switch {
	case method == "replace" && len(args) >= 2:
		old, _ := starlark.AsString(args[0])
		return len(s) + strings.Count(s, old)*(starlark.Len(args[1])-len(old))
	case method == "join" && len(args) == 1:
		n := -len(s)
		if items, ok := args[0].(starlark.Iterable); ok {
			for item := range starlark.Elements(items) {
				n += len(s) + max(0, starlark.Len(item))
			}
		}
		return n
	}
	return 0
}

// sized guards a function whose result has an item for each item of each argument.
func sized(_ *Session, _ starlark.Value, args starlark.Tuple) error {
	total := 0
	for _, arg := range args {
		if n := starlark.Len(arg); n >= 0 {
			total += n
		} else if items, ok := arg.(starlark.Iterable); ok {
			for range starlark.Elements(items) {
				total++
			}
		}
		if total > MaxItems {
			return tooLong()
		}
	}
	return nil
}

// keysInside guards a function that hashes the items of its arguments, or the first of each pair.
func keysInside(s *Session, _ starlark.Value, args starlark.Tuple) error {
	if err := sized(s, nil, args); err != nil {
		return err
	}
	var keys starlark.Tuple
	for _, arg := range args {
		items, ok := arg.(starlark.Iterable)
		if !ok {
			continue
		}
		for item := range starlark.Elements(items) {
			if pair, ok := item.(*starlark.List); ok && pair.Len() > 0 {
				item = pair.Index(0)
			}
			keys = append(keys, item)
		}
	}
	if err := hashable(keys); err != nil {
		return err
	}
	return s.Allocate(len(keys) * 4 * itemBytes)
}
