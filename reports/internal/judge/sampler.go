package judge

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/formula"
)

// The defaults and the limit of a check.Domain.
const (
	DefaultSamples = 400
	DefaultSeed    = 1
	DefaultError   = 1e-9
	MaxSamples     = 200_000

	// drawsPerSample bounds the search for samples in a domain that is a small part of its ranges.
	drawsPerSample = 50
)

// sample is a point of a domain.
type sample struct {
	drawn []float64 // one for each span
	*check.Sample
	formula.Point
}

type span struct {
	name   string
	lo, hi float64
}

// sampler is a domain with its samples.
type sampler struct {
	*check.Domain
	own     map[string]complex128 // the model's parameters
	spans   []span
	defined []string // names that Ranges defines by others
	lets    *formula.Formula
	given   *formula.Formula // nil until its names are known
	early   bool             // whether given needs nothing from Derive

	samples []*sample
	names   []string // of the values in any sample
	draws   int
	// failures counts the draws at which Derive failed, and failure is the first such error.
	failures int
	failure  error
	rounded  map[string]*sample
}

func (t *trial) sampler(d *check.Domain) (*sampler, error) {
	if d == nil {
		return nil, errors.New("the check has no domain")
	}
	if s := t.domains[d]; s != nil {
		return s, nil
	}
	if d.Samples < 0 || d.Samples > MaxSamples {
		return nil, fmt.Errorf("%d samples are past the limit of %d", d.Samples, MaxSamples)
	}
	s := &sampler{Domain: d, own: parameters(d.Model), rounded: map[string]*sample{}}
	if err := s.readRanges(); err != nil {
		return nil, err
	}
	if err := s.draw(t.ctx); err != nil {
		return nil, err
	}
	t.domains[d] = s
	return s, nil
}

func (s *sampler) readRanges() error {
	text := source.Text("ranges", s.Ranges)
	defs, bounds, err := expr.Statements(text, func(_ []expr.Definition, name string) bool { return name != "pi" })
	if err != nil {
		return err
	}
	known := maps.Clone(s.own)
	for _, b := range bounds {
		if b.Lo == nil || b.Hi == nil {
			return b.Name.At.Errorf("%s needs both ends of its range", b.Name.Text).Hintf("write 0 <= %s <= 1", b.Name.Text)
		}
		ends := (&formula.Formula{Results: []formula.Step{{Body: b.Lo}, {Body: b.Hi}}}).Eval(formula.Point{}, formula.Habits{}).Values
		if !ends[0].Real() || !ends[1].Real() || real(ends[0].Z) > real(ends[1].Z) {
			return b.Name.At.Errorf("the range of %s must run from a number to a larger one", b.Name.Text)
		}
		s.spans, known[b.Name.Name] = append(s.spans, span{b.Name.Name, real(ends[0].Z), real(ends[1].Z)}), 0
	}
	steps := make([]source.Span, len(defs))
	for i, d := range defs {
		steps[i], s.defined = d.At, append(s.defined, d.Left.Name)
	}
	s.names = slices.Sorted(maps.Keys(known))
	if len(defs) > 0 {
		if s.lets, err = s.parser().Formula(source.Text("ranges", strings.Join(s.defined, ";")), steps...); err != nil {
			return err
		}
	}
	s.learn(slices.Values(s.defined))
	if s.Given != "" {
		given, err := s.parser().Condition(source.Text("given", s.Given))
		if s.early = err == nil; s.early {
			s.given = given
		} else if s.Derive == nil {
			return err
		}
	}
	return nil
}

func (s *sampler) parser() formula.Parser { return formula.Parser{Names: s.names, Model: s.Model} }

func (s *sampler) learn(names func(func(string) bool)) {
	for name := range names {
		if i, found := slices.BinarySearch(s.names, name); !found {
			s.names = slices.Insert(slices.Clone(s.names), i, name)
		}
	}
}

