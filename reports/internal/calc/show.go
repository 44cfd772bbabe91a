package calc

import (
	"math"
	"math/cmplx"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"go.starlark.net/starlark"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/calc/interp"
	"github.com/recount/recount/reports/internal/prose"
)

// shownDigits is how many significant digits a value is shown with, unless its error allows fewer.
const shownDigits = 7

var tidy = interp.Printer{Number: tidyNumber}

func tidyNumber(n interp.Number) string {
	text, size := tidyFloat(real(n.Value), n.Err), cmplx.Abs(n.Value)
	switch im := tidyFloat(math.Abs(imag(n.Value)), n.Err); {
	case im == "0":
	case imag(n.Value) < 0:
		text += " - " + im + "i"
	default:
		text += " + " + im + "i"
	}
	if n.Err > 1e-6 && n.Err > size/100 { // hardly a digit is known, and the reader must be told
		text += " ± " + tidyFloat(n.Err, n.Err)
	}
	return text
}

var paddedExponent = regexp.MustCompile(`e\+?(-?)0*`)

// tidyFloat rounds x at the first digit of its error, if that comes before the last shown digit.
func tidyFloat(x, err float64) string {
	digits := shownDigits
	if err > 0 && !math.IsInf(err, 0) && !math.IsInf(x, 0) {
		digits = min(digits, int(math.Floor(math.Log10(max(math.Abs(x), 1e-300)))-math.Floor(math.Log10(err)))+1)
	}
	if x == 0 || digits < 1 || math.Abs(x) < err && err < 1e-6 {
		return "0"
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	text := paddedExponent.ReplaceAllString(strconv.FormatFloat(rounded, 'g', shownDigits, 64), "e$1")
	return strings.NewReplacer("+Inf", "∞", "Inf", "∞").Replace(text)
}

var hyphen = regexp.MustCompile(`(^|[ (\[=])-([ \d∞])`)

// minus sets the signs of the numbers in text as a typesetter would.
func minus(text string) string { return hyphen.ReplaceAllString(text, "$1−$2") }

// inline writes a value for a sentence or a table: a state as (20, 15), a list without brackets.
func inline(v starlark.Value) (string, error) {
	open, separator, end := "", ", ", ""
	switch v := v.(type) {
	case starlark.String:
		return string(v), nil
	case starlark.NoneType:
		return "", nil
	case *vector:
		if v.Len() > 1 {
			open, end = "(", ")"
		}
	case *results:
		if v.kind == "intervals" {
			separator = " ∪ "
		}
	case *starlark.List:
	default:
		text, err := tidy.Sprint(v)
		return minus(text), err
	}
	texts, err := inlineItems(v.(starlark.Indexable))
	if len(texts) == 0 {
		return "none", err
	}
	return open + strings.Join(texts, separator) + end, err
}

// inlineItems writes each item, and a complex pair as one.
func inlineItems(items starlark.Indexable) ([]string, error) {
	var texts []string
	size := 0
	for i := 0; i < items.Len() && size <= interp.MaxOutput; i++ {
		text, err := tidy.Sprint(items.Index(i))
		if err != nil {
			return nil, err
		}
		z, ok := items.Index(i).(interp.Number)
		if ok && imag(z.Value) > 0 && i+1 < items.Len() {
			if next, _ := interp.AsNumber(items.Index(i + 1)); next.Value == cmplx.Conj(z.Value) && strings.Contains(text, " + ") {
				text, i = strings.Replace(text, " + ", " ± ", 1), i+1
			}
		}
		texts, size = append(texts, minus(text)), size+len(text)+2
	}
	return texts, nil
}

// show shows the value of a cell's last expression.
func (k *Kernel) show(v starlark.Value) error {
	switch v := v.(type) {
	case starlark.NoneType:
		return nil
	case *handle:
		if panel, ok := v.value.(figure.Plot); ok {
			return k.scope.Figure(figure.Figure{Panels: []figure.Plot{panel}})
		} else if v.kind == "claim" {
			return interp.Errorf("a claim does nothing until it is checked").Hintf(`write check("the printed text", …) around it`)
		}
	case *record:
		if v.kind == "simulation" {
			return k.showSimulation(v)
		} else if sameRecords([]starlark.Value{v}) != nil {
			return k.showRecords([]*record{v}, "")
		}
	case *results:
		return k.showResults(v)
	case *starlark.List:
		if records := sameRecords(slices.Collect(v.Elements())); records != nil {
			return k.showRecords(records, "")
		}
	}
	text, err := tidy.Sprint(v)
	if err != nil {
		return err
	}
	if strings.HasPrefix(text, "[[") {
		text = strings.ReplaceAll(text, "], [", "],\n [") // a matrix
	}
	return k.session.Print(text + "\n")
}

func (k *Kernel) showResults(r *results) error {
	notes := prose.Escape(strings.Join(r.notes, " "))
	if records := sameRecords(r.items); records != nil {
		return k.showRecords(records, strings.ToUpper(r.kind[:1])+r.kind[1:]+". "+notes)
	}
	if len(r.items) > 0 || notes == "" {
		text, err := inline(r)
		if err == nil {
			err = k.session.Print(text + "\n")
		}
		if err != nil || notes == "" {
			return err
		}
	}
	k.scope.Markdown(notes)
	return nil
}

// sameRecords returns the items if they are records with the same columns, and otherwise nil.
func sameRecords(items []starlark.Value) (records []*record) {
	for _, item := range items {
		r, ok := item.(*record)
		if !ok || r.kind == "branch" || r.kind == "sample" || len(records) > 0 && (r.kind != records[0].kind ||
			!slices.Equal(r.names, records[0].names) || !slices.Equal(r.model.m.Vars(), records[0].model.m.Vars())) {
			return nil
		}
		records = append(records, r)
	}
	return records
}

// Past these, a table gives a state one column, and cuts a list short.
const (
	maxStateColumns = 4
	maxListed       = 6
)

// unlisted are the fields that a table leaves out, since others say the same.
var unlisted = map[string][]string{
	"equilibrium": {"stable", "unstable", "proven"}, "crossing": {"delay"}, "bifurcation": {"parameter"}, "orbit": {"range"},
}

// showRecords shows a row for each record, without the columns that are empty throughout.
func (k *Kernel) showRecords(records []*record, caption string) error {
	var header []string
	rows := make([][]starlark.Value, len(records))
	column := func(name string, value func(r *record) starlark.Value) {
		values := each(records, value)
		if slices.ContainsFunc(values, func(v starlark.Value) bool { return v != starlark.None }) {
			header = append(header, name)
			for i, v := range values {
				rows[i] = append(rows[i], abridge(v))
			}
		}
	}
	for i, name := range records[0].names {
		state, isState := records[0].values[i].(*vector)
		switch {
		case slices.Contains(unlisted[records[0].kind], name):
		case isState && name == "state" && state.Len() <= maxStateColumns:
			for j, variable := range state.names {
				column(variable, func(r *record) starlark.Value {
					if state, ok := r.values[i].(*vector); ok {
						return state.values[j]
					}
					return starlark.None
				})
			}
		default:
			column(heading(records, name), func(r *record) starlark.Value { return r.values[i] })
		}
	}
	return k.table("", strings.TrimSpace(caption), header, rows)
}

// heading names the column of a field as a paper would.
func heading(records []*record, field string) string {
	parameter := func(r *record) starlark.Value {
		v, _ := r.Attr("parameter")
		return v
	}
	if name, ok := parameter(records[0]).(starlark.String); ok && field == "at" &&
		!slices.ContainsFunc(records, func(r *record) bool { return parameter(r) != name }) {
		return "at " + expr.Pretty(expr.Canonical(string(name)))
	}
	if field == "eigenvalues" {
		return map[model.Kind]string{model.Flow: field, model.Map: "multipliers", model.Delay: "rightmost roots"}[records[0].model.m.Kind()]
	}
	return field
}

func abridge(v starlark.Value) starlark.Value {
	items, ok := v.(starlark.Sliceable)
	if _, isText := v.(starlark.String); !ok || isText || items.Len() <= maxListed {
		return v
	}
	text, _ := inline(items.Slice(0, maxListed, 1))
	return starlark.String(text + ", …")
}
