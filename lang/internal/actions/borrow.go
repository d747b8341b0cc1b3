package actions

import (
	"strings"

	"github.com/jsctl/jsctl/lang/value"
)

// borrow defines an action as the function of that name in a module that keeps no state. The
// signature lists all the function's parameters in order, and convert makes its result a classic value.
func (s *set) borrow(module *value.Module, signature string, convert func(*value.Thread, value.Value) value.Value) {
	name, _, _ := strings.Cut(signature, "(")
	fn := module.Get(name).Builtin().Fn
	s.define(signature, func(t *value.Thread, a []value.Value) value.Value { return convert(t, fn(t, a)) })
}

// tuplesAsLists converts a function's new result, since classic Jac has no tuples.
func tuplesAsLists(t *value.Thread, v value.Value) value.Value {
	if !v.IsTuple() && v.List() == nil {
		return v
	}
	t.Descend()
	defer t.Ascend()
	items := value.Collect(t, v)
	for i, item := range items {
		items[i] = tuplesAsLists(t, item)
	}
	return value.NewList(items)
}
