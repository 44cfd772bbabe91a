package printed

import (
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	maxDigits = 400
	examples  = "write it like 0.6390, 1.2e-3, 5/22 or -0.08 ± 0.57i"
)

// groupSpaces set digits apart in threes: 1 234.567 89, or 1'234 in Switzerland.
var groupSpaces = []string{" ", "\u00a0", "\u2009", "\u202f", "'", "’", `\,`}

// magnitude reads a number without its sign: a decimal, a fraction or infinity.
func (s *scanner) magnitude() (Number, bool) {
	start := s.next()
	if s.word(infinities...) {
		return Number{Start: start, End: s.at, exact: true, size: math.Inf(1)}, true
	}
	if n, ok := s.vulgarFraction(); ok {
		return n, true
	}
	n, ok := s.decimal()
	if !ok || !s.accept("/", "⁄", "∕") {
		return n, ok
	}
	divisor, ok := s.decimal()
	if !ok || divisor.size == 0 {
		s.fail(start, "a fraction needs a denominator that is a number other than zero", "")
		return Number{}, false
	}
	size, _ := new(big.Rat).Quo(n.rational(), divisor.rational()).Float64()
	if math.IsInf(size, 0) {
		s.outOfRange(start)
	}
	return Number{Start: start, End: s.at, exact: true, size: size}, s.err == nil
}

// vulgarFraction reads a character such as ½.
func (s *scanner) vulgarFraction() (Number, bool) {
	start := s.next()
	r, size := utf8.DecodeRuneInString(s.text[start:])
	top, bottom, _ := strings.Cut(norm.NFKC.String(string(r)), "⁄")
	p, _ := strconv.Atoi(top)
	q, _ := strconv.Atoi(bottom)
	if q == 0 {
		return Number{}, false
	}
	s.at = start + size
	return Number{Start: start, End: s.at, exact: true, size: float64(p) / float64(q)}, true
}

// decimal reads digits, and the power of ten or percent sign after them.
func (s *scanner) decimal() (Number, bool) {
	n := Number{Start: s.next()}
	run := runPattern.FindString(s.text[n.Start:])
	if run == "" {
		return n, false
	}
	s.at = n.Start
	if exponent, ok := s.powerOfTen(); ok {
		n.digits, n.offsets, n.place, n.scientific = "1", []int{n.Start}, exponent, true
	} else {
		s.mantissa(&n, run)
		s.accept(ellipses...)
		exponent, n.scientific = s.exponent()
		n.place += exponent
	}
	if s.accept("%", `\%`) {
		n.place -= 2
	}
	n.End = s.at
	if len(n.digits) > maxDigits {
		s.fail(n.Start, "this number has more than "+strconv.Itoa(maxDigits)+" digits", "")
	}
	if s.err != nil {
		return n, false
	}
	if n.measure(); !n.inRange() {
		s.outOfRange(n.Start)
	}
	return n, s.err == nil
}

func (s *scanner) outOfRange(at int) {
	s.fail(at, "this number is beyond the range of the computation, about 1e-300 to 1e308", "")
}

// mantissa reads the digits of n, which begin with run.
func (s *scanner) mantissa(n *Number, run string) {
	number, decimal := s.punctuate(run)
	if s.err != nil {
		return
	}
	fractional := false
	take := func(length int) {
		for end := s.at + length; s.at < end; s.at++ {
			c := s.text[s.at]
			fractional = fractional || c == decimal
			if isDigit(c) && len(n.digits) <= maxDigits {
				n.digits += string(c)
				n.offsets = append(n.offsets, s.at)
				if fractional {
					n.place--
				}
			}
		}
	}
	take(len(number))
	for length := s.group(n, fractional); length > 0; length = s.group(n, fractional) {
		take(length)
		if !fractional && s.at < len(s.text) && s.digitsAt(s.at+1) > 0 {
			if c := s.text[s.at]; c == '.' || c == ',' && s.commas == inNumbers {
				decimal = c
				take(1 + s.digitsAt(s.at+1))
			}
		}
	}
	// A bare point, as in "5." or "5.e-3", adds no digit.
	if rest := s.text[s.at:]; !fractional && !strings.HasPrefix(rest, "..") && s.digitsAt(s.at+1) == 0 {
		s.attached(".")
	}
}

// group consumes the space before a further group of n's digits, and returns the group's length.
func (s *scanner) group(n *Number, fractional bool) int {
	start := s.at
	if !s.attached(groupSpaces...) {
		return 0
	}
	length := s.digitsAt(s.at)
	last := 0 // the length of the group before
	for last < start && isDigit(s.text[start-1-last]) {
		last++
	}
	whole := !fractional && length == 3 && last <= 3 && n.digits[0] != '0'
	tail := fractional && last == 3 && 1 <= length && length <= 3
	if !whole && !tail {
		s.at = start
		return 0
	}
	return length
}

// exponent reads "e-3" or "× 10⁻³".
func (s *scanner) exponent() (int, bool) {
	start := s.at
	if s.accept("e", "E") || s.attached("d", "D") {
		if exponent, ok := s.integer(); ok {
			return exponent, true
		}
	} else if s.accept(times...) {
		if exponent, ok := s.powerOfTen(); ok {
			return exponent, true
		}
		// Text copied from a PDF loses its superscripts: 1.2 × 10−3.
		if s.accept("10") && s.attached(minuses...) {
			if exponent, ok := s.integer(); ok {
				return -exponent, true
			}
		}
	}
	s.at = start
	return 0, false
}

// powerOfTen reads "10⁻³", "10^-3" or "10^{-3}".
func (s *scanner) powerOfTen() (int, bool) {
	start := s.at
	if s.accept("10") {
		if exponent, ok := s.superscript(); ok {
			return exponent, true
		}
		if s.accept("^", "**") {
			opened := s.accept("{", "(")
			if exponent, ok := s.integer(); ok && (!opened || s.accept("}", ")")) {
				return exponent, true
			}
		}
	}
	s.at = start
	return 0, false
}

func (s *scanner) superscript() (int, bool) {
	rest := s.text[s.at:]
	raised := rest[:len(rest)-len(strings.TrimLeft(rest, "⁺⁻⁰¹²³⁴⁵⁶⁷⁸⁹"))]
	lowered := &scanner{text: norm.NFKC.String(raised)}
	exponent, ok := lowered.integer()
	if ok = ok && lowered.at == len(lowered.text); ok {
		s.at += len(raised)
	}
	return exponent, ok
}

// integer reads an exponent. One that is far out of range is cut to a size that is still so.
func (s *scanner) integer() (int, bool) {
	sign := 1
	if s.accept(minuses...) {
		sign = -1
	} else {
		s.accept(pluses...)
	}
	s.at = s.next()
	length := s.digitsAt(s.at)
	value, _ := strconv.Atoi(s.text[s.at : s.at+length])
	s.at += length
	return sign * min(value, 10*maxDigits), length > 0
}
