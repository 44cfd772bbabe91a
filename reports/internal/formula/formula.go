// Package formula evaluates a paper's own formulas and conditions, as printed.
// It works in complex numbers and carries an error bound, so that rounding is
// never taken for a discrepancy.
package formula

import (
	"regexp"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// Step is one expression, and the name or function that it defines, if any.
type Step struct {
	Left *expr.Node // or nil
	Body *expr.Node
}

// Formula is some definitions, and the expressions that use them.
type Formula struct {
	Steps   []Step
	Results []Step
	// Names are those that it may take from outside.
	Names []string
}

// Parser reads formulas in a given set of names.
type Parser struct {
	Names []string     // canonical
	Model *model.Model // supplies functions; may be nil
}

var (
	leftSide = regexp.MustCompile(`^\s*[\pL_][\pL\pN\pM_]*'*\s*(\([\pL\pN\pM_, ]*\))?\s*=`)
	// starredSide matches "x* =". It only labels a result, since in an expression the star would multiply.
	starredSide = regexp.MustCompile(`^\s*\pL[\pL\pN\pM_]*(\^?[*∗]|\^\{\*\})[\pN_]*\s*=`)
	plusMinus   = strings.NewReplacer("±", "+", "∓", "-")
	minusPlus   = strings.NewReplacer("±", "-", "∓", "+")
)

// Formula reads the expressions of text, after the definitions in steps.
func (p Parser) Formula(text source.Span, steps ...source.Span) (*Formula, error) {
	f, err := p.begin(steps)
	if err != nil {
		return nil, err
	}
	f.Results, err = p.list(f, text)
	return f, err
}

// Condition is like Formula for one condition, in which = compares.
func (p Parser) Condition(text source.Span, steps ...source.Span) (*Formula, error) {
	f, err := p.begin(steps)
	if err != nil {
		return nil, err
	}
	body, err := p.expression(f, text, nil)
	f.Results = []Step{{Body: body}}
	return f, err
}

func (p Parser) begin(steps []source.Span) (*Formula, error) {
	f := &Formula{Names: p.Names}
	for _, text := range steps {
		for _, part := range parts(text) {
			list, err := p.list(f, part)
			if err != nil {
				return nil, err
			}
			if len(list) != 1 || list[0].Left == nil {
				return nil, part.Errorf("a step must define one name").Hintf("write it as name = expression, with + or - in place of ±")
			}
			f.Steps = append(f.Steps, list[0])
		}
	}
	return f, nil
}

// parts splits text at semicolons.
func parts(text source.Span) []source.Span {
	var list []source.Span
	from := 0
	for part := range strings.SplitSeq(text.String(), ";") {
		list, from = append(list, text.Slice(from, from+len(part))), from+len(part)+1
	}
	return list
}

func (p Parser) list(f *Formula, text source.Span) ([]Step, error) {
	var list []Step
	for _, part := range parts(text) {
		var left *expr.Node
		var args []string
		part = part.Slice(len(starredSide.FindString(part.String())), part.End-part.Start)
		if head := leftSide.FindString(part.String()); head != "" {
			var err error
			if left, err = expr.Parse(part.Slice(0, len(head)-1), nil); err != nil {
				return nil, err
			}
			for _, a := range left.Args {
				args = append(args, a.Name)
			}
			part = part.Slice(len(head), part.End-part.Start)
		}
		for _, reading := range readings(part) {
			body, err := p.expression(f, reading, args)
			if err != nil {
				return nil, err
			}
			list = append(list, Step{left, body})
		}
	}
	return list, nil
}

// readings returns text, or its two readings if it has a ±.
func readings(text source.Span) []source.Span {
	s := text.String()
	if !strings.ContainsAny(s, "±∓") {
		return []source.Span{text}
	}
	line, column := text.Position()
	return []source.Span{
		source.Excerpt(text.File.Name, line, column, plusMinus.Replace(s)),
		source.Excerpt(text.File.Name, line, column, minusPlus.Replace(s)),
	}
}

// expression parses text, and checks that each of its names means something.
func (p Parser) expression(f *Formula, text source.Span, args []string) (*expr.Node, error) {
	values := slices.Concat(p.Names, args)
	arities := map[string]int{}
	for _, s := range f.Steps {
		if s.Left.Kind == expr.Name {
			values = append(values, key(s.Left))
		} else {
			arities[key(s.Left)] = len(s.Left.Args)
		}
	}
	body, err := expr.Parse(text, func(name string, _ []string) bool {
		return slices.Contains(values, name) && arities[name] == 0 && expr.Builtin(name) == ""
	})
	if err != nil {
		return nil, err
	}
	body.Walk(func(n *expr.Node) {
		switch {
		case err != nil:
		case n.Kind == expr.Name && !slices.Contains(values, key(n)) && !slices.Contains([]string{"pi", "e", "i", "true"}, key(n)):
			err = expr.Unknown(n, values)
		case n.Kind == expr.Call || n.Kind == expr.Index:
			err = p.checkCall(n, arities)
		}
	})
	return body, err
}

func (p Parser) checkCall(n *expr.Node, arities map[string]int) error {
	want := arities[key(n)]
	if want == 0 && complexParts[strings.ToLower(n.Name)] != nil {
		want = 1
	}
	switch {
	case want == len(n.Args):
		return nil
	case want > 0:
		return n.At.Errorf("%s takes %d argument(s), not %d", n.Text, want, len(n.Args))
	case p.Model != nil && expr.Builtin(n.Name) == "":
		for _, x := range []float64{0.37, 2.9} { // a function need not be defined everywhere
			if _, err := p.Model.Call(key(n), slices.Repeat([]float64{x}, len(n.Args))...); err == nil {
				return nil
			}
		}
	}
	_, err := expr.CheckCall(n, nil)
	return err
}

// key is a name with its primes: in a formula, a1' is a name like any other.
func key(n *expr.Node) string {
	if n.Primes == 0 {
		return n.Name
	}
	return n.Name + strings.Repeat("'", n.Primes)
}

// Walk visits every node of the steps and of the results.
func (f *Formula) Walk(visit func(*expr.Node)) {
	for _, s := range slices.Concat(f.Steps, f.Results) {
		s.Body.Walk(visit)
	}
}

// TeX typesets the results.
func (f *Formula) TeX() string { return f.write(expr.TeX, `;\quad `) }

// String writes the results in the model language.
func (f *Formula) String() string { return f.write((*expr.Node).String, "; ") }

func (f *Formula) write(node func(*expr.Node) string, separator string) string {
	list := make([]string, len(f.Results))
	for i, s := range f.Results {
		if list[i] = node(s.Body); s.Left != nil {
			list[i] = node(s.Left) + " = " + list[i]
		}
	}
	return strings.Join(list, separator)
}
