package containers

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// deque is a ring of items.
type deque struct {
	ring    []Value // its length is zero or a power of two
	head    int
	size    int
	most    int // or -1
	changes int
}

func (d *deque) Class() *value.Class { return dequeClass }
func (d *deque) Len(*Thread) int     { return d.size }
func (d *deque) at(i int) *Value     { return &d.ring[(d.head+i)&(len(d.ring)-1)] }

func (d *deque) items() []Value {
	items := make([]Value, d.size)
	copy(items[copy(items, d.ring[d.head:]):], d.ring)
	return items
}

func (d *deque) push(t *Thread, item Value, left bool) {
	if d.size == d.most {
		if d.most == 0 {
			return
		}
		d.pop(!left)
	}
	if d.size == len(d.ring) {
		t.CheckItems(d.size + 1)
		grown := make([]Value, max(8, 2*d.size))
		copy(grown[copy(grown, d.ring[d.head:]):], d.ring[:d.head])
		d.ring, d.head = grown, 0
	}
	if left {
		d.head = (d.head - 1) & (len(d.ring) - 1)
		*d.at(0) = item
	} else {
		*d.at(d.size) = item
	}
	d.size++
	d.changes++
}

func (d *deque) pop(left bool) Value {
	if d.size == 0 {
		value.Raise(value.IndexError, "pop from an empty deque")
	}
	d.size--
	d.changes++
	slot := d.at(d.size)
	if left {
		slot = d.at(0)
		d.head = (d.head + 1) & (len(d.ring) - 1)
	}
	item := *slot
	*slot = value.Unset
	return item
}

func (d *deque) extend(t *Thread, items Value, left bool) *deque {
	if items.Object() == value.Object(d) {
		items = value.NewList(d.items())
	}
	for item := range value.Each(t, items) {
		d.push(t, item, left)
	}
	return d
}

// rotate moves n items from the right end to the left, or the other way round if that is shorter.
func (d *deque) rotate(t *Thread, n int) {
	if d.size == 0 {
		return
	}
	n = (n%d.size + d.size) % d.size
	toLeft := n <= d.size/2
	for range min(n, d.size-n) {
		d.push(t, d.pop(!toLeft), toLeft)
	}
}

func (d *deque) delete(t *Thread, i int) {
	d.rotate(t, -i)
	d.pop(true)
	d.rotate(t, i)
}

func (d *deque) position(t *Thread, key Value) int {
	if !key.IsInt() && !value.Index(t, key).IsSet() {
		value.Raise(value.TypeError, "sequence index must be integer, not '%s'", value.TypeName(key))
	}
	i := value.AsInt(t, key, "")
	if i < 0 {
		i += d.size
	}
	if i < 0 || i >= d.size {
		value.Raise(value.IndexError, "deque index out of range")
	}
	return i
}

func (d *deque) GetItem(t *Thread, key Value) Value { return *d.at(d.position(t, key)) }

func (d *deque) SetItem(t *Thread, key, v Value) {
	if i := d.position(t, key); v.IsSet() {
		*d.at(i) = v
	} else {
		d.delete(t, i)
	}
}

func (d *deque) Iter(*Thread) value.Iterator {
	next, changes := 0, d.changes
	return value.IteratorFunc(func(*Thread) Value {
		if d.changes != changes {
			value.Raise(value.RuntimeError, "deque mutated during iteration")
		}
		if next == d.size {
			return value.Unset
		}
		next++
		return *d.at(next - 1)
	})
}

func (d *deque) clone() *deque {
	return &deque{ring: slices.Clone(d.ring), head: d.head, size: d.size, most: d.most}
}

func (d *deque) maxlen() Value {
	if d.most < 0 {
		return value.None
	}
	return value.Int(d.most)
}

