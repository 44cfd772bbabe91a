package interp

import (
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// compare is Starlark's comparison, except that all kinds of number compare
// with each other, NaN is unordered, and it can be interrupted.
func (s *Session) compare(op syntax.Token, x, y starlark.Value, depth int) (bool, error) {
	if depth > MaxCalls {
		return false, Errorf("the values are nested more deeply than the limit of %d", MaxCalls)
	}
	if err := s.poll(); err != nil {
		return false, err
	}
	_, xInt := x.(starlark.Int)
	_, yInt := y.(starlark.Int)
	if xInt && yInt {
		return starlark.Compare(op, x, y)
	}
	if a, ok := AsNumber(x); ok {
		if b, ok := AsNumber(y); ok {
			return compareNumbers(op, a, b)
		}
	}
	if x.Type() == y.Type() {
		switch x := x.(type) {
		case *starlark.Dict:
			if op == syntax.EQL || op == syntax.NEQ {
				same, err := s.sameEntries(x, y.(*starlark.Dict), depth)
				return same == (op == syntax.EQL), err
			}
		case *starlark.List, starlark.Tuple:
			return s.compareItems(op, x.(starlark.Indexable), y.(starlark.Indexable), depth)
		}
	}
	holds, err := starlark.Compare(op, x, y)
	if err != nil {
		return false, mismatch(op, x, y)
	}
	return holds, nil
}

func compareNumbers(op syntax.Token, a, b Number) (bool, error) {
	x, y := a.Float(), b.Float()
	switch {
	case op == syntax.EQL || op == syntax.NEQ:
		return (a.Value == b.Value) == (op == syntax.EQL), nil
	case a.Complex || b.Complex:
		return false, Errorf("complex numbers have no order").Hintf("compare z.real or abs(z)")
	case op == syntax.LT:
		return x < y, nil
	case op == syntax.LE:
		return x <= y, nil
	case op == syntax.GT:
		return x > y, nil
	}
	return x >= y, nil
}

func (s *Session) compareItems(op syntax.Token, x, y starlark.Indexable, depth int) (bool, error) {
	for i := range min(x.Len(), y.Len()) {
		same, err := s.compare(syntax.EQL, x.Index(i), y.Index(i), depth+1)
		switch {
		case err != nil:
			return false, err
		case same:
		case op == syntax.EQL || op == syntax.NEQ:
			return op == syntax.NEQ, nil
		default:
			return s.compare(op, x.Index(i), y.Index(i), depth+1)
		}
	}
	return starlark.Compare(op, starlark.MakeInt(x.Len()), starlark.MakeInt(y.Len()))
}

func (s *Session) sameEntries(x, y *starlark.Dict, depth int) (bool, error) {
	for key, v := range x.Entries() {
		w, found, err := y.Get(key)
		if found {
			found, err = s.compare(syntax.EQL, v, w, depth+1)
		}
		if !found {
			return false, err
		}
	}
	return x.Len() == y.Len(), nil
}

// position returns the index of the first item from start on that equals v, or -1.
func (s *Session) position(items starlark.Indexable, v starlark.Value, start int) (int, error) {
	for i := start; i < items.Len(); i++ {
		if same, err := s.compare(syntax.EQL, items.Index(i), v, 0); same || err != nil {
			return i, err
		}
	}
	return -1, nil
}

func (s *Session) contains(container, v starlark.Value) (bool, error) {
	switch items := container.(type) {
	case *starlark.List, starlark.Tuple:
		i, err := s.position(items.(starlark.Indexable), v, 0)
		return i >= 0, err
	}
	if err := hashable(v); err != nil {
		return false, err
	}
	found, err := starlark.Binary(syntax.IN, v, container)
	return found == starlark.True, err
}

// sort orders items in place and stably, by key if that is not nil.
func (s *Session) sort(items []starlark.Value, key starlark.Value, reverse bool) error {
	type entry struct {
		key, item starlark.Value
		index     int
	}
	keys, err := s.keys(items, key)
	if err != nil {
		return err
	}
	entries := make([]entry, len(items))
	for i := range items {
		entries[i] = entry{keys[i], items[i], i}
	}
	before := func(a, b entry) bool {
		if err != nil {
			return false
		}
		if reverse {
			a, b = b, a
		}
		var less bool
		less, err = s.compare(syntax.LT, a.key, b.key, 0)
		return less
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if before(a, b) {
			return -1
		} else if before(b, a) {
			return 1
		}
		return a.index - b.index
	})
	for i, e := range entries {
		items[i] = e.item
	}
	return err
}

func (s *Session) keys(items []starlark.Value, key starlark.Value) ([]starlark.Value, error) {
	if key == nil {
		return items, nil
	}
	keys := make([]starlark.Value, len(items))
	for i, item := range items {
		err := s.poll()
		if err == nil {
			keys[i], err = s.Call(key, item)
		}
		if err != nil {
			return nil, err
		}
	}
	return keys, nil
}
