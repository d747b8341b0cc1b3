package actions

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/classic/rt"
	"github.com/jsctl/jsctl/lang/query"
	"github.com/jsctl/jsctl/lang/value"
)

func defineNet(s *set) {
	s.define("max(item_set)", extremeByAnchor(value.OpGt))
	s.define("min(item_set)", extremeByAnchor(value.OpLt))
	s.define("root()", func(t *value.Thread, _ []value.Value) value.Value { return graph.Of(t).Root().Value() })
	s.define("pack(item_set, destroy?)", pack)
	s.define("unpack(graph_dict)", unpack)
	s.define("query(text)", func(t *value.Thread, a []value.Value) value.Value {
		return query.Bindings(t, value.AsStr(a[0], "text"))
	})
}

func extremeByAnchor(better value.Op) value.BuiltinFunc {
	return func(t *value.Thread, a []value.Value) value.Value {
		best := value.None
		for _, item := range value.AsList(a[0], "item_set").Items {
			if best.IsNone() || value.Truth(t, value.Binary(t, better, rt.Anchor(item), rt.Anchor(best))) {
				best = item
			}
		}
		return best
	}
}

func pack(t *value.Thread, a []value.Value) value.Value {
	g, places := graph.Of(t), map[*graph.Node]int{}
	var nodes []*graph.Node
	var packedNodes, packedEdges []value.Value
	for _, item := range value.AsList(a[0], "item_set").Items {
		n := graph.NodeOf(item)
		if _, known := places[n]; n != nil && !known {
			places[n], nodes = len(nodes), append(nodes, n)
			packedNodes = append(packedNodes, packed(t, &n.Element).Value())
		}
	}
	for _, n := range nodes {
		for _, e := range g.Side(n, graph.Out) {
			if to, inside := places[g.Follow(n, e)]; inside {
				edge := packed(t, &e.Element)
				edge.SetStr("connect", value.NewList([]value.Value{value.Int(places[n]), value.Int(to)}))
				edge.SetStr("bi_dir", value.Bool(e.Has(graph.TwoWay)))
				packedEdges = append(packedEdges, edge.Value())
			}
		}
	}
	if value.Truth(t, a[1].Or(value.False)) {
		deleteNodes(g, nodes)
	}
	result := value.NewDict(2)
	result.SetStr("nodes", value.NewList(packedNodes))
	result.SetStr("edges", value.NewList(packedEdges))
	return result.Value()
}

func packed(t *value.Thread, e *graph.Element) *value.Dict {
	d := value.NewDict(4)
	d.SetStr("name", value.Str(e.Class().Label))
	d.SetStr("ctx", rt.DeepCopy(t, graph.Fields(e, true).Value()))
	return d
}

func deleteNodes(g *graph.Graph, nodes []*graph.Node) {
	for _, n := range nodes {
		if n.Class() == g.RootClass {
			continue
		}
		if err := g.Delete(&n.Element); err != nil {
			value.Raise(value.PermissionError, "cannot destroy %s: %v", g.Name(&n.Element), err)
		}
	}
}

func unpack(t *value.Thread, a []value.Value) value.Value {
	var nodes, edges []value.Value
	for entry := range value.Each(t, rt.Field(t, a[0], "nodes")) {
		nodes = append(nodes, unpacked(t, value.NodeClass, entry))
	}
	end := func(entry value.Value, i int) *graph.Node {
		place := value.GetItem(t, rt.Field(t, entry, "connect"), value.Int(i))
		return graph.NodeOf(value.GetItem(t, value.NewList(nodes), value.AsInteger(t, place, "a place in connect")))
	}
	for entry := range value.Each(t, rt.Field(t, a[0], "edges")) {
		edge := unpacked(t, value.EdgeClass, entry)
		rt.Join(t, graph.EdgeOf(edge), end(entry, 0), end(entry, 1), value.Truth(t, rt.Field(t, entry, "bi_dir")))
		edges = append(edges, edge)
	}
	return rt.NewSet(append(nodes, edges...))
}

func unpacked(t *value.Thread, kind value.ClassKind, entry value.Value) value.Value {
	g, class := graph.Of(t), rt.TypeNamed(t, kind, value.AsStr(rt.Field(t, entry, "name"), "name"))
	if class == g.RootClass {
		class = g.GenericNode // a graph has one root
	}
	var names []string
	var values []value.Value
	for name, v := range value.AsDict(rt.Field(t, entry, "ctx"), "ctx").All() {
		names, values = append(names, value.AsStr(name, "the name of a field")), append(values, rt.DeepCopy(t, v))
	}
	return rt.Make(t, class, names, values).Value()
}
