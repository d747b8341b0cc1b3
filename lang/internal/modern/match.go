package modern

import (
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// arm is one case of a match or a switch. The test of a default is nil.
type arm struct {
	test tree.Expr
	body []tree.Stmt
}

// arms reads "SUBJECT { case ...: ... }". The statement that it gives must run before any test.
func (p *parser) arms() (start tree.Stmt, arms []arm) {
	first, subject := p.next(), p.temporary()
	x := p.expression()
	start = assign(p.since(first), tree.Variable(x.At(), subject), x)
	p.braced("to start the cases", func() {
		switch {
		case p.at("default") && p.peek().text == ":":
			p.next()
			p.next()
			arms = append(arms, arm{})
		case p.at("case") && p.atKeyword():
			arms = append(arms, arm{}) // holds the statements even if the pattern is wrong
			arms[len(arms)-1].test = p.caseTest(subject)
		case len(arms) == 0:
			p.expected(`"case"`)
		default:
			last := &arms[len(arms)-1]
			last.body = append(last.body, p.statement()...)
		}
	})
	return start, arms
}

func (p *parser) caseTest(subject string) tree.Expr {
	p.next()
	test := p.pattern(subject)
	if p.accept("if") {
		test = and(test, p.expression())
	}
	p.expect(":", "after the pattern")
	return test
}

func (p *parser) match() tree.Stmt {
	start, arms := p.arms()
	whole := &tree.Block{Span: start.At(), Body: []tree.Stmt{start}}
	for _, a := range arms {
		if body := append(a.body, &tree.Leave{Block: whole}); a.test == nil {
			whole.Body = append(whole.Body, body...)
		} else {
			whole.Body = append(whole.Body, tree.When(a.test, body...))
		}
	}
	return whole
}

// switchStatement first finds the number of the case to start at, and then runs each from there on.
func (p *parser) switchStatement() tree.Stmt {
	whole, outer := &tree.Block{}, p.jumps
	p.jumps.inSwitch = whole
	start, arms := p.arms()
	p.jumps = outer

	at, chosen := start.At(), p.temporary()
	choose := func(i int) tree.Stmt { return assign(at, tree.Variable(at, chosen), tree.Constant(at, value.Int(i))) }
	search, fallback := &tree.Block{Span: at}, len(arms)
	whole.Span, whole.Body = at, []tree.Stmt{start, search}
	for i, a := range arms {
		if a.test == nil {
			fallback = i
		} else {
			search.Body = append(search.Body, tree.When(a.test, choose(i), &tree.Leave{Block: search}))
		}
		reached := &tree.Binary{Span: at, Op: value.OpLe, X: tree.Variable(at, chosen), Y: tree.Constant(at, value.Int(i))}
		whole.Body = append(whole.Body, tree.When(reached, a.body...))
	}
	search.Body = append(search.Body, choose(fallback))
	return whole
}

// pattern reads a pattern as a test of the variable subject. The test sets the names that the pattern captures.
func (p *parser) pattern(subject string) tree.Expr {
	p.descend()
	defer p.ascend()
	first := p.tok
	test := p.closedPattern(subject)
	for p.accept("|") {
		other := p.closedPattern(subject)
		test = &tree.Logical{Span: p.since(first), IsOr: true, X: test, Y: other}
	}
	if p.accept("as") {
		test = and(test, p.capture(p.name("a variable"), subject))
	}
	return test
}

func (p *parser) capture(name token, subject string) tree.Expr {
	at := p.span(name)
	if name.text == "_" {
		return tree.Constant(at, value.True)
	}
	return always(assign(at, tree.Variable(at, name.name()), tree.Variable(at, subject)))
}

// always is a test that runs s and passes.
func always(s tree.Stmt) tree.Expr {
	return &tree.Seq{Span: s.At(), Stmts: []tree.Stmt{s}, Result: tree.Constant(s.At(), value.True)}
}

func (p *parser) closedPattern(subject string) tree.Expr {
	first, op := p.tok, value.OpEq
	var wanted tree.Expr
	switch {
	case p.at("(", "["):
		return p.sequencePattern(subject)
	case p.at("{"):
		return p.mappingPattern(subject)
	case p.at("None", "True", "False"):
		wanted, op = p.atom(), value.OpIs
	case first.isName() && p.peek().text != "." && p.peek().text != "(":
		return p.capture(p.next(), subject)
	default:
		if wanted = p.patternValue(); first.isName() && p.at("(") {
			return p.classPattern(subject, wanted)
		}
	}
	return &tree.Binary{Span: wanted.At(), Op: op, X: tree.Variable(wanted.At(), subject), Y: wanted}
}

// patternValue reads a literal or a dotted name.
func (p *parser) patternValue() tree.Expr {
	first := p.tok
	if p.at("-") {
		return p.prefixed(signLevel)
	}
	if !first.isWord() && first.kind != numeral && first.kind != quoted {
		p.expected("a pattern")
	}
	x := p.atom()
	for p.accept(".") {
		name := p.anyWord(`a name after "."`)
		x = p.attribute(p.since(first), x, name)
	}
	return x
}

// parts is the patterns within a pattern, each with the temporary that it tests.
type parts struct {
	subjects []string
	tests    []tree.Expr
}

func (s *parts) add(p *parser, read func(subject string) tree.Expr) {
	subject := p.temporary()
	s.subjects, s.tests = append(s.subjects, subject), append(s.tests, read(subject))
}

func (p *parser) restPattern(subject string) tree.Expr {
	return p.capture(p.name("a variable"), subject)
}

// of tests the parts of a value. Split gives them as a tuple, or None if the value has another shape.
func (s *parts) of(p *parser, split tree.Expr) tree.Expr {
	at := split.At()
	stored, again := p.keep(split)
	targets := tree.Tuple(at)
	for _, subject := range s.subjects {
		targets.Items = append(targets.Items, tree.Variable(at, subject))
	}
	fits := &tree.Binary{Span: at, Op: value.OpIsNot, X: stored, Y: tree.Constant(at, value.None)}
	test := and(fits, always(assign(at, targets, again)))
	for _, part := range s.tests {
		test = and(test, part)
	}
	return test
}

func (p *parser) sequencePattern(subject string) tree.Expr {
	open, closing := p.next(), "]"
	if open.text == "(" {
		closing = ")"
	}
	var items parts
	star, grouped := -1, closing == ")"
	p.list(open, closing, func() {
		if !p.accept("*") {
			items.add(p, p.pattern)
		} else if star < 0 {
			star = len(items.tests)
			items.add(p, p.restPattern)
		} else {
			p.fail(p.span(p.last), `a pattern may have only one "*"`)
		}
		grouped = grouped && !p.at(",") && star < 0
	})
	at := p.since(open)
	if grouped && len(items.tests) == 1 {
		return and(always(assign(at, tree.Variable(at, items.subjects[0]), tree.Variable(at, subject))), items.tests[0])
	}
	return items.of(p, tree.Invoke(at, "sequence", rt.SplitSequence(len(items.tests), star), tree.Variable(at, subject)))
}

func (p *parser) mappingPattern(subject string) tree.Expr {
	open := p.next()
	var entries parts
	args, withRest := []tree.Expr{tree.Variable(p.span(open), subject)}, false
	p.list(open, "}", func() {
		if withRest {
			p.fail(p.span(p.tok), `"**" must come last in a pattern`)
		}
		if withRest = p.accept("**"); withRest {
			entries.add(p, p.restPattern)
			return
		}
		args = append(args, p.patternValue())
		p.expect(":", "after the key")
		entries.add(p, p.pattern)
	})
	return entries.of(p, tree.Invoke(p.since(open), "mapping", rt.SplitMapping(withRest), args...))
}

func (p *parser) classPattern(subject string, class tree.Expr) tree.Expr {
	var fields parts
	var names []string // "" for a field that is given by position
	p.list(p.next(), ")", func() {
		name := ""
		if p.tok.isWord() && p.peek().text == "=" {
			name = p.next().name()
			p.next()
		}
		names = append(names, name)
		fields.add(p, p.pattern)
	})
	at := class.At().To(p.span(p.last))
	return fields.of(p, tree.Invoke(at, "instance", rt.SplitInstance(names), tree.Variable(at, subject), class))
}
