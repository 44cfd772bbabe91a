package calc

import (
	"cmp"
	"errors"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/formula"
	"github.com/recount/recount/reports/internal/scope"
)

// CheckRow checks a row of a table against the value of its compute column.
// If an analysis gives no result the row is undecided, and that is no error.
func (k *Kernel) CheckRow(row scope.Row) error {
	var options numberOptions
	if row.Formula.String() != "" {
		options.paper = &check.Paper{Steps: splitSteps(row.Formula.String()), Model: k.latest()}
	}
	if strings.TrimSpace(row.Compute.String()) == "" {
		if options.paper == nil {
			return row.At.Errorf("this row has nothing in its compute column").
				Hintf(`write an expression such as model.equilibria()[0].state.x, or untestable("the reason")`)
		}
		return k.judgeRow(row, check.Number{Paper: options.paper})
	}
	var verdictErr error
	err := k.evaluate(row.Compute, func(v starlark.Value) error {
		if _, isNumber := interp.AsNumber(v); isNumber && options.paper == nil {
			options.paper = k.asFormula(row.Compute.String())
		}
		computed, err := k.computed(row.Statement, v, options)
		if err == nil {
			verdictErr = k.judgeRow(row, computed) // while the session runs, since the judge may call back
		}
		return cmp.Or(err, k.fault)
	})
	if err != nil && k.failure != nil {
		return k.judgeRow(row, k.failure)
	}
	return cmp.Or(err, verdictErr)
}

// judgeRow places at the row any error that has no place in the table's file.
func (k *Kernel) judgeRow(row scope.Row, computed any) error {
	_, err := k.scope.Check(row.Statement, computed)
	fault, placed := errors.AsType[*source.Error](err)
	switch {
	case err == nil || placed && row.At.File != nil && fault.At.File != nil && fault.At.File.Name == row.At.File.Name:
		return err
	case placed && row.Formula.String() != "":
		return &source.Error{At: row.Formula, Message: fault.Message, Hint: fault.Hint}
	case placed:
		return &source.Error{At: row.At, Message: fault.Message, Hint: fault.Hint}
	}
	return row.At.Errorf("%v", err)
}

// asFormula returns plain arithmetic in the model's parameters, such as
// pi/(2*model.r), as a formula in which slips can be sought. It is nil for any other code.
func (k *Kernel) asFormula(code string) *check.Paper {
	text, m := strings.NewReplacer("model.parameters.", "", "model.", "", "cmath.", "?", "math.tau", "?", "math.exp", "exp", "math.e", "?", "math.", "").Replace(code), k.latest()
	if m == nil || !strings.ContainsAny(text, "+-*/(") || strings.ContainsAny(text, `#;="'?`) {
		return nil
	}
	parser := formula.Parser{Names: each(m.Params(), expr.Canonical)}
	if _, err := parser.Formula(source.Text("compute", text)); err != nil {
		return nil
	}
	return &check.Paper{Steps: []string{text}, Model: m}
}
