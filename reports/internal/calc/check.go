package calc

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/judge"
	"github.com/recount/recount/reports/internal/scope"
)

func init() {
	functions["check"] = checkFunction
	functions["published"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) {
		var id string
		if err := a.Unpack("id", &id); err != nil {
			return nil, err
		}
		statement, err := k.scope.Published(id)
		return &handle{kind: "published row", value: statement}, err
	}
	functions["group"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) {
		var label, caption string
		if err := a.Unpack("label?", &label, "caption?", &caption); err != nil {
			return nil, err
		}
		k.scope.Group(label, caption)
		return starlark.None, k.emit(label, caption)
	}
}

// numberOptions are the arguments of check that only a number can use.
type numberOptions struct {
	err, omega float64
	signOnly   bool
	paper      *check.Paper
	second     starlark.Value
	methods    []string
}

func (o numberOptions) given() bool {
	return o.err != 0 || o.omega != 0 || o.signOnly || o.paper != nil || o.second != nil || o.methods != nil
}

// checkFunction returns nothing, so that no computation can depend on what the paper printed.
func checkFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	var (
		s            judge.Statement
		v            starlark.Value
		o            numberOptions
		expect, note string
		exact        bool
		paper        = check.Paper{Model: k.latest()}
	)
	err := a.Unpack("printed", aStatement(&s), "computed?", &v, "where?", &s.Where, "what?", &s.What, "id?", &s.ID,
		"exact?", &exact, "tolerance?", aTolerance(&s.Tolerance), "expect?", &expect, "note?", &note,
		"error?", &o.err, "sign?", &o.signOnly, "omega?", &o.omega, "second?", &o.second, "methods?", &o.methods,
		"formula?", someSteps(&paper.Steps), "values?", someValues(&paper))
	if err != nil {
		return nil, err
	}
	if err := refine(&s, exact, expect); err != nil {
		return nil, err
	}
	if paper.Steps != nil {
		o.paper = &paper
	}
	computed, err := k.computed(s, v, o)
	if _, words := computed.(string); err == nil && words && note != "" {
		err = interp.Errorf("a comparison of words takes no note").Hintf("write claim(holds, found) in place of the string")
	}
	if err == nil && len(s.Text)+len(s.Where)+len(s.What)+len(s.ID)+len(note) > maxCheckText {
		err = interp.Errorf("the texts are longer than the limit of %d bytes", maxCheckText)
	}
	if err != nil {
		return nil, interp.Prefix("check", err)
	}
	_, err = k.scope.Check(s, withNote(computed, note))
	return starlark.None, cmp.Or(k.fault, err)
}

// maxCheckText bounds what one check adds to a report.
const maxCheckText = 10_000

func aStatement(s *judge.Statement) unpacker {
	return func(v starlark.Value) error {
		if _, isNumber := interp.AsNumber(v); isNumber {
			return interp.Errorf("it must be a string, and come first").
				Hintf(`the number 0.50 is the same as 0.5, but its digits set the tolerance: write check("0.50", computed)`)
		}
		if text, ok := v.(starlark.String); ok {
			s.Text = string(text)
			return nil
		}
		return held(s, `the printed text in quotes, or published("id")`)(v)
	}
}

func aTolerance(into *string) unpacker {
	return func(v starlark.Value) error {
		var width float64
		if interp.Convert(v, &width) == nil {
			v = starlark.String("±" + strconv.FormatFloat(width, 'f', -1, 64))
		}
		return interp.Convert(v, into)
	}
}

func refine(s *judge.Statement, exact bool, expect string) (err error) {
	if exact && s.Tolerance != "" && s.Tolerance != "exact" {
		return interp.Errorf("check: a value cannot be exact and have a tolerance")
	} else if exact {
		s.Tolerance = "exact"
	}
	if expect != "" {
		s.Expect, err = scope.ParseVerdict(expect)
	}
	return err
}

// someSteps unpacks definitions: a list of them, or one text with one on each line.
func someSteps(into *[]string) unpacker {
	return func(v starlark.Value) error {
		if text, ok := v.(starlark.String); ok {
			*into = splitSteps(string(text))
			return nil
		}
		return interp.Convert(v, into)
	}
}

// splitSteps splits at line ends, and at semicolons between definitions.
func splitSteps(text string) (steps []string) {
	for line := range strings.Lines(text) {
		parts := strings.Split(line, ";")
		for len(parts) > 1 && strings.Contains(parts[0], "=") {
			steps, parts = append(steps, strings.TrimSpace(parts[0])), parts[1:]
		}
		if rest := strings.TrimSpace(strings.Join(parts, ";")); rest != "" {
			steps = append(steps, rest)
		}
	}
	return steps
}

