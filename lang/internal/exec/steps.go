package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// Most generators yield only in statements of their own, within ifs and loops. Such a body is
// compiled to a graph of steps, and then all that a paused call must remember is its next step and
// its loops' iterators. Resuming it costs a third of what switching to a [coroutine] does.

// step does one piece of a body and gives the next, or nil to pause or end.
type step struct{ run func(*stepper) *step }

// stepper is a call of such a body.
type stepper struct {
	generator
	frame     frame
	next      *step // nil once it has ended
	item      value.Value
	iterators []value.Iterator // one for each depth of loop
	inner     *generator       // that it is yielding from, if any
}

// stepping is the compiling of one body.
type stepping struct {
	*compiler
	breakTo, continueTo *step
	depth, deepest      int // of loops with iterators
}

// canStep reports whether every yield in the statements stands where a step can pause.
func canStep(body []tree.Stmt) bool {
	return !slices.ContainsFunc(body, func(s tree.Stmt) bool {
		switch s := s.(type) {
		case *tree.Do:
			if y, ok := s.X.(*tree.Yield); ok {
				return y.X != nil && yields(y.X)
			}
		case *tree.If:
			return yields(s.Test) || !canStep(s.Then) || !canStep(s.Else)
		case *tree.While:
			return yields(s.Test) || !canStep(s.Body) || !canStep(s.Step) || !canStep(s.Else)
		case *tree.For:
			return yields(s.Target) || yields(s.Iter) || !canStep(s.Body) || !canStep(s.Else)
		}
		return yields(s)
	})
}

func yields(n tree.Node) (found bool) {
	switch n := n.(type) {
	case *tree.Yield:
		return true
	case *tree.Func:
		return slices.ContainsFunc(n.Params, func(p tree.Param) bool { return p.Default != nil && yields(p.Default) })
	}
	tree.Children(n, func(child tree.Node) { found = found || yields(child) })
	return found
}

// steps compiles statements that are followed by next, and gives the first step.
func (c *stepping) steps(body []tree.Stmt, next *step) *step {
	for _, s := range slices.Backward(body) {
		next = c.step(s, next)
	}
	return next
}

func (c *stepping) step(s tree.Stmt, next *step) *step {
	if !yields(s) {
		return c.plainStep(s, next)
	}
	switch s := s.(type) {
	case *tree.If:
		return c.branch(s.Test, c.steps(s.Then, next), c.steps(s.Else, next))
	case *tree.While:
		head := new(step)
		again := polled(c.place(s.Test), c.steps(s.Step, head))
		*head = *c.branch(s.Test, c.loopSteps(s.Body, again, next), c.steps(s.Else, next))
		return head
	case *tree.For:
		body := func(head *step) *step { return c.loopSteps(s.Body, head, next) }
		return c.open(s.Iter, c.rounds(s.Target, s.Iter, body, c.steps(s.Else, next)))
	}
	y := s.(*tree.Do).X.(*tree.Yield)
	if y.From {
		return c.yieldFrom(y, next)
	}
	return c.yieldStep(c.exprOr(y.X, value.None), c.place(y), next)
}

func (c *stepping) plainStep(s tree.Stmt, next *step) *step {
	plain, breakTo, continueTo := c.stmt(s), c.breakTo, c.continueTo
	return &step{func(g *stepper) *step {
		switch plain(&g.frame) {
		case flowNext:
			return next
		case flowBreak:
			return breakTo
		case flowContinue:
			return continueTo
		}
		g.result = g.frame.result
		return nil
	}}
}

func (c *stepping) branch(condition tree.Expr, then, otherwise *step) *step {
	t := c.test(condition)
	return &step{func(g *stepper) *step {
		if g.frame.passes(t) {
			return then
		}
		return otherwise
	}}
}

//go:noinline
func polled(at place, next *step) *step {
	return &step{func(g *stepper) *step {
		g.frame.at = at
		g.frame.thread.Poll()
		return next
	}}
}

func (c *stepping) loopSteps(body []tree.Stmt, again, after *step) *step {
	outerBreak, outerContinue := c.breakTo, c.continueTo
	c.breakTo, c.continueTo = after, again
	c.loops++
	first := c.steps(body, again)
	c.loops--
	c.breakTo, c.continueTo = outerBreak, outerContinue
	return first
}

// open compiles the step that starts the iterator of [stepping.rounds].
func (c *stepping) open(iterable tree.Expr, head *step) *step {
	x, at, depth := c.expr(iterable), c.place(iterable), c.depth
	return &step{func(g *stepper) *step {
		v := x(&g.frame)
		g.frame.at = at
		g.iterators[depth] = value.Iter(g.frame.thread, v)
		return head
	}}
}

