package modern

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/modern/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

func isArrow(t token) bool {
	switch t.text {
	case "-->", "<--", "<-->", "->:", "<-:", "-:":
		return true
	}
	return false
}

// edgeKeyword takes the "edge" or "node" that may open a reference. In [node, x] or [edge[0]] it is a variable.
func (p *parser) edgeKeyword() (gives tree.RefResult, marked bool) {
	if !p.at("edge", "node") {
		return tree.RefNodes, false
	}
	next := p.peek()
	if bracket := next.text == "[" || next.text == "("; !isArrow(next) && !next.isName() && (!bracket || next.start == p.tok.end) {
		return tree.RefNodes, false
	}
	keyword := p.next()
	p.saw(Modern, p.span(keyword), `"[`+keyword.text+` ...]"`)
	if keyword.text == "edge" {
		return tree.RefEdges, true
	}
	return tree.RefNodes, true
}

// shortMark gives the word between the colons of a 0.7 mark such as ":e:", or "".
func (p *parser) shortMark() string {
	if !p.at(":") {
		return ""
	}
	rest := p.rest()[1:]
	if size := source.WordLength(rest); strings.HasPrefix(rest[size:], ":") {
		return rest[:size]
	}
	return ""
}

// takeMark moves past a mark, whose last colon may have been scanned as the start of something longer.
func (p *parser) takeMark() string {
	mark := p.shortMark()
	p.resume(p.tok.start + len(mark) + 2)
	return mark
}

func (p *parser) atEdgeMark() bool {
	return slices.Contains([]string{"e", "edge", "n", "node"}, p.shortMark())
}

// markedReference reads :e:[...] or :n:[...].
func (p *parser) markedReference() tree.Expr {
	first := p.tok
	mark := p.takeMark()
	p.saw(Paper, p.since(first), strconv.Quote(p.since(first).Text()))
	open := p.tok
	p.expect("[", "to start an edge reference")
	ref, ok := p.square(open).(*tree.Ref)
	if !ok {
		p.fail(p.since(open), "expected an edge reference, such as [-->]")
	}
	if ref.Span = p.since(first); mark[0] == 'e' {
		ref.Gives = tree.RefEdges
	}
	return ref
}

// edgeReference reads the hops of a reference that starts at from, which may be nil.
func (p *parser) edgeReference(open token, from tree.Expr, gives tree.RefResult) tree.Expr {
	if from == nil {
		from = p.origin(p.span(open))
	}
	ref := &tree.Ref{From: from, Gives: gives}
	for len(ref.Hops) == 0 || isArrow(p.tok) {
		hop := p.arrow()
		if !p.atFilter() && !isArrow(p.tok) && !p.at("]", ";", ")", "}") && p.tok.kind != endOfText {
			hop.Among = p.expression()
		}
		for p.atFilter() {
			hop.Node = append(hop.Node, p.filter())
		}
		ref.Hops = append(ref.Hops, hop)
	}
	p.close(open, "]")
	ref.Span, p.refs = p.since(open), append(p.refs, ref)
	return ref
}

// origin is where a reference starts if it does not say: "here", unless the code turns out to be a node's.
func (p *parser) origin(at source.Span) tree.Expr {
	if p.member == nil {
		return p.here(at)
	}
	name := tree.Variable(at, "here")
	p.member.origins = append(p.member.origins, name)
	return name
}

func (p *parser) arrow() tree.Hop {
	open := p.tok
	switch {
	case p.accept("-->"):
		return tree.Hop{Direction: graph.Out}
	case p.accept("<--"):
		return tree.Hop{Direction: graph.In}
	case p.accept("<-->"):
		return tree.Hop{Direction: graph.Both}
	case !isArrow(open):
		p.expected(`an arrow such as "-->"`)
	}
	p.next()
	filter := tree.Filter{Type: typeExpression(p.expression())}
	if !p.atOldEnd("-") && (p.accept(":") || p.accept(",")) {
		filter.Where = p.conditions(filter.Type)
	}
	return tree.Hop{Direction: p.arrowEnd(open, "-"), Edge: []tree.Filter{filter}}
}

