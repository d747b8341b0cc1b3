package exec

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// filter is a compiled [tree.Filter]. Its type is evaluated once for all candidates, into a temporary.
type filter struct {
	types     expr // may be nil
	typesSlot int
	typeTest  typeTest
	where     cond // may be nil
	candidate int
}

type filters []filter

func (c *compiler) filters(list ...tree.Filter) filters {
	var compiled filters
	for _, f := range list {
		if f.Type == nil && f.Where == nil {
			continue
		}
		one := filter{typesSlot: c.reserve(1), candidate: c.reserve(1)}
		if f.Type != nil {
			one.types, one.typeTest.at = c.expr(f.Type), c.place(f.Type)
		}
		if f.Where != nil {
			outer := c.candidate
			c.candidate = one.candidate
			one.where = c.cond(f.Where)
			c.candidate = outer
		}
		compiled = append(compiled, one)
	}
	return compiled
}

func (list filters) prepare(fr *frame) {
	for i := range list {
		if f := &list[i]; f.types != nil {
			fr.slots[f.typesSlot] = f.types(fr)
		}
	}
}

func (list filters) pass(fr *frame, candidate value.Value, class *value.Class) bool {
	for i := range list {
		f := &list[i]
		if f.types != nil && !f.typeTest.passes(fr, class, fr.slots[f.typesSlot]) {
			return false
		}
		if f.where != nil {
			if fr.slots[f.candidate] = candidate; !f.where(fr) {
				return false
			}
		}
	}
	return true
}

// keep leaves the nodes that pass, in place.
func (list filters) keep(fr *frame, nodes []*graph.Node) []*graph.Node {
	kept := nodes[:0]
	for _, n := range nodes {
		if list.pass(fr, n.Value(), n.Class()) {
			kept = append(kept, n)
		}
	}
	return kept
}

func (c *compiler) selection(e *tree.Select) expr {
	if r := c.nodesOf(e); r != nil {
		return r.list
	}
	x, test, at := c.expr(e.X), c.filters(e.Filter), c.place(e)
	return func(fr *frame) value.Value {
		iterable := x(fr)
		test.prepare(fr)
		fr.at = at
		var kept []value.Value
		for item := range value.Each(fr.thread, iterable) {
			if test.pass(fr, item, value.ClassOf(item)) {
				kept = append(kept, item)
			}
		}
		return value.NewList(kept)
	}
}
