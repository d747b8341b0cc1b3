package value

import (
	"slices"
)

var exceptions []*Class

func exceptionClass(name string, bases ...*Class) *Class {
	class := NewBuiltinClass(name, nil, bases...)
	exceptions = append(exceptions, class)
	return class
}

// The built-in exceptions. Those that only Jac code names have no name here.
var (
	BaseException       = exceptionClass("BaseException")
	SystemExit          = exceptionClass("SystemExit", BaseException)
	_                   = exceptionClass("KeyboardInterrupt", BaseException)
	GeneratorExit       = exceptionClass("GeneratorExit", BaseException)
	Exception           = exceptionClass("Exception", BaseException)
	StopIteration       = exceptionClass("StopIteration", Exception)
	_                   = exceptionClass("StopAsyncIteration", Exception)
	ArithmeticError     = exceptionClass("ArithmeticError", Exception)
	OverflowError       = exceptionClass("OverflowError", ArithmeticError)
	_                   = exceptionClass("FloatingPointError", ArithmeticError)
	ZeroDivisionError   = exceptionClass("ZeroDivisionError", ArithmeticError)
	AssertionError      = exceptionClass("AssertionError", Exception)
	AttributeError      = exceptionClass("AttributeError", Exception)
	_                   = exceptionClass("BufferError", Exception)
	EOFError            = exceptionClass("EOFError", Exception)
	ImportError         = exceptionClass("ImportError", Exception)
	ModuleNotFoundError = exceptionClass("ModuleNotFoundError", ImportError)
	LookupError         = exceptionClass("LookupError", Exception)
	IndexError          = exceptionClass("IndexError", LookupError)
	KeyError            = exceptionClass("KeyError", LookupError)
	MemoryError         = exceptionClass("MemoryError", Exception)
	NameError           = exceptionClass("NameError", Exception)
	UnboundLocalError   = exceptionClass("UnboundLocalError", NameError)
	ReferenceError      = exceptionClass("ReferenceError", Exception)
	RuntimeError        = exceptionClass("RuntimeError", Exception)
	NotImplementedError = exceptionClass("NotImplementedError", RuntimeError)
	RecursionError      = exceptionClass("RecursionError", RuntimeError)
	SyntaxError         = exceptionClass("SyntaxError", Exception)
	_                   = exceptionClass("SystemError", Exception)
	TypeError           = exceptionClass("TypeError", Exception)
	ValueError          = exceptionClass("ValueError", Exception)
	UnicodeError        = exceptionClass("UnicodeError", ValueError)
	UnicodeDecodeError  = exceptionClass("UnicodeDecodeError", UnicodeError)
	UnicodeEncodeError  = exceptionClass("UnicodeEncodeError", UnicodeError)

	OSError                = exceptionClass("OSError", Exception)
	ConnectionError        = exceptionClass("ConnectionError", OSError)
	BrokenPipeError        = exceptionClass("BrokenPipeError", ConnectionError)
	_                      = exceptionClass("ConnectionAbortedError", ConnectionError)
	ConnectionRefusedError = exceptionClass("ConnectionRefusedError", ConnectionError)
	ConnectionResetError   = exceptionClass("ConnectionResetError", ConnectionError)
	FileExistsError        = exceptionClass("FileExistsError", OSError)
	FileNotFoundError      = exceptionClass("FileNotFoundError", OSError)
	_                      = exceptionClass("InterruptedError", OSError)
	IsADirectoryError      = exceptionClass("IsADirectoryError", OSError)
	NotADirectoryError     = exceptionClass("NotADirectoryError", OSError)
	PermissionError        = exceptionClass("PermissionError", OSError)
	TimeoutError           = exceptionClass("TimeoutError", OSError)

	Warning = exceptionClass("Warning", Exception)
	_       = exceptionClass("DeprecationWarning", Warning)
	_       = exceptionClass("FutureWarning", Warning)
	_       = exceptionClass("RuntimeWarning", Warning)
	_       = exceptionClass("UserWarning", Warning)
)

// Exceptions returns all the built-in exceptions.
func Exceptions() []*Class { return slices.Clone(exceptions) }

func init() {
	BaseException.Populate(populateException)
	OSError.Populate(populateOSError)
	KeyError.Populate(func(c *Class) {
		c.Method("__str__(self)", func(t *Thread, a []Value) Value {
			if args := exceptionArgs(a[0]); len(args) == 1 {
				return Str(Repr(t, args[0]))
			}
			return exceptionText(t, a)
		})
	})
	StopIteration.Populate(func(c *Class) { c.Getter("value", firstArg) })
	SystemExit.Populate(func(c *Class) { c.Getter("code", firstArg) })
}

// NewException returns an exception with the given args, without running any __init__.
func NewException(class *Class, args ...Value) Value {
	if class.Module == nil && class.Alloc == nil && class.AddSlot("args") == 0 {
		self, slots := WithSlots[Instance](1)
		slots[0] = Tuple(args...)
		self.Init(class, slots)
		return self.Value()
	}
	self := NewInstance(class)
	self.Set("args", Tuple(args...))
	return self.Value()
}

// RaiseKey raises KeyError for a key that is not there.
func RaiseKey(key Value) { Throw(NewException(KeyError, key)) }

func exceptionArgs(self Value) []Value {
	if instance := self.Instance(); instance != nil {
		switch args := instance.Get("args"); {
		case args.IsTuple():
			return args.Tuple()
		case args.List() != nil:
			return args.List().Items
		}
	}
	return nil
}

func firstArg(_ *Thread, self Value) Value {
	if args := exceptionArgs(self); len(args) > 0 {
		return args[0]
	}
	return None
}

func exceptionText(t *Thread, a []Value) Value {
	switch args := exceptionArgs(a[0]); len(args) {
	case 0:
		return ASCII("")
	case 1:
		return Str(ToStr(t, args[0]))
	default:
		return Str(Repr(t, Tuple(args...)))
	}
}

func populateException(c *Class) {
	c.Method("__new__(cls, /, *args, **named)", func(_ *Thread, a []Value) Value {
		return NewException(asClass(a[0], "cls"), a[1].Tuple()...)
	})
	c.Method("__init__(self, /, *args, **named)", func(_ *Thread, a []Value) Value {
		if a[2].IsSet() {
			Raise(TypeError, "%s() takes no keyword arguments", TypeName(a[0]))
		}
		asInstance(a[0]).Set("args", a[1])
		return None
	})
	c.Method("__str__(self)", exceptionText)
	c.Method("__repr__(self)", func(t *Thread, a []Value) Value {
		args := exceptionArgs(a[0])
		if len(args) == 1 {
			return Str(TypeName(a[0]) + "(" + Repr(t, args[0]) + ")")
		}
		return Str(TypeName(a[0]) + Repr(t, Tuple(args...)))
	})
	c.Method("with_traceback(self, traceback)", func(_ *Thread, a []Value) Value { return a[0] })
	c.Method("add_note(self, note)", func(t *Thread, a []Value) Value {
		self := asInstance(a[0])
		notes := AsList(self.Get("__notes__").Or(NewList(nil)), "__notes__")
		notes.Append(t, Str(AsStr(a[1], "note")))
		self.Set("__notes__", notes.Value())
		return None
	})
	c.Define("args", Tuple())
	c.Define("__suppress_context__", False)
	for _, name := range []string{"__cause__", "__context__", "__traceback__"} {
		c.Define(name, None)
	}
}
