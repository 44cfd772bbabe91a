package cli

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/recount/recount/analysis/bifurcation"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/spectrum"
	"github.com/recount/recount/internal/source"
)

// listedRoots is how many roots, or conjugate pairs, the text gives for an equilibrium.
const listedRoots = 4

// sections builds text from headings, each with indented rows whose cells line up.
type sections struct{ strings.Builder }

func (s *sections) add(heading string, rows ...[]string) {
	if s.Len() > 0 {
		s.WriteByte('\n')
	}
	fmt.Fprintln(s, source.Printable(heading))
	var table strings.Builder
	w := tabwriter.NewWriter(&table, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		fmt.Fprintln(w, "  "+strings.Join(mapped(row, source.Printable), "\t"))
	}
	_ = w.Flush() // a strings.Builder cannot fail
	for line := range strings.Lines(table.String()) {
		fmt.Fprintln(s, strings.TrimRight(line, " \n"))
	}
}

func sentences(lines []string) [][]string {
	return mapped(lines, func(line string) []string { return []string{line} })
}

func decimal(v float64, digits int) string { return strconv.FormatFloat(v+0, 'g', digits, 64) }

// justified writes v with at most so many digits, and none that its error makes meaningless.
func justified(v, err float64, digits int) string {
	if math.Abs(v) <= err {
		return "0"
	}
	if err > 0 && !math.IsInf(v, 0) {
		digits = min(digits, 1+int(math.Log10(math.Abs(v)/err)))
	}
	return decimal(v, digits)
}

func stateText(x []float64) string {
	return "(" + strings.Join(mapped(x, func(v float64) string { return decimal(v, 8) }), ", ") + ")"
}

// rootsText lists the leading roots, with each conjugate pair as one.
func rootsText(s spectrum.Spectrum) string {
	var list []string
	for k, z := range s.Roots {
		switch re := justified(real(z), s.Errs[k], 7); {
		case imag(z) < 0:
		case len(list) == listedRoots:
			return strings.Join(append(list, "…"), ", ")
		case imag(z) <= s.Errs[k] && imag(z) > 0:
			list = append(list, re+" (twice)")
		case imag(z) > 0:
			list = append(list, re+" ± "+justified(imag(z), s.Errs[k], 7)+"i")
		default:
			list = append(list, re)
		}
	}
	return strings.Join(list, ", ")
}

func (a *analysis) text() string {
	var s sections
	a.describeModel(&s)
	a.describeEquilibria(&s)
	if a.diagram != nil {
		a.describeBifurcations(&s)
		a.describeBranches(&s)
		a.describeCascade(&s)
	}
	if a.fate != nil {
		s.add("Orbit from "+stateText(a.model.Initial()), []string{a.fate.Detail})
	}
	if e := a.exponents; e != nil {
		var rows [][]string
		for i, v := range e.Values {
			rows = append(rows, []string{justified(v, e.Errs[i]/10, 8), "± " + decimal(e.Errs[i], 1)})
		}
		s.add("Lyapunov exponents", rows...)
	}
	if open := a.open(); len(open) > 0 {
		s.add("Left open", sentences(open)...)
	}
	return s.String()
}

func (a *analysis) variables() string { return "(" + strings.Join(a.model.Vars(), ", ") + ")" }

func (a *analysis) describeModel(s *sections) {
	var values, box []string
	for i, v := range a.parameters() {
		values = append(values, a.model.Params()[i]+" = "+decimal(v, 10))
	}
	for i, r := range a.set.Box {
		box = append(box, fmt.Sprintf("%s ≤ %s ≤ %s", decimal(r.Lo, 10), a.model.Vars()[i], decimal(r.Hi, 10)))
	}
	rows := [][]string{{"box", strings.Join(box, ", ")}}
	if len(values) > 0 {
		rows = slices.Insert(rows, 0, []string{"parameters", strings.Join(values, ", ")})
	}
	kind := map[model.Kind]string{model.Flow: "a flow", model.Delay: "a delay equation", model.Map: "a map"}[a.model.Kind()]
	s.add(a.model.Name()+": "+kind, rows...)
}

