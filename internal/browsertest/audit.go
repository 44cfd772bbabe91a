package browsertest

import (
	"os"
	"path/filepath"
)

// CheckWidth fails the test if the page scrolls sideways.
func (p *Page) CheckWidth() {
	p.t.Helper()
	if excess := Eval[int](p, `document.documentElement.scrollWidth - document.documentElement.clientWidth`); excess > 0 {
		p.t.Errorf("%s scrolls sideways by %d px", Eval[string](p, `location.href + " at " + innerWidth + " px"`), excess)
	}
}

// CheckAccess fails the test for each serious or critical finding of axe-core.
func (p *Page) CheckAccess() {
	p.t.Helper()
	axe, err := os.ReadFile(filepath.Join(Modules(p.t), "axe-core", "axe.min.js"))
	p.must(err)
	p.Exec(string(axe))
	// The glyphs of a typeset formula are hidden from assistive technology, and
	// are most of a page's elements. Preloading would fetch the style sheets
	// again, which a page from disk may not do.
	for _, finding := range Eval[[]string](p, `
		axe.run({exclude: [".katex"]}, {resultTypes: ["violations"], preload: false}).then(results => results.violations
			.filter(v => v.impact === "serious" || v.impact === "critical")
			.map(v => location.href + ": " + v.id + " in " + v.nodes.length + " places, first " +
				v.nodes[0].html.slice(0, 200) + "\n" + v.nodes[0].failureSummary))`) {
		p.t.Error(finding)
	}
}
