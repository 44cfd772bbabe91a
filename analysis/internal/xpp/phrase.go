package xpp

import (
	"slices"
	"strings"
	"unicode"

	"github.com/recount/recount/internal/source"
)

// phrase is text that knows where each of its bytes came from. XPPAUT joins
// continued lines and fills in array indices before it reads any name, so a
// statement is seldom one stretch of the file.
type phrase struct {
	text string
	file *source.File
	from []int32 // an offset in the file for each byte, and one for the end
}

func phraseOf(s source.Span) phrase {
	p := phrase{text: s.String(), file: s.File, from: make([]int32, s.End-s.Start+1)}
	for i := range p.from {
		p.from[i] = int32(s.Start + i)
	}
	return p
}

func (p phrase) span() source.Span {
	return source.Span{File: p.file, Start: int(p.from[0]), End: int(p.from[len(p.text)])}
}

func (p phrase) slice(from, to int) phrase {
	return phrase{p.text[from:to], p.file, p.from[from : to+1]}
}

func (p phrase) after(offset int) phrase { return p.slice(offset, len(p.text)) }

// replaced returns other text that stands in the place of p.
func (p phrase) replaced(text string) phrase {
	return phrase{text, p.file, append(slices.Repeat(p.from[:1], len(text)), p.from[len(p.text)])}
}

// join concatenates one or more phrases.
func join(parts []phrase) phrase {
	var text strings.Builder
	var from []int32
	for _, p := range parts {
		text.WriteString(p.text)
		from = append(from, p.from[:len(p.text)]...)
	}
	last := parts[len(parts)-1]
	return phrase{text.String(), last.file, append(from, last.from[len(last.text)])}
}

func isBlank(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// cutWhile splits p before the first character that is not of a class.
func (p phrase) cutWhile(class func(rune) bool) (head, rest phrase) {
	n := len(p.text) - len(strings.TrimLeftFunc(p.text, class))
	return p.slice(0, n), p.after(n)
}

func (p phrase) trimLeft() phrase {
	_, rest := p.cutWhile(isBlank)
	return rest
}

// cutName splits off the name that p begins with, which may be empty.
func (p phrase) cutName() (name, rest phrase) {
	first := true
	return p.trimLeft().cutWhile(func(r rune) bool {
		digit := '0' <= r && r <= '9' && !first
		first = false
		return digit || r == '_' || unicode.IsLetter(r)
	})
}

// cutSign removes blanks and then one of the signs, if p begins so.
func (p phrase) cutSign(signs ...string) (rest phrase, found bool) {
	rest = p.trimLeft()
	for _, sign := range signs {
		if strings.HasPrefix(rest.text, sign) {
			return rest.after(len(sign)), true
		}
	}
	return p, false
}
