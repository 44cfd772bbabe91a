package prose

import (
	"bytes"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
)

// maxInline is how far, in bytes, the end of an inline formula is sought.
const maxInline = 4000

var kindMath = ast.NewNodeKind("Math")

// math is a formula within a line.
type math struct {
	ast.BaseInline
	tex string
}

func (*math) Kind() ast.NodeKind              { return kindMath }
func (n *math) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

// scanMath reads the formula that s begins with, and returns its TeX and its
// length in s, or 0 if the dollar sign is only a dollar sign.
//
// The rule is Pandoc's: no space inside either dollar, and no digit after the
// second. GitHub's $`…`$ is read too.
func scanMath(s []byte) (tex string, length int) {
	s = s[:min(len(s), maxInline)]
	for _, pair := range [...]struct{ open, close, style string }{{"$`", "`$", ""}, {"$$", "$$", `\displaystyle `}} {
		if rest, ok := bytes.CutPrefix(s, []byte(pair.open)); ok {
			if body, _, closed := bytes.Cut(rest, []byte(pair.close)); closed && len(body) > 0 {
				return pair.style + string(body), len(body) + 4
			}
			return "", 0
		}
	}
	end := closingDollar(s)
	if end < 2 || util.IsSpace(s[1]) || util.IsSpace(s[end-1]) {
		return "", 0
	}
	if end+1 < len(s) {
		// In "$10 ($x$)" a price stands before the dollar that opens a formula.
		next := s[end+1]
		price := util.IsNumeric(s[1]) && bytes.ContainsAny(s[1:end], " \n|")
		if util.IsNumeric(next) || price && (util.IsAlphaNumeric(next) || next == '\\') {
			return "", 0
		}
	}
	return string(s[1:end]), end + 1
}

// closingDollar returns the index of the next dollar sign outside braces, or else of the first, or -1.
func closingDollar(s []byte) int {
	depth, first := 0, -1
	for i := 1; i < len(s) && s[i] != '`'; i++ {
		switch s[i] {
		case '\\':
			i++
		case '{':
			depth++
		case '}':
			depth--
		case '$':
			if depth <= 0 {
				return i
			}
			if first < 0 {
				first = i
			}
		}
	}
	return first
}

type mathParser struct{}

func (mathParser) Trigger() []byte { return []byte{'$'} }

func (mathParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	startLine, start := block.Position()
	var ahead []byte // a formula may run over the end of its line
	for len(ahead) < maxInline {
		line, _ := block.PeekLine()
		if line == nil {
			break
		}
		ahead = append(ahead, line[:min(len(line), maxInline)]...)
		block.AdvanceLine()
	}
	block.SetPosition(startLine, start)
	tex, length := scanMath(ahead)
	if length == 0 {
		return nil
	}
	block.Advance(length)
	return &math{tex: strings.NewReplacer("\n", " ", string(hiddenPipe), "|").Replace(tex)}
}

// hiddenPipe stands for a | in a formula while tables are split into cells. No text holds it: see Printable.
const hiddenPipe = '\x01'

// pipeGuard runs before the parser of tables, which knows nothing of formulas.
type pipeGuard struct{}

func (pipeGuard) Transform(paragraph *ast.Paragraph, reader text.Reader, _ parser.Context) {
	for _, segment := range paragraph.Lines().Sliced(0, paragraph.Lines().Len()) {
		line := reader.Source()[segment.Start:segment.Stop]
		for i := 0; i < len(line); i++ {
			switch line[i] {
			case '\\':
				i++
			case '`':
				i += 1 + bytes.IndexByte(line[i+1:], '`')
			case '$':
				_, length := scanMath(line[i:])
				copy(line[i:], bytes.ReplaceAll(line[i:i+length], []byte{'|'}, []byte{hiddenPipe}))
				i += max(length-1, 0)
			}
		}
	}
}

// showPipes undoes pipeGuard where what looked like a formula was none.
func showPipes(s string) string { return strings.ReplaceAll(s, string(hiddenPipe), "|") }

// Line reads a title: plain text, but for its formulas. A star in "E* and C*" is a star.
func (p *Page) Line(title string) *Text {
	t := &Text{page: p, root: ast.NewTextBlock()}
	line, start := []byte(strings.Join(strings.FieldsFunc(title, isBreak), " ")), 0
	for i := 0; i < len(line); i++ {
		if line[i] != '$' {
			continue
		}
		if tex, length := scanMath(line[i:]); length > 0 {
			t.root.AppendChild(t.root, literal(line[start:i]))
			t.root.AppendChild(t.root, &math{tex: tex})
			start = i + length
			i = start - 1
		}
	}
	t.root.AppendChild(t.root, literal(line[start:]))
	return t
}
