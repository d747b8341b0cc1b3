package vault

import (
	"bytes"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// A saver turns the changes in a graph into records. It first finds what is
// to be saved: the loaded objects that changed, and the new ones that those
// lead to. It then settles which containers are shared (share.go), edits the
// lists of edges (links.go), and writes the pages (write.go).
type saver struct {
	*pager
	sharing
	encoder  record.Encoder
	fresh    []*graph.Element // adopted, and yet to be followed
	relinked []*graph.Node
	unlinked map[sideOf]map[int64]bool // the chunks that list a deleted edge
	changed  []*holder
	dropped  []*holder // of deleted objects
}

func (s *saver) save() {
	s.encoder = record.Encoder{Thread: s.tx.thread(), Graph: s.graph, Reach: s.adopt, Share: s.share, Lenient: true}
	s.dropOrphans()
	s.EachLoaded(s.review)
	s.adoptKept()
	s.settleRights()
	// Following new objects adds holders, and examining holders adopts new objects.
	for next := 0; next < len(s.watched) || len(s.fresh) > 0; {
		if last := len(s.fresh) - 1; last >= 0 {
			e := s.fresh[last]
			s.fresh = s.fresh[:last]
			s.follow(e)
		} else {
			s.examine(s.watched[next])
			next++
		}
	}
	s.disentangle()
	s.writeShared()
	for _, n := range s.relinked {
		s.relink(n)
	}
	s.writePages()
}

// dropOrphans deletes the stored walkers that their parents no longer keep.
func (s *saver) dropOrphans() {
	for next := 0; next < len(s.watched); next++ {
		h := s.watched[next]
		for _, child := range h.children {
			parent := h.element.Walker()
			if parent.Has(graph.Deleted) || !slices.Contains(slices.Collect(maps.Values(parent.Children)), child) && s.mayWrite(h.element) {
				s.graph.Remove(&child.Element)
			}
		}
	}
}

// review notes what has happened to a stored object.
func (s *saver) review(e *graph.Element) {
	if e.Has(graph.Deleted) {
		s.drop(e)
		return
	}
	if e.Has(graph.Regranted) {
		s.edit(e.ID)
	}
	if e.Has(value.Changed) && !e.Has(holding) {
		if !hasOnlyScalars(e) {
			s.watchScalars(e)
		} else if (e.Has(graph.Retyped) || s.differs(e)) && s.permit(e) {
			s.refill(e.ID)
		}
	}
	if e.Has(graph.Relinked) {
		s.followEdges(e.Node())
	}
}

func (s *saver) drop(e *graph.Element) {
	s.edit(e.ID)
	if e.Has(holding) {
		s.dropped = append(s.dropped, s.holders[e])
	}
	if e.Has(listed) {
		s.unlist(e.ID)
	}
}

func hasOnlyScalars(e *graph.Element) bool {
	for _, v := range e.Slots() {
		if !record.IsScalar(v) {
			return false
		}
	}
	return KindOf(e.ID) != Walker
}

// differs reports whether the scalars in a stored object are not those it had.
func (s *saver) differs(e *graph.Element) bool {
	var entry record.Entry
	s.entry(e.ID, &entry)
	return !bytes.Equal(entry.Fields, appendScalars(make([]byte, 0, 64), e))
}

func appendScalars(out []byte, e *graph.Element) []byte {
	for _, v := range record.SetSlots(&e.Instance) {
		out, _ = record.AppendScalar(out, v)
	}
	return out
}

func (s *saver) adoptKept() {
	kept := slices.Collect(maps.Values(s.kept))
	if s.graph.KeepNamed {
		for _, e := range s.graph.Named() {
			if KindOf(e.ID) != Walker { // those are kept only by name
				kept = append(kept, e)
			}
		}
	}
	slices.SortFunc(kept, byID)
	for _, e := range kept {
		s.adopt(e)
	}
}

// adopt makes sure that e is saved if it is new.
func (s *saver) adopt(e *graph.Element) {
	if e.Has(graph.Stored|graph.Deleted|adopted) || isLoose(e.Edge()) {
		return
	}
	e.Flags |= adopted
	s.edit(e.ID).added[slotOf(e.ID)] = e
	s.fresh = append(s.fresh, e)
}

// isLoose reports whether e was connected to a node that had been deleted.
func isLoose(e *graph.Edge) bool {
	return e != nil && e.From != nil && (e.From.Has(graph.Deleted) || e.To.Has(graph.Deleted))
}

// follow adopts what a new object leads to.
func (s *saver) follow(e *graph.Element) {
	s.encoder.Thread.Poll()
	if !hasOnlyScalars(e) {
		s.watch(&holder{id: e.ID, element: e, writable: true})
	}
	if n := e.Node(); n != nil {
		s.followEdges(n)
	} else if edge := e.Edge(); edge != nil {
		s.adoptEnds(edge)
	}
}

func (s *saver) followEdges(n *graph.Node) {
	if n.Has(graph.Stored) || isHub(n) {
		s.relinked = append(s.relinked, n)
	}
	for _, side := range sides {
		for _, edge := range n.Held(side) {
			if !isUnlisted(edge) {
				continue
			}
			if s.adopt(&edge.Element); edge.Has(graph.Stored) { // it was stored without ends
				s.edit(edge.ID)
				s.adoptEnds(edge)
			}
		}
	}
}

func (s *saver) adoptEnds(edge *graph.Edge) {
	if edge.From != nil {
		s.adopt(&edge.From.Element)
		s.adopt(&edge.To.Element)
	}
}

// examine encodes a holder, and notes whether it is to be written.
func (s *saver) examine(h *holder) {
	if !h.writable || h.isDeleted() {
		return
	}
	adoptedBefore := len(s.fresh)
	h.changed = h.changed || h.element != nil && h.element.Has(graph.Retyped)
	s.encodeHolder(h)
	// A default that made a node is saved too, or it would make another each time.
	if h.changed = h.changed || h.isNew() || !bytes.Equal(h.encoded, h.baseline) || len(s.fresh) > adoptedBefore; h.changed {
		s.changed = append(s.changed, h)
	}
}

func (s *saver) encodeHolder(h *holder) {
	s.current, h.refers = h, nil
	data, err := h.encode(&s.encoder)
	if unstorable, ok := errors.AsType[*record.UnstorableError](err); ok {
		value.Abort(fmt.Errorf("cannot store %s: %s", s.place(h, unstorable.Index), unstorable.Reason))
	}
	if h.encoded = h.baseline; !bytes.Equal(data, h.baseline) {
		// A long chain is no deep value if others share its links, which the second encoding shows.
		h.encoded, h.entangled = bytes.Clone(data), h.entangled || s.encoder.TooDeep
	}
}

// place names one of a holder's fields for the user.
func (s *saver) place(h *holder, slot int) string {
	if h.element == nil {
		return "a " + value.ClassOf(h.container).Name + " that several objects share"
	}
	class := h.element.Class()
	if names := class.SlotNames(); slot < len(names) {
		return fmt.Sprintf("field %q of %s %s", names[slot], class.Kind, class.Label)
	}
	return fmt.Sprintf("%s %s", class.Kind, class.Label)
}
