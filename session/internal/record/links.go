package record

import (
	"encoding/binary"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
)

// A Link is an edge as one of its ends lists it. It repeats the little of the
// edge that never changes, so that a join need not read the edge's own page.
type Link struct {
	Edge, Far graph.ID
	Label     string // of the edge's type
	TwoWay    bool
}

// fewLabels is how many types a list may have before coding it allocates.
const fewLabels = 4

// AppendLinks packs a list. Each id is the distance from the one before, and
// the first ones from those of base. A label is spelled out once, and then numbered.
func AppendLinks(out []byte, base Link, links []Link) []byte {
	labels, last := append(make([]string, 0, fewLabels), base.Label), &base
	for i := range links {
		link := &links[i]
		out = binary.AppendVarint(binary.AppendVarint(out, int64(link.Edge-last.Edge)), int64(link.Far-last.Far))
		number := slices.Index(labels, link.Label)
		isNew := number < 0
		if isNew {
			number, labels = len(labels), append(labels, link.Label)
		}
		kind := 2 * int64(number)
		if link.TwoWay {
			kind++
		}
		if out, last = binary.AppendVarint(out, kind), link; isNew {
			out = AppendString(out, link.Label)
		}
	}
	return out
}

// ParseLinks appends to links what [AppendLinks] packed.
func ParseLinks(links []Link, base Link, data []byte) ([]Link, error) {
	labels, edge, far := append(make([]string, 0, fewLabels), base.Label), base.Edge, base.Far
	r := NewReader(data)
	for r.left() > 0 {
		edge, far = edge+graph.ID(r.varint()), far+graph.ID(r.varint())
		kind := uint64(r.varint())
		if known := uint64(len(labels)); kind/2 == known {
			labels = append(labels, r.Text())
		} else if kind/2 > known {
			return links, ErrMalformed
		}
		links = append(links, Link{edge, far, labels[kind/2], kind%2 != 0})
	}
	return links, r.Done()
}

func (r *Reader) varint() int64 {
	n, size := binary.Varint(r.Rest())
	if size <= 0 {
		r.fail()
		return 0
	}
	r.at += size
	return n
}
