package modern

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// heading is what comes before the keyword of a declaration.
type heading struct {
	first               token
	doc                 string
	decorators          []tree.Expr
	static, classMethod bool
	isMember            bool
}

// atDeclaration reports whether a declaration starts here, within a block, where most of their keywords may be variables.
func (p *parser) atDeclaration() bool {
	t := p.tok
	if t.kind == quoted {
		if t = p.peek(); t.text != "@" && t.kind != word {
			return false
		}
	}
	switch t.text {
	case "def", "class", "import", "@", pythonFence:
		return true
	case "async":
		next := p.after(t).text
		return next != "for" && next != "with"
	case "static", "override":
		return p.after(t).kind == word && p.after(t).text != "spawn"
	case "type":
		return p.after(t).isName() && slices.Contains([]string{"=", "["}, p.after(p.after(t)).text)
	case "obj", "node", "edge", "walker", "enum", "can", "has", "impl", "include", "glob", "sem":
		next := p.after(t)
		return next.isName() || next.kind == quoted || next.text == ":" && isTag(p.after(next).text)
	}
	return false
}

func isTag(word string) bool {
	return slices.Contains([]string{"pub", "priv", "protect", "py", "jac"}, word)
}

// accessTag skips ":pub", ":priv" or ":protect", which change nothing when a program runs.
func (p *parser) accessTag() {
	if p.at(":") && isTag(p.peek().text) {
		p.next()
		p.next()
	}
}

func (p *parser) heading() heading {
	h := heading{first: p.tok}
	for {
		switch {
		case p.tok.kind == quoted:
			h.doc = p.plainString()
		case p.accept("@"):
			p.descend() // each wraps the rest
			h.decorators = append(h.decorators, p.chain())
		case p.accept("static"):
			h.static = true
		case p.at("class") && p.peek().text == "def":
			p.next()
			h.classMethod = true
		case p.accept("async"), p.accept("override"):
		default:
			p.depth -= len(h.decorators)
			return h
		}
	}
}

// declaration reads what follows a heading, and gives the statements that make it. Owner is the archetype that it is in, if any.
func (p *parser) declaration(h heading, owner *archetype) []tree.Stmt {
	h.isMember = owner != nil
	switch p.tok.text {
	case "def", "can":
		return p.define(p.callable(h), h, owner)
	case "obj", "node", "edge", "walker", "class", "enum":
		a := p.archetype(h, owner)
		return append(erased(a.Span, a.typeParameters...), assign(a.Span, tree.Variable(p.span(a.name), a.Name), decorated(a.Class, h.decorators)))
	case "impl":
		p.impl(h, owner)
		return nil
	}
	if p.atOldImpl() {
		p.impl(h, owner)
		return nil
	}
	if len(h.decorators) > 0 {
		p.expected("a function or an archetype after the decorator")
	}
	return p.plainDeclaration(h, owner)
}

// plainDeclaration reads one of those that take no decorator.
func (p *parser) plainDeclaration(h heading, owner *archetype) []tree.Stmt {
	switch {
	case p.at("has", "let") && owner != nil:
		return p.fields(owner, h.static)
	case p.at("glob", "let", "has") && owner == nil:
		return p.globals()
	case p.at("import", "include"):
		return p.importStatement()
	case p.at("type"):
		return p.typeAlias()
	case p.at("sem"):
		p.sem()
		return nil
	case p.at(pythonFence) && owner != nil:
		return []tree.Stmt{p.pythonMembers(p.python())}
	case p.at(pythonFence):
		names := p.python()
		p.openEnded = true // it may define any name
		return []tree.Stmt{&tree.ImportAll{Span: names.At(), From: names}}
	case p.at("with") && owner != nil:
		p.next()
		p.expect("entry", `after "with" (an ability starts with "can")`)
		return p.block(`after "with entry"`)
	case owner != nil && p.atAssignment():
		p.fail(p.span(p.tok), `a field is declared with "has", as in: has %s: int = 0;`, p.tok.text)
	case owner != nil:
		p.expected(fmt.Sprintf(`"has", "def" or "can" in the body of %s%s`, owner.Name, p.nearKeyword("has", "def", "can", "static")))
	}
	p.expected("a declaration")
	return nil
}

func (p *parser) atAssignment() bool {
	next := p.peek().text
	return p.tok.isName() && (next == "=" || next == ":")
}

// nearKeyword suggests the keyword that the current token may be a slip for.
func (p *parser) nearKeyword(keywords ...string) string {
	if p.tok.kind != word {
		return ""
	}
	return source.Suggest(p.tok.text, keywords)
}

