package dialect

import (
	"go.starlark.net/syntax"

	"github.com/recount/recount/internal/source"
)

// lowering is the state of reading one cell.
type lowering struct {
	name  string
	code  source.Span
	text  string
	marks map[place]mark
	depth int
	err   *source.Error // the first fault of the last pass
}

func (l *lowering) errorAt(i int, format string, args ...any) *source.Error {
	return l.code.Slice(i, i).Errorf(format, args...)
}

func (l *lowering) fail(err *source.Error) {
	if l.err == nil {
		l.err = err
	}
}

// descend counts n more levels of nesting, and reports whether to go on.
func (l *lowering) descend(n int, at syntax.Node) bool {
	if l.depth += n; l.depth > MaxDepth && l.err == nil {
		l.err = Locate(l.code, syntax.Start(at)).Errorf("this is nested more deeply than the limit of %d", MaxDepth).
			Hintf("give some of its parts names")
	}
	return l.err == nil
}

func (l *lowering) cell(statements []syntax.Stmt) []syntax.Stmt {
	if len(statements) == 0 {
		return nil
	}
	last, shown := statements[len(statements)-1].(*syntax.ExprStmt)
	statements = l.block(statements, true)
	if shown && statements[len(statements)-1] == last {
		last.X = hook(Result, syntax.Start(last.X), last.X)
	}
	return statements
}

// block lowers statements. Outside a function (top), names are bound through Globals.
func (l *lowering) block(statements []syntax.Stmt, top bool) []syntax.Stmt {
	var lowered []syntax.Stmt
	for _, s := range statements {
		if l.descend(1, s) {
			lowered = append(lowered, l.statement(s, top)...)
		} else {
			lowered = append(lowered, s)
		}
		l.depth--
	}
	return lowered
}

func (l *lowering) statement(s syntax.Stmt, top bool) []syntax.Stmt {
	switch s := s.(type) {
	case *syntax.AssignStmt:
		if s.Op != syntax.EQ {
			return l.augmented(s, top)
		}
		s.LHS, s.RHS = l.target(s.LHS, top), l.expr(s.RHS)
	case *syntax.DefStmt:
		l.arguments(s.Params)
		s.Body = l.block(s.Body, false)
		if top {
			// Starlark binds the function to a name that no use of it can mean, so that uses see a later rebinding.
			name := s.Name
			s.Name = ident(name.Name+"()", name.NamePos)
			return []syntax.Stmt{s, assign(s.Def, l.target(name, true), ident(s.Name.Name, s.Def))}
		}
	case *syntax.ExprStmt:
		if empty, ok := s.X.(*syntax.TupleExpr); ok && l.marks[placeOf(empty.Lparen)].imports != nil {
			return l.importCalls(empty.Lparen)
		}
		s.X = l.expr(s.X)
	case *syntax.IfStmt:
		s.Cond, s.True, s.False = l.expr(s.Cond), l.block(s.True, top), l.block(s.False, top)
	case *syntax.ForStmt:
		s.Vars, s.X, s.Body = l.target(s.Vars, top), l.expr(s.X), l.block(s.Body, top)
	case *syntax.WhileStmt:
		s.Cond, s.Body = l.expr(s.Cond), l.block(s.Body, top)
	case *syntax.ReturnStmt:
		s.Result = l.expr(s.Result)
	}
	return []syntax.Stmt{s}
}

func (l *lowering) importCalls(pos syntax.Position) []syntax.Stmt {
	var calls []syntax.Stmt
	for _, i := range l.marks[placeOf(pos)].imports {
		calls = append(calls, &syntax.ExprStmt{X: hook(Import, pos, literal(i.module, pos), literal(i.name, pos), literal(i.alias, pos))})
	}
	return calls
}

// augmented turns x op= y into x = hook(x, y), evaluating the parts of an indexed x once.
func (l *lowering) augmented(s *syntax.AssignStmt, top bool) []syntax.Stmt {
	pos := s.OpPos
	name := Operator(s.Op - syntax.PLUS_EQ + syntax.PLUS)
	if s.Op == syntax.PLUS_EQ {
		name = Extend
	} else if l.marked(pos) {
		name = Operator(syntax.STARSTAR)
	}
	switch x := s.LHS.(type) {
	case *syntax.Ident:
		return []syntax.Stmt{assign(pos, l.target(x, top), hook(name, pos, ident(x.Name, x.NamePos), l.expr(s.RHS)))}
	case *syntax.IndexExpr:
		item := func() syntax.Expr { return index(ident("$x", pos), ident("$k", pos), x.Lbrack) }
		return []syntax.Stmt{
			assign(pos, ident("$x", pos), l.expr(x.X)),
			assign(pos, ident("$k", pos), l.key(x.Y)),
			assign(pos, item(), hook(name, pos, item(), l.expr(s.RHS))),
		}
	}
	l.fail(Locate(l.code, pos).Errorf("only a name or an item can be changed with %s", s.Op))
	return []syntax.Stmt{s}
}

// target lowers what is assigned to. The resolver refuses what cannot be.
func (l *lowering) target(x syntax.Expr, top bool) syntax.Expr {
	var parts []syntax.Expr
	switch x := x.(type) {
	case *syntax.Ident:
		if x.Name == "None" || x.Name == "True" || x.Name == "False" {
			l.fail(Locate(l.code, x.NamePos).Errorf("%s cannot be assigned to", x.Name))
		}
		if top {
			return index(ident(Globals, x.NamePos), literal(x.Name, x.NamePos), x.NamePos)
		}
	case *syntax.IndexExpr:
		return l.expr(x)
	case *syntax.DotExpr:
		l.fail(Locate(l.code, x.Name.NamePos).Errorf("a field cannot be assigned to").
			Hintf("a model with another value is model.at(%s=…); keep values of your own in a dict", x.Name.Name))
	case *syntax.ParenExpr:
		x.X = l.target(x.X, top)
	case *syntax.TupleExpr:
		parts = x.List
	case *syntax.ListExpr:
		parts = x.List
	default:
		l.fail(Locate(l.code, syntax.Start(x)).Errorf("this cannot be assigned to").
			Hintf("write == to compare, or def f(x): to define a function"))
	}
	for i := range parts {
		parts[i] = l.target(parts[i], top)
	}
	return x
}

func (l *lowering) marked(pos syntax.Position) bool {
	_, ok := l.marks[placeOf(pos)]
	return ok
}

func hook(name string, pos syntax.Position, args ...syntax.Expr) syntax.Expr {
	return &syntax.CallExpr{Fn: ident(name, pos), Lparen: pos, Args: args, Rparen: pos}
}

func ident(name string, pos syntax.Position) *syntax.Ident {
	return &syntax.Ident{NamePos: pos, Name: name}
}

func literal(text string, pos syntax.Position) syntax.Expr {
	return &syntax.Literal{Token: syntax.STRING, TokenPos: pos, Value: text}
}

func index(x, key syntax.Expr, pos syntax.Position) syntax.Expr {
	return &syntax.IndexExpr{X: x, Lbrack: pos, Y: key, Rbrack: pos}
}

func assign(pos syntax.Position, target, value syntax.Expr) syntax.Stmt {
	return &syntax.AssignStmt{OpPos: pos, Op: syntax.EQ, LHS: target, RHS: value}
}
