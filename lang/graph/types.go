package graph

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

type typeKey struct {
	kind  value.ClassKind
	label string
}

func (g *Graph) builtinType(kind value.ClassKind, name, label string) *value.Class {
	class := &value.Class{Name: name, Label: label, Kind: kind, Alloc: g.alloc}
	class.Finish()
	g.types[typeKey{kind, label}] = class
	return class
}

// Type returns the class of that kind and label, or nil.
func (g *Graph) Type(kind value.ClassKind, label string) *value.Class {
	return g.types[typeKey{kind, label}]
}

// TypeNames returns the labels of the classes of one kind, sorted.
func (g *Graph) TypeNames(kind value.ClassKind) []string {
	var labels []string
	for key := range g.types {
		if key.kind == kind {
			labels = append(labels, key.label)
		}
	}
	slices.Sort(labels)
	return labels
}

// Define makes a finished class the one that stored objects of its kind and
// label are bound to, those already loaded too. Any class may be defined,
// since a field may hold an obj or an enum member.
func (g *Graph) Define(class *value.Class) {
	g.types[typeKey{class.Kind, class.Label}] = class
	if class.Kind >= value.NodeClass {
		class.Alloc = g.alloc
	}
	g.backend.Defined(class)
}

// Rebind moves a loaded instance to the class now defined under its kind and
// label, and reports whether that is another. [Graph.Complete] must follow.
func (g *Graph) Rebind(i *value.Instance) bool {
	old := i.HeldClass()
	if class := g.Type(old.Kind, old.Label); class == nil || class == old {
		return false
	}
	names := StoredNames(old)
	stored := make([]value.Value, len(names))
	copy(stored, i.Slots())
	g.Bind(old.Kind, old.Label, names).Fill(i, stored)
	return true
}

// IsStandIn reports whether [Graph.Bind] made the class, for lack of a defined one.
func (g *Graph) IsStandIn(class *value.Class) bool {
	return slices.Contains(g.unknown[typeKey{class.Kind, class.Label}], class)
}

// Knows reports whether stored objects can be bound to the class.
func (g *Graph) Knows(class *value.Class) bool {
	return g.Type(class.Kind, class.Label) == class || g.IsStandIn(class)
}

// Binding says where the stored fields of one type go in the class that they are bound to.
type Binding struct {
	Class *value.Class
	slots []int
	same  bool // stored field i goes in slot i, and no declared field is lacking
}

// extraPrefix starts the stored name of an attribute that was never a declared field.
const extraPrefix = "+"

// StoredNames returns the name under which each slot of a class is stored.
func StoredNames(class *value.Class) []string {
	names := slices.Clone(class.SlotNames())
	for slot := len(class.Fields); slot < len(names); slot++ {
		if dropped, ok := strings.CutPrefix(names[slot], droppedPrefix); ok {
			names[slot] = dropped
		} else {
			names[slot] = extraPrefix + names[slot]
		}
	}
	return names
}

// droppedPrefix starts the name of a slot that keeps the value of a field no longer declared.
const droppedPrefix = value.HiddenPrefix + "-"

// Bind finds the class for stored objects with the given [StoredNames]. If the
// program has none, it makes one that declares the stored fields.
func (g *Graph) Bind(kind value.ClassKind, label string, names []string) *Binding {
	class := g.Type(kind, label)
	if class == nil {
		class = g.standIn(typeKey{kind, label}, names)
	}
	b := &Binding{Class: class, slots: make([]int, len(names)), same: len(names) >= len(class.Fields)}
	for i, stored := range names {
		name, extra := strings.CutPrefix(stored, extraPrefix)
		slot := class.Slot(name)
		switch declared := slot >= 0 && slot < len(class.Fields); {
		case declared:
		case extra:
			slot = class.AddSlot(name)
		default:
			slot = class.AddSlot(droppedPrefix + name)
		}
		b.slots[i], b.same = slot, b.same && slot == i
	}
	return b
}

func (g *Graph) standIn(key typeKey, names []string) *value.Class {
	var fields []value.Field
	for _, name := range names {
		if !strings.HasPrefix(name, extraPrefix) {
			fields = append(fields, value.Field{Name: name})
		}
	}
	for _, class := range g.unknown[key] {
		if slices.EqualFunc(class.Fields, fields, func(a, b value.Field) bool { return a.Name == b.Name }) {
			return class
		}
	}
	class := &value.Class{Name: key.label, Kind: key.kind, Fields: fields}
	if key.kind >= value.NodeClass {
		class.Alloc = g.alloc
	}
	class.Finish()
	if g.unknown == nil {
		g.unknown = map[typeKey][]*value.Class{}
	}
	g.unknown[key] = append(g.unknown[key], class)
	return class
}

// Exact reports whether the class has the stored fields, in their order, and no others.
func (b *Binding) Exact() bool { return b.same }

// Fill gives an instance its class and its stored values, one for each stored name. It may keep the slice.
func (b *Binding) Fill(i *value.Instance, stored []value.Value) {
	if b.same {
		i.Init(b.Class, stored)
		return
	}
	size := len(b.Class.Fields)
	for _, slot := range b.slots {
		size = max(size, slot+1)
	}
	slots := make([]value.Value, size)
	for n, slot := range b.slots {
		if stored[n].IsSet() {
			slots[slot] = stored[n]
		}
	}
	i.Init(b.Class, slots)
}

// Complete gives a filled instance the defaults of the fields that were added
// since it was stored. That runs Jac code, and does not count as a change. It reports
// whether one of them may come out otherwise the next time, and so is worth storing.
func (g *Graph) Complete(i *value.Instance) (varies bool) {
	if g.thread == nil {
		return false
	}
	for slot, field := range i.Class().Fields {
		varies = varies || field.Varies && !i.Slot(slot).IsSet()
	}
	changed := i.Flags & value.Changed
	i.FillDefaults(g.thread)
	i.Flags = i.Flags&^value.Changed | changed
	return varies
}

// Stub makes e, which must begin a struct of that kind, stand for a stored object.
func (g *Graph) Stub(e *Element, kind value.ClassKind, id ID) {
	if g.stubs[kind] == nil {
		g.stubs[kind] = &value.Class{Kind: kind, Load: g.load}
	}
	e.Init(g.stubs[kind], nil)
	e.ID, e.Meta, e.Flags = id, &stubMeta, Stored|OutUnread|InUnread
}

// IsStub reports whether e is yet to be loaded.
func (e *Element) IsStub() bool { return e.HeldClass().Load != nil && !e.Has(Veiled) }

// Restore fills in a stub. The backend calls [Graph.Complete] on it once all that it is loading is restored.
func (g *Graph) Restore(e *Element, b *Binding, stored []value.Value, meta *Meta) {
	b.Fill(&e.Instance, stored)
	e.Meta = meta
}
