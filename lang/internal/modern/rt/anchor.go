package rt

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/modules/formats"
	"github.com/jsctl/jsctl/lang/value"
)

// anchor is x.__jac__, through which programs reach the id of an element, the ends of an edge and the edges of a node.
type anchor struct{ element *graph.Element }

var anchorClass = value.NewBuiltinClass("Anchor", nil)

// Anchor is "x.__jac__".
func Anchor(t *Thread, args []Value) Value {
	if e := graph.ElementOf(args[0]); e != nil {
		return value.Wrap(anchor{e})
	}
	return value.GetAttr(t, args[0], "__jac__")
}

func (anchor) Class() *value.Class { return anchorClass }

func (a anchor) Attr(t *Thread, name string) Value {
	a.element.Load()
	g, node, edge := graph.Of(t), a.element.Node(), a.element.Edge()
	switch {
	case name == "archetype" || name == "architype": // the second is how 0.7 spells it
		return a.element.Value()
	case name == "id":
		return value.Wrap(formats.UUID(g.UUID(a.element)))
	case name == "source" && edge != nil && edge.From != nil:
		return value.Wrap(anchor{&edge.From.Element})
	case name == "target" && edge != nil && edge.To != nil:
		return value.Wrap(anchor{&edge.To.Element})
	case name == "is_undirected" && edge != nil:
		return value.Bool(edge.Has(graph.TwoWay))
	case name == "edges" && node != nil:
		var edges []Value
		for _, e := range g.Edges(node, graph.Both, graph.OldestFirst) {
			if g.Follow(node, e) != nil {
				edges = append(edges, value.Wrap(anchor{&e.Element}))
			}
		}
		return value.NewList(edges)
	}
	return value.Unset
}
