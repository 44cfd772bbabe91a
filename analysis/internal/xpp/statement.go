package xpp

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/expr"
)

// A declaration begins with a keyword, of which XPPAUT reads only the first letter or two.
var (
	refused = []struct{ letters, meaning string }{
		{"g", "event that resets variables"}, {"w", "noise"}, {"mar", "Markov chain"}, {"t", "table of values"},
		{"v", "integral equation"}, {"sp", "network or convolution"}, {"so", "algebraic variable"},
		{"ex", "link to compiled code"}, {"op", "file of options"},
	}
	unused = []struct{ letters, meaning string }{
		{"b", "a boundary condition is not used: recount solves initial value problems"},
		{"se", "a named set is not used: give its values with --set"},
		{"on", "the choice of output columns is not used"},
	}
	definitionSigns = []string{"=", "'", "’", "′", "(", "/", "["}
)

const statementHint = "write x'=…, par a=1, init x=0, f(u)=… or @ total=100; a comment starts with #"

func (r *reader) statement(s phrase) error {
	if rest, ok := s.cutSign("@"); ok {
		return r.readOptions(rest)
	}
	if rest, ok := s.cutSign("!"); ok {
		name, rest := rest.cutName()
		return r.define(name, nil, rest, &r.spec.Definitions)
	}
	if rest, ok := s.cutSign("0"); ok && strings.HasPrefix(rest.trimLeft().text, "=") {
		return unsupported(s.span(), "0=", "algebraic equation")
	}
	word, rest := s.cutName()
	if _, ok := rest.cutSign(definitionSigns...); ok && word.text != "" && !strings.EqualFold(word.text, "bdry") {
		return r.definition(word, rest)
	}
	if word.text == "" || rest.trimLeft().text == rest.text {
		return s.span().Errorf("this line is neither an equation nor a declaration").Hintf(statementHint)
	}
	return r.declaration(word, rest)
}

func (r *reader) declaration(keyword, rest phrase) error {
	word := strings.ToLower(keyword.text)
	switch word[0] {
	case 'p', 'n':
		return readValues(rest, func(d system.Def) { r.spec.Definitions = append(r.spec.Definitions, d) })
	case 'i':
		return readValues(rest, func(d system.Def) { r.starts = append(r.starts, start{Def: d}) })
	case 'a':
		// No formula can read this name, so it may be a label such as P.E.
		name, rest := rest.trimLeft().cutWhile(func(r rune) bool { return unicode.In(r, unicode.L, unicode.Nd) || r == '_' || r == '.' })
		return r.define(name, nil, rest, &r.spec.Aux)
	}
	for _, k := range refused {
		if strings.HasPrefix(word, k.letters) {
			return unsupported(keyword.span(), keyword.text, k.meaning)
		}
	}
	for _, k := range unused {
		if strings.HasPrefix(word, k.letters) {
			r.notef(keyword.span(), "%s", k.meaning)
			return nil
		}
	}
	return keyword.span().Errorf("%s is not a keyword of XPPAUT", keyword.text).Hintf(statementHint)
}

// define adds a name with the formula that follows an equals sign.
func (r *reader) define(name phrase, args []*expr.Node, rest phrase, list *[]system.Def) error {
	if name.text == "" {
		return name.span().Errorf("a name should stand here").Hintf(statementHint)
	}
	formula, ok := rest.cutSign("=")
	if !ok {
		return rest.trimLeft().span().Errorf("= should stand here").Hintf(statementHint)
	}
	body, err := r.formula(formula)
	*list = append(*list, system.Def{Name: nameNode(name), Args: args, Body: body})
	return err
}

var (
	byTime   = regexp.MustCompile(`(?i)^\s*/\s*dt`)
	nextStep = regexp.MustCompile(`(?i)^\s*\(\s*t\s*\+\s*1\s*\)`)
	atZero   = regexp.MustCompile(`^\s*\(\s*0\s*\)`)
	ofTime   = regexp.MustCompile(`(?i)^\s*\(\s*t\s*\)`)
)

