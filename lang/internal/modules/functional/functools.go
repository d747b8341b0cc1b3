package functional

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildFunctools(_ *Thread, m *value.Module) {
	kit.Export(m, partialClass, cachedPropertyClass)
	m.Func("reduce(function, iterable, initial?)", func(t *Thread, a []Value) Value {
		total := a[2]
		for item := range value.Each(t, a[1]) {
			if total.IsSet() {
				item = value.Apply(t, a[0], total, item)
			}
			total = item
		}
		if !total.IsSet() {
			value.Raise(value.TypeError, "reduce() of empty iterable with no initial value")
		}
		return total
	})
	m.Func("update_wrapper(wrapper, wrapped)", func(t *Thread, a []Value) Value { return updateWrapper(t, a[0], a[1]) })
	m.Func("wraps(wrapped)", func(_ *Thread, a []Value) Value {
		wrapped := a[0]
		return kit.Func("wraps(wrapper)", func(t *Thread, a []Value) Value { return updateWrapper(t, a[0], wrapped) })
	})
	m.Func("cache(user_function)", func(_ *Thread, a []Value) Value { return newCache(a[0], -1, false) })
	m.Func("lru_cache(maxsize?, typed?)", lruCache)
	m.Func("cmp_to_key(mycmp)", func(_ *Thread, a []Value) Value {
		compare := a[0]
		return kit.Func("K(obj)", func(_ *Thread, a []Value) Value { return value.Wrap(&sortKey{compare, a[0]}) })
	})
	m.Func("singledispatch(func)", func(_ *Thread, a []Value) Value {
		return value.Wrap(&generic{wrapper{fn: a[0]}, map[*value.Class]Value{}})
	})
	m.Func("total_ordering(cls)", totalOrdering)
}

func updateWrapper(t *Thread, wrapper, wrapped Value) Value {
	for _, name := range []string{"__module__", "__name__", "__qualname__", "__doc__"} {
		if v := value.FindAttr(t, wrapped, name); v.IsSet() {
			value.SetAttr(t, wrapper, name, v)
		}
	}
	if fn := wrapped.Function(); fn != nil && fn.Attrs != nil {
		for name, v := range fn.Attrs.All() {
			value.SetAttr(t, wrapper, value.ToStr(t, name), v)
		}
	}
	value.SetAttr(t, wrapper, "__wrapped__", wrapped)
	return wrapper
}

// attributes lets a program set attributes on a Go object, as it can on a function.
type attributes struct{ own value.Dict }

func (a *attributes) Attr(_ *Thread, name string) Value { return a.own.GetStr(name) }

func (a *attributes) SetAttr(t *Thread, name string, v Value) {
	if v.IsSet() {
		a.own.SetStr(name, v)
	} else {
		a.own.Delete(t, value.Str(name))
	}
}

// wrapper is a function in place of another, whose name and documentation it shows.
type wrapper struct {
	attributes
	fn Value
}

func (w *wrapper) Attr(t *Thread, name string) Value {
	own := w.attributes.Attr(t, name)
	switch {
	case own.IsSet():
	case name == "__wrapped__":
		return w.fn
	case name == "__name__", name == "__qualname__", name == "__doc__":
		return value.FindAttr(t, w.fn, name)
	}
	return own
}

// bindLikeFunction makes an object in a class a method of the class's instances.
func bindLikeFunction(c *value.Class) {
	c.Method("__get__(self, instance, owner?)", func(_ *Thread, a []Value) Value {
		if a[1].IsNone() {
			return a[0]
		}
		return value.NewMethod(a[0], a[1])
	})
}

type partial struct {
	attributes
	fn, args Value
	keywords *value.Dict
}

var partialClass = kit.NewClass("functools.partial", func(class *value.Class) {
	kit.Constructor(class, "func, /, *args, **keywords", func(_ *Thread, a []Value) Value {
		if !builtins.IsCallable(a[0]) {
			value.Raise(value.TypeError, "the first argument must be callable")
		}
		return value.Wrap(&partial{fn: a[0], args: a[1], keywords: kit.Named(a[2])})
	})
	c := kit.Members[*partial]{Class: class}
	c.Get("func", func(p *partial) Value { return p.fn })
	c.Get("args", func(p *partial) Value { return p.args })
	c.Get("keywords", func(p *partial) Value { return p.keywords.Value() })
})

func (p *partial) Class() *value.Class { return partialClass }

func (p *partial) Call(t *Thread, args []Value, names []string) Value {
	positional, keywords := len(args)-len(names), p.keywords
	if len(names) > 0 {
		keywords = keywords.Clone()
		for i, name := range names {
			keywords.SetStr(name, args[positional+i])
		}
	}
	t.Descend()
	result := value.Forward(t, p.fn, value.Tuple(slices.Concat(p.args.Tuple(), args[:positional])...), keywords.Value())
	t.Ascend()
	return result
}

func (p *partial) Repr(t *Thread) string {
	args, names := value.Spread(p.args, p.keywords.Value())
	return kit.CallRepr(t, "functools.partial", append([]Value{p.fn}, args...), names)
}

type sortKey struct{ compare, item Value }

var sortKeyClass = kit.NewClass("functools.KeyWrapper", nil)

func (k *sortKey) Class() *value.Class { return sortKeyClass }

func (k *sortKey) Binary(t *Thread, op value.Op, other Value, reflected bool) Value {
	o, ok := other.Object().(*sortKey)
	if !ok || reflected || !op.IsComparison() {
		return value.Unset
	}
	return value.Binary(t, op, value.Apply(t, k.compare, k.item, o.item), value.Int(0))
}

func totalOrdering(_ *Thread, a []Value) Value {
	c, ops := kit.OwnClass(a[0]), []value.Op{value.OpLt, value.OpLe, value.OpGt, value.OpGe}
	known := slices.IndexFunc(ops, func(op value.Op) bool { return c.Lookup(op.Method()).IsSet() })
	kit.Require(known >= 0, "must define at least one ordering operation: < > <= >=")
	root := ops[known]
	for _, op := range ops {
		if c.Lookup(op.Method()).IsSet() {
			continue
		}
		c.Method(op.Method()+"(self, other)", func(t *Thread, a []Value) Value {
			holds := value.CallMethod(t, a[0], root.Method(), a[1])
			if holds.Same(value.NotImplemented) {
				return holds
			}
			if value.Equal(t, a[0], a[1]) {
				return kit.Ordered(op, 0, false)
			}
			return kit.Ordered(op, 1, value.Truth(t, holds) == (root <= value.OpLe))
		})
	}
	return a[0]
}

type cachedProperty struct {
	wrapper
	name string
}

func (p *cachedProperty) Class() *value.Class { return cachedPropertyClass }

var cachedPropertyClass = kit.NewClass("functools.cached_property", func(class *value.Class) {
	kit.Constructor(class, "func", func(_ *Thread, a []Value) Value { return value.Wrap(&cachedProperty{wrapper: wrapper{fn: a[0]}}) })
	c := kit.Members[*cachedProperty]{Class: class}
	c.Do("__set_name__(self, owner, name)", func(_ *Thread, p *cachedProperty, a []Value) { p.name = value.AsStr(a[1], "name") })
	c.Method("__get__(self, instance, owner?)", func(t *Thread, a []Value) Value {
		if a[1].IsNone() {
			return a[0]
		}
		p := kit.Self[*cachedProperty](a[0])
		result := value.Apply(t, p.fn, a[1])
		kit.Instance(a[1]).Set(p.name, result)
		return result
	})
})
