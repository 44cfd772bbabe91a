// Package highlight colours the source of cells.
//
// It uses chroma's engine with a few rules of its own. Chroma's registries of
// lexers and styles are built when a program starts, which would slow every command.
package highlight

import (
	"html"
	"strings"
	"sync"

	"github.com/alecthomas/chroma/v2"
)

// maxSize is the most source, in bytes, that is worth colouring.
const maxSize = 64 << 10

const (
	name   = `[\p{L}_](?>[\p{L}\p{N}_]*)`
	quoted = `"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`
	number = `(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`
)

var (
	golang = lexer(`//.*|/\*[\s\S]*?\*/`, quoted+"|`[^`]*`",
		`break case chan const continue default defer else false for func go if import interface map nil package range return select struct switch true type var`)
	starlark = lexer(`#.*`, `"""[\s\S]*?"""|'''[\s\S]*?'''|`+quoted,
		`and break continue def elif else False for if in lambda None not or pass return True while`)
	// A quote in a model is a derivative.
	model = lexer(`#.*`, `"[^"\n]*"`, `aux done else if init number par param then`)
)

func lexer(comment, text, keywords string) func() chroma.Lexer {
	return sync.OnceValue(func() chroma.Lexer {
		return chroma.MustNewLexer(&chroma.Config{}, func() chroma.Rules {
			return chroma.Rules{"root": {
				{Pattern: `[\s(){}\[\],=:*+-]+`, Type: chroma.Text},
				{Pattern: chroma.Words(``, `\b`, strings.Fields(keywords)...), Type: chroma.Keyword},
				{Pattern: name + `(?=\()`, Type: chroma.NameFunction},
				{Pattern: name, Type: chroma.Text},
				{Pattern: number, Type: chroma.LiteralNumber},
				{Pattern: comment, Type: chroma.Comment},
				{Pattern: text, Type: chroma.LiteralString},
				{Pattern: `.`, Type: chroma.Text},
			}}
		})
	})
}

// HTML returns source, escaped, with its tokens in spans of chroma's classes.
// A language that it does not know is only escaped.
func HTML(language, source string) string {
	var l func() chroma.Lexer
	switch language {
	case "go":
		l = golang
	case "calc", "python", "starlark":
		l = starlark
	case "model", "ode":
		l = model
	}
	if l == nil || len(source) > maxSize {
		return html.EscapeString(source)
	}
	tokens, err := chroma.Tokenise(l(), nil, source)
	if err != nil {
		return html.EscapeString(source)
	}
	var b strings.Builder
	for _, token := range tokens {
		text := html.EscapeString(token.Value)
		if class := chroma.StandardTypes[token.Type]; class != "" {
			text = `<span class="` + class + `">` + text + `</span>`
		}
		b.WriteString(text)
	}
	return b.String()
}
