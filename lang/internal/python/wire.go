package python

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

// A value travels as a tag, and then what the tag's comment says. Numbers are little-endian, and a size has four bytes.
const (
	tagNone      = 'N'
	tagTrue      = 'T'
	tagFalse     = 'F'
	tagInt       = 'i' // eight bytes
	tagFloat     = 'f' // eight bytes
	tagStr       = 's' // size, UTF-8
	tagBytes     = 'b' // size, bytes
	tagTuple     = '(' // size, values
	tagList      = '[' // size, values
	tagVector    = 'v' // size, eight bytes for each float of a list
	tagDict      = '{' // size, keys and values in turn
	tagSet       = 'S' // size, values
	tagFrozenSet = 'Z' // size, values
	tagAgain     = '@' // the number of an earlier list, dictionary or set
	tagForm      = 'x' // size, the name of a form, its parts; see forms.go
)

type writer struct {
	*bridge
	out        []byte
	containers []Value
	numbers    map[uintptr]int
}

func (w *writer) head(tag byte, size int) {
	w.out = binary.LittleEndian.AppendUint32(append(w.out, tag), uint32(size))
}

func (w *writer) value(v Value) {
	switch v.Kind() {
	case value.KindUnset, value.KindNone:
		w.out = append(w.out, tagNone)
	case value.KindBool:
		if v.Bool() {
			w.out = append(w.out, tagTrue)
		} else {
			w.out = append(w.out, tagFalse)
		}
	case value.KindInt:
		w.out = binary.LittleEndian.AppendUint64(append(w.out, tagInt), uint64(v.Int()))
	case value.KindFloat:
		w.out = appendFloat(append(w.out, tagFloat), v)
	case value.KindStr:
		w.text(tagStr, v.Str())
	case value.KindBytes:
		w.text(tagBytes, v.Str())
	case value.KindTuple:
		w.items(tagTuple, v.Tuple())
	case value.KindList, value.KindDict, value.KindSet:
		w.container(v)
	default:
		if form := w.formOf(v); form != nil {
			w.items(tagForm, form)
		} else {
			w.value(value.Unwrap(v))
		}
	}
}

func appendFloat(out []byte, v Value) []byte {
	return binary.LittleEndian.AppendUint64(out, math.Float64bits(v.Float()))
}

func (w *writer) text(tag byte, text string) {
	w.head(tag, len(text))
	w.out = append(w.out, text...)
}

func (w *writer) items(tag byte, items []Value) {
	if w.t.Poll(); len(w.out) > largestMessage {
		value.Raise(value.MemoryError, "more than 2 GiB cannot be passed to Python at once")
	}
	w.t.Descend()
	w.head(tag, len(items))
	for _, item := range items {
		w.value(item)
	}
	w.t.Ascend()
}

func (w *writer) container(v Value) {
	if set := v.Set(); set != nil && set.Frozen {
		w.items(tagFrozenSet, contents(v))
		return
	}
	if number, again := w.numbers[value.Identity(v)]; again {
		w.head(tagAgain, number)
		return
	}
	if w.numbers == nil {
		w.numbers = map[uintptr]int{}
	}
	w.numbers[value.Identity(v)], w.containers = len(w.containers), append(w.containers, v)
	switch items := contents(v); {
	case v.Dict() != nil:
		w.items(tagDict, items)
	case v.Set() != nil:
		w.items(tagSet, items)
	case slices.ContainsFunc(items, func(item Value) bool { return !item.IsFloat() }):
		w.items(tagList, items)
	default:
		w.head(tagVector, len(items))
		for _, item := range items {
			w.out = appendFloat(w.out, item)
		}
	}
}

// contents gives the items of a list or a set, or a dictionary's keys and values in turn. They must not be changed.
func contents(container Value) (items []Value) {
	if list := container.List(); list != nil {
		return list.Items
	} else if set := container.Set(); set != nil {
		return slices.Collect(set.All())
	}
	for key, v := range container.Dict().All() {
		items = append(items, key, v)
	}
	return items
}

// fill is the reverse of contents.
func fill(t *Thread, container Value, items []Value) Value {
	if list := container.List(); list != nil {
		list.Items = items
	} else if set := container.Set(); set != nil {
		set.Clear()
		set.Update(t, value.Tuple(items...))
	} else {
		container.Dict().Clear()
		for pair := range slices.Chunk(items, 2) {
			container.Dict().Set(t, pair[0], pair[1])
		}
	}
	return container
}

type reader struct {
	*bridge
	data       []byte
	containers []Value // in a reply, those of the request come first
}

func (r *reader) take(size int) (taken []byte) {
	taken, r.data = r.data[:size], r.data[size:]
	return taken
}

func (r *reader) float() Value {
	return value.Float(math.Float64frombits(binary.LittleEndian.Uint64(r.take(8))))
}

func (r *reader) value() Value {
	tag := r.take(1)[0]
	switch tag {
	case tagNone:
		return value.None
	case tagTrue, tagFalse:
		return value.Bool(tag == tagTrue)
	case tagInt:
		return value.Int(int64(binary.LittleEndian.Uint64(r.take(8))))
	case tagFloat:
		return r.float()
	}
	switch size := int(binary.LittleEndian.Uint32(r.take(4))); tag {
	case tagStr:
		r.t.CheckString(size)
		return value.Str(string(r.take(size)))
	case tagBytes:
		r.t.CheckString(size)
		return value.Bytes(string(r.take(size)))
	case tagAgain:
		return r.containers[size]
	case tagTuple:
		return value.Tuple(r.items(size, r.value)...)
	case tagForm:
		return r.fromForm(r.items(size, r.value))
	case tagFrozenSet:
		set := fill(r.t, value.NewSet().Value(), r.items(size, r.value))
		set.Set().Frozen = true
		return set
	default:
		return r.container(tag, size)
	}
}

func (r *reader) container(tag byte, size int) Value {
	made, next := value.NewList(nil), r.value
	switch tag {
	case tagDict:
		made = value.NewDict(0).Value()
	case tagSet:
		made = value.NewSet().Value()
	case tagVector:
		next = r.float
	}
	r.containers = append(r.containers, made) // first, since it may hold itself
	return fill(r.t, made, r.items(size, next))
}

func (r *reader) items(size int, next func() Value) []Value {
	r.t.CheckItems(size)
	r.t.Descend()
	items := make([]Value, size)
	for i := range items {
		items[i] = next()
	}
	r.t.Ascend()
	return items
}
