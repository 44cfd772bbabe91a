package reports

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"reflect"
	"runtime"
	"slices"
	"strings"

	"github.com/recount/recount/internal/source"
	"github.com/recount/recount/reports/internal/document"
	"github.com/recount/recount/reports/internal/notebook"
)

func init() { cellKinds["go"] = goCell }

// module is what the Go cells of a run share.
type module struct {
	declarations map[string]*goDeclaration
	values       map[string]string
	once         map[string]any
}

// goDeclaration is a top-level function, constant, variable or type.
type goDeclaration struct {
	source string
	node   ast.Node
	shown  bool
}

func goCell(x *run, part notebook.Part) {
	name := strings.TrimSpace(part.Info.String())
	cell := &document.Cell{Language: "go", Name: name}
	x.cell(part, cell, func() error {
		i := slices.IndexFunc(x.report.Cells, func(f func(*Cell) error) bool { return funcName(f) == name })
		if i < 0 {
			return part.Fence.Errorf("the report has no Go function %q among its Cells", name).Hintf("{go} cells run in a Go report module; in a notebook, write {calc}")
		}
		if err := x.loadModule(); err != nil {
			return err
		}
		if x.module.declarations[name] == nil {
			return part.Fence.Errorf("the source of %s is not among the report's Files", name).Hintf("embed its Go file")
		}
		cell.Source = strings.Join(x.module.show(name, true), "\n\n")
		return x.report.Cells[i](&Cell{x})
	})
}

// funcName takes a function's name from the running program, so that the source shown is that of the code that ran.
func funcName(f func(*Cell) error) string {
	full := runtime.FuncForPC(reflect.ValueOf(f).Pointer()).Name()
	return full[strings.LastIndexByte(full, '.')+1:]
}

func (x *run) loadModule() error {
	m := &x.module
	if m.declarations != nil {
		return nil
	}
	*m = module{declarations: map[string]*goDeclaration{}, values: map[string]string{}, once: map[string]any{}}
	names, err := fs.Glob(x.report.Files, "*.go")
	if err != nil {
		return err
	}
	for _, name := range slices.DeleteFunc(names, func(name string) bool { return strings.HasSuffix(name, "_test.go") }) {
		text, err := x.read(name)
		if err != nil {
			return err
		}
		if err := m.index(text); err != nil {
			return err
		}
	}
	if _, err := fs.Stat(x.report.Files, "published.csv"); err != nil {
		return nil //nolint:nilerr // a module need not check anything
	}
	return x.scope.LoadPublished()
}

func (m *module) index(text source.Span) error {
	positions := token.NewFileSet()
	file, err := parser.ParseFile(positions, text.File.Name, text.String(), parser.ParseComments|parser.SkipObjectResolution)
	if err != nil {
		return err
	}
	add := func(node ast.Node, comment *ast.CommentGroup, names ...*ast.Ident) {
		start := node.Pos()
		if comment != nil {
			start = comment.Pos()
		}
		d := &goDeclaration{node: node, source: text.Slice(positions.Position(start).Offset, positions.Position(node.End()).Offset).String()}
		for _, name := range names {
			m.declarations[name.Name] = d
		}
	}
	for _, node := range file.Decls {
		switch d := node.(type) {
		case *ast.FuncDecl:
			add(d, d.Doc, d.Name)
		case *ast.GenDecl:
			add(d, d.Doc, declaredBy(d)...)
		}
	}
	return nil
}

func declaredBy(d *ast.GenDecl) []*ast.Ident {
	var names []*ast.Ident
	for _, spec := range d.Specs {
		switch s := spec.(type) {
		case *ast.ValueSpec:
			names = append(names, s.Names...)
		case *ast.TypeSpec:
			names = append(names, s.Name)
		}
	}
	return names
}

// show returns the source of a declaration, and of those of the package that it uses and no cell above has shown.
func (m *module) show(name string, again bool) []string {
	d := m.declarations[name]
	if d == nil || d.shown && !again || ast.IsExported(name) && !again {
		return nil
	}
	d.shown = true
	sources := []string{d.source}
	ast.Inspect(d.node, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok {
			sources = append(sources, m.show(id.Name, false)...)
		}
		return true
	})
	return sources
}

// value returns what a cell gave to Cell.Value.
func (m *module) value(name source.Span) (string, error) {
	text, ok := m.values[strings.TrimSpace(name.String())]
	if ok {
		return text, nil
	}
	err := name.Errorf("no Go cell sets the value %s", name)
	if near := source.Closest(name.String(), slices.Sorted(maps.Keys(m.values))); near != "" {
		return "", err.Hintf("did you mean %s?", near)
	}
	return "", err
}
