package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
)

// checkRow finds the reason, if there is one, why a row is not what its writer meant.
func checkRow(row Row, rec record) *source.Error {
	for _, fault := range []*source.Error{
		swallowedRows(row.header, rec),
		splitBrackets(row.header, rec),
		splitDecimal(row.header, rec),
		extraField(row.header, rec),
		emptyField(row),
		spreadsheetDamage(row),
	} {
		if fault != nil {
			return fault
		}
	}
	return nil
}

// swallowedRows finds a stray quote, such as a ditto mark, that another one on a later line has closed.
func swallowedRows(h *header, rec record) *source.Error {
	first, _, multiline := strings.Cut(rec.at.String(), "\n")
	if !multiline {
		return nil
	}
	open := strings.LastIndexByte(first, '"')
	if open < 0 || !strings.Contains(first[open:], string(h.separator)) {
		return nil
	}
	if alone, fault := newReader(source.Text("", first[:open]+first[open+1:])).record(h.separator); fault == nil && h.holdsNumber(alone) {
		// A quoted expression may run over lines too, but then the number precedes its quote.
		if number := h.row(alone).Field("printed"); number.Start >= open {
			return unclosedQuote(rec.at.Slice(open, open))
		}
	}
	return nil
}

// splitBrackets finds a list or a call that was cut at its own separator.
func splitBrackets(h *header, rec record) *source.Error {
	for _, column := range []string{"printed", "compute", "formula"} {
		i, ok := h.columns[column]
		if !ok || i+1 >= len(rec.fields) || rec.fields[i].quoted || unclosed(rec.fields[i].String()) <= 0 {
			continue
		}
		depth := 0
		for _, f := range rec.fields[i:] {
			if depth += unclosed(f.String()); depth <= 0 {
				return h.splitError(rec.fields[i].Through(f.Span), column)
			}
		}
	}
	return nil
}

func unclosed(text string) int {
	return strings.Count(text, "(") + strings.Count(text, "[") - strings.Count(text, ")") - strings.Count(text, "]")
}

var (
	wholePart    = regexp.MustCompile(`^[^.\pL]*\d$`)
	fractionPart = regexp.MustCompile(`^\d+`)
)

// splitDecimal finds a decimal comma that was taken for a separator. The row
// is then too long, or else has its digits where the expression should be.
func splitDecimal(h *header, rec record) *source.Error {
	i, ok := h.columns["printed"]
	if !ok || h.separator != ',' || i+1 >= len(rec.fields) {
		return nil
	}
	whole, next := rec.fields[i], rec.fields[i+1]
	if whole.End+1 != next.Start || !wholePart.MatchString(whole.String()) {
		return nil
	}
	digits := fractionPart.FindString(next.String())
	displaced := h.columns["compute"] == i+1 && digits == next.String() && record{fields: rec.fields[i+2:]}.filled() > 0
	if digits == "" || len(rec.fields) <= len(h.fields) && !displaced {
		return nil
	}
	return h.splitError(whole.Through(next.Span), "printed")
}

func (h *header) splitError(whole source.Span, column string) *source.Error {
	const longest = 100
	fault := whole.Errorf("a %s inside the %s field splits this row", h.separatorName(), column)
	if len(whole.String()) > longest {
		return fault.Hintf(`put the field in double quotes, and double the quotes inside it`)
	}
	return fault.Hintf(`put the field in double quotes: "%s"`, source.Printable(strings.ReplaceAll(whole.String(), `"`, `""`)))
}

func (h *header) separatorName() string {
	switch h.separator {
	case ',':
		return "comma"
	case ';':
		return "semicolon"
	case '\t':
		return "tab"
	}
	return string(h.separator)
}

func extraField(h *header, rec record) *source.Error {
	for _, f := range rec.fields[min(len(h.names), len(rec.fields)):] {
		if f.String() != "" {
			return f.Errorf("this row has more fields than the header has columns").
				Hintf("put a field that holds a %s in double quotes, or name the column", h.separatorName())
		}
	}
	return nil
}

// emptyField finds a required field that has no text. Labels may be empty, as under a merged cell.
func emptyField(row Row) *source.Error {
	h := row.header
	for _, column := range h.required {
		at := row.Field(column)
		if at.String() != "" || slices.Contains([]string{"where", "what"}, column) {
			continue
		}
		fault := at.Errorf("this row has nothing in the %s column", column)
		if len(row.fields) == 1 && strings.ContainsAny(row.At.String(), ",;\t") {
			return fault.Hintf("separate its fields with a %s as the header does, or begin it with # if it is a remark", h.separatorName())
		}
		return fault.Hintf("fill it in, or begin the row with # if it is a remark")
	}
	return nil
}

// damage matches what a spreadsheet makes of 5/22, of -1 ± 2i and of a number too wide for its cell.
var damage = regexp.MustCompile(`^(#[A-Z/0]+[?!]|#N/A|##+|Err:\d+|\d+[-. ]+(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)|(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)-\d+|\d+/\d+/\d+|\d{4}-\d\d-\d\d)$`)

func spreadsheetDamage(row Row) *source.Error {
	if at := row.Field("printed"); damage.MatchString(at.String()) {
		return at.Errorf("a spreadsheet has turned this value into %s", at).Hintf("format the column as text, and type the value again")
	}
	return nil
}
