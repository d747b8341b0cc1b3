package classic

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
)

// kindAt gives "node", "edge", "walker", "graph" or "type" if a name such as node::x or n::x starts at pos.
func (p *parser) kindAt(pos int) string {
	prefix, named := p.tokenAt(pos), p.tokenAt(pos+2)
	if !prefix.isWord() || p.tokenAt(pos+1).text != "::" || named.kind != name {
		return ""
	}
	kind := kindNamed(prefix.text)
	// Otherwise it calls an ability of the variable n.
	if kind == "" || kind == prefix.text || p.declares(kind, named.text) || !p.declares("can", named.text) {
		return kind
	}
	return ""
}

// kindNamed gives the kind of definition that a word or its first letter stands for, or "".
func kindNamed(word string) string {
	for _, kind := range [...]string{"node", "edge", "walker", "graph", "type"} {
		if word == kind || word == kind[:1] {
			return kind
		}
	}
	return ""
}

// typeName reads a name such as node::x.
func (p *parser) typeName(kind string) tree.Expr {
	if p.kindAt(p.pos) != kind {
		p.expected(kind + "::NAME")
	}
	first := p.pos
	p.pos += 2
	named := p.next().text
	return p.use(p.since(first), kind, named)
}

func (p *parser) atReference() bool {
	a := p.arrowAt(p.pos)
	return a.end > 0 && !a.plus || p.kindAt(p.pos) == "node"
}

// reference reads a chain of links. Each is an arrow with any node types after it; the first may lack its arrow.
func (p *parser) reference() tree.Expr {
	first := p.pos
	ref := &tree.Ref{From: p.origin(source.Span{}), Rules: p.referenceRules(graph.ByDirection)}
	if p.atArrow() {
		ref.Hops = []tree.Hop{p.link(p.hop())}
	} else {
		ref.Hops, ref.Rules = []tree.Hop{p.link(tree.Hop{Direction: graph.Both})}, p.referenceRules(graph.OldestFirst)
		if ref.Span = p.since(first); p.atLink(first) {
			ref = &tree.Ref{From: asList(ref), Rules: p.referenceRules(graph.ByDirection)}
		}
	}
	for p.atLink(first) {
		ref.Hops = append(ref.Hops, p.link(p.hop()))
	}
	ref.Span = p.since(first)
	return ref
}

// referenceRules lets a node see all its neighbours, whatever its visitor ignores.
func (p *parser) referenceRules(order graph.EdgeOrder) *tree.RefRules {
	return &tree.RefRules{Order: order, HidesIgnored: p.body.kind != nodeAbilityBody, Wrap: rt.Found}
}

// asList spares a reference the making of a set, where a list of its nodes will do.
func asList(x tree.Expr) tree.Expr {
	if ref, ok := x.(*tree.Ref); ok && ref.Rules != nil {
		ref.Rules.Wrap = nil
	}
	return x
}

// atLink reports whether an arrow comes that continues the reference begun at first, rather than connects it to something.
func (p *parser) atLink(first int) bool {
	a := p.arrowAt(p.pos)
	if a.end == 0 || a.plus || first == p.oneLink || p.setsFields(a) {
		return false
	}
	following := p.tokenAt(a.end)
	return p.kindAt(a.end) != "" || following.kind != name && following.text != "(" && following.text != "spawn"
}

// hop reads an arrow that follows edges.
func (p *parser) hop() (hop tree.Hop) {
	hop.Direction = p.readArrow(func(edgeType tree.Expr) { hop.Edge = []tree.Filter{p.filter(edgeType)} }).direction
	return hop
}

// link adds the node types that follow an arrow.
func (p *parser) link(hop tree.Hop) tree.Hop {
	if t := p.tok(); t.kind == name && p.peek(1).text != "::" && p.declares("node", t.text) {
		p.fail(p.span(t), "a node type is written node::%s after an arrow", t.text)
	}
	for p.kindAt(p.pos) == "node" {
		hop.Node = append(hop.Node, p.filter(p.typeName("node")))
	}
	return hop
}

// filter reads the comparisons after a type, if there are any. They are alternatives.
func (p *parser) filter(class tree.Expr) tree.Filter {
	f := tree.Filter{Type: class}
	if !p.at("(") {
		return f
	}
	p.bracketed(func() {
		first, at := p.pos, p.span(p.tok())
		left := field(at, &tree.Candidate{Span: at}, p.word("the name of a field"))
		op, ok := p.comparator()
		if !ok {
			p.expected(`a comparison such as "==" (a reference finds objects; only "spawn" makes one and sets its fields)`)
		}
		right := p.comparand()
		f.Where = either(f.Where, &tree.Binary{Span: p.since(first), Op: op, X: left, Y: right})
	})
	return f
}

// comparand reads the right side of a filter's comparison. That takes in any "and",
// so "(a > 1 and a < 5)" would compare a with true or false.
func (p *parser) comparand() tree.Expr {
	first := p.pos
	x := p.expression()
	if joined, ok := x.(*tree.Logical); ok && p.skip(first) != p.pos {
		if second, ok := joined.Y.(*tree.Binary); ok && second.Op.IsComparison() {
			return p.refusal(p.since(first), `a filter cannot join comparisons with "and" or "or"; `+
				`write node::t(a > 1) node::t(b < 5) for both, and node::t(a > 1, b < 5) for either`)
		}
	}
	return x
}

// either joins two tests, of which the first may be nil.
func either(x, y tree.Expr) tree.Expr {
	if x == nil {
		return y
	}
	return &tree.Logical{Span: x.At().To(y.At()), IsOr: true, X: x, Y: y}
}

// isIdleChain reports whether x only looks at the graph, through more than one link.
func isIdleChain(x tree.Expr) bool {
	for {
		index, ok := x.(*tree.Index)
		if !ok {
			break
		}
		x = index.X
	}
	ref, ok := x.(*tree.Ref)
	if !ok {
		return false
	}
	_, nested := ref.From.(*tree.Ref)
	return nested || len(ref.Hops) > 1
}
