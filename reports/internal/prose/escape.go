package prose

import (
	"strings"
	"unicode"

	"github.com/recount/recount/internal/source"
)

// Escape makes plain text safe on one line of GitHub's Markdown, also in a table.
func Escape(text string) string {
	return escapeStart(escape(strings.Join(strings.FieldsFunc(text, isBreak), " ")))
}

// EscapePart is like Escape for a part of a line, whose spaces it keeps.
func EscapePart(text string) string { return escape(source.Printable(text)) }

func isBreak(r rune) bool { return r == ' ' || unicode.IsControl(r) }

func escape(text string) string {
	var b strings.Builder
	runes := []rune(text)
	at := func(i int) rune {
		if i < 0 || i >= len(runes) {
			return '!' // what stands next to the text is unknown
		}
		return runes[i]
	}
	inWord := func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }
	for i, r := range runes {
		switch {
		case r == '$':
			// GitHub finds math after it has read the escapes, and documents this way out.
			b.WriteString("<span>$</span>")
			continue
		case r == '_' && inWord(at(i-1)) && inWord(at(i+1)):
		case (r == '<' || r == '&') && at(i+1) == ' ':
		case strings.ContainsRune("\\`*_[]<|~&", r):
			b.WriteByte('\\')
		}
		b.WriteRune(r)
	}
	return b.String()
}

// escapeStart keeps a line from being read as a heading, a quotation, a list or a rule.
func escapeStart(line string) string {
	line = strings.TrimLeft(line, " \t")
	word, _, _ := strings.Cut(line, " ")
	digits := len(word) - len(strings.TrimLeft(word, "0123456789"))
	switch mark := word[digits:]; {
	case word == "":
	case digits > 0 && (mark == "." || mark == ")"):
		return line[:digits] + `\` + line[digits:]
	case word[0] == '>' || strings.Trim(word, "#+-=:") == "":
		return `\` + line
	}
	return line
}

// Code writes text as code within a line.
func Code(text string) string {
	text = strings.ReplaceAll(Printable(showPipes(text)), "\n", " ")
	if text == "" {
		return ""
	}
	fence := backticks(text, 1)
	if fence != "`" {
		text = " " + text + " "
	}
	return fence + text + fence
}

// CodeBlock writes text as a fenced block that nothing in it can close.
func CodeBlock(language, text string) string {
	text = Printable(text)
	fence := backticks(text, 3)
	return fence + strings.ReplaceAll(language, "`", "") + "\n" + strings.TrimRight(text, "\n") + "\n" + fence
}

// backticks returns a run of at least n, longer than any in text.
func backticks(text string, n int) string {
	for run := range strings.FieldsFuncSeq(text, func(r rune) bool { return r != '`' }) {
		n = max(n, len(run)+1)
	}
	return strings.Repeat("`", n)
}

// AnchorTag marks a place that Markdown can link to.
func AnchorTag(anchor string) string { return `<a id="` + anchor + `"></a>` }

// MathMarkdown writes an inline formula in the one form whose backslashes,
// stars and underscores GitHub leaves alone. It is safe in a table.
func MathMarkdown(formula string) string {
	return "$`" + strings.Join(strings.Fields(inlineMath.Replace(forGitHub(formula))), " ") + "`$"
}

var (
	inlineMath = strings.NewReplacer(`\\`, `\\`, `\|`, `\Vert `, "|", `\vert `, "`", "'")
	// GitHub refuses \operatorname, and mistakes < for the start of a tag.
	gitHubMath = strings.NewReplacer(`\operatorname`, `\mathrm`, "<", `\lt `, ">", `\gt `)
)

func forGitHub(formula string) string { return gitHubMath.Replace(Printable(formula)) }
