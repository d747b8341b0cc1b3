package containers

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildCopy(_ *Thread, m *value.Module) {
	kit.Export(m, kit.NewClass("copy.Error", nil, value.Exception))
	m.Func("copy(x)", func(t *Thread, a []Value) Value { return shallowCopy(t, a[0]) })
	m.Func("deepcopy(x, memo?)", func(t *Thread, a []Value) Value { return copier{t, kit.Named(a[1])}.copy(a[0]) })
}

// isChangeable reports whether an instance has a copy other than itself.
func isChangeable(v Value) bool { return v.Instance() != nil && !value.ClassOf(v).IsEnum() }

func shallowCopy(t *Thread, v Value) Value {
	if own := value.CallSpecial(t, v, "__copy__"); own.IsSet() {
		return own
	}
	switch {
	case isChangeable(v):
		return copyInstance(v.Instance())
	case value.TypeName(v) == "bytearray":
		return value.Apply(t, value.ClassOf(v).Value(), v)
	}
	return copyBuiltin(v)
}

func copyBuiltin(v Value) Value {
	switch v.Kind() {
	case value.KindList:
		return value.NewList(slices.Clone(v.List().Items))
	case value.KindDict:
		return v.Dict().Clone().Value()
	case value.KindSet:
		return v.Set().Clone().Value()
	}
	return v
}

// copyInstance copies the attributes. The copy of a node is a new node, with no edges.
func copyInstance(original *value.Instance) Value {
	made := value.NewInstance(original.Class()).Value()
	if original.Class().Wraps() != nil {
		made = value.NewDerived(original.Class(), copyBuiltin(value.Unwrap(original.Value())))
	}
	for name, v := range original.Attrs() {
		made.Instance().Set(name, v)
	}
	return made
}

// copier makes deep copies. Its memo maps the identity of each original to its copy.
type copier struct {
	t    *Thread
	memo *value.Dict
}

func (c copier) copy(v Value) Value {
	if v.Kind() < value.KindTuple {
		return v
	}
	id := value.Int(int64(value.Identity(v)))
	if known := c.memo.Get(c.t, id); known.IsSet() && !v.IsTuple() {
		return known
	}
	c.t.Poll()
	c.t.Descend()
	made := value.CallSpecial(c.t, v, "__deepcopy__", c.memo.Value())
	switch {
	case made.IsSet():
		c.remember(id, v, made)
	case v.IsTuple():
		made = value.Tuple(c.copyAll(slices.Clone(v.Tuple()))...)
	case value.Unwrap(v).IsTuple() && isChangeable(v):
		made = value.NewDerived(value.ClassOf(v), c.copy(value.Unwrap(v)))
	default:
		// The shallow copy is known before its parts are copied, since they may lead back to it.
		if made = shallowCopy(c.t, v); !made.Same(v) {
			c.remember(id, v, made)
			c.deepen(made)
		}
	}
	c.t.Ascend()
	return made
}

// remember keeps the original too, so that nothing else is given its identity meanwhile.
func (c copier) remember(id, original, made Value) {
	c.memo.Set(c.t, id, made)
	c.memo.Set(c.t, value.Int(-id.Int()), original)
}

func (c copier) copyAll(items []Value) []Value {
	for i, item := range items {
		items[i] = c.copy(item)
	}
	return items
}

// deepen replaces the parts of a shallow copy by their copies.
func (c copier) deepen(made Value) {
	if instance := made.Instance(); instance != nil {
		for name, v := range instance.Attrs() {
			instance.Set(name, c.copy(v))
		}
	}
	if d, ok := made.Object().(*deque); ok {
		c.copyAll(d.ring)
	}
	switch inner := value.Unwrap(made); inner.Kind() {
	case value.KindList:
		c.copyAll(inner.List().Items)
	case value.KindDict:
		shallow := inner.Dict().Clone()
		inner.Dict().Clear()
		for key, v := range shallow.All() {
			inner.Dict().Set(c.t, c.copy(key), c.copy(v))
		}
	case value.KindSet:
		items := c.copyAll(value.Collect(c.t, inner))
		inner.Set().Clear()
		inner.Set().Update(c.t, value.Tuple(items...))
	}
}
