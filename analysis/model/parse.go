package model

import (
	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/source"
)

// Parse reads a model, in any common encoding. The name stands in errors; one
// that ends in .ode marks an XPPAUT file.
func Parse(name string, text []byte) (*Model, error) {
	span, err := source.Decode(name, text)
	if err != nil {
		return nil, err
	}
	spec, err := system.Parse(span)
	if err != nil {
		return nil, err
	}
	s, err := system.New(spec)
	return (*Model)(s), err
}
