package calc

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/calc/interp"
)

// fields are named values in order.
type fields struct {
	names  []string
	values []starlark.Value
}

// add appends pairs of a name and a value, which may be a Go string, bool, int or float64.
func (f *fields) add(pairs ...any) {
	for i := 0; i < len(pairs); i += 2 {
		f.names, f.values = append(f.names, pairs[i].(string)), append(f.values, toValue(pairs[i+1]))
	}
}

func toValue(v any) starlark.Value {
	switch v := v.(type) {
	case nil:
		return starlark.None
	case string:
		return starlark.String(v)
	case bool:
		return starlark.Bool(v)
	case int:
		return starlark.MakeInt(v)
	case float64:
		return starlark.Float(v)
	case []string:
		return listOf(v, func(s string) starlark.Value { return starlark.String(s) })
	}
	return v.(starlark.Value)
}

// Fields makes the owner an interp.Composite.
func (f *fields) Fields() ([]string, []starlark.Value) { return f.names, f.values }

// AttrNames returns the names.
func (f *fields) AttrNames() []string { return f.names }

// Attr returns the value of a name in either spelling, τ or tau, or nil.
func (f *fields) Attr(name string) (starlark.Value, error) {
	i := slices.Index(f.names, name)
	if i < 0 {
		canonical := expr.Canonical(name)
		i = slices.IndexFunc(f.names, func(own string) bool { return expr.Canonical(own) == canonical })
	}
	if i < 0 {
		return nil, nil
	}
	return f.values[i], nil
}

// byKey serves owner["name"].
func byKey(owner starlark.HasAttrs, key starlark.Value) (starlark.Value, bool, error) {
	name, ok := starlark.AsString(key)
	if !ok {
		return nil, false, interp.Errorf("this %s is no list", owner.Type()).Hintf("it has %s", strings.Join(owner.AttrNames(), ", "))
	}
	v, err := owner.Attr(name)
	if v == nil && err == nil {
		err = interp.Unknown(fmt.Sprintf("%s has no %q", owner.Type(), name), name, owner.AttrNames())
	}
	return v, err == nil, err
}

// record is one result of an analysis, such as an equilibrium.
type record struct {
	interp.Opaque
	fields
	kind string
	// model and result are what it was made from.
	model  *modelValue
	result any
}

func (m *modelValue) record(kind string, result any, pairs ...any) *record {
	r := &record{kind: kind, model: m, result: result}
	r.add(pairs...)
	return r
}

func (r *record) Type() string   { return r.kind }
func (r *record) String() string { return plain(r) }

func (r *record) Get(key starlark.Value) (starlark.Value, bool, error) { return byKey(r, key) }

// identity tells one string from an equal one, as Python's `is` does.
type identity struct {
	data   any
	length int
}

func identify(s starlark.String) identity {
	return identity{reflect.ValueOf(s).UnsafePointer(), len(s)}
}

// Attr remembers which record a word such as "stable spiral" was read from.
// The word stays a plain string, and check can still judge it by its meaning:
// a printed "stable" agrees with it.
func (r *record) Attr(name string) (starlark.Value, error) {
	v, err := r.fields.Attr(name)
	if word, ok := v.(starlark.String); ok && word != "" && slices.Contains(judgedBy[r.kind], name) {
		word = starlark.String(strings.Clone(string(word)))
		r.model.k.origins[identify(word)] = r
		return word, r.model.k.session.Allocate(1 << 10)
	}
	return v, err
}

// vector is values by name and by position: a state, or a model's parameters.
type vector struct {
	interp.Opaque
	fields
	kind string
}

func (m *modelValue) state(x []float64, err float64) *vector {
	return &vector{kind: "state", fields: fields{m.m.Vars(), each(x, func(v float64) starlark.Value { return m.real(v, err) })}}
}

func (v *vector) Type() string                     { return v.kind }
func (v *vector) String() string                   { return plain(v) }
func (v *vector) Len() int                         { return len(v.values) }
func (v *vector) Index(i int) starlark.Value       { return v.values[i] }
func (v *vector) Iterate() starlark.Iterator       { return starlark.Tuple(v.values).Iterate() }
func (v *vector) Slice(i, j, n int) starlark.Value { return list(v.values).Slice(i, j, n) }

