package cause

import "github.com/recount/recount/internal/expr"

func init() { registerEdit(5, siblings) }

// siblings replaces a symbol by one that differs in its index alone.
func siblings(n *expr.Node, names []string) []edit {
	stem, index := expr.Stem(n.Name)
	if n.Kind != expr.Name || index == "" || n.Primes > 0 {
		return nil
	}
	var edits []edit
	for _, name := range names {
		if s, i := expr.Stem(name); s == stem && i != "" && name != n.Name {
			other, from, to := *n, expr.Pretty(n.Name), expr.Pretty(name)
			if other.Name, other.Text = name, name; n.Text != n.Name {
				other.Text = to
			}
			edits = append(edits, edit{other, to + " in place of " + from, from + " in place of " + to})
		}
	}
	return edits
}
