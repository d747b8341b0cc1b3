package graph

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// An Arc is an edge as seen from one of its ends, for a search that needs
// only the shape of the graph. A stored edge gives one without being loaded, and without a look at its far end.
type Arc struct {
	Far    ID
	Node   *Node // the far one, or nil if it is to be found by [Graph.ByID]
	Class  *value.Class
	TwoWay bool
}

// Arcs gives what [Graph.Follow] finds along each edge of [Graph.Side]. It reuses the room of buffer.
func (g *Graph) Arcs(buffer []Arc, n *Node, side Direction) []Arc {
	unread, stale := OutUnread, outStale
	if side == In {
		unread, stale = InUnread, inStale
	}
	arcs, edges := buffer[:0], n.Held(side)
	if n.Load(); n.Has(stale) {
		edges = g.Side(n, side)
	} else if n.Has(unread) {
		arcs = g.backend.Arcs(arcs, n, side)
	}
	for _, e := range edges {
		if e.Load(); !e.Has(Deleted) {
			arcs = append(arcs, Arc{e.Other(n).ID, e.Other(n), e.Class(), e.Has(TwoWay)})
		}
	}
	if g.actor.Admin {
		return arcs
	}
	return slices.DeleteFunc(arcs, func(a Arc) bool {
		if a.Node != nil {
			return !g.Can(Read, &a.Node.Element)
		}
		return !g.Can(Read, g.backend.Find(a.Far))
	})
}

// MostIncoming bounds how many edges reach n, without reading any.
func (g *Graph) MostIncoming(n *Node) int {
	if n.Load(); n.Has(InUnread) {
		return g.backend.Degree(n, In) + len(n.Held(In))
	}
	return len(n.Held(In))
}
