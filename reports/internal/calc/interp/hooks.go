package interp

import (
	"strings"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/recount/recount/reports/internal/calc/dialect"
)

type hook func(s *Session, args starlark.Tuple) (starlark.Value, error)

// hooks returns the functions that the trees of package dialect call.
func hooks() starlark.StringDict {
	all := map[string]hook{
		dialect.Result: func(s *Session, v starlark.Tuple) (starlark.Value, error) {
			s.result = v[0]
			return starlark.None, nil
		},
		dialect.Attribute: func(_ *Session, v starlark.Tuple) (starlark.Value, error) { return attribute(v[0], text(v[1])) },
		dialect.Key:       func(_ *Session, v starlark.Tuple) (starlark.Value, error) { return v[0], hashable(v[0]) },
		dialect.Sliced:    func(s *Session, v starlark.Tuple) (starlark.Value, error) { return v[0], s.made(v[0]) },
		dialect.Extend:    func(s *Session, v starlark.Tuple) (starlark.Value, error) { return s.extend(v[0], v[1]) },
		dialect.Imaginary: func(_ *Session, v starlark.Tuple) (starlark.Value, error) {
			f, _ := starlark.AsFloat(v[0])
			return Complex(complex(0, f), 0), nil
		},
		dialect.Field: func(s *Session, v starlark.Tuple) (starlark.Value, error) {
			formatted, err := field(v[0], text(v[1]), text(v[2]))
			if err != nil {
				return nil, err
			}
			return starlark.String(formatted), s.Allocate(len(formatted))
		},
		dialect.Concat: concat,
		dialect.Import: func(s *Session, v starlark.Tuple) (starlark.Value, error) {
			return starlark.None, s.importName(text(v[0]), text(v[1]), text(v[2]))
		},
	}
	addOperators(all)
	names := starlark.StringDict{}
	for name, h := range all {
		names[name] = starlark.NewBuiltin(name, func(t *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return h(sessionOf(t), args)
		})
	}
	return names
}

func addOperators(all map[string]hook) {
	for _, op := range []syntax.Token{
		syntax.PLUS, syntax.MINUS, syntax.STAR, syntax.SLASH, syntax.SLASHSLASH, syntax.PERCENT, syntax.STARSTAR,
		syntax.AMP, syntax.PIPE, syntax.LTLT, syntax.GTGT,
	} {
		all[dialect.Operator(op)] = func(s *Session, v starlark.Tuple) (starlark.Value, error) {
			result, err := s.binary(op, v[0], v[1])
			if err != nil {
				return nil, err
			}
			return result, s.made(result)
		}
	}
	for _, op := range []syntax.Token{syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE} {
		all[dialect.Operator(op)] = func(s *Session, v starlark.Tuple) (starlark.Value, error) {
			holds, err := s.compare(op, v[0], v[1], 0)
			return starlark.Bool(holds), err
		}
	}
	for _, op := range []syntax.Token{syntax.IN, syntax.NOT_IN} {
		all[dialect.Operator(op)] = func(s *Session, v starlark.Tuple) (starlark.Value, error) {
			found, err := s.contains(v[1], v[0])
			return starlark.Bool(found == (op == syntax.IN)), err
		}
	}
}

func text(v starlark.Value) string { return string(v.(starlark.String)) }

func concat(s *Session, args starlark.Tuple) (starlark.Value, error) {
	var b strings.Builder
	for piece := range args[0].(*starlark.List).Elements() {
		if b.WriteString(text(piece)); b.Len() > MaxItems {
			return nil, tooLong()
		}
	}
	return starlark.String(b.String()), s.Allocate(b.Len())
}

func (s *Session) importName(moduleName, name, alias string) error {
	from := map[string]*module{"math": mathModule, "cmath": cmathModule}[moduleName]
	switch name {
	case "":
		s.Bind(alias, from)
	case "*":
		for name, v := range from.members {
			s.Bind(name, v)
		}
	default:
		v, err := attribute(from, name)
		if err != nil {
			return err
		}
		s.Bind(alias, v)
	}
	return nil
}
