package value

import "iter"

// The operations that the executor, the front ends and the libraries are
// written against. Each moves to a file of its own as it is implemented.

func exceptionClass(name string, base ...*Class) *Class { return NewBuiltinClass(name, nil, base...) }

// The built-in exceptions.
var (
	BaseException       = exceptionClass("BaseException")
	SystemExit          = exceptionClass("SystemExit", BaseException)
	GeneratorExit       = exceptionClass("GeneratorExit", BaseException)
	Exception           = exceptionClass("Exception", BaseException)
	StopIteration       = exceptionClass("StopIteration", Exception)
	ArithmeticError     = exceptionClass("ArithmeticError", Exception)
	OverflowError       = exceptionClass("OverflowError", ArithmeticError)
	ZeroDivisionError   = exceptionClass("ZeroDivisionError", ArithmeticError)
	AssertionError      = exceptionClass("AssertionError", Exception)
	AttributeError      = exceptionClass("AttributeError", Exception)
	EOFError            = exceptionClass("EOFError", Exception)
	ImportError         = exceptionClass("ImportError", Exception)
	ModuleNotFoundError = exceptionClass("ModuleNotFoundError", ImportError)
	LookupError         = exceptionClass("LookupError", Exception)
	IndexError          = exceptionClass("IndexError", LookupError)
	KeyError            = exceptionClass("KeyError", LookupError)
	MemoryError         = exceptionClass("MemoryError", Exception)
	NameError           = exceptionClass("NameError", Exception)
	UnboundLocalError   = exceptionClass("UnboundLocalError", NameError)
	OSError             = exceptionClass("OSError", Exception)
	PermissionError     = exceptionClass("PermissionError", OSError)
	RuntimeError        = exceptionClass("RuntimeError", Exception)
	NotImplementedError = exceptionClass("NotImplementedError", RuntimeError)
	RecursionError      = exceptionClass("RecursionError", RuntimeError)
	TypeError           = exceptionClass("TypeError", Exception)
	ValueError          = exceptionClass("ValueError", Exception)
)

// EnumClass is enum.Enum. Its Derived hook turns a subclass's plain members into enum members.
var EnumClass = NewBuiltinClass("Enum", nil)

// NewException returns an exception with the given args, without running any __init__.
func NewException(class *Class, args ...Value) Value { panic("pending") }

// RaiseOS raises the OSError that Python would for an error of the host.
func RaiseOS(err error) { panic("pending") }

// Dict is a dictionary that keeps its keys in order of insertion.
type Dict struct{}

func NewDict(capacity int) *Dict                  { panic("pending") }
func (d *Dict) Len() int                          { panic("pending") }
func (d *Dict) Get(t *Thread, key Value) Value    { panic("pending") } // Unset if absent
func (d *Dict) Set(t *Thread, key, v Value)       { panic("pending") }
func (d *Dict) Delete(t *Thread, key Value) Value { panic("pending") } // the old value, or Unset
func (d *Dict) GetStr(key string) Value           { panic("pending") }
func (d *Dict) SetStr(key string, v Value)        { panic("pending") }
func (d *Dict) All() iter.Seq2[Value, Value]      { panic("pending") }
func (d *Dict) Clone() *Dict                      { panic("pending") }

// Set is a set or a frozenset.
type Set struct{ Frozen bool }

func NewSet() *Set                            { panic("pending") }
func (s *Set) Len() int                       { panic("pending") }
func (s *Set) Add(t *Thread, v Value)         { panic("pending") }
func (s *Set) Has(t *Thread, v Value) bool    { panic("pending") }
func (s *Set) Remove(t *Thread, v Value) bool { panic("pending") }
func (s *Set) All() iter.Seq[Value]           { panic("pending") }

// Range is the Object that range() gives.
type Range struct{ Start, Stop, Step int64 }

func (r *Range) Class() *Class     { return RangeClass }
func (r *Range) Len(t *Thread) int { panic("pending") }

// Slice is the Object that x[a:b:c] passes as a key. An absent part is None.
type Slice struct{ Start, Stop, Step Value }

func (s *Slice) Class() *Class { return SliceClass }