func (v *vector) Get(key starlark.Value) (starlark.Value, bool, error) {
	i, err := starlark.AsInt32(key)
	if err != nil {
		return byKey(v, key)
	} else if i < -v.Len() || i >= v.Len() {
		return nil, false, interp.Errorf("the %s has no item %d", v.kind, i).Hintf("items count from 0, and it has %d", v.Len())
	}
	return v.values[(i+v.Len())%v.Len()], true, nil
}

// Items lets dict(state) and f(**state) work.
func (v *vector) Items() []starlark.Tuple {
	items := make([]starlark.Tuple, v.Len())
	for i, name := range v.names {
		items[i] = starlark.Tuple{starlark.String(name), v.values[i]}
	}
	return items
}

// results is a list that also has fields, such as whether it is complete.
type results struct {
	interp.Opaque
	about fields
	kind  string
	items []starlark.Value
	// notes are sentences that are shown with the items.
	notes []string
}

func (r *results) Type() string                             { return r.kind }
func (r *results) String() string                           { return plain(r) }
func (r *results) Truth() starlark.Bool                     { return len(r.items) > 0 }
func (r *results) Len() int                                 { return len(r.items) }
func (r *results) Index(i int) starlark.Value               { return r.items[i] }
func (r *results) Iterate() starlark.Iterator               { return starlark.Tuple(r.items).Iterate() }
func (r *results) Slice(i, j, n int) starlark.Value         { return list(r.items).Slice(i, j, n) }
func (r *results) Attr(name string) (starlark.Value, error) { return r.about.Attr(name) }
func (r *results) AttrNames() []string                      { return r.about.names }

// handle is a Go value that a cell only passes on: a panel, a domain, a claim.
type handle struct {
	interp.Opaque
	kind  string
	value any
}

func (h *handle) Type() string   { return h.kind }
func (h *handle) String() string { return "<" + h.kind + ">" }

// unpacker is a function as an argument's destination.
type unpacker func(starlark.Value) error

func (u unpacker) Unpack(v starlark.Value) error { return u(v) }

// held unpacks a handle.
func held[T any](into *T, want string) unpacker {
	return func(v starlark.Value) error {
		if h, ok := v.(*handle); ok {
			if *into, ok = h.value.(T); ok {
				return nil
			}
		}
		return interp.Want(want, v)
	}
}

// oneOrMore unpacks a list, or a single item as a list of one.
func oneOrMore[T any](into *[]T, item func(*T) unpacker) unpacker {
	return func(v starlark.Value) error {
		items := []starlark.Value{v}
		if _, ok := v.(starlark.Iterable); ok {
			_ = interp.ConvertEach(v, &items) // any value converts to itself
		}
		for _, v := range items {
			*into = append(*into, *new(T))
			if err := item(&(*into)[len(*into)-1])(v); err != nil {
				return err
			}
		}
		return nil
	}
}

func converted[T any](into *T) unpacker {
	return func(v starlark.Value) error { return interp.Convert(v, into) }
}

// entries calls visit with each name and value of a dict or a state.
func entries(v starlark.Value, visit func(name string, v starlark.Value) error) error {
	mapping, ok := v.(starlark.IterableMapping)
	if !ok {
		return interp.Want("a dict", v)
	}
	for _, item := range mapping.Items() {
		var name string
		if err := interp.Convert(item[0], &name); err != nil {
			return interp.Prefix("a key", err)
		}
		if err := visit(name, item[1]); err != nil {
			return err
		}
	}
	return nil
}

// pair unpacks (lo, hi).
func pair(lo, hi *float64) unpacker {
	return func(v starlark.Value) error {
		var ends []interp.Number
		if err := interp.Convert(v, &ends); err != nil || len(ends) != 2 {
			return interp.Want("a pair of numbers, (lo, hi)", v)
		}
		*lo, *hi = ends[0].Float(), ends[1].Float()
		return nil
	}
}

func each[T, U any](items []T, convert func(T) U) []U {
	converted := make([]U, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

// list returns a list that a cell may change without harm to items.
func list(items []starlark.Value) *starlark.List { return starlark.NewList(slices.Clone(items)) }

func listOf[T any](items []T, convert func(T) starlark.Value) *starlark.List {
	return starlark.NewList(each(items, convert))
}

func (m *modelValue) interval(r model.Range, err float64) starlark.Value {
	return starlark.Tuple{m.real(r.Lo, err), m.real(r.Hi, err)}
}

func plain(v starlark.Value) string {
	text, _ := interp.Printer{}.Sprint(v) // cut short, at worst
	return text
}
