package containers

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// Mapping and MutableMapping are the classes of collections.abc. They give a class that has
// __getitem__, __iter__ and __len__ (and __setitem__ and __delitem__) the other methods of a dictionary.
var (
	Mapping        = acceptingDicts(kit.NewClass("collections.abc.Mapping", populateMapping))
	MutableMapping = acceptingDicts(kit.NewClass("collections.abc.MutableMapping", populateMutableMapping, Mapping))

	userDictClass = kit.NewClass("collections.UserDict", populateUserDict, MutableMapping)
	chainMapClass = kit.NewClass("collections.ChainMap", populateChainMap, MutableMapping)
)

func acceptingDicts(c *value.Class) *value.Class {
	c.InstanceCheck = func(_ *Thread, v Value) bool { return value.Unwrap(v).Dict() != nil }
	return c
}

// lookUp gives Unset for a key that the mapping lacks.
func lookUp(t *Thread, mapping, key Value) (found Value) {
	t.Catch(value.KeyError, func() { found = value.GetItem(t, mapping, key) })
	return found
}

// snapshot copies any mapping into a dictionary.
func snapshot(t *Thread, mapping Value) Value {
	t.Descend()
	dict := new(value.Dict)
	for key := range value.Each(t, mapping) {
		dict.Set(t, key, value.GetItem(t, mapping, key))
	}
	t.Ascend()
	return dict.Value()
}

func populateMapping(c *value.Class) {
	c.Method("get(self, key, default?)", func(t *Thread, a []Value) Value { return lookUp(t, a[0], a[1]).Or(a[2]).Or(value.None) })
	c.Method("__contains__(self, key)", func(t *Thread, a []Value) Value { return value.Bool(lookUp(t, a[0], a[1]).IsSet()) })
	for _, view := range []string{"keys", "values", "items"} {
		c.Method(view+"(self)", func(t *Thread, a []Value) Value { return value.CallMethod(t, snapshot(t, a[0]), view) })
	}
	c.Method("__eq__(self, other)", func(t *Thread, a []Value) Value {
		return value.Bool(value.IsInstance(t, a[1], c.Value()) && value.Equal(t, snapshot(t, a[0]), snapshot(t, a[1])))
	})
	c.Define("__hash__", value.None)
}

// updateMapping takes the mapping, and then the sources of its new items, any of which may be absent.
func updateMapping(t *Thread, a []Value) {
	for _, source := range a[1:] {
		if source.Given() {
			for key, v := range value.Apply(t, value.DictClass.Value(), source).Dict().All() {
				value.SetItem(t, a[0], key, v)
			}
		}
	}
}

func populateMutableMapping(c *value.Class) {
	c.Method("update(self, other?, /, **items)", kit.Void(updateMapping))
	c.Method("pop(self, key, default?)", func(t *Thread, a []Value) Value {
		found := lookUp(t, a[0], a[1])
		if found.IsSet() {
			value.DelItem(t, a[0], a[1])
		} else if !a[2].IsSet() {
			value.RaiseKey(a[1])
		}
		return found.Or(a[2])
	})
	c.Method("setdefault(self, key, default?)", func(t *Thread, a []Value) Value {
		found := lookUp(t, a[0], a[1])
		if !found.IsSet() {
			found = a[2].Or(value.None)
			value.SetItem(t, a[0], a[1], found)
		}
		return found
	})
	c.Method("clear(self)", kit.Void(func(t *Thread, a []Value) {
		for _, key := range value.Collect(t, a[0]) {
			value.DelItem(t, a[0], key)
		}
	}))
}

// defineView makes a mapping of the one that read gives. Changes go to the one that write gives.
func defineView(c *value.Class, read, write func(t *Thread, self Value) Value) {
	c.Method("__len__(self)", func(t *Thread, a []Value) Value { return value.Int(value.Len(t, read(t, a[0]))) })
	c.Method("__iter__(self)", func(t *Thread, a []Value) Value { return value.IterValue(t, read(t, a[0])) })
	c.Method("__setitem__(self, key, value)", kit.Void(func(t *Thread, a []Value) { value.SetItem(t, write(t, a[0]), a[1], a[2]) }))
	c.Method("__delitem__(self, key)", kit.Void(func(t *Thread, a []Value) { value.DelItem(t, write(t, a[0]), a[1]) }))
	c.Method("__missing__(self, key)", kit.Void(func(_ *Thread, a []Value) { value.RaiseKey(a[1]) }))
}

func populateUserDict(c *value.Class) {
	data := func(t *Thread, self Value) Value { return value.AsDict(value.GetAttr(t, self, "data"), "data").Value() }
	defineView(c, data, data)
	c.Method("__init__(self, source?, /, **items)", kit.Void(func(t *Thread, a []Value) {
		value.SetAttr(t, a[0], "data", new(value.Dict).Value())
		updateMapping(t, a)
	}))
	c.Method("__getitem__(self, key)", func(t *Thread, a []Value) Value {
		if found := data(t, a[0]).Dict().Get(t, a[1]); found.IsSet() {
			return found
		}
		return value.CallMethod(t, a[0], "__missing__", a[1])
	})
	c.Method("__contains__(self, key)", func(t *Thread, a []Value) Value { return value.Bool(value.Contains(t, data(t, a[0]), a[1])) })
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value { return value.Str(value.Repr(t, data(t, a[0]))) })
}

func chainOf(t *Thread, self Value) []Value {
	maps := value.AsList(value.GetAttr(t, self, "maps"), "maps").Items
	kit.Require(len(maps) > 0, "a ChainMap needs at least one mapping")
	return slices.Clone(maps)
}

func populateChainMap(c *value.Class) {
	merged := func(t *Thread, self Value) Value {
		all := new(value.Dict)
		for _, mapping := range slices.Backward(chainOf(t, self)) {
			all.Update(t, snapshot(t, mapping))
		}
		return all.Value()
	}
	defineView(c, merged, func(t *Thread, self Value) Value { return chainOf(t, self)[0] })
	c.Method("__init__(self, *maps)", kit.Void(func(t *Thread, a []Value) {
		maps := slices.Clone(a[1].Tuple())
		if len(maps) == 0 {
			maps = []Value{new(value.Dict).Value()}
		}
		value.SetAttr(t, a[0], "maps", value.NewList(maps))
	}))
	c.Method("__getitem__(self, key)", func(t *Thread, a []Value) Value {
		t.Descend()
		defer t.Ascend()
		for _, mapping := range chainOf(t, a[0]) {
			if found := lookUp(t, mapping, a[1]); found.IsSet() {
				return found
			}
		}
		return value.CallMethod(t, a[0], "__missing__", a[1])
	})
	c.Method("new_child(self, m?)", func(t *Thread, a []Value) Value {
		return value.Construct(t, value.ClassOf(a[0]), slices.Insert(chainOf(t, a[0]), 0, a[1].Or(new(value.Dict).Value())), nil)
	})
	c.Getter("parents", func(t *Thread, self Value) Value {
		return value.Construct(t, value.ClassOf(self), chainOf(t, self)[1:], nil)
	})
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		return value.Str(kit.CallRepr(t, value.TypeName(a[0]), chainOf(t, a[0]), nil))
	})
}
