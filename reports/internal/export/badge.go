package export

import (
	"fmt"
	"unicode/utf8"
)

// Badge returns a small SVG for a README, such as "recount | 68 of 80 reproduced".
func Badge(s Summary) []byte {
	reproduced := 0
	for _, c := range s.Counts {
		if c.Verdict.Reproduced() {
			reproduced += c.N
		}
	}
	text, colour := fmt.Sprintf("%d of %d reproduced", reproduced, s.Total()), "#656d76"
	switch s.Outcome {
	case Incomplete, Unchecked:
		text = string(s.Outcome)
	case Overturned:
		text, colour = text+", a conclusion differs", "#b3261e"
	case Differs:
		colour = "#9a5b00"
	case Reproduced:
		colour = "#1a7146"
	}
	// textLength fits the text to its box in any font.
	const left, padding = 56, 7
	length := utf8.RuneCountInString(text) * 6
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]d" height="20" role="img" aria-label="recount: %[2]s">
<rect width="%[1]d" height="20" rx="3" fill="%[3]s"/><path d="M3 0h53v20H3a3 3 0 0 1-3-3V3a3 3 0 0 1 3-3z" fill="#3b4149"/>
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11">
<text x="7" y="14" textLength="42">recount</text><text x="%[4]d" y="14" textLength="%[5]d">%[2]s</text>
</g></svg>
`, left+length+2*padding, text, colour, left+padding, length)
}
