package judge

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/formula"
)

// shrink returns a counterexample in short, round numbers: the paper's own
// values if they are one, or else the first failing sample that is still one
// when it is rounded to the fewest digits.
func (s *sampler) shrink(failing []*sample, fails func(*sample) bool) *sample {
	const candidates, mostDigits = 12, 8
	try := func(drawn []float64) *sample {
		if p := s.roundedAt(drawn); p != nil && fails(p) {
			return p
		}
		return nil
	}
	own := s.round(failing[0].drawn, 1)
	for i, r := range s.spans {
		if v, ok := s.own[r.name]; ok {
			own[i] = real(v)
		}
	}
	if p := try(own); p != nil {
		return p
	}
	for digits := 1; digits <= mostDigits; digits++ {
		for _, start := range failing[:min(len(failing), candidates)] {
			if p := try(s.round(start.drawn, digits)); p != nil {
				return s.shorten(p, try)
			}
		}
	}
	return failing[0]
}

// shorten drops, one name at a time, the digits that the counterexample does not need.
func (s *sampler) shorten(p *sample, try func([]float64) *sample) *sample {
	for i := range p.drawn {
		for digits := 1; s.round(p.drawn, digits)[i] != p.drawn[i] && digits < 17; digits++ {
			drawn := slices.Clone(p.drawn)
			drawn[i] = s.round(drawn, digits)[i]
			if shorter := try(drawn); shorter != nil {
				p = shorter
			}
		}
	}
	return p
}

// round keeps so many digits of each value, or more where that would leave its range.
func (s *sampler) round(drawn []float64, digits int) []float64 {
	values := slices.Clone(drawn)
	for i, r := range s.spans {
		for d := digits; d <= 17; d++ {
			if v := rounded(drawn[i], d); r.lo <= v && v <= r.hi {
				values[i] = v
				break
			}
		}
	}
	return values
}

func rounded(v float64, digits int) float64 {
	v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
	return v
}

// roundedAt returns the sample with the drawn values, or nil if it is not in the domain.
func (s *sampler) roundedAt(drawn []float64) *sample {
	for i, r := range s.spans {
		if drawn[i] < r.lo || drawn[i] > r.hi {
			return nil
		}
	}
	key := fmt.Sprint(drawn)
	p, ok := s.rounded[key]
	if !ok {
		p, _ = s.at(drawn)
		s.rounded[key] = p
	}
	return p
}

// describe lists the values that make a sample.
func (s *sampler) describe(p *sample) string {
	var list []string
	for i, name := range s.chosen() {
		if i < len(s.spans) && p.Get(name) == p.drawn[i] {
			list = append(list, setting(name, p.drawn[i]))
		} else {
			list = append(list, expr.Pretty(name)+" = "+shortReal(p.Get(name)))
		}
	}
	return strings.Join(list, ", ")
}

// valuesIn lists the numbers that a condition compares at a sample.
func valuesIn(f *formula.Formula, p *sample) string {
	var list []string
	f.Walk(func(comparison *expr.Node) {
		if comparison.Kind != expr.Compare {
			return
		}
		comparison.Walk(func(n *expr.Node) {
			v, ok := p.Point.Values[n.Name]
			if text := expr.Pretty(n.Text) + " = " + listText([]formula.Value{v}); ok && !slices.Contains(list, text) {
				list = append(list, text)
			}
		})
	})
	if list == nil {
		return ""
	}
	return ": " + strings.Join(list, ", ")
}
