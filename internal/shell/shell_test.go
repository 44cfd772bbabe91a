package shell

import "testing"

func TestQuote(t *testing.T) {
	for word, want := range map[string]string{"a/b.md:m": "a/b.md:m", "": "''", "my paper": "'my paper'", "it's": `'it'\''s'`, "a\n": "'a\n'"} {
		if got := Quote(word); got != want {
			t.Errorf("Quote(%q) = %s, want %s", word, got, want)
		}
	}
}
