package web

import (
	"bytes"
	"encoding/json"
	"fmt"
	"html/template"
	"io/fs"
	"maps"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/recount/recount/reports/internal/assets"
	"github.com/recount/recount/reports/internal/prose"
	"github.com/recount/recount/reports/internal/render"
	"github.com/recount/recount/templates"
)

// Assets are the styles, scripts and libraries of a site.
type Assets struct {
	libraries                         []*assets.Library
	style, script, chartScript, theme []byte
	// inlined is each library as part of a page.
	inlined map[string]func() string
}

// NewAssets bundles the site's own styles and scripts. A library without files is linked to on the CDN.
func NewAssets(libraries []*assets.Library) *Assets {
	a := &Assets{libraries: libraries, inlined: map[string]func() string{}}
	for _, l := range libraries {
		a.inlined[l.Name] = sync.OnceValue(func() string { return inlineLibrary(l) })
	}
	names, _ := fs.Glob(templates.Files, "*s/*") // the pattern is valid, and the files are embedded
	for _, name := range names {
		data, _ := templates.Files.ReadFile(name)
		switch {
		case path.Ext(name) == ".css":
			a.style = append(a.style, data...)
		case name == "js/theme.js":
			a.theme = data
		case strings.HasPrefix(name, "js/page-"):
			a.script = append(a.script, data...)
		case path.Ext(name) == ".js" && name != "js/live.js": // which only "recount serve" adds
			a.chartScript = append(a.chartScript, data...)
		}
	}
	return a
}

// Libraries returns the files of the libraries that were found, by their paths in the site.
func (a *Assets) Libraries() map[string][]byte {
	files := map[string][]byte{}
	for _, l := range a.libraries {
		for name, data := range l.Files {
			files["assets/"+l.Folder()+"/"+name] = data
		}
	}
	return files
}

func wanted(l *assets.Library, math, charts bool) bool {
	return l.Name == "katex" && math || l.Name == "echarts" && charts
}

func (a *Assets) linkedHead(root string, math, charts bool) template.HTML {
	var b strings.Builder
	fmt.Fprintf(&b, "<script>%s</script>\n", a.theme)
	for _, l := range a.libraries {
		if wanted(l, math, charts) {
			b.WriteString(linkLibrary(l, root))
		}
	}
	fmt.Fprintf(&b, `<link rel="stylesheet" href="%[1]sassets/site.css">`+"\n"+`<script defer src="%[1]sassets/site.js"></script>`, root)
	if charts {
		fmt.Fprintf(&b, "\n"+`<script defer src="%sassets/charts.js"></script>`, root)
	}
	return template.HTML(b.String())
}

func linkLibrary(l *assets.Library, root string) string {
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(l.Integrity)) {
		// A browser refuses an integrity attribute on a file from disk.
		address := `"` + root + "assets/" + l.Folder() + "/" + name + `"`
		if l.Files == nil {
			address = `"` + l.CDN(name) + `" integrity="` + l.Integrity[name] + `" crossorigin="anonymous"`
		}
		switch path.Ext(name) {
		case ".css":
			b.WriteString(`<link rel="stylesheet" href=` + address + ">\n")
		case ".js":
			b.WriteString("<script defer src=" + address + "></script>\n")
		}
	}
	return b.String()
}

// inlineHead needs no defer: every script waits for the document by itself.
func (a *Assets) inlineHead(charts bool, card render.Card) template.HTML {
	var b strings.Builder
	for _, l := range a.libraries {
		if wanted(l, true, charts) {
			b.WriteString(a.inlined[l.Name]())
		}
	}
	fmt.Fprintf(&b, "<style>%s</style>\n", a.style)
	scripts := [][]byte{a.theme, searchScript([]render.Card{card}), a.script}
	if charts {
		scripts = append(scripts, a.chartScript)
	}
	for _, script := range scripts {
		b.WriteString(inlineScript("", script))
	}
	return template.HTML(b.String())
}

func inlineScript(attributes string, script []byte) string {
	return "<script" + attributes + ">" + string(bytes.ReplaceAll(script, []byte("</script"), []byte(`<\/script`))) + "</script>\n"
}

func inlineLibrary(l *assets.Library) string {
	if l.Files == nil {
		return linkLibrary(l, "")
	}
	var b strings.Builder
	for _, name := range slices.Sorted(maps.Keys(l.Files)) {
		switch path.Ext(name) {
		case ".css":
			b.WriteString("<style>" + inlineFonts(l, name) + "</style>\n")
		case ".js":
			b.WriteString(inlineScript("", l.Files[name]))
		case "": // a licence or a notice, which must travel with the code
			b.WriteString(inlineScript(` type="text/plain" data-licence="`+l.Folder()+"/"+name+`"`, l.Files[name]))
		}
	}
	return b.String()
}

// inlineFonts puts the pinned fonts into a style sheet, and drops the older formats that follow each.
func inlineFonts(l *assets.Library, sheet string) string {
	source := regexp.MustCompile(`url\(([^)]+\.woff2)\)[^;}]*`)
	return source.ReplaceAllStringFunc(string(l.Files[sheet]), func(sources string) string {
		font := path.Join(path.Dir(sheet), source.FindStringSubmatch(sources)[1])
		return "url(" + prose.DataURL(font, l.Files[font]) + `) format("woff2")`
	})
}

// searchScript is a script, not JSON, because a page from disk may not fetch.
func searchScript(cards []render.Card) []byte {
	b := bytes.NewBufferString("window.recountSearch = [\n")
	for _, c := range cards {
		data, _ := json.Marshal(map[string]any{"id": c.ID, "title": c.Title, "entries": c.Search}) // strings cannot fail
		b.Write(data)
		b.WriteString(",\n")
	}
	b.WriteString("];\n")
	return b.Bytes()
}
