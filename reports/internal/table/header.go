package table

import (
	"regexp"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/printed"
)

// maxTitles is how many lines of text may stand above the header.
const maxTitles = 100

var (
	// known are the columns that mean something. Others are the user's own.
	known = []string{"id", "where", "what", "printed", "compute", "formula", "expect", "tolerance"}
	// Excel reads a first line such as "sep=;" as naming the separator.
	separatorLine = regexp.MustCompile(`(?i)^"?sep=([[:punct:]\t])"?[,;\t ]*$`)
)

type header struct {
	record
	separator byte
	required  []string
	names     []string       // up to the last column that has one
	columns   map[string]int // of the known and the required names
}

// findHeader consumes lines up to the first that names every required column, under any separator.
func findHeader(lines *reader, required []string) (*header, error) {
	separators := ",;\t"
	var titles []source.Span
	nearest := &header{record: record{at: source.Text(lines.name, "")}, required: required}
	for !lines.done() && len(titles) < maxTitles {
		line := lines.nextLine()
		if strings.TrimFunc(line.String(), func(r rune) bool { return isPadding(r) || strings.ContainsRune(`,;"`, r) }) == "" {
			continue
		}
		if match := separatorLine.FindStringSubmatch(line.String()); match != nil {
			separators = match[1] + separators
			continue
		}
		for _, separator := range []byte(separators) {
			h := newHeader(line, separator, required)
			if len(h.missing()) == 0 {
				return h, h.check(titles)
			}
			if len(h.missing()) < len(nearest.missing()) || nearest.names == nil {
				nearest = h
			}
		}
		titles = append(titles, line)
	}
	return nil, nearest.incomplete()
}

func newHeader(line source.Span, separator byte, required []string) *header {
	rec, _ := newReader(line).record(separator) // a line that cannot be cut has no fields, and so no columns
	h := &header{record: rec, separator: separator, required: required, columns: map[string]int{}}
	for i, f := range rec.fields {
		name := columnName(f)
		h.names = append(h.names, name)
		if _, seen := h.columns[name]; !seen && (slices.Contains(known, name) || slices.Contains(required, name)) {
			h.columns[name] = i
		}
	}
	for len(h.names) > 0 && h.names[len(h.names)-1] == "" {
		h.names = h.names[:len(h.names)-1]
	}
	return h
}

func columnName(f field) string {
	return strings.ToLower(strings.TrimFunc(f.String(), func(r rune) bool {
		return isPadding(r) || strings.ContainsRune(`#*:'"`, r)
	}))
}

func (h *header) missing() []string {
	return slices.DeleteFunc(slices.Clone(h.required), h.has)
}

func (h *header) has(column string) bool {
	_, ok := h.columns[column]
	return ok
}

// incomplete explains why the line that is most like a header is not one.
func (h *header) incomplete() error {
	missing, example := h.missing(), strings.Join(h.required, ",")
	if len(missing) == len(h.required) {
		return h.at.Errorf("the table has no header that names its columns").
			Hintf("begin it with %s, separated by commas, semicolons or tabs", example)
	}
	if err := h.misspelled(missing); err != nil {
		return err
	}
	return h.at.Errorf("the header has no column %q", missing[0]).Hintf("the table needs the columns %s", example)
}

// misspelled finds a column whose name is close to one of those wanted.
func (h *header) misspelled(wanted []string) error {
	for i, name := range h.names {
		if near := source.Closest(name, wanted); near != "" && !h.has(name) && !h.has(near) {
			return h.fields[i].Errorf("the header has no column %q", near).
				Hintf("did you mean %s in place of %s? If not, give this column a different name", near, source.Printable(name))
		}
	}
	return nil
}

// check refuses a header under which a column or a row would go unread.
func (h *header) check(titles []source.Span) error {
	for i, name := range h.names {
		if first, ok := h.columns[name]; ok && first != i {
			return h.fields[i].Errorf("there are two columns named %q", name).Hintf("rename or remove one")
		}
	}
	if err := h.misspelled([]string{"expect", "tolerance"}); err != nil {
		return err
	}
	for _, title := range titles {
		if rec, fault := newReader(title).record(h.separator); fault == nil && !isComment(rec) && h.holdsNumber(rec) {
			return title.Errorf("this row stands above the header").Hintf("move it below the header, or begin it with # if it is a title")
		}
	}
	return nil
}

// holdsNumber reports whether a record would be a whole row with a printed number.
func (h *header) holdsNumber(rec record) bool {
	row := h.row(rec)
	_, err := printed.Comma.Parse(row.Field("printed").String())
	if err != nil {
		_, err = printed.Point.Parse(row.Field("printed").String())
	}
	return err == nil && emptyField(row) == nil
}

// skips reports whether a record is empty, a comment, or the header over again.
func (h *header) skips(rec record) bool {
	if rec.filled() == 0 {
		return true
	}
	// A row may begin with # too, as in "#3", so a comment is what cannot be a row.
	if isComment(rec) && emptyField(h.row(rec)) != nil {
		return true
	}
	for name, i := range h.columns {
		if i >= len(rec.fields) || columnName(rec.fields[i]) != name {
			return false
		}
	}
	return true
}

func isComment(rec record) bool { return strings.HasPrefix(trim(rec.at).String(), "#") }

// row keeps the fields of a record that lie in columns with a meaning.
func (h *header) row(rec record) Row {
	row := Row{At: rec.at, header: h, fields: make([]source.Span, min(len(rec.fields), len(h.names)))}
	for name, i := range h.columns {
		if i < len(row.fields) {
			row.fields[i] = unguard(rec.fields[i].text(), name == "compute" || name == "formula")
		}
	}
	return row
}

// unguard removes what keeps a spreadsheet from reformatting a cell: '0.6390 or ="0.6390".
// In code an apostrophe may open a string, so there it must lack a partner.
func unguard(s source.Span, code bool) source.Span {
	text := s.String()
	switch {
	case len(text) < 2:
	case len(text) > 2 && strings.HasPrefix(text, `="`) && strings.IndexByte(text[2:], '"') == len(text)-3:
		return trim(s.Slice(2, len(text)-1))
	case text[0] != '\'':
	case code && strings.Count(text, "'")%2 == 0:
	case !code && text[len(text)-1] == '\'':
		return trim(s.Slice(1, len(text)-1))
	default:
		return trim(s.Slice(1, len(text)))
	}
	return s
}
