package modern

import (
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

func (p *parser) atom() tree.Expr {
	defer p.bracketed()()
	first := p.tok
	switch {
	case first.kind == numeral:
		return p.number()
	case first.kind == quoted:
		return p.strings()
	case first.isName():
		return p.reference(p.next())
	case p.atEdgeMark():
		return p.markedReference()
	case p.atElement():
		return p.element()
	}
	switch first.text {
	case "(":
		return p.round(p.next())
	case "[":
		return p.square(p.next())
	case "{":
		return p.curly(p.next())
	case "True", "False":
		return tree.Constant(p.span(p.next()), value.Bool(first.text == "True"))
	case "None":
		return tree.Constant(p.span(p.next()), value.None)
	case "...":
		return tree.Constant(p.span(p.next()), value.Ellipsis)
	case "-->", "<--", "<-->", "->:", "<-:":
		p.fail(p.span(first), "an edge reference goes in square brackets, as in [-->]")
	}
	p.expected("an expression")
	return nil
}

// reference gives what a name stands for.
func (p *parser) reference(name token) tree.Expr {
	at := p.span(name)
	switch name.text {
	case "root":
		return tree.Invoke(at, "root", rt.Root)
	case "`root":
		return tree.Invoke(at, "Root", rt.RootType)
	case "super":
		return p.super(name)
	case "here":
		return p.here(at)
	case "visitor", "self":
		if name.text == "visitor" {
			p.saw(Modern, at, `"visitor"`)
		}
		if p.atPrompt && p.function == nil {
			return &tree.Global{Span: at, Name: tree.SnippetWalker}
		}
	case "Self":
		if p.member != nil {
			return tree.Variable(at, "__class__")
		}
	case "Jac":
		if p.at(".") && strings.HasSuffix(p.peek().text, "restrict") {
			p.saw(Paper, at, `"Jac.`+p.peek().text+`"`)
		}
	case "grant", "revoke":
		if p.at("(") {
			p.saw(Modern, at, strconv.Quote(name.text))
		}
	}
	return tree.Variable(at, name.name())
}

func (p *parser) here(at source.Span) tree.Expr {
	if p.atPrompt && p.function == nil {
		return &tree.Global{Span: at, Name: tree.SnippetHere}
	}
	if p.member != nil && p.member.usesHere.File == nil {
		p.member.usesHere = at
	}
	return tree.Variable(at, "here")
}

func isRoot(x tree.Expr) bool {
	n, ok := x.(*tree.Native)
	return ok && n.Name == "root"
}

// super lowers both "super" and "super()" to the form with two arguments.
func (p *parser) super(name token) tree.Expr {
	builtin := tree.Constant(p.span(name), value.SuperClass.Value())
	if p.at("(") {
		if p.peek().text != ")" {
			return builtin
		}
		p.next()
		p.next()
	}
	at := p.since(name)
	self := tree.Variable(at, "self")
	if p.member == nil {
		return tree.Invoke(at, "super", rt.Fails(value.RuntimeError, `"super" has a meaning only in a method`))
	}
	p.member.selves = append(p.member.selves, self)
	return tree.CallOf(at, builtin, tree.Variable(at, "__class__"), self)
}

// round reads a tuple, a generator, or anything in brackets of its own.
func (p *parser) round(open token) tree.Expr {
	var x tree.Expr
	switch {
	case p.at("def", "async"):
		p.accept("async")
		x = p.callable(heading{first: p.tok}).Func
	case p.at("yield"):
		x = p.expressionOrYield()
	default:
		return p.tupleOrGroup(open)
	}
	p.close(open, ")")
	return x
}

func (p *parser) tupleOrGroup(open token) tree.Expr {
	var args []tree.Arg
	several := false
	p.list(open, ")", func() {
		args = append(args, p.argument(args))
		several = several || p.at(",")
	})
	if len(args) == 1 && !several && args[0].Name == "" {
		return args[0].Value
	}
	written := tree.Tuple(p.since(open))
	for _, arg := range args {
		written.Items = append(written.Items, arg.Value)
		if spread, ok := arg.Value.(*tree.Spread); arg.Name != "" || ok && spread.Mapping {
			if p.keyworded == nil {
				p.keyworded = map[tree.Expr][]tree.Arg{}
			}
			p.keyworded[written] = args
		}
	}
	return written
}

// square reads a list, a list comprehension or an edge reference.
func (p *parser) square(open token) tree.Expr {
	if p.accept("]") {
		return &tree.Display{Span: p.since(open), Of: tree.ListOf}
	}
	p.accept("async")
	gives, marked := p.edgeKeyword()
	var x tree.Expr
	if !isArrow(p.tok) {
		x = p.expression()
	}
	if marked || isArrow(p.tok) {
		return p.edgeReference(open, x, gives)
	}
	return p.collection(open, "]", tree.ListOf, x)
}

// collection reads what follows the first item of a list or a set.
func (p *parser) collection(open token, closing string, of tree.Collection, first tree.Expr) tree.Expr {
	if p.atClause() {
		c := p.comprehension(open, of, nil, first)
		p.close(open, closing)
		c.Span = p.since(open)
		return c
	}
	items := []tree.Expr{first}
	p.remainder(open, closing, func() { items = append(items, p.expression()) })
	written := &tree.Display{Span: p.since(open), Of: of, Items: items}
	if of == tree.SetOf && len(items) > 2 && !slices.ContainsFunc(items, isVariable) {
		// Python makes such a set as a copy of a constant one, and the order of its items shows it.
		return tree.CallOf(written.Span, tree.Constant(written.Span, value.SetClass.Value()), written)
	}
	return written
}

func isVariable(x tree.Expr) bool {
	_, isConstant := x.(*tree.Const)
	return !isConstant
}

// remainder is list, once the first item has been read.
func (p *parser) remainder(open token, closing string, item func()) {
	if p.accept(",") {
		p.list(open, closing, item)
	} else {
		p.close(open, closing)
	}
}

// curly reads a dictionary or a set, written out or as a comprehension.
func (p *parser) curly(open token) tree.Expr {
	if p.accept("}") {
		return &tree.Dict{Span: p.since(open)}
	}
	var key tree.Expr
	if !p.accept("**") {
		if key = p.expression(); !p.accept(":") {
			return p.collection(open, "}", tree.SetOf, key)
		}
	}
	entries := []tree.DictEntry{{Key: key, Value: p.expression()}}
	if key != nil && p.atClause() {
		c := p.comprehension(open, tree.DictOf, key, entries[0].Value)
		p.close(open, "}")
		c.Span = p.since(open)
		return c
	}
	p.remainder(open, "}", func() {
		var entry tree.DictEntry
		if !p.accept("**") {
			entry.Key = p.expression()
			p.expect(":", "after the key")
		}
		entry.Value = p.expression()
		entries = append(entries, entry)
	})
	return &tree.Dict{Span: p.since(open), Entries: entries}
}

func (p *parser) atClause() bool { return p.at("for") || p.at("async") && p.peek().text == "for" }

func (p *parser) comprehension(first token, of tree.Collection, key, x tree.Expr) *tree.Comprehension {
	c := &tree.Comprehension{Of: of, Key: key, Value: x}
	outer := p.depth
	for p.atClause() {
		p.descend()
		p.accept("async")
		p.next()
		clause := tree.Clause{Target: p.loopTarget(p.chain())}
		for clause.Iter = p.binary(pipeLevel); p.accept("if"); {
			clause.Tests = append(clause.Tests, p.walrus())
		}
		c.Clauses = append(c.Clauses, clause)
	}
	c.Span, p.depth = p.since(first), outer
	return c
}

// loopTarget checks what follows a "for", and takes the "in".
func (p *parser) loopTarget(x tree.Expr) tree.Expr {
	if p.at(",") {
		p.fail(p.span(p.tok), "several loop variables need brackets, as in: for (k, v) in pairs")
	}
	p.expect("in", "after the loop's variable")
	return p.target(x)
}
