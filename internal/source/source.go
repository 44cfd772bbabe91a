// Package source holds users' text files: it decodes them however they were
// saved, and points into them when something is wrong.
package source

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// File is decoded text, with "\n" line ends.
type File struct {
	Name string
	Text string

	// Lines and columns that precede Text, when it is an excerpt.
	lines, columns int
}

// Span is the bytes Start to End of a file. The zero Span points nowhere.
type Span struct {
	File       *File
	Start, End int
}

// Text returns all of text as a span of a file with the given name.
func Text(name, text string) Span {
	return Excerpt(name, 1, 1, text)
}

// Excerpt is like Text for text that begins at a line and column of its file.
func Excerpt(name string, line, column int, text string) Span {
	return Span{&File{Name: name, Text: text, lines: line - 1, columns: column - 1}, 0, len(text)}
}

// String returns the text of the span.
func (s Span) String() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// Slice returns the part of s between two byte offsets, counted from its start.
func (s Span) Slice(from, to int) Span {
	return Span{s.File, s.Start + from, s.Start + to}
}

// Through returns the span from the start of s to the end of last.
func (s Span) Through(last Span) Span {
	if last.File != s.File || last.End < s.Start {
		return s
	}
	return Span{s.File, s.Start, last.End}
}

// Position returns the line and the column, in characters, where s starts. Both count from 1.
func (s Span) Position() (line, column int) {
	if s.File == nil {
		return 0, 0
	}
	before := s.File.Text[:s.Start]
	line = strings.Count(before, "\n") + 1
	column = utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:]) + 1
	if line == 1 {
		column += s.File.columns
	}
	return line + s.File.lines, column
}

// Errorf returns an error that points at the start of s.
func (s Span) Errorf(format string, args ...any) *Error {
	return &Error{At: s, Message: fmt.Sprintf(format, args...)}
}
