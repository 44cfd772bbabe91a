package prose

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/rogpeppe/go-internal/txtar"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	goldhtml "github.com/yuin/goldmark/renderer/html"
)

var folder = fstest.MapFS{
	"img/a b.png": {Data: []byte("png")},
	"plot.svg":    {Data: []byte("<svg/>")},
	"table.csv":   {Data: []byte("a,b")},
	"secret.key":  {Data: []byte("key")},
}

// TestCases reads testdata/cases.txt. Each file of it is a text, its HTML, its
// Markdown and its warnings, parted by lines of "====".
func TestCases(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/cases.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range archive.Files {
		source, want, _ := strings.Cut(string(f.Data), "====\n")
		page := NewPage(Options{Files: folder, AllowHTML: strings.HasPrefix(f.Name, "allowed")})
		page.Define("fig-4", Target{"fig-4", "Figure 4"})
		text := page.Parse(source)
		got := text.HTML() + "====\n" + text.Markdown() + "\n"
		if len(page.Warnings) > 0 {
			got += "====\n" + strings.Join(page.Warnings, "\n") + "\n"
		}
		if got != want {
			t.Errorf("-- %s --\n%s====\n%s", f.Name, source, got)
		}
	}
}

func TestTextsOfAPageShareDefinitionsAndNumbers(t *testing.T) {
	sources := []string{"See @eq-b, [the paper][p].[^one]\n\n$$a$$", "$$b$$ {#eq-b}\n\nMore.[^two]\n\n[p]: https://example.com\n[^one]: First.\n[^two]: Second."}
	page := NewPage(Options{})
	for _, s := range sources {
		page.Share(s)
	}
	first, second := page.Parse(sources[0]), page.Parse(sources[1])
	got := first.Markdown() + "\n" + second.Markdown()
	for _, want := range []string{"[Equation\u00a0(S2)](#eq-b)", "[the paper](https://example.com).[^1]", "[^1]: First.", "More.[^2]", "[^2]: Second."} {
		if strings.Count(got, want) != 1 {
			t.Errorf("want one %q in\n%s", want, got)
		}
	}
}

func TestAnchorsAreDistinct(t *testing.T) {
	page := NewPage(Options{})
	var got []string
	for _, name := range []string{"a", "a-1", "a", "a", SafeAnchor("τ <"), SafeAnchor("τ >")} {
		got = append(got, page.Anchor(name))
	}
	if want := []string{"a", "a-1", "a-2", "a-3", "~cf~84~20~3c", "~cf~84~20~3e"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// onGitHub reads Markdown as a host would that filters nothing.
func onGitHub(t *testing.T, markdown string) string {
	var b bytes.Buffer
	host := goldmark.New(goldmark.WithExtensions(extension.Table, extension.Strikethrough), goldmark.WithRendererOptions(goldhtml.WithUnsafe()))
	if err := host.Convert([]byte(markdown), &b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func FuzzNothingRuns(f *testing.F) {
	for _, seed := range []string{
		"<script>x</script>", "a <img src=x onerror=y>", "[a](JaVa&#115;cript:x)", "[a](&amp;#106;avascript:x)", "<javascript:x>",
		"![a](javascript:x)", "# a {onclick=x}", "$`<script>`$", "$$\n<script>\\tag{<script>}\n$$ {#\"><script>}", "```\"><script>\nx",
		"|a|\n|-|\n|`|<script>`|", "&lt;script&gt;", "> $$\n> a\n$$", "-\t$$a\n\t$$", "$$", "[^a]\n\n[^a]: $$\n", strings.Repeat("> ", 99) + "<script>",
	} {
		f.Add(seed)
	}
	active := regexp.MustCompile(`(?i)<script|<\w+(\s+[\w-]+="[^"]*")*\s+(on\w+=|(href|src)="\s*javascript:)`)
	f.Fuzz(func(t *testing.T, source string) {
		page := NewPage(Options{Files: folder})
		page.Share(source)
		text := page.Parse(source)
		text.Passages()
		for _, got := range []string{text.HTML(), onGitHub(t, text.Markdown())} {
			if active.MatchString(got) {
				t.Errorf("%q gives %q", source, got)
			}
		}
	})
}

func FuzzEscapedTextStaysText(f *testing.F) {
	for _, seed := range []string{"# a", "1. *b* _c_ d_e", "- [x](y) <b> &amp; a < b", "---", "$1 and $2 | `c` \\", "> ~~q~~", "-0.5"} {
		f.Add(seed)
	}
	read := strings.NewReplacer("<p>", "", "</p>\n", "", "<span>", "", "</span>", "", "&lt;", "<", "&gt;", ">", "&quot;", `"`, "&amp;", "&")
	f.Fuzz(func(t *testing.T, text string) {
		want := strings.Join(strings.FieldsFunc(string([]rune(text)), isBreak), " ")
		if got := read.Replace(onGitHub(t, Escape(text))); got != want {
			t.Errorf("%q reads as %q", text, got)
		}
	})
}
