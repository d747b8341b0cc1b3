package classic

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// allGlobals is the global that holds the function behind global.context.
const allGlobals = "<globals>"

// linker turns the definitions of a program into the body of its one module.
type linker struct {
	*unit
	fragment bool
	body     []tree.Stmt
	errors   source.Errors
	// lineages holds each class that has been bound, with its ancestors. It holds nil for one in progress.
	lineages map[*definition]map[*definition]bool
}

func link(main *unit, fragment bool) (*tree.Program, source.Errors) {
	l := &linker{unit: main, fragment: fragment, lineages: map[*definition]map[*definition]bool{}}
	program := &tree.Program{Version: main.version, Conventions: &rt.Conventions}
	for _, key := range rt.BuiltinTypes {
		l.bind(key, tree.Invoke(source.Span{}, "built-in type", rt.FindType, tree.Text(source.Span{}, key)))
	}
	var globals []*definition
	for _, d := range main.definitions {
		if d.Kind == "global" {
			globals = append(globals, d)
			continue
		}
		if class, ok := d.value.(*tree.Class); ok {
			l.bindClass(d, class)
		} else {
			l.bind(d.key(), d.value)
		}
		program.Definitions = append(program.Definitions, d.Definition)
	}
	l.bindGlobals(globals)
	for _, d := range main.tests {
		program.Tests = append(program.Tests, tree.Test{Span: d.Span, Name: d.Name, Title: d.title, Func: d.value.(*tree.Func)})
	}
	program.Main = &tree.Module{Name: "main", File: main.file, Body: l.body, Unbound: rt.Unbound}
	return program, l.errors
}

func (l *linker) bind(key string, x tree.Expr) {
	l.body = append(l.body, &tree.Assign{Target: &tree.Global{Span: x.At(), Name: key}, Value: x})
}

// bindGlobals comes last, since a first value may spawn anything.
func (l *linker) bindGlobals(globals []*definition) {
	all := &tree.Dict{}
	l.bind(allGlobals, &tree.Func{Name: allGlobals, Body: []tree.Stmt{&tree.Return{X: all}}})
	for _, d := range globals {
		l.bind(d.key(), d.value)
		all.Entries = append(all.Entries, tree.DictEntry{Key: tree.Text(d.Span, d.Name), Value: &tree.Global{Span: d.Span, Name: d.key()}})
	}
}

// bindClass binds a class after its parents, and gives it their fields.
func (l *linker) bindClass(d *definition, class *tree.Class) {
	if _, begun := l.lineages[d]; begun {
		return
	}
	l.lineages[d] = nil
	lineage, own := map[*definition]bool{d: true}, class.Fields
	class.Fields, class.Flat = nil, true
	parents := l.parents(d)
	for _, parent := range parents {
		addFields(class, parent.value.(*tree.Class).Fields)
		for ancestor := range l.lineages[parent] {
			lineage[ancestor] = true
		}
		// A parent that another descends from adds nothing, and would leave no order to look abilities up in.
		if !slices.ContainsFunc(parents, func(other *definition) bool { return other != parent && l.lineages[other][parent] }) {
			class.Bases = append(class.Bases, &tree.Global{Span: class.Span, Name: parent.key()})
		}
	}
	if slices.ContainsFunc(own, func(f tree.Field) bool { return f.Anchor }) {
		for i := range class.Fields {
			class.Fields[i].Anchor = false // its own anchor replaces an inherited one
		}
	}
	addFields(class, own)
	l.lineages[d] = lineage
	for _, f := range class.Fields {
		d.Fields = append(d.Fields, f.Name)
	}
	if slices.Contains(rt.BuiltinTypes[:], d.key()) {
		l.bind(d.key(), tree.Invoke(class.Span, "replace built-in type", rt.ReplaceBuiltin, class))
	} else {
		l.bind(d.key(), class)
	}
}

// parents binds the parents of d, and gives each once.
func (l *linker) parents(d *definition) (parents []*definition) {
	for _, named := range d.parents {
		place, defined := l.places[named.Name]
		if !defined {
			if !l.fragment && !slices.Contains(rt.BuiltinTypes[:], named.Name) {
				_, parent, _ := strings.Cut(named.Name, "::")
				l.fail(named.Span, "%s %s cannot inherit from %q, which is not defined%s", d.Kind, d.Name, parent, source.Suggest(parent, l.names(d.Kind)))
			}
			continue
		}
		parent := l.definitions[place]
		if l.bindClass(parent, parent.value.(*tree.Class)); l.lineages[parent] == nil {
			l.fail(named.Span, "%s %s would be its own ancestor", d.Kind, d.Name)
		} else if !slices.Contains(parents, parent) {
			parents = append(parents, parent)
		}
	}
	return parents
}

func (l *linker) fail(at source.Span, format string, args ...any) {
	l.errors = append(l.errors, source.Errorf(at, format, args...))
}

// addFields adds declarations. A repeated name keeps its place and takes the later one.
func addFields(class *tree.Class, fields []tree.Field) {
	for _, f := range fields {
		if i := slices.IndexFunc(class.Fields, func(known tree.Field) bool { return known.Name == f.Name }); i >= 0 {
			class.Fields[i] = f
		} else {
			class.Fields = append(class.Fields, f)
		}
	}
}
