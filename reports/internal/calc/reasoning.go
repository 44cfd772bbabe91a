package calc

import (
	"errors"
	"maps"
	"slices"

	"go.starlark.net/starlark"

	"github.com/recount/recount/reports/check"
	"github.com/recount/recount/reports/internal/calc/interp"
)

func init() {
	functions["domain"] = domainFunction
	functions["formula"] = func(_ *Kernel, a *interp.Args) (starlark.Value, error) {
		var f check.Formula
		err := a.Unpack("domain", held(&f.Domain, "a domain(…)"), "truth", &f.Model, "steps?", someSteps(&f.Steps),
			"corrected?", &f.Corrected, "any_order?", &f.AnyOrder)
		return claimValue(f), err
	}
	functions["theorem"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) { return k.theorem(a, false) }
	functions["iff"] = func(k *Kernel, a *interp.Args) (starlark.Value, error) { return k.theorem(a, true) }
}

func aFunction(into *starlark.Value) unpacker {
	return func(v starlark.Value) error {
		if _, ok := v.(starlark.Callable); !ok {
			return interp.Want("a function of a sample", v)
		}
		*into = v
		return nil
	}
}

func domainFunction(k *Kernel, a *interp.Args) (starlark.Value, error) {
	d := &check.Domain{}
	m := &modelValue{m: k.latest()}
	var derive starlark.Value
	var seed int
	err := a.Unpack("ranges", &d.Ranges, "given?", &d.Given, "derive?", aFunction(&derive), "model?", aModel(&m),
		"samples?", &d.Samples, "seed?", &seed, "error?", &d.Err)
	if err != nil {
		return nil, err
	}
	if seed < 0 || d.Err < 0 {
		return nil, interp.Errorf("domain: neither a seed nor an error can be negative")
	}
	d.Model, d.Seed = m.m, uint64(seed)
	if derive != nil {
		d.Derive = func(s *check.Sample) error {
			return k.atSample(derive, s, func(v starlark.Value) error { return derived(s, v) })
		}
	}
	return &handle{kind: "domain", value: d}, nil
}

// derived adds to a sample what a cell's function returned for it.
func derived(s *check.Sample, v starlark.Value) error {
	if v == starlark.None {
		return check.ErrOutside
	}
	if _, ok := v.(starlark.IterableMapping); !ok {
		return interp.Errorf("derive returned a %s", interp.TypeName(v)).Hintf(`return a dict such as {"x": 1.5}, or None for a sample outside the domain`)
	}
	return entries(v, func(name string, v starlark.Value) error {
		var n interp.Number
		if err := interp.Convert(v, &n); err != nil {
			return interp.Prefix("derive: "+name, err)
		}
		s.Set(name, n.Value)
		return nil
	})
}

// atSample calls a cell's function for the judge. An analysis that fails at
// one sample is for the judge to count. Any other error is the cell's fault,
// which ends the sampling and which check reports.
func (k *Kernel) atSample(fn starlark.Value, s *check.Sample, use func(starlark.Value) error) error {
	if k.fault != nil {
		return interp.Errorf("the cell failed")
	}
	sample := (&modelValue{k: k, m: s.Model}).record("sample", nil)
	if s.Model != nil {
		sample.add("model", sample.model)
	}
	for _, name := range slices.Sorted(maps.Keys(s.Values)) {
		if z := s.Values[name]; imag(z) == 0 {
			sample.add(name, real(z))
		} else {
			sample.add(name, interp.Complex(z, 0))
		}
	}
	v, err := k.session.Call(fn, sample)
	if failure := k.failure; err != nil && failure != nil {
		k.failure = nil
		return errors.New(failure.Error())
	}
	if err == nil {
		err = use(v)
	}
	if err != nil && !errors.Is(err, check.ErrOutside) {
		k.fault = err
		return interp.Errorf("the cell failed")
	}
	return err
}

func (k *Kernel) theorem(a *interp.Args, onlyIf bool) (starlark.Value, error) {
	t := check.Theorem{OnlyIf: onlyIf}
	var confirm starlark.Value
	err := a.Unpack("domain", held(&t.Domain, "a domain(…)"), "then", &t.Then, "steps?", someSteps(&t.Steps),
		"corrected?", &t.Corrected, "confirm?", aFunction(&confirm), "when?", &t.When)
	if confirm != nil {
		t.Confirm = func(s *check.Sample) (check.Evidence, error) {
			var c check.Claim
			err := k.atSample(confirm, s, func(v starlark.Value) error {
				if v == starlark.None {
					return check.ErrOutside
				}
				return held(&c, "confirm to return a claim(…), or None if it cannot tell")(v)
			})
			if errors.Is(err, check.ErrOutside) {
				err = errors.New("it could not tell")
			}
			if err != nil {
				return check.Evidence{}, err
			}
			return c.Evidence[0], nil
		}
	}
	return claimValue(t), err
}