// atOldEnd reports whether a backward arrow ends here as in 0.7, with ":-" or ":+".
func (p *parser) atOldEnd(shaft string) bool {
	return p.at(":") && strings.HasPrefix(p.rest(), ":"+shaft)
}

// arrowEnd reads the second half of a typed arrow, whose shaft is "-" or "+".
func (p *parser) arrowEnd(open token, shaft string) graph.Direction {
	forward, backward := ":"+shaft+">", ":<"+shaft
	direction, spelling := graph.In, Modern
	switch {
	case open.text[0] != '<':
		p.expect(forward, "to end the arrow")
		if direction = graph.Out; open.text == shaft+":" {
			spelling = Paper
		}
	case p.accept(forward):
		return graph.Both
	case p.atOldEnd(shaft):
		p.resume(p.tok.start + 2)
		spelling = Paper
	case !p.accept(backward):
		p.expected(fmt.Sprintf("%q or %q to end the arrow", backward, forward))
	}
	p.saw(spelling, p.since(open), "the form of a typed arrow")
	return direction
}

// typeExpression lets "root" stand for its type, where only a type makes sense.
func typeExpression(x tree.Expr) tree.Expr {
	var types []tree.Expr
	for _, t := range alternatives(x) {
		if isRoot(t) {
			t = tree.Invoke(t.At(), "Root", rt.RootType)
		}
		types = append(types, t)
	}
	if len(types) == 1 {
		return types[0]
	}
	return tree.Tuple(x.At(), types...)
}

// alternatives gives the types in "A | B" or "(A, B)".
func alternatives(x tree.Expr) (types []tree.Expr) {
	for pending := []tree.Expr{x}; len(pending) > 0; {
		last := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if union, ok := last.(*tree.Binary); ok && union.Op == value.OpOr {
			pending = append(pending, union.X, union.Y)
		} else if several, ok := last.(*tree.Display); ok {
			pending = append(pending, several.Items...)
		} else {
			types = append(types, last)
		}
	}
	slices.Reverse(types)
	return types
}

func (p *parser) atFilter() bool {
	if !p.at("(", "[") {
		return false
	}
	next := p.peek().text
	return next == "?" || next == "`"
}

// filter reads (?f > 1) or (`?T:f > 1), or the later (?:T, f > 1) and [?:T, f > 1].
func (p *parser) filter() (f tree.Filter) {
	open := p.next()
	typed := p.accept("`")
	p.expect("?", "to start the filter")
	if typed = typed || p.accept(":"); typed {
		f.Type = typeExpression(p.expression())
	}
	if !typed || p.accept(":") || p.accept(",") {
		f.Where = p.conditions(f.Type)
	}
	if open.text == "(" {
		p.close(open, ")")
	} else {
		p.close(open, "]")
	}
	return f
}

// conditions reads "f > 1, g == 2". Each left side is a field of the candidate, whose type may be known.
func (p *parser) conditions(of tree.Expr) (all tree.Expr) {
	for more := true; more; more = p.accept(",") {
		name := p.anyWord("the name of a field to test")
		at := p.span(name)
		p.fieldUses = append(p.fieldUses, fieldUse{at, of, name.name()})
		if p.at("=") {
			p.fail(p.span(p.tok), `a condition compares with "=="; "=" assigns`)
		} else if p.at(")", "]") {
			p.fail(at, "a field needs a comparison, as in (?size > 1); a type is chosen with (`?%s)", name.text)
		}
		op, operand := p.comparison(), p.expression()
		p.noteStrayFields(operand)
		field := &tree.Attr{Span: at, X: &tree.Candidate{Span: at}, Name: name.name()}
		all = and(all, &tree.Binary{Span: p.since(name), Op: op, X: field, Y: operand})
	}
	return all
}

