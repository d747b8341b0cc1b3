package value

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"

	"github.com/jsctl/jsctl/lang/host"
)

func exceptionClass(name string, bases ...*Class) *Class {
	return NewBuiltinClass(name, nil, bases...)
}

// The built-in exceptions.
var (
	BaseException       = exceptionClass("BaseException")
	SystemExit          = exceptionClass("SystemExit", BaseException)
	KeyboardInterrupt   = exceptionClass("KeyboardInterrupt", BaseException)
	GeneratorExit       = exceptionClass("GeneratorExit", BaseException)
	Exception           = exceptionClass("Exception", BaseException)
	StopIteration       = exceptionClass("StopIteration", Exception)
	StopAsyncIteration  = exceptionClass("StopAsyncIteration", Exception)
	ArithmeticError     = exceptionClass("ArithmeticError", Exception)
	OverflowError       = exceptionClass("OverflowError", ArithmeticError)
	FloatingPointError  = exceptionClass("FloatingPointError", ArithmeticError)
	ZeroDivisionError   = exceptionClass("ZeroDivisionError", ArithmeticError)
	AssertionError      = exceptionClass("AssertionError", Exception)
	AttributeError      = exceptionClass("AttributeError", Exception)
	BufferError         = exceptionClass("BufferError", Exception)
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
	SystemError         = exceptionClass("SystemError", Exception)
	TypeError           = exceptionClass("TypeError", Exception)
	ValueError          = exceptionClass("ValueError", Exception)
	UnicodeError        = exceptionClass("UnicodeError", ValueError)
	UnicodeDecodeError  = exceptionClass("UnicodeDecodeError", UnicodeError)
	UnicodeEncodeError  = exceptionClass("UnicodeEncodeError", UnicodeError)

	OSError                = exceptionClass("OSError", Exception)
	ConnectionError        = exceptionClass("ConnectionError", OSError)
	BrokenPipeError        = exceptionClass("BrokenPipeError", ConnectionError)
	ConnectionAbortedError = exceptionClass("ConnectionAbortedError", ConnectionError)
	ConnectionRefusedError = exceptionClass("ConnectionRefusedError", ConnectionError)
	ConnectionResetError   = exceptionClass("ConnectionResetError", ConnectionError)
	FileExistsError        = exceptionClass("FileExistsError", OSError)
	FileNotFoundError      = exceptionClass("FileNotFoundError", OSError)
	InterruptedError       = exceptionClass("InterruptedError", OSError)
	IsADirectoryError      = exceptionClass("IsADirectoryError", OSError)
	NotADirectoryError     = exceptionClass("NotADirectoryError", OSError)
	PermissionError        = exceptionClass("PermissionError", OSError)
	TimeoutError           = exceptionClass("TimeoutError", OSError)

	Warning            = exceptionClass("Warning", Exception)
	DeprecationWarning = exceptionClass("DeprecationWarning", Warning)
	FutureWarning      = exceptionClass("FutureWarning", Warning)
	RuntimeWarning     = exceptionClass("RuntimeWarning", Warning)
	UserWarning        = exceptionClass("UserWarning", Warning)
)

// Exceptions returns all the built-in exceptions.
func Exceptions() []*Class {
	return []*Class{
		BaseException, SystemExit, KeyboardInterrupt, GeneratorExit, Exception, StopIteration, StopAsyncIteration,
		ArithmeticError, OverflowError, FloatingPointError, ZeroDivisionError, AssertionError, AttributeError,
		BufferError, EOFError, ImportError, ModuleNotFoundError, LookupError, IndexError, KeyError, MemoryError,
		NameError, UnboundLocalError, ReferenceError, RuntimeError, NotImplementedError, RecursionError, SyntaxError,
		SystemError, TypeError, ValueError, UnicodeError, UnicodeDecodeError, UnicodeEncodeError,
		OSError, ConnectionError, BrokenPipeError, ConnectionAbortedError, ConnectionRefusedError, ConnectionResetError,
		FileExistsError, FileNotFoundError, InterruptedError, IsADirectoryError, NotADirectoryError, PermissionError,
		TimeoutError, Warning, DeprecationWarning, FutureWarning, RuntimeWarning, UserWarning,
	}
}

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

func populateOSError(c *Class) {
	details := []string{"errno", "strerror", "filename"}
	for _, name := range details {
		c.Define(name, None)
	}
	c.Method("__init__(self, /, *args)", func(_ *Thread, a []Value) Value {
		self, args := asInstance(a[0]), a[1].Tuple()
		if len(args) == 2 || len(args) == 3 {
			for i, v := range args {
				self.Set(details[i], v)
			}
			args = args[:2]
		}
		self.Set("args", Tuple(args...))
		return None
	})
	c.Method("__str__(self)", func(t *Thread, a []Value) Value {
		self := asInstance(a[0])
		number, reason := self.Get("errno"), self.Get("strerror")
		if !number.Given() || !reason.Given() {
			return exceptionText(t, a)
		}
		message := "[Errno " + ToStr(t, number) + "] " + ToStr(t, reason)
		if name := self.Get("filename"); name.Given() {
			message += ": " + Repr(t, name)
		}
		if name := self.Get("filename2"); name.Given() {
			message += " -> " + Repr(t, name)
		}
		return Str(message)
	})
}

// RaiseOS raises the OSError that Python would for an error of the host.
func RaiseOS(err error) {
	class, number := classifyOSError(err)
	if number == 0 {
		Raise(class, "%s", err)
	}
	reason := number.Error()
	code, text := Int(int(number)), Str(strings.ToUpper(reason[:1])+reason[1:])
	self := NewException(class, code, text).Instance()
	self.Set("errno", code)
	self.Set("strerror", text)
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		self.Set("filename", Str(path.Path))
	} else if link, ok := errors.AsType[*os.LinkError](err); ok {
		self.Set("filename", Str(link.Old))
		self.Set("filename2", Str(link.New))
	}
	Throw(self.Value())
}

func classifyOSError(err error) (*Class, syscall.Errno) {
	type cause struct {
		err   error
		class *Class
	}
	causes := []cause{
		{host.ErrWithheld, PermissionError},
		{syscall.ENOTEMPTY, OSError}, // Go counts it as ErrExist
		{fs.ErrNotExist, FileNotFoundError},
		{fs.ErrExist, FileExistsError},
		{fs.ErrPermission, PermissionError},
		{os.ErrDeadlineExceeded, TimeoutError},
		{syscall.ETIMEDOUT, TimeoutError},
		{syscall.EISDIR, IsADirectoryError},
		{syscall.ENOTDIR, NotADirectoryError},
		{syscall.EPIPE, BrokenPipeError},
		{syscall.ECONNREFUSED, ConnectionRefusedError},
		{syscall.ECONNRESET, ConnectionResetError},
	}
	number, _ := errors.AsType[syscall.Errno](err)
	if i := slices.IndexFunc(causes, func(c cause) bool { return errors.Is(err, c.err) }); i >= 0 {
		return causes[i].class, number
	}
	return OSError, number
}
