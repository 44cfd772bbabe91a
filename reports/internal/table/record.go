package table

import (
	"strings"
	"unicode"

	"github.com/recount/recount/internal/source"
)

// maxFields bounds the memory of a row. It is twice the width of a spreadsheet.
const maxFields = 1 << 15

// field is a piece of a record.
type field struct {
	source.Span
	quoted bool
}

// record is a line, or several if a quoted field holds line breaks.
type record struct {
	at     source.Span
	fields []field
}

// filled counts the fields that are not empty.
func (r record) filled() int {
	n := 0
	for _, f := range r.fields {
		if f.String() != "" {
			n++
		}
	}
	return n
}

// reader cuts a text into records, as RFC 4180 does, but with any separator,
// padding around quotes, and quotes inside a field that does not begin with one.
type reader struct {
	name string
	rest string
	line int // of rest
}

func newReader(text source.Span) *reader {
	r := &reader{rest: text.String()}
	r.line, _ = text.Position()
	if text.File != nil {
		r.name = text.File.Name
	}
	return r
}

func (r *reader) done() bool { return r.rest == "" }

// take consumes length bytes and a line break. Each record is an excerpt of its
// own, so that finding a field's line does not cost a pass over the file.
func (r *reader) take(length int) source.Span {
	at := source.Excerpt(r.name, r.line, 1, r.rest[:length])
	r.line += strings.Count(at.String(), "\n") + 1
	r.rest = r.rest[min(length+1, len(r.rest)):]
	return at
}

func (r *reader) nextLine() source.Span {
	line, _, _ := strings.Cut(r.rest, "\n")
	return r.take(len(line))
}

// extent is where a field lies in a record.
type extent struct {
	from, to int
	quoted   bool
}

// record consumes the next record. After a fault it has consumed one line.
func (r *reader) record(separator byte) (record, *source.Error) {
	var extents []extent
	end := -1
	for end < 0 || end < len(r.rest) && r.rest[end] == separator {
		e, next, closed := cutField(r.rest, end+1, separator)
		if !closed {
			at := r.nextLine()
			return record{at: at}, unclosedQuote(at.Slice(min(e.from, at.End), at.End))
		}
		if len(extents) == maxFields {
			at := r.nextLine()
			return record{at: at}, at.Errorf("this row has more than the limit of %d fields", maxFields)
		}
		extents, end = append(extents, e), next
	}
	rec := record{at: r.take(end), fields: make([]field, len(extents))}
	for i, e := range extents {
		rec.fields[i] = field{trim(rec.at.Slice(e.from, e.to)), e.quoted}
	}
	return rec, nil
}

func unclosedQuote(at source.Span) *source.Error {
	return at.Errorf("this quote is not closed").Hintf(`close it, or write a quote that is part of the text as "" inside quotes`)
}

// cutField finds the field that starts at an offset, and the separator or line break after it.
func cutField(text string, start int, separator byte) (e extent, end int, closed bool) {
	skipPadding := func(at int) int {
		return len(text) - len(strings.TrimLeftFunc(text[at:], func(r rune) bool {
			return isPadding(r) && r != '\n' && r != rune(separator)
		}))
	}
	if open := skipPadding(start); strings.HasPrefix(text[open:], `"`) {
		closing := closingQuote(text, open+1)
		if closing < 0 {
			return extent{from: open}, 0, false
		}
		if end = skipPadding(closing + 1); end == len(text) || text[end] == separator || text[end] == '\n' {
			return extent{open + 1, closing, true}, end, true
		}
		if strings.Contains(text[open:closing], "\n") {
			return extent{from: open}, 0, false
		}
		// More follows the quote, as in `"a" + b`, so the quotes are part of the text.
	}
	for end = start; end < len(text) && text[end] != separator && text[end] != '\n'; {
		end++
	}
	return extent{start, end, false}, end, true
}

// closingQuote finds the next quote that is not doubled, or −1.
func closingQuote(text string, at int) int {
	for {
		i := strings.IndexByte(text[at:], '"')
		if i < 0 {
			return -1
		}
		if at += i; !strings.HasPrefix(text[at:], `""`) {
			return at
		}
		at += 2
	}
}

// text returns the field with its doubled quotes made single.
func (f field) text() source.Span {
	if !f.quoted || !strings.Contains(f.String(), `""`) {
		return f.Span
	}
	line, column := f.Position()
	return source.Excerpt(f.File.Name, line, column, strings.ReplaceAll(f.String(), `""`, `"`))
}

// isPadding includes the no-break and zero-width spaces that come with pasted text.
func isPadding(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

func trim(s source.Span) source.Span {
	s.End = s.Start + len(strings.TrimRightFunc(s.String(), isPadding))
	s.Start = s.End - len(strings.TrimLeftFunc(s.String(), isPadding))
	return s
}