// rounds compiles the head of a loop over an open iterator. Body compiles what follows each item, and leads back to the head.
func (c *stepping) rounds(target, iterable tree.Expr, body func(head *step) *step, after *step) *step {
	head, depth := new(step), c.depth
	c.depth++
	c.deepest = max(c.deepest, c.depth)
	l, first := c.loop(target, iterable, nil), body(head)
	c.depth--
	head.run = func(g *stepper) *step {
		fr := &g.frame
		fr.at = l.at
		fr.thread.Poll()
		item := g.iterators[depth].Next(fr.thread)
		if !item.IsSet() {
			return after
		}
		l.begin(fr, item)
		return first
	}
	return head
}

// ended follows the last statement, so that a pause always has a next step.
var ended = &step{func(*stepper) *step { return nil }}

//go:noinline
func (*stepping) yieldStep(x expr, at place, next *step) *step {
	return &step{func(g *stepper) *step {
		g.item = x(&g.frame)
		g.frame.at, g.next = at, next
		return nil
	}}
}

func (c *stepping) yieldFrom(y *tree.Yield, next *step) *step {
	each, at, depth := new(step), c.place(y), c.depth
	c.deepest = max(c.deepest, depth+1)
	each.run = func(g *stepper) *step {
		if g.frame.at = at; g.inner != nil {
			g.item = g.inner.resume(g.sent, g.thrown)
		} else {
			g.item = g.iterators[depth].Next(g.frame.thread)
		}
		if !g.item.IsSet() {
			g.inner, g.thrown = nil, nil
			return next
		}
		g.next = each
		return nil
	}
	return c.open(y.X, &step{func(g *stepper) *step {
		g.inner, _ = g.iterators[depth].(*generator)
		g.sent = value.None
		return each
	}})
}

// newStepper gives a generator that will run a frame of that code from the first step.
func (m *Machine) newStepper(c *code, first *step, loops int) *stepper {
	g := &stepper{next: first, iterators: make([]value.Iterator, loops)}
	g.generator = generator{machine: m, name: c.name, body: g, result: value.None}
	g.frame = frame{slots: make([]value.Value, c.size), thread: m.thread, code: c}
	return g
}

// proceed implements [resumable].
func (g *stepper) proceed() value.Value {
	m, current := g.machine, g.next
	// If this raises, the generator is over, and its frame may stay on the stack for other calls to use.
	displaced := m.push(ballast)
	m.frames[m.depth] = &g.frame
	if g.thrown != nil && g.inner == nil {
		panic(g.thrown)
	}
	m.addBallast(g.frame.code.weight, g.frame.at)
	for g.item = value.Unset; current != nil; {
		current = current.run(g)
	}
	m.depth -= g.frame.code.weight
	m.frames[m.depth] = displaced
	m.depth--
	return g.item
}

// stepped compiles a generator function's body to one that gives a generator, which takes over the arguments.
func (c *compiler) stepped(body []tree.Stmt) expr {
	m, s := c.machine, &stepping{compiler: c}
	first := s.steps(body, ended)
	return func(fr *frame) value.Value {
		g := m.newStepper(fr.code, first, s.deepest)
		copy(g.frame.slots, fr.slots)
		return value.Wrap(&g.generator)
	}
}

// generatorExpression compiles to the steps of nested loops. The first iterable is evaluated at once, and outside.
func (c *compiler) generatorExpression(e *tree.Comprehension, outermost expr) expr {
	s := &stepping{compiler: c.within(c.scope.inner[e])}
	m, first, at := c.machine, s.clauses(e, 0, ended), c.place(e.Clauses[0].Iter)
	compiled := s.finish("<generator>", 0, nil)
	return func(fr *frame) value.Value {
		iterable := outermost(fr)
		fr.at = at
		g := m.newStepper(compiled, first, s.deepest)
		g.iterators[0] = value.Iter(fr.thread, iterable)
		compiled.share(&g.frame, compiled.capture(fr))
		return value.Wrap(&g.generator)
	}
}

// clauses compiles the loops of e from the ith inwards.
func (c *stepping) clauses(e *tree.Comprehension, i int, after *step) *step {
	if i == len(e.Clauses) {
		return c.yieldStep(c.expr(e.Value), c.place(e.Value), after)
	}
	clause := e.Clauses[i]
	head := c.rounds(clause.Target, clause.Iter, func(head *step) *step {
		body := c.clauses(e, i+1, head)
		for _, condition := range slices.Backward(clause.Tests) {
			body = c.branch(condition, body, head)
		}
		return body
	}, after)
	if i == 0 {
		return head
	}
	return c.open(clause.Iter, head)
}
