package modern

import (
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// jumps is where a break and a continue may go.
type jumps struct {
	inLoop bool
	// inSwitch is the switch that a break leaves, if that is nearer than any loop.
	inSwitch *tree.Block
	// resultAt is how many braces are open where an expression with no semicolon is the function's result.
	resultAt int
}

func (p *parser) block(where string) (body []tree.Stmt) {
	p.braced(where, func() { body = append(body, p.statement()...) })
	return body
}

func (p *parser) statement() []tree.Stmt {
	if p.accept(";") {
		return nil
	}
	if p.atDeclaration() || p.atOldImpl() && !p.atEdgeMark() {
		return p.declaration(p.heading(), nil)
	}
	if p.at("async") {
		p.next()
	}
	if compound := p.compound(); compound != nil {
		return []tree.Stmt{compound}
	}
	stmts := p.simple()
	if p.at("}") && p.braces == p.jumps.resultAt {
		if result := asResult(stmts); result != nil {
			return result
		}
	}
	p.semicolon()
	return stmts
}

// atKeyword reports whether the current word starts its statement, rather than being a variable of that name.
func (p *parser) atKeyword() bool {
	next := p.peek()
	if next.kind == word {
		return next.text != "spawn" || p.at("report", "visit")
	}
	assigns := strings.HasSuffix(next.text, "=") && next.kind == symbol
	return !assigns && next.text != "." && next.text != "++>"
}

// compound reads a statement that takes no semicolon of its own, or gives nil.
func (p *parser) compound() tree.Stmt {
	switch p.tok.text {
	case "if":
		return p.ifStatement()
	case "while":
		return p.while()
	case "for":
		return p.forStatement()
	case "try":
		return p.try()
	case "with":
		return p.with(p.next())
	case "->":
		return p.typedBlock()
	case "else", "elif", "except", "finally":
		p.fail(p.span(p.tok), "this %q does not follow a block that it could belong to", p.tok.text)
	}
	switch {
	case p.at("forever") && p.peek().text == "{":
		return p.forever()
	case !p.at("match", "switch", "visit") || !p.atKeyword():
		return nil
	case p.at("match"):
		return p.match()
	case p.at("switch"):
		return p.switchStatement()
	}
	return p.visit()
}

func (p *parser) ifStatement() tree.Stmt {
	var first, last *tree.If
	for first == nil || p.atClauseOf("elif", "elseif", "elsif") {
		keyword := p.next()
		branch := &tree.If{Test: p.condition()}
		branch.Span = p.since(keyword)
		branch.Then = p.block("after the condition")
		if first == nil {
			first = branch
		} else {
			last.Else = []tree.Stmt{branch}
		}
		last = branch
	}
	last.Else = p.elseBlock()
	return first
}

func (p *parser) condition() tree.Expr {
	test := p.expression()
	if p.at("=") {
		p.fail(p.span(p.tok), `a condition compares with "=="; "=" assigns`)
	}
	return test
}

func (p *parser) elseBlock() []tree.Stmt {
	if !p.accept("else") {
		return nil
	}
	if p.at("if") {
		p.report(p.since(p.last).To(p.span(p.tok)), `"else if" is written "elif"`)
		p.descend()
		defer p.ascend()
		return []tree.Stmt{p.ifStatement()}
	}
	return p.block(`after "else"`)
}

func (p *parser) loopBody() (body, otherwise []tree.Stmt) {
	outer := p.jumps
	p.jumps = jumps{inLoop: true}
	body = p.block("to start the loop's body")
	p.jumps = outer
	return body, p.elseBlock()
}

func (p *parser) while() tree.Stmt {
	first := p.next()
	loop := &tree.While{Test: p.condition()}
	loop.Span = p.since(first)
	loop.Body, loop.Else = p.loopBody()
	return loop
}

func (p *parser) forStatement() tree.Stmt {
	first := p.next()
	if p.at("(") && (p.after(p.peek()).text == "=" || p.after(p.after(p.peek())).text == "=") {
		p.report(p.span(p.tok), "a counting loop is written: for i = 0 to i < n by i += 1 { }")
		for !p.at("{") && p.tok.kind != endOfText { // its semicolons end no statement
			p.next()
		}
		panic(bailout{})
	}
	p.accept("let")
	start := p.tok
	x := p.chain()
	if p.at("=", ":") {
		return p.countingLoop(first, p.assignment(start, x))
	}
	loop := &tree.For{Target: p.loopTarget(x), Iter: p.expression()}
	loop.Span = p.since(first)
	loop.Body, loop.Else = p.loopBody()
	return loop
}

// countingLoop reads the rest of "for i = 0 to i < n by i += 1", or of the later "while ... with ...".
func (p *parser) countingLoop(first token, start []tree.Stmt) tree.Stmt {
	if !p.accept("while") {
		p.expect("to", "and the loop's condition")
	}
	loop := &tree.While{Test: p.condition()}
	if !p.accept("with") {
		p.expect("by", "and the loop's step")
	}
	step := p.tok
	loop.Step = p.assignment(step, p.expression())
	loop.Span = p.since(first)
	loop.Body, loop.Else = p.loopBody()
	return &tree.Block{Span: loop.Span, Body: append(start, loop)}
}

func (p *parser) try() tree.Stmt {
	s := &tree.Try{Span: p.span(p.next())}
	s.Body = p.block(`after "try"`)
	for p.atClauseOf("except", "catch") {
		p.next()
		var h tree.Handler
		if !p.at("{") {
			h.Type = p.uncast()
		}
		if p.accept("as") {
			name := p.name("a variable")
			h.Target = tree.Variable(p.span(name), name.name())
		}
		h.Body = p.block("after the type of exception")
		s.Handlers = append(s.Handlers, h)
	}
	s.Else = p.elseBlock()
	if p.accept("finally") {
		s.Finally = p.block(`after "finally"`)
	}
	return s
}

// with lowers one context manager; those after it are nested within.
func (p *parser) with(first token) tree.Stmt {
	if p.at("entry", "exit") && p.peek().text == "{" {
		p.fail(p.since(first).To(p.span(p.tok)), `"with %s" cannot stand inside a block; is a "}" missing above?`, p.tok.text)
	}
	p.descend()
	defer p.ascend()
	x := p.uncast()
	at, manager, failure := x.At(), p.temporary(), p.temporary()
	entered := tree.Invoke(at, "enter", rt.Enter, &tree.Let{Span: at, Target: tree.Variable(at, manager), Value: x})
	target := tree.Expr(tree.Variable(at, p.temporary()))
	if p.accept("as") {
		target = p.target(p.chain())
	}
	var body []tree.Stmt
	if p.accept(",") {
		body = []tree.Stmt{p.with(first)}
	} else {
		body = p.block("after the context manager")
	}
	exit := func() tree.Expr {
		return tree.Invoke(at, "exit", rt.Exit, tree.Variable(at, manager), tree.Variable(at, failure))
	}
	noFailure := &tree.Binary{Span: at, Op: value.OpIs, X: tree.Variable(at, failure), Y: tree.Constant(at, value.None)}
	return &tree.Block{Span: at, Body: []tree.Stmt{
		assign(at, target, entered),
		assign(at, tree.Variable(at, failure), tree.Constant(at, value.None)),
		&tree.Try{
			Span: at, Body: body,
			Handlers: []tree.Handler{{Target: tree.Variable(at, failure), Body: []tree.Stmt{tree.When(not(exit()), &tree.Raise{Span: at})}}},
			Finally:  []tree.Stmt{tree.When(noFailure, tree.Effect(exit()))},
		},
	}}
}
