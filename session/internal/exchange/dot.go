package exchange

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"
)

// mostCrossed bounds the edges that statements such as {a b} -> {c d} may stand for, beyond those spelled out.
const mostCrossed = 5_000_000

// dotReader walks a parsed graph. Attributes are gathered as they are written, and interpreted last.
type dotReader struct {
	*reader
	parsed     *ast.Graph
	attributes map[int][]Field // by node
	edges      map[[2]int]int  // by their ends, in a strict graph
	crossed    int
}

// defaults holds what "node [...]" and "edge [...]" have set.
type defaults struct{ node, edge []Field }

func (r *reader) readDOT() error {
	prepared, err := r.prepareDOT()
	if err != nil {
		return err
	}
	file, err := dot.ParseBytes(prepared)
	if err != nil {
		return r.explainDOT(err)
	}
	if len(file.Graphs) != 1 {
		return r.at(0).Errorf("the file holds %d graphs; put each in a file of its own", len(file.Graphs))
	}
	d := &dotReader{reader: r, parsed: file.Graphs[0], attributes: map[int][]Field{}, edges: map[[2]int]int{}}
	firstEdge := len(r.graph.Edges)
	nodes, err := d.statements(d.parsed.Stmts, defaults{})
	if err != nil {
		return err
	}
	r.graph.Whole = len(nodes) > 0 && !slices.ContainsFunc(nodes, func(node int) bool { return !d.isPrinted(node) })
	for _, node := range nodes {
		d.interpretNode(&r.graph.Nodes[node], d.attributes[node])
	}
	for i := firstEdge; i < len(r.graph.Edges); i++ {
		d.interpretEdge(&r.graph.Edges[i])
	}
	return nil
}

// explainDOT rewords the parser's "LINE:COLUMN: error: ...".
func (r *reader) explainDOT(err error) error {
	var line, column int
	place, message, _ := strings.Cut(err.Error(), " error: ")
	if _, unplaced := fmt.Sscanf(place, "%d:%d:", &line, &column); unplaced != nil {
		line, message = 0, err.Error()
	}
	return r.at(line).Errorf("this is not valid DOT: %.200s", message)
}

// statements gives the nodes that a graph or a subgraph names, each once.
func (d *dotReader) statements(list []ast.Stmt, scope defaults) (nodes []int, err error) {
	for i, statement := range list {
		var named []int
		switch s := statement.(type) {
		case *ast.NodeStmt:
			if named, err = d.vertex(s.Node, scope); err == nil {
				d.attributes[named[0]], err = d.merge(d.attributes[named[0]], s.Attrs)
			}
		case *ast.EdgeStmt:
			named, err = d.chain(s, scope)
		case *ast.Subgraph:
			named, err = d.vertex(s, scope)
		case *ast.AttrStmt:
			switch s.Kind {
			case ast.NodeKind:
				scope.node, err = d.merge(scope.node, s.Attrs)
			case ast.EdgeKind:
				scope.edge, err = d.merge(scope.edge, s.Attrs)
			}
		}
		if err == nil {
			err = d.step(i, len(list))
		}
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, named...)
	}
	slices.Sort(nodes)
	return slices.Compact(nodes), nil
}

func (d *dotReader) vertex(vertex ast.Vertex, scope defaults) ([]int, error) {
	if subgraph, is := vertex.(*ast.Subgraph); is {
		return d.statements(subgraph.Stmts, scope)
	}
	count := len(d.graph.Nodes)
	node := d.node(unquoteDOT(vertex.(*ast.Node).ID), 0)
	if node == count && scope.node != nil {
		d.attributes[node] = scope.node
	}
	return []int{node}, nil
}

// merge gives a list of attributes with more added, and leaves the old list as it is.
func (d *dotReader) merge(old []Field, more []*ast.Attr) ([]Field, error) {
	if len(more) == 0 {
		return old, nil
	}
	merged := slices.Clone(old)
	for _, attribute := range more {
		if merged = put(merged, Field{Name: unquoteDOT(attribute.Key), Text: attribute.Val}); len(merged) > MaxFields {
			return nil, d.at(0).Errorf("a node or an edge has more than %d attributes", MaxFields)
		}
	}
	return merged, nil
}

func (d *dotReader) chain(s *ast.EdgeStmt, scope defaults) ([]int, error) {
	sources, err := d.vertex(s.From, scope)
	named := slices.Clone(sources)
	for link := s.To; link != nil && err == nil; link = link.To {
		var targets []int
		if targets, err = d.vertex(link.Vertex, scope); err == nil {
			err = d.cross(sources, targets, scope.edge, s.Attrs)
		}
		sources, named = targets, append(named, targets...)
	}
	return named, err
}

