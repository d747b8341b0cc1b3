package rt

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// Set is what a reference gives: a list of nodes or edges whose operators are those of sets.
type Set struct {
	members value.List
	// matched is the edges that a reference followed to the members, if one made the set.
	matched   []*graph.Edge
	isMatched bool
}

var setClass = value.NewBuiltinClass("list", nil)

// NewSet returns a set that takes over members.
func NewSet(members []value.Value) value.Value {
	return value.Wrap(&Set{members: value.List{Items: members}})
}

// Found makes the result of a reference.
func Found(_ *value.Thread, nodes []*graph.Node, edges []*graph.Edge) value.Value {
	return value.Wrap(&Set{members: value.List{Items: valuesOf(nodes)}, matched: slices.Clone(edges), isMatched: true})
}

func valuesOf[E interface{ Value() value.Value }](elements []E) []value.Value {
	values := make([]value.Value, len(elements))
	for i, e := range elements {
		values[i] = e.Value()
	}
	return values
}

// Class implements [value.Object].
func (*Set) Class() *value.Class { return setClass }

// Len implements [value.Sized].
func (s *Set) Len(*value.Thread) int { return len(s.members.Items) }

// Iter implements [value.Iterable].
func (s *Set) Iter(t *value.Thread) value.Iterator { return value.Iter(t, s.members.Value()) }

// Repr implements [value.Reprer].
func (s *Set) Repr(t *value.Thread) string { return value.Repr(t, s.members.Value()) }

// Freeze implements [value.Storable].
func (s *Set) Freeze(*value.Thread) (string, value.Value) {
	return setMaker, value.NewList(slices.Clone(s.members.Items))
}

// GetItem implements [value.Indexable]. A slice of a set is a set.
func (s *Set) GetItem(t *value.Thread, key value.Value) value.Value {
	item := value.GetItem(t, s.members.Value(), key)
	if _, sliced := key.Object().(*value.Slice); sliced {
		return s.subset(item.List().Items)
	}
	return item
}

// SetItem implements [value.IndexSetter].
func (s *Set) SetItem(t *value.Thread, key, v value.Value) {
	if v.IsSet() {
		value.SetItem(t, s.members.Value(), key, v)
	} else {
		value.DelItem(t, s.members.Value(), key)
	}
}

// subset returns a set of some of the members, which remembers the same edges.
func (s *Set) subset(members []value.Value) value.Value {
	return value.Wrap(&Set{members: value.List{Items: members}, matched: s.matched, isMatched: s.isMatched})
}

// Binary implements [value.Operand]: arithmetic is set algebra, and a comparison filters by anchor.
func (s *Set) Binary(t *value.Thread, op value.Op, other value.Value, reflected bool) value.Value {
	switch {
	case reflected && other.List() != nil:
		return value.Binary(t, op, other, s.members.Value())
	case reflected:
		return value.Unset
	case op.IsComparison():
		return s.subset(slices.DeleteFunc(slices.Clone(s.members.Items), func(member value.Value) bool {
			return !value.Truth(t, value.Binary(t, op, Anchor(member), other))
		}))
	}
	right := Plain(other).List()
	if right == nil {
		return value.Unset
	}
	a, b := s.members.Items, right.Items
	switch op {
	case value.OpAdd:
		return NewSet(distinct(slices.Concat(a, b)))
	case value.OpSub:
		return s.subset(selected(a, b, false))
	case value.OpMul:
		return s.subset(selected(a, b, true))
	case value.OpDiv:
		return NewSet(distinct(slices.Concat(selected(a, b, false), selected(b, a, false))))
	}
	return value.Unset
}

func memberOf(v value.Value) *graph.Element {
	e := graph.ElementOf(v)
	if e == nil {
		refuse("a set holds nodes and edges, not %s", v)
	}
	return e
}

func elementsIn(members []value.Value) map[*graph.Element]bool {
	found := make(map[*graph.Element]bool, len(members))
	for _, member := range members {
		found[memberOf(member)] = true
	}
	return found
}

