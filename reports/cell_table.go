package reports

import (
	"errors"
	"strings"

	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/notebook"
)

func init() { cellKinds["table"] = tableCell }

// maxRowFaults is how many faults of one table are listed.
const maxRowFaults = 20

// tableCell checks each row of a file by the expression in its compute column.
func tableCell(x *run, part notebook.Part) {
	cell := &document.Cell{Language: "calc"}
	x.cell(part, cell, func() error {
		if strings.TrimSpace(part.Body.String()) != "" || part.Info.String() == "" {
			return part.Fence.Errorf("a {table} cell names its file, and has no body").Hintf("write ```{table} printed.csv, and close it on the next line")
		}
		if len(x.scope.ModelNames()) == 0 && len(x.doc.Errors) > 0 {
			return nil // the model could not be read, and every row would only say so again
		}
		rows, err := x.scope.Rows(unquote(part.Info.String()), "printed", "compute")
		if err != nil {
			return err
		}
		var faults []error
		var listing []string
		for _, row := range rows {
			listing = append(listing, row.Compute.String())
			err := x.kernel.CheckRow(row)
			if err != nil {
				faults = append(faults, err)
				_, _ = x.scope.Check(row.Statement, errors.New("the row has a fault")) // so that it still stands in the table
			}
			if len(faults) == maxRowFaults || x.scope.Context().Err() != nil {
				faults = append(faults, row.At.Errorf("the rows after this one were not checked"))
				break
			}
		}
		cell.Source = strings.Join(listing, "\n")
		return errors.Join(faults...)
	})
}
