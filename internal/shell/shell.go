// Package shell writes the commands that recount suggests.
package shell

import (
	"regexp"
	"strings"
)

var plain = regexp.MustCompile(`^[\w+=.:/-]+$`)

// Quote returns word as one argument of a POSIX shell command.
func Quote(word string) string {
	if plain.MatchString(word) {
		return word
	}
	return "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
}
