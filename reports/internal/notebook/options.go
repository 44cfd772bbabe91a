package notebook

import (
	"regexp"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
)

var optionLine = regexp.MustCompile(`^:([\w-]+):[ \t]*(.*?)[ \t]*(\n|$)`)

// Options reads the lines of the form ":name: value" that a cell's body begins with, as in MyST, and returns the rest.
func Options(body source.Span, known ...string) (map[string]source.Span, source.Span, error) {
	options := map[string]source.Span{}
	for {
		match := optionLine.FindStringSubmatchIndex(body.String())
		if match == nil {
			return options, body, nil
		}
		name := strings.ToLower(body.Slice(match[2], match[3]).String())
		if !slices.Contains(known, name) {
			return nil, body, body.Errorf("unknown option %s", name).Hintf("the options are %s", strings.Join(known, ", "))
		}
		options[name], body = body.Slice(match[4], match[5]), body.Slice(match[1], body.End-body.Start)
	}
}