func (s *sampler) draw(ctx context.Context) error {
	want := cmp.Or(s.Samples, DefaultSamples)
	limit := want * drawsPerSample
	if len(s.spans) == 0 {
		want, limit = 1, 1
	}
	random := rand.New(rand.NewPCG(cmp.Or(s.Seed, DefaultSeed), 0))
	for ; len(s.samples) < want && s.draws < limit && s.failures < want; s.draws++ {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		drawn := make([]float64, len(s.spans))
		for i, r := range s.spans {
			u := random.Float64()
			if drawn[i] = r.lo + u*(r.hi-r.lo); r.lo > 0 && r.hi >= 1000*r.lo {
				drawn[i] = r.lo * math.Pow(r.hi/r.lo, u)
			}
		}
		p, err := s.at(drawn)
		_, inText := errors.AsType[*source.Error](err)
		switch {
		case err == nil:
			s.samples = append(s.samples, p)
		case inText:
			return err
		case !errors.Is(err, check.ErrOutside):
			s.failures, s.failure = s.failures+1, cmp.Or(s.failure, err)
		}
	}
	return nil
}

// at builds the sample with the drawn values.
func (s *sampler) at(drawn []float64) (*sample, error) {
	p := &sample{drawn: drawn, Sample: &check.Sample{Model: s.Model, Values: make(map[string]complex128, len(s.names))}}
	for i, r := range s.spans {
		p.Set(r.name, drawn[i])
	}
	if err := s.settle(p); err != nil {
		return nil, err
	}
	if s.lets != nil {
		for i, v := range s.lets.Eval(p.Point, formula.Habits{}).Values {
			if !v.Real() {
				return nil, check.ErrOutside
			}
			p.Set(s.defined[i], real(v.Z))
		}
		if err := s.settle(p); err != nil {
			return nil, err
		}
	}
	if s.early && !s.holds(p) {
		return nil, check.ErrOutside
	}
	if s.Derive == nil {
		return p, nil
	}
	if err := s.derive(p); err != nil {
		return nil, err
	}
	if s.Given != "" && s.given == nil {
		var err error
		if s.given, err = s.parser().Condition(source.Text("given", s.Given)); err != nil {
			return nil, err
		}
	}
	if s.given != nil && !s.holds(p) {
		return nil, check.ErrOutside
	}
	return p, nil
}

func (s *sampler) holds(p *sample) bool {
	return s.given.Eval(p.Point, formula.Habits{}).Values[0].True()
}

// settle gives the model the values that are drawn or defined, and the sample those of the model.
func (s *sampler) settle(p *sample) error {
	m := s.Model
	for _, name := range s.chosen() {
		v, set := p.Sample.Values[name]
		if _, isParam := s.own[name]; !set || !isParam {
			continue
		}
		var err error
		if m, err = m.With(name, real(v)); err != nil {
			return check.ErrOutside // a negative delay, or a parameter that is not finite there
		}
	}
	p.Sample.Model, p.Point = m, formula.Point{Model: m, Values: make(map[string]formula.Value, len(s.names))}
	maps.Copy(p.Sample.Values, parameters(m))
	for name, z := range p.Sample.Values {
		p.Point.Values[name] = formula.Value{Z: z, Err: 1e-15 * cmplx.Abs(z)}
	}
	return nil
}

// chosen lists the names that Ranges gives a value.
func (s *sampler) chosen() []string {
	names := make([]string, len(s.spans), len(s.spans)+len(s.defined))
	for i, r := range s.spans {
		names[i] = r.name
	}
	return append(names, s.defined...)
}

// derive adds the model's values. One that should be zero is as large as the
// rounding of the others, so each also gets a little of the largest as its error.
func (s *sampler) derive(p *sample) error {
	before := p.Sample.Model
	if err := s.Derive(p.Sample); err != nil {
		return err
	}
	if p.Sample.Model != before {
		maps.Copy(p.Sample.Values, parameters(p.Sample.Model))
		p.Point.Model = p.Sample.Model
	}
	var largest float64
	for _, z := range p.Sample.Values {
		if size := cmplx.Abs(z); size > largest && !math.IsInf(size, 0) {
			largest = size
		}
	}
	relative := cmp.Or(s.Err, DefaultError)
	for name, z := range p.Sample.Values {
		if old, ok := p.Point.Values[name]; !ok || old.Z != z {
			p.Point.Values[name] = formula.Value{Z: z, Err: relative * (cmplx.Abs(z) + 1e-4*largest)}
		}
	}
	s.learn(maps.Keys(p.Sample.Values))
	return nil
}
