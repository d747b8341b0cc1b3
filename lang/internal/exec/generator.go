package exec

import (
	"github.com/jsctl/jsctl/lang/internal/tree"
	"github.com/jsctl/jsctl/lang/value"
)

// generator is a call that runs a piece at a time.
type generator struct {
	machine *Machine
	name    string
	body    resumable

	begun, active, done bool
	sent                value.Value  // what the pending yield gives
	thrown              *value.Error // or what it raises
	result              value.Value
}

// resumable is the body of a generator: a [stepper] or a [coroutine].
type resumable interface {
	// proceed runs to the next yield and gives its item, or runs to the end and gives Unset.
	proceed() value.Value
}

var generatorClass = value.NewBuiltinClass("generator", nil)

func init() { generatorClass.Populate(defineGeneratorMethods) }

func (g *generator) Class() *value.Class               { return generatorClass }
func (g *generator) Repr(*value.Thread) string         { return "<generator object " + g.name + ">" }
func (g *generator) Iter(*value.Thread) value.Iterator { return g }
func (g *generator) Next(*value.Thread) value.Value    { return g.resume(value.None, nil) }

// resume runs the generator to its next yield, and gives Unset if it ends instead.
func (g *generator) resume(sent value.Value, thrown *value.Error) value.Value {
	if g.active {
		value.Raise(value.ValueError, "generator already executing")
	}
	if g.done = g.done || !g.begun && thrown != nil; g.done {
		if thrown != nil {
			panic(thrown)
		}
		return value.Unset
	}
	g.begun, g.active, g.sent, g.thrown = true, true, sent, thrown
	item, raised := g.proceed()
	if g.active, g.done = false, !item.IsSet(); raised != nil {
		passOn(raised)
	}
	return item
}

// proceed catches what the body raises. A panic passed on from within the deferred
// call would keep the stack, which makes a long chain of generators take quadratic time.
func (g *generator) proceed() (item value.Value, raised any) {
	returned := false
	defer func() {
		if !returned {
			raised = recover()
		}
	}()
	item = g.body.proceed()
	returned = true
	return item, nil
}

// passOn raises what a generator's body raised, but not a StopIteration, which would pass for its end.
func passOn(raised any) {
	if err, ok := raised.(*value.Error); ok && err.Is(value.StopIteration) {
		stop := err.Exception
		err.Exception = value.NewException(value.RuntimeError, value.Str("generator raised StopIteration"))
		err.Exception.Instance().Set("__cause__", stop)
	}
	panic(raised)
}

// step is resume as programs see it: the end is a StopIteration that carries the result.
func (g *generator) step(sent value.Value, thrown *value.Error) value.Value {
	item := g.resume(sent, thrown)
	if item.IsSet() {
		return item
	}
	var args []value.Value
	if !g.result.IsNone() {
		args, g.result = append(args, g.result), value.None
	}
	panic(&value.Error{Exception: value.NewException(value.StopIteration, args...)})
}

func (g *generator) close(t *value.Thread) {
	err := t.Try(func() {
		if g.resume(value.None, &value.Error{Exception: value.NewException(value.GeneratorExit)}).IsSet() {
			value.Raise(value.RuntimeError, "generator ignored GeneratorExit")
		}
	})
	if err != nil && !err.Is(value.GeneratorExit) {
		panic(err)
	}
}

func defineGeneratorMethods(class *value.Class) {
	self := func(v value.Value) *generator {
		g, ok := v.Object().(*generator)
		if !ok {
			value.Raise(value.TypeError, "a generator is needed, not '%s'", value.ClassOf(v).Name)
		}
		return g
	}
	class.Method("__iter__(self)", func(_ *value.Thread, args []value.Value) value.Value { return args[0] })
	class.Method("__next__(self)", func(_ *value.Thread, args []value.Value) value.Value {
		return self(args[0]).step(value.None, nil)
	})
	class.Method("send(self, value)", func(_ *value.Thread, args []value.Value) value.Value {
		g := self(args[0])
		if !g.begun && !args[1].IsNone() {
			value.Raise(value.TypeError, "can't send non-None value to a just-started generator")
		}
		return g.step(args[1], nil)
	})
	class.Method("throw(self, exception)", func(t *value.Thread, args []value.Value) value.Value {
		return self(args[0]).step(value.None, &value.Error{Exception: asException(t, args[1])})
	})
	class.Method("close(self)", func(t *value.Thread, args []value.Value) value.Value {
		self(args[0]).close(t)
		return value.None
	})
}

func (c *compiler) yield(e *tree.Yield) expr {
	if c.scope.kind != functionScope {
		c.fail(e, `"yield" must stand directly in a function`)
	}
	m, x, at := c.machine, c.exprOr(e.X, value.None), c.place(e)
	return func(fr *frame) value.Value {
		v := x(fr)
		if fr.at = at; e.From {
			return m.running.delegate(fr.thread, v)
		}
		return m.running.pause(v)
	}
}

// delegate is "yield from". To another generator it passes on what is sent and thrown, and gives its result.
func (co *coroutine) delegate(t *value.Thread, iterable value.Value) value.Value {
	inner, isGenerator := iterable.Object().(*generator)
	if !isGenerator {
		for item := range value.Each(t, iterable) {
			co.pause(item)
		}
		return value.None
	}
	for item := inner.Next(t); item.IsSet(); item = inner.resume(co.sent, co.thrown) {
		if !co.yield(item) {
			value.Abort(errAbandoned)
		}
	}
	return inner.result
}
