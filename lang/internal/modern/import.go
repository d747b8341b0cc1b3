package modern

import (
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// modulePath is a module as an import names it: "..farm.hens" has two dots and two parts.
type modulePath struct {
	source.Span
	dots  int
	parts []string
	// foreign says that the import is marked as Python's, so no Jac file will do.
	foreign bool
}

func (m modulePath) String() string { return strings.Repeat(".", m.dots) + strings.Join(m.parts, ".") }

func (p *parser) importStatement() (stmts []tree.Stmt) {
	keyword, foreign := p.next(), false
	if p.accept(":") {
		if !p.at("py", "jac") {
			p.expected(`"py" or "jac"`)
		}
		foreign = p.next().text == "py"
		p.saw(Paper, p.since(keyword), strconv.Quote(keyword.text+":"+p.last.text))
	}
	if p.at("type") && p.peek().text == "from" { // it is for annotations, which are never evaluated
		p.next()
		p.next()
		p.importNames(p.modulePath(true))
		return nil
	}
	if p.accept("from") {
		return p.importNames(p.modulePath(foreign))
	}
	for more := true; more; more = p.accept(",") {
		if path := p.modulePath(foreign); keyword.text == "include" {
			stmts = append(stmts, p.include(path))
		} else {
			stmts = append(stmts, p.importModule(path))
		}
	}
	p.semicolon()
	return stmts
}

func (p *parser) modulePath(foreign bool) modulePath {
	first, path := p.tok, modulePath{foreign: foreign}
	if first.kind == quoted { // a package of the browser's
		path.parts, path.foreign = []string{p.plainString()}, true
	} else if first.isWord() && p.peek().text == ":" {
		p.next()
		p.next()
	}
	for p.at(".", "...") {
		path.dots += len(p.next().text)
	}
	for more := path.parts == nil && (path.dots == 0 || p.tok.isWord()); more; more = p.accept(".") {
		p.descend()
		path.parts = append(path.parts, p.anyWord("the name of a module").name())
		defer p.ascend()
	}
	path.Span = p.since(first)
	return path
}

func (p *parser) include(path modulePath) tree.Stmt {
	found := p.program.locate(p.file, path)
	if found == nil {
		p.openEnded = true
		return &tree.ImportAll{Span: path.Span, From: tree.Invoke(path.Span, "import", rt.Include, tree.Text(path.Span, path.String()))}
	}
	p.includes = append(p.includes, found)
	return &tree.ImportAll{Span: path.Span, From: &tree.Import{Span: path.Span, Module: found.module}}
}

func foreignModule(path modulePath, name string) tree.Expr {
	return tree.Invoke(path.Span, "import", rt.Import, tree.Text(path.Span, name))
}

// importModule lowers "import a.b as c", and "import a.b", which binds a.
func (p *parser) importModule(path modulePath) tree.Stmt {
	at := path.Span
	if len(path.parts) == 0 {
		p.fail(at, "expected the name of a module")
	}
	name, x := path.parts[0], foreignModule(path, path.String())
	found := p.program.locate(p.file, path)
	if found != nil {
		x = &tree.Import{Span: at, Module: found.module}
	}
	switch {
	case p.accept("as"):
		name = p.name("a variable").name()
	case len(path.parts) > 1 && found != nil:
		x = tree.Invoke(at, "package", rt.Nest(path.parts[1:]), append(p.packages(path), x)...)
	case len(path.parts) > 1:
		x = &tree.Seq{Span: at, Stmts: []tree.Stmt{tree.Effect(x)}, Result: foreignModule(path, name)}
	}
	p.moduleNames[name] = true
	return assign(at, tree.Variable(at, name), x)
}

// packages imports each folder on the way to a module, the outermost first.
func (p *parser) packages(path modulePath) (imports []tree.Expr) {
	for n := 1; n < len(path.parts); n++ {
		outer := path
		outer.parts = path.parts[:n]
		imports = append(imports, &tree.Import{Span: path.Span, Module: p.program.folder(p.file, outer)})
	}
	return imports
}

// importNames reads "{ a, b as c }", or the 0.7 ", a, b as c;".
func (p *parser) importNames(path modulePath) (stmts []tree.Stmt) {
	found := p.program.locate(p.file, path)
	item := func() {
		if p.accept("*") {
			stmts = append(stmts, p.include(path))
			return
		}
		name := p.anyWord("a name to import")
		bound := name
		if p.accept("as") {
			bound = p.name("a variable")
		}
		at := p.since(name)
		p.imports = append(p.imports, importedName{at, found, path.String(), name.name(), bound.name()})
		stmts = append(stmts, assign(at, tree.Variable(at, bound.name()), p.importName(at, path, found, name.name())))
	}
	if !p.at(",") {
		open := p.tok
		p.expect("{", "and the names to import, as in: import from "+path.String()+" { name }")
		p.list(open, "}", item)
		return stmts
	}
	for p.accept(",") {
		item()
	}
	p.semicolon()
	return stmts
}

// importName gives a variable of a module, or else the module of that name in its folder.
func (p *parser) importName(at source.Span, path modulePath, found *unit, name string) tree.Expr {
	var inner *unit
	if innerPath := path; found == nil || found.isPackage() {
		innerPath.parts = append(slices.Clip(path.parts), name)
		inner = p.program.locate(p.file, innerPath)
	}
	module := func() tree.Expr {
		if found == nil {
			return foreignModule(path, path.String())
		}
		return &tree.Import{Span: path.Span, Module: found.module}
	}
	from := tree.Invoke(at, "import from", rt.ImportFrom, module(), tree.Text(at, name))
	if inner == nil {
		return from
	}
	p.imports[len(p.imports)-1].from = nil
	submodule := &tree.Import{Span: at, Module: inner.module}
	if found == nil {
		return submodule
	}
	return &tree.Cond{Span: at, Test: tree.CallOf(at, tree.Constant(at, builtins.Lookup("hasattr")), module(), tree.Text(at, name)), Then: from, Else: submodule}
}
