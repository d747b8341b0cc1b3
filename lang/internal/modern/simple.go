package modern

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// simple reads a statement that ends in a semicolon, up to that.
func (p *parser) simple() []tree.Stmt {
	first := p.tok
	if mark := p.shortMark(); slices.Contains([]string{"g", "global", "nl", "nonlocal"}, mark) {
		p.scopeDeclaration(first, p.takeMark()[0] == 'g')
		return nil
	}
	switch {
	case p.at("global", "nonlocal") && p.peek().isName():
		p.scopeDeclaration(first, p.next().text == "global")
		return nil
	case p.at("pass") && p.peek().text == ";": // Python's habit, and harmless
		p.next()
		return nil
	case p.accept("del"):
		return p.deletion(p.expression())
	case p.at("disengage") && p.atKeyword():
		at := p.span(p.next())
		return []tree.Stmt{tree.Effect(tree.Invoke(at, "disengage", rt.Disengage)), p.leave(at, nil)}
	case p.at("let") && (p.peek().isName() || p.peek().text == "(" || p.peek().text == "["):
		p.next()
	}
	if s := p.keywordStatement(); s != nil {
		return []tree.Stmt{s}
	}
	start := p.tok
	return p.assignment(start, p.expressionOrYield())
}

func (p *parser) keywordStatement() tree.Stmt {
	first := p.tok
	switch {
	case p.accept("return"):
		x := p.optionalExpression()
		return p.leave(p.since(first), x)
	case p.at("break", "continue"):
		return p.jump(p.next())
	case p.accept("raise"):
		s := &tree.Raise{X: p.optionalExpression()}
		if p.accept("from") {
			s.Cause = p.expression()
		}
		s.Span = p.since(first)
		return s
	case p.at("assert"), p.at("check") && p.startsOperand(p.peek()):
		return p.assert(p.next())
	case p.at("skip") && (p.peek().text == ";" || p.peek().text == "}"):
		s := p.leave(p.span(p.next()), nil)
		if p.function != nil {
			p.function.skips = append(p.function.skips, s)
		}
		return s
	case p.at("report") && p.atKeyword():
		p.next()
		x := p.expression()
		return tree.Effect(tree.Invoke(p.since(first), "report", p.rules.Report, x))
	case p.at("ignore") && (p.startsOperand(p.peek()) || p.peek().text == "[" && p.peek().start > first.end):
		p.next()
		x := p.expression()
		p.ignores = true
		return tree.Effect(tree.Invoke(p.since(first), "ignore", rt.Ignore, x))
	}
	return nil
}

func (p *parser) optionalExpression() tree.Expr {
	if p.at(";", "}") || p.tok.kind == endOfText {
		return nil
	}
	return p.expression()
}

// leave is the return of a "return", a "skip" or a "disengage".
func (p *parser) leave(at source.Span, x tree.Expr) *tree.Return {
	if p.function == nil && !p.atPrompt {
		keyword := at.Text()[:source.WordLength(at.Text())]
		p.report(at, "%q can stand only in a function or an ability", keyword)
	}
	return &tree.Return{Span: at, X: x}
}

func (p *parser) jump(keyword token) tree.Stmt {
	at := p.span(keyword)
	if keyword.text == "break" && p.jumps.inSwitch != nil {
		return &tree.Leave{Span: at, Block: p.jumps.inSwitch}
	}
	if !p.jumps.inLoop {
		p.report(at, "%q can stand only in a loop", keyword.text)
	}
	if keyword.text == "break" {
		return &tree.Break{Span: at}
	}
	return &tree.Continue{Span: at}
}

func (p *parser) assert(first token) tree.Stmt {
	s := &tree.Assert{Test: p.condition()}
	if p.accept(",") {
		s.Message = p.expression()
	}
	s.Span = p.since(first)
	return s
}

// assignment reads what follows x, which starts at first. If that assigns nothing, x is the whole statement.
func (p *parser) assignment(first token, x tree.Expr) []tree.Stmt {
	if operator, ok := strings.CutSuffix(p.tok.text, "="); ok {
		if at, op := arithmetic(operator); at != noOperator {
			p.next()
			if _, several := p.target(x).(*tree.Display); several {
				p.report(x.At(), "%q changes one variable, field or item", p.last.text)
			}
			v := p.expressionOrYield()
			return []tree.Stmt{&tree.Update{Span: p.since(first), Target: x, Value: v, Op: op, InPlace: true}}
		}
	}
	if p.accept(":") {
		p.target(x)
		if p.describedType(); !p.at("=") {
			return p.declared(x)
		}
	}
	var targets []tree.Expr
	for p.accept("=") {
		targets, x = append(targets, p.target(x)), p.expressionOrYield()
	}
	return p.assignAll(p.since(first), targets, x)
}

func (p *parser) assignAll(at source.Span, targets []tree.Expr, x tree.Expr) []tree.Stmt {
	switch len(targets) {
	case 0:
		return []tree.Stmt{&tree.Do{Span: at, X: x}}
	case 1:
		return []tree.Stmt{assign(at, targets[0], x)}
	}
	shared := p.temporary()
	stmts := []tree.Stmt{assign(at, tree.Variable(at, shared), x)}
	for _, target := range targets {
		stmts = append(stmts, assign(at, target, tree.Variable(at, shared)))
	}
	return stmts
}

// target checks that x can be assigned to.
func (p *parser) target(x tree.Expr) tree.Expr {
	switch x := x.(type) {
	case *tree.Name, *tree.Global, *tree.Attr, *tree.Index:
	case *tree.Display:
		starred := 0
		for _, item := range x.Items {
			if spread, ok := item.(*tree.Spread); ok {
				item, starred = spread.X, starred+1
			}
			p.target(item)
		}
		if starred > 1 {
			p.report(x.Span, `only one of these may have a "*"`)
		}
	default:
		if isRoot(x) {
			p.report(x.At(), `"root" is the root of the graph; for a variable of that name, write <>root`)
		}
		p.report(x.At(), "this cannot be assigned to: name a variable, a field or an item")
	}
	return x
}
