package vault

import (
	"slices"
	"unsafe"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// A container that one object holds is written inside that object. One that
// several objects of a master hold gets a record of its own, which counts the
// records that refer to it. Objects of different masters get copies.
//
// Sharing shows while the holders are encoded: a container turns up in a second
// one. Both are then entangled, every container that occurred twice in them
// gets a record, and they are encoded again.
type sharing struct {
	current  *holder // being encoded
	seen     map[sighting]*holder
	repeated []repeat
	settled  bool // the first encoding is over
}

type sighting struct {
	container unsafe.Pointer
	maker     uint32
}

type repeat struct {
	container value.Value
	first     *holder
}

// share is the encoder's question: does this container have a record of its own?
func (s *saver) share(container value.Value, again bool) ID {
	h, key := s.current, sighting{record.Identity(container), makerOf(s.current.id)}
	if home := s.homes[key.container]; home != nil && home.writable && makerOf(home.id) == key.maker {
		if !again {
			h.refers = append(h.refers, home.id)
		}
		return home.id
	}
	first := s.seen[key]
	switch {
	case first != nil && first.element == nil && record.Identity(first.container) == key.container:
		if !again {
			h.refers = append(h.refers, first.id)
		}
		return first.id
	case s.settled:
	case first == nil:
		if s.seen == nil {
			s.seen = map[sighting]*holder{}
		}
		s.seen[key] = h
	case first == h:
		s.repeated = append(s.repeated, repeat{container, h})
	default:
		s.repeated = append(s.repeated, repeat{container, first})
		first.entangled, h.entangled = true, true
		return first.id // anything will do, since h is encoded again
	}
	return 0
}

func (s *saver) disentangle() {
	s.settled, s.encoder.Lenient = true, false
	for _, r := range s.repeated {
		key := sighting{record.Identity(r.container), makerOf(r.first.id)}
		if r.first.entangled && s.seen[key] == r.first {
			id := makeID(sharedValue, key.maker, s.tx.count(key.maker, sharedValue))
			h := &holder{id: id, container: r.container, writable: true, entangled: true}
			s.seen[key], s.shared[id], s.watched = h, h, append(s.watched, h)
		}
	}
	for _, h := range s.watched {
		if h.entangled {
			if s.encodeHolder(h); !h.changed {
				h.changed, s.changed = true, append(s.changed, h)
			}
		}
	}
}

// writeShared brings the counts up to date, writes the shared containers that
// changed, and deletes those that nothing refers to.
func (s *saver) writeShared() {
	touched := map[*holder]bool{}
	var unheld []*holder
	count := func(ids []ID, by int64) {
		for _, id := range distinct(ids) {
			h := s.shared[id]
			if h.holders, touched[h] = h.holders+by, true; h.holders == 0 {
				unheld = append(unheld, h)
			}
		}
	}
	for _, h := range s.changed {
		if count(h.refers, +1); h.element == nil {
			touched[h] = true
		} else if h.element.Has(graph.Stored) {
			s.refill(h.id)
		}
	}
	for _, h := range slices.Concat(s.changed, s.dropped) {
		count(h.contents.Shared, -1)
	}
	for next := 0; next < len(unheld); next++ {
		if h := unheld[next]; h.changed {
			count(h.refers, -1)
		} else {
			count(h.contents.Shared, -1)
		}
	}
	for h := range touched {
		s.tx.put(h.key(), s.sharedRecord(h))
	}
}

func (s *saver) sharedRecord(h *holder) []byte {
	if h.changed && h.holders > 0 {
		return append(record.AppendInt(nil, h.holders), h.encoded...)
	}
	return recounted(s.get(h.key()), h.holders)
}

func distinct(ids []ID) []ID { return slices.Compact(slices.Sorted(slices.Values(ids))) }

// countHolders returns how many of the loaded holders refer to each shared container.
func (p *pager) countHolders() map[ID]int64 {
	counts := map[ID]int64{}
	for _, h := range p.watched {
		for _, id := range distinct(h.contents.Shared) {
			counts[id]++
		}
	}
	return counts
}
