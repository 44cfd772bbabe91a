package system

import (
	"maps"
	"math"
	"slices"
	"sync"

	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// structure is a model without its numbers, shared by all its variants.
//
// The inputs of its graph are the free parameters, the time, the variables,
// the delayed values, and then the directions of Forms.
type structure struct {
	spec   *Spec
	vars   map[string]int
	defs   map[string]*Def
	inputs map[string]int // the free parameters: those defined by numbers alone, or set by With
	params []*Def         // free and derived, in the order of the text
	param  map[string]int

	rhs, aux, history []tape.ID
	taps              []Tap
	delays            []tape.ID
	delayAt           []source.Span
	timed             bool
	// numbers computes the parameters, the delays, the initial values and the lower and upper bounds.
	// Those that the text does not give are NaN.
	numbers *tape.Program

	mu       sync.Mutex // guards graph and freed
	graph    *tape.Graph
	freed    map[string]*structure
	programs sync.Map
}

func (st *structure) time() int  { return len(st.inputs) }
func (st *structure) state() int { return st.time() + 1 }
func (st *structure) width() int { return len(st.vars) + len(st.taps) }

// build compiles spec, with the named parameters as the first free inputs.
func build(spec *Spec, free map[string]int) (*structure, error) {
	st := &structure{
		spec: spec, graph: tape.NewGraph(), inputs: free,
		vars: map[string]int{}, defs: map[string]*Def{}, param: map[string]int{}, freed: map[string]*structure{},
	}
	if err := st.declare(); err != nil {
		return nil, err
	}
	l := st.lowering()
	for _, d := range spec.Equations {
		st.rhs = append(st.rhs, l.lower(d.Body, frame{}))
	}
	for _, d := range spec.Aux {
		st.aux = append(st.aux, l.lower(d.Body, frame{}))
	}
	st.timed = st.graph.Reads(func(i int) bool { return i == st.time() }, st.rhs...)
	params, err := st.findParams()
	start, box := l.start(), l.box()
	if l.err != nil {
		return nil, l.err
	}
	st.numbers = st.graph.Compile(slices.Concat(params, st.delays, start, box), st.time(), st.time())
	return st, err
}

// declare enters every name, and makes an input of each parameter that is defined by numbers alone.
func (st *structure) declare() error {
	spec := st.spec
	if len(spec.Equations) == 0 {
		return spec.At.Errorf("the model has no equation").Hintf("write one such as x' = r*x*(1 - x), or x[n+1] = r*x*(1 - x) for a map")
	}
	if len(spec.Equations) > MaxDim {
		return spec.Equations[MaxDim].Name.At.Errorf("the model has more than the limit of %d variables", MaxDim)
	}
	first := map[string]*expr.Node{}
	for _, d := range slices.Concat(spec.Equations, spec.Definitions) {
		if earlier := first[d.Name.Name]; earlier != nil {
			line, _ := earlier.At.Position()
			err := d.Name.At.Errorf("%s is already defined on line %d", d.Name.Text, line)
			if _, isVar := st.vars[d.Name.Name]; isVar && len(first) >= len(spec.Equations) {
				return err.Hintf("for its initial value, write %s(0) = …", d.Name.Text)
			}
			return err
		}
		if len(first) < len(spec.Equations) {
			st.vars[d.Name.Name] = len(first)
		} else {
			st.defs[d.Name.Name] = &d
		}
		first[d.Name.Name] = d.Name
	}
	for _, d := range spec.Definitions {
		literal := d.Args == nil
		d.Body.Walk(func(n *expr.Node) {
			literal = literal && first[n.Name] == nil && (n.Kind != expr.Name || n.Name == "pi" || n.Name == "e")
		})
		if _, ok := st.inputs[d.Name.Name]; literal && !ok {
			st.inputs[d.Name.Name] = len(st.inputs)
		}
	}
	return nil
}

// findParams checks every definition, used or not, and lists those that are constant.
func (st *structure) findParams() ([]tape.ID, error) {
	l := st.lowering()
	l.steady = true
	var ids []tape.ID
	for _, d := range st.spec.Definitions {
		name := &expr.Node{Kind: expr.Name, Name: d.Name.Name, Text: d.Name.Text, At: d.Name.At}
		if d.Args != nil {
			l.expand(name, slices.Repeat([]tape.ID{st.graph.Input(st.time())}, len(d.Args)), tape.Zero)
			continue
		}
		l.lower(d.Body, frame{})
		if id := l.name(name, frame{}); !st.graph.Reads(func(i int) bool { return i >= st.time() }, id) {
			st.param[name.Name] = len(ids)
			st.params, ids = append(st.params, st.defs[name.Name]), append(ids, id)
		}
	}
	return ids, l.err
}

// perVariable lowers defs into one node for each variable, and NaN for one that has none.
func (l *lowering) perVariable(defs []Def, what string, timed bool) []tape.ID {
	ids := slices.Repeat([]tape.ID{l.missing()}, len(l.vars))
	for _, d := range defs {
		i, ok := l.vars[d.Name.Name]
		switch {
		case !ok:
			l.fail(d.Name.At.Errorf("%s has %s but no equation", d.Name.Text, what).Hintf("add %s' = …", d.Name.Text))
		case ids[i] != l.missing():
			l.fail(d.Name.At.Errorf("%s already has %s", d.Name.Text, what))
		default:
			if ids[i] = l.constant(d.Body, what, timed); ids[i] == l.missing() {
				l.fail(d.Body.At.Errorf("this is not a number"))
			}
		}
	}
	return ids
}

func (st *structure) missing() tape.ID { return st.graph.Const(math.NaN()) }

// start returns the initial values. One that is not given is the end of the history.
func (l *lowering) start() []tape.ID {
	l.history = l.perVariable(l.spec.History, "a history", true)
	start := l.perVariable(l.spec.Initial, "an initial value", false)
	ends := l.graph.Substitute(l.history, func(i int) tape.ID {
		if i >= l.time() {
			return tape.Zero
		}
		return l.graph.Input(i)
	})
	for i := range start {
		if start[i] == l.missing() {
			start[i] = ends[i]
		}
	}
	return start
}

func (l *lowering) box() []tape.ID {
	var lo, hi []Def
	for _, b := range l.spec.Bounds {
		if b.Lo != nil {
			lo = append(lo, Def{Name: b.Name, Body: b.Lo})
		}
		if b.Hi != nil {
			hi = append(hi, Def{Name: b.Name, Body: b.Hi})
		}
	}
	return append(l.perVariable(lo, "a lower bound", false), l.perVariable(hi, "an upper bound", false)...)
}

// free returns the structure in which a derived parameter is a further input.
func (st *structure) free(name string) (*structure, error) {
	st.mu.Lock()
	defer st.mu.Unlock()
	if st.freed[name] == nil {
		inputs := maps.Clone(st.inputs)
		inputs[name] = len(inputs)
		other, err := build(st.spec, inputs)
		if err != nil {
			return nil, err
		}
		st.freed[name] = other
	}
	return st.freed[name], nil
}

// program compiles outputs once for each key, with room for the given number of directions.
func (st *structure) program(key string, directions int, outputs func(*tape.Graph) []tape.ID) *tape.Program {
	if p, ok := st.programs.Load(key); ok {
		return p.(*tape.Program)
	}
	st.mu.Lock()
	defer st.mu.Unlock()
	p, _ := st.programs.LoadOrStore(key, st.graph.Compile(outputs(st.graph), st.state()+(1+directions)*st.width(), st.time()))
	return p.(*tape.Program)
}