func (a *analysis) describeEquilibria(s *sections) {
	what, roots := "Equilibria", "eigenvalues"
	switch a.model.Kind() {
	case model.Map:
		what, roots = "Fixed points", "multipliers"
	case model.Delay:
		roots = "rightmost roots"
	}
	heading := fmt.Sprintf("%s: %d found; there may be more", what, len(a.set.Points))
	if a.set.Complete {
		heading = fmt.Sprintf("%s: %d, and the box is proven to hold no other", what, len(a.set.Points))
	}
	var rows [][]string
	for _, p := range a.set.Points {
		rows = append(rows, []string{stateText(p.State), p.Spectrum.Type, rootsText(p.Spectrum)})
	}
	s.add(heading, headed(rows, a.variables(), "type", roots)...)
	if rows = nil; len(a.set.Singular) > 0 {
		for _, p := range a.set.Singular {
			rows = append(rows, []string{stateText(p.State), p.Reason})
		}
		s.add("Singular points", rows...)
	}
}

// headed puts a header on a table, unless that is empty.
func headed(rows [][]string, header ...string) [][]string {
	if len(rows) == 0 {
		return nil
	}
	return slices.Insert(rows, 0, header)
}

func (a *analysis) describeBifurcations(s *sections) {
	d := a.diagram
	rows := mapped(d.Points, func(p bifurcation.Point) []string {
		return []string{decimal(p.At, 11), decimal(p.Err, 1), p.Type, stateText(p.State), a.details(p)}
	})
	heading := fmt.Sprintf("Bifurcations for %s ≤ %s ≤ %s: %d", decimal(d.Range.Lo, 10), d.Parameter, decimal(d.Range.Hi, 10), len(d.Points))
	s.add(heading, headed(rows, d.Parameter, "error", "type", a.variables(), "")...)
}

func (a *analysis) details(p bifurcation.Point) string {
	var list []string
	if p.Criticality != "" {
		list = append(list, fmt.Sprintf("%s (l1 = %s)", p.Criticality, justified(p.L1, p.L1Err, 6)))
	}
	switch p.Type {
	case bifurcation.Hopf:
		list = append(list, "ω = "+decimal(p.Omega, 8))
	case bifurcation.NeimarkSacker:
		list = append(list, "angle "+decimal(p.Omega, 8))
	}
	if p.Direction != 0 && p.Type != bifurcation.BranchPoint {
		list = append(list, map[int]string{1: "destabilising", -1: "stabilising"}[p.Direction])
	}
	return strings.Join(list, ", ")
}

func (a *analysis) describeBranches(s *sections) {
	d := a.diagram
	end := func(sample bifurcation.Sample) string {
		return stateText(sample.State) + " at " + decimal(sample.At, 8)
	}
	rows := mapped(d.Branches, func(b bifurcation.Branch) []string {
		from, to := end(b.Samples[0]), end(b.Samples[len(b.Samples)-1])
		if to == from {
			to = "itself: a loop"
		}
		stable := mapped(b.Stable(), func(r model.Range) string { return decimal(r.Lo, 10) + " to " + decimal(r.Hi, 10) })
		if len(stable) == 0 {
			stable = []string{"none"}
		}
		return []string{from, to, strings.Join(stable, ", ")}
	})
	s.add(fmt.Sprintf("Branches: %d", len(d.Branches)), headed(rows, "from", "to", "stable for "+d.Parameter)...)
}

func (a *analysis) describeCascade(s *sections) {
	c := a.cascade
	if len(c.Points) == 0 {
		return
	}
	rows := mapped(c.Points, func(p bifurcation.Doubling) []string {
		return []string{decimal(p.At, 11), decimal(p.Err, 1), "period " + strconv.Itoa(p.Period) + " begins"}
	})
	if c.Accumulates {
		rows = append(rows, []string{justified(c.Limit, c.LimitErr, 11), decimal(c.LimitErr, 1), "they accumulate; the last gaps shrink by " + decimal(c.Ratio, 5)})
	}
	s.add("Period doublings", headed(rows, a.diagram.Parameter, "error", "")...)
}
