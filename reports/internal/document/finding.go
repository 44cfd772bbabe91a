package document

// Rank says how much a finding matters. A lower rank is more serious.
type Rank int

// The ranks, most serious first.
const (
	ChangesConclusion Rank = iota
	ChangesNumber
	Misprint
)

func (r Rank) String() string {
	return [...]string{"changes a conclusion", "changes a number", "misprint"}[r]
}

// Finding is a group of checks that differ for one reason.
type Finding struct {
	ID      string // unique in the document, safe as an anchor
	Rank    Rank
	Title   string
	Text    string   // Markdown, possibly empty
	Checks  []*Check // at least one
	Figures []string // the numbers of figures that show it
	// Explained says how far a cause reaches: "π taken as 3.14 explains 12 of these 12 rows". It may be empty.
	Explained string
}
