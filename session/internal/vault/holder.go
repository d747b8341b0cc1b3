package vault

import (
	"bytes"
	"cmp"
	"maps"
	"slices"

	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/value"
	"github.com/jsctl/jsctl/session/internal/record"
)

// A holder is an object whose fields are more than scalars, or a container
// that several objects share. Nothing marks it when a list or dictionary in it
// changes in place, so it is encoded again on commit and compared.
type holder struct {
	id        ID
	element   *graph.Element // or else
	container value.Value
	holders   int64 // of a container: how many records refer to it

	contents record.Contents
	baseline []byte          // its encoding while unchanged
	children []*graph.Walker // of a walker, as stored

	// Whether a user who may change it has done so, and one who may not.
	approved, tainted bool

	// What the saver finds.
	encoded   []byte
	refers    []ID // to shared containers
	writable  bool
	changed   bool
	entangled bool // another holder reaches one of its containers, or it reaches theirs
	settled   bool // it was given a default that varies, which is to be stored
}

func (h *holder) isDeleted() bool { return h.element != nil && h.element.Has(graph.Deleted) }

func (h *holder) isNew() bool { return h.element != nil && !h.element.Has(graph.Stored) }

func (h *holder) key() string {
	if h.element != nil {
		return pageKey(h.id)
	}
	return idKey(sharedTable, h.id)
}

// A loading is the decoding of one object and of the shared values it leads to.
type loading struct {
	*pager
	decoder record.Decoder
	loaded  []*holder
}

func (p *pager) newLoading() *loading {
	l := &loading{pager: p}
	l.decoder = record.Decoder{Thread: p.tx.thread(), Graph: p.graph, Element: p.Find, Shared: l.sharedValue}
	return l
}

// restoreHolder fills in a stub by the long way.
func (p *pager) restoreHolder(e *graph.Element, b *binding, slots []value.Value, meta *graph.Meta, data []byte) {
	l, h := p.newLoading(), &holder{id: e.ID, element: e, baseline: data}
	if e.Walker() != nil {
		slots = append(slots, value.Unset)
	}
	// Decoding may run Jac code that comes back to e.
	p.graph.Restore(e, b.Binding, slots[:b.fields:b.fields], meta)
	l.decoder.Fields(data, slots, &h.contents)
	p.graph.Restore(e, b.Binding, slots[:b.fields:b.fields], meta)
	if err := l.decoder.Finish(); err != nil {
		p.demand(h.key(), err)
	}
	if w := e.Walker(); w != nil {
		p.demand(h.key(), p.restoreWalk(w, slots[b.fields]))
		h.children = slices.Collect(maps.Values(w.Children))
	}
	h.contents.Inexact = h.contents.Inexact || !b.Exact() || e.Walker() != nil
	p.watch(h)
	l.loaded = append(l.loaded, h)
	l.complete()
}

func (p *pager) watch(h *holder) {
	p.watched = append(p.watched, h)
	if h.element != nil {
		p.holders[h.element] = h
		h.element.Flags |= holding
	} else {
		p.shared[h.id], p.homes[record.Identity(h.container)] = h, h
	}
}

// watchScalars makes a holder of an object that was stored with scalars only.
func (p *pager) watchScalars(e *graph.Element) {
	var entry record.Entry
	p.entry(e.ID, &entry)
	p.watch(&holder{id: e.ID, element: e, baseline: entry.Fields})
}

func (l *loading) sharedValue(id ID) value.Value {
	if h := l.shared[id]; h != nil {
		return h.container
	}
	h := &holder{id: id}
	r := record.NewReader(l.need(h.key()))
	h.holders, h.baseline = r.Int(), r.Rest()
	if h.container = l.decoder.Container(h.baseline, &h.contents); record.Identity(h.container) == nil {
		l.demand(h.key(), record.ErrMalformed)
	}
	l.watch(h)
	l.loaded = append(l.loaded, h)
	return h.container
}

// complete fills in defaults, and notes how the holders encode with them, so
// that new code alone changes nothing. Only a default such as a random key has to be kept.
func (l *loading) complete() {
	defer l.takeBaselines() // even if a default raises
	l.decoder.Complete()
	for _, h := range l.loaded {
		if e := h.element; e != nil && h.contents.Inexact && l.graph.Complete(&e.Instance) && l.graph.Can(graph.Write, e) {
			e.Flags |= value.Changed
			h.settled = true
		}
	}
}

