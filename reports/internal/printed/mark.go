package printed

import (
	"fmt"
	"regexp"
	"strings"
)

// Mark is the decimal mark that a file is known to use. It matters only for
// texts that have two readings: "0,5" and "0.5" are one half under any Mark.
type Mark uint8

// The decimal marks.
const (
	Unknown Mark = iota
	Point        // 1,234 is 1234
	Comma        // 1,234 is 1.234
)

// MarkOf returns the decimal mark that the texts prove between them, or Unknown
// if they prove none or both. Texts that are not numbers or intervals prove nothing.
func MarkOf(texts ...string) Mark {
	var seen Mark
	for _, text := range texts {
		if !strings.ContainsAny(text, ".,") {
			continue
		}
		s := newScanner(text, Unknown)
		if _, err := s.list(); err != nil {
			s = newScanner(text, Unknown)
			_, _ = s.union() // a failure is in s.err
		}
		if s.err == nil {
			seen |= s.seen
		}
	}
	if seen == Point|Comma {
		return Unknown
	}
	return seen
}

// settled reads a text. If that is ambiguous with no mark known, it tries again
// with the mark that another number in the same text proves, as in "1,234 ± 0,5 i".
func settled[T any](text string, mark Mark, read func(*scanner) (T, error)) (T, error) {
	s := newScanner(text, mark)
	result, err := read(s)
	if mark != Unknown || err == nil || !s.err.ambiguous || s.err.Hint == separateHint {
		return result, err
	}
	for _, mark := range []Mark{Point, Comma} {
		s = newScanner(text, mark)
		if other, err := read(s); err == nil && s.seen == mark {
			return other, nil
		}
	}
	return result, err
}

// commaUse is what the commas do in a list.
type commaUse int

const (
	inNumbers commaUse = iota // no comma is sure to separate values: "0,5" or "(0; 3,5)"
	someApart                 // some comma separates values: "0, 1.5"
	allApart                  // a tuple typed without spaces: "(20,15)"
)

// separatingComma matches a comma that is inside neither a number nor a name such as λ₁,₂.
var separatingComma = regexp.MustCompile(`,[^\d₀-₉]|[^\d₀-₉],`)

// useOfCommas inspects the inside of a list.
func useOfCommas(list string, bracketed bool) commaUse {
	spaced := strings.Contains(strings.Join(strings.Fields(list), " "), ", ")
	switch {
	case strings.Contains(list, ";"):
		return inNumbers
	case bracketed && !spaced:
		return allApart
	case separatingComma.MatchString(list):
		return someApart
	}
	return inNumbers
}

var (
	// A run is digits with single points and commas between them.
	runPattern = regexp.MustCompile(`^\.?\d+([.,]\d+)*`)

	oneGroup     = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
	commaGroups  = regexp.MustCompile(`^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$`)
	pointGroups  = regexp.MustCompile(`^[1-9]\d{0,2}(\.\d{3})+(,\d+)?$`)
	leadingZero  = regexp.MustCompile(`,0\d`)
	exponentNext = regexp.MustCompile(`^([eE]|[\s\pZ]*([×·⋅*xX]|\\times)[\s\pZ]*10)`)
)

const separateHint = "write decimals with a point, or put semicolons between the values"

// punctuate decides what the points and commas do in the run of digits at s.at.
// It returns the part of the run that is one number, and that number's decimal mark.
func (s *scanner) punctuate(run string) (number string, decimal byte) {
	first, _, hasComma := strings.Cut(run, ",")
	switch {
	case !hasComma:
		return run, s.pointsOnly(run)
	case s.commas == allApart:
		if leadingZero.MatchString(run) || s.mark == Comma && strings.Count(run, ",") > 1 && !strings.Contains(run, ".") {
			s.unclearCommas(run)
		}
		return first, s.pointsOnly(first)
	case !strings.Contains(run, ".") && strings.Count(run, ",") == 1:
		return run, s.oneComma(run)
	case commaGroups.MatchString(run):
		return run, s.grouped(run, Point)
	case pointGroups.MatchString(run):
		return run, s.grouped(run, Comma)
	case !strings.Contains(run, "."):
		s.unclearCommas(run)
	}
	return first, s.pointsOnly(first) // "0.5,0.25" cannot be one number
}

func (s *scanner) pointsOnly(run string) byte {
	switch points := strings.Count(run, "."); {
	case points > 1 && pointGroups.MatchString(run):
		return s.grouped(run, Comma)
	case points > 1:
		s.fail(s.at, run+" has more than one decimal point", "")
	case points == 1 && !s.mayBeGroup(run):
		s.seen |= Point
	case points == 1 && s.mark == Comma:
		s.ambiguous(s.at, twoReadings(run)+", as the other numbers have decimal commas",
			fmt.Sprintf("write %s or %s", strings.Replace(run, ".", ",", 1), strings.Replace(run, ".", "", 1)))
	}
	return '.'
}

func (s *scanner) oneComma(run string) byte {
	group := s.mayBeGroup(run)
	switch {
	case group && s.mark == Point:
		return '.'
	case s.commas == someApart && s.mark != Comma:
		s.unclearCommas(run)
	case !group:
		s.seen |= Comma
	case s.mark == Unknown:
		s.ambiguous(s.at, twoReadings(run),
			fmt.Sprintf("write %s or %s", strings.Replace(run, ",", ".", 1), strings.Replace(run, ",", "", 1)))
	}
	return ','
}

// grouped accepts a number whose thousands separators show its decimal mark.
func (s *scanner) grouped(run string, mark Mark) byte {
	if s.commas == someApart && s.mark != mark {
		s.unclearCommas(run)
	}
	s.seen |= mark
	if mark == Comma {
		return ','
	}
	return '.'
}

// mayBeGroup reports whether the one mark in a run could separate thousands.
func (s *scanner) mayBeGroup(run string) bool {
	return s.err == nil && oneGroup.MatchString(run) && !exponentNext.MatchString(s.text[s.at+len(run):])
}

func (s *scanner) unclearCommas(run string) {
	s.ambiguous(s.at, fmt.Sprintf("a comma in %s could be part of a number or separate two", run), separateHint)
}

func twoReadings(run string) string {
	whole, rest := run[:len(run)-4], run[len(run)-3:]
	return fmt.Sprintf("%s could be the decimal %s.%s or the whole number %s%s", run, whole, rest, whole, rest)
}
