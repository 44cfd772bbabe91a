package tex

import (
	"strings"
	"testing"
)

func TestText(t *testing.T) {
	for formula, want := range map[string]string{
		`\frac{\tau_1}{a+b}`:                           "τ₁/(a + b)",
		`\frac{a b}{c d} - \frac{1}{K_2}`:              "ab/(cd) − 1/K₂",
		`\frac{dx}{dt}`:                                "dx/dt",
		`\frac{1}{2}x`:                                 "(1/2)x",
		`\dot{x} &= r x \left(1 - x\right)`:            "x\u0307 = rx(1 − x)",
		`A_i, A_{i+1}`:                                 "Aᵢ, Aᵢ₊₁",
		`e^{-\lambda\tau} \le -\sqrt{b^2-4c}`:          "e^(−λτ) ≤ −√(b² − 4c)",
		`\sin x \text{ if x-y}`:                        "sin x if x-y",
		`\begin{pmatrix}a&b\\c&d\end{pmatrix}`:         "[a b; c d]",
		`\operatorname{tr} J < 0 \land \mathrm{d}x^* `: "trJ < 0 ∧ dx*",
	} {
		if got := Text(formula); got != want {
			t.Errorf("%s: got %q, want %q", formula, got, want)
		}
	}
}

func TestHTML(t *testing.T) {
	if got, want := HTML(`\frac{1}{x_{ab}} < y^2`), "1/x<sub>ab</sub> &lt; y<sup>2</sup>"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func FuzzHTMLHasOnlyItsOwnTags(f *testing.F) {
	for _, seed := range []string{`\text{<b>}\<`, `\frac`, `x^`, `}}\`, strings.Repeat("{", 100) + "<b>", `\\[`, `\begin{<b>}`} {
		f.Add(seed)
	}
	own := strings.NewReplacer("<sub>", "", "</sub>", "", "<sup>", "", "</sup>", "", "<br>", "")
	f.Fuzz(func(t *testing.T, formula string) {
		if got := HTML(formula); strings.Contains(own.Replace(got), "<") {
			t.Errorf("%q gives %q", formula, got)
		}
	})
}
