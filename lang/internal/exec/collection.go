package exec

import (
	"iter"
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) display(e *tree.Display) expr {
	if e.Of == tree.ListOf && !slices.ContainsFunc(e.Items, tree.IsSpread) {
		xs := c.operands(e.Items)
		return func(fr *frame) value.Value {
			list := value.MakeList(len(xs))
			for i, x := range xs {
				list.Items[i] = fr.read(x)
			}
			return list.Value()
		}
	}
	items, at := c.items(e.Items), c.place(e)
	switch e.Of {
	case tree.TupleOf:
		if constants, ok := constantsOf(e.Items); ok {
			return constant(value.Tuple(constants...))
		}
		return func(fr *frame) value.Value { return value.Tuple(items(fr)...) }
	case tree.SetOf:
		return func(fr *frame) value.Value {
			set, members := value.NewSet(), items(fr)
			fr.at = at
			for _, member := range members {
				set.Add(fr.thread, member)
			}
			return set.Value()
		}
	}
	return func(fr *frame) value.Value { return value.NewList(items(fr)) }
}

func constantsOf(list []tree.Expr) (values []value.Value, ok bool) {
	for _, e := range list {
		k, isConst := e.(*tree.Const)
		if !isConst {
			return nil, false
		}
		values = append(values, k.Value)
	}
	return values, true
}

// items compiles the items of a display, which give a new slice.
func (c *compiler) items(list []tree.Expr) func(*frame) []value.Value {
	if slices.ContainsFunc(list, tree.IsSpread) {
		adders := make([]func(*frame, *arguments), len(list))
		for i, item := range list {
			adders[i] = c.argument(tree.Arg{Value: item})
		}
		return func(fr *frame) []value.Value {
			var all arguments
			for _, add := range adders {
				add(fr, &all)
				fr.thread.CheckItems(len(all.positional))
			}
			return all.positional
		}
	}
	xs := c.operands(list)
	return func(fr *frame) []value.Value {
		values := make([]value.Value, len(xs))
		for i, x := range xs {
			values[i] = fr.read(x)
		}
		return values
	}
}

func (c *compiler) dict(e *tree.Dict) expr {
	keys, values, at := make([]expr, len(e.Entries)), make([]expr, len(e.Entries)), c.place(e)
	for i, entry := range e.Entries {
		keys[i], values[i] = c.exprOr(entry.Key, value.Unset), c.expr(entry.Value)
	}
	return func(fr *frame) value.Value {
		d := value.NewDict(len(keys))
		for i := range keys {
			key, v := keys[i](fr), values[i](fr)
			if fr.at = at; key.IsSet() {
				d.Set(fr.thread, key, v)
				continue
			}
			for key, item := range entries(fr.thread, v) {
				d.Set(fr.thread, key, item)
			}
		}
		return d.Value()
	}
}

// entries goes through what ** spreads: a dictionary, or anything with keys() and indexing.
func entries(t *value.Thread, mapping value.Value) iter.Seq2[value.Value, value.Value] {
	if d := mapping.Dict(); d != nil {
		return d.All()
	}
	keys := value.FindAttr(t, mapping, "keys")
	if !keys.IsSet() {
		value.Raise(value.TypeError, "'%s' object is not a mapping", value.ClassOf(mapping).Name)
	}
	return func(yield func(key, v value.Value) bool) {
		for key := range value.Each(t, value.Apply(t, keys)) {
			if !yield(key, value.GetItem(t, mapping, key)) {
				return
			}
		}
	}
}
