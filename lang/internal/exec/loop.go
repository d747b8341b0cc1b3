package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) loopJump(s tree.Stmt, word string, f flow) stmt {
	if c.loops == 0 {
		c.fail(s, "%q is outside a loop", word)
	}
	return jump(f)
}

func (c *compiler) loopBody(body []tree.Stmt) stmt {
	c.loops++
	defer func() { c.loops-- }()
	return c.block(body)
}

// endsLoop reports whether a round that ended in f is the last.
func endsLoop(f flow) bool { return f != flowNext && f != flowContinue }

// afterLoop is the flow of a loop that was ended by f.
func afterLoop(f flow) flow {
	if f == flowBreak {
		return flowNext
	}
	return f
}

func (c *compiler) while(s *tree.While) stmt {
	test, body, otherwise, at := c.cond(s.Test), c.loopBody(s.Body), c.block(s.Else), c.place(s.Test)
	var step stmt
	if len(s.Step) > 0 {
		step = c.block(s.Step)
	}
	return func(fr *frame) flow {
		for test(fr) {
			if f := body(fr); endsLoop(f) {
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
	items, otherwise := c.expr(s.Iter), c.block(s.Else)
	l := c.loop(s.Target, s.Iter, c.loopBody(s.Body))
	return func(fr *frame) flow {
		if f := l.over(fr, items(fr)); f != flowNext {
			return afterLoop(f)
		}
		return otherwise(fr)
	}
}

// loop runs a body for each item of an iterable.
type loop struct {
	slot  int // of the target if it is a plain local, else -1
	store store
	body  stmt
	at    place
}

func (c *compiler) loop(target, iterable tree.Expr, body stmt) *loop {
	l := &loop{slot: -1, store: c.target(target), body: body, at: c.place(iterable)}
	if slot, isLocal := c.local(target); isLocal && c.scope.owner == nil {
		l.slot = slot
	}
	return l
}

func (l *loop) round(fr *frame, item value.Value) flow {
	fr.thread.Poll()
	if l.slot >= 0 {
		fr.slots[l.slot] = item
	} else {
		l.store(fr, item)
	}
	return l.body(fr)
}

// over gives the flow that ended the loop, or flowNext if the items ran out.
func (l *loop) over(fr *frame, iterable value.Value) flow {
	fr.at = l.at
	if list := iterable.List(); list != nil {
		for i := 0; i < len(list.Items); i++ {
			if f := l.round(fr, list.Items[i]); endsLoop(f) {
				return f
			}
		}
		return flowNext
	}
	if r, ok := iterable.Object().(*value.Range); ok && r.Step == 1 {
		for i := r.Start; i < r.Stop; i++ {
			if f := l.round(fr, value.Int(i)); endsLoop(f) {
				return f
			}
		}
		return flowNext
	}
	for items := value.Iter(fr.thread, iterable); ; fr.at = l.at {
		item := items.Next(fr.thread)
		if !item.IsSet() {
			return flowNext
		}
		if f := l.round(fr, item); endsLoop(f) {
			return f
		}
	}
}
