package expr

import (
	"maps"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
)

const (
	greekLetters = "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ"
	greekNames   = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega " +
		"Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)

// spelled gives the ASCII spelling of a Greek letter, and letter is its inverse.
var spelled, letter = greek()

func greek() (map[rune]string, map[string]rune) {
	spelled := map[rune]string{'ϕ': "phi", 'ϵ': "epsilon", 'ϑ': "theta", 'ϱ': "rho", '\u00b5': "mu", '\u2126': "Omega", '∆': "Delta"}
	letter := map[string]rune{}
	names := strings.Fields(greekNames)
	for i, r := range []rune(greekLetters) {
		spelled[r], letter[names[i]] = names[i], r
	}
	return spelled, letter
}

// Canonical spells out Greek letters and subscript digits, so that ρ₁ and rho1 are one name.
func Canonical(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > 127 }) {
		return name
	}
	var b strings.Builder
	for _, r := range name {
		switch s, ok := spelled[r]; {
		case ok:
			b.WriteString(s)
		case isSubscript(r):
			b.WriteRune('0' + r - '₀')
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Pretty writes a name as a paper would: rho1 as ρ₁.
func Pretty(name string) string {
	stem, digits := Stem(Canonical(name))
	if r, ok := letter[stem]; ok {
		stem = string(r)
	} else if len([]rune(stem)) > 1 {
		return name
	}
	return stem + strings.Map(func(r rune) rune { return '₀' + r - '0' }, digits)
}

// Stem splits a canonical name into its letters and its trailing digits.
func Stem(name string) (stem, digits string) {
	stem = strings.TrimRight(name, "0123456789")
	if stem == name {
		return name, ""
	}
	return strings.TrimSuffix(stem, "_"), name[len(stem):]
}

func isSubscript(r rune) bool { return '₀' <= r && r <= '₉' }

// arity gives the number of arguments of each built-in function; -1 is two or more.
var arity = map[string]int{
	"exp": 1, "log": 1, "log10": 1, "log2": 1, "sqrt": 1, "abs": 1, "min": -1, "max": -1,
	"sin": 1, "cos": 1, "tan": 1, "asin": 1, "acos": 1, "atan": 1, "atan2": 2,
	"sinh": 1, "cosh": 1, "tanh": 1, "asinh": 1, "acosh": 1, "atanh": 1,
	"sign": 1, "heav": 1, "floor": 1, "ceil": 1, "mod": 2, "erf": 1, "erfc": 1, "pow": 2, "if": 3,
}

var aliases = map[string]string{
	"ln": "log", "arcsin": "asin", "arccos": "acos", "arctan": "atan",
	"arcsinh": "asinh", "arccosh": "acosh", "arctanh": "atanh",
	"arsinh": "asinh", "arcosh": "acosh", "artanh": "atanh", "sgn": "sign", "heaviside": "heav",
}

// Builtin returns the main name of a built-in function, or "" if there is none by that name.
func Builtin(name string) string {
	if arity[name] != 0 {
		return name
	}
	return aliases[name]
}

// CheckCall returns the main name of the built-in function that call names.
// The user's own functions, and the names that have values, serve for the
// suggestion when there is none.
func CheckCall(call *Node, own []string, values ...string) (string, error) {
	name := Builtin(call.Name)
	want, got := arity[name], len(call.Args)
	switch {
	case name == "":
		err := call.At.Errorf("unknown function %s", call.Text)
		if parts := factors(call.Name, values); len(parts) > 1 {
			return "", err.Hintf("did you mean %s*(…)?", strings.Join(parts, "*"))
		}
		if near := source.Closest(call.Name, append(slices.Sorted(maps.Keys(arity)), own...)); near != "" && len(call.Name) > 1 {
			return "", err.Hintf("did you mean %s?", near)
		}
		return "", err.Hintf("define it, as in %s(s) = s/(1 + s); for a product, write %[1]s*(…) and give %[1]s a value", call.Text)
	case call.Primes > 0:
		return "", call.At.Errorf("only a function that the model defines can take a prime")
	case want < 0 && got < 2:
		return "", call.At.Errorf("%s takes two or more arguments", call.Text)
	case want > 0 && got != want:
		return "", call.At.Errorf("%s takes %d argument(s), not %d", call.Text, want, got)
	}
	return name, nil
}

// Unknown returns the error for a name with no value, with a suggestion from the known names.
func Unknown(n *Node, known []string) *source.Error {
	err := n.At.Errorf("%s has no value", n.Text)
	if Builtin(n.Name) != "" {
		return err.Hintf("if it is the function, write %s(x); if it is a parameter, add a line such as %[1]s = 1", n.Text)
	}
	if parts := factors(n.Name, known); len(parts) > 1 {
		return err.Hintf("did you mean %s?", strings.Join(parts, "*"))
	}
	if near := source.Closest(n.Name, known); near != "" {
		return err.Hintf("did you mean %s? If %s is a parameter, add a line such as %[2]s = 1", near, n.Text)
	}
	return err.Hintf("if it is a parameter, add a line such as %s = 1", n.Text)
}

// factors splits name into known names, or returns nil.
func factors(name string, known []string) []string {
	if len(name) > 64 {
		return nil
	}
	rest := make([][]string, len(name)+1) // rest[i] spells name[i:]
	rest[len(name)] = []string{}
	for i := len(name) - 1; i >= 0; i-- {
		for _, k := range known {
			c := Canonical(k)
			if !strings.HasPrefix(name[i:], c) || rest[i+len(c)] == nil {
				continue
			}
			if tail := rest[i+len(c)]; rest[i] == nil || len(tail)+1 < len(rest[i]) {
				rest[i] = append([]string{k}, tail...)
			}
		}
	}
	return rest[0]
}
