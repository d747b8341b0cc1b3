package record

import (
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// A stored value outlives the program that made it. Where the running program
// lacks its type, or has not defined it yet, a stand-in takes its place: it
// prints, and is stored again unchanged.

// unknownMember stands in for a member of an enum.
type unknownMember struct {
	label, name string
	value       value.Value
}

func (*unknownMember) Class() *value.Class        { return value.EnumClass }
func (m *unknownMember) Str(*value.Thread) string { return m.label + "." + m.name }

func (m *unknownMember) Repr(t *value.Thread) string {
	return "<" + m.Str(t) + ": " + value.Repr(t, m.value) + ">"
}

func (m *unknownMember) Attr(_ *value.Thread, name string) value.Value {
	switch name {
	case "name":
		return value.Str(m.name)
	case "value":
		return m.value
	}
	return value.Unset
}

// unknownNative stands in for a [value.Storable].
type unknownNative struct {
	maker string
	state value.Value
}

func (*unknownNative) Class() *value.Class                          { return value.ObjectClass }
func (n *unknownNative) Freeze(*value.Thread) (string, value.Value) { return n.maker, n.state }

func (n *unknownNative) Repr(t *value.Thread) string {
	return n.maker + "(" + value.Repr(t, n.state) + ")"
}

// complexMaker stores a complex number as a library value, whose state is its two parts.
const complexMaker = "complex"

func thawComplex(state value.Value) value.Value {
	if !state.IsTuple() || len(state.Tuple()) != 2 || !state.Tuple()[0].IsFloat() || !state.Tuple()[1].IsFloat() {
		return value.Unset
	}
	return value.Wrap(value.Complex(complex(state.Tuple()[0].Float(), state.Tuple()[1].Float())))
}

func builtinType(name string) *value.Class {
	for _, class := range [...]*value.Class{
		value.ObjectClass, value.TypeClass, value.NoneClass, value.IntClass, value.BoolClass, value.FloatClass, value.StrClass,
		value.BytesClass, value.TupleClass, value.ListClass, value.DictClass, value.SetClass, value.FrozenSetClass, value.RangeClass,
	} {
		if class.Name == name {
			return class
		}
	}
	return nil
}

func (d *Decoder) isStandIn(v value.Value) bool {
	switch v.Object().(type) {
	case *unknownMember, *unknownNative:
		return true
	}
	if i := v.Instance(); i != nil {
		return d.Graph.IsStandIn(i.HeldClass())
	}
	return v.Class() != nil && d.Graph.IsStandIn(v.Class())
}

// resolve returns what v stands in for, if that is defined now, and else v.
func (d *Decoder) resolve(v value.Value) value.Value {
	if class := v.Class(); class != nil && d.Graph.IsStandIn(class) {
		return d.Graph.Bind(class.Kind, class.Label, nil).Class.Value()
	}
	switch standIn := v.Object().(type) {
	case *unknownMember:
		return d.findMember(standIn).Or(v)
	case *unknownNative:
		if standIn.maker == complexMaker {
			return thawComplex(standIn.state).Or(v)
		}
		if d.Graph.Thaw != nil {
			d.attempt(func() { v = d.Graph.Thaw(d.Thread, standIn.maker, standIn.state).Or(v) })
		}
	}
	return v
}

func (d *Decoder) findMember(m *unknownMember) value.Value {
	for _, kind := range [...]value.ClassKind{value.PlainClass, value.ObjClass} {
		if class := d.Graph.Type(kind, m.label); class != nil && class.IsEnum() {
			return class.Member(m.name)
		}
	}
	return value.Unset
}

// attempt runs a step whose failure leaves a stand-in in its place.
func (d *Decoder) attempt(step func()) {
	if raised := d.Thread.Try(step); raised != nil && raised.Fatal != nil {
		panic(raised)
	}
}

// Settle replaces in place the stand-ins that can now be resolved, among the
// slots and in the containers that were decoded with them.
func (d *Decoder) Settle(slots []value.Value, contents *Contents) {
	d.resolveAll(slots)
	for _, container := range contents.containers {
		switch container.Kind() {
		case value.KindList:
			d.resolveAll(container.List().Items)
		case value.KindInstance:
			object := container.Instance()
			if d.resolveAll(object.Slots()); d.Graph.Rebind(object) {
				d.objects = append(d.objects, object)
			}
		}
	}
	d.must(func() {
		for _, container := range contents.containers {
			d.rehash(container)
		}
	})
}

func (d *Decoder) resolveAll(items []value.Value) {
	d.Thread.Descend()
	for i, item := range items {
		if item.IsTuple() {
			d.resolveAll(item.Tuple())
		} else if native, ok := item.Object().(*unknownNative); ok && native.state.IsTuple() {
			d.resolveAll(native.state.Tuple())
		}
		items[i] = d.resolve(item)
	}
	d.Thread.Ascend()
}

// rehash empties and refills a dictionary or set, since keys may hash otherwise now.
func (d *Decoder) rehash(container value.Value) {
	var items []value.Value
	if dict := container.Dict(); dict != nil {
		for key, item := range dict.All() {
			items = append(items, key, item)
		}
		*dict = *value.NewDict(len(items) / 2)
	} else if set := container.Set(); set != nil {
		items = slices.Collect(set.All())
		empty := value.NewSet()
		empty.Frozen = set.Frozen
		*set = *empty
	} else {
		return
	}
	d.resolveAll(items)
	addAll(d.Thread, container, items)
}
