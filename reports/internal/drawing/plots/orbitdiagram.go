package plots

import (
	"cmp"
	"fmt"
	"math"

	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// diagramKey identifies an orbit diagram, which holds all the variables.
type diagramKey struct {
	model *model.Model
	vary  figure.Sweep
	sweep orbit.Sweep
}

func (j *job) orbitDiagram(to *scene.Panel, p figure.OrbitDiagram) error {
	m, v := p.Model, index(p.Model, p.Var)
	name := expr.Pretty(m.Vars()[v])
	sweep := orbit.Sweep{Values: p.Vary.Points, Transient: p.Skip, Keep: cmp.Or(p.Keep, 256)}
	if m.Kind() != model.Map {
		name, sweep.Keep = "extremes of "+name, cmp.Or(p.Keep, 100)
	}
	alongParameter(to, p.Vary, name)
	columns, err := j.diagrams.get(diagramKey{m, p.Vary, sweep}, func() ([]orbit.Column, error) {
		return orbit.Diagram(j.ctx, m, p.Vary.Param, p.Vary.From, p.Vary.To, sweep)
	})
	if err != nil {
		return err
	}
	l := scene.Layer{Name: to.Y.Label, Form: scene.Cloud, Color: scene.Blue, Columns: len(columns)}
	l.X, l.Y = make([]float64, 0, len(columns)*sweep.Keep), make([]float64, 0, len(columns)*sweep.Keep)
	if l.Marker.Size = 1; len(columns) <= 300 {
		l.Marker.Size = 2 // columns that stand apart need larger points to be seen
	}
	var lost []float64
	for _, c := range columns {
		if c.Points == nil {
			lost = append(lost, c.At)
			continue
		}
		for _, y := range withoutRepeats(c.Points[v]) {
			l.Append(c.At, y)
		}
	}
	to.Add(l)
	noteLost(to, p.Vary.Param, lost, len(columns))
	return nil
}

// withoutRepeats cuts a periodic sequence after three periods, enough to draw each of its points dark.
func withoutRepeats(values []float64) []float64 {
	same := func(a, b float64) bool { return math.Abs(a-b) <= 1e-7*math.Abs(a) }
	for period := 1; period <= len(values)/3; period++ {
		repeats := true
		for i := period; i < len(values) && repeats; i++ {
			repeats = same(values[i%period], values[i])
		}
		if repeats {
			return values[:3*period]
		}
	}
	return values
}

// noteLost explains the gaps in a sweep of so many values.
func noteLost(to *scene.Panel, param string, lost []float64, values int) {
	switch n := len(lost); {
	case n == 1:
		to.Note("The orbit diverges at " + setting(param, lost[0]) + ".")
	case n > 1:
		to.Note(fmt.Sprintf("The orbit diverges at %d of %d values, from %s to %s.", n, values, setting(param, lost[0]), scene.Number(lost[n-1], 5)))
	}
}
