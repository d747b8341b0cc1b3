package classic

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// definition is one thing at the top of a file.
type definition struct {
	tree.Definition // its Kind may be "global" or "test" too
	// value is a class for a node, an edge or a walker, a function for a graph, a type or a test, and a global's first value.
	value   tree.Expr
	parents []*tree.Global
	uses    []*tree.Global // the definitions that it names
	title   string         // of a test
}

// key is the global that holds the definition.
func (d *definition) key() string { return rt.Key(d.Kind, d.Name) }

func (p *parser) atDefinition() bool {
	following := p.peek(1)
	switch p.tok().text {
	case "import", "version", "test":
		return true
	case "node", "edge", "walker", "graph", "type", "global":
		return following.kind == name
	}
	return p.at("async") && following.text == "walker"
}

// readUnit reads a whole file.
func (p *parser) readUnit(u *unit) {
	for !p.atEnd() {
		p.attempt(func() { p.topLevel(u) })
	}
}

func (p *parser) topLevel(u *unit) {
	first := p.pos
	var d *definition
	switch p.tok().text {
	case ";": // a habit after a closing brace, which would otherwise make the file pass for modern
		p.next()
	case "version":
		p.next()
		p.expect(":", `after "version"`)
		u.version = p.string()
		p.accept(";")
	case "import":
		p.importStatement(u)
	case "global":
		p.next()
		p.commaList(func() { u.add(p.globalVariable()) })
		p.semicolon()
	case "node", "edge":
		d = p.archetype()
	case "walker", "async":
		d = p.walker()
	case "graph":
		d = p.named()
		d.value = p.graphBlock(d.key())
	case "type":
		d = p.template()
	case "test":
		d = p.test()
	default:
		p.expected("a definition: node, edge, walker, graph, type, global, test or import")
	}
	if d != nil {
		u.add(p.finish(d, first))
	}
}

// finish completes a definition that started at first.
func (p *parser) finish(d *definition, first int) *definition {
	d.Span, d.uses, p.uses = p.since(first), p.uses, nil
	return d
}

// named reads the keyword and the name that start a definition.
func (p *parser) named() *definition {
	d := &definition{}
	d.Kind = p.next().text
	d.Name = p.name("the name of a " + d.Kind)
	return d
}

func (p *parser) globalVariable() *definition {
	first, d := p.pos, &definition{}
	d.Kind, d.Name = "global", p.name("the name of a global")
	p.expect("=", "and the global's first value")
	p.within(body{kind: globalBody}, func() { d.value = p.expression() })
	return p.finish(d, first)
}

// template reads a type, which is a function that makes a dictionary.
func (p *parser) template() *definition {
	first := p.pos
	d, made := p.named(), &tree.Dict{}
	p.members(func() {
		if !p.at("has") {
			p.expected(`"has"`)
		}
		for _, f := range p.has(abilityBody) {
			d.Fields, made.Entries = append(d.Fields, f.Name), append(made.Entries, tree.DictEntry{Key: tree.Text(source.Span{}, f.Name), Value: f.Default})
		}
	})
	made.Span = p.since(first)
	d.value = function(made.Span, d.key(), []tree.Stmt{&tree.Return{X: made}})
	return d
}

// graphBlock reads the body of a graph, as the function that builds it and gives its anchor.
func (p *parser) graphBlock(label string) tree.Expr {
	first := p.pos
	if !p.accept(":") {
		p.expect("{", "to start the graph")
	}
	for _, word := range [...]string{"has", "anchor"} {
		p.expect(word, `(a graph starts with "has anchor NAME;")`)
	}
	anchor := p.tok()
	p.name("the anchor")
	p.semicolon()
	for p.at("can") {
		p.can(&tree.Class{}, nil) // it can only declare actions, since a graph is no object
	}
	var stmts []tree.Stmt
	if p.accept("spawn") {
		p.within(body{kind: abilityBody, exit: &tree.Block{}}, func() {
			p.body.exit.Body = p.block(`after "spawn"`)
			at := p.span(anchor)
			stmts = []tree.Stmt{p.body.exit, &tree.Return{X: tree.Invoke(at, "anchor", rt.GraphAnchor, tree.Variable(at, anchor.text))}}
		})
	} else {
		stmts = p.dotGraph(anchor)
	}
	if p.tokens[first].text == "{" {
		p.close(first)
	} else {
		p.accept(";")
	}
	return function(p.since(first), label, stmts)
}

// test reads: test name "title" with graph::g by walker::w(fields) { checks }.
func (p *parser) test() *definition {
	first, d := p.pos, &definition{}
	if d.Kind = p.next().text; p.tok().kind == name {
		d.Name = p.next().text
	}
	d.title = p.strings()
	p.expect("with", "and the graph to test on")
	var builder tree.Expr
	if p.peek(1).text != "::" && p.accept("graph") {
		builder = p.graphBlock("the test's graph")
	} else {
		builder = p.typeName("graph")
	}
	p.expect("by", "and the walker to test")
	at := p.since(first)
	var walker tree.Expr
	var fields arguments
	var checks []tree.Stmt
	if p.peek(1).text != "::" && p.accept("walker") {
		walker = p.walkerBlock("test", false)
	} else {
		walker = p.typeName("walker")
		p.within(body{kind: globalBody}, func() { fields = p.fieldValues() })
		if !p.accept(";") {
			p.within(body{kind: testBody}, func() { checks = p.block(`or ";" after the walker`) })
		}
	}
	args := slices.Concat([]tree.Expr{builder, function(at, "the test", checks), walker}, fields.values)
	d.value = &tree.Func{Span: at, Name: "<test>", Body: []tree.Stmt{&tree.Do{X: tree.Invoke(source.Span{}, "test", rt.Test(fields.names), args...)}}}
	return d
}
