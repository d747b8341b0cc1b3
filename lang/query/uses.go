package query

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Matched returns the part of the graph that blobs show: the nodes that they
// bind or that the query names, and between those the edges of the query's relations.
func (s *Search) Matched(blobs []*Blob) (nodes []*graph.Node, edges []*graph.Edge) {
	shown := map[*graph.Node]bool{}
	show := func(list []Node) {
		for _, n := range list {
			if node := s.stored(n); node != nil && !shown[node] {
				shown[node], nodes = true, append(nodes, node)
			}
		}
	}
	for rest := slices.Clone(blobs); len(rest) > 0; rest = rest[1:] {
		show(rest[0].Nodes)
		for _, r := range rest[0].Stack {
			rest = append(rest, r.Blobs...)
		}
	}
	var relations []*relation
	s.query.eachClause(s.query.main, func(cl clause) {
		if l, ok := cl.(*link); ok && len(blobs) > 0 {
			relations = append(relations, s.relations[l])
			for _, end := range [...]*term{&l.from, &l.to} {
				if end.slot < 0 {
					show(s.known(end))
				}
			}
		}
	})
	for _, n := range nodes {
		for _, e := range s.graph.Side(n, graph.Out) {
			if shown[s.graph.Follow(n, e)] && slices.ContainsFunc(relations, func(r *relation) bool { return r.has(e.Class()) }) {
				edges = append(edges, e)
			}
		}
	}
	return nodes, edges
}

// Bindings evaluates a query for a Jac program, on the thread's graph. It gives
// a list with a dictionary of nodes for each blob. A fault in the text raises ValueError.
func Bindings(t *value.Thread, text string) value.Value {
	q, err := Parse(source.NewFile("query", text), nil)
	switch {
	case err != nil:
		value.Raise(value.ValueError, "%v", err)
	case !q.HasMain():
		value.Raise(value.ValueError, "the query has no construction to evaluate")
	case q.asserts(q.main):
		value.Raise(value.ValueError, "a query in a program cannot assert edges; connect the nodes that it finds instead")
	}
	s := q.On(t, graph.Of(t))
	for _, warning := range s.Warnings {
		t.Warn("%s", warning)
	}
	const bytesForABinding = 100
	var rows []value.Value
	s.Each(t, func(b *Blob) bool {
		s.Hold(bytesForABinding * (len(b.Nodes) + 1))
		row := value.NewDict(len(b.Nodes))
		for i, n := range b.Nodes {
			if node := s.stored(n); node != nil {
				row.SetStr(b.Names[i], node.Value())
			}
		}
		rows = append(rows, row.Value())
		return true
	})
	return value.NewList(rows)
}
