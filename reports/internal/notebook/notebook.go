// Package notebook splits a notebook's text into its front matter, its prose and its fenced cells.
package notebook

import (
	"regexp"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/recount/recount/internal/source"
)

// Limits on a notebook. Markdown that nests deeper takes time that grows with the square of its size.
const (
	MaxCells   = 5000
	MaxNesting = 100
)

// Notebook is a parsed notebook.
type Notebook struct {
	Front
	Parts []Part
	// Unbraced holds the first fences that look like cells whose braces were forgotten.
	Unbraced []source.Span
}

// Part is a fenced cell, or the prose between two.
type Part struct {
	// Kind is what stands in the fence's braces, in lower case. It is empty for prose.
	Kind string
	// Info is the rest of the fence's line, and Fence all of that line.
	Info, Fence source.Span
	Body        source.Span
}

var cellInfo = regexp.MustCompile(`^\{\s*([\pL-]+)\s*([^}]*)\}\s*`)

// Parse reads a notebook. isCell decides about each fence with a word in
// braces: whether it is a cell, stays prose, or is a mistake.
func Parse(file source.Span, isCell func(Part) (bool, error)) (*Notebook, error) {
	if strings.TrimSpace(file.String()) == "" {
		return nil, file.Errorf("the notebook is empty").Hintf("`recount new DIR` writes one to start from")
	}
	front, body, err := readFront(file)
	if err != nil {
		return nil, err
	}
	if err := checkNesting(body); err != nil {
		return nil, err
	}
	nb := &Notebook{Front: front}
	done := 0
	prose := func(upTo, resume int) {
		if span := body.Slice(done, upTo); strings.TrimSpace(span.String()) != "" {
			nb.Parts = append(nb.Parts, Part{Body: span})
		}
		done = resume
	}
	root := parse(body)
	if h, ok := root.FirstChild().(*ast.Heading); ok && h.Level == 1 && nb.Title == "" && h.Lines().Len() == 1 && strings.HasPrefix(strings.TrimSpace(body.String()), "#") {
		title := h.Lines().At(0)
		nb.Title, done = body.Slice(title.Start, title.Stop).String(), lineEnd(body.String(), title.Stop)
	}
	err = ast.Walk(root, func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		fence, ok := n.(*ast.FencedCodeBlock)
		if !ok || !entering || fence.Info == nil {
			return ast.WalkContinue, nil
		}
		part, start, end := cut(body, fence)
		if part.Kind == "" {
			if len(nb.Unbraced) < maxUnbraced && unbraced(body, fence) {
				nb.Unbraced = append(nb.Unbraced, body.Slice(fence.Info.Segment.Start, fence.Info.Segment.Stop))
			}
			return ast.WalkContinue, nil
		}
		if cell, err := isCell(part); !cell || err != nil {
			return ast.WalkContinue, err
		}
		if err := checkFence(part, fence, body.Slice(part.Body.End-body.Start, end), len(nb.Parts)); err != nil {
			return ast.WalkStop, err
		}
		prose(start, end)
		nb.Parts = append(nb.Parts, part)
		return ast.WalkContinue, nil
	})
	prose(len(body.String()), 0)
	return nb, err
}

func parse(markdown source.Span) ast.Node {
	return goldmark.DefaultParser().Parse(text.NewReader([]byte(markdown.String())))
}

const maxUnbraced = 20

var callsCheck = regexp.MustCompile(`(?m)^\s*check\(`)

func unbraced(body source.Span, fence *ast.FencedCodeBlock) bool {
	info := body.Slice(fence.Info.Segment.Start, fence.Info.Segment.Stop).String()
	switch language, _, _ := strings.Cut(strings.ToLower(info), " "); language {
	case "calc", "model":
		return true
	case "python", "py", "starlark":
		lines := fence.Lines()
		return lines.Len() > 0 && callsCheck.MatchString(body.Slice(lines.At(0).Start, lines.At(lines.Len()-1).Stop).String())
	}
	return false
}

func checkFence(part Part, fence ast.Node, closing source.Span, parts int) error {
	switch {
	case fence.Parent().Kind() != ast.KindDocument:
		return part.Fence.Errorf("a cell cannot stand inside a list or a quotation").Hintf("start its fence at the left margin")
	case strings.TrimSpace(closing.String()) == "":
		return part.Fence.Errorf("this cell is never closed").Hintf("end it with a line of ```")
	case parts >= 2*MaxCells:
		return part.Fence.Errorf("the notebook has more than the limit of %d cells", MaxCells)
	}
	return nil
}

func checkNesting(body source.Span) error {
	offset := 0
	for line := range strings.Lines(body.String()) {
		markers := line[:len(line)-len(strings.TrimLeft(line, " \t>-+*.)0123456789"))]
		if strings.Count(markers, ">")+strings.Count(markers, "- ")+strings.Count(markers, "* ")+strings.Count(markers, "+ ")+
			strings.Count(markers, ". ")+strings.Count(markers, ") ") > MaxNesting {
			return body.Slice(offset, offset).Errorf("lists and quotations are nested deeper than the limit of %d", MaxNesting)
		}
		offset += len(line)
	}
	return nil
}

// cut returns a fence as a part, and the offsets of its first line and of the end of its last.
func cut(body source.Span, fence *ast.FencedCodeBlock) (part Part, start, end int) {
	s, info := body.String(), fence.Info.Segment
	match := cellInfo.FindStringSubmatchIndex(s[info.Start:info.Stop])
	if match == nil {
		return Part{}, 0, 0
	}
	start = strings.LastIndexByte(s[:info.Start], '\n') + 1
	first := lineEnd(s, info.Stop)
	last := first
	if lines := fence.Lines(); lines.Len() > 0 {
		last = lines.At(lines.Len() - 1).Stop
	}
	part = Part{
		Kind:  strings.ToLower(s[info.Start+match[2] : info.Start+match[3]]),
		Info:  body.Slice(info.Start+match[1], info.Stop),
		Fence: body.Slice(start, info.Stop), Body: body.Slice(first, last),
	}
	if part.Info.String() == "" { // {model name}, as knitr spells it
		part.Info = body.Slice(info.Start+match[4], info.Start+match[5])
	}
	return part, start, lineEnd(s, last)
}

// lineEnd returns the offset just after the line that holds the offset i.
func lineEnd(s string, i int) int {
	if n := strings.IndexByte(s[i:], '\n'); n >= 0 {
		return i + n + 1
	}
	return len(s)
}