// cross adds an edge from each source to each target.
func (d *dotReader) cross(sources, targets []int, preset []Field, attributes []*ast.Attr) (err error) {
	if d.crossed += max(0, len(sources)*len(targets)-len(sources)-len(targets)); d.crossed > mostCrossed {
		return d.at(0).Errorf("the edges between subgraphs come to more than %d", mostCrossed)
	}
	for _, from := range sources {
		for _, to := range targets {
			edge := d.edge(from, to, preset)
			if edge.Fields, err = d.merge(edge.Fields, attributes); err != nil {
				return err
			}
		}
	}
	return nil
}

// edge adds an edge, unless the graph is strict and has it already.
func (d *dotReader) edge(from, to int, preset []Field) *Edge {
	if d.parsed.Strict {
		ends := [2]int{from, to}
		if !d.parsed.Directed {
			slices.Sort(ends[:])
		}
		// The Python jsctl calls a graph strict even if it has parallel edges.
		if index, known := d.edges[ends]; known && !d.isPrinted(from) {
			return &d.graph.Edges[index]
		}
		d.edges[ends] = len(d.graph.Edges)
	}
	d.graph.add(Edge{From: from, To: to, TwoWay: !d.parsed.Directed, Fields: preset})
	return &d.graph.Edges[len(d.graph.Edges)-1]
}

// isPrinted reports whether a node is as "graph get -mode dot" prints it: "n1" [label="n1:TYPE"].
func (d *dotReader) isPrinted(node int) bool {
	key := d.graph.Nodes[node].Key
	return strings.HasPrefix(key, "n") && isDigits(key[1:]) && strings.HasPrefix(member(d.attributes[node], "label"), `"`+key+":")
}

func (d *dotReader) interpretNode(node *Node, attributes []Field) {
	for _, attribute := range attributes {
		switch field, name := d.value(attribute), attribute.Name; {
		case d.graph.Whole && name == "id":
		case d.graph.Whole && name == "label":
			node.Type = typeName(strings.TrimPrefix(field.Text, node.Key+":"))
			node.Root = node.Type == "root" && !d.hasRoot
			d.hasRoot = d.hasRoot || node.Root
		case !d.graph.Whole && (name == "type" || name == "node"):
			node.Type = typeName(field.Text)
		default:
			node.Fields = put(node.Fields, field)
		}
	}
}

func (d *dotReader) interpretEdge(edge *Edge) {
	attributes := edge.Fields
	edge.Fields = nil
	typed := find(attributes, "type") != nil || find(attributes, "edge") != nil
	for _, attribute := range attributes {
		switch field, name := d.value(attribute), attribute.Name; {
		case d.graph.Whole && name == "id":
		case d.graph.Whole && name == "label":
			_, written, _ := strings.Cut(field.Text, ":")
			edge.Type = typeName(written)
		case !d.graph.Whole && (name == "type" || name == "edge" || name == "label" && !typed && isTypeLike(field.Text)):
			edge.Type = typeName(field.Text)
		case name == "dir":
			if edge.TwoWay = field.Text == "both" || field.Text == "none"; field.Text == "back" {
				edge.From, edge.To = edge.To, edge.From
			}
		default:
			edge.Fields = put(edge.Fields, field)
		}
	}
}

// isTypeLike reports whether a label is one word, rather than a figure or a phrase.
func isTypeLike(label string) bool {
	return label != "" && !isDigits(label[:1]) && !strings.ContainsFunc(label, endsWord)
}

// value types an attribute. To DOT all values are text, quoted or not.
func (d *dotReader) value(attribute Field) Field {
	field := unprefixed(text(attribute.Name, unquoteDOT(attribute.Text)))
	switch {
	case d.graph.Whole: // it holds only text fields, with Go's escapes
		if unescaped, err := strconv.Unquote(attribute.Text); err == nil {
			field.Text = strings.ToValidUTF8(unescaped, "\ufffd")
		}
	case field.Name == "name" || field.Name == "id":
	case strings.EqualFold(field.Text, "true") || strings.EqualFold(field.Text, "false"):
		return Field{Name: field.Name, Text: strings.ToLower(field.Text)}
	case !strings.Contains(field.Text, ",") && number(field.Text, '.') != "":
		return Field{Name: field.Name, Text: number(field.Text, '.')}
	}
	return field
}
