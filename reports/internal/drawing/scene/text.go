package scene

import (
	"math"
	"strconv"
	"strings"
	"unicode"
)

// Fixed writes a number with so many decimals, and a true minus sign.
func Fixed(v float64, decimals int) string {
	return strings.Replace(strconv.FormatFloat(v+0, 'f', decimals, 64), "-", "−", 1)
}

// Number writes a number with at most so many significant digits, as a book would.
func Number(v float64, digits int) string {
	size := math.Abs(v)
	switch {
	case v == 0:
		return "0"
	case math.IsNaN(v) || math.IsInf(v, 0):
		return Fixed(v, 0)
	case size < 1e-4 || size >= 1e6:
		return scientific(v, digits)
	}
	return Fixed(Round(v, digits), -1)
}

// Round rounds to so many significant digits.
func Round(v float64, digits int) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	return rounded
}

func scientific(v float64, digits int) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', max(digits, 1)-1, 64), "e")
	if strings.Contains(mantissa, ".") {
		mantissa = strings.TrimRight(strings.TrimRight(mantissa, "0"), ".")
	}
	e, _ := strconv.Atoi(exponent)
	power := "10" + strings.Map(func(r rune) rune {
		return []rune("⁰¹²³⁴⁵⁶⁷⁸⁹⁻")[strings.IndexRune("0123456789-", r)]
	}, strconv.Itoa(e))
	if mantissa == "1" {
		return power
	}
	return strings.Replace(mantissa, "-", "−", 1) + "×" + power
}

// IsSymbol reports whether a label is one Latin letter, perhaps with a subscript
// or a prime. Such a label is set in italics. Greek is not: an italic τ looks like t.
func IsSymbol(label string) bool {
	letters := []rune(strings.TrimRight(label, "₀₁₂₃₄₅₆₇₈₉′*"))
	return len(letters) == 1 && unicode.Is(unicode.Latin, letters[0])
}

// Clean makes text one line of characters that XML allows, and of a length that a figure can hold.
func Clean(text string) string {
	const most = 300
	runes := []rune(strings.ToValidUTF8(text, "\uFFFD"))
	if len(runes) > most {
		runes = append(runes[:most], '…')
	}
	for i, r := range runes {
		if unicode.IsControl(r) || r == 0xFFFE || r == 0xFFFF {
			runes[i] = ' '
		}
	}
	return string(runes)
}
