package modern

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// unit is one module as it is read: its file, and the files that hold its impls and tests.
type unit struct {
	program *program
	module  *tree.Module
	rules   *rt.Rules
	// ignores says that it has the 0.7 "ignore", which its visits must then heed.
	ignores bool
	// spelling is Detect until the module is read, unless the caller chose one.
	spelling Spelling
	// evidence is the first sign of each spelling.
	evidence    [Modern + 1]sign
	temporaries int
	doc         string

	archetypes                     []*archetype // each before those within it
	functions                      []*function
	topArchetypes, localArchetypes map[string]*archetype
	topFunctions, localFunctions   map[string]*function
	moduleNames                    map[string]bool // the variables that an import binds to a module
	impls                          []implementation
	meanings                       []meaning
	tests                          []tree.Test
	outerNames                     []outerName
	strayFields                    map[source.Span]bool // see noteStrayFields
	visits                         []*tree.Visit

	// The rest is for Check.
	doubts    source.Errors
	fieldUses []fieldUse
	refs      []*tree.Ref
	imports   []importedName
	includes  []*unit
	openEnded bool // it has globals that its text does not show
}

// sign is something in the source that belongs to one spelling.
type sign struct {
	source.Span
	what string
}

// fieldUse is a field named in a filter or a connect, with the type that it should be a field of, which may be nil.
type fieldUse struct {
	source.Span
	of   tree.Expr
	name string
}

// importedName is one name of an "import from". From is nil unless it is a variable of a Jac module.
type importedName struct {
	source.Span
	from                *unit
	module, name, bound string
}

func newUnit(prog *program, module *tree.Module) *unit {
	u := &unit{
		program: prog, module: module, rules: new(rt.Rules), moduleNames: map[string]bool{}, strayFields: map[source.Span]bool{},
		topArchetypes: map[string]*archetype{}, localArchetypes: map[string]*archetype{},
		topFunctions: map[string]*function{}, localFunctions: map[string]*function{},
	}
	module.Builtin, module.Unbound = u.builtin, u.unbound
	return u
}

func (u *unit) builtin(name string) value.Value {
	switch name {
	case "__name__":
		return value.Str(u.module.Name)
	case "__file__":
		return value.Str(u.module.File.Name)
	case "__doc__":
		if u.doc == "" {
			return value.None
		}
		return value.Str(u.doc)
	}
	return rt.Lookup(name).Or(u.reflective(name))
}

func (u *unit) isPackage() bool { return filepath.Base(u.module.File.Name) == packageFile }

func (u *unit) saw(spelling Spelling, at source.Span, what string) {
	if u.evidence[spelling].File == nil {
		u.evidence[spelling] = sign{at, what}
	}
}

// doubt notes something that does not stop the program from running, but is probably a mistake.
func (u *unit) doubt(at source.Span, format string, args ...any) {
	u.doubts = append(u.doubts, source.Errorf(at, format, args...))
}

// read parses the module's file and its annexes, and links what they declare.
func (u *unit) read() (errs source.Errors) {
	var entries []tree.Stmt
	for i, file := range append([]*source.File{u.module.File}, u.program.annexes(u.module.File)...) {
		p := newParser(u, file)
		if i == 0 && p.tok.kind == quoted {
			p.attempt(func() { u.doc = p.plainString() })
		}
		var body []tree.Stmt
		for p.tok.kind != endOfText {
			p.attempt(func() { body = append(body, p.topLevel()...) })
		}
		errs = append(errs, p.errors...)
		if i == 0 {
			entries = body
		} else {
			u.module.Body = append(u.module.Body, body...)
		}
	}
	u.module.Body = withAnnexes(entries, u.module.Body)
	if errs = append(errs, u.link()...); len(errs) > 0 {
		return errs // a statement that was skipped may be the one that sets a variable
	}
	return u.checkOuterNames()
}

// withAnnexes puts the imports and globals of annexes after the declarations that open the main file, and before its first entry block.
func withAnnexes(body, annexes []tree.Stmt) []tree.Stmt {
	first := slices.IndexFunc(body, func(s tree.Stmt) bool {
		switch s.(type) {
		case *tree.Assign, *tree.ImportAll:
			return false
		}
		return true
	})
	if first < 0 {
		first = len(body)
	}
	return slices.Insert(body, first, annexes...)
}

// link joins declarations to their impls and sem strings, and applies the rules of the module's spelling.
func (u *unit) link() source.Errors {
	errs := u.readImpls()
	for _, m := range u.meanings {
		if !u.describe(m) {
			u.doubt(m.Span, "%s is described here but declared nowhere%s", strings.Join(m.path, "."), u.nearDeclaration(m.path))
		}
	}
	u.settleSpelling()
	u.settleVisits()
	for _, a := range u.archetypes {
		a.settle(u.rules)
	}
	for _, f := range u.functions {
		if f.resultSem != "" {
			f.Sem = cmp.Or(f.Sem, f.Doc, f.name.name()) + "\nIt returns: " + f.resultSem
		}
		if f.model != nil {
			f.Body = modelBody(f)
		} else if !f.hasBody && !f.Abstract && !f.hasDecorator("abstractmethod") {
			message := f.Name + " is declared but has no body; give it one, or an impl"
			u.doubt(f.Span, "%s", message)
			f.Body = []tree.Stmt{tree.Effect(tree.Invoke(f.Span, "unimplemented", rt.Fails(value.NotImplementedError, message)))}
		}
	}
	return errs
}

func (u *unit) settleSpelling() {
	for _, a := range u.archetypes {
		for _, f := range a.methods {
			if a.isPlace() && f.ability != nil && f.usesHere.File != nil {
				u.saw(Paper, f.usesHere, `"here" in an ability of a `+a.keyword)
			}
		}
	}
	if u.spelling == Detect {
		if u.spelling = Modern; u.evidence[Paper].File != nil && u.evidence[Modern].File == nil {
			u.spelling = Paper
		}
	}
	u.rules.Paper = u.spelling == Paper
}

func (u *unit) settleVisits() {
	for _, v := range u.visits {
		if ref, ok := v.X.(*tree.Ref); ok && ref.Gives == tree.RefEdges && !u.rules.Paper {
			ref.Gives = tree.RefEdgesAndEnds
		}
		if u.ignores {
			v.X = tree.Invoke(v.X.At(), "unignored", rt.Unignored, v.X)
		}
	}
}
