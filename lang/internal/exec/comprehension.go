package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// comprehension compiles to nested loops in the enclosing frame, which add to a container in a temporary.
func (c *compiler) comprehension(e *tree.Comprehension) expr {
	first := c.expr(e.Clauses[0].Iter)
	if e.Of == tree.GeneratorOf {
		return c.generatorExpression(e, first)
	}
	result, outer := c.reserve(1), c.scope
	c.scope = outer.inner[e]
	defer func() { c.scope = outer }()
	begin, body := freshen(c.scope), c.collect(e, result)
	var outermost *loop
	for i, clause := range slices.Backward(e.Clauses) {
		if len(clause.Tests) > 0 {
			body = when(c.all(clause.Tests), body)
		}
		if i > 0 {
			body = c.loopOver(clause.Target, clause.Iter, []stmt{body})
		} else {
			outermost = c.loop(clause.Target, clause.Iter, []stmt{body})
		}
	}
	return func(fr *frame) value.Value {
		iterable := first(fr)
		made := emptyCollection(fr.thread, e, iterable)
		begin(fr)
		fr.slots[result] = made
		outermost.over(fr, iterable)
		return made
	}
}

func emptyCollection(t *value.Thread, e *tree.Comprehension, iterable value.Value) value.Value {
	switch e.Of {
	case tree.SetOf:
		return value.NewSet().Value()
	case tree.DictOf:
		return value.NewDict(0).Value()
	}
	if len(e.Clauses) > 1 || len(e.Clauses[0].Tests) > 0 {
		return value.NewList(nil)
	}
	return value.NewList(make([]value.Value, 0, knownLength(t, iterable)))
}

// knownLength is the length of a list, or of a range that a list could hold; otherwise 0.
func knownLength(t *value.Thread, iterable value.Value) int {
	if l := iterable.List(); l != nil {
		return len(l.Items)
	}
	if r, ok := iterable.Object().(*value.Range); ok && r.Count() <= uint64(t.Limits.ListItems) {
		return int(r.Count())
	}
	return 0
}

func (c *compiler) all(tests []tree.Expr) *test {
	joined := tests[0]
	for _, next := range tests[1:] {
		joined = &tree.Logical{Span: next.At(), X: joined, Y: next}
	}
	return c.test(joined)
}

// collect compiles the adding of one item to the container in slot result.
func (c *compiler) collect(e *tree.Comprehension, result int) stmt {
	key, x, at := c.exprOr(e.Key, value.Unset), c.expr(e.Value), c.place(e)
	switch e.Of {
	case tree.SetOf:
		return func(fr *frame) flow {
			member := x(fr)
			fr.at = at
			fr.slots[result].Set().Add(fr.thread, member)
			return flowNext
		}
	case tree.DictOf:
		return func(fr *frame) flow {
			k, v := key(fr), x(fr)
			fr.at = at
			fr.slots[result].Dict().Set(fr.thread, k, v)
			return flowNext
		}
	}
	return func(fr *frame) flow {
		item, list := x(fr), fr.slots[result].List()
		if len(list.Items) == cap(list.Items) {
			fr.at = at
			fr.thread.CheckItems(len(list.Items) + 1)
			list.Items = slices.Grow(list.Items, max(4, len(list.Items)/2))
		}
		list.Items = append(list.Items, item)
		return flowNext
	}
}
