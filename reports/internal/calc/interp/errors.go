package interp

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/calc/dialect"
)

// Errorf returns a fault with no place yet. Run puts it at the call that failed.
func Errorf(format string, args ...any) *source.Error {
	return source.Span{}.Errorf(format, args...)
}

// Unknown returns the fault for a name that is none of the known ones.
func Unknown(message, name string, known []string) *source.Error {
	err := Errorf("%s", message)
	if near := source.Closest(name, known); near != "" {
		return err.Hintf("did you mean %s?", near)
	}
	if n := len(known); n > 0 && n <= 30 {
		return err.Hintf("choose from %s", strings.Join(known, ", "))
	}
	return err
}

// locate places err in the notebook: where Starlark says, or else at fallback.
func (s *Session) locate(err error, fallback source.Span) error {
	var unresolved resolve.ErrorList
	if errors.As(err, &unresolved) {
		at, _ := s.span(unresolved[0].Pos)
		return at.Errorf("%s", unresolved[0].Msg)
	}
	at, cause := fallback, err
	var failed *starlark.EvalError
	if errors.As(err, &failed) {
		stack := failed.CallStack
		if wrongArguments.MatchString(failed.Msg) {
			stack = stack[:len(stack)-1] // the caller's fault
		}
		at = s.innermost(stack, fallback)
	}
	if s.refusal != nil {
		cause = s.refusal
	} else if s.ctx.Err() != nil {
		cause = s.outOfTime()
	}
	var known *source.Error
	if !errors.As(cause, &known) {
		known = s.translate(cause.Error())
	} else if known.At.File != nil {
		return relocate(known, at)
	}
	return &source.Error{At: at, Message: clip(known.Message), Hint: clip(known.Hint)}
}

// relocate places a fault in other text, such as a formula that a call was
// given. Where that text is a string in the notebook, it points into the string.
func relocate(fault *source.Error, call source.Span) *source.Error {
	inner, notebook := fault.At.File.Text, call.File.Text
	literal := `"` + inner + `"`
	i := strings.LastIndex(notebook[:call.Start], literal)
	if after := strings.Index(notebook[call.Start:], literal); after >= 0 {
		i = call.Start + after
	}
	if i >= 0 {
		i += 1 + fault.At.Start
		return &source.Error{At: source.Span{File: call.File, Start: i, End: i}, Message: fault.Message, Hint: fault.Hint}
	}
	line, column := fault.At.Position()
	_, quotation, _ := strings.Cut(fault.Error(), "\n")
	return call.Errorf("%s", fault.Message).Hintf("at %s:%d:%d:\n%s", fault.At.File.Name, line, column, quotation)
}

func clip(text string) string {
	const most = 600
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return source.Printable(text)
}

func (s *Session) innermost(stack starlark.CallStack, fallback source.Span) source.Span {
	for _, frame := range slices.Backward(stack) {
		if at, ok := s.span(frame.Pos); ok {
			return at
		}
	}
	return fallback
}

func (s *Session) span(pos syntax.Position) (source.Span, bool) {
	i, err := strconv.Atoi(pos.Filename())
	if err != nil || pos.Line == 0 {
		return source.Span{}, false
	}
	return dialect.Locate(s.cells[i], pos), true
}

var (
	wrongArguments = regexp.MustCompile(`^function \S+ (accepts|missing|got) `)
	unboundName    = regexp.MustCompile(`predeclared variable (\S+) is uninitialized`)
	unboundLocal   = regexp.MustCompile(`^local variable (\S+) referenced before assignment`)
)

// translate rewords those of Starlark's messages that would puzzle a user of Python.
func (s *Session) translate(message string) *source.Error {
	if m := unboundName.FindStringSubmatch(message); m != nil {
		return s.undefined(m[1])
	}
	err := Errorf("%s", message)
	switch {
	case unboundLocal.MatchString(message):
		err.Hint = "a name that a function assigns to is local to it; pass the value in, and return the new one"
	case strings.HasPrefix(message, "invalid call of non-function"):
		err.Message, err.Hint = "this is not a function", "a product needs its *, and a field such as .at takes no parentheses"
	case strings.HasPrefix(message, "unhandled index operation"):
		err.Message = "this is not a list"
		if strings.Contains(message, "function") {
			err.Hint = "call the function first, with parentheses"
		}
	case strings.Contains(message, "out of range: empty"):
		err.Hint = "nothing was found; show the list itself to see why"
	case strings.Contains(message, "string value is not iterable") || strings.HasSuffix(message, "not iterable: string") || strings.HasSuffix(message, "got string, want iterable"):
		err.Hint = "write text.codepoints() or text.split()"
	case strings.Contains(message, "index: got tuple"):
		err.Hint = "a matrix is a list of rows: write J[0][1]"
	case strings.Contains(message, "got float, want int"):
		err.Hint = "write // or int(…) for a whole number, and linspace(lo, hi, n) for a range of floats"
	}
	return err
}

// absent maps well-known names that cells lack to what to write instead.
var absent = map[string]string{
	"np": "there is no NumPy; use math, lists and linspace(lo, hi, n)", "numpy": "use math, lists and linspace(lo, hi, n)",
	"plt":        "draw with figure(time_series(model, 100)) or figure(plot(series(xs, ys)))",
	"map":        "write [f(x) for x in xs]",
	"filter":     "write [x for x in xs if keep(x)]",
	"ln":         "write log, which is the natural logarithm",
	"arange":     "write linspace(lo, hi, n), or range for whole numbers",
	"array":      "write a plain list, and a matrix as a list of rows",
	"isinstance": `write type(x) == "float"`,
	"next":       "write xs[0]", "iter": "loop over the value itself",
	"open": "a cell reads no files", "input": "a cell reads no input",
	"eval": `model.eval("r*x", state) evaluates an expression of the model language`, "exec": "write the code in the cell itself",
	"true": "write True", "false": "write False", "null": "write None",
	"e": "write math.e or exp(x)", "i": "the imaginary unit is 1j", "j": "the imaginary unit is 1j",
	"model": "a {model} cell without a fault must come before this one",
}

func (s *Session) undefined(name string) *source.Error {
	err := Errorf("%s is not defined", name)
	if hint, ok := absent[name]; ok {
		err.Hint = hint
	} else if mathModule.members.Has(name) {
		err.Hint = "write math." + name
	} else if near := source.Closest(name, visible(s.names)); near != "" {
		err.Hint = "did you mean " + near + "?"
	}
	if s.Undefined != nil {
		err.Hint = s.Undefined(name, err.Hint)
	}
	return err
}

// visible returns the names that a user can spell, sorted.
func visible(names starlark.StringDict) []string {
	return slices.DeleteFunc(names.Keys(), func(name string) bool { return name[0] == '$' })
}
