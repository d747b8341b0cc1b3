package record

import (
	"bytes"
	"math"
	"math/bits"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
)

// PageLen is how many consecutive ids share a page.
const PageLen = 64

// The marks of an [Entry].
const (
	TwoWay    = 1 << iota // an edge that leads both ways, or a node that may have one
	Connected             // an edge that has ends
	Spilled               // the fields are in a record of their own
)

// An Entry is one node, edge or walker in a page.
type Entry struct {
	Marks   int64
	Layout  []byte // an encoded [Layout]
	Access  []byte // see [AppendAccess]
	Created int64
	Fields  []byte // one value for each name in the layout

	Sides [2]Side // of a node: its outgoing and its incoming edges
	Ends  [2]End  // of a connected edge: where it starts and where it leads
}

// A Side lists the edges on one side of a node, oldest first. The older ones
// of a hub are in numbered chunks, each a record of its own.
type Side struct {
	Count  int64  // of edges in all
	Chunks int64  // numbers used so far; the tail is the chunk of this number
	Tail   []byte // see [AppendLinks]
}

// An End is a node, and the chunk of that node's side that lists the edge.
type End struct {
	Node  graph.ID
	Chunk int64
}

// A Page is a parsed page: a table with a row for each object, stored column by column.
type Page struct {
	data  []byte
	slots uint64 // a bit for each that holds an object
	kind  value.ClassKind

	shared [][]byte // layouts and accesses

	marks, layout, access, created column
	fields                         strip
	sides                          *[2]sideColumns                 // of nodes
	ends                           [2]struct{ node, chunk column } // of edges
}

type sideColumns struct {
	count, chunks column
	tail          strip
}

// ParsePage checks a page, and finds its columns.
func ParsePage(data []byte, kind value.ClassKind) (*Page, error) {
	r := NewReader(data)
	slots := r.Bytes()
	if len(slots) != wordSize || bigEndian.Uint64(slots) == 0 {
		return nil, ErrMalformed
	}
	p := &Page{data: data, slots: bigEndian.Uint64(slots), kind: kind, shared: make([][]byte, r.array())}
	for i := range p.shared {
		p.shared[i] = r.skip(plainDepth)
	}
	rows := p.Len()
	counts := func(limit int) column {
		c := r.column(rows)
		if !r.bad && !c.below(data, rows, limit) {
			r.fail()
		}
		return c
	}
	p.marks, p.layout, p.access = r.column(rows), counts(len(p.shared)), counts(len(p.shared))
	p.created, p.fields = r.column(rows), r.strip(rows)
	switch kind {
	case value.NodeClass:
		p.sides = new([2]sideColumns)
		for i := range p.sides {
			p.sides[i] = sideColumns{counts(math.MaxInt32), counts(math.MaxInt32), r.strip(rows)}
		}
	case value.EdgeClass:
		for i := range p.ends {
			p.ends[i].node, p.ends[i].chunk = r.column(rows), r.column(rows)
		}
	}
	return p, r.Done()
}

// Len is the number of objects in the page.
func (p *Page) Len() int { return bits.OnesCount64(p.slots) }

// Has reports whether the slot holds an object. The page may be nil.
func (p *Page) Has(slot int) bool { return p != nil && p.slots>>slot&1 != 0 }

func (p *Page) row(slot int) int { return bits.OnesCount64(p.slots & (1<<slot - 1)) }

// Entry fills in e from a slot that holds an object.
func (p *Page) Entry(slot int, e *Entry) {
	row, data := p.row(slot), p.data
	e.Marks, e.Created, e.Fields = p.marks.at(data, row), p.created.at(data, row), p.fields.at(data, row)
	e.Layout, e.Access = p.shared[p.layout.at(data, row)], p.shared[p.access.at(data, row)]
	switch p.kind {
	case value.NodeClass:
		e.Sides[0], e.Sides[1] = p.Side(slot, 0), p.Side(slot, 1)
	case value.EdgeClass:
		for i := range e.Ends {
			e.Ends[i] = End{graph.ID(p.ends[i].node.at(data, row)), p.ends[i].chunk.at(data, row)}
		}
	}
}

// Side reads just one side of the node in a slot.
func (p *Page) Side(slot, side int) Side {
	row, s := p.row(slot), &p.sides[side]
	return Side{s.count.at(p.data, row), s.chunks.at(p.data, row), s.tail.at(p.data, row)}
}

// A PageWriter builds pages, one after another.
type PageWriter struct {
	kind   value.ClassKind
	slots  uint64
	shared [][]byte

	marks, layout, access, created [PageLen]int64
	fields                         stripWriter
	sides                          [2]struct {
		count, chunks [PageLen]int64
		tail          stripWriter
	}
	ends [2]struct{ node, chunk [PageLen]int64 }

	out []byte
}

// Start begins a page.
func (w *PageWriter) Start(kind value.ClassKind) { w.kind, w.slots, w.shared = kind, 0, w.shared[:0] }

// Add appends an entry, in order of slots. Its Layout and Access must not change before Finish.
func (w *PageWriter) Add(slot int, e *Entry) {
	row := bits.OnesCount64(w.slots)
	w.slots |= 1 << slot
	w.marks[row], w.layout[row], w.access[row], w.created[row] = e.Marks, w.intern(e.Layout), w.intern(e.Access), e.Created
	w.fields.set(row, e.Fields)
	switch w.kind {
	case value.NodeClass:
		for i := range w.sides {
			side := &w.sides[i]
			side.count[row], side.chunks[row] = e.Sides[i].Count, e.Sides[i].Chunks
			side.tail.set(row, e.Sides[i].Tail)
		}
	case value.EdgeClass:
		for i := range w.ends {
			w.ends[i].node[row], w.ends[i].chunk[row] = int64(e.Ends[i].Node), e.Ends[i].Chunk
		}
	}
}

func (w *PageWriter) intern(item []byte) int64 {
	for i, known := range w.shared {
		if bytes.Equal(known, item) {
			return int64(i)
		}
	}
	w.shared = append(w.shared, item)
	return int64(len(w.shared) - 1)
}

// Finish returns the page, or nil if it has no entries.
func (w *PageWriter) Finish() []byte {
	rows := bits.OnesCount64(w.slots)
	if rows == 0 {
		return nil
	}
	out := appendArray(bigEndian.AppendUint64(appendBytesHead(w.out[:0], wordSize), w.slots), len(w.shared))
	for _, item := range w.shared {
		out = append(out, item...)
	}
	for _, numbers := range [...]*[PageLen]int64{&w.marks, &w.layout, &w.access, &w.created} {
		out = appendColumn(out, numbers[:rows])
	}
	out = w.fields.append(out, rows)
	for i := range 2 {
		switch side, end := &w.sides[i], &w.ends[i]; w.kind {
		case value.NodeClass:
			out = side.tail.append(appendColumn(appendColumn(out, side.count[:rows]), side.chunks[:rows]), rows)
		case value.EdgeClass:
			out = appendColumn(appendColumn(out, end.node[:rows]), end.chunk[:rows])
		}
	}
	w.out = out
	return slices.Clone(out)
}