// define gives the statement that binds a function's name.
func (p *parser) define(f *function, h heading, owner *archetype) []tree.Stmt {
	if owner != nil {
		owner.methods = append(owner.methods, f)
	} else if f.Name == "" {
		p.fail(f.Span, `an ability belongs in a node, an edge or a walker; a program starts at "with entry { }", with no "can"`)
	} else if p.function == nil {
		p.topFunctions[f.Name] = f
	} else {
		p.localFunctions[f.Name] = f
	}
	if f.ability != nil && owner != nil {
		return p.decoratedAbility(f)
	}
	x := tree.Expr(f.Func)
	if h.classMethod {
		f.decorators, f.ofClass = append(f.decorators, tree.Constant(f.Span, value.ClassMethodClass.Value())), true
	}
	if x = decorated(x, f.decorators); f.static && owner != nil && !f.hasDecorator("staticmethod") {
		x = tree.CallOf(f.Span, tree.Constant(f.Span, value.StaticMethodClass.Value()), x)
	}
	return []tree.Stmt{assign(f.Span, tree.Variable(p.span(f.name), f.Name), x)}
}

// globals reads "glob a = 1, b: int = 2;".
func (p *parser) globals() (stmts []tree.Stmt) {
	p.next()
	p.accessTag()
	for more := true; more; more = p.accept(",") && !p.at(";") {
		first := p.tok
		if x := p.chain(); !p.at(",", ";") {
			stmts = append(stmts, p.assignment(first, x)...)
		}
	}
	p.semicolon()
	return stmts
}

// python reads a block between two "::py::". Its value is a module of what it defines.
func (p *parser) python() tree.Expr {
	first := p.tok
	code, _, closed := strings.Cut(p.file.Text[first.end:], pythonFence)
	if !closed {
		p.failAtEnd(p.span(first), "this block is never closed with %q", pythonFence)
	}
	p.resume(first.end + len(code) + len(pythonFence))
	at := p.since(first)
	return tree.Invoke(at, pythonFence, rt.RunPython(code), &tree.Import{Span: at, Module: p.module})
}

// topLevel reads one item of a file.
func (p *parser) topLevel() []tree.Stmt {
	if p.accept(";") {
		return nil
	}
	h := p.heading()
	switch {
	case p.at("with") && len(h.decorators) == 0:
		return p.entry()
	case p.at("test"):
		p.test(h)
		return nil
	case p.at("cl"):
		p.clientCode()
		return nil
	case p.at("sv", "na") && (p.peek().kind == word || p.peek().text == "{"): // for the server or for native code, which are one here
		p.next()
		return p.section()
	case p.tok.kind == endOfText && len(h.decorators) == 0 && h.doc != "":
		return nil
	case !p.atTopDeclaration():
		p.notAtTop()
	}
	declared, isArchetype := len(p.archetypes), p.at("obj", "node", "edge", "walker", "class", "enum")
	stmts := p.declaration(h, nil)
	if isArchetype {
		p.archetypes[declared].written = p.since(h.first)
	}
	return stmts
}

func (p *parser) atTopDeclaration() bool {
	return p.atOldImpl() || p.at("def", "can", "obj", "node", "edge", "walker", "class", "enum",
		"impl", "glob", "let", "import", "include", "sem", "type", pythonFence)
}

func (p *parser) notAtTop() {
	switch near := p.nearKeyword("walker", "node", "edge", "import", "include", "class", "enum", "glob", "impl", "test"); {
	case p.at("from"):
		p.fail(p.span(p.tok), "an import of names is written: import from module { name }")
	case p.at("}"):
		p.fail(p.span(p.tok), `this "}" closes nothing`)
	case p.atAssignment():
		p.fail(p.span(p.tok), `a variable at the top of a file is declared with "glob", and other statements go inside "with entry { }"`)
	case near != "" && p.peek().isName():
		p.fail(p.span(p.tok), "%q does not start a declaration%s", p.tok.text, near)
	case p.tok.kind == word:
		p.expected(`a declaration (a statement goes inside "with entry { }")`)
	}
	p.expected("a declaration")
}

// entry reads "with entry { }". In an imported file it runs with the import, unless it names another module.
func (p *parser) entry() []tree.Stmt {
	first := p.next()
	p.expect("entry", `after "with"`)
	only := p.module.Name
	if p.accept(":") {
		only = p.anyWord("the name of a module, such as __main__").name()
	}
	at, body := p.since(first), p.block(`after "with entry"`)
	switch {
	case only != p.module.Name:
		return nil
	case p.module.Name == mainName && !p.atPrompt:
		return []tree.Stmt{&tree.Entry{Span: at, Body: body}}
	}
	return body
}

func (p *parser) test(h heading) {
	first, test := p.next(), tree.Test{Title: strings.TrimSpace(h.doc)}
	if p.tok.kind == quoted {
		test.Title = p.plainString()
	} else if !p.at("{") {
		test.Name = p.anyWord("the name of the test").name()
	}
	test.Span, test.Title = p.since(first), cmp.Or(test.Title, test.Name)
	f := &function{Func: &tree.Func{Span: test.Span, Name: strings.TrimSpace("test " + test.Name)}}
	p.within(f, false, func() { f.Body = p.block("to start the test") })
	test.Func = f.Func
	p.tests = append(p.tests, test)
}
