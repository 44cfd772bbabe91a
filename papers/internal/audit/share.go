package audit

import (
	"encoding/binary"
	"math"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/reports"
	"github.com/recount/recount/reports/check"
)

// Shared returns the same domain to every cell that names it, so that its samples are drawn once.
func Shared(c *reports.Cell, name string, d check.Domain) *check.Domain {
	return reports.Once(c, name, func() (*check.Domain, error) { return &d, nil })
}

// PerDraw runs a search once for each set of values that m gives the parameters.
// Domains with the same ranges and seed share their draws, and so their searches.
func PerDraw[T any](c *reports.Cell, name string, m *model.Model, params []string, search func() (T, error)) (found T, err error) {
	known := reports.Once(c, name, func() (map[string]T, error) { return map[string]T{}, nil })
	key := make([]byte, 0, 8*len(params))
	for _, param := range params {
		v, err := m.Param(param)
		if err != nil {
			return found, err
		}
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(v))
	}
	found, ok := known[string(key)]
	if !ok {
		if found, err = search(); err == nil {
			known[string(key)] = found
		}
	}
	return found, err
}
