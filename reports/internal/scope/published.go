package scope

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/judge"
	"github.com/recount/recount/reports/internal/table"
)

// published is the file of printed values, which is read when it is first needed.
type published struct {
	file   string
	loaded bool
	err    error
	rows   []judge.Statement
	byID   map[string]int
	asStep map[string]bool
}

// Row is a row of a table of printed values.
type Row struct {
	judge.Statement
	// Compute and Formula are the expression that computes the value, and the paper's own formula. Either may be empty.
	Compute, Formula source.Span
}

// ParseVerdict reads an expected verdict, in any case. It may be empty.
func ParseVerdict(text string) (check.Verdict, error) {
	v := check.Verdict(strings.ToLower(strings.TrimSpace(text)))
	if !slices.Contains([]check.Verdict{"", check.Agrees, check.Truncated, check.Differs, check.Undecided}, v) {
		return "", fmt.Errorf("%q is not a verdict: write agrees, truncated, differs or undecided, or nothing", text)
	}
	return v, nil
}

// Rows reads a table of printed values from the notebook's folder.
func (s *Scope) Rows(file string, required ...string) ([]Row, error) {
	text, err := s.read(file)
	if err != nil {
		return nil, err
	}
	records, err := table.Read(text, required...)
	if err != nil {
		return nil, err
	}
	rows := make([]Row, len(records))
	first := map[string]source.Span{}
	var errs []error
	for i, r := range records {
		id := r.Field("id")
		expect, err := ParseVerdict(r.Field("expect").String())
		if err != nil {
			errs = append(errs, r.Field("expect").Errorf("%v", err))
		}
		if earlier, ok := first[id.String()]; ok && id.String() != "" {
			line, _ := earlier.Position()
			errs = append(errs, id.Errorf("the id %s is already on line %d", id, line))
		}
		first[id.String()] = id
		rows[i] = Row{Compute: r.Field("compute"), Formula: r.Field("formula"), Statement: judge.Statement{
			At: r.Field("printed"), Mark: r.Mark,
			ID: id.String(), Where: r.Field("where").String(), What: r.Field("what").String(),
			Text: r.Field("printed").String(), Tolerance: r.Field("tolerance").String(), Expect: expect,
		}}
		if len(errs) > 20 {
			break
		}
	}
	return rows, errors.Join(errs...)
}

// LoadPublished reads the file of printed values, once.
func (s *Scope) LoadPublished() error {
	p := &s.published
	if !p.loaded {
		var rows []Row
		p.loaded, p.byID, p.asStep = true, map[string]int{}, map[string]bool{}
		if rows, p.err = s.Rows(p.file, "id", "printed"); p.err != nil {
			return p.err
		}
		for i, r := range rows {
			p.rows, p.byID[r.ID] = append(p.rows, r.Statement), i
		}
	}
	return p.err
}

// Published returns the row of the file of printed values that has an id.
func (s *Scope) Published(id string) (judge.Statement, error) {
	if err := s.LoadPublished(); err != nil {
		return judge.Statement{}, err
	}
	p := &s.published
	if i, ok := p.byID[id]; ok {
		return p.rows[i], nil
	}
	ids := make([]string, len(p.rows))
	for i, r := range p.rows {
		ids[i] = r.ID
	}
	if near := source.Closest(id, ids); near != "" {
		return judge.Statement{}, fmt.Errorf("%s has no row %q: did you mean %s?", p.file, id, near)
	}
	return judge.Statement{}, fmt.Errorf("%s has no row %q", p.file, id)
}

// step returns the row that a step of a formula names, if it names one.
func (s *Scope) step(id string) (judge.Statement, bool) {
	p := &s.published
	i, ok := p.byID[id]
	if !ok {
		return judge.Statement{}, false
	}
	p.asStep[id] = true
	return p.rows[i], true
}

// reportUnchecked makes a fault of each printed value that no cell took up.
// After a cell has failed, that is no news.
func (s *Scope) reportUnchecked() {
	if len(s.doc.Errors) > 0 {
		return
	}
	for _, row := range s.published.rows {
		if !s.checked[row.ID] && !s.published.asStep[row.ID] {
			s.doc.Errors = append(s.doc.Errors, row.At.Errorf("no cell checks the row %q", row.ID).Hintf("check it, or say in a cell why it cannot be tested"))
		}
	}
}
