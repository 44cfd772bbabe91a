package judge

import (
	"math"
	"regexp"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/formula"
	"github.com/recount/recount/reports/internal/printed"
)

// Values reads the statement as numbers: digits, or closed forms such as π/2 and (1, √2).
func (s Statement) Values() ([]printed.Value, error) {
	values, err := s.Mark.Parse(s.Text)
	if err == nil {
		return values, nil
	}
	if exact := closedForms(s.Text); exact != nil {
		return exact, nil
	}
	return nil, err
}

var (
	irrational = regexp.MustCompile(`π|pi|√|sqrt|exp|ln|log|sin|cos|tan`)
	// A decimal, as in 0.67π, is rounded, and the text does not say how that carries over to the whole.
	decimal = regexp.MustCompile(`\.\d|\d,\d`)
)

// closedForms returns the values of a list of constant expressions, or nil.
func closedForms(text string) []printed.Value {
	if !irrational.MatchString(text) || decimal.MatchString(text) {
		return nil
	}
	list := strings.Trim(text, "$ ")
	if strings.Contains(list, ",") {
		if _, right, named := strings.Cut(list, "= ("); named {
			list = "(" + right
		}
		if strings.HasPrefix(list, "(") && strings.HasSuffix(list, ")") {
			list = list[1 : len(list)-1]
		}
		list = strings.ReplaceAll(list, ",", ";")
	}
	if strings.Count(list, "=") > 1 { // named values may come in any order, which this cannot keep
		return nil
	}
	f, err := formula.Parser{}.Formula(source.Text("printed", list))
	if err != nil {
		return nil
	}
	var values []printed.Value
	for _, v := range f.Eval(formula.Point{}, formula.Habits{}).Values {
		if !v.Known() {
			return nil
		}
		values = append(values, printed.ClosedForm(complex(unlessNoise(real(v.Z), v.Err), unlessNoise(imag(v.Z), v.Err)), len(text)))
	}
	return values
}

// unlessNoise makes cos(π/2) an exact zero.
func unlessNoise(v, err float64) float64 {
	if math.Abs(v) <= err {
		return 0
	}
	return v
}
