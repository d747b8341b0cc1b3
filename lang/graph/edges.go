package graph

import (
	"cmp"
	"errors"
	"slices"
)

// Direction is which way edges are followed or made.
type Direction uint8

// The directions.
const (
	Out Direction = 1 << iota
	In
	Both = Out | In
)

// EdgeOrder is the order in which a node's edges are listed.
type EdgeOrder uint8

// The orders.
const (
	// OldestFirst lists edges as they were made.
	OldestFirst EdgeOrder = iota
	// ByDirection lists outgoing edges, then incoming, then two-way, each oldest first.
	ByDirection
)

// The reasons for which a change to the graph is refused.
var (
	ErrDenied    = errors.New("the user lacks the right")
	errConnected = errors.New("the edge already joins two nodes")
	ErrRoot      = errors.New("a root goes only with its whole graph")
)

// Connect makes e lead from one node to another. The user must have the right to connect both.
func (g *Graph) Connect(e *Edge, from, to *Node, twoWay bool) error {
	if e.Load(); e.From != nil {
		return errConnected
	}
	if !g.Can(Link, &from.Element) || !g.Can(Link, &to.Element) {
		return ErrDenied
	}
	e.From, e.To = from, to
	marks := Relinked
	if twoWay {
		e.Flags |= TwoWay
		marks |= HasTwoWay
	}
	from.edges.add(Out, e)
	to.edges.add(In, e)
	from.Flags |= marks
	to.Flags |= marks
	return nil
}

// Disconnect deletes an edge for a user who has the right to connect both its ends.
func (g *Graph) Disconnect(e *Edge) error {
	if e.Load(); e.From != nil && (!g.Can(Link, &e.From.Element) || !g.Can(Link, &e.To.Element)) {
		return ErrDenied
	}
	unlink(e)
	return nil
}

// Delete takes an element out of the graph, and with a node all its edges, whoever owns them.
func (g *Graph) Delete(e *Element) error {
	switch {
	case !g.Can(Write, e):
		return ErrDenied
	case e.Class() == g.RootClass:
		return ErrRoot
	}
	g.Remove(e)
	return nil
}

// Remove is [Graph.Delete] with no checks.
func (g *Graph) Remove(e *Element) {
	if e.Load(); e.Edge() != nil {
		unlink(e.Edge())
		return
	}
	if n := e.Node(); n != nil {
		for _, side := range [...]Direction{Out, In} {
			for _, edge := range g.Side(n, side) {
				edge.Load()
				unlink(edge)
			}
		}
	}
	e.Flags |= Deleted
}

// unlink leaves the edge in its ends' lists, to be swept out when one is next
// read. So deleting from a hub takes constant time.
func unlink(e *Edge) {
	if e.Has(Deleted) {
		return
	}
	e.Flags |= Deleted
	if e.From != nil {
		e.From.Load()
		e.To.Load()
		e.From.Flags |= Relinked | outStale
		e.To.Flags |= Relinked | inStale
	}
}

// Side returns the edges that leave (Out) or reach (In) a node as they were
// made, two-way or not, whoever may read them. They may be stubs. The slice must not be changed.
func (g *Graph) Side(n *Node, side Direction) []*Edge {
	unread, stale := OutUnread, outStale
	if side == In {
		unread, stale = InUnread, inStale
	}
	if n.Has(unread | stale) {
		g.refresh(n, side, unread, stale)
	}
	return n.edges.list(side)
}

func (g *Graph) refresh(n *Node, side Direction, unread, stale uint32) {
	if n.Load(); n.Has(unread) {
		stored := g.backend.Edges(n, side)
		n.edges.replace(side, stored, n.edges.list(side))
	}
	if n.Has(stale) {
		n.edges.sweep(side)
	}
	n.Flags &^= unread | stale
}

// Held returns the edges on one side that are in memory, deleted ones perhaps
// among them. If the side is marked unread, they come after the stored ones.
func (n *Node) Held(side Direction) []*Edge { return n.edges.list(side) }

// Edges returns the edges that lead from n in a direction; a two-way edge
// leads in every one. They may be stubs, and the user may not be able to see
// them all: ask [Graph.Follow]. The slice must not be changed.
func (g *Graph) Edges(n *Node, direction Direction, order EdgeOrder) []*Edge {
	switch n.Load(); {
	case direction == Both || n.Has(HasTwoWay):
		return g.mergeSides(n, direction, order)
	case n.Has(OutUnread | InUnread | outStale | inStale):
		return g.Side(n, direction)
	}
	return n.edges.list(direction)
}

func (g *Graph) mergeSides(n *Node, direction Direction, order EdgeOrder) []*Edge {
	out, in := g.Side(n, Out), g.Side(n, In)
	oneWay := make([]*Edge, 0, len(out)+len(in))
	var twoWay []*Edge
	for i, list := range [...][]*Edge{out, in} {
		side := Out << i
		for _, e := range list {
			e.Load()
			switch listed := side == In && e.From == e.To; {
			case e.Has(TwoWay) && !listed:
				twoWay = append(twoWay, e)
			case e.Has(TwoWay), listed && direction == Both:
			case direction&side != 0:
				oneWay = append(oneWay, e)
			}
		}
	}
	if order == ByDirection {
		slices.SortStableFunc(twoWay, byAge)
		return append(oneWay, twoWay...)
	}
	all := append(oneWay, twoWay...)
	slices.SortStableFunc(all, byAge)
	return all
}

func byAge(a, b *Edge) int {
	return cmp.Or(cmp.Compare(a.Meta.Created, b.Meta.Created), cmp.Compare(a.ID, b.ID))
}

// Follow returns the node that an edge of n leads to, or nil if the edge is
// gone or the user may not read that node. The edge is then loaded; the node may be a stub.
func (g *Graph) Follow(n *Node, e *Edge) *Node {
	if e.Load(); e.Has(Deleted) {
		return nil
	}
	far := e.Other(n)
	if g.actor.Admin || g.Can(Read, &far.Element) {
		return far
	}
	return nil
}

// AppendEnds adds what [Graph.Follow] gives for each of n's [Graph.Edges], other than nil.
func (g *Graph) AppendEnds(ends []*Node, n *Node, direction Direction, order EdgeOrder) []*Node {
	for _, e := range g.Edges(n, direction, order) {
		if e.Load(); !e.Has(Deleted) && (g.actor.Admin || g.Can(Read, &e.Other(n).Element)) {
			ends = append(ends, e.Other(n))
		}
	}
	return ends
}

// AppendLinks is [Graph.AppendEnds] for those of the given edges that touch n. It lists each edge beside its end.
func (g *Graph) AppendLinks(ends []*Node, edges []*Edge, n *Node, given []*Edge) ([]*Node, []*Edge) {
	for _, e := range given {
		if e.Load(); (e.From == n || e.To == n) && !e.Has(Deleted) && (g.actor.Admin || g.Can(Read, &e.Other(n).Element)) {
			ends, edges = append(ends, e.Other(n)), append(edges, e)
		}
	}
	return ends, edges
}

// Reverse returns the direction as seen from the far end.
func (d Direction) Reverse() Direction {
	if d == Both {
		return d
	}
	return d ^ Both
}

// FewerEdges guesses, without reading any edge, whether a has fewer than b.
func (g *Graph) FewerEdges(a, b *Node) bool {
	const unread = OutUnread | InUnread
	if a.Has(unread) != b.Has(unread) {
		return b.Has(unread)
	}
	return a.edges.count() < b.edges.count()
}