// selection filters x. A filter on the nodes of a reference joins its last hop, which saves a list.
func selection(at source.Span, x tree.Expr, filter tree.Filter) tree.Expr {
	ref, ok := x.(*tree.Ref)
	if !ok || ref.Gives != tree.RefNodes {
		return &tree.Select{Span: at, X: x, Filter: filter}
	}
	last := &ref.Hops[len(ref.Hops)-1]
	ref.Span, last.Node = at, append(last.Node, filter)
	return ref
}

// connection reads a connect or a disconnect, from its operator on.
func (p *parser) connection(first token, left tree.Expr) tree.Expr {
	open := p.next()
	if open.text == "del" {
		hop := p.arrow()
		hop.Among = p.binary(connectLevel + 1)
		edges := &tree.Ref{Span: p.since(first), From: left, Hops: []tree.Hop{hop}, Gives: tree.RefEdges}
		return tree.Invoke(edges.Span, "disconnect", rt.Disconnect, edges)
	}
	c := &tree.Connect{Left: left}
	switch open.text {
	case "++>":
		c.Direction = graph.Out
	case "<++":
		c.Direction = graph.In
	case "<++>":
		c.Direction = graph.Both
	default:
		c.Edge = p.newEdge()
		c.Direction = p.arrowEnd(open, "+")
	}
	c.Right = p.binary(connectLevel + 1)
	c.Span, c.Rules = p.since(first), p.rules.Connect(c.Direction)
	return c
}

// newEdge reads the "E" or "E:f=1" within a typed connect.
func (p *parser) newEdge() tree.Expr {
	first := p.tok
	edge := p.expression()
	if p.atOldEnd("+") || !p.accept(":") {
		return edge
	}
	names, values := p.settings()
	for i, name := range names {
		p.fieldUses = append(p.fieldUses, fieldUse{values[i].At(), edge, name})
	}
	return tree.Invoke(p.since(first), "edge", rt.EdgeWith(names), append([]tree.Expr{edge}, values...)...)
}

func (p *parser) visit() tree.Stmt {
	first, v := p.next(), &tree.Visit{}
	if edgeMark := p.atEdgeMark() && strings.HasPrefix(p.rest()[len(p.shortMark())+2:], "["); !edgeMark && p.accept(":") {
		v.Position = p.expression()
		p.expect(":", "after the position")
	}
	v.X = p.expression()
	v.Span = p.since(first)
	p.visits = append(p.visits, v)
	if p.accept("else") {
		return tree.When(not(v), p.block(`after "else"`)...)
	}
	p.semicolon()
	return tree.Effect(v)
}

// typedBlock reads "-> T { }", which runs if the other party to the ability is a T.
func (p *parser) typedBlock() tree.Stmt {
	first := p.next()
	if p.accept("_") {
		return &tree.Block{Span: p.since(first), Body: p.block(`after "_"`)}
	}
	other := tree.Variable(p.span(first), "here")
	if p.member != nil {
		p.member.others = append(p.member.others, other)
	}
	test := &tree.IsA{X: other, Type: typeExpression(p.expression())}
	test.Span = p.since(first)
	return tree.When(test, p.block("after the type")...)
}

// deletion lowers "del x", which also takes a node or an edge out of the graph.
func (p *parser) deletion(x tree.Expr) (stmts []tree.Stmt) {
	switch x := x.(type) {
	case *tree.Display:
		for _, item := range x.Items {
			stmts = append(stmts, p.deletion(item)...)
		}
		return stmts
	case *tree.Name, *tree.Global, *tree.Attr, *tree.Index:
		return []tree.Stmt{&tree.Delete{Span: x.At(), Target: x, Then: rt.Destroy}}
	case *tree.Ref, *tree.Select, *tree.Call, *tree.Native:
		return []tree.Stmt{tree.Effect(tree.Invoke(x.At(), "del", rt.DestroyAll, x))}
	}
	p.report(x.At(), "this cannot be deleted: name a variable, a field, an item or an edge reference")
	return nil
}
