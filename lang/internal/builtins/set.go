package builtins

import "github.com/jsctl/jsctl/lang/value"

func newSet(t *Thread, iterable Value) *value.Set {
	set := value.NewSet()
	if iterable.IsSet() {
		set.Update(t, iterable)
	}
	return set
}

func makeSet(t *Thread, a []Value) Value { return newSet(t, a[0]).Value() }

func makeFrozenSet(t *Thread, a []Value) Value {
	set := newSet(t, a[0])
	set.Frozen = true
	return set.Value()
}

// asSet copies only what is not a set already.
func asSet(t *Thread, iterable Value) *value.Set {
	if set := value.Unwrap(iterable).Set(); set != nil {
		return set
	}
	return newSet(t, iterable)
}

// setOf returns the set that a method may change.
func setOf(self Value) *value.Set {
	set := value.Unwrap(self).Set()
	if set == nil || set.Frozen {
		raiseWrongSelf(self, "set")
	}
	return set
}

func change(t *Thread, set *value.Set, op value.Op, others []Value) *value.Set {
	for _, other := range others {
		if op == value.OpOr {
			set.Update(t, other)
		} else {
			set.Change(t, op, asSet(t, other))
		}
	}
	return set
}

var setOperations = [...]struct {
	op           value.Op
	name, update string
}{
	{value.OpOr, "union", "update"},
	{value.OpAnd, "intersection", "intersection_update"},
	{value.OpSub, "difference", "difference_update"},
	{value.OpXor, "symmetric_difference", "symmetric_difference_update"},
}

func populateFrozenSet(c *value.Class) {
	core := coreClass{c}
	for _, operation := range setOperations {
		core.special(operation.name+"(self, *others)", func(t *Thread, self Value, a []Value) Value {
			op, others := operation.op, a[0].Tuple()
			if op == value.OpOr || len(others) == 0 {
				return change(t, self.Set().Clone(), op, others).Value()
			}
			return change(t, self.Set().Combine(t, op, asSet(t, others[0])), op, others[1:]).Value()
		})
	}
	core.special("copy(self)", func(_ *Thread, self Value, _ []Value) Value { return self.Set().Clone().Value() })
	core.special("issubset(self, other, /)", func(t *Thread, self Value, a []Value) Value {
		return value.Bool(self.Set().IsSubset(t, asSet(t, a[0])))
	})
	core.special("issuperset(self, other, /)", func(t *Thread, self Value, a []Value) Value {
		return value.Bool(!anyIn(t, a[0], self, false))
	})
	c.Method("isdisjoint(self, other, /)", isDisjoint)
}

func populateSet(c *value.Class) {
	populateFrozenSet(c)
	for _, operation := range setOperations {
		c.Method(operation.update+"(self, *others)", func(t *Thread, a []Value) Value {
			change(t, setOf(a[0]), operation.op, a[1].Tuple())
			return value.None
		})
	}
	c.Method("add(self, item, /)", func(t *Thread, a []Value) Value {
		setOf(a[0]).Add(t, a[1])
		return value.None
	})
	c.Method("discard(self, item, /)", func(t *Thread, a []Value) Value {
		setOf(a[0]).Remove(t, a[1])
		return value.None
	})
	c.Method("remove(self, item, /)", func(t *Thread, a []Value) Value {
		if !setOf(a[0]).Remove(t, a[1]) {
			value.RaiseKey(a[1])
		}
		return value.None
	})
	c.Method("pop(self)", func(_ *Thread, a []Value) Value {
		item := setOf(a[0]).Pop()
		if !item.IsSet() {
			value.Raise(value.KeyError, "pop from an empty set")
		}
		return item
	})
	c.Method("clear(self)", func(_ *Thread, a []Value) Value {
		setOf(a[0]).Clear()
		return value.None
	})
}
