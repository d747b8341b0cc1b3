package vault

import (
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/session/internal/record"
)

// chunkLen is how many edges of one side a node lists before they move to a
// record of their own. An edge notes the chunk that lists it, so adding or
// deleting one touches one chunk, however many the node has.
const chunkLen = 256

type sideOf struct {
	node ID
	side int
}

// isUnlisted reports whether e is a live edge that its ends' stored sides lack.
func isUnlisted(e *graph.Edge) bool {
	return e.Has(adopted) || !e.IsStub() && !e.Has(listed|graph.Deleted) && !isLoose(e)
}

func isHub(n *graph.Node) bool {
	return len(n.Held(graph.Out)) >= chunkLen || len(n.Held(graph.In)) >= chunkLen
}

// unlist notes the chunks that a deleted edge must leave.
func (s *saver) unlist(edge ID) {
	var entry record.Entry
	s.entry(edge, &entry)
	for side, end := range entry.Ends {
		if s.stub(end.Node).Has(graph.Deleted) {
			continue // its chunks go whole
		}
		if s.unlinked == nil {
			s.unlinked = map[sideOf]map[int64]bool{}
		}
		key := sideOf{end.Node, side}
		if s.unlinked[key] == nil {
			s.unlinked[key] = map[int64]bool{}
		}
		s.unlinked[key][end.Chunk] = true
	}
}

// relink works out the new sides of a stored node or of a new hub.
func (s *saver) relink(n *graph.Node) {
	var entry record.Entry
	if n.Has(graph.Stored) {
		s.entry(n.ID, &entry)
	}
	for i := range entry.Sides {
		side := &entry.Sides[i]
		tail := s.parseLinks(s.links[:0], n.ID, side.Tail)
		for chunk := range s.unlinked[sideOf{n.ID, i}] {
			if chunk == side.Chunks {
				tail = s.sweep(tail, side)
			} else {
				key := chunkKey(n.ID, i, chunk)
				s.tx.put(key, packLinks(nil, n.ID, s.sweep(s.parseLinks(nil, n.ID, s.need(key)), side)))
			}
		}
		s.links = s.extend(n, i, side, tail)
		side.Tail = packLinks(nil, n.ID, s.links)
	}
	changes := s.edit(n.ID)
	if changes.sides == nil {
		changes.sides = new([record.PageLen]*[2]record.Side)
	}
	changes.sides[slotOf(n.ID)] = new(entry.Sides)
}

// sweep takes the deleted edges out of one chunk of a side.
func (s *saver) sweep(links []record.Link, side *record.Side) []record.Link {
	live := slices.DeleteFunc(links, func(link record.Link) bool {
		if !isElement(link.Edge) {
			return false
		}
		e := s.page(link.Edge).element(slotOf(link.Edge))
		return e != nil && e.Has(graph.Deleted)
	})
	side.Count -= int64(len(links) - len(live))
	return live
}

// extend adds a node's new edges to the tail of a side.
func (s *saver) extend(n *graph.Node, i int, side *record.Side, tail []record.Link) []record.Link {
	if side.Count == 0 {
		side.Chunks = 0
	}
	for _, edge := range n.Held(sides[i]) {
		if !isUnlisted(edge) {
			continue
		}
		if side.Chunks > 0 {
			s.setChunk(edge.ID, i, side.Chunks)
		}
		link := record.Link{Edge: edge.ID, Far: edge.Other(n).ID, Label: edge.HeldClass().Label, TwoWay: edge.Has(graph.TwoWay)}
		tail = s.tx.list(n.ID, i, side, tail, link)
	}
	return tail
}

// list adds an edge to the tail of a side, and moves a full tail to a chunk.
func (tx *Tx) list(node ID, i int, side *record.Side, tail []record.Link, link record.Link) []record.Link {
	side.Count++
	if tail = append(tail, link); len(tail) < chunkLen {
		return tail
	}
	tx.put(chunkKey(node, i, side.Chunks), packLinks(nil, node, tail))
	side.Chunks++
	return tail[:0]
}

// dropChunks deletes the chunks of a deleted node.
func (s *saver) dropChunks(node ID, entry *record.Entry) {
	for i, side := range entry.Sides {
		if side.Chunks > 0 {
			s.tx.scan(sideKey(node, i), func(key string, _ []byte) { s.tx.put(key, nil) })
		}
	}
}