func (l *loading) takeBaselines() {
	for _, h := range l.loaded {
		l.unbound = l.unbound || h.contents.Unbound
		if h.contents.Inexact && !h.settled && l.tx.mode != Read {
			h.baseline = l.snapshot(h)
		}
	}
}

// snapshot encodes a holder as it is now, or gives the reason why that cannot be done.
func (p *pager) snapshot(h *holder) []byte {
	encoder := record.Encoder{
		Thread: p.tx.thread(), Graph: p.graph, Reach: func(*graph.Element) {}, Lenient: true,
		Share: func(container value.Value, _ bool) ID {
			if home := p.homes[record.Identity(container)]; home != nil && makerOf(home.id) == makerOf(h.id) {
				return home.id
			}
			return 0
		},
	}
	data, err := h.encode(&encoder)
	if err != nil {
		return []byte(err.Error())
	}
	return data
}

func (h *holder) encode(encoder *record.Encoder) ([]byte, error) {
	if h.element == nil {
		return encoder.Container(h.container)
	}
	values := record.SetSlots(&h.element.Instance)
	if w := h.element.Walker(); w != nil {
		values = append(slices.Clip(values), walkOf(w))
	}
	return encoder.Fields(values)
}

// Defined moves what is loaded over to a class that a program has just defined.
func (p *pager) Defined(class *value.Class) {
	clear(p.edgeClasses)
	moved := p.boundTo(class)
	if len(moved) == 0 && !p.unbound {
		return
	}
	l := p.newLoading()
	for _, e := range moved {
		if !e.Has(holding) {
			p.watchScalars(e)
		}
		l.loaded = append(l.loaded, p.holders[e])
	}
	for _, h := range p.watched {
		if h.contents.Unbound && (h.element == nil || !isBoundTo(h.element, class) && !h.element.Has(graph.Veiled)) {
			l.loaded = append(l.loaded, h)
		}
	}
	for _, h := range l.loaded {
		h.changed = h.changed || p.tx.mode != Read && !bytes.Equal(p.snapshot(h), h.baseline)
		h.contents.Inexact = true
	}
	for _, e := range moved {
		p.graph.Rebind(&e.Instance)
	}
	for _, h := range l.loaded {
		if h.contents.Unbound {
			l.decoder.Settle(h.slots(), &h.contents)
		}
	}
	l.complete()
}

func (h *holder) slots() []value.Value {
	if h.element == nil {
		return nil
	}
	return h.element.Slots()
}

// boundTo lists the loaded elements of the type that class now defines.
func (p *pager) boundTo(class *value.Class) (elements []*graph.Element) {
	inUse := false
	for key, b := range p.bindings {
		if b.Class.Kind == class.Kind && b.Class.Label == class.Label {
			r := record.NewReader([]byte(key.layout))
			layout := r.Layout()
			b.Binding, inUse = p.graph.Bind(class.Kind, layout.Label, layout.Names), true
		}
	}
	if inUse {
		p.EachLoaded(func(e *graph.Element) {
			if isBoundTo(e, class) {
				elements = append(elements, e)
			}
		})
	}
	return elements
}

func isBoundTo(e *graph.Element, class *value.Class) bool {
	held := e.HeldClass()
	return held != class && !e.Has(graph.Veiled) && held.Kind == class.Kind && held.Label == class.Label
}

// EachLoaded visits, in order of id, the stored elements that have been filled in.
func (p *pager) EachLoaded(visit func(*graph.Element)) {
	for _, pg := range p.sortedPages(func(pg *page) bool { return pg.stored != nil }) {
		for slot := range record.PageLen {
			if e := pg.element(slot); e != nil && !e.IsStub() && !e.Has(absent) {
				visit(e)
			}
		}
	}
}

func (p *pager) sortedPages(want func(*page) bool) (pages []*page) {
	for _, pg := range p.pages {
		if want(pg) {
			pages = append(pages, pg)
		}
	}
	slices.SortFunc(pages, func(a, b *page) int { return cmp.Compare(a.first, b.first) })
	return pages
}
