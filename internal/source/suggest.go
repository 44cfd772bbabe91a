package source

import "strings"

// Closest returns the candidate that name most likely misspells, or "". Of
// two that are equally near, it takes the shorter.
func Closest(name string, candidates []string) string {
	target := []rune(strings.ToLower(name))
	best, limit := "", min(len(target)/3, 3)+1
	for _, c := range candidates {
		other := []rune(strings.ToLower(c))
		if max(len(other)-len(target), len(target)-len(other)) > limit {
			continue
		}
		if d := editDistance(target, other); d < limit || d == limit && len(c) < len(best) {
			best, limit = c, d
		}
	}
	return best
}

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			cost := 1
			if a[i] == b[j] {
				cost = 0
			}
			row[j+1] = min(old[j+1]+1, row[j]+1, old[j]+cost)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
