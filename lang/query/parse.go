package query

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Parse reads definitions and then, if there is one, a construction to evaluate.
// The definitions of earlier, which may be nil, are in reach unless the text replaces them.
// A fault in the text is a *source.Error.
func Parse(file *source.File, earlier *Query) (q *Query, err error) {
	defer func() {
		if raised := recover(); raised != nil {
			fault, ok := raised.(*source.Error)
			if !ok {
				panic(raised)
			}
			q, err = nil, fault
		}
	}()
	p := &parser{tokens: scan(file), query: &Query{definitions: map[string]*construction{}}}
	if earlier != nil {
		maps.Copy(p.query.definitions, earlier.definitions)
	}
	p.findDefinitions()
	for p.definitionAt(p.at) {
		p.definition()
	}
	if p.peek().kind != tokenEnd {
		p.query.main = p.construction(&construction{Span: p.peek().Span})
		if p.accept("."); p.peek().kind != tokenEnd {
			fail(p.peek().Span, `expected "," or the end of the query, found %s`, p.peek().describe())
		}
	}
	p.query.checkApplications()
	return p.query, nil
}

// Bounds on the text, which also bound every recursion over it.
const (
	mostNesting = 200
	mostClauses = 1000 // in one list
)

type parser struct {
	tokens  []token
	at      int
	query   *Query
	defined map[string]bool // in this text
	current *construction
	slots   map[string]int
	nesting int
}

func (p *parser) peek() token { return p.ahead(0) }

func (p *parser) ahead(n int) token { return p.tokens[min(p.at+n, len(p.tokens)-1)] }

func (p *parser) next() token {
	t := p.peek()
	p.at++
	return t
}

func (p *parser) accept(symbol string) bool {
	found := p.peek().is(symbol)
	if found {
		p.at++
	}
	return found
}

func (p *parser) since(first token) source.Span { return first.To(p.ahead(-1).Span) }

func (p *parser) word(what string) token {
	if p.peek().kind != tokenWord {
		fail(p.peek().Span, "expected %s, found %s", what, p.peek().describe())
	}
	return p.next()
}

func (p *parser) definitionAt(start int) bool {
	at := start
	for p.tokens[at].kind == tokenWord {
		at++
	}
	return at > start && p.tokens[at].is(":=")
}

// findDefinitions learns the names first, since a definition may apply a later one.
func (p *parser) findDefinitions() {
	p.defined = map[string]bool{}
	for at, t := range p.tokens {
		if (at == 0 || p.tokens[at-1].is(".") || p.tokens[at-1].is("]")) && p.definitionAt(at) {
			p.defined[t.text] = true
		}
	}
}

func (p *parser) isDefined(name string) bool {
	return p.defined[name] || p.query.definitions[name] != nil
}

func (p *parser) definition() {
	name := p.next()
	c := &construction{Span: name.Span, name: name.text}
	for !p.accept(":=") {
		param := p.next()
		if param.isCapitalised() || slices.Contains(c.variables, param.text) {
			fail(param.Span, "a parameter needs a name of its own that starts in lower case")
		}
		c.variables, c.params = append(c.variables, param.text), c.params+1
	}
	p.query.definitions[name.text] = p.construction(c)
	if !p.accept(".") && p.peek().kind != tokenEnd && !p.ahead(-1).is("]") {
		fail(p.peek().Span, `expected "," or the "." that ends the definition of %s, found %s`, name.text, p.peek().describe())
	}
}

func (p *parser) construction(c *construction) *construction {
	p.current, p.slots = c, map[string]int{}
	for slot, name := range c.variables {
		p.slots[name] = slot
	}
	c.body = p.group()
	if only, ok := c.body.clauses[0].(*bracket); ok && c.name != "" && len(c.body.clauses) == 1 {
		c.body = only.inside
	}
	plan(c)
	return c
}

// group reads clauses. A comma may be left out beside a bracket or a word that works on the stack.
func (p *parser) group() *group {
	g := &group{}
	for {
		if len(g.clauses) == mostClauses {
			fail(p.peek().Span, "a list may have at most %d clauses", mostClauses)
		}
		g.clauses = append(g.clauses, p.clause())
		if !p.accept(",") && !isStackWord(p.peek()) && !p.peek().is("[") {
			return g
		}
	}
}

func isStackWord(t token) bool {
	return t.kind == tokenWord && slices.Contains([]string{"Empty", "NonEmpty", "Unique", "All", "Merge", "Disjoin"}, t.text)
}

func (p *parser) clause() clause {
	switch first := p.peek(); {
	case first.is("["):
		return p.bracket()
	case isStackWord(first):
		return p.stackClause()
	case first.kind == tokenWord && p.isDefined(first.text):
		return p.application()
	case first.kind == tokenWord && p.ahead(1).is(":"):
		slot := p.variable().slot
		p.next()
		typeName := p.word("the name of a node type")
		return &typeFilter{p.since(first), slot, typeName.Span}
	case first.kind == tokenWord && p.ahead(1).is(".") && p.ahead(2).Start == p.ahead(1).End && p.ahead(2).kind == tokenWord:
		return p.fieldFilter()
	}
	return p.link()
}

func (p *parser) bracket() clause {
	open := p.next()
	if p.nesting++; p.nesting > mostNesting {
		fail(open.Span, "brackets are nested more than %d deep", mostNesting)
	}
	inside := p.group()
	p.nesting--
	p.closeBracket(open)
	return &bracket{Span: p.since(open), inside: inside}
}

