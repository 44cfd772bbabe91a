package interp

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"go.starlark.net/starlark"
)

// substitute replaces each match of pattern, within the limit on a string's length.
func substitute(template string, pattern *regexp.Regexp, replace func(groups []string) (string, error)) (starlark.Value, error) {
	var b strings.Builder
	for {
		at := pattern.FindStringIndex(template)
		if at == nil {
			return starlark.String(b.String() + template), nil
		}
		replacement, err := replace(pattern.FindStringSubmatch(template[at[0]:at[1]]))
		if err != nil {
			return nil, err
		}
		if b.WriteString(template[:at[0]] + replacement); b.Len() > MaxItems {
			return nil, tooLong()
		}
		template = template[at[1]:]
	}
}

var percentPattern = regexp.MustCompile(`%(?:\((\w+)\))?([-+ #0]*)(\d*)(\.\d+)?(.?)`)

// percent is template % operand.
func (s *Session) percent(template string, operand starlark.Value) (starlark.Value, error) {
	values, ok := operand.(starlark.Tuple)
	if !ok {
		values = starlark.Tuple{operand}
	}
	byName, isDict := operand.(*starlark.Dict)
	result, err := substitute(template, percentPattern, func(m []string) (string, error) {
		switch {
		case m[5] == "%":
			return "%", s.poll()
		case m[1] != "" && isDict:
			v, found, _ := byName.Get(starlark.String(m[1]))
			if !found {
				return "", Errorf("the dict has no key %q", m[1])
			}
			return percentField(v, m[2], m[3]+m[4], m[5])
		case len(values) == 0:
			return "", Errorf("the format has more fields than there are values").Hintf("give several as a tuple, and write %%%% for a percent sign")
		}
		v := values[0]
		values = values[1:]
		return percentField(v, m[2], m[3]+m[4], m[5])
	})
	if err == nil && len(values) > 0 && !isDict {
		return nil, Errorf("there are more values than the format has fields")
	}
	return result, err
}

// percentField restates a % field as a format specification.
func percentField(v starlark.Value, flags, size, verb string) (string, error) {
	flag := func(f, meaning string) string {
		if strings.Contains(flags, f) {
			return meaning
		}
		return ""
	}
	left := flag("-", "<")
	switch {
	case verb == "s" || verb == "r":
		return field(v, verb, cmp.Or(left, ">")+size)
	case !strings.ContainsAny(verb, "dieEfFgGoxX"):
		return "", Errorf("%%%s is no format", verb).Hintf("write one such as %%.4f, %%g, %%d or %%s, and %%%% for a percent sign")
	case verb == "d" || verb == "i":
		if n, ok := AsNumber(v); ok && TypeName(v) == "float" {
			truncated, err := starlark.NumberToInt(starlark.Float(n.Float()))
			if err != nil {
				return "", err
			}
			v = truncated
		}
		verb = "d"
	}
	if left == "" {
		size = flag("0", "0") + size
	}
	return field(v, "", left+cmp.Or(flag("+", "+"), flag(" ", " "))+flag("#", "#")+size+verb)
}

var bracePattern = regexp.MustCompile(`\{\{|\}\}|\{(\w*)(?:!(.))?(?::([^{}]*))?\}|[{}]`)

// formatMethod is template.format(…).
func formatMethod(template string, a *Args) (starlark.Value, error) {
	next := 0
	return substitute(template, bracePattern, func(m []string) (string, error) {
		if m[0] == "{{" || m[0] == "}}" {
			return m[0][:1], nil
		} else if len(m[0]) == 1 {
			return "", Errorf("format: a field cannot be read").Hintf("write {}, {0} or {name:.4f}, {{ or }} for a brace, or use an f-string")
		}
		i, err := strconv.Atoi(cmp.Or(m[1], strconv.Itoa(next)))
		if m[1] == "" {
			next++
		}
		if err == nil && i < len(a.Positional) {
			return field(a.Positional[i], m[2], m[3])
		}
		for _, named := range a.Named {
			if text(named[0]) == m[1] {
				return field(named[1], m[2], m[3])
			}
		}
		return "", Errorf("format: there is no value for %s", m[0])
	})
}
