package modern

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// The constructs that releases after 0.8 added. Each is a syntax error in 0.8, so taking it changes no older program.

// typeParameters reads the "[T, E = Exception]" of a generic declaration, and gives the names.
func (p *parser) typeParameters() (names []string) {
	if open := p.tok; p.accept("[") {
		p.list(open, "]", func() {
			_ = p.accept("*") || p.accept("**")
			names = append(names, p.name("a type parameter").name())
			for p.accept(":") || p.accept("=") {
				p.typeText()
			}
		})
	}
	return names
}

// erased makes each name stand for any type, so that a base such as Stack[T] can be evaluated.
func erased(at source.Span, names ...string) (stmts []tree.Stmt) {
	for _, name := range names {
		stmts = append(stmts, assign(at, tree.Variable(at, name), tree.Constant(at, value.ObjectClass.Value())))
	}
	return stmts
}

// typeAlias reads "type Name[T] = ...;".
func (p *parser) typeAlias() []tree.Stmt {
	p.next()
	p.accessTag()
	name := p.name("the name of a type")
	p.typeParameters()
	p.expect("=", "and the type")
	p.typeText()
	p.semicolon()
	return erased(p.span(name), name.name())
}

// accessors reads the "{ getter { } setter(v: T) { } deleter { } }" that makes a field a property.
func (p *parser) accessors(a *archetype, field token) tree.Stmt {
	at, kinds := p.span(field), []string{"getter", "setter", "deleter"}
	none := tree.Constant(at, value.None)
	property := tree.CallOf(at, tree.Constant(at, value.PropertyClass.Value()), none, none, none)
	p.braced("", func() {
		h := p.heading()
		kind := slices.Index(kinds, p.tok.text)
		if kind < 0 {
			p.expected(`"getter", "setter" or "deleter"`)
		}
		f := &function{Func: &tree.Func{Name: field.name() + "." + p.tok.text, Doc: h.doc}, name: field}
		first := p.next()
		p.signature(f)
		if f.Span = p.since(first); !p.accept(";") {
			p.body(f, true)
		}
		p.functions, a.methods, property.Args[kind].Value = append(p.functions, f), append(a.methods, f), f.Func
	})
	return assign(at, tree.Variable(at, field.name()), property)
}

// enumBase gives the base that "enum Level: T" means.
func enumBase(of tree.Expr) tree.Expr {
	switch of.At().Text() {
	case "int":
		return tree.Constant(of.At(), value.IntEnumClass.Value())
	case "str":
		return tree.Constant(of.At(), value.StrEnumClass.Value())
	}
	return of
}

func (p *parser) forever() tree.Stmt {
	at := p.span(p.next())
	loop := &tree.While{Span: at, Test: tree.Constant(at, value.True)}
	loop.Body, loop.Else = p.loopBody()
	return loop
}

// functionBody reads a block whose last expression, if it has no semicolon, is the function's result.
func (p *parser) functionBody(where string) []tree.Stmt {
	p.jumps.resultAt = p.braces + 1
	return p.block(where)
}

// asResult turns a statement that is only an expression into a return. It gives nil for any other.
func asResult(stmts []tree.Stmt) []tree.Stmt {
	if len(stmts) == 1 {
		if s, ok := stmts[0].(*tree.Do); ok {
			if _, yields := s.X.(*tree.Yield); !yields {
				return []tree.Stmt{&tree.Return{Span: s.Span, X: s.X}}
			}
		}
	}
	return nil
}

// atTypedLambda tells "x: int : x + 1" from Python's "x: x + 1", by whether a body is still to come after the first colon.
func (p *parser) atTypedLambda() bool {
	depth, colons, previous := 0, 0, p.last
	for t := p.tok; t.kind != endOfText; previous, t = t, p.after(t) {
		switch text := t.text; {
		case text == "(" || text == "[" || text == "{" && (depth > 0 || previous.text == ":" || previous.text == "="):
			depth++
		case text == ")" || text == "]" || text == "}":
			if depth--; depth < 0 {
				return false
			}
		case depth > 0:
		case text == "{" || text == "->" || text == ":" && colons > 0:
			return true
		case text == ":":
			colons++
		case text == ";" || text == "lambda" || previous.text == "," && !t.isName() && t.text[0] != '*' && t.text != "/":
			return false
		}
	}
	return false
}

// section reads one item of a file, or several in braces.
func (p *parser) section() (stmts []tree.Stmt) {
	p.descend()
	defer p.ascend()
	if !p.at("{") {
		return p.topLevel()
	}
	p.braced("", func() { stmts = append(stmts, p.topLevel()...) })
	return stmts
}

// clientCode reads what "cl" marks as the browser's, and drops it. It is not ours to find fault with.
func (p *parser) clientCode() {
	p.next()
	p.descend()
	server, earlier := p.unit, len(p.errors)
	p.unit = newUnit(&program{files: tree.Files{Nesting: server.program.files.Nesting}}, &tree.Module{})
	defer func() { p.unit = server }()
	item := func() {
		if p.attempt(func() { p.topLevel() }); !p.abandoned {
			p.errors = p.errors[:earlier]
		}
	}
	if p.at("{") {
		p.braced("", item)
	} else {
		item()
	}
	p.ascend()
}