func (p *parser) closeBracket(open token) {
	if !p.accept("]") {
		_, column := open.Position()
		panic(source.Errorf(p.peek().Span, `expected "," or the "]" for the "[" in column %d, found %s`, column, p.peek().describe()))
	}
}

func (p *parser) stackClause() clause {
	first := p.peek()
	switch first.text {
	case "Merge":
		return &merge{p.next().Span}
	case "Disjoin":
		return p.disjoin()
	}
	test := &sizeTest{}
	for ; p.peek().text == "All"; p.next() {
		test.alls++
	}
	switch word := p.next(); word.text {
	case "Empty":
	case "NonEmpty":
		test.least, test.most = 1, math.MaxInt
	case "Unique":
		test.least, test.most = 1, 1
	default:
		fail(word.Span, "expected Empty, NonEmpty or Unique after All, found %s", word.describe())
	}
	test.Span = p.since(first)
	return test
}

func (p *parser) disjoin() clause {
	first, open := p.next(), p.next()
	if !open.is("[") {
		fail(open.Span, "expected the names to bind after Disjoin, as in Disjoin [a, b]; found %s", open.describe())
	}
	d := &disjoin{}
	for p.peek().kind == tokenWord {
		d.names = append(d.names, p.variable())
		p.accept(",")
	}
	p.closeBracket(open)
	d.Span = p.since(first)
	return d
}

func (p *parser) application() clause {
	name := p.next()
	a := &application{name: name.text}
	for t := p.peek(); t.kind != tokenEnd && t.kind != tokenSymbol && !isStackWord(t); t = p.peek() {
		a.args = append(a.args, p.term())
	}
	a.Span = p.since(name)
	return a
}

func (p *parser) link() clause {
	first := p.peek()
	l := &link{from: p.term(), asserts: p.accept("~")}
	if near := source.Nearest(first.text, p.definedNames()); near != "" && !l.asserts && !p.peek().isCapitalised() && len(first.text) > 2 {
		fail(first.Span, "construction %q is not defined (did you mean %q?)", first.text, near)
	}
	l.relation = p.word("a relation").Span
	if t := p.peek(); t.kind == tokenEnd || t.kind == tokenSymbol {
		fail(t.Span, "expected a variable or a node after the relation %s, found %s; or is %q a construction that is not defined?",
			l.relation.Text(), t.describe(), first.text)
	}
	l.to = p.term()
	l.Span = p.since(first)
	return l
}

func (p *parser) definedNames() []string {
	return slices.AppendSeq(slices.Collect(maps.Keys(p.defined)), maps.Keys(p.query.definitions))
}

func (p *parser) term() term {
	switch t := p.peek(); {
	case t.kind == tokenString || t.kind == tokenNumber || t.isCapitalised():
		return term{Span: p.next().Span, slot: -1, literal: t.text, isRoot: t.kind == tokenWord && t.text == "Root"}
	case t.kind != tokenWord:
		fail(t.Span, "expected a variable or a node, found %s", t.describe())
	}
	return p.variable()
}

func (p *parser) variable() term {
	t := p.next()
	if t.isCapitalised() {
		fail(t.Span, "expected a variable, which starts in lower case, found %s", t.describe())
	}
	slot, known := p.slots[t.text]
	if !known {
		slot = len(p.current.variables)
		p.slots[t.text], p.current.variables = slot, append(p.current.variables, t.text)
	}
	return term{Span: t.Span, slot: slot}
}

func (p *parser) fieldFilter() clause {
	first := p.peek()
	f := &fieldFilter{slot: p.variable().slot}
	p.next()
	f.field = p.next().Span
	symbol := p.next()
	for op := value.OpEq; op <= value.OpGe; op++ {
		if symbol.is(op.String()) || symbol.is("=") && op == value.OpEq {
			f.op, f.operand = op, p.operand()
			f.Span = p.since(first)
			return f
		}
	}
	fail(symbol.Span, "expected one of = != < <= > >= after the field, found %s", symbol.describe())
	return nil
}

func (p *parser) operand() value.Value {
	t := p.next()
	switch t.kind {
	case tokenString:
		return value.Str(t.text)
	case tokenNumber:
		if n, ok := new(big.Int).SetString(t.text, 10); ok {
			return value.BigInt(n)
		}
		f, _ := strconv.ParseFloat(t.text, 64) // out of range gives an infinity
		return value.Float(f)
	}
	switch t.text {
	case "true", "True", "false", "False":
		return value.Bool(len(t.text) == len("true"))
	case "null", "None":
		return value.None
	}
	if !t.isCapitalised() {
		fail(t.Span, "expected a number, a quoted string, true, false or null, found %s", t.describe())
	}
	return value.Str(t.text)
}

// checkApplications covers the earlier definitions too, since what they apply may have been replaced.
func (q *Query) checkApplications() {
	var check func(g *group)
	check = func(g *group) {
		for _, cl := range g.clauses {
			switch cl := cl.(type) {
			case *bracket:
				check(cl.inside)
			case *application:
				if applied := q.definitions[cl.name]; applied == nil {
					fail(cl.Span, "construction %q is not defined", cl.name)
				} else if applied.params != len(cl.args) {
					fail(cl.Span, "%s takes %d arguments, not %d", cl.name, applied.params, len(cl.args))
				}
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(q.definitions)) {
		check(q.definitions[name].body)
	}
	if q.main != nil {
		check(q.main.body)
	}
}
