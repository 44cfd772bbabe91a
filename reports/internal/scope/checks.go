package scope

import (
	"fmt"
	"strconv"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/judge"
)

// Group starts a table, such as "Table 2", for the checks that follow in this cell.
func (s *Scope) Group(label, caption string) {
	s.verdicts = &document.Verdicts{Label: label, Caption: caption}
}

// Check judges a statement, and shows the verdict. One without an id is given
// one. A cause that needs the other rows is only found when the run ends.
func (s *Scope) Check(statement judge.Statement, computed any) (check.Result, error) {
	if len(s.doc.Checks) == MaxChecks {
		return check.Result{}, fmt.Errorf("the report has more than the limit of %d checks", MaxChecks)
	}
	if s.checked[statement.ID] {
		return check.Result{}, fmt.Errorf("%q is checked twice", statement.ID)
	}
	for n := len(s.doc.Checks) + 1; statement.ID == "" || s.checked[statement.ID]; n++ {
		statement.ID = "check-" + strconv.Itoa(n)
	}
	c, err := s.judge.Check(s.ctx, statement, computed)
	if err != nil {
		return check.Result{}, err
	}
	table := s.verdicts
	if table == nil {
		table = &document.Verdicts{}
	}
	if len(table.Checks) == 0 {
		s.show(table)
	}
	c.Cell, s.verdicts, s.checked[c.ID] = s.cell.ID, table, true
	table.Checks, s.doc.Checks = append(table.Checks, c), append(s.doc.Checks, c)
	return c.Result, nil
}

// Finish explains the discrepancies, and groups them into findings: first as the notebook does, then by cause.
func (s *Scope) Finish(declared []Finding) {
	s.reportUnchecked()
	s.judge.Explain()
	s.findings(declared)
	s.doc.Settings = append(s.doc.Settings, s.judge.Settings()...)
}
