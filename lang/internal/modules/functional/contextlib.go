package functional

import (
	"io"

	"github.com/jsctl/jsctl/lang/internal/modules/kit"
	"github.com/jsctl/jsctl/lang/value"
)

// manager is a context manager made of two Go functions.
// Exit is given the exception or None, and reports whether it has dealt with it.
type manager struct {
	enter func(t *Thread) Value
	exit  func(t *Thread, exception Value) bool
}

func (m *manager) Class() *value.Class { return managerClass }

var managerClass = kit.NewClass("contextlib.ContextManager", func(class *value.Class) {
	c := kit.Members[*manager]{Class: class}
	c.Def("__enter__(self)", func(t *Thread, m *manager, _ []Value) Value { return m.enter(t) })
	c.Def("__exit__(self, kind, exception, traceback)", func(t *Thread, m *manager, a []Value) Value { return value.Bool(m.exit(t, a[1])) })
})

func managing(entered Value, exit func(t *Thread, exception Value) bool) Value {
	return value.Wrap(&manager{func(*Thread) Value { return entered }, exit})
}

// factory is a generator function that contextmanager has decorated.
type factory struct{ wrapper }

var factoryClass = kit.NewClass("contextlib.contextmanager", bindLikeFunction)

func (f *factory) Class() *value.Class { return factoryClass }

func (f *factory) Call(t *Thread, args []Value, names []string) Value {
	generator := callWrapped(t, f.fn, args, names)
	steps := value.Iter(t, generator)
	enter := func(t *Thread) Value {
		entered := steps.Next(t)
		if !entered.IsSet() {
			value.Raise(value.RuntimeError, "generator didn't yield")
		}
		return entered
	}
	return value.Wrap(&manager{enter, func(t *Thread, exception Value) bool {
		if exception.Given() {
			return throwInto(t, generator, exception)
		}
		if steps.Next(t).IsSet() {
			value.Raise(value.RuntimeError, "generator didn't stop")
		}
		return false
	}})
}

// throwInto reports whether the generator handled the exception and finished.
func throwInto(t *Thread, generator, exception Value) bool {
	switch err := t.Try(func() { value.CallMethod(t, generator, "throw", exception) }); {
	case err == nil:
		value.Raise(value.RuntimeError, "generator didn't stop after throw()")
	case err.Fatal == nil && err.Exception.Same(exception):
		return false
	case !err.Is(value.StopIteration):
		panic(err)
	}
	return true
}

func buildContextlib(_ *Thread, m *value.Module) {
	kit.Export(m, exitStackClass)
	for _, name := range []string{"contextmanager", "asynccontextmanager"} {
		m.Func(name+"(func)", func(_ *Thread, a []Value) Value { return value.Wrap(&factory{wrapper{fn: a[0]}}) })
	}
	m.Func("nullcontext(enter_result?)", func(_ *Thread, a []Value) Value {
		return managing(a[0].Or(value.None), func(*Thread, Value) bool { return false })
	})
	m.Func("suppress(*exceptions)", func(_ *Thread, a []Value) Value {
		classes := a[0]
		return managing(value.None, func(t *Thread, exception Value) bool {
			return exception.Given() && value.IsInstance(t, exception, classes)
		})
	})
	m.Func("closing(thing)", func(_ *Thread, a []Value) Value {
		thing := a[0]
		return managing(thing, func(t *Thread, _ Value) bool {
			value.CallMethod(t, thing, "close")
			return false
		})
	})
	m.Func("redirect_stdout(new_target)", func(t *Thread, a []Value) Value { return redirect(t, &t.Stdout, a[0]) })
	m.Func("redirect_stderr(new_target)", func(t *Thread, a []Value) Value { return redirect(t, &t.Stderr, a[0]) })
}

func redirect(t *Thread, stream *io.Writer, target Value) Value {
	var previous []io.Writer
	enter := func(*Thread) Value {
		previous = append(previous, *stream)
		*stream = &diversion{t, stream, *stream, target}
		return target
	}
	return value.Wrap(&manager{enter, func(*Thread, Value) bool {
		if last := len(previous) - 1; last >= 0 {
			*stream, previous = previous[last], previous[:last]
		}
		return false
	}})
}

// diversion passes what is written to a standard stream on to a program's file.
type diversion struct {
	t        *Thread
	stream   *io.Writer
	previous io.Writer
	target   Value
}

func (d *diversion) Write(text []byte) (int, error) {
	*d.stream = d.previous // the target may itself print
	defer func() { *d.stream = d }()
	value.CallMethod(d.t, d.target, "write", value.Str(string(text)))
	return len(text), nil
}

type exitStack struct {
	exits []func(t *Thread, exception Value) bool
}

func (s *exitStack) Class() *value.Class { return exitStackClass }

var exitStackClass = kit.NewClass("contextlib.ExitStack", func(class *value.Class) {
	kit.Constructor(class, "", func(*Thread, []Value) Value { return value.Wrap(new(exitStack)) })
	c := kit.Members[*exitStack]{Class: class}
	c.Method("__enter__(self)", kit.First)
	c.Def("__exit__(self, kind, exception, traceback)", func(t *Thread, s *exitStack, a []Value) Value { return value.Bool(s.unwind(t, a[1])) })
	c.Do("close(self)", func(t *Thread, s *exitStack, _ []Value) { s.unwind(t, value.None) })
	c.Def("pop_all(self)", func(_ *Thread, s *exitStack, _ []Value) Value {
		moved := &exitStack{s.exits}
		s.exits = nil
		return value.Wrap(moved)
	})
	c.Def("enter_context(self, cm)", func(t *Thread, s *exitStack, a []Value) Value {
		exit, entered := value.GetAttr(t, a[0], "__exit__"), value.CallMethod(t, a[0], "__enter__")
		s.exits = append(s.exits, func(t *Thread, exception Value) bool {
			kind := value.None
			if exception.Given() {
				kind = value.ClassOf(exception).Value()
			}
			return value.Truth(t, value.Apply(t, exit, kind, exception, value.None))
		})
		return entered
	})
	c.Def("callback(self, callback, /, *args, **named)", func(_ *Thread, s *exitStack, a []Value) Value {
		fn, args, named := a[0], a[1], a[2]
		s.exits = append(s.exits, func(t *Thread, _ Value) bool {
			value.Forward(t, fn, args, named)
			return false
		})
		return fn
	})
})

// unwind runs the exits, last first, each with the exception that the later ones left.
func (s *exitStack) unwind(t *Thread, exception Value) bool {
	var raised *value.Error
	for len(s.exits) > 0 {
		exit := s.exits[len(s.exits)-1]
		s.exits = s.exits[:len(s.exits)-1]
		err := t.Try(func() {
			if exit(t, exception) {
				exception, raised = value.None, nil
			}
		})
		if err != nil && err.Fatal != nil {
			panic(err)
		} else if err != nil {
			exception, raised = err.Exception, err
		}
	}
	if raised != nil {
		panic(raised)
	}
	return exception.IsNone()
}
