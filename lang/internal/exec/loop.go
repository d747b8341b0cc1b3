package exec

import (
	"github.com/jsctl/jsctl/lang/graph"
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) loopJump(s tree.Stmt, word string, f flow) stmt {
	if c.loops == 0 {
		c.fail(s, "%q is outside a loop", word)
	}
	return jump(f)
}

func (c *compiler) loopBody(body []tree.Stmt) []stmt {
	c.loops++
	defer func() { c.loops-- }()
	return c.statements(body)
}

// round runs the body of a loop once. It gives the flow that ends the loop, or flowNext.
func (fr *frame) round(body []stmt) flow {
	for _, s := range body {
		if f := run(s, fr); f == flowContinue {
			break
		} else if f != flowNext {
			return f
		}
	}
	return flowNext
}

// run is apart so that Go inlines its caller; see [frame.read].
func run(s stmt, fr *frame) flow { return s(fr) }

// afterLoop is the flow of a loop that was ended by f.
func afterLoop(f flow) flow {
	if f == flowBreak {
		return flowNext
	}
	return f
}

func (c *compiler) while(s *tree.While) stmt {
	t, body, otherwise, at := c.test(s.Test), c.loopBody(s.Body), c.block(s.Else), c.place(s.Test)
	var step stmt
	if len(s.Step) > 0 {
		restore := c.reaching(nowhere)
		step = c.block(s.Step)
		restore()
	}
	return func(fr *frame) flow {
		for fr.passes(t) {
			if f := fr.round(body); f != flowNext {
				return afterLoop(f)
			}
			if step != nil {
				step(fr)
			}
			fr.at = at
			fr.thread.Poll()
		}
		return otherwise(fr)
	}
}

func (c *compiler) forIn(s *tree.For) stmt {
	rounds, otherwise := c.loopOver(s.Target, s.Iter, c.loopBody(s.Body)), c.block(s.Else)
	return func(fr *frame) flow {
		if f := rounds(fr); f != flowNext {
			return afterLoop(f)
		}
		return otherwise(fr)
	}
}

// loopOver compiles the evaluating of an iterable and then [loop.over]. A range or a reference is not made into a value first.
func (c *compiler) loopOver(target, iterable tree.Expr, body []stmt) stmt {
	defer c.nest()()
	l := c.loop(target, iterable, body)
	if call, ok := iterable.(*tree.Call); ok && isCallOf(call, "range", 1, 3) {
		return c.rangeLoop(call, l)
	}
	if r := c.nodesOf(iterable); r != nil {
		return func(fr *frame) flow {
			s := r.search(fr)
			f := l.overNodes(fr, s.nodes)
			r.machine.putSearch(s)
			return f
		}
	}
	items := c.operand(iterable)
	return func(fr *frame) flow { return l.over(fr, fr.read(items)) }
}

// loop runs a body for each item of an iterable.
type loop struct {
	slot  int // of the target if it is a plain local, else -1
	store store
	pair  []store // of the target's two parts, if it is two names
	body  []stmt
	at    place
}

func (c *compiler) loop(target, iterable tree.Expr, body []stmt) *loop {
	l := &loop{slot: -1, store: c.target(target), body: body, at: c.place(iterable)}
	if slot, ok := c.ownSlot(target); ok {
		l.slot = slot
	}
	if d, ok := target.(*tree.Display); ok && len(d.Items) == 2 && isName(d.Items[0]) && isName(d.Items[1]) {
		l.pair = []store{c.target(d.Items[0]), c.target(d.Items[1])}
	}
	return l
}

func isName(e tree.Expr) bool {
	_, ok := e.(*tree.Name)
	return ok
}

// begin gives the target its item. It is in two parts as [frame.read] is.
func (l *loop) begin(fr *frame, item value.Value) { assignSlotOr(fr, l.slot, l.store, item) }

func assignSlotOr(fr *frame, slot int, otherwise store, v value.Value) {
	if slot >= 0 {
		fr.slots[slot] = v
	} else {
		otherwise(fr, v)
	}
}

// over gives the flow that ended the loop, or flowNext if the items ran out.
func (l *loop) over(fr *frame, iterable value.Value) flow {
	fr.at = l.at
	if list := iterable.List(); list != nil {
		for i := 0; i < len(list.Items); i++ {
			fr.thread.Poll()
			l.begin(fr, list.Items[i])
			if f := fr.round(l.body); f != flowNext {
				return f
			}
		}
		return flowNext
	}
	if iterable.IsTuple() {
		for _, item := range iterable.Tuple() {
			fr.thread.Poll()
			l.begin(fr, item)
			if f := fr.round(l.body); f != flowNext {
				return f
			}
		}
		return flowNext
	}
	if r, ok := iterable.Object().(*value.Range); ok {
		return l.overRange(fr, *r)
	}
	items := value.Iter(fr.thread, iterable)
	if pairs, ok := items.(value.PairIterator); ok && l.pair != nil {
		return l.overPairs(fr, pairs)
	}
	for ; ; fr.at = l.at {
		fr.thread.Poll()
		item := items.Next(fr.thread)
		if !item.IsSet() {
			return flowNext
		}
		l.begin(fr, item)
		if f := fr.round(l.body); f != flowNext {
			return f
		}
	}
}

func (l *loop) overRange(fr *frame, r value.Range) flow {
	for n, left := r.Start, r.Count(); left > 0; n, left = n+r.Step, left-1 {
		fr.thread.Poll()
		l.begin(fr, value.Int(n))
		if f := fr.round(l.body); f != flowNext {
			return f
		}
	}
	return flowNext
}

func (l *loop) overPairs(fr *frame, pairs value.PairIterator) flow {
	for ; ; fr.at = l.at {
		fr.thread.Poll()
		first, second := pairs.NextPair(fr.thread)
		if !first.IsSet() {
			return flowNext
		}
		l.pair[0](fr, first)
		l.pair[1](fr, second)
		if f := fr.round(l.body); f != flowNext {
			return f
		}
	}
}

func (l *loop) overNodes(fr *frame, nodes []*graph.Node) flow {
	for _, n := range nodes {
		fr.thread.Poll()
		l.begin(fr, n.Value())
		if f := fr.round(l.body); f != flowNext {
			return f
		}
	}
	return flowNext
}