// definition reads the statements that begin with the name that they define.
func (r *reader) definition(name, rest phrase) error {
	if rest, ok := rest.cutSign("'", "’", "′"); ok {
		return r.define(name, nil, rest, &r.spec.Equations)
	}
	if left := byTime.FindString(rest.text); left != "" && len(name.text) > 1 && strings.EqualFold(name.text[:1], "d") {
		return r.define(name.after(1), nil, rest.after(len(left)), &r.spec.Equations)
	}
	if left := nextStep.FindString(rest.text); left != "" {
		r.spec.Map = true
		return r.define(name, nil, rest.after(len(left)), &r.spec.Equations)
	}
	if left := atZero.FindString(rest.text); left != "" {
		var defs []system.Def
		if err := r.define(name, nil, rest.after(len(left)), &defs); err != nil {
			return err
		}
		r.starts = append(r.starts, start{Def: defs[0], history: true})
		return nil
	}
	if ofTime.MatchString(rest.text) && strings.Contains(rest.text, "{") {
		return unsupported(name.span(), name.text+"(t)=", "integral equation")
	}
	args, rest, err := cutArguments(rest)
	if err != nil {
		return err
	}
	return r.define(name, args, rest, &r.spec.Definitions)
}

// cutArguments splits off a function's (u,v), if there is one.
func cutArguments(s phrase) (args []*expr.Node, rest phrase, err error) {
	rest, more := s.cutSign("(")
	for more {
		var name phrase
		name, rest = rest.cutName()
		arg := nameNode(name)
		if rest, more = rest.cutSign(","); !more {
			var closed bool
			if rest, closed = rest.cutSign(")"); !closed {
				arg.Name = ""
			}
		}
		if arg.Name == "" || len(args) == maxArguments {
			return nil, rest, arg.At.Errorf("the arguments of a function are up to %d names", maxArguments).
				Hintf("write f(u,v)=… for a function, x(0)=… for an initial value, or x(t+1)=… for a map")
		}
		for _, earlier := range args {
			if earlier.Name == arg.Name {
				return nil, rest, arg.At.Errorf("%s is already an argument, since letter case does not count", arg.Text)
			}
		}
		args = append(args, arg)
	}
	return args, rest, nil
}

// maxArguments is five times what XPPAUT allows.
const maxArguments = 100

func separates(r rune) bool { return isBlank(r) || r == ',' }

// readList reads name=value items with commas or blanks between them. An item without = has a nil value.
func readList(s phrase, item func(name phrase, value *phrase) error) error {
	for {
		if _, s = s.cutWhile(separates); s.text == "" {
			return nil
		}
		name, rest := s.cutName()
		if name.text == "" {
			return s.span().Errorf("a name should stand here").Hintf("list name=value with commas or spaces between, and write decimals with a point")
		}
		var value *phrase
		if after, ok := rest.cutSign("="); ok {
			value = new(phrase)
			*value, rest = after.trimLeft().cutWhile(func(r rune) bool { return !separates(r) })
		}
		if err := item(name, value); err != nil {
			return err
		}
		s = rest
	}
}

// readValues reads the list of a par, number or init line. A name alone is zero.
func readValues(s phrase, add func(system.Def)) error {
	return readList(s, func(name phrase, value *phrase) error {
		body := zero(name.span())
		if value != nil {
			v, err := readNumber(*value)
			if err != nil {
				return err
			}
			body = &expr.Node{Kind: expr.Number, Value: v, At: value.span()}
		}
		add(system.Def{Name: nameNode(name), Body: body})
		return nil
	})
}

var signedNumber = regexp.MustCompile(`^[-+]?` + numberSyntax + `$`)

// readNumber refuses a formula, because XPPAUT would silently read only the number that it begins with.
func readNumber(value phrase) (float64, error) {
	text := strings.ReplaceAll(strings.TrimSuffix(value.text, ";"), "−", "-")
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !signedNumber.MatchString(text) {
		return 0, value.span().Errorf("a plain number should stand here").
			Hintf("XPPAUT reads 1/2 in a list as 1; write 0.5, or give a formula a line of its own: !a=1/2")
	}
	return v, nil
}