// selected gives those of a that are in b, or those that are not.
func selected(a, b []value.Value, in bool) []value.Value {
	inB := elementsIn(b)
	return slices.DeleteFunc(slices.Clone(a), func(member value.Value) bool { return inB[memberOf(member)] != in })
}

// distinct keeps the first of each member, in place.
func distinct(members []value.Value) []value.Value {
	unseen := elementsIn(members)
	return slices.DeleteFunc(members, func(member value.Value) bool {
		first := unseen[memberOf(member)]
		delete(unseen, memberOf(member))
		return !first
	})
}

// Anchor gives the value of an object's anchor field, or null.
func Anchor(v value.Value) value.Value {
	e := memberOf(v)
	return e.Slot(e.Class().AnchorSlot()).Or(value.None)
}

// nodes is x.node: a node itself, the target and source of an edge, or those of each member of a set.
func nodes(_ *value.Thread, args []value.Value) value.Value {
	if graph.NodeOf(args[0]) != nil {
		return args[0]
	}
	var nodes []value.Value
	for _, member := range membersOf(args[0], ".node needs a node, an edge or a set, not %s") {
		if edge := graph.EdgeOf(member); edge == nil {
			nodes = append(nodes, member)
		} else if edge.Load(); edge.From != nil {
			nodes = append(nodes, edge.To.Value(), edge.From.Value())
		}
	}
	return NewSet(distinct(nodes))
}

// Edges is x.edge, with here as the second argument: the edges that a reference matched, else those between here and x.
func Edges(t *value.Thread, args []value.Value) value.Value {
	if graph.EdgeOf(args[0]) != nil {
		return args[0]
	}
	members := membersOf(args[0], ".edge needs a node, an edge or a set, not %s")
	if len(members) > 0 && graph.EdgeOf(members[0]) != nil {
		return NewSet(slices.Clone(members))
	}
	wanted := elementsIn(members)
	var edges []*graph.Edge
	if s, ok := args[0].Object().(*Set); ok && s.isMatched {
		edges = slices.DeleteFunc(slices.Clone(s.matched), func(e *graph.Edge) bool {
			return !wanted[&e.From.Element] && !wanted[&e.To.Element]
		})
	} else if here := graph.NodeOf(args[1]); here != nil {
		edges = edgesBetween(graph.Of(t), here, members, wanted)
	}
	return NewSet(valuesOf(edges))
}

func edgesBetween(g *graph.Graph, here *graph.Node, members []value.Value, wanted map[*graph.Element]bool) (edges []*graph.Edge) {
	// A loop over a hub's neighbours that asks each for its edge must not go through all the hub's each time.
	if len(members) == 1 {
		if far := graph.NodeOf(members[0]); far != nil && far != here && g.FewerEdges(far, here) {
			for _, e := range g.Edges(far, graph.Both, graph.ByDirection) {
				if g.Follow(far, e) == here {
					edges = append(edges, e)
				}
			}
			slices.SortStableFunc(edges, func(a, b *graph.Edge) int { return rank(a, here) - rank(b, here) })
			return edges
		}
	}
	for _, e := range g.Edges(here, graph.Both, graph.ByDirection) {
		if far := g.Follow(here, e); far != nil && wanted[&far.Element] {
			edges = append(edges, e)
		}
	}
	return edges
}

// rank orders the edges of a node: outgoing, incoming, two-way.
func rank(e *graph.Edge, of *graph.Node) int {
	switch {
	case e.Has(graph.TwoWay):
		return 2
	case e.From == of:
		return 0
	}
	return 1
}

// membersOf gives an object alone, or the items of a set or list. The slice must not be changed.
func membersOf(v value.Value, refusal string) []value.Value {
	if graph.ElementOf(v) != nil {
		return []value.Value{v}
	}
	list := Plain(v).List()
	if list == nil {
		refuse(refusal, v)
	}
	return list.Items
}
