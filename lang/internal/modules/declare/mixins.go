package declare

import (
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// lendMethods gives a class of collections.abc the methods that follow from those that a subclass must write.
// A loop, "in" and reversed need none, since they fall back on __getitem__ and __len__.
func lendMethods(c *value.Class) {
	switch c.Name {
	case "Iterator", "Generator":
		c.Method("__iter__(self)", kit.First)
	case "Sequence":
		lendSearches(c)
	case "MutableSequence":
		lendSearches(c)
		lendChanges(c)
	}
}

func lendSearches(c *value.Class) {
	for _, name := range []string{"index", "count"} {
		c.Method(name+"(self, /, *args)", func(t *Thread, a []Value) Value {
			return value.CallMethod(t, value.NewList(value.Collect(t, a[0])), name, a[1].Tuple()...)
		})
	}
}

func lendChanges(c *value.Class) {
	extend := func(t *Thread, a []Value) Value {
		for _, item := range value.Collect(t, a[1]) {
			value.CallMethod(t, a[0], "append", item)
		}
		return a[0]
	}
	c.Method("__iadd__(self, values)", extend)
	c.Method("extend(self, values)", kit.Void(func(t *Thread, a []Value) { extend(t, a) }))
	c.Method("append(self, value)", kit.Void(func(t *Thread, a []Value) {
		value.CallMethod(t, a[0], "insert", value.Int(value.Len(t, a[0])), a[1])
	}))
	c.Method("pop(self, index?)", func(t *Thread, a []Value) Value {
		at := a[1].Or(value.Int(-1))
		item := value.GetItem(t, a[0], at)
		value.DelItem(t, a[0], at)
		return item
	})
	c.Method("remove(self, value)", kit.Void(func(t *Thread, a []Value) {
		value.DelItem(t, a[0], value.CallMethod(t, a[0], "index", a[1]))
	}))
	c.Method("clear(self)", kit.Void(func(t *Thread, a []Value) {
		for range value.Len(t, a[0]) {
			value.CallMethod(t, a[0], "pop")
		}
	}))
	c.Method("reverse(self)", kit.Void(func(t *Thread, a []Value) {
		items := value.Collect(t, a[0])
		for i, item := range items {
			value.SetItem(t, a[0], value.Int(len(items)-1-i), item)
		}
	}))
}
