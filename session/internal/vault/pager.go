package vault

import (
	"errors"
	"unsafe"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// The pager's marks on an element.
const (
	absent  = graph.BackendFlag << iota // a stub for which nothing is stored
	listed                              // an edge that the stored sides of its ends list
	holding                             // it has a holder
	adopted                             // a new object that will be saved
)

// pager is the [graph.Backend] of one transaction.
type pager struct {
	tx        *Tx
	graph     *graph.Graph
	ownThread *value.Thread

	pages  map[ID]*page
	recent [Walker + 1]*page // of each kind
	kept   map[ID]*graph.Element

	holders map[*graph.Element]*holder
	shared  map[ID]*holder
	homes   map[unsafe.Pointer]*holder // of the shared containers
	watched []*holder                  // in order of loading
	unbound bool                       // some of them hold stand-ins

	// Neighbours are mostly alike, so the last answer is tried first.
	last        [Walker + 1]likeness
	edgeClasses map[string]*value.Class // by label
	bindings    map[bindingKey]*binding
	slots       []value.Value // to hand out
	links       []record.Link // scratch

	maker    ID
	counters *counters // of maker
}

// A page holds the objects with [record.PageLen] consecutive ids.
type page struct {
	first  ID
	read   bool
	stored *record.Page // nil if there is none

	// Its stored objects are made a slab at a time, as they are needed.
	elements [record.PageLen / slabLen]*graph.Element // the first of each slab

	*edits // set when it is to be written
}

// slabLen weighs the allocations of a long walk against the waste of a short one.
const slabLen = 8

var elementSizes = [...]uintptr{Node: unsafe.Sizeof(graph.Node{}), Edge: unsafe.Sizeof(graph.Edge{}), Walker: unsafe.Sizeof(graph.Walker{})}

type likeness struct {
	layout, access string
	binding        *binding
	meta           *graph.Meta
}

type bindingKey struct {
	kind   Kind
	layout string
}

type binding struct {
	*graph.Binding
	fields int
}

func newPager(tx *Tx) *pager {
	p := &pager{
		tx: tx, pages: map[ID]*page{}, kept: map[ID]*graph.Element{}, bindings: map[bindingKey]*binding{},
		holders: map[*graph.Element]*holder{}, shared: map[ID]*holder{}, homes: map[unsafe.Pointer]*holder{},
		edgeClasses: map[string]*value.Class{},
	}
	p.graph = graph.New(p, graph.Actor{ID: tx.actor, Admin: tx.admin})
	return p
}

func (p *pager) UUID(id ID) UUID      { return p.tx.UUID(id) }
func (p *pager) ID(u UUID) (ID, bool) { return p.tx.ID(u) }

func (p *pager) NewID(class value.ClassKind) ID {
	if actor := p.graph.Actor().ID; p.counters == nil || actor != p.maker {
		p.maker, p.counters = actor, p.tx.countersOf(makerOf(actor))
		p.check()
	}
	kind := Node + Kind(class-value.NodeClass)
	p.counters[kind]++
	return makeID(kind, makerOf(p.maker), p.counters[kind]-1)
}

func (p *pager) Find(id ID) *graph.Element {
	if e := p.kept[id]; e != nil {
		return e
	}
	return p.stub(id)
}

// stub returns the one Element that stands for a stored id, or nil if id is of another kind.
func (p *pager) stub(id ID) *graph.Element {
	if !isElement(id) {
		return nil
	}
	pg := p.page(id)
	if e := pg.element(slotOf(id)); e != nil {
		return e
	}
	slab := slotOf(id) / slabLen
	switch KindOf(id) {
	case Node:
		pg.elements[slab] = &new([slabLen]graph.Node)[0].Element
	case Edge:
		pg.elements[slab] = &new([slabLen]graph.Edge)[0].Element
	default:
		pg.elements[slab] = &new([slabLen]graph.Walker)[0].Element
	}
	for slot := slab * slabLen; slot < (slab+1)*slabLen; slot++ {
		p.graph.Stub(pg.element(slot), classKind(id), pg.first+ID(slot))
	}
	return pg.element(slotOf(id))
}

// element returns the stored object in a slot, or nil if its slab has not been made.
func (pg *page) element(slot int) *graph.Element {
	first := pg.elements[slot/slabLen]
	if first == nil {
		return nil
	}
	return (*graph.Element)(unsafe.Add(unsafe.Pointer(first), uintptr(slot%slabLen)*elementSizes[KindOf(pg.first)]))
}

// page returns the page of an element's id, perhaps unread.
func (p *pager) page(id ID) *page {
	first, recent := id-id%record.PageLen, &p.recent[KindOf(id)]
	if *recent == nil || (*recent).first != first {
		if *recent = p.pages[first]; *recent == nil {
			*recent = &page{first: first}
			p.pages[first] = *recent
		}
	}
	return *recent
}

func (p *pager) read(pg *page) *record.Page {
	if !pg.read {
		key := pageKey(pg.first)
		if data := p.get(key); data != nil {
			stored, err := record.ParsePage(data, classKind(pg.first))
			p.demand(key, err)
			pg.stored = stored
		}
		pg.read = true
	}
	return pg.stored
}

// entry reads what is stored of an object, and reports whether anything is.
func (p *pager) entry(id ID, entry *record.Entry) bool {
	stored := p.read(p.page(id))
	if !stored.Has(slotOf(id)) {
		return false
	}
	stored.Entry(slotOf(id), entry)
	return true
}

func (p *pager) Load(e *graph.Element) {
	var entry record.Entry
	if !p.entry(e.ID, &entry) {
		p.graph.Restore(e, p.graph.Bind(e.Kind(), genericLabel, nil), nil, &graph.Meta{Owner: MakerOf(e.ID)})
		e.Flags = graph.Stored | graph.Deleted | absent
		return
	}
	p.restoreLinks(e, &entry)
	b, meta := p.bindingOf(e.ID, entry.Layout), p.metaOf(e.ID, &entry)
	if p.graph.Withhold(e, b.Binding, meta) {
		return
	}
	slots := p.takeSlots(b.fields)
	if KindOf(e.ID) != Walker && entry.Marks&record.Spilled == 0 && b.Exact() && record.Scalars(entry.Fields, slots) {
		p.graph.Restore(e, b.Binding, slots, meta)
		return
	}
	p.restoreHolder(e, b, slots, meta, p.fields(e.ID, &entry))
}

func (p *pager) restoreLinks(e *graph.Element, entry *record.Entry) {
	if KindOf(e.ID) == Node {
		if entry.Marks&record.TwoWay != 0 {
			e.Flags |= graph.HasTwoWay
		}
		for i, unread := range [...]uint32{graph.OutUnread, graph.InUnread} {
			if entry.Sides[i].Count == 0 {
				e.Flags &^= unread
			}
		}
	} else if edge := e.Edge(); edge != nil && entry.Marks&record.Connected != 0 {
		if entry.Marks&record.TwoWay != 0 {
			e.Flags |= graph.TwoWay
		}
		edge.From, edge.To = p.end(e.ID, entry.Ends[0].Node), p.end(e.ID, entry.Ends[1].Node)
		e.Flags |= listed
	}
}

// fields returns an object's encoded fields, wherever they are.
func (p *pager) fields(id ID, entry *record.Entry) []byte {
	if entry.Marks&record.Spilled == 0 {
		return entry.Fields
	}
	return p.need(idKey(fieldsTable, id))
}

// bindingOf returns the binding of an object's layout.
func (p *pager) bindingOf(id ID, layout []byte) *binding {
	last := &p.last[KindOf(id)]
	if last.binding == nil || last.layout != string(layout) {
		last.layout, last.binding = text(layout), p.bind(id, layout)
	}
	return last.binding
}

func (p *pager) metaOf(id ID, entry *record.Entry) *graph.Meta {
	last := &p.last[KindOf(id)]
	if last.meta == nil || last.meta.Created != entry.Created || last.access != string(entry.Access) {
		meta, err := record.ParseAccess(entry.Access, entry.Created)
		if err != nil {
			p.demand(pageKey(id), err)
		}
		last.access, last.meta = text(entry.Access), meta
	}
	return last.meta
}

// text views stored bytes, which never change, as a string.
func text(data []byte) string { return unsafe.String(unsafe.SliceData(data), len(data)) }

func (p *pager) bind(id ID, encoded []byte) *binding {
	key := bindingKey{KindOf(id), text(encoded)}
	b := p.bindings[key]
	if b == nil {
		r := record.NewReader(encoded)
		layout := r.Layout()
		p.demand(pageKey(id), r.Done())
		b = &binding{p.graph.Bind(classKind(id), layout.Label, layout.Names), len(layout.Names)}
		p.bindings[key] = b
	}
	return b
}

// takeSlots cuts slots from a block, which is larger the more has been loaded.
func (p *pager) takeSlots(n int) []value.Value {
	if n > len(p.slots) {
		p.slots = make([]value.Value, max(n, min(8*len(p.pages), 1024)))
	}
	slots := p.slots[:n:n]
	p.slots = p.slots[n:]
	return slots
}

func (p *pager) get(key string) []byte {
	data := p.tx.get(key)
	p.check()
	return data
}

// need reads a record that another says is there.
func (p *pager) need(key string) []byte {
	data := p.get(key)
	if data == nil {
		p.demand(key, errors.New("it is missing"))
	}
	return data
}

// demand stops the command if the record with that key has a fault.
func (p *pager) demand(key string, fault error) {
	if fault != nil {
		p.tx.damaged(key, fault)
		p.check()
	}
}

// check stops the command, Jac code and all, if the store has failed.
func (p *pager) check() {
	if p.tx.err != nil {
		value.Abort(p.tx.err)
	}
}
