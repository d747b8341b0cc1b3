package exec

import (
	"slices"

	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

func (c *compiler) raise(s *tree.Raise) stmt {
	m, at, reach := c.machine, c.place(s), c.reach
	if s.X == nil {
		return func(fr *frame) flow {
			if fr.at = at; fr.thread.Handling == nil {
				value.Raise(value.RuntimeError, "No active exception to reraise")
			}
			return m.throw(fr, reach, raisedAgain(fr.thread.Handling))
		}
	}
	x, cause := c.expr(s.X), c.exprOr(s.Cause, value.Unset)
	return func(fr *frame) flow {
		raised, because := x(fr), cause(fr)
		fr.at = at
		exception, handling := asException(fr.thread, raised), fr.thread.Handling
		if because.Given() {
			because = asException(fr.thread, because)
		}
		if because.IsSet() {
			value.SetAttr(fr.thread, exception, "__cause__", because)
			value.SetAttr(fr.thread, exception, "__suppress_context__", value.True)
		}
		if handling != nil && handling.Exception.Same(exception) {
			return m.throw(fr, reach, raisedAgain(handling))
		} else if handling != nil {
			value.SetAttr(fr.thread, exception, "__context__", handling.Exception)
		}
		return m.throw(fr, reach, &value.Error{Exception: exception})
	}
}

// raisedAgain keeps the trace of where an exception first came from. It takes over
// the room behind that trace, or each of a long chain of handlers would copy it.
func raisedAgain(err *value.Error) *value.Error {
	again := &value.Error{Exception: err.Exception, Trace: err.Trace, Notes: slices.Clip(err.Notes)}
	err.Trace = slices.Clip(err.Trace)
	return again
}

func asException(t *value.Thread, v value.Value) value.Value {
	if class := v.Class(); class != nil && class.IsSubclass(value.BaseException) {
		v = value.Construct(t, class, nil, nil)
	}
	if !value.ClassOf(v).IsSubclass(value.BaseException) {
		value.Raise(value.TypeError, "exceptions must derive from BaseException")
	}
	return v
}

// attempt runs body, and gives the exception that it raised, if any.
func attempt(fr *frame, body stmt) (f flow, err *value.Error) {
	err = fr.thread.Try(func() { f = body(fr) })
	if err == nil {
		err = fr.raised
	}
	if fr.awaits, fr.raised = false, nil; err != nil && err.Fatal != nil {
		panic(err)
	}
	return f, err
}

func (c *compiler) try(s *tree.Try) stmt {
	if len(s.Finally) == 0 {
		return c.tryExcept(s)
	}
	restore := c.reaching(toTry)
	body := c.tryExcept(s)
	restore()
	m, reach, finally := c.machine, c.reach, c.block(s.Finally)
	return func(fr *frame) flow {
		f, err := attempt(fr, body)
		result, at := fr.result, fr.at
		if overruled := finally(fr); overruled != flowNext {
			return overruled
		}
		if fr.result, fr.at = result, at; err != nil {
			return m.throw(fr, reach, err)
		}
		return f
	}
}

type handler struct {
	types  expr // nil catches all
	target store
	body   stmt
}

func (c *compiler) tryExcept(s *tree.Try) stmt {
	if len(s.Handlers) == 0 {
		return c.block(slices.Concat(s.Body, s.Else))
	}
	restore := c.reaching(toTry)
	body := c.block(s.Body)
	restore()
	handlers := make([]handler, len(s.Handlers))
	for i, h := range s.Handlers {
		handlers[i].body = c.block(h.Body)
		if h.Type != nil {
			handlers[i].types = c.expr(h.Type)
		}
		if h.Target != nil {
			handlers[i].target = c.target(h.Target)
		}
	}
	m, reach, otherwise := c.machine, c.reach, c.block(s.Else)
	return func(fr *frame) flow {
		switch f, err := attempt(fr, body); {
		case err != nil:
			return m.handle(fr, handlers, reach, err)
		case f != flowNext:
			return f
		}
		return otherwise(fr)
	}
}

func (m *Machine) handle(fr *frame, handlers []handler, unhandled reach, err *value.Error) flow {
	t, at := fr.thread, fr.at
	for _, h := range handlers {
		if h.types != nil && !value.IsInstance(t, err.Exception, h.types(fr)) {
			continue
		}
		fr.at = at
		err.Trace = append(err.Trace, m.traceLine(fr))
		outer := t.Handling
		t.Handling = err
		if h.target != nil {
			h.target(fr, err.Exception)
		}
		f := h.body(fr)
		t.Handling = outer
		return f
	}
	fr.at = at
	return m.throw(fr, unhandled, err)
}
