package model

import (
	"path"
	"slices"
	"strings"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/analysis/internal/xpp"
	"github.com/recount/recount/internal/source"
)

// Parse reads a model, in any common encoding. The name stands in errors; one
// that ends in .ode marks an XPPAUT file.
func Parse(name string, text []byte) (*Model, error) {
	span, err := source.Decode(name, text)
	if err != nil {
		return nil, err
	}
	parse := system.Parse
	if strings.EqualFold(path.Ext(name), ".ode") {
		parse = xpp.Parse
	}
	spec, err := parse(span)
	if err != nil {
		return nil, err
	}
	s, err := system.New(spec)
	return (*Model)(s), err
}

// Notes names, by line, what an XPPAUT file holds that the model does not use
// or reads in a way that may surprise. A program should show them to its user.
func (m *Model) Notes() []string { return slices.Clone(m.sys().Spec().Notes) }
