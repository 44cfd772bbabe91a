// Package table reads tables of printed values as people and spreadsheets save them.
//
// It does not use encoding/csv, which cannot say where a trimmed field stands,
// and either refuses the bare quotes of an expression such as f("tau") or lets a
// stray quote swallow the following rows.
package table

import (
	"errors"
	"fmt"
	"slices"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/printed"
)

// MaxRows is the largest number of rows in a table.
const MaxRows = 100_000

// maxFaults is how many bad rows one error describes.
const maxFaults = 20

// Row is one row below the header.
type Row struct {
	// At is the whole row.
	At source.Span
	// Mark is the decimal mark that the printed column proves. Read the row's printed text with it.
	Mark printed.Mark

	header *header
	fields []source.Span
}

// Field returns the text of a column, without its padding and quotes. The column
// is a required one, or id, where, what, printed, compute, formula, expect or tolerance.
// If the row lacks it, the text is empty and stands at the row's end.
func (r Row) Field(column string) source.Span {
	if i, ok := r.header.columns[column]; ok && i < len(r.fields) {
		return r.fields[i]
	}
	return source.Span{File: r.At.File, Start: r.At.End, End: r.At.End}
}

// Read finds the header that names the required columns, and returns the rows
// below it. It passes over titles, empty rows, comments and repeats of the header.
// Any other row that it cannot read is a *source.Error, and the error joins them.
func Read(text source.Span, required ...string) ([]Row, error) {
	lines := newReader(text)
	h, err := findHeader(lines, required)
	if err != nil {
		return nil, err
	}
	var rows []Row
	var bad faults
	for !lines.done() && len(bad) <= maxFaults {
		rec, fault := lines.record(h.separator)
		if fault == nil && h.skips(rec) {
			continue
		}
		if len(rows) == MaxRows {
			return nil, rec.at.Errorf("the table has more than the limit of %d rows", MaxRows).Hintf("split it into several files")
		}
		row := h.row(rec)
		if fault == nil {
			fault = checkRow(row, rec)
		}
		if fault != nil {
			bad = append(bad, fault)
			continue
		}
		rows = append(rows, row)
	}
	bad = append(bad, settleMark(rows)...)
	if len(bad) > 0 {
		return nil, bad.join()
	}
	// A table that computes its own values is the whole check, and must not pass by being empty.
	if len(rows) == 0 && slices.Contains(required, "compute") {
		return nil, h.at.Errorf("the table has no rows below its header").Hintf("add a row for each printed value")
	}
	return rows, nil
}

// settleMark gives the rows their decimal mark, and finds the numbers that it leaves with two readings.
func settleMark(rows []Row) faults {
	texts := make([]string, len(rows))
	for i, row := range rows {
		texts[i] = row.Field("printed").String()
	}
	mark := printed.MarkOf(texts...)
	var bad faults
	for i := range rows {
		rows[i].Mark = mark
		if fault := ambiguity(rows[i].Field("printed"), mark); fault != nil && len(bad) <= maxFaults {
			bad = append(bad, fault)
		}
	}
	return bad
}

func ambiguity(field source.Span, mark printed.Mark) *source.Error {
	for _, read := range []func(printed.Mark) error{
		func(m printed.Mark) error { _, err := m.Parse(field.String()); return err },
		func(m printed.Mark) error { _, err := m.ParseIntervals(field.String()); return err },
	} {
		var e *printed.Error
		if err := read(mark); err == nil {
			return nil
		} else if !errors.Is(err, printed.ErrAmbiguous) || !errors.As(err, &e) {
			continue
		}
		// A claim in words may begin with such a number, and is not read as one under either mark.
		if read(printed.Point) == nil || read(printed.Comma) == nil {
			return field.Slice(e.Offset, e.Offset).Errorf("%s", e.Message).Hintf("%s", e.Hint)
		}
	}
	return nil
}

type faults []*source.Error

// join lists the first faults, in the order of their lines.
func (f faults) join() error {
	slices.SortStableFunc(f, func(a, b *source.Error) int {
		lineA, _ := a.At.Position()
		lineB, _ := b.At.Position()
		return lineA - lineB
	})
	var errs []error
	for _, fault := range f[:min(len(f), maxFaults)] {
		errs = append(errs, fault)
	}
	if len(f) > maxFaults {
		errs = append(errs, fmt.Errorf("%s: more rows cannot be read; these are the first %d", f[0].At.File.Name, maxFaults))
	}
	return errors.Join(errs...)
}
