package record

import (
	"bytes"
	"encoding/binary"
	"math"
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
	Tail   []byte // see [AppendIDs]
}

// An End is a node, and the chunk of that node's side that lists the edge.
type End struct {
	Node  graph.ID
	Chunk int64
}

// A Page is a parsed page. Entries stay encoded until they are asked for.
type Page struct {
	kind    value.ClassKind
	base    graph.ID // of node ids, which are stored as distances from it
	created int64    // likewise for times
	shared  [][]byte // layouts and accesses
	data    []byte
	starts  [PageLen]uint32 // zero for no entry
}

// ParsePage checks and indexes a page. Its node ids are relative to base.
func ParsePage(data []byte, kind value.ClassKind, base graph.ID) (*Page, error) {
	r := NewReader(data)
	p := &Page{kind: kind, base: base, created: r.Int(), data: data}
	p.shared = make([][]byte, r.array())
	for i := range p.shared {
		p.shared[i] = r.skip(plainDepth)
	}
	for r.left() > 0 {
		slot := r.below(PageLen)
		p.starts[slot] = uint32(r.at)
		p.pass(&r)
	}
	return p, r.Done()
}

// Has reports whether the slot holds an object. The page may be nil.
func (p *Page) Has(slot int) bool { return p != nil && p.starts[slot] != 0 }

// pass checks an entry and moves past it.
func (p *Page) pass(r *Reader) {
	marks := r.Int()
	r.below(len(p.shared))
	r.below(len(p.shared))
	r.Int()
	r.Bytes()
	for range 2 {
		if p.kind != value.NodeClass && marks&Connected != 0 {
			r.Int()
			r.Int()
		} else if p.kind == value.NodeClass && r.below(math.MaxInt32) > 0 {
			r.below(math.MaxInt32)
			r.Bytes()
		}
	}
}

// Entry fills in e from a slot that holds an object.
func (p *Page) Entry(slot int, e *Entry) {
	r := NewReader(p.data[p.starts[slot]:])
	e.Marks, e.Layout, e.Access = r.Int(), p.shared[r.Int()], p.shared[r.Int()]
	e.Created, e.Fields = p.created+r.Int(), r.Bytes()
	for i := range e.Sides {
		if p.kind != value.NodeClass && e.Marks&Connected != 0 {
			e.Ends[i] = End{p.base + graph.ID(r.Int()), r.Int()}
		} else if side := &e.Sides[i]; p.kind == value.NodeClass {
			if side.Count, side.Chunks, side.Tail = r.Int(), 0, nil; side.Count > 0 {
				side.Chunks, side.Tail = r.Int(), r.Bytes()
			}
		}
	}
}

// A PageWriter builds pages, one after another.
type PageWriter struct {
	kind    value.ClassKind
	base    graph.ID
	created int64
	shared  [][]byte
	entries []byte
}

// Start begins a page whose node ids are relative to base.
func (w *PageWriter) Start(kind value.ClassKind, base graph.ID) {
	w.kind, w.base, w.shared, w.entries = kind, base, w.shared[:0], w.entries[:0]
}

// Add appends an entry. Its Layout and Access must not change before Finish.
func (w *PageWriter) Add(slot int, e *Entry) {
	if len(w.entries) == 0 {
		w.created = e.Created
	}
	out := append(w.entries, byte(slot), byte(e.Marks))
	out = AppendInt(AppendInt(out, w.intern(e.Layout)), w.intern(e.Access))
	out = AppendBytes(AppendInt(out, e.Created-w.created), e.Fields)
	for i := range e.Sides {
		switch side, end := &e.Sides[i], e.Ends[i]; {
		case w.kind == value.NodeClass:
			if out = AppendInt(out, side.Count); side.Count > 0 {
				out = AppendBytes(AppendInt(out, side.Chunks), side.Tail)
			}
		case e.Marks&Connected != 0:
			out = AppendInt(AppendInt(out, int64(end.Node-w.base)), end.Chunk)
		}
	}
	w.entries = out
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
	if len(w.entries) == 0 {
		return nil
	}
	head := appendArray(AppendInt(make([]byte, 0, 128), w.created), len(w.shared))
	for _, item := range w.shared {
		head = append(head, item...)
	}
	return slices.Concat(head, w.entries)
}

// AppendIDs packs ids as varints, each the distance from the one before, and
// the first from base.
func AppendIDs(out []byte, base graph.ID, ids []graph.ID) []byte {
	for _, id := range ids {
		out, base = binary.AppendVarint(out, int64(id-base)), id
	}
	return out
}

// ParseIDs appends to ids what [AppendIDs] packed.
func ParseIDs(ids []graph.ID, base graph.ID, data []byte) ([]graph.ID, error) {
	for len(data) > 0 {
		distance, size := binary.Varint(data)
		if size <= 0 {
			return nil, ErrMalformed
		}
		base += graph.ID(distance)
		ids, data = append(ids, base), data[size:]
	}
	return ids, nil
}

// A Layout is the name of a type and the names of the stored fields.
type Layout struct {
	Label string
	Names []string
}

// Append encodes the layout.
func (l Layout) Append(out []byte) []byte {
	out = AppendString(appendArray(out, 1+len(l.Names)), l.Label)
	for _, name := range l.Names {
		out = AppendString(out, name)
	}
	return out
}

// Layout reads a layout.
func (r *Reader) Layout() Layout {
	n := r.array()
	if n == 0 {
		r.fail()
		return Layout{}
	}
	l := Layout{r.Text(), make([]string, n-1)}
	for i := range l.Names {
		l.Names[i] = r.Text()
	}
	return l
}

// accessHead counts the items of an access that come before its grants.
const accessHead = 4

// AppendAccess encodes all of a Meta but its time.
func AppendAccess(out []byte, m *graph.Meta) []byte {
	out = appendArray(out, accessHead+2*len(m.Grants))
	out = AppendInt(AppendInt(out, int64(m.Owner)), int64(m.Root))
	out = appendBool(AppendInt(out, int64(m.Everyone)), m.Spreads)
	for _, grant := range m.Grants {
		out = AppendInt(AppendInt(out, int64(grant.To)), int64(grant.Level))
	}
	return out
}

// ParseAccess decodes what [AppendAccess] wrote.
func ParseAccess(data []byte, created int64) (*graph.Meta, error) {
	r := NewReader(data)
	level := func() graph.Level { return graph.Level(r.below(int(graph.Write) + 1)) }
	n := r.array()
	m := &graph.Meta{Owner: graph.ID(r.Int()), Root: graph.ID(r.Int()), Created: created}
	m.Everyone, m.Spreads = level(), r.expect(formBool) != 0
	for ; n > accessHead; n -= 2 {
		m.Grants = append(m.Grants, graph.Grant{To: graph.ID(r.Int()), Level: level()})
	}
	return m, r.Done()
}