// Binary applies any two-operand operator, comparisons and "in" too. InPlace is x op= y.
func Binary(t *Thread, op Op, x, y Value) Value  { panic("pending") }
func InPlace(t *Thread, op Op, x, y Value) Value { panic("pending") }
func Unary(t *Thread, op Op, x Value) Value      { panic("pending") }

func Truth(t *Thread, v Value) bool                  { panic("pending") }
func Is(x, y Value) bool                             { panic("pending") }
func Equal(t *Thread, x, y Value) bool               { panic("pending") }
func Less(t *Thread, x, y Value) bool                { panic("pending") }
func Contains(t *Thread, container, item Value) bool { panic("pending") }
func Hash(t *Thread, v Value) uint64                 { panic("pending") }
func Len(t *Thread, v Value) int                     { panic("pending") }

// IsInstance takes a class, or a tuple or union of them.
func IsInstance(t *Thread, v, classes Value) bool { panic("pending") }

func GetItem(t *Thread, x, key Value) Value                { panic("pending") }
func GetSlice(t *Thread, x, start, stop, step Value) Value { panic("pending") } // absent parts are None
func SetItem(t *Thread, x, key, v Value)                   { panic("pending") }
func DelItem(t *Thread, x, key Value)                      { panic("pending") }

// FindAttr gives Unset where GetAttr raises AttributeError.
func GetAttr(t *Thread, x Value, name string) Value                   { panic("pending") }
func FindAttr(t *Thread, x Value, name string) Value                  { panic("pending") }
func SetAttr(t *Thread, x Value, name string, v Value)                { panic("pending") }
func DelAttr(t *Thread, x Value, name string)                         { panic("pending") }
func CallMethod(t *Thread, x Value, name string, args ...Value) Value { panic("pending") }

// PlainAttr reports whether reading and writing that attribute of c's instances
// just uses its slot: no property, descriptor, __getattribute__ or __setattr__ is in the way.
func (c *Class) PlainAttr(name string) bool { panic("pending") }

// Created runs what Python runs after a class statement: Derived, __set_name__, __init_subclass__.
func (c *Class) Created(t *Thread) { panic("pending") }

func Iter(t *Thread, v Value) Iterator        { panic("pending") }
func Each(t *Thread, v Value) iter.Seq[Value] { panic("pending") } // polls
func Collect(t *Thread, v Value) []Value      { panic("pending") } // a new slice, within the limits

// NewIterator returns a Go iterator as a value that programs can loop over and call next on.
func NewIterator(name string, it Iterator) Value { panic("pending") }

// IteratorFunc is a function as an Iterator.
type IteratorFunc func(t *Thread) Value

func (f IteratorFunc) Next(t *Thread) Value { return f(t) }

func Repr(t *Thread, v Value) string                { panic("pending") }
func ToStr(t *Thread, v Value) string               { panic("pending") }
func Format(t *Thread, v Value, spec string) string { panic("pending") }
func FormatFloat(f float64) string                  { panic("pending") } // Python's repr

// Coercions of arguments. Each raises TypeError, naming what, for the wrong type,
// and sees through an instance of a subclass of the built-in type.
func AsInt(t *Thread, v Value, what string) int       { panic("pending") }
func AsFloat(t *Thread, v Value, what string) float64 { panic("pending") }
func AsStr(v Value, what string) string               { panic("pending") }
func AsList(v Value, what string) *List               { panic("pending") }
func AsDict(v Value, what string) *Dict               { panic("pending") }

// Unwrap gives the built-in value inside an instance of a subclass of str, int, list, dict and so on; else v.
func Unwrap(v Value) Value { panic("pending") }

// JSONStyle is the options of Python's json.dumps. The zero style is its default.
type JSONStyle struct {
	Indent          string // used if Multiline
	Multiline       bool
	Unicode         bool // leave characters beyond ASCII unescaped
	SortKeys        bool
	ItemSep, KeySep string // "" for the default
	// Default replaces a value that JSON has no form for. Without it that raises TypeError.
	Default func(t *Thread, v Value) Value
}

func AppendJSON(t *Thread, out []byte, v Value, style JSONStyle) []byte { panic("pending") }

// ParseJSON reads a document as Python's json.loads does. It needs no thread, and bounds nesting.
func ParseJSON(text string) (Value, error) { panic("pending") }
