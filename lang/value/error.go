package value

import (
	"fmt"

	"github.com/jsctl/jsctl/lang/source"
)

// Error is a Jac exception on its way up the stack.
type Error struct {
	// Exception is the instance that a handler receives.
	Exception Value
	// Fatal, when set, is a reason to stop that no handler may catch: an interrupt, a damaged session.
	Fatal error
	// Trace is the calls that the exception has left so far, innermost first.
	Trace []TraceLine
	// Notes are further lines for the user, such as the values in a failed assertion.
	Notes []string
}

// TraceLine is one call in a trace.
type TraceLine struct {
	Name string      // of the function or ability
	At   source.Span // what it was running
}

// Raise throws a new exception of the given class.
func Raise(class *Class, format string, args ...any) {
	Throw(NewException(class, Str(fmt.Sprintf(format, args...))))
}

// Throw throws an exception instance.
func Throw(exception Value) { panic(&Error{Exception: exception}) }

// Abort ends the run for a reason that the program cannot handle.
func Abort(reason error) { panic(&Error{Fatal: reason}) }

// Is reports whether the exception is of the given class or a subclass.
func (e *Error) Is(class *Class) bool {
	return e.Fatal == nil && ClassOf(e.Exception).IsSubclass(class)
}

// Try runs body and returns what it raised, or nil. A caller that does not
// handle the error passes it on with panic(err).
func (t *Thread) Try(body func()) (err *Error) {
	depth, nesting, scratch, handling := 0, t.nesting, len(t.scratch), t.Handling
	if t.Calls != nil {
		depth = t.Calls.Depth()
	}
	printing, finished := len(t.printing), false
	defer func() {
		if finished {
			return
		}
		raised := recover()
		if raised == nil {
			return // the goroutine is exiting
		}
		var ok bool
		if err, ok = raised.(*Error); !ok {
			err = &Error{Fatal: newInternalError(raised)}
		}
		err.follows(t.Handling)
		t.nesting, t.scratch, t.Handling = nesting, t.scratch[:scratch], handling
		t.printing = t.printing[:min(printing, len(t.printing))]
		if t.Calls != nil {
			t.Calls.Unwind(depth, err)
		}
	}()
	body()
	finished = true
	return nil
}

// Catch runs body and reports whether it raised an exception of the given class. Others pass on.
func (t *Thread) Catch(class *Class, body func()) bool {
	err := t.Try(body)
	if err != nil && !err.Is(class) {
		panic(err)
	}
	return err != nil
}

// follows notes the error that was being handled when e arose, if there was one, as e's __context__.
func (e *Error) follows(handled *Error) {
	if handled == nil || handled.Exception.Same(e.Exception) {
		return
	}
	if self := e.Exception.Instance(); self != nil && !self.Get("__context__").IsSet() {
		self.Set("__context__", handled.Exception)
	}
}
