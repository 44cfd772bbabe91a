package expr

import (
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// How tightly each form binds, loosest first.
const (
	orLevel = iota
	andLevel
	compareLevel
	sumLevel
	signLevel
	productLevel
	powerLevel
	atomLevel
)

// TeX typesets n, with the fewest brackets that keep its meaning.
func TeX(n *Node) string {
	var b strings.Builder
	writeTeX(&b, n, orLevel)
	return b.String()
}

func level(n *Node) int {
	switch n.Kind {
	case Number:
		if n.Value < 0 {
			return signLevel
		}
		if strings.ContainsAny(numberText(n), "eE") {
			return productLevel
		}
	case Compare:
		return compareLevel
	case Unary:
		return signLevel
	case Binary:
		if n.Op == "*" && level(n.Args[0]) == signLevel {
			return signLevel // after another factor it would read as a subtraction
		}
		return binaryLevels[n.Op]
	}
	return atomLevel
}

var (
	binaryLevels = map[string]int{"or": orLevel, "and": andLevel, "+": sumLevel, "-": sumLevel, "*": productLevel, "/": powerLevel, "^": powerLevel}
	relations    = map[string]string{"<": ` \lt `, "<=": ` \le `, ">": ` \gt `, ">=": ` \ge `, "==": " = ", "!=": ` \ne `}
	operators    = map[string]string{
		"exp": `\exp`, "log": `\ln`, "log10": `\log_{10}`, "log2": `\log_{2}`, "min": `\min`, "max": `\max`,
		"sin": `\sin`, "cos": `\cos`, "tan": `\tan`, "asin": `\arcsin`, "acos": `\arccos`, "atan": `\arctan`,
		"sinh": `\sinh`, "cosh": `\cosh`, "tanh": `\tanh`,
	}
	accents = map[rune]string{'\u0302': `\hat`, '\u0303': `\tilde`, '\u0304': `\bar`, '\u0307': `\dot`}
)

func writeTeX(b *strings.Builder, n *Node, least int) {
	if level(n) < least {
		writeBracket(b, n)
		return
	}
	switch n.Kind {
	case Number:
		b.WriteString(NumberTeX(numberText(n)))
	case Name:
		b.WriteString(NameTeX(n.Name) + strings.Repeat("'", n.Primes))
	case Index:
		wrap(b, "{"+NameTeX(n.Name)+"}_{", n.Args[0], "}")
	case Call:
		writeCall(b, n)
	case Unary:
		b.WriteString(map[string]string{"-": "-", "not": `\text{not }`}[n.Op])
		writeTeX(b, n.Args[0], productLevel)
	case Compare:
		for i, a := range n.Args {
			if i > 0 {
				b.WriteString(relations[n.Ops[i-1]])
			}
			writeTeX(b, a, sumLevel)
		}
	case Binary:
		writeBinary(b, n.Op, n.Args[0], n.Args[1])
	}
}

func wrap(b *strings.Builder, before string, n *Node, after string) {
	b.WriteString(before)
	writeTeX(b, n, orLevel)
	b.WriteString(after)
}

// writeBracket sizes the brackets only round a fraction, since \left adds space.
func writeBracket(b *strings.Builder, items ...*Node) {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = TeX(item)
	}
	if inner := strings.Join(parts, ", "); strings.Contains(inner, `\frac`) {
		b.WriteString(`\left(` + inner + `\right)`)
	} else {
		b.WriteString("(" + inner + ")")
	}
}

func writeBinary(b *strings.Builder, op string, x, y *Node) {
	switch op {
	case "/":
		wrap(b, `\frac{`, x, "}")
		wrap(b, "{", y, "}")
	case "^":
		b.WriteString("{")
		writeTeX(b, x, atomLevel)
		wrap(b, "}^{", y, "}")
	case "*":
		writeTeX(b, x, signLevel)
		b.WriteString(times(y))
		writeTeX(b, y, productLevel)
	case "+", "-":
		writeTeX(b, x, sumLevel)
		b.WriteString(" " + op + " ")
		writeTeX(b, y, productLevel)
	default:
		writeTeX(b, x, andLevel+min(1, andLevel-binaryLevels[op]))
		b.WriteString(`\ \text{ ` + op + ` }\ `)
		writeTeX(b, y, compareLevel)
	}
}

// times is the sign before the factor y: a dot where a number would run into what precedes it.
func times(y *Node) string {
	for y.Kind == Binary && (y.Op == "*" || y.Op == "^") {
		y = y.Args[0]
	}
	if y.Kind == Number || y.Kind == Binary && y.Op == "/" && y.Args[0].Kind == Number {
		return ` \cdot `
	}
	return `\,`
}

func writeCall(b *strings.Builder, n *Node) {
	switch name := Builtin(n.Name); {
	case name == "sqrt":
		wrap(b, `\sqrt{`, n.Args[0], "}")
		return
	case name == "abs":
		wrap(b, `\left\lvert `, n.Args[0], `\right\rvert `)
		return
	case operators[name] != "":
		b.WriteString(operators[name])
	case name != "":
		b.WriteString(`\mathrm{` + name + "}")
	default:
		b.WriteString(NameTeX(n.Name) + strings.Repeat("'", n.Primes))
	}
	writeBracket(b, n.Args...)
}

func numberText(n *Node) string {
	if n.Text != "" {
		return n.Text
	}
	return strconv.FormatFloat(n.Value, 'g', -1, 64)
}

// NumberTeX typesets a number such as 1.5e-3.
func NumberTeX(text string) string {
	mantissa, exponent, found := strings.Cut(strings.ToLower(text), "e")
	power, err := strconv.Atoi(exponent)
	if !found || err != nil {
		return text
	}
	return mantissa + ` \times 10^{` + strconv.Itoa(power) + "}"
}

// NameTeX typesets a name: Greek letters as such, and trailing digits or the part after _ as a subscript.
func NameTeX(name string) string {
	name = Canonical(name)
	stem, subscript, found := strings.Cut(name, "_")
	if !found || stem == "" || subscript == "" {
		stem, subscript = Stem(name)
	}
	if subscript == "" {
		return wordTeX(stem)
	}
	if subscript == "star" {
		return "{" + wordTeX(stem) + `^{\ast}}`
	}
	return wordTeX(stem) + "_{" + wordTeX(subscript) + "}"
}

func wordTeX(word string) string {
	runes := []rune(norm.NFD.String(word))
	if last := len(runes) - 1; last > 0 && accents[runes[last]] != "" {
		return accents[runes[last]] + "{" + wordTeX(string(runes[:last])) + "}"
	}
	switch _, greek := letter[word]; {
	case word == "epsilon":
		return `\varepsilon `
	case greek:
		return `\` + word + " "
	case strings.ContainsFunc(word, func(r rune) bool { return r > unicode.MaxASCII || r == '_' }):
		return `\text{` + strings.ReplaceAll(word, "_", `\_`) + "}"
	case len(word) > 1 && !unicode.IsDigit(runes[0]):
		return `\mathit{` + word + "}"
	}
	return word
}
