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
			body = c.loopOver(clause.Target, clause.Iter, body)
		} else {
			outermost = c.loop(clause.Target, clause.Iter, body)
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

func (c *compiler) all(tests []tree.Expr) cond {
	joined := tests[0]
	for _, test := range tests[1:] {
		joined = &tree.Logical{Span: test.At(), X: joined, Y: test}
	}
	return c.cond(joined)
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

// lazyClause is a clause of a generator expression.
type lazyClause struct {
	items expr // nil for the first, which is evaluated at once
	store store
	test  cond // may be nil
	at    place
}

// lazyComprehension is a running generator expression. Its whole state is one
// iterator for each clause entered, so it needs no coroutine.
type lazyComprehension struct {
	machine *Machine
	clauses []lazyClause
	item    expr
	frame   frame
	open    []value.Iterator
}

func (c *compiler) generatorExpression(e *tree.Comprehension, first expr) expr {
	inner, clauses := c.within(c.scope.inner[e]), make([]lazyClause, len(e.Clauses))
	for i, clause := range e.Clauses {
		clauses[i] = lazyClause{store: inner.target(clause.Target), at: c.place(clause.Iter)}
		if i > 0 {
			clauses[i].items = inner.expr(clause.Iter)
		}
		if len(clause.Tests) > 0 {
			clauses[i].test = inner.all(clause.Tests)
		}
	}
	m, compiled := c.machine, inner.finish("<generator>", 0, inner.expr(e.Value))
	return func(fr *frame) value.Value {
		iterable := first(fr)
		fr.at = clauses[0].at
		g := &lazyComprehension{machine: m, clauses: clauses, item: compiled.body}
		g.open = []value.Iterator{value.Iter(fr.thread, iterable)}
		g.frame = frame{slots: make([]value.Value, compiled.size), thread: fr.thread, code: compiled}
		compiled.share(&g.frame, compiled.capture(fr))
		return value.NewIterator("generator", g)
	}
}

// Next implements [value.Iterator].
func (g *lazyComprehension) Next(*value.Thread) value.Value {
	m, open := g.machine, g.open
	if len(open) == 0 {
		return value.Unset
	}
	// If this raises, the generator is over, and its frame may stay on the stack for other calls to use.
	g.open = nil
	displaced := m.push(ballast)
	m.frames[m.depth] = &g.frame
	item, open := g.advance(open)
	m.frames[m.depth] = displaced
	m.depth--
	g.open = open
	return item
}

func (g *lazyComprehension) advance(open []value.Iterator) (value.Value, []value.Iterator) {
	fr := &g.frame
	for len(open) > 0 {
		clause := &g.clauses[len(open)-1]
		fr.at = clause.at
		fr.thread.Poll()
		item := open[len(open)-1].Next(fr.thread)
		if !item.IsSet() {
			open = open[:len(open)-1]
			continue
		}
		if clause.store(fr, item); clause.test != nil && !clause.test(fr) {
			continue
		}
		if len(open) == len(g.clauses) {
			return g.item(fr), open
		}
		next := &g.clauses[len(open)]
		iterable := next.items(fr)
		fr.at = next.at
		open = append(open, value.Iter(fr.thread, iterable))
	}
	return value.Unset, nil
}