// someValues unpacks what a paper's formula takes its names from: a dict, a state, a model, or a list of those.
func someValues(p *check.Paper) unpacker {
	one := func(v starlark.Value) error {
		if m, ok := v.(*modelValue); ok {
			p.Model = m.m
			return nil
		}
		return entries(v, func(name string, v starlark.Value) error {
			var x float64
			if err := interp.Convert(v, &x); err != nil {
				return interp.Prefix(name, err)
			}
			p.Values[name] = x
			return nil
		})
	}
	return func(v starlark.Value) error {
		p.Values = map[string]float64{}
		if _, single := v.(*vector); single || v.Type() == "dict" {
			return one(v)
		}
		return oneOrMore(new([]int), func(*int) unpacker { return one })(v)
	}
}

// computed turns a cell's value into what the judge takes.
func (k *Kernel) computed(s judge.Statement, v starlark.Value, o numberOptions) (any, error) {
	claim, err := k.asClaim(s, v)
	switch {
	case err != nil:
		return nil, err
	case claim != nil && o.given():
		return nil, interp.Errorf("error, sign, omega, second, methods and formula are only for a number")
	case claim != nil:
		return claim, nil
	case v == nil && o.paper == nil:
		return nil, interp.Errorf("the computed value is missing, or is None").Hintf(`write check("1.5708", hopf.at)`)
	case o.err < 0:
		return nil, interp.Errorf("an error cannot be negative")
	case o.methods != nil && len(o.methods) != 2:
		return nil, interp.Errorf("methods names the first method and the second")
	}
	var n check.Number
	if v != nil {
		if n, err = asNumber(arranged(s, v)); err != nil {
			return nil, err
		}
	}
	if at, ok := n.Value.(float64); ok && n.Err > 0 {
		n.Omega = k.frequencies[at]
	}
	n.Err, n.Omega, n.SignOnly, n.Paper = cmp.Or(o.err, n.Err), cmp.Or(o.omega, n.Omega), o.signOnly, o.paper
	if o.second != nil {
		second, err := asNumber(arranged(s, o.second))
		if err != nil {
			return nil, interp.Prefix("second", err)
		}
		if n.Second = &second; o.methods != nil {
			n.Method, second.Method = o.methods[0], o.methods[1]
		}
	}
	return n, nil
}

// asNumber reads a number, a list or a state, intervals, or the number that a record stands for.
func asNumber(v starlark.Value) (check.Number, error) {
	if r, ok := v.(*record); ok {
		return recordNumber(r)
	}
	if v.Type() == "bool" {
		return check.Number{}, interp.Errorf("True or False does not say what was found").
			Hintf(`check a stability against the equilibrium itself, and any other statement against claim(holds, "what was found")`)
	}
	if n, ok := interp.AsNumber(v); ok {
		if n.Complex {
			return check.Number{Value: n.Value, Err: errorOf(n)}, nil
		}
		return check.Number{Value: n.Float(), Err: errorOf(n)}, nil
	}
	var numbers []interp.Number
	if interp.Convert(v, &numbers) != nil || v.Type() == "intervals" {
		return asIntervals(v)
	}
	if len(numbers) > maxCheckText {
		return check.Number{}, interp.Errorf("the list is longer than the limit of %d numbers", maxCheckText)
	}
	if slices.ContainsFunc(numbers, func(n interp.Number) bool { return n.Complex }) {
		return check.Number{Value: each(numbers, func(n interp.Number) complex128 { return n.Value }), Err: errorOf(numbers...)}, nil
	}
	return check.Number{Value: each(numbers, interp.Number.Float), Err: errorOf(numbers...)}, nil
}

// errorOf returns the largest error. The cell's own rounding is not tracked
// where no operand had an error, so it is never less than that of a short calculation.
func errorOf(numbers ...interp.Number) float64 {
	var worst, size float64
	for _, n := range numbers {
		if worst = max(worst, n.Err); !cmplx.IsInf(n.Value) {
			size = max(size, cmplx.Abs(n.Value))
		}
	}
	if math.IsNaN(worst) {
		return math.Inf(1)
	} else if worst == 0 {
		return 0
	}
	return max(worst, judge.NumberError*size)
}

func asIntervals(v starlark.Value) (check.Number, error) {
	var pairs [][]interp.Number
	if interp.ConvertEach(v, &pairs) != nil || slices.ContainsFunc(pairs, func(ends []interp.Number) bool { return len(ends) != 2 }) {
		fault := interp.Errorf("the %s cannot be compared with printed text", interp.TypeName(v))
		if _, isList := v.(starlark.Indexable); isList {
			fault.Hint = "pick one of its items, as in […][0]"
		} else if _, isFunction := v.(starlark.Callable); isFunction {
			fault.Hint = "call it, with parentheses"
		}
		return check.Number{}, fault
	}
	ranges := each(pairs, func(ends []interp.Number) model.Range { return model.Range{Lo: ends[0].Float(), Hi: ends[1].Float()} })
	return check.Number{Value: ranges, Err: errorOf(slices.Concat(pairs...)...)}, nil
}

func recordNumber(r *record) (check.Number, error) {
	v, _ := r.Attr("at")
	if r.kind == "equilibrium" {
		v, _ = r.Attr("state")
	}
	if v == nil {
		return check.Number{}, interp.Errorf("say which field of the %s to check", r.kind).Hintf("it has %s", strings.Join(r.names, ", "))
	}
	return asNumber(v)
}
