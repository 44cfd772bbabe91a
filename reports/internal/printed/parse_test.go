package printed

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
)

// describe writes a number as value@place, or value! if it is exact.
func describe(n *Number) string {
	switch {
	case n == nil:
		return "_"
	case n.Exact():
		return fmt.Sprintf("%.6g!", n.Float())
	}
	return fmt.Sprintf("%v@%d", n.Float(), n.Place())
}

func describeValues(values []Value) string {
	var parts []string
	for _, v := range values {
		text := describe(v.Re)
		if v.Im != nil {
			text += "|" + describe(v.Im)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " ")
}

var readable = map[string]string{
	"0.6390":                 "0.639@-4",
	".5":                     "0.5@-1",
	"5.":                     "5@0",
	"0.50.":                  "0.5@-2",
	"1500":                   "1500@0",
	"− 1.6103":               "-1.6103@-4",
	"\u00a0–\u00a00,5\u200b": "-0.5@-1",
	"+2":                     "2@0",
	"1.2e-3":                 "0.0012@-4",
	"1,234E+03":              "1234@0",
	"1.2D−3":                 "0.0012@-4",
	"1.2×10⁻³":               "0.0012@-4",
	"1.2 x 10^-3":            "0.0012@-4",
	"1.2 × 10−3":             "0.0012@-4",
	`$1.2\times10^{-3}$`:     "0.0012@-4",
	"10⁻¹²":                  "1e-12@-12",
	"12.5 %":                 "0.125@-3",
	"5/22":                   "0.227273!",
	"−½":                     "-0.5!",
	"-∞":                     "-Inf!",
	"≈ 3.14…":                "3.14@-2",
	"3...":                   "3@0",
	"τ₁⁺ = 7.4913":           "7.4913@-4",
	"x = 1, y ≈ 2.0":         "1@0 2@-1",
	"E* = (20, 15)":          "20@0 15@0",
	"(0.5, 0.227273)":        "0.5@-1 0.227273@-6",
	"(0.5,0.25)":             "0.5@-1 0.25@-2",
	"(20,15)":                "20@0 15@0",
	"(1,0,-1)":               "1@0 0@0 -1@0",
	"(0; 3,5)":               "0@0 3.5@-1",
	"0, 1.4142":              "0@0 1.4142@-4",
	"0,1.4142":               "0@0 1.4142@-4",
	"1, 2, and 3":            "1@0 2@0 3@0",
	"0,639":                  "0.639@-3",
	"1234,567":               "1234.567@-3",
	"1,234.5":                "1234.5@-1",
	"1.234,5":                "1234.5@-1",
	"1,234,567":              "1.234567e+06@0",
	"1\u202f234,5":           "1234.5@-1",
	"1'234.5":                "1234.5@-1",
	"0.639 059 2":            "0.6390592@-7",
	"-0.0833 ± 0.5713 i":     "-0.0833@-4|0.5713@-4 -0.0833@-4|-0.5713@-4",
	"λ₁,₂ = 1,234 ± 0,5i":    "1.234@-3|0.5@-1 1.234@-3|-0.5@-1",
	"1 ∓ i2":                 "1@0|-2@0 1@0|2@0",
	"± 2i":                   "_|2@0 _|-2@0",
	"+/-2":                   "2@0 -2@0",
	"i":                      "_|1!",
	"1 - i":                  "1@0|-1!",
	"(1.5-2e-3j)":            "1.5@-1|-0.002@-3",
	"2*i + 1, -3":            "1@0|2@0 -3@0",
}

func TestParse(t *testing.T) {
	for text, want := range readable {
		values, err := Parse(text)
		if got := describeValues(values); err != nil || got != want {
			t.Errorf("Parse(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"":            "expected a number, found the end",
		"stable node": `expected a number, found "s"`,
		"a + b = 1":   "expected a number",
		"12 days":     "no unit",
		"0.5 0.25":    "commas between",
		"1.2.3":       "more than one decimal point",
		"1/0":         "other than zero",
		"1e999":       "beyond the range",
		"1e-999":      "beyond the range",
		"1.5 ± 0.1":   "tolerance",
		"1–2":         "a sum or a range",
		"(1, 2":       `a comma or ")"`,
		"1, 2,":       "expected a number",
		"--1":         "expected a number",
		"2 x 103":     "expected nothing more",
		"i*":          "expected a number",
		"NaN":         "expected a number",

		strings.Repeat("1", 500):    "more than 400 digits",
		strings.Repeat("1, ", 9000): "limit",
	} {
		_, err := Parse(text)
		if err == nil || !strings.Contains(err.Error(), want) || errors.Is(err, ErrAmbiguous) {
			t.Errorf("Parse(%.20q): error %v, want %q", text, err, want)
		}
	}
}

func TestAmbiguousCommas(t *testing.T) {
	const unclear = ""
	for _, c := range []struct{ text, unknown, point, comma string }{
		{"1,234", unclear, "1234@0", "1.234@-3"},
		{"-12,345", unclear, "-12345@0", "-12.345@-3"},
		{"1.234", "1.234@-3", "1.234@-3", unclear},
		{"(0,5, 1,25)", unclear, unclear, "0.5@-1 1.25@-2"},
		{"1,234, 0.5", unclear, "1234@0 0.5@-1", "1.234@-3 0.5@-1"},
		{"(0,5,3)", "0@0 5@0 3@0", "0@0 5@0 3@0", unclear},
		{"(0,05)", unclear, unclear, unclear},
		{"1,2,3", unclear, unclear, unclear},
	} {
		for mark, want := range []string{c.unknown, c.point, c.comma} {
			values, err := Mark(mark).Parse(c.text)
			if got := describeValues(values); got != want || errors.Is(err, ErrAmbiguous) != (want == unclear) {
				t.Errorf("mark %d, %q: got %q, %v; want %q", mark, c.text, got, err, want)
			}
		}
	}
	const want = "1,234 could be the decimal 1.234 or the whole number 1234; write 1.234 or 1234"
	if _, err := Parse("1,234"); err.Error() != want {
		t.Errorf("got %q, want %q", err, want)
	}
}

func TestMarkOf(t *testing.T) {
	for texts, want := range map[string]Mark{
		"1,234|0,5":             Comma,
		"1,234|0 < h < 4,6923":  Comma,
		"1,234|0.5":             Point,
		"1,234|1,234,567":       Point,
		"1,234|0.5|0,5":         Unknown,
		"1,234|2.345|(1,2)|7":   Unknown,
		"1,234|see Table 2.5 b": Unknown,
	} {
		if got := MarkOf(strings.Split(texts, "|")...); got != want {
			t.Errorf("MarkOf(%q) = %d, want %d", texts, got, want)
		}
	}
}

var readableIntervals = map[string]string{
	"(0, 0.6390) ∪ (−1.6103, 7.4913)": "(0@0 0.639@-4)(-1.6103@-4 7.4913@-4)",
	"τ ∈ [0,0.639) U (1,+∞)":          "[0@0 0.639@-3)(1@0 _)",
	"[0, ∞)":                          "[0@0 _)",
	"(-inf, 1/2]":                     "(_ 0.5!]",
	"]0; 3,5[":                        "(0@0 3.5@-1)",
	"0 < H < 20":                      "(0@0 20@0)",
	"20 ≥ H > 0":                      "(0@0 20@0]",
	"h < 4.6923":                      "(_ 4.6923@-4)",
	"h<4,6923":                        "(_ 4.6923@-4)",
	"j >= 2":                          "[2@0 _)",
	"2 < I":                           "(2@0 _)",
	"0 ≤ τ < τ₀ = 0.639":              "[0@0 0.639@-3)",
	"h > 0 and h < 4":                 "(0@0 4@0)",
	"h < 1 and h > 4":                 "(_ 1@0)(4@0 _)",
	"h < 4 or h > 7":                  "(_ 4@0)(7@0 _)",
	"∅":                               "",
}

func TestParseIntervals(t *testing.T) {
	for text, want := range readableIntervals {
		intervals, err := ParseIntervals(text)
		got := ""
		for _, v := range intervals {
			got += map[bool]string{true: "[", false: "("}[v.ClosedLo] + describe(v.Lo) + " " +
				describe(v.Hi) + map[bool]string{true: "]", false: ")"}[v.ClosedHi]
		}
		if err != nil || got != want {
			t.Errorf("ParseIntervals(%q) = %s, %v; want %s", text, got, err, want)
		}
	}
	for _, text := range []string{"", "5", "h", "(0, 1", "(0)", "(0, 1, 2)", "(0, 2i)", "1 < h > 2", "(0, 1) ∪", "(0,5, 1)", "a < b"} {
		if intervals, err := ParseIntervals(text); err == nil {
			t.Errorf("ParseIntervals(%q) = %v, want an error", text, intervals)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, texts := range []map[string]string{readable, readableIntervals} {
		for text := range texts {
			f.Add(text, uint8(Unknown))
		}
	}
	f.Fuzz(func(t *testing.T, text string, mark uint8) {
		values, err := Mark(mark % 3).Parse(text)
		intervals, intervalErr := Mark(mark % 3).ParseIntervals(text)
		for _, err := range []error{err, intervalErr} {
			if e := (*Error)(nil); errors.As(err, &e) && (e.Offset < 0 || e.Offset > len(text)) {
				t.Fatalf("%v at offset %d", e, e.Offset)
			}
		}
		var numbers []*Number
		for _, v := range values {
			numbers = append(numbers, v.Re, v.Im)
		}
		for _, v := range intervals {
			numbers = append(numbers, v.Lo, v.Hi)
		}
		for _, n := range numbers {
			if n == nil {
				continue
			}
			if n.Start >= n.End || n.End > len(text) || math.IsNaN(n.Float()) || n.Compare(n.Float(), 0) == Misses {
				t.Fatalf("bad number %+v", *n)
			}
			if at, _ := FirstDifference(*n, Format(1.5*n.Float(), *n)); at != -1 && (at < n.Start || at >= n.End) {
				t.Fatalf("difference at %d of %+v", at, *n)
			}
		}
	})
}
