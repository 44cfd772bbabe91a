package source

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

// MaxBytes is the largest model, notebook or table that is read.
const MaxBytes = 16 << 20

// Read decodes what r holds, and stops as soon as that is more than MaxBytes.
func Read(name string, r io.Reader) (Span, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxBytes+1))
	if err != nil {
		return Span{}, fmt.Errorf("%s: %w", name, err)
	}
	return Decode(name, data)
}

// Decode reads UTF-8, UTF-16 or Windows-1252 text with any line ends.
func Decode(name string, data []byte) (Span, error) {
	if len(data) > MaxBytes {
		return Span{}, fmt.Errorf("%s: the file is larger than the limit of %d MiB", name, MaxBytes>>20)
	}
	decoded, err := encodingOf(data).NewDecoder().Bytes(data)
	if err != nil {
		return Span{}, fmt.Errorf("%s: %w", name, err)
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(decoded))
	span := Text(name, strings.TrimLeft(text, "\uFEFF"))
	if i := strings.IndexByte(span.String(), 0); i >= 0 {
		return Span{}, span.Slice(i, i).Errorf("this is not a text file").Hintf("save it as UTF-8 text")
	}
	return span, nil
}

func encodingOf(data []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(data, []byte{0xFF, 0xFE}):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case bytes.HasPrefix(data, []byte{0xFE, 0xFF}):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case utf8.Valid(data):
		return encoding.Nop
	}
	return charmap.Windows1252
}
