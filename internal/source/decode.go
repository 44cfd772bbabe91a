package source

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// MaxBytes is the largest model, notebook or table that is read.
const MaxBytes = 16 << 20

const (
	byteOrderMark = "\uFEFF"
	saveHint      = "save the file as UTF-8 text"
)

// Read decodes what r holds, and stops as soon as that is more than MaxBytes.
func Read(name string, r io.Reader) (Span, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return Span{}, fmt.Errorf("%s: %w", name, err)
	}
	return Decode(name, data)
}

// Decode reads UTF-8, UTF-16, UTF-32 or Windows-1252 text, with or without a
// byte-order mark and with any line ends. It refuses damaged or mixed encodings
// at the first character that it would have to guess.
func Decode(name string, data []byte) (Span, error) {
	if len(data) > MaxBytes {
		return Span{}, fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, MaxBytes>>20)
	}
	if format := binaryFormat(data); format != "" {
		return Span{}, fmt.Errorf("%s: this is %s, not text; %s (a table as CSV)", name, format, saveHint)
	}
	text, fault := decode(data)
	if i := strings.IndexByte(text, 0); i >= 0 {
		text, fault = text[:i], "this is not a text file, or it mixes encodings"
	}
	span := Text(name, tidy(text))
	if fault != "" {
		return Span{}, span.Slice(span.End, span.End).Errorf("%s", fault).Hintf(saveHint)
	}
	return span, nil
}

// tidy unifies line ends, and drops the marks that editors put around a file's text.
// Files that were joined have them in the middle.
func tidy(text string) string {
	text = strings.TrimSuffix(text, "\x1a") // the end-of-file mark of DOS
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n", byteOrderMark, "").Replace(text)
}

// binaryFormat names the files that are most often given in place of their text.
func binaryFormat(data []byte) string {
	for _, format := range []struct{ magic, name string }{
		{"PK\x03\x04", "a spreadsheet, a document or a zip archive"},
		{"\xD0\xCF\x11\xE0", "an Excel or Word file"},
		{"%PDF-", "a PDF file"},
		{`{\rtf`, "a rich-text file"},
		{"\x1F\x8B", "a compressed file"},
	} {
		if bytes.HasPrefix(data, []byte(format.magic)) {
			return format.name
		}
	}
	return ""
}

// decode returns the text up to the first fault, and what that fault is.
func decode(data []byte) (text, fault string) {
	if width, order := wideEncoding(data); width > 0 {
		return decodeWide(data, width, order)
	}
	if utf8.Valid(data) {
		return string(data), ""
	}
	if !holdsUTF8(data) {
		return decodeWindows(data)
	}
	for at := 0; ; {
		r, size := utf8.DecodeRune(data[at:])
		if r == utf8.RuneError && size == 1 {
			return string(data[:at]), fmt.Sprintf("the byte 0x%02X is not UTF-8, though other parts of the file are", data[at])
		}
		at += size
	}
}

// holdsUTF8 reports whether some character beyond ASCII is in UTF-8. Only Latin,
// Greek, Cyrillic and symbols count, since Windows-1252 can spell others by
// chance: × before a no-break space is a Hebrew letter.
func holdsUTF8(data []byte) bool {
	return bytes.ContainsFunc(data, func(r rune) bool {
		return 0xA0 <= r && r < 0x180 || 0x391 <= r && r < 0x460 || 0x2000 <= r && r < 0x2C00 || string(r) == byteOrderMark
	})
}

func decodeWindows(data []byte) (text, fault string) {
	var b strings.Builder
	for _, c := range data {
		r := charmap.Windows1252.DecodeByte(c)
		if r == utf8.RuneError {
			return b.String(), fmt.Sprintf("the byte 0x%02X is neither UTF-8 nor Windows-1252", c)
		}
		b.WriteRune(r)
	}
	return b.String(), ""
}

// wideEncoding recognizes UTF-32 and UTF-16 by a byte-order mark, or else by the
// zero bytes that pad ASCII. The width is 0 for other encodings.
func wideEncoding(data []byte) (width int, order binary.ByteOrder) {
	const sample = 4096
	head := data[:min(len(data), sample)]
	for _, width := range []int{4, 2} {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			ascii := 0
			for at := 0; at+width <= len(head); at += width {
				r := codeUnit(head[at:], width, order)
				if at == 0 && string(r) == byteOrderMark {
					return width, order
				}
				if 0 < r && r < utf8.RuneSelf {
					ascii++
				}
			}
			if 2*ascii > len(head)/width {
				return width, order
			}
		}
	}
	return 0, nil
}

func codeUnit(data []byte, width int, order binary.ByteOrder) rune {
	if width == 2 {
		return rune(order.Uint16(data))
	}
	return rune(order.Uint32(data))
}

func decodeWide(data []byte, width int, order binary.ByteOrder) (text, fault string) {
	var b strings.Builder
	for len(data) >= width {
		r, size := codeUnit(data, width, order), width
		if width == 2 && utf16.IsSurrogate(r) && len(data) >= 4 {
			if pair := utf16.DecodeRune(r, codeUnit(data[2:], 2, order)); pair != utf8.RuneError {
				r, size = pair, 4
			}
		}
		if !utf8.ValidRune(r) || narrowTail(data) {
			break
		}
		b.WriteRune(r)
		data = data[size:]
	}
	if len(data) > 0 {
		fault = fmt.Sprintf("the file is UTF-%d up to here, and then damaged, cut short or in another encoding", 8*width)
	}
	return b.String(), fault
}

// narrowTail reports whether the rest of a wide file is lines of one-byte text,
// as when a shell has appended them. Read as UTF-16 they would pass for Chinese.
func narrowTail(rest []byte) bool {
	const least = 8
	plain := func(c byte) bool { return c == '\t' || ' ' <= c && c <= '~' }
	for _, c := range rest[:min(len(rest), least)] {
		if !plain(c) {
			return false
		}
	}
	const window = 256
	ahead := rest[:min(len(rest), window)]
	return len(ahead) >= least && bytes.IndexByte(ahead, 0) < 0 && (len(rest) <= window || bytes.IndexByte(ahead, '\n') >= 0)
}
