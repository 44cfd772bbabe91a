package source

import (
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func encode(t testing.TB, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestDecodeEncodings(t *testing.T) {
	const wide = "where,printed\nτ₁ 𝑖 表,−0.5 ± 2i\n"
	texts := map[encoding.Encoding]string{
		unicode.UTF8:        wide,
		unicode.UTF8BOM:     wide,
		charmap.Windows1252: "where,printed\nÉq. 4,1.2 ×\u00a010³ ± 2 – µ\n",
	}
	for _, e := range append(unicode.All, utf32.All...) {
		texts[e] = wide
	}
	texts[unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)] = wide
	texts[utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)] = wide
	for e, want := range texts {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			got, err := Decode("t.csv", []byte(encode(t, e, strings.ReplaceAll(want, "\n", end))))
			if err != nil || got.String() != want {
				t.Errorf("%v with %q: got %q, %v", e, end, got, err)
			}
		}
	}
}

func TestDecodeDropsMarks(t *testing.T) {
	got, err := Decode("t", []byte("\uFEFF\uFEFFa\n\uFEFFb\n\x1a"))
	if err != nil || got.String() != "a\nb\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestDecodeNamesDamage(t *testing.T) {
	utf16 := encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "a = 1\nb = 2\n")
	for data, want := range map[string]string{
		"τ = 1\nb = \xB1 2\n":      "t:2:5: the byte 0xB1 is not UTF-8",
		"\uFEFFa\n\xE9":            "t:2:1: the byte 0xE9 is not UTF-8",
		"a\nb\x81":                 "t:2:2: the byte 0x81 is neither",
		utf16[:len(utf16)-1]:       "t:2:6: the file is UTF-16 up to here",
		utf16 + "\x00\xD8a\x00":    "t:3:1: the file is UTF-16 up to here",
		utf16 + "c = 3, d = 4\r\n": "t:3:1: the file is UTF-16 up to here",
		"one line of text\n\x00":   "t:2:1: this is not a text file",
		"PK\x03\x04\x14\x00":       "t: this is a spreadsheet",

		strings.Repeat("a", MaxBytes+1): "limit of 16 MiB",
	} {
		if _, err := Decode("t", []byte(data)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", data, err, want)
		}
	}
}

func FuzzDecode(f *testing.F) {
	for _, seed := range []string{"", "a\r\nb", "\xFF\xFEa\x00", "\x00\x00\xFE\xFF\x00\x00\x00a", "a\x00b\x00", "τ\xB1", "\xB1"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		span, err := Decode("t", data)
		if err != nil {
			if !utf8.ValidString(err.Error()) {
				t.Fatalf("the message %q is not UTF-8", err)
			}
		} else if text := span.String(); !utf8.ValidString(text) || strings.ContainsAny(text, "\r\x00") {
			t.Fatalf("decoded to %q", text)
		}
	})
}
