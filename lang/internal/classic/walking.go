package classic

import (
	"github.com/jsctl/jsctl/lang/internal/actions"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// The statements that steer a walk, and those that report from it.

func (p *parser) atYield() bool {
	switch p.peek(1).text {
	case ";", "report", "take", "disengage":
		return p.at("yield")
	}
	return false
}

// atNodeBlock looks for "name, name {" or "name:".
func (p *parser) atNodeBlock() bool {
	for pos := p.pos; p.tokenAt(pos).kind == name; pos += 2 {
		if following := p.tokenAt(pos + 1).text; following != "," {
			return following == "{" || following == ":"
		}
	}
	return false
}

// walkStatement reads a statement that only a walker's body may run.
func (p *parser) walkStatement() []tree.Stmt {
	first, kind, what := p.tok(), p.body.kind, `"`+p.tok().text+`"`
	allowed := kind == walkerBody || kind == promptBody
	var stmts []tree.Stmt
	if p.atNodeBlock() {
		stmts, what, allowed = p.nodeBlock(), "a block for a node type", allowed || kind == testBody
	} else {
		stmts = p.steering()
	}
	if !allowed {
		return []tree.Stmt{tree.Effect(p.refusal(p.span(first), what+" works only in the body of a walker"))}
	}
	return stmts
}

func (p *parser) nodeBlock() []tree.Stmt {
	var test tree.Expr
	p.commaList(func() {
		t := p.next()
		at := p.span(t)
		test = either(test, &tree.IsA{Span: at, X: p.here(at), Type: p.use(at, "node", t.text)})
	})
	return []tree.Stmt{tree.When(test, p.block("")...)}
}

func (p *parser) steering() []tree.Stmt {
	first := p.pos
	word := p.next()
	at := p.span(word)
	switch word.text {
	case "take":
		return []tree.Stmt{p.take(first)}
	case "ignore":
		x := p.expression()
		s := tree.Effect(tree.Invoke(p.since(first), "ignore", rt.Ignore, asList(x)))
		p.semicolon()
		return []tree.Stmt{s}
	case "disengage":
		return append(p.reportOrEnd(), tree.Effect(tree.Invoke(at, "disengage", rt.Disengage)), p.leave(source.Span{}))
	}
	pause := []tree.Stmt{tree.Effect(tree.Invoke(at, "yield", rt.Yield))}
	if p.at("take", "disengage") {
		return append(pause, p.steering()...)
	}
	return append(pause, p.reportOrEnd()...)
}

func (p *parser) reportOrEnd() (stmts []tree.Stmt) {
	if p.at("report") {
		stmts = append(stmts, p.reportStatement())
	}
	p.semicolon()
	return stmts
}

func (p *parser) take(first int) tree.Stmt {
	visit := &tree.Visit{}
	if p.accept(":") {
		if p.at("d", "dfs") {
			visit.Position = tree.Constant(p.span(p.tok()), value.Int(0))
		} else if !p.at("b", "bfs") {
			p.expected("the order of the take: bfs or dfs")
		}
		p.next()
	}
	visit.X = p.expression()
	if _, isReference := visit.X.(*tree.Ref); !isReference {
		visit.X = tree.Invoke(visit.X.At(), "takeable", rt.Takeable, visit.X)
	}
	if visit.Span = p.since(first); p.accept("else") {
		return &tree.If{Span: visit.Span, Test: visit, Else: p.block(`after "else"`)}
	}
	p.semicolon()
	return tree.Effect(visit)
}

// reportStatement reads "report x" or "report:part = x". Releases between 1.3 and 1.4 wrote a dot for the colon.
func (p *parser) reportStatement() tree.Stmt {
	first := p.pos
	label, fn := p.next().text, value.BuiltinFunc(rt.Report)
	if p.accept(":") || p.accept(".") {
		if fn = reportPart(p.tok().text); fn == nil {
			p.expected("a part of the report: status, custom, error or file")
		}
		label += ":" + p.next().text
		p.expect("=", "and its value")
	}
	x := p.expression()
	return tree.Effect(tree.Invoke(p.since(first), label, fn, x))
}

func reportPart(part string) value.BuiltinFunc {
	switch part {
	case "status", "status_code":
		return rt.ReportStatus
	case "custom":
		return rt.ReportCustom
	case "error":
		return rt.ReportError
	case "file":
		return actions.ReportFile
	}
	return nil
}
