package source

import (
	"path/filepath"
	"strings"
)

// Kind is what a user's file holds, as its ending tells.
type Kind int

// The kinds of file.
const (
	Other Kind = iota
	Notebook
	Model
	Table
)

// KindOf returns the kind of the file at path, whatever the letter case of its ending.
func KindOf(path string) Kind {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".md", ".qmd", ".markdown":
		return Notebook
	case ".model", ".ode":
		return Model
	case ".csv", ".tsv", ".txt":
		return Table
	}
	return Other
}
