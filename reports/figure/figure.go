// Package figure describes a figure once, as data.
package figure

// Figure is one numbered figure of a report.
type Figure struct {
	// Number is the paper's own, such as "4". The zero value takes the next free one.
	Number string
	// Caption is Markdown.
	Caption string
	// Supplement marks a figure that the paper does not have. These are numbered S1, S2, and so on.
	Supplement bool
}
