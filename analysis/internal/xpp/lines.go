package xpp

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/recount/recount/analysis/internal/system"
	"github.com/recount/recount/internal/source"
)

// maxBytes is the most text that the statements may hold, with their arrays written out.
const maxBytes = 2 << 20

func tooLong(at source.Span) error {
	return at.Errorf("with its arrays written out, the model is longer than the limit of %d MiB", maxBytes>>20)
}

var (
	doneLine    = regexp.MustCompile(`(?i)^(d|do|don|done)\s*$|^done\s+\pL`)
	includeLine = regexp.MustCompile(`^#include\s+\S+\s*$`)
)

// readLines returns the statements before "done", without comments and with continued lines joined.
func readLines(text source.Span) ([]phrase, error) {
	var statements, pending []phrase
	offset, size := 0, 0
	flush := func() {
		if len(pending) > 0 {
			statements, pending = append(statements, join(pending)), nil
		}
	}
	for raw := range strings.Lines(text.String()) {
		code := strings.TrimLeftFunc(raw, isBlank)
		start := offset + len(raw) - len(code)
		if len(pending) > 0 && code != "" {
			start, code = offset, raw // blanks may separate the items of a list
		}
		offset += len(raw)
		if includeLine.MatchString(code) {
			return nil, text.Slice(start, start).Errorf("#include is not supported").Hintf("paste that file's lines in its place")
		}
		code, _, _ = strings.Cut(code, "#")
		code, continued := strings.CutSuffix(strings.TrimRightFunc(code, isBlank), `\`)
		if len(pending) == 0 && doneLine.MatchString(code) {
			break
		}
		if size += len(code); size > maxBytes {
			return nil, tooLong(text.Slice(start, start))
		}
		if code != "" && (len(pending) > 0 || !isComment(code)) {
			pending = append(pending, phraseOf(text.Slice(start, start+len(code))))
		}
		if !continued {
			flush()
		}
	}
	flush()
	return statements, nil
}

// isComment recognizes the comments that do not begin with #. A % alone, or before an index, bounds a block.
func isComment(code string) bool {
	rest, percent := strings.CutPrefix(code, "%")
	return code[0] == '"' || percent && rest != "" && !strings.HasPrefix(strings.TrimSpace(rest), "[")
}

var (
	bracketPattern = regexp.MustCompile(`\[[^\[\]]*\]`)
	rangePattern   = regexp.MustCompile(`\[\s*(\d{1,9})\s*\.\.\s*(\d{1,9})\s*\]`)
	indexPattern   = regexp.MustCompile(`^\[\s*(?:(\d{1,9})|[jJ]\s*(?:([-+*])\s*(\d{1,9}))?)\s*\]$`)
)

// expandArrays writes out each line that has a range such as [1..5], and each block from %[1..5] to %.
func expandArrays(statements []phrase) ([]phrase, error) {
	var out []phrase
	size := 0
	for len(statements) > 0 {
		head := statements[0]
		body, rest, err := cutBlock(statements)
		if err != nil {
			return nil, err
		}
		statements = rest
		span, err := rangeOf(head)
		if err != nil {
			return nil, err
		}
		for j := span.lo; j <= span.hi; j++ {
			for _, s := range body {
				filled, err := span.fill(s, j)
				if err != nil {
					return nil, err
				}
				if size += len(s.text); size > maxBytes {
					return nil, tooLong(head.span())
				}
				out = append(out, filled)
			}
		}
	}
	return out, nil
}

// cutBlock splits off the statements that the first one's range applies to.
func cutBlock(statements []phrase) (body, rest []phrase, err error) {
	head := statements[0]
	switch {
	case head.text == "%":
		return nil, statements[1:], nil // an empty comment
	case head.text[0] != '%':
		return statements[:1], statements[1:], nil
	case !rangePattern.MatchString(head.text):
		return nil, nil, badRange(head)
	}
	for i, s := range statements[1:] {
		if s.text == "%" {
			return statements[1 : i+1], statements[i+2:], nil
		}
	}
	return nil, nil, head.span().Errorf("this block is never closed").Hintf("end it with a line that holds only %%")
}

func badRange(at phrase) error {
	return at.span().Errorf("the ends of a range must be whole numbers").Hintf("write them out, as in [1..20]")
}

// indexRange is the values of j in a line or block. A line without a range is read once.
type indexRange struct {
	text   string
	lo, hi int
}

func rangeOf(head phrase) (indexRange, error) {
	match := rangePattern.FindStringSubmatchIndex(head.text)
	if match == nil {
		return indexRange{}, nil
	}
	at := head.slice(match[0], match[1])
	lo, _ := strconv.Atoi(head.text[match[2]:match[3]])
	hi, _ := strconv.Atoi(head.text[match[4]:match[5]])
	switch {
	case lo > hi:
		return indexRange{}, at.span().Errorf("this range is empty").Hintf("write [%d..%d]", hi, lo)
	case hi-lo >= system.MaxDim:
		return indexRange{}, at.span().Errorf("this range is longer than the limit of %d", system.MaxDim)
	}
	return indexRange{at.text, lo, hi}, nil
}

// fill replaces each bracket in s by its value. As in XPPAUT this is done to the text, so x[j+1] becomes the name x2.
func (r indexRange) fill(s phrase, j int) (phrase, error) {
	var parts []phrase
	end := 0
	for _, match := range bracketPattern.FindAllStringIndex(s.text, -1) {
		bracket := s.slice(match[0], match[1])
		value, ok := r.index(bracket.text, j)
		switch {
		case ok:
			parts, end = append(parts, s.slice(end, match[0]), bracket.replaced(strconv.Itoa(value))), match[1]
		case strings.Contains(bracket.text, "..") && r.text == "":
			return s, badRange(bracket)
		case r.text != "":
			return s, bracket.span().Errorf("this index cannot be read").Hintf("within %s, write [j], [j+1], [j-1] or [j*2]", r.text)
		}
	}
	if parts == nil {
		return s, nil
	}
	return join(append(parts, s.after(end))), nil
}

func (r indexRange) index(bracket string, j int) (int, bool) {
	match := indexPattern.FindStringSubmatch(bracket)
	if match == nil {
		return j, bracket == r.text
	}
	operand, _ := strconv.Atoi(match[1] + match[3])
	switch {
	case match[1] != "":
		return operand, true
	case match[2] == "-":
		j -= operand
	case match[2] == "*":
		j *= operand
	default:
		j += operand
	}
	return j, r.text != ""
}
