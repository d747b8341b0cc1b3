package classic

import (
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// block reads "{ statements }" or ": statement". Where says what it belongs to.
func (p *parser) block(where string) (stmts []tree.Stmt) {
	if p.accept(":") {
		p.descend()
		stmts = p.statement()
		p.depth--
		return stmts
	}
	p.braced(`or ":" `+where, func() { stmts = append(stmts, p.statement()...) })
	return stmts
}

func (p *parser) statement() []tree.Stmt {
	switch {
	case p.at("{") && p.atPrompt && p.atDict():
	case p.at("{", ":"):
		return p.block("")
	case p.at("take", "ignore", "disengage") || p.atYield() || p.atNodeBlock():
		return p.walkStatement()
	}
	return []tree.Stmt{p.plainStatement()}
}

// atDict tells a dictionary typed at the prompt from a block.
func (p *parser) atDict() bool {
	return p.peek(1).text == "}" || p.peek(1).kind == quoted && p.peek(2).text == ":"
}

func (p *parser) plainStatement() tree.Stmt {
	switch p.tok().text {
	case "if":
		return p.ifStatement()
	case "try":
		return p.tryStatement()
	case "for":
		return p.forStatement()
	case "while":
		first := p.pos
		test := p.afterPrefix(p.expression)
		return &tree.While{Span: p.since(first), Test: test, Body: p.loopBody()}
	}
	s := p.simpleStatement()
	p.semicolon()
	return s
}

func (p *parser) simpleStatement() tree.Stmt {
	first := p.pos
	if p.tok().kind == keyword && p.peek(1).text == "=" {
		p.name("the name of a variable")
	}
	switch p.tok().text {
	case "break", "continue", "skip":
		return p.jump()
	case "assert":
		test := p.afterPrefix(p.expression)
		return &tree.Assert{Span: p.since(first), Test: test}
	case "destroy":
		x := p.afterPrefix(p.expression)
		return destroy(p.since(first), x)
	case "report":
		return p.reportStatement()
	case "has", "can":
		p.fail(p.span(p.tok()), "%q belongs at the top of a node, an edge or a walker", p.tok().text)
	}
	return p.expressionStatement()
}

// expressionStatement reads a chain of references whose value would be dropped as 1.3 did: as a connection from its first link.
func (p *parser) expressionStatement() tree.Stmt {
	first, faults := p.pos, len(p.errors)
	x := p.expression()
	if p.atEnd() && p.atPrompt && p.depth == 0 && !isAssignment(x) {
		p.result = x
	} else if isIdleChain(x) && len(p.errors) == faults && p.tokens[first].text != "(" {
		p.pos, p.oneLink = first, first
		x = p.expression()
	}
	return effect(x)
}

func isAssignment(x tree.Expr) bool {
	_, isLet := x.(*tree.Let)
	_, isUpdate := effect(x).(*tree.Update)
	return isLet || isUpdate
}

// jump reads a skip, a break or a continue. Outside a loop they are all a skip.
func (p *parser) jump() tree.Stmt {
	t := p.next()
	switch at := p.span(t); {
	case t.text == "skip" || !p.body.inLoop:
		return p.leave(at)
	case t.text == "break":
		return &tree.Break{Span: at}
	default:
		return &tree.Continue{Span: at}
	}
}

func destroy(at source.Span, x tree.Expr) tree.Stmt {
	if isTarget(x) && !isStanding(x) {
		return &tree.Delete{Span: at, Target: x, Then: rt.Destroy}
	}
	return tree.Effect(tree.Invoke(at, "destroy", func(t *value.Thread, args []value.Value) value.Value {
		rt.Destroy(t, args[0])
		return value.None
	}, x))
}

// isStanding reports whether x is here, which stays bound even when its node is destroyed.
func isStanding(x tree.Expr) bool {
	switch x := x.(type) {
	case *tree.Name:
		return x.Name == hereParam
	case *tree.Global:
		return x.Name == tree.SnippetHere
	}
	return false
}

func (p *parser) ifStatement() tree.Stmt {
	top := &tree.If{}
	for s := top; ; {
		first := p.pos
		s.Test = p.afterPrefix(p.expression)
		s.Span = p.since(first)
		s.Then = p.block("after the condition")
		if !p.at("elif") {
			if p.accept("else") {
				s.Else = p.block(`after "else"`)
			}
			return top
		}
		further := &tree.If{}
		s.Else, s = []tree.Stmt{further}, further
	}
}

func (p *parser) tryStatement() tree.Stmt {
	s := &tree.Try{Span: p.span(p.next()), Handlers: make([]tree.Handler, 1)}
	s.Body = p.block(`after "try"`)
	// These would pass for the block of a node type, and never run.
	if t := p.tok(); p.at("catch", "except", "finally") && p.peek(1).text != "=" && !p.declares("node", t.text) {
		p.fail(p.span(t), `there is no %q; write try { ... } else with e { ... }`, t.text)
	}
	if !p.accept("else") {
		return s
	}
	var handler []tree.Stmt
	if open := p.pos; p.accept("with") || p.accept("(") {
		caught := p.target("the name of the error")
		handler = append(handler, &tree.Assign{Target: caught, Value: tree.Invoke(caught.At(), "caught", rt.Caught)})
		if p.tokens[open].text == "(" {
			p.close(open)
		}
	}
	s.Handlers[0].Body = append(handler, p.block(`after "else"`)...)
	return s
}

// target reads the name of a variable that a statement sets.
func (p *parser) target(what string) tree.Expr {
	at := p.span(p.tok())
	return p.variable(at, p.name(what))
}

func (p *parser) forStatement() tree.Stmt {
	first := p.pos
	p.next()
	if following := p.peek(1).text; following == "in" || following == "," {
		return p.forEach(first)
	}
	start := p.expression()
	p.expect("to", "and the condition of the loop")
	loop := &tree.While{Test: p.expression()}
	p.expect("by", "and the step of the loop")
	loop.Step = []tree.Stmt{effect(p.expression())}
	loop.Span = p.since(first)
	loop.Body = p.loopBody()
	return &tree.Block{Span: loop.Span, Body: []tree.Stmt{effect(start), loop}}
}

func (p *parser) forEach(first int) tree.Stmt {
	const what = "the variable of a loop"
	target, items := p.target(what), rt.Items
	if p.accept(",") {
		second := p.target(what)
		target, items = tree.Tuple(target.At().To(second.At()), target, second), rt.Pairs
	}
	p.expect("in", "after the variable of the loop")
	x := asList(p.expression())
	if _, isRef := x.(*tree.Ref); !isRef || !isTarget(target) {
		x = tree.Invoke(x.At(), "items", items, x)
	}
	return &tree.For{Span: p.since(first), Target: target, Iter: x, Body: p.loopBody()}
}

func (p *parser) loopBody() (stmts []tree.Stmt) {
	inner := *p.body
	inner.inLoop = true
	p.within(inner, func() { stmts = p.block("to start the body of the loop") })
	return stmts
}
