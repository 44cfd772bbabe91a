package dialect

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"go.starlark.net/syntax"
	"golang.org/x/text/unicode/norm"

	"github.com/recount/recount/internal/source"
)

const (
	noExceptions = "test for the case with if; a fault stops the cell and is shown in the report"
	noRebinding  = `return the value, or keep it in a dict that the function changes: totals["n"] += 1`
)

// missing maps each Python keyword that cells lack to what to write instead.
var missing = map[string]string{
	"is":       "write == or !=; only None can follow is",
	"class":    `keep the fields in a dict, as in {"a": 1}, and write functions with def`,
	"try":      noExceptions,
	"except":   noExceptions,
	"finally":  noExceptions,
	"raise":    `write fail("what went wrong")`,
	"assert":   `write if not condition: fail("what went wrong")`,
	"global":   noRebinding,
	"nonlocal": noRebinding,
	"del":      "write d.pop(key) or xs.pop(index); a name need not be deleted",
	"yield":    "append the values to a list, and return it",
	"with":     "a cell opens no files; to change a parameter, write model.at(tau=1)",
	"async":    "write a plain def",
	"await":    "call the function directly",
	"load":     "a cell reads no files; a {model} cell loads a model with file=NAME",
	"as":       "use another name",
	"import":   "put the import on a line of its own",
	"from":     "use another name",
}

// foreign maps each symbol from another notation to what to write instead.
var foreign = map[string]string{
	"^": "write ** for a power, as in x**2", "^=": "write **= for a power",
	"²": "write **2", "³": "write **3",
	"−": "write a plain minus, -", "–": "write a plain minus, -",
	"×": "write *", "·": "write *", "÷": "write /", "√": "write sqrt(…)",
	"≤": "write <=", "≥": "write >=", "≠": "write !=",
	"“": `write a plain quote, "`, "”": `write a plain quote, "`, "‘": "write a plain quote, '", "’": "write a plain quote, '",
	"&&": "write and", "||": "write or", "!": "write not, or math.factorial(n)",
	":=": "assign on a line of its own", "->": "leave out the type annotations",
	"@":      "there are no decorators or matrix products; write sum([a*b for a, b in zip(row, column)])",
	"\u00a0": "this is a no-break space; write a plain one",
}

// standIns maps well-known modules to what takes their place.
var standIns = map[string]string{
	"numpy":      "use math, lists and linspace(lo, hi, n); eigenvalues(matrix) and polynomial_roots(coefficients) are built in",
	"scipy":      "use a model's own methods, such as model.equilibria() and model.simulate(100)",
	"sympy":      `a model has exact derivatives, as in model.jacobian(state), and check(text, formula(…)) tests a formula`,
	"matplotlib": "draw with figure(time_series(model, 100)) or figure(plot(series(xs, ys)))",
	"pandas":     "show rows with table(header, rows)",
	"random":     "a run is deterministic; domain(…) draws seeded samples for a check",
}

func (l *lowering) refuseModule(t token) *source.Error {
	if t.text == "math" || t.text == "cmath" {
		return nil
	}
	hint, ok := standIns[t.text]
	if !ok {
		hint = "write what you need with def, lists and dicts; a cell cannot reach files, processes or the network"
	}
	return l.errorAt(t.start, "cannot import %s: only math and cmath exist", t.text).Hintf("%s", hint)
}

// texEscape finds TeX such as $\tau$, whose backslash would turn into a control character.
var texEscape = regexp.MustCompile(`^(?:[^$]*\$[^$]*\$)*[^$]*\$(?:[^$\\]|\\\\)*\\[abfnrtv][a-z][^$]*\$`)

const rawHint = `write a raw string, as in r"$\tau$", or double the backslash`

// refuse returns the fault, if any, that tokens[i] is wherever it stands.
func (l *lowering) refuse(tokens []token, i int) *source.Error {
	t := tokens[i]
	if hint, ok := missing[t.text]; ok {
		return l.errorAt(t.start, "cells have no `%s`", t.text).Hintf("%s", hint)
	}
	if hint, ok := foreign[t.text]; ok {
		return l.errorAt(t.start, "cells have no operator %s", t.text).Hintf("%s", hint)
	}
	switch t.kind {
	case symbol:
		if plain := norm.NFKC.String(t.text); plain != t.text && plain != "" && '0' <= plain[0] && plain[0] <= '9' {
			return l.errorAt(t.start, "cells have no character %s", t.text).Hintf("write plain digits: τ1 for a name, x**4 for a power")
		}
	case number:
		if len(t.text) > maxDigits {
			return l.errorAt(t.start, "the number is longer than the limit of %d digits", maxDigits)
		}
		if i+1 < len(tokens) && tokens[i+1].start == t.end() {
			return l.refuseJuxtaposed(t, tokens[i+1])
		}
	case quoted:
		prefix, _, body := t.parts()
		if strings.Contains(prefix, "b") {
			return l.errorAt(t.start, "cells have no bytes").Hintf("leave out the b")
		}
		if !strings.Contains(prefix, "r") && texEscape.MatchString(body) {
			return l.errorAt(t.start, "a backslash in this TeX would be read as a control character").Hintf("%s", rawHint)
		}
		if i > 0 && tokens[i-1].kind == quoted {
			return l.errorAt(t.start, "two strings stand side by side").Hintf("put a comma between them, or + to join them")
		}
	}
	return nil
}

