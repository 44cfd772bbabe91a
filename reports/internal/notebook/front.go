package notebook

import (
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/document"
)

// Format is the version of the notebook format, which front matter may state as "recount: 1".
const Format = 1

// Front is a notebook's front matter. Keys of other tools are passed over.
type Front struct {
	document.Front
	// Published names the file of printed values. The default is published.csv.
	Published string
}

var (
	frontMatter = regexp.MustCompile(`(?s)^\s*---[ \t]*\n(.*?\n)??(---|\.\.\.)[ \t]*(\n|$)`)
	yamlLine    = regexp.MustCompile(`^yaml: (line (\d+): )?`)
)

// readFront returns the front matter, and the text after it.
func readFront(file source.Span) (Front, source.Span, error) {
	front := Front{Published: "published.csv"}
	match := frontMatter.FindStringSubmatchIndex(file.String())
	if match == nil {
		return front, file, nil
	}
	block, body := file.Slice(max(match[2], 0), max(match[3], 0)), file.Slice(match[1], file.End-file.Start)
	var root yaml.Node
	if err := yaml.Unmarshal([]byte(block.String()), &root); err != nil {
		message, line := err.Error(), 1
		if m := yamlLine.FindStringSubmatch(message); m != nil {
			line, _ = strconv.Atoi(m[2])
			message = message[len(m[0]):]
		}
		return front, body, lineOf(block, line).Errorf("the front matter cannot be read: %s", message).Hintf("put a value that holds a colon in double quotes")
	}
	if len(root.Content) == 0 {
		return front, body, nil
	}
	if root.Content[0].Kind != yaml.MappingNode {
		return front, file, nil // two rules with prose between them
	}
	pairs := root.Content[0].Content
	for i := 0; i < len(pairs); i += 2 {
		value := strings.Join(texts(pairs[i+1]), ", ")
		switch strings.ToLower(pairs[i].Value) {
		case "title":
			front.Title = value
		case "author", "authors":
			front.Authors = texts(pairs[i+1])
		case "citation":
			front.Citation = value
		case "summary":
			front.Summary = value
		case "thumbnail":
			front.Thumbnail = value
		case "published":
			front.Published = value
		case "recount":
			if value != strconv.Itoa(Format) {
				return front, body, lineOf(block, pairs[i].Line).Errorf("this recount reads notebooks of format %d, not %s", Format, value).Hintf("install a later release")
			}
		}
	}
	return front, body, nil
}

// texts returns a value's text, or that of each of its items. Of a mapping with a name, as Quarto gives an author, it takes the name.
func texts(n *yaml.Node) []string {
	if n.Kind == yaml.ScalarNode {
		return []string{strings.TrimSpace(n.Value)}
	}
	var list []string
	for i, item := range n.Content {
		switch {
		case n.Kind == yaml.MappingNode && i%2 == 0 && item.Value == "name":
			return texts(n.Content[i+1])
		case n.Kind != yaml.MappingNode || i%2 == 1:
			list = append(list, texts(item)...)
		}
	}
	return list
}

// lineOf returns the start of a line of text, counted from 1.
func lineOf(text source.Span, line int) source.Span {
	offset := 0
	for range line - 1 {
		offset = lineEnd(text.String(), offset)
	}
	return text.Slice(offset, offset)
}
