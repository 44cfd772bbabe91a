// Package dialect reads the language of {calc} cells, which is Starlark with
// more of Python's habits, into a plain Starlark syntax tree.
//
// It works in three passes. The first blanks out what Starlark's parser lacks
// (**, 1j, f-strings, imports, generators, chained comparisons) with text of
// the same shape, so that every position stays true. Starlark parses that.
// The last pass puts the meaning back, and routes operators, attributes and
// top-level names through hooks, where the interpreter applies Python's
// arithmetic and its own limits.
package dialect

import (
	"strings"
	"unicode/utf8"

	"go.starlark.net/syntax"

	"github.com/recount/recount/internal/source"
)

// Limits on the text of one cell.
const (
	MaxBytes = 1 << 20
	MaxDepth = 1000
)

// The hooks: names that the tree calls and no user can spell. A binary
// operator calls Operator(op) with its operands.
const (
	Globals   = "$globals" // Globals[name] = value binds a top-level name
	Result    = "$result"  // (value) receives a last expression
	Attribute = "$attr"    // (value, name)
	Key       = "$key"     // (value) sees what is about to be hashed, and returns it
	Sliced    = "$sliced"  // (value) sees a new slice, and returns it
	Imaginary = "$imag"    // (number)
	Field     = "$field"   // (value, conversion, spec) formats a field of an f-string
	Concat    = "$concat"  // (list of strings)
	Import    = "$import"  // (module, name, alias); name is "" for the module, or "*"
	Extend    = "$+="      // (x, y) is +, but extends a list in place
)

// Operator returns the hook of a binary operator. A power is syntax.STARSTAR.
func Operator(op syntax.Token) string { return "$" + op.String() }

var options = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true, Recursion: true}

// Parse reads a cell. Positions in the tree carry the given file name and
// count from the start of code; Locate turns them back into spans. An error
// is a *source.Error.
func Parse(name string, code source.Span) (*syntax.File, error) {
	if code.End-code.Start > MaxBytes {
		return nil, code.Errorf("the cell is longer than the limit of %d MiB", MaxBytes>>20).Hintf("split it into several cells")
	}
	l := &lowering{name: name, code: code, text: code.String(), marks: map[place]mark{}}
	plain, tokens, err := l.rewrite(0, len(l.text), place{1, 1})
	if err != nil {
		return nil, err
	}
	file, parseErr := options.Parse(name, plain, 0)
	if parseErr != nil {
		return nil, l.explain(parseErr, tokens)
	}
	file.Stmts = l.cell(file.Stmts)
	if l.err != nil {
		return nil, l.err
	}
	return file, nil
}

// Locate returns the empty span at a position in the tree that Parse made of code.
func Locate(code source.Span, pos syntax.Position) source.Span {
	i := offset(code.String(), pos)
	return code.Slice(i, i)
}

func offset(text string, pos syntax.Position) int {
	i := 0
	for range pos.Line - 1 {
		n := strings.IndexByte(text[i:], '\n')
		if n < 0 {
			return len(text)
		}
		i += n + 1
	}
	for range pos.Col - 1 {
		r, size := utf8.DecodeRuneInString(text[i:])
		if size == 0 || r == '\n' {
			break
		}
		i += size
	}
	return i
}

// place is a position as Starlark counts it: from 1, and in characters.
type place struct{ line, column int32 }

func placeOf(pos syntax.Position) place { return place{pos.Line, pos.Col} }

// after returns the place that follows text, when text starts at p.
func (p place) after(text string) place {
	for _, r := range text {
		if p.column++; r == '\n' {
			p = place{p.line + 1, 1}
		}
	}
	return p
}