func (l *lowering) refuseJuxtaposed(n, next token) *source.Error {
	switch {
	case next.text == "i":
		return l.errorAt(next.start, "an imaginary number ends in j").Hintf("write %sj", n.text)
	case next.text == "(":
		return l.errorAt(next.start, "a product needs its *").Hintf("write %s*(…)", n.text)
	case next.kind == word && next.endsOperand():
		return l.errorAt(next.start, "a product needs its *").Hintf("write %s*%s", n.text, next.text)
	}
	return nil
}

// explain turns a fault that Starlark's parser found into one that says what to write.
func (l *lowering) explain(err error, tokens []token) *source.Error {
	var fault syntax.Error
	if !errors.As(err, &fault) {
		return l.code.Errorf("%v", err)
	}
	at, message := offset(l.text, fault.Pos), fault.Msg
	switch {
	case strings.Contains(message, "escape"):
		return l.errorAt(at, "%s", source.Printable(message)).Hintf("%s", rawHint)
	case strings.HasPrefix(message, "got indent"):
		return l.errorAt(at, "this line is indented, but no block begins before it").Hintf("line it up with the line above")
	case strings.HasSuffix(message, "want indent"):
		return l.errorAt(at, "the block is missing").Hintf("indent the lines that follow a colon")
	case message == "excessive nesting":
		return l.errorAt(at, "this is nested too deeply").Hintf("give some of its parts names")
	}
	// The parser stands just past the token that it did not expect, except where it wanted an operand.
	wantsOperand := strings.HasSuffix(message, "want primary expression")
	i := slices.IndexFunc(tokens, func(t token) bool { return t.end() > at || t.end() == at && !wantsOperand })
	if i < 0 {
		i = len(tokens) - 1
	}
	if i < 0 || !strings.HasPrefix(message, "got ") && !strings.Contains(message, "associate") && message != "not an identifier" {
		return l.errorAt(at, "%s", source.Printable(message))
	}
	return l.unexpected(tokens, i, message)
}

func (l *lowering) unexpected(tokens []token, i int, message string) *source.Error {
	t, before := tokens[i], token{kind: newline}
	if i > 0 {
		before = tokens[i-1]
	}
	ended := t.kind == newline || strings.HasPrefix(message, "got end of file") || strings.HasPrefix(message, "got newline")
	wantsColon := strings.HasSuffix(message, "want ':'")
	fault := l.errorAt(t.start, "unexpected %s", source.Printable(t.text))
	switch {
	case strings.Contains(message, "associate"):
		return l.errorAt(t.start, "in and is cannot be chained with other comparisons").Hintf("join the two with and")
	case before.text == "lambda" || t.text == "lambda":
		return fault.Hintf(`lambda is a keyword: name a variable lam or λ, and set a parameter with model.at({"lambda": 1})`)
	case ended && wantsColon:
		return l.errorAt(lineEnd(t), "a colon is missing").Hintf("end the line with :")
	case ended:
		return l.errorAt(lineEnd(t), "the line ends too early").Hintf("to go on in the next line, put the expression in parentheses")
	case t.text == "=" && wantsColon:
		return fault.Hintf("write == to compare")
	case t.text == "=":
		return fault.Hintf("write == to compare, or one assignment on each line")
	case wantsColon && (t.text == "," || t.text == "}" || t.text == "for"):
		return l.errorAt(t.start, "braces make only a dict").Hintf("write a set as set([1, 2]), and a dict as {key: value}")
	case t.text == "for" && before.endsOperand():
		return l.errorAt(t.start, "this loop needs brackets of its own").Hintf("put it in brackets, as in max([x*x for x in xs], default=0)")
	case t.text == ";":
		return fault.Hintf("separate arguments with commas, also where a spreadsheet would use semicolons")
	case t.text == "else" && before.kind == newline:
		return fault.Hintf("an else goes with an if at the same indentation, never with a loop")
	case t.text == "%" && before.kind == newline:
		return fault.Hintf("cells have no Jupyter magics; leave the line out")
	case t.text == "**" && !before.endsOperand():
		return fault.Hintf("** unpacks only in a call; join dicts with a | b")
	case t.text == "*" && !before.endsOperand():
		return fault.Hintf("* unpacks only in a call; write xs[0] and xs[1:], or join lists with +")
	case t.text == ":" && before.kind == word:
		return fault.Hintf("leave out type annotations")
	case before.text == "print":
		return fault.Hintf("write print(…)")
	case before.endsOperand() && t.kind != symbol && t.endsOperand():
		return fault.Hintf("an operator or a comma is missing before it")
	}
	return fault
}

// lineEnd returns where a line stops, given its last token.
func lineEnd(last token) int {
	if last.kind == newline {
		return last.start
	}
	return last.end()
}
