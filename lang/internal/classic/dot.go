package classic

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// drawing is a graph written in DOT, as it is read. It is in Jac's tokens, so
// that its errors are placed like all others.
type drawing struct {
	*parser
	nodes []*dotNode
	byID  map[string]*dotNode
	edges []tree.Stmt
}

// dotObject is a node or an edge with its attributes.
type dotObject struct {
	at     source.Span
	class  tree.Expr // nil for the generic type
	fields arguments
}

type dotNode struct {
	dotObject
	variable tree.Expr
}

// dotGraph gives the statements that build the graph and return its anchor.
func (p *parser) dotGraph(anchor token) (stmts []tree.Stmt) {
	if p.accept("strict"); !p.accept("digraph") && !p.accept("graph") {
		p.expected(`"spawn" or a graph in DOT after the anchor`)
	}
	d := &drawing{parser: p, byID: map[string]*dotNode{}}
	if !p.at("{") {
		d.id()
	}
	d.group()
	top := d.byID[anchor.text]
	if top == nil {
		p.fail(p.span(anchor), "the anchor %q is not a node of this graph", anchor.text)
	}
	for _, n := range d.nodes {
		stmts = append(stmts, &tree.Assign{Target: n.variable, Value: d.construct(n.dotObject, "node")})
	}
	return append(append(stmts, d.edges...), &tree.Return{X: top.variable})
}

func (d *drawing) construct(o dotObject, kind string) tree.Expr {
	if o.class == nil {
		o.class = d.use(o.at, kind, "generic")
	}
	return tree.Invoke(o.at, "new", rt.New(o.fields.names), slices.Concat([]tree.Expr{o.class}, o.fields.values)...)
}

// group reads statements in braces, and gives the nodes that they name.
func (d *drawing) group() (named []*dotNode) {
	open := d.pos
	d.expect("{", "to start the graph")
	d.descend()
	for !d.at("}") && !d.atEnd() {
		named = append(named, d.statement()...)
		d.accept(";")
	}
	d.depth--
	d.close(open)
	return named
}

func (d *drawing) statement() (named []*dotNode) {
	switch following := d.peek(1).text; {
	case d.at("graph", "node", "edge") && following == "[":
		d.next()
		d.attributes(&dotObject{}, "")
		return nil
	case following == "=":
		d.pos += 2
		d.id()
		return nil
	}
	first := d.pos
	ends := [][]*dotNode{d.end()}
	for d.edgeMark() {
		ends = append(ends, d.end())
	}
	if named = slices.Concat(ends...); len(ends) == 1 && len(named) == 1 {
		d.attributes(&named[0].dotObject, "node")
		return named
	}
	edge := dotObject{at: d.since(first)}
	d.attributes(&edge, "edge")
	for i, to := range ends[1:] {
		d.edges = append(d.edges, tree.Effect(&tree.Connect{
			Span: edge.at, Left: variablesOf(ends[i]), Right: variablesOf(to), Direction: graph.Out, Edge: d.construct(edge, "edge"), Rules: givesRight,
		}))
	}
	return named
}

func variablesOf(nodes []*dotNode) tree.Expr {
	list, seen := &tree.Display{Of: tree.ListOf}, map[*dotNode]bool{}
	for _, n := range nodes {
		if !seen[n] {
			list.Items, seen[n] = append(list.Items, n.variable), true
		}
	}
	return list
}

// edgeMark takes "->" or "--", which mean the same.
func (d *drawing) edgeMark() bool {
	if d.at("-") && d.peek(1).text == "-" {
		d.pos += 2
		return true
	}
	return d.accept("->")
}

// end reads a node, whose port means nothing, or a subgraph.
func (d *drawing) end() []*dotNode {
	if d.accept("subgraph") && !d.at("{") {
		d.id()
	}
	if d.at("{") {
		return d.group()
	}
	at, id := d.span(d.tok()), d.id()
	for d.accept(":") {
		d.id()
	}
	if d.byID[id] == nil {
		d.byID[id] = &dotNode{dotObject{at: at}, tree.Variable(at, d.temporary())}
		d.nodes = append(d.nodes, d.byID[id])
	}
	return []*dotNode{d.byID[id]}
}

// attributes reads any lists in brackets. The attribute named kind gives the type, and the others are fields.
func (d *drawing) attributes(o *dotObject, kind string) {
	for open := d.pos; d.accept("["); open = d.pos {
		for !d.at("]") && !d.atEnd() {
			key, at, v := d.id(), d.span(d.peek(1)), value.True
			if d.accept("=") {
				v = d.value()
			}
			if key == kind && v.IsStr() {
				o.class = d.use(at, kind, v.Str())
			} else {
				o.fields.names, o.fields.values = append(o.fields.names, key), append(o.fields.values, tree.Constant(at, v))
			}
			_ = d.accept(",") || d.accept(";")
		}
		d.close(open)
	}
}

func (d *drawing) id() string {
	switch d.tok().kind {
	case quoted:
		return d.string()
	case numeral:
		return d.next().text
	}
	return d.word("a name, a number or a string")
}

func (d *drawing) value() value.Value {
	if d.at("-") && d.peek(1).kind == numeral {
		d.tokens[d.pos+1].text = "-" + d.peek(1).text
		d.next()
	}
	switch {
	case d.tok().kind == numeral:
		return d.number()
	case d.at("true", "false", "null"):
		return wordValue(d.next().text)
	}
	return value.Str(d.id())
}
