package query

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Commit adds a blob's new nodes and edges to the graph, and returns how many of each.
// An edge that the graph has already is left as it is. New nodes that nothing
// would join to the graph get a generic edge from the root, which is not counted.
func (s *Search) Commit(b *Blob) (nodes, edges int) {
	made := map[Node]*graph.Node{}
	var order []*graph.Node
	realise := func(n Node) *graph.Node {
		if node := s.stored(n); node != nil {
			return node
		}
		if made[n] == nil {
			made[n] = s.graph.NewNode(s.graph.GenericNode)
			if name, ok := s.unmade[n]; ok {
				made[n].Set("name", value.Str(name))
			}
			order = append(order, made[n])
		}
		return made[n]
	}
	var missing []Edge
	for _, e := range b.Asserted {
		if !s.joins(e.relation, e.From, e.To) {
			missing = append(missing, e)
		}
	}
	for _, e := range missing {
		class := s.graph.Bind(value.EdgeClass, e.relation.label, nil).Class
		s.connect(s.graph.NewEdge(class), realise(e.From), realise(e.To), s.edgeText(e))
	}
	s.attach(order)
	return len(made), len(missing)
}

func (s *Search) connect(e *graph.Edge, from, to *graph.Node, what string) {
	if err := s.graph.Connect(e, from, to, false); err != nil {
		value.Abort(fmt.Errorf("cannot add the edge %s: %w", what, err))
	}
	e.FillDefaults(s.thread)
}

// attach joins the root to the first node of each group of new nodes that touches no old one.
func (s *Search) attach(made []*graph.Node) {
	isNew, seen := map[*graph.Node]bool{}, map[*graph.Node]bool{}
	for _, n := range made {
		isNew[n] = true
	}
	for _, first := range made {
		if seen[first] {
			continue
		}
		seen[first] = true
		joined := false
		for group := []*graph.Node{first}; len(group) > 0; group = group[1:] {
			for _, e := range s.graph.Edges(group[0], graph.Both, graph.ByDirection) {
				far := e.Other(group[0])
				if joined = joined || !isNew[far]; isNew[far] && !seen[far] {
					seen[far], group = true, append(group, far)
				}
			}
		}
		if !joined {
			s.connect(s.graph.NewEdge(s.graph.GenericEdge), s.graph.Root(), first, "from the root to a new node")
		}
	}
}
