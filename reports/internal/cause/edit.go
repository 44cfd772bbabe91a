package cause

import (
	"github.com/recount/recount/internal/expr"
	"github.com/recount/recount/reports/internal/formula"
)

// maxEdited is the most nodes of a formula that are searched for a slip.
const maxEdited = 500

// edit replaces one node of a formula.
type edit struct {
	node expr.Node
	// made is the cause if the edit turns a right formula into the one that was
	// used, and undone is the cause if it turns the printed formula into the right one.
	made, undone string
}

// An editor lists the ways to get one node wrong, given the names in scope.
type editor func(n *expr.Node, names []string) []edit

var editors []editor

func registerEdit(order int, e editor) {
	editors = append(editors, e)
	register(slip{order: order, try: func(c *Case, gives func(string, []complex128)) {
		if c.Formula != nil {
			e.each(c.Formula, func(ed edit) { gives(ed.made, c.calculated(formula.Habits{})) })
		}
	}})
}

// each makes every edit of f in turn, for the length of a call of try: at one
// place, and then at all the places that take the same edit.
func (e editor) each(f *formula.Formula, try func(edit)) {
	type change struct {
		at *expr.Node
		edit
	}
	var changes []change
	alike := map[string][]change{}
	nodes := 0
	f.Walk(func(n *expr.Node) {
		if nodes++; nodes > maxEdited {
			return
		}
		for _, ed := range e(n, f.Names) {
			changes, alike[ed.made] = append(changes, change{n, ed}), append(alike[ed.made], change{n, ed})
		}
	})
	swap := func(group []change) {
		for i := range group {
			*group[i].at, group[i].node = group[i].node, *group[i].at
		}
	}
	attempt := func(group ...change) {
		swap(group)
		try(group[0].edit)
		swap(group)
	}
	for _, c := range changes {
		attempt(c)
	}
	for _, c := range changes {
		if group := alike[c.made]; len(group) > 1 && group[0].at == c.at && c.node.Kind != expr.Binary && c.at.Kind != expr.Unary {
			attempt(group...)
		}
	}
}

// Repair looks for one slip in a printed formula. It calls passes with each
// edit made, and returns the cause for the first that passes, or "".
func Repair(f *formula.Formula, passes func() bool) string {
	cause := ""
	for _, e := range editors {
		e.each(f, func(ed edit) {
			if cause == "" && passes() {
				cause = ed.undone
			}
		})
	}
	return cause
}
