package tex

import "strings"

// The tables are text, not maps, so that they cost nothing when the program starts.
const (
	symbols = ` alpha:α beta:β gamma:γ delta:δ epsilon:ε varepsilon:ε zeta:ζ eta:η theta:θ vartheta:ϑ iota:ι kappa:κ` +
		` lambda:λ mu:μ nu:ν xi:ξ pi:π rho:ρ varrho:ϱ sigma:σ tau:τ upsilon:υ phi:φ varphi:φ chi:χ psi:ψ omega:ω` +
		` Gamma:Γ Delta:Δ Theta:Θ Lambda:Λ Xi:Ξ Pi:Π Sigma:Σ Upsilon:Υ Phi:Φ Psi:Ψ Omega:Ω ell:ℓ Re:Re Im:Im` +
		` le:≤ leq:≤ leqslant:≤ ge:≥ geq:≥ geqslant:≥ lt:< gt:> ne:≠ neq:≠ approx:≈ sim:∼ simeq:≃ equiv:≡ propto:∝ ll:≪ gg:≫` +
		` in:∈ notin:∉ subset:⊂ subseteq:⊆ to:→ rightarrow:→ mapsto:↦ Rightarrow:⇒ implies:⇒ iff:⇔ Leftrightarrow:⇔` +
		` pm:± mp:∓ times:× cdot:· div:÷ ast:* star:⋆ circ:∘ cup:∪ cap:∩ land:∧ wedge:∧ lor:∨ vee:∨ neg:¬ lnot:¬` +
		` infty:∞ partial:∂ nabla:∇ sum:∑ prod:∏ int:∫ forall:∀ exists:∃ emptyset:∅ prime:′` +
		` dots:… ldots:… cdots:⋯ vert:| lvert:| rvert:| mid:| Vert:‖ lVert:‖ rVert:‖ |:‖ langle:⟨ rangle:⟩` +
		` lfloor:⌊ rfloor:⌋ lceil:⌈ rceil:⌉ lbrace:{ rbrace:} backslash:\ `
	accents      = " dot:\u0307 ddot:\u0308 bar:\u0304 overline:\u0304 hat:\u0302 widehat:\u0302 tilde:\u0303 widetilde:\u0303 vec:\u20d7 "
	silent       = " ! big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr displaystyle textstyle limits operatorname boldsymbol rm allowbreak "
	spaces       = " , ; : quad qquad enspace "
	relations    = "=<>≤≥≠≈∼≃≡∝≪≫∈∉⊂⊆→↦⇒⇔"
	subscripts   = "0₀1₁2₂3₃4₄5₅6₆7₇8₈9₉+₊−₋aₐeₑhₕiᵢjⱼkₖmₘnₙpₚtₜxₓ"
	superscripts = "0⁰1¹2²3³4⁴5⁵6⁶7⁷8⁸9⁹+⁺−⁻nⁿ**′′∘°±±"
)

func lookup(table, name string) (string, bool) {
	_, rest, found := strings.Cut(table, " "+name+":")
	value, _, _ := strings.Cut(rest, " ")
	return value, found
}
