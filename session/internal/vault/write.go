package vault

import (
	"bytes"
	"fmt"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// spillSize is the size above which an object's fields get a record of their
// own, so that its neighbours neither read nor rewrite them.
const spillSize = 1000

// edits is what the saver has found to write in one page, by slot.
type edits struct {
	added    [record.PageLen]*graph.Element
	refilled uint64                    // a bit for each that is stored, and has new fields
	chunks   *[record.PageLen][2]int32 // of the edges of hubs
	sides    *[record.PageLen]*[2]record.Side
}

func (s *saver) edit(id ID) *edits {
	pg := s.page(id)
	if pg.edits == nil {
		pg.edits = new(edits)
	}
	return pg.edits
}

func (s *saver) refill(id ID) { s.edit(id).refilled |= 1 << slotOf(id) }

// setChunk notes which chunk of the node at one end lists a new edge.
func (s *saver) setChunk(edge ID, end int, chunk int64) {
	changes := s.edit(edge)
	if changes.chunks == nil {
		changes.chunks = new([record.PageLen][2]int32)
	}
	changes.chunks[slotOf(edge)][end] = int32(chunk)
}

// A pageBuilder writes pages from the stored entries and the edits.
type pageBuilder struct {
	*saver
	writer  record.PageWriter
	layouts map[layoutKey][]byte
	scalars []byte
	tails   [2][]byte

	lastLayout layoutKey
	layout     []byte
	lastMeta   *graph.Meta
	access     []byte
}

type layoutKey struct {
	class  *value.Class
	fields int
}

func (s *saver) writePages() {
	b := &pageBuilder{saver: s, layouts: map[layoutKey][]byte{}}
	for _, pg := range s.sortedPages(func(pg *page) bool { return pg.edits != nil }) {
		s.encoder.Thread.Poll()
		s.read(pg)
		b.writer.Start(classKind(pg.first))
		for slot := range record.PageLen {
			var entry record.Entry
			if b.build(pg, slot, &entry) {
				b.writer.Add(slot, &entry)
			}
		}
		s.tx.put(pageKey(pg.first), b.writer.Finish())
	}
}

// build fills in the entry of one slot, and reports whether there is one.
func (b *pageBuilder) build(pg *page, slot int, entry *record.Entry) bool {
	e := pg.added[slot]
	if e == nil {
		if !pg.stored.Has(slot) {
			return false
		}
		pg.stored.Entry(slot, entry)
		if e = pg.element(slot); e == nil || e.IsStub() {
			return true
		}
	}
	if e.Has(graph.Deleted) {
		b.tx.spill(e.ID, entry, nil)
		b.dropChunks(e.ID, entry)
		return false
	}
	if e.Has(adopted | graph.Regranted) {
		b.setMeta(entry, e.Meta)
	}
	if e.Has(adopted) || pg.refilled>>slot&1 != 0 {
		b.setFields(entry, e)
	}
	b.setLinks(entry, e, pg.edits, slot)
	return true
}

func (b *pageBuilder) setMeta(entry *record.Entry, meta *graph.Meta) {
	if meta != b.lastMeta {
		b.lastMeta, b.access = meta, record.AppendAccess(nil, meta)
	}
	entry.Access, entry.Created = b.access, meta.Created
}

func (b *pageBuilder) setFields(entry *record.Entry, e *graph.Element) {
	if key := (layoutKey{e.HeldClass(), len(record.SetSlots(&e.Instance))}); key != b.lastLayout {
		if b.lastLayout, b.layout = key, b.layouts[key]; b.layout == nil {
			b.layout = record.Layout{Label: key.class.Label, Names: graph.StoredNames(key.class)[:key.fields]}.Append(nil)
			b.layouts[key] = b.layout
		}
	}
	entry.Layout = b.layout
	if e.Has(holding) {
		b.tx.spill(e.ID, entry, b.holders[e].encoded)
		return
	}
	if b.scalars = appendScalars(b.scalars[:0], e); len(b.scalars) > record.MaxFields {
		value.Abort(fmt.Errorf("cannot store %s: its fields take more than %d bytes", b.graph.Name(e), record.MaxFields))
	}
	b.tx.spill(e.ID, entry, b.scalars)
}

// spill puts encoded fields in the entry, or in a record of their own.
func (tx *Tx) spill(id ID, entry *record.Entry, fields []byte) {
	if len(fields) > spillSize {
		tx.put(idKey(fieldsTable, id), bytes.Clone(fields))
		entry.Marks, entry.Fields = entry.Marks|record.Spilled, nil
		return
	}
	if entry.Marks&record.Spilled != 0 {
		tx.put(idKey(fieldsTable, id), nil)
	}
	entry.Marks, entry.Fields = entry.Marks&^record.Spilled, fields
}

func (b *pageBuilder) setLinks(entry *record.Entry, e *graph.Element, changes *edits, slot int) {
	if e.Has(graph.TwoWay | graph.HasTwoWay) {
		entry.Marks |= record.TwoWay
	}
	switch n, edge := e.Node(), e.Edge(); {
	case changes.sides != nil && changes.sides[slot] != nil:
		entry.Sides = *changes.sides[slot]
	case n != nil && n.Has(adopted):
		for i := range entry.Sides {
			b.links = b.extend(n, i, &entry.Sides[i], b.links[:0])
			b.tails[i] = packLinks(b.tails[i][:0], n.ID, b.links)
			entry.Sides[i].Tail = b.tails[i]
		}
	case edge != nil && edge.From != nil && isUnlisted(edge):
		entry.Marks |= record.Connected
		var chunks [2]int32
		if changes.chunks != nil {
			chunks = changes.chunks[slot]
		}
		entry.Ends = [2]record.End{{Node: edge.From.ID, Chunk: int64(chunks[0])}, {Node: edge.To.ID, Chunk: int64(chunks[1])}}
	}
}
