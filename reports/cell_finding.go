package reports

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/notebook"
	"github.com/recount/recount/reports/internal/scope"
)

func init() { cellKinds["finding"] = findingCell }

var ranks = map[string]document.Rank{"conclusion": document.ChangesConclusion, "number": document.ChangesNumber, "misprint": document.Misprint}

// findingCell records the account of some checks. Its values are those at the notebook's end, so it may stand anywhere.
func findingCell(x *run, part notebook.Part) {
	options, text, err := notebook.Options(part.Body, "title", "rank", "checks", "figures")
	if err != nil {
		_ = x.fault(part.Fence, err)
		return
	}
	list := func(name string) []string {
		return strings.FieldsFunc(options[name].String(), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
	}
	f := scope.Finding{At: part.Fence, Patterns: list("checks")}
	f.ID, f.Figures = "finding-"+safeID(cmp.Or(part.Info.String(), "n"+strconv.Itoa(len(x.findings)+1))), list("figures")
	var ranked bool
	f.Rank, ranked = ranks[strings.ToLower(options["rank"].String())]
	switch {
	case !ranked || options["title"].String() == "" || len(f.Patterns) == 0:
		err = part.Fence.Errorf("a finding needs a title, a rank and its checks").Hintf("begin it with the lines :title: …, :rank: conclusion (or number, or misprint) and :checks: ids")
	case slices.ContainsFunc(x.findings, func(other scope.Finding) bool { return other.ID == f.ID }):
		err = part.Info.Errorf("there is already a finding with this name")
	}
	if err != nil {
		_ = x.fault(part.Fence, err)
		return
	}
	i := len(x.findings)
	x.findings = append(x.findings, f)
	x.atEnd = append(x.atEnd, func() {
		x.fillWith(&x.findings[i].Title, options["title"], func(plain string) string { return plain })
		x.fill(&x.findings[i].Text, text)
	})
}
