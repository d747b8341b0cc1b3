package builtins

import (
	"math"
	"slices"

	"github.com/jsctl/jsctl/lang/value"
)

func makeList(t *Thread, a []Value) Value {
	return value.NewList(value.Collect(t, a[0].Or(value.Tuple())))
}

func makeTuple(t *Thread, a []Value) Value {
	if a[0].IsTuple() {
		return a[0]
	}
	return value.Tuple(value.Collect(t, a[0].Or(value.Tuple()))...)
}

func listOf(self Value) *value.List {
	if list := self.List(); list != nil {
		return list
	}
	return value.AsList(self, "self")
}

// clampIndex fits an index into a sequence as a slice's bound is fitted.
func clampIndex(i, length int) int {
	if i < 0 {
		i += length
	}
	return min(max(i, 0), length)
}

// populateSequence defines what lists and tuples share.
func populateSequence(c *value.Class) {
	core := coreClass{c}
	core.special("count(self, value, /)", func(t *Thread, self Value, a []Value) Value {
		count := 0
		for _, item := range value.Items(t, self) {
			if value.SameOrEqual(t, item, a[0]) {
				count++
			}
		}
		return value.Int(count)
	})
	core.special("index(self, value, start?, stop?, /)", func(t *Thread, self Value, a []Value) Value {
		items := value.Items(t, self)
		start := clampIndex(value.SliceBound(t, a[1], 0), len(items))
		stop := clampIndex(value.SliceBound(t, a[2], math.MaxInt), len(items))
		i := value.Find(t, items[start:max(start, stop)], a[0])
		if i < 0 && self.IsTuple() {
			value.Raise(value.ValueError, "tuple.index(x): x not in tuple")
		} else if i < 0 {
			value.Raise(value.ValueError, "%s is not in list", value.Repr(t, a[0]))
		}
		return value.Int(start + i)
	})
}

func populateList(c *value.Class) {
	populateSequence(c)
	c.Method("append(self, object, /)", func(t *Thread, a []Value) Value {
		listOf(a[0]).Append(t, a[1])
		return value.None
	})
	c.Method("extend(self, iterable, /)", func(t *Thread, a []Value) Value {
		listOf(a[0]).Extend(t, a[1])
		return value.None
	})
	c.Method("insert(self, index, object, /)", func(t *Thread, a []Value) Value {
		list, index := listOf(a[0]), value.AsInt(t, a[1], "")
		index = clampIndex(index, len(list.Items))
		list.Append(t, a[2])
		copy(list.Items[index+1:], list.Items[index:])
		list.Items[index] = a[2]
		return value.None
	})
	c.Method("pop(self, index?, /)", popItem)
	c.Method("remove(self, value, /)", func(t *Thread, a []Value) Value {
		list := listOf(a[0])
		i := value.Find(t, list.Items, a[1])
		if i < 0 || i >= len(list.Items) {
			value.Raise(value.ValueError, "list.remove(x): x not in list")
		}
		list.Remove(i)
		return value.None
	})
	c.Method("clear(self)", func(_ *Thread, a []Value) Value {
		listOf(a[0]).Items = nil
		return value.None
	})
	c.Method("copy(self)", func(_ *Thread, a []Value) Value { return value.NewList(slices.Clone(listOf(a[0]).Items)) })
	c.Method("reverse(self)", func(_ *Thread, a []Value) Value {
		slices.Reverse(listOf(a[0]).Items)
		return value.None
	})
	c.Method("sort(self, *, key?, reverse?)", func(t *Thread, a []Value) Value {
		list := listOf(a[0])
		items := list.Items
		Sort(t, items, a[1], isOn(t, a[2]))
		modified := len(list.Items) != len(items)
		if list.Items = items; modified {
			value.Raise(value.ValueError, "list modified during sort")
		}
		return value.None
	})
}

func popItem(t *Thread, a []Value) Value {
	list, i := listOf(a[0]), intOr(t, a[1], -1)
	if i < 0 {
		i += len(list.Items)
	}
	if len(list.Items) == 0 {
		value.Raise(value.IndexError, "pop from empty list")
	} else if uint(i) >= uint(len(list.Items)) {
		value.Raise(value.IndexError, "pop index out of range")
	}
	return list.Remove(i)
}
