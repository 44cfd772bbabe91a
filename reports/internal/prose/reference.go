package prose

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/text"
)

// Target is what a reference such as @fig-4 leads to.
type Target struct{ Anchor, Label string }

// Define gives a name, such as "fig-4", its target. The first definition stands, and case does not matter.
func (p *Page) Define(name string, target Target) {
	name = strings.ToLower(name)
	if _, defined := p.targets[name]; !defined {
		p.targets[name] = target
	}
}

// Find returns the target of a name. A panel, such as "fig-1b", leads to its figure.
func (p *Page) Find(name string) (Target, bool) {
	name = strings.ToLower(name)
	if target, ok := p.targets[name]; ok || !strings.HasPrefix(name, "fig-") {
		return target, ok
	}
	figure, panel := name[:len(name)-1], name[len(name)-1]
	target, ok := p.targets[figure]
	target.Label += string(rune(panel))
	return target, ok && 'a' <= panel && panel <= 'z'
}

// SafeAnchor spells a name with characters that need no escape in an address or
// an attribute. Different names stay different, so an anchor never depends on its neighbours.
func SafeAnchor(name string) string {
	var b strings.Builder
	for _, c := range []byte(name) {
		if c < unicode.MaxASCII && inName(rune(c)) {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, "~%02x", c)
		}
	}
	return b.String()
}

func inName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsNumber(r) || strings.ContainsRune("-_.", r)
}

var kindReference = ast.NewNodeKind("Reference")

// reference cites a numbered thing, as in Quarto.
type reference struct {
	ast.BaseInline
	name string
	page *Page
}

func (*reference) Kind() ast.NodeKind              { return kindReference }
func (n *reference) Dump(source []byte, level int) { ast.DumpHelper(n, source, level, nil, nil) }

// target has no anchor if the reference leads nowhere, or stands inside another link.
func (n *reference) target() Target {
	target, ok := n.page.Find(n.name)
	if !ok {
		n.page.warnf("@%s names nothing in this report", n.name)
		return Target{Label: "@" + n.name}
	}
	if within(n, ast.KindLink) {
		target.Anchor = ""
	}
	return target
}

func within(n ast.Node, kind ast.NodeKind) bool {
	for n = n.Parent(); n != nil; n = n.Parent() {
		if n.Kind() == kind {
			return true
		}
	}
	return false
}

type referenceParser struct{}

func (referenceParser) Trigger() []byte { return []byte{'@'} }

func (referenceParser) Parse(_ ast.Node, block text.Reader, _ parser.Context) ast.Node {
	if before := block.PrecendingCharacter(); unicode.IsLetter(before) || unicode.IsDigit(before) {
		return nil // a mail address
	}
	line, _ := block.PeekLine()
	rest := bytes.TrimLeftFunc(line[1:], inName)
	name := strings.TrimRight(string(line[1:len(line)-len(rest)]), "-_.")
	switch kind, id, _ := strings.Cut(name, "-"); kind {
	case "fig", "tbl", "eq", "sec", "check":
		if id != "" {
			block.Advance(1 + len(name))
			return &reference{name: name}
		}
	}
	return nil
}
