package export

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/recount/recount/internal/source"
)

// ErrorText is an error's message without the folder of the file that it is
// about, which is nobody's business once the report is published.
func ErrorText(err error) string {
	message, excerpt, quotes := strings.Cut(err.Error(), "\n")
	file, _, _ := strings.Cut(message, ": ")
	if located, ok := errors.AsType[*source.Error](err); ok && located.At.File != nil {
		file = located.At.File.Name
	} else if !filepath.IsAbs(file) {
		file = ""
	}
	if dir, _ := filepath.Split(file); dir != "" {
		message = strings.ReplaceAll(strings.TrimPrefix(message, dir), ": "+dir, ": ")
	}
	if quotes {
		return message + "\n" + excerpt
	}
	return message
}
