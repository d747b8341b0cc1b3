package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// A Go panic takes as long as dozens of calls. So an exception that has not far to go takes
// a short cut, as a flow: from a raise to a try in the same function, and to a statement of a
// try's body from the function that it calls, or the dictionary that it looks in.

// reach is how far a flow can carry an exception from the statement being compiled.
type reach int

const (
	toCaller reach = iota // as a return, if the caller awaits it
	toTry                 // as flowRaise
	nowhere               // no flow leaves an expression, or the step of a loop
)

// reaching sets the reach of what is compiled next.
func (c *compiler) reaching(r reach) (restore func()) {
	outer := c.reach
	c.reach = r
	return func() { c.reach = outer }
}

// throw ends a statement with an exception, in the quickest way that is open.
func (m *Machine) throw(fr *frame, r reach, err *value.Error) flow {
	if r == toTry {
		fr.raised = err
		return flowRaise
	}
	if r == toCaller && m.depth > 1 && m.frames[m.depth-1].awaits {
		err.Trace = append(err.Trace, m.traceLine(fr))
		m.frames[m.depth-1].raised, fr.result = err, value.None
		return flowReturn
	}
	panic(err)
}

// guarded compiles a statement of a try's body whose value may come by a short cut. It gives nil for any other.
func (c *compiler) guarded(s tree.Stmt) stmt {
	switch s := s.(type) {
	case *tree.Do:
		if let, ok := s.X.(*tree.Let); ok {
			return c.guarded(&tree.Assign{Span: let.Span, Target: let.Target, Value: let.Value})
		}
		if x := c.fallible(s.X); x != nil {
			return unlessRaised(x, func(*frame, value.Value) {}, flowNext)
		}
	case *tree.Return:
		if x := c.fallible(s.X); x != nil {
			return unlessRaised(x, func(fr *frame, v value.Value) { fr.result = v }, flowReturn)
		}
	case *tree.Assign:
		if x := c.fallible(s.Value); x != nil {
			return unlessRaised(x, c.target(s.Target), flowNext)
		}
	case *tree.Update:
		return c.guardedUpdate(s)
	}
	return nil
}

func (c *compiler) guardedUpdate(s *tree.Update) stmt {
	if _, isName := s.Target.(*tree.Name); !isName {
		return nil
	}
	y := c.fallible(s.Value)
	if y == nil {
		return nil
	}
	x, write := c.operand(s.Target), c.target(s.Target)
	general := &operation{op: s.Op, at: c.place(s), inPlace: s.InPlace}
	return func(fr *frame) flow {
		a, b := fr.read(x), y(fr)
		if fr.awaits = false; fr.raised != nil {
			return flowRaise
		}
		write(fr, general.onAny(fr, a, b))
		return flowNext
	}
}

//go:noinline
func unlessRaised(x expr, use store, then flow) stmt {
	return func(fr *frame) flow {
		v := x(fr)
		if fr.awaits = false; fr.raised != nil {
			return flowRaise
		}
		use(fr, v)
		return then
	}
}

// fallible compiles a call or a look-up that may leave its exception in the frame. It gives nil for anything else.
func (c *compiler) fallible(e tree.Expr) expr {
	defer c.nest()()
	switch e := e.(type) {
	case *tree.Call:
		return c.call(e, true)
	case *tree.Index:
		if _, isSlice := e.Key.(*tree.Slice); !isSlice {
			return c.lookUp(e)
		}
	}
	return nil
}

func (c *compiler) lookUp(e *tree.Index) expr {
	x, key, at := c.operand(e.X), c.operand(e.Key), c.place(e)
	return func(fr *frame) value.Value {
		container, k := fr.read(x), fr.read(key)
		d := container.Dict()
		if d == nil || fr.thread.Handling != nil { // within a handler, the exception needs a __context__
			return getItem(fr, at, container, k)
		}
		fr.at = at
		v := d.Get(fr.thread, k)
		if !v.IsSet() {
			fr.raised = &value.Error{Exception: value.NewException(value.KeyError, k)}
		}
		return v
	}
}
