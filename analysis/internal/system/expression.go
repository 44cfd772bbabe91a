package system

import (
	"fmt"
	"strings"

	"github.com/recount/recount/analysis/internal/tape"
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/internal/source"
)

// Expression compiles an expression in the model's names, with each delayed value at the present one.
func (s *System) Expression(text string) (*Func, error) {
	st, key := s.st, "= "+text
	if p, ok := st.programs.Load(key); ok {
		return s.bind(p.(*tape.Program)), nil
	}
	n, err := expr.Parse(source.Text("expression", text), factorRule(
		func(name string) bool { _, ok := st.vars[name]; return ok },
		func(name string) bool { return st.defs[name] != nil && st.defs[name].Args == nil }))
	if err != nil {
		return nil, err
	}
	n.Walk(func(n *expr.Node) { n.Name = s.key(n.Name) })
	p, err := st.compile(n)
	if err != nil {
		return nil, err
	}
	st.programs.Store(key, p)
	return s.bind(p), nil
}

// Equals reports whether an expression in the parameters has the value v.
func (s *System) Equals(n *expr.Node, v float64) bool {
	p, err := s.st.compile(n)
	return err == nil && p.Registers(s.free)[p.Out[0]] == v
}

func (st *structure) compile(n *expr.Node) (*tape.Program, error) {
	st.mu.Lock()
	defer st.mu.Unlock()
	l := st.lowering()
	l.steady = true
	id := l.lower(n, frame{})
	if l.err != nil {
		return nil, l.err
	}
	return st.graph.Compile([]tape.ID{id}, st.state()+st.width(), st.time()), nil
}

// Call evaluates one of the model's functions, whose name may end in primes.
// One that reads the state, or has no such derivative, gives NaN.
func (s *System) Call(name string, args []float64) (float64, error) {
	st, stem := s.st, strings.TrimRight(name, "'")
	def := st.defs[s.key(stem)]
	if def == nil || def.Args == nil {
		return 0, s.unknown("function", stem, nil)
	}
	if len(args) != len(def.Args) {
		return 0, fmt.Errorf("%s takes %d argument(s), not %d", stem, len(def.Args), len(args))
	}
	first := st.state() + st.width()
	p := st.program("call "+name, len(args), func(g *tape.Graph) []tape.ID {
		inputs := make([]tape.ID, len(args))
		for i := range inputs {
			inputs[i] = g.Input(first + i)
		}
		l := st.lowering()
		l.steady = true
		id := l.function(&expr.Node{Name: def.Name.Name, Primes: len(name) - len(stem)}, inputs, frame{})
		if l.err != nil || g.Reads(func(i int) bool { return i >= st.time() && i < first }, id) {
			id = st.missing()
		}
		return []tape.ID{id}
	})
	r := p.Registers(s.free)
	copy(r[first:], args)
	tape.Run(p.Body, r)
	return r[p.Out[0]], nil
}
