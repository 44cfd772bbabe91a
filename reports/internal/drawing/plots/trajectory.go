package plots

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/recount/recount/analysis/integrate"
	"github.com/recount/recount/analysis/model"
	"github.com/recount/recount/analysis/orbit"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/figure"
	"github.com/recount/recount/reports/internal/drawing/scene"
)

// trajectory is an orbit, sampled finely enough to be joined by straight lines.
type trajectory struct {
	t []float64
	x [][]float64 // by variable
	// tame is the number of samples that the axes should cover. The rest are on their way to infinity.
	tame int
	// stop says why the orbit ends early, and left where it leaves its domain, if it does.
	stop, left string
	solution   *integrate.Solution // nil for a map
}

// span identifies a trajectory.
type span struct {
	model    *model.Model
	from, to float64
}

const (
	// plotTolerance leaves a cycle's phase right to well within a pixel after a thousand turns.
	plotTolerance = 1e-8
	// maxSamples bounds the values that one trajectory keeps.
	maxSamples  = 4_000_000
	maxIterates = 100_000_000
)

func (j *job) trajectory(m *model.Model, from, to float64) (*trajectory, error) {
	key := span{m, from, cmp.Or(to, from+figure.DefaultSpan)}
	return j.orbits.get(key, func() (*trajectory, error) { return j.newTrajectory(key) })
}

func (j *job) newTrajectory(key span) (*trajectory, error) {
	m := key.model
	tr := &trajectory{x: make([][]float64, len(m.Vars()))}
	compute := j.solve
	if m.Kind() == model.Map {
		compute = j.iterate
	}
	if err := compute(tr, key); err != nil {
		return nil, err
	}
	tr.tame, tr.left = len(tr.t), tr.leaving(m)
	if tr.stop != "" && len(tr.t) > 0 {
		tr.tame = tr.tameLength()
	}
	return tr, nil
}

func (tr *trajectory) reserve(samples int) {
	tr.t = make([]float64, 0, samples)
	for i := range tr.x {
		tr.x[i] = make([]float64, 0, samples)
	}
}

func (tr *trajectory) add(t float64, state []float64) {
	tr.t = append(tr.t, t)
	for i, v := range state {
		tr.x[i] = append(tr.x[i], v)
	}
}

func (j *job) solve(tr *trajectory, s span) (err error) {
	if tr.solution, err = integrate.Solve(j.ctx, s.model, s.to, integrate.Options{RTol: plotTolerance}); err != nil {
		return err
	}
	if stop := tr.solution.Stop; stop != nil {
		tr.stop = fmt.Sprintf("The solution ends at t = %s: %s.", scene.Number(stop.Time, 5), stop.Detail)
	}
	// Steps crowd where the solution is fast, so each is cut in equal parts.
	times, end := tr.solution.Times(), tr.solution.End()
	parts := max(1, min(10, maxSamples/len(tr.x)/len(times)))
	longest := (end - s.from) / 400
	tr.reserve(parts*len(times) + 400)
	for k := 1; k < len(times); k++ {
		a, b := max(times[k-1], s.from), times[k]
		n := math.Ceil(max(float64(parts), (b-a)/longest))
		for i := 0.0; a < b && i < n; i++ {
			if err := tr.sample(a + (b-a)*i/n); err != nil {
				return err
			}
		}
	}
	if end < s.from {
		return nil
	}
	return tr.sample(end)
}

func (j *job) iterate(tr *trajectory, s span) error {
	if (s.to-s.from)*float64(len(tr.x)) > maxSamples || s.to > maxIterates {
		return fmt.Errorf("a figure shows at most %d values of a map, from its first %d steps", maxSamples, maxIterates)
	}
	err := orbit.Stream(j.ctx, s.model, int(s.to), func(n int, state []float64) error {
		if float64(n) >= s.from {
			tr.add(float64(n), state)
		}
		return nil
	})
	if stop, ok := errors.AsType[*integrate.Stop](err); ok {
		tr.stop = fmt.Sprintf("The orbit ends at n = %.0f: %s.", stop.Time, stop.Detail)
		return nil
	}
	return err
}

// leaving says when a variable whose range begins at 0, a population, first passes below it.
func (tr *trajectory) leaving(m *model.Model) string {
	first, variable := len(tr.t), 0
	for i, r := range m.Box() {
		size := 0.0
		for k, v := range tr.x[i][:first] {
			// A population that dies out may end a rounding error below zero.
			if size = max(size, v); r.Lo == 0 && v < -1e-6*size {
				first, variable = k, i
				break
			}
		}
	}
	if first == 0 || first == len(tr.t) {
		return ""
	}
	when := fmt.Sprintf("n = %.0f", tr.t[first])
	if a, b := tr.x[variable][first-1], tr.x[variable][first]; tr.solution != nil {
		when = "t = " + scene.Number(tr.t[first-1]+(tr.t[first]-tr.t[first-1])*max(0, a)/(a-b), 4)
	}
	return "The orbit takes " + expr.Pretty(m.Vars()[variable]) + " below zero at " + when + "."
}

func (tr *trajectory) sample(t float64) error {
	state, err := tr.solution.At(t)
	if err == nil {
		tr.add(t, state)
	}
	return err
}

// tameLength returns the number of samples before the orbit outgrows its earlier course.
func (tr *trajectory) tameLength() int {
	// A map that escapes squares itself at each step, and overflows in about ten.
	early := tr.t[0] + 0.8*(tr.t[len(tr.t)-1]-tr.t[0])
	if tr.solution == nil {
		early = min(early, tr.t[len(tr.t)-1]-12)
	}
	size := 0.0
	for k, t := range tr.t {
		for _, x := range tr.x {
			if k == 0 || t <= early {
				size = max(size, math.Abs(x[k]))
			} else if math.Abs(x[k]) > 5*cmp.Or(size, 1) {
				return k
			}
		}
	}
	return len(tr.t)
}

// draw adds a layer made of the trajectory's samples, or of its later ones.
func (tr *trajectory) draw(p *scene.Panel, l scene.Layer) {
	wild := len(tr.t) - tr.tame
	if p.Y.Log {
		wild = 0
	}
	for i := range len(l.X) - wild {
		p.Cover(l.X[i], l.Y[i])
	}
	p.Overlay(l)
}

// note says if the orbit of the named case leaves or ends early.
func (tr *trajectory) note(p *scene.Panel, name string) {
	switch note := strings.TrimSpace(tr.left + " " + tr.stop); {
	case note == "":
	case name == "":
		p.Note(note)
	default:
		p.Note(name + ": " + note)
	}
}
