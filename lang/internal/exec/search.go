package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// search is the working room of one reference. A machine keeps spare ones, so following edges allocates nothing.
type search struct {
	from  []*graph.Node // where the hop starts
	nodes []*graph.Node // where it ends
	edges []*graph.Edge // how it got to each of nodes, if that is wanted
	among []*graph.Node
	next  *search // among the spare ones
}

func (m *Machine) takeSearch() *search {
	s := m.searches
	if s == nil {
		return new(search)
	}
	m.searches = s.next
	return s
}

func (m *Machine) putSearch(s *search) { m.searches, s.next = s, m.searches }

// appendNodes adds a node, or the nodes of an iterable. Use says what they are for, if one is no node.
func appendNodes(t *value.Thread, nodes []*graph.Node, v value.Value, use string) []*graph.Node {
	if n := graph.NodeOf(v); n != nil {
		return append(nodes, n)
	}
	return appendEachNode(t, nodes, v, use)
}

func appendEachNode(t *value.Thread, nodes []*graph.Node, v value.Value, use string) []*graph.Node {
	if v.Kind() <= value.KindBytes || v.Class() != nil || v.Instance() != nil && !value.ClassOf(v).Lookup("__iter__").IsSet() {
		refuseNode(v, use)
	}
	for item := range value.Each(t, v) {
		n := graph.NodeOf(item)
		if n == nil {
			refuseNode(item, use)
		}
		nodes = append(nodes, n)
	}
	return nodes
}

func refuseNode(v value.Value, use string) {
	if class := v.Class(); class != nil && class.Kind == value.NodeClass {
		value.Raise(value.TypeError, "%s needs a node, not its type: write %s()", use, class.Name)
	}
	if class := value.ClassOf(v); class.Kind != value.PlainClass {
		value.Raise(value.TypeError, "%s needs a node, but %s is declared with %q", use, class.Name, class.Kind)
	}
	value.Raise(value.TypeError, "%s needs a node, not a value of type '%s'", use, value.ClassOf(v).Name)
}

// withoutRepeats keeps the first of each node, in place.
func withoutRepeats(nodes []*graph.Node) []*graph.Node {
	const few = 8 // comparing these with each other is quicker than touching them
	kept := nodes[:0]
	if len(nodes) <= few {
		for _, n := range nodes {
			if !slices.Contains(kept, n) {
				kept = append(kept, n)
			}
		}
		return kept
	}
	for _, n := range nodes {
		if !n.Has(graph.Found) {
			n.Flags |= graph.Found
			kept = append(kept, n)
		}
	}
	for _, n := range kept {
		n.Flags &^= graph.Found
	}
	return kept
}

// dropRepeatedEdges keeps the first of each edge, with its far node. A hop from several nodes may meet one twice.
func (s *search) dropRepeatedEdges() {
	kept := 0
	for i, e := range s.edges {
		if !e.Has(graph.Found) {
			e.Flags |= graph.Found
			s.edges[kept], s.nodes[kept] = e, s.nodes[i]
			kept++
		}
	}
	s.edges, s.nodes = s.edges[:kept], s.nodes[:kept]
	for _, e := range s.edges {
		e.Flags &^= graph.Found
	}
}

// edgesAndEnds lists each edge, and after it its far node unless that came earlier.
func (s *search) edgesAndEnds() []value.Value {
	var list []value.Value
	for i, e := range s.edges {
		list = append(list, e.Value())
		if n := s.nodes[i]; !n.Has(graph.Found) {
			n.Flags |= graph.Found
			list = append(list, n.Value())
		}
	}
	for _, n := range s.nodes {
		n.Flags &^= graph.Found
	}
	return list
}

func listOfNodes(nodes []*graph.Node) value.Value {
	list := value.MakeList(len(nodes))
	for i, n := range nodes {
		list.Items[i] = n.Value()
	}
	return list.Value()
}

func listOfEdges(edges []*graph.Edge) value.Value {
	list := value.MakeList(len(edges))
	for i, e := range edges {
		list.Items[i] = e.Value()
	}
	return list.Value()
}
