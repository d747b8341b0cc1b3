package builtins

import "github.com/jsctl/jsctl/lang/value"

func makeDict(t *Thread, a []Value) Value {
	if source := a[0].Dict(); source != nil && !a[1].IsSet() {
		return source.Clone().Value()
	}
	dict := value.NewDict(0)
	update(t, dict, a)
	return dict.Value()
}

func update(t *Thread, dict *value.Dict, sources []Value) {
	for _, source := range sources {
		if source.IsSet() {
			dict.Update(t, source)
		}
	}
}

func dictOf(self Value) *value.Dict {
	if dict := self.Dict(); dict != nil {
		return dict
	}
	return value.AsDict(self, "self")
}

func populateDict(c *value.Class) {
	c.Method("get(self, key, default?, /)", func(t *Thread, a []Value) Value {
		return dictOf(a[0]).Get(t, a[1]).Or(a[2]).Or(value.None)
	})
	c.Method("setdefault(self, key, default?, /)", func(t *Thread, a []Value) Value {
		v := dictOf(a[0]).Get(t, a[1])
		if !v.IsSet() {
			v = a[2].Or(value.None)
			dictOf(a[0]).Set(t, a[1], v)
		}
		return v
	})
	c.Method("pop(self, key, default?, /)", func(t *Thread, a []Value) Value {
		v := dictOf(a[0]).Delete(t, a[1]).Or(a[2])
		if !v.IsSet() {
			value.RaiseKey(a[1])
		}
		return v
	})
	c.Method("popitem(self)", func(_ *Thread, a []Value) Value {
		key, v := dictOf(a[0]).PopLast()
		if !key.IsSet() {
			value.Raise(value.KeyError, "popitem(): dictionary is empty")
		}
		return value.Tuple(key, v)
	})
	c.Method("update(self, source?, /, **items)", func(t *Thread, a []Value) Value {
		update(t, dictOf(a[0]), a[1:])
		return value.None
	})
	c.Method("clear(self)", func(_ *Thread, a []Value) Value {
		dictOf(a[0]).Clear()
		return value.None
	})
	c.Method("copy(self)", func(_ *Thread, a []Value) Value { return dictOf(a[0]).Clone().Value() })
	c.Method("__reversed__(self)", func(_ *Thread, a []Value) Value { return (&dictView{dictOf(a[0]), keysView}).reversed() })
	for part, name := range [...]string{keysView: "keys", valuesView: "values", itemsView: "items"} {
		c.Method(name+"(self)", func(_ *Thread, a []Value) Value { return value.Wrap(&dictView{dictOf(a[0]), viewPart(part)}) })
	}
	classMethod(c, "fromkeys(cls, iterable, value?, /)", func(t *Thread, a []Value) Value {
		dict := value.Apply(t, a[0])
		for key := range value.Each(t, a[1]) {
			value.SetItem(t, dict, key, a[2].Or(value.None))
		}
		return dict
	})
}

type viewPart uint8

const (
	keysView viewPart = iota
	valuesView
	itemsView
)

var viewClasses = [...]*value.Class{
	keysView:   value.NewBuiltinClass("dict_keys", nil),
	valuesView: value.NewBuiltinClass("dict_values", nil),
	itemsView:  value.NewBuiltinClass("dict_items", nil),
}

// dictView is what keys(), values() or items() gives. It follows the dictionary's changes.
type dictView struct {
	dict *value.Dict
	part viewPart
}

func (v *dictView) Class() *value.Class { return viewClasses[v.part] }
func (v *dictView) Len(*Thread) int     { return v.dict.Len() }

func (v *dictView) Iter(*Thread) value.Iterator { return v.iterator(false) }

func (v *dictView) reversed() Value {
	return value.NewIterator("dict_reverseiterator", v.iterator(true))
}

func (v *dictView) Repr(t *Thread) string {
	return v.Class().Name + "(" + value.Repr(t, value.NewList(value.Collect(t, value.Wrap(v)))) + ")"
}

func (v *dictView) Contains(t *Thread, item Value) bool {
	switch v.part {
	case keysView:
		return v.dict.Get(t, item).IsSet()
	case itemsView:
		if !item.IsTuple() || len(item.Tuple()) != 2 {
			return false
		}
		held := v.dict.Get(t, item.Tuple()[0])
		return held.IsSet() && value.SameOrEqual(t, held, item.Tuple()[1])
	}
	for _, held := range v.dict.All() {
		if value.SameOrEqual(t, held, item) {
			return true
		}
	}
	return false
}

// Binary lets keys and items act as sets.
func (v *dictView) Binary(t *Thread, op value.Op, other Value, reflected bool) Value {
	if v.part == valuesView {
		return value.Unset
	}
	x, y := value.Wrap(v), other
	if reflected {
		x, y = y, x
	}
	otherView, isView := other.Object().(*dictView)
	switch op {
	case value.OpAnd, value.OpOr, value.OpSub, value.OpXor:
		return newSet(t, x).Combine(t, op, newSet(t, y)).Value()
	case value.OpGt, value.OpGe:
		x, y = y, x
	}
	if !op.IsComparison() || op == value.OpNe || value.Unwrap(other).Set() == nil && (!isView || otherView.part == valuesView) {
		return value.Unset
	}
	spare := value.Len(t, y) - value.Len(t, x)
	if spare < 0 || spare > 0 && op == value.OpEq || spare == 0 && (op == value.OpLt || op == value.OpGt) {
		return value.False
	}
	return value.Bool(!anyIn(t, x, y, false))
}

// anyIn reports whether any of the items is in the container, or whether any is not.
func anyIn(t *Thread, items, container Value, in bool) bool {
	for item := range value.Each(t, items) {
		if value.Contains(t, container, item) == in {
			return true
		}
	}
	return false
}

func isDisjoint(t *Thread, a []Value) Value { return value.Bool(!anyIn(t, a[1], a[0], true)) }

func populateView(c *value.Class) {
	defineIterable(c)
	c.Method("__reversed__(self)", func(_ *Thread, a []Value) Value { return selfAs[*dictView](a[0], c.Name).reversed() })
	c.Method("isdisjoint(self, other, /)", isDisjoint)
}

func (v *dictView) iterator(backward bool) value.Iterator {
	cursor := v.dict.Cursor(backward)
	switch v.part {
	case valuesView:
		return (*valueIterator)(&cursor)
	case itemsView:
		return (*itemIterator)(&cursor)
	}
	return &cursor
}

type (
	valueIterator value.DictCursor
	itemIterator  value.DictCursor
)

func (it *valueIterator) Next(*Thread) Value {
	_, v := (*value.DictCursor)(it).NextItem()
	return v
}

func (it *itemIterator) Next(t *Thread) Value { return pairOf(it.NextPair(t)) }

func (it *itemIterator) NextPair(*Thread) (key, v Value) { return (*value.DictCursor)(it).NextItem() }
