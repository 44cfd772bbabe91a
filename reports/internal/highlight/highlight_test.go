package highlight

import (
	"strings"
	"testing"
)

func TestHTML(t *testing.T) {
	for _, c := range []struct{ language, source, want string }{
		{"go", `return f("<b>") // iffy`, `<span class="k">return</span> <span class="nf">f</span>(<span class="s">&#34;&lt;b&gt;&#34;</span>) <span class="c">// iffy</span>`},
		{"calc", "iffy = x1 < 2e-3 # τ\n", "iffy = x1 &lt; <span class=\"m\">2e-3</span> <span class=\"c\"># τ</span>\n"},
		{"model", "x' = y\ny' = τ", "x&#39; = y\ny&#39; = τ"},
		{"html", "<script>", "&lt;script&gt;"},
	} {
		if got := HTML(c.language, c.source); got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.source, got, c.want)
		}
	}
}

func BenchmarkGo(b *testing.B) {
	source := strings.Repeat("\tfor k := range 5 { // each delay\n\t\tc.Check(fmt.Sprint(\"tau\", k), hopf[0].Delay(k))\n\t}\n", 100)
	b.SetBytes(int64(len(source)))
	for b.Loop() {
		HTML("go", source)
	}
}
