package graph

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// An Arc is an edge as seen from one of its ends, for a search that needs
// only the shape of the graph. A stored edge gives one without being loaded.
type Arc struct {
	Far    *Node // perhaps a stub
	FarID  ID    // to save a look at the node, which in a large graph misses the cache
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
			arcs = append(arcs, Arc{e.Other(n), e.Other(n).ID, e.Class(), e.Has(TwoWay)})
		}
	}
	if g.actor.Admin {
		return arcs
	}
	return slices.DeleteFunc(arcs, func(a Arc) bool { return !g.Can(Read, &a.Far.Element) })
}
