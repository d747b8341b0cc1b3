package functional

import (
	"strings"

	"github.com/jsctl/jsctl/lang/internal/builtins"
	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

func buildOperator(_ *Thread, m *value.Module) {
	for op := value.OpAdd; op <= value.OpGe; op++ {
		name := strings.Trim(op.Method(), "_")
		if !op.IsComparison() {
			m.Func("i"+name+"(a, b)", func(t *Thread, a []Value) Value { return value.InPlace(t, op, a[0], a[1]) })
		}
		if op == value.OpAnd || op == value.OpOr {
			name += "_"
		}
		m.Func(name+"(a, b)", func(t *Thread, a []Value) Value { return value.Binary(t, op, a[0], a[1]) })
	}
	for name, op := range map[string]value.Op{"is_": value.OpIs, "is_not": value.OpIsNot, "concat": value.OpAdd} {
		m.Func(name+"(a, b)", func(t *Thread, a []Value) Value { return value.Binary(t, op, a[0], a[1]) })
	}
	for name, op := range map[string]value.Op{"neg": value.OpNeg, "pos": value.OpPos, "invert": value.OpInvert, "not_": value.OpNot} {
		m.Func(name+"(a)", func(t *Thread, a []Value) Value { return value.Unary(t, op, a[0]) })
	}
	m.Define("abs", builtins.Lookup("abs"))
	m.Func("truth(a)", func(t *Thread, a []Value) Value { return value.Bool(value.Truth(t, a[0])) })
	m.Func("index(a)", func(t *Thread, a []Value) Value { return value.AsInteger(t, a[0], "") })
	m.Func("contains(a, b)", func(t *Thread, a []Value) Value { return value.Bool(value.Contains(t, a[0], a[1])) })
	m.Func("getitem(a, b)", func(t *Thread, a []Value) Value { return value.GetItem(t, a[0], a[1]) })
	m.Func("setitem(a, b, c)", kit.Void(func(t *Thread, a []Value) { value.SetItem(t, a[0], a[1], a[2]) }))
	m.Func("delitem(a, b)", kit.Void(func(t *Thread, a []Value) { value.DelItem(t, a[0], a[1]) }))
	defineGetter(m, "itemgetter", value.GetItem)
	defineGetter(m, "attrgetter", func(t *Thread, x, dotted Value) Value {
		for name := range strings.SplitSeq(value.AsStr(dotted, "attribute name"), ".") {
			x = value.GetAttr(t, x, name)
		}
		return x
	})
	m.Func("methodcaller(name, /, *args, **named)", func(_ *Thread, a []Value) Value {
		name, args, named := value.AsStr(a[0], "method name"), a[1], a[2]
		return kit.Func("methodcaller(obj)", func(t *Thread, a []Value) Value {
			return value.Forward(t, value.GetAttr(t, a[0], name), args, named)
		})
	})
}

func defineGetter(m *value.Module, name string, get func(t *Thread, x, key Value) Value) {
	m.Func(name+"(key, /, *more)", func(_ *Thread, a []Value) Value {
		keys := append([]Value{a[0]}, a[1].Tuple()...)
		return kit.Func(name+"(obj)", func(t *Thread, a []Value) Value {
			if len(keys) == 1 {
				return get(t, a[0], keys[0])
			}
			parts := make([]Value, len(keys))
			for i, key := range keys {
				parts[i] = get(t, a[0], key)
			}
			return value.Tuple(parts...)
		})
	})
}
