package source

import (
	"fmt"
	"strings"
	"unicode"
)

// Error is a fault in a user's file. It prints as file:line:col, the line
// with a caret under the place, and what to try.
type Error struct {
	At      Span
	Message string
	Hint    string
}

// Hintf sets what to try, and returns e.
func (e *Error) Hintf(format string, args ...any) *Error {
	e.Hint = fmt.Sprintf(format, args...)
	return e
}

func (e *Error) Error() string {
	var b strings.Builder
	if e.At.File != nil {
		line, column := e.At.Position()
		fmt.Fprintf(&b, "%s:%d:%d: ", e.At.File.Name, line, column)
	}
	b.WriteString(e.Message)
	if text, caret := e.quote(); strings.TrimSpace(text) != "" {
		fmt.Fprintf(&b, "\n    %s\n    %s^", text, strings.Repeat(" ", caret))
	}
	if e.Hint != "" {
		b.WriteString("\n  " + e.Hint)
	}
	return b.String()
}

// quote returns the faulty line, cut to fit a terminal, and the caret's offset in it.
func (e *Error) quote() (string, int) {
	if e.At.File == nil {
		return "", 0
	}
	const margin = 100
	text := e.At.File.Text
	rest, _, _ := strings.Cut(text[e.At.Start:], "\n")
	before := []rune(text[strings.LastIndexByte(text[:e.At.Start], '\n')+1 : e.At.Start])
	after := []rune(rest)
	if len(before) > margin {
		before = append([]rune("…"), before[len(before)-margin:]...)
	}
	if len(after) > margin {
		after = append(after[:margin], '…')
	}
	return Printable(string(before) + string(after)), len(before)
}

// Printable replaces control characters by spaces, so that a user's text cannot drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}