func (d *deque) Binary(t *Thread, op value.Op, other Value, reflected bool) Value {
	o, ok := other.Object().(*deque)
	switch {
	case op == value.OpMul:
		return value.Wrap((&deque{most: d.most}).extend(t, value.Binary(t, op, value.NewList(d.items()), other), false))
	case !ok || reflected:
	case op == value.OpAdd:
		return value.Wrap(d.clone().extend(t, other, false))
	case op.IsComparison():
		return value.Binary(t, op, value.NewList(d.items()), value.NewList(o.items()))
	}
	return value.Unset
}

func (d *deque) Freeze(*Thread) (string, Value) {
	return "collections.deque", value.Tuple(value.NewList(d.items()), d.maxlen())
}

func populateDeque(class *value.Class) {
	kit.Constructor(class, "iterable?, maxlen?", func(t *Thread, a []Value) Value {
		d := &deque{most: kit.IntOr(t, a[1], -1)}
		kit.Require(d.most >= 0 || !a[1].Given(), "maxlen must be non-negative")
		return value.Wrap(d.extend(t, a[0].Or(value.Tuple()), false))
	})
	kit.ThawByCall(class)
	c := kit.Members[*deque]{Class: class}
	c.Define("__hash__", value.None)
	c.Get("maxlen", (*deque).maxlen)
	for suffix, left := range map[string]bool{"": false, "left": true} {
		c.Do("append"+suffix+"(self, x)", func(t *Thread, d *deque, a []Value) { d.push(t, a[0], left) })
		c.Do("extend"+suffix+"(self, iterable)", func(t *Thread, d *deque, a []Value) { d.extend(t, a[0], left) })
		c.Def("pop"+suffix+"(self)", func(_ *Thread, d *deque, _ []Value) Value { return d.pop(left) })
	}
	c.Do("rotate(self, n?)", func(t *Thread, d *deque, a []Value) { d.rotate(t, kit.IntOr(t, a[0], 1)) })
	c.Do("clear(self)", func(_ *Thread, d *deque, _ []Value) { *d = deque{most: d.most, changes: d.changes + 1} })
	c.Do("reverse(self)", func(_ *Thread, d *deque, _ []Value) {
		for i, j := 0, d.size-1; i < j; i, j = i+1, j-1 {
			*d.at(i), *d.at(j) = *d.at(j), *d.at(i)
		}
	})
	for _, name := range []string{"copy", "__copy__"} {
		c.Def(name+"(self)", func(_ *Thread, d *deque, _ []Value) Value { return value.Wrap(d.clone()) })
	}
	c.Method("__iadd__(self, other)", func(t *Thread, a []Value) Value {
		kit.Self[*deque](a[0]).extend(t, a[1], false)
		return a[0]
	})
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		d := kit.Self[*deque](a[0])
		args, names := []Value{value.NewList(d.items()), d.maxlen()}, []string{"maxlen"}
		if d.most < 0 {
			args, names = args[:1], nil
		}
		return value.Str(kit.ReprOnce(t, a[0], func() string { return kit.CallRepr(t, "deque", args, names) }))
	})
	defineDequeSearches(c)
}

func defineDequeSearches(c kit.Members[*deque]) {
	find := func(t *Thread, d *deque, item Value) int {
		i := value.Find(t, d.items(), item)
		if i < 0 {
			value.Raise(value.ValueError, "%s is not in deque", value.Repr(t, item))
		}
		return i
	}
	c.Def("index(self, x)", func(t *Thread, d *deque, a []Value) Value { return value.Int(find(t, d, a[0])) })
	c.Do("remove(self, x)", func(t *Thread, d *deque, a []Value) { d.delete(t, find(t, d, a[0])) })
	c.Def("count(self, x)", func(t *Thread, d *deque, a []Value) Value {
		return value.CallMethod(t, value.NewList(d.items()), "count", a[0])
	})
	c.Do("insert(self, i, x)", func(t *Thread, d *deque, a []Value) {
		i := value.AsInt(t, a[0], "")
		if d.size == d.most {
			value.Raise(value.IndexError, "deque already at its maximum size")
		}
		if i < 0 {
			i += d.size
		}
		i = max(0, min(i, d.size))
		d.rotate(t, -i)
		d.push(t, a[1], true)
		d.rotate(t, i)
	})
}
