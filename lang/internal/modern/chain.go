package modern

import (
	"cmp"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// chain reads an atom and the calls, fields, indexes and filters after it.
func (p *parser) chain() tree.Expr {
	first := p.tok
	x := p.atom()
	for {
		switch {
		case p.accept("?"):
			stored, again := p.keep(x)
			step := p.trailer(first, again)
			x = &tree.Cond{Span: step.At(), Test: stored, Then: step, Else: tree.Constant(step.At(), value.None)}
		case p.at(".", ".>", "<.", "(", "["):
			x = p.trailer(first, x)
		default:
			return x
		}
	}
}

func (p *parser) trailer(first token, x tree.Expr) tree.Expr {
	defer p.bracketed()()
	switch open := p.tok; {
	case p.accept("."), p.accept(".>"):
		name := p.anyWord(`a name after "."`)
		return p.attribute(p.since(first), x, name)
	case p.accept("<."):
		owner := p.chain()
		name, ok := x.(*tree.Name)
		if !ok {
			p.fail(x.At(), `the left side of "<." must be the name of a field`)
		}
		return &tree.Attr{Span: p.since(first), X: owner, Name: name.Name}
	case p.atFilter():
		filter := p.filter()
		return selection(p.since(first), x, filter)
	case p.accept("["):
		key := p.subscript(open)
		return &tree.Index{Span: p.since(first), X: x, Key: key}
	case p.accept("("):
		return p.call(first, open, x)
	}
	p.expected(`".", "[" or a filter after "?" (a choice is written: a if test else b)`)
	return nil
}

// bracketed notes that what is being read has an end of its own, so a colon in it is not an f-string's.
func (p *parser) bracketed() (done func()) {
	outer := p.inField
	p.inField = false
	return func() { p.inField = outer }
}

func (p *parser) attribute(at source.Span, x tree.Expr, name token) tree.Expr {
	attr := &tree.Attr{Span: at, X: x, Name: memberName(name)}
	if owner, ok := x.(*tree.Name); ok && p.moduleNames[owner.Name] {
		attr.Name = name.name() // pygame.init() is no constructor
	}
	switch {
	case attr.Name == "reports":
		attr.Rules = &rt.Reports
	case attr.Name == "__jac__":
		return tree.Invoke(at, attr.Name, rt.Anchor, x)
	case attr.Name == "shared" && isRoot(x):
		return tree.Invoke(at, "root.shared", rt.SharedRoot)
	}
	return attr
}

// memberName gives the name that Python's protocols know a member by.
func memberName(t token) string {
	switch t.text {
	case "init":
		return "__init__"
	case "postinit":
		return "__post_init__"
	}
	return t.name()
}

// writtenName undoes memberName, for a function that is no member.
func writtenName(member string) string {
	return cmp.Or(map[string]string{"__init__": "init", "__post_init__": "postinit"}[member], member)
}

func (p *parser) call(first, open token, fn tree.Expr) tree.Expr {
	if p.accept("=") {
		names, values := p.settings()
		p.close(open, ")")
		return tree.Invoke(p.since(first), "assign", rt.AssignAll(names), append([]tree.Expr{fn}, values...)...)
	}
	if isRoot(fn) && p.accept(")") {
		return fn
	}
	c := &tree.Call{Func: fn}
	var model tree.Expr
	p.list(open, ")", func() {
		if !p.at("by") || !p.peek().isName() {
			c.Args = append(c.Args, p.argument(c.Args))
		}
		if p.accept("by") {
			model = p.expression()
		}
	})
	if c.Span = p.since(first); model != nil {
		return callByModel(c, model)
	}
	return c
}

func (p *parser) argument(earlier []tree.Arg) tree.Arg {
	first := p.tok
	switch {
	case p.accept("**"):
		x := p.expression()
		return tree.Arg{Value: &tree.Spread{Span: p.since(first), X: x, Mapping: true}}
	case first.isWord() && p.peek().text == "=":
		p.next()
		p.next()
		if slices.ContainsFunc(earlier, func(a tree.Arg) bool { return a.Name == first.name() }) {
			p.report(p.span(first), "the argument %q is given twice", first.name())
		}
		return tree.Arg{Name: first.name(), Value: p.expression()}
	}
	x := p.expression()
	if _, spread := x.(*tree.Spread); !spread && len(earlier) > 0 && earlier[len(earlier)-1].Name != "" {
		p.report(x.At(), "an argument with no name cannot follow one with a name")
	}
	if p.atClause() {
		x = p.comprehension(first, tree.GeneratorOf, nil, x)
	}
	return tree.Arg{Value: x}
}

// settings reads "a=1, b=2".
func (p *parser) settings() (names []string, values []tree.Expr) {
	for more := true; more; more = p.accept(",") && p.tok.isWord() {
		names = append(names, p.anyWord("the name of a field").name())
		p.expect("=", "after the name of the field")
		values = append(values, p.expression())
	}
	return names, values
}

func (p *parser) subscript(open token) tree.Expr {
	if isArrow(p.tok) {
		p.fail(p.span(p.tok), "the hops of an edge reference share one pair of brackets, as in [here --> -->]")
	}
	var keys []tree.Expr
	several := false
	p.list(open, "]", func() {
		keys = append(keys, p.key())
		several = several || p.at(",")
	})
	if len(keys) == 1 && !several {
		return keys[0]
	}
	if len(keys) == 0 {
		p.report(p.since(open), "an index is needed between the brackets")
	}
	return tree.Tuple(p.since(open), keys...)
}

func (p *parser) key() tree.Expr {
	first := p.tok
	bound := func() tree.Expr {
		if p.at(":", ",", "]") {
			return nil
		}
		return p.expression()
	}
	var start tree.Expr
	if !p.at(":") {
		start = p.expression()
	}
	if !p.accept(":") {
		return start
	}
	s := &tree.Slice{Start: start, Stop: bound()}
	if p.accept(":") {
		s.Step = bound()
	}
	s.Span = p.since(first)
	return s
}
