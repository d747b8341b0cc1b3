package builtins

import (
	"slices"
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// byteArray is bytes that can change. What only reads it is done by bytes,
// and the rarer changes by a list of its numbers.
type byteArray struct{ data []byte }

var byteArrayClass = value.NewBuiltinClass("bytearray", nil)

// Freeze implements [value.Storable].
func (b *byteArray) Freeze(*Thread) (string, Value) { return byteArrayClass.Name, b.frozen() }

func makeByteArray(t *Thread, a []Value) Value { return thawed(makeBytes(t, a)) }

// thawed turns the bytes in a result into bytearrays.
func thawed(v Value) Value {
	if list := v.List(); list != nil {
		for i, item := range list.Items {
			list.Items[i] = thawed(item)
		}
	}
	if v.Kind() != value.KindBytes {
		return v
	}
	return value.Wrap(&byteArray{[]byte(v.Str())})
}

func (b *byteArray) frozen() Value       { return value.Bytes(string(b.data)) }
func (b *byteArray) Class() *value.Class { return byteArrayClass }
func (b *byteArray) Len(*Thread) int     { return len(b.data) }

func (b *byteArray) Repr(t *Thread) string         { return "bytearray(" + value.Repr(t, b.frozen()) + ")" }
func (b *byteArray) Iter(t *Thread) value.Iterator { return value.Iter(t, b.frozen()) }

func (b *byteArray) Contains(t *Thread, item Value) bool {
	return value.Contains(t, b.frozen(), plainBytes(item))
}

func (b *byteArray) Binary(t *Thread, op value.Op, other Value, reflected bool) Value {
	x, y := b.frozen(), plainBytes(other)
	if y.Kind() != value.KindBytes && op != value.OpMul {
		return value.Unset
	}
	if reflected {
		x, y = y, x
	}
	result := value.Binary(t, op, x, y)
	if reflected && op == value.OpAdd {
		return result
	}
	return thawed(result)
}

func (b *byteArray) position(t *Thread, key Value) int {
	i := value.AsInt(t, key, "a bytearray's index")
	if i < 0 {
		i += len(b.data)
	}
	if uint(i) >= uint(len(b.data)) {
		value.Raise(value.IndexError, "bytearray index out of range")
	}
	return i
}

func (b *byteArray) GetItem(t *Thread, key Value) Value {
	slice, ok := key.Object().(*value.Slice)
	if !ok {
		return value.Int(int(b.data[b.position(t, key)]))
	}
	first, _, step, count := slice.Indices(t, len(b.data))
	picked := make([]byte, count)
	for i := range picked {
		picked[i] = b.data[first+i*step]
	}
	return value.Wrap(&byteArray{picked})
}

func (b *byteArray) SetItem(t *Thread, key, v Value) {
	slice, isSlice := key.Object().(*value.Slice)
	switch {
	case !v.IsSet():
		b.asList(t, func(list Value) { value.DelItem(t, list, key) })
	case !isSlice:
		b.data[b.position(t, key)] = value.AsByte(t, v)
	default:
		data := bytesFrom(t, v)
		first, _, step, count := slice.Indices(t, len(b.data))
		if count != len(data) {
			b.asList(t, func(list Value) { value.SetItem(t, list, key, value.Bytes(data)) })
			return
		}
		for i := range count {
			b.data[first+i*step] = data[i]
		}
	}
}

func (b *byteArray) asList(t *Thread, change func(list Value)) {
	list := value.NewList(value.Collect(t, b.frozen()))
	change(list)
	b.data = []byte(bytesFrom(t, list))
}

func (b *byteArray) extend(t *Thread, data ...byte) Value {
	t.CheckString(len(b.data) + len(data))
	b.data = append(b.data, data...)
	return value.None
}

func populateByteArray(c *value.Class) {
	of := func(self Value) *byteArray { return selfAs[*byteArray](self, c.Name) }
	c.Method("__thaw__(cls, state)", func(t *Thread, a []Value) Value { return value.Apply(t, a[0], a[1]) })
	for _, name := range value.BytesClass.OwnNames() {
		if method := value.BytesClass.Own(name).Builtin(); method != nil && method.IsMethod && !strings.HasPrefix(name, "__") {
			c.Method(name+"(self, /, *args, **named)", func(t *Thread, a []Value) Value {
				return thawed(value.Forward(t, value.NewMethod(method.Value(), of(a[0]).frozen()), a[1], a[2]))
			})
		}
	}
	for _, name := range []string{"insert", "remove", "reverse", "clear"} {
		c.Method(name+"(self, /, *args)", func(t *Thread, a []Value) Value {
			of(a[0]).asList(t, func(list Value) { value.CallMethod(t, list, name, a[1].Tuple()...) })
			return value.None
		})
	}
	c.Method("append(self, item, /)", func(t *Thread, a []Value) Value { return of(a[0]).extend(t, value.AsByte(t, a[1])) })
	c.Method("extend(self, items, /)", func(t *Thread, a []Value) Value { return of(a[0]).extend(t, []byte(bytesFrom(t, a[1]))...) })
	c.Method("__iadd__(self, other)", func(t *Thread, a []Value) Value {
		of(a[0]).extend(t, []byte(AsBytes(a[1]))...)
		return a[0]
	})
	c.Method("pop(self, index?, /)", func(t *Thread, a []Value) Value {
		b := of(a[0])
		i := b.position(t, a[1].Or(value.Int(-1)))
		item := value.Int(int(b.data[i]))
		b.data = slices.Delete(b.data, i, i+1)
		return item
	})
	c.Method("copy(self)", func(_ *Thread, a []Value) Value { return thawed(of(a[0]).frozen()) })
	c.Define("__hash__", value.None)
	classMethod(c, "fromhex(cls, string, /)", fromHex)
	defineIterable(c)
}
