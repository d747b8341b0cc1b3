// Package kit is the small tools with which the modules declare their classes and read their arguments.
package kit

import (
	"errors"
	"io"
	"strings"

	"github.com/jsctl/jsctl/lang/host"
	"github.com/jsctl/jsctl/lang/source"
	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Builder fills a new module.
type Builder = func(t *Thread, m *value.Module)

// NewClass returns a built-in class that says which module it is from. Populate may be nil.
func NewClass(qualified string, populate func(*value.Class), bases ...*value.Class) *value.Class {
	dot := strings.LastIndexByte(qualified, '.')
	return value.NewBuiltinClass(qualified[dot+1:], func(c *value.Class) {
		c.Define("__module__", value.Str(qualified[:dot]))
		if populate != nil {
			populate(c)
		}
	}, bases...)
}

// Export puts classes into a module, each under its own name.
func Export(m *value.Module, classes ...*value.Class) {
	for _, class := range classes {
		m.Define(class.Name, class.Value())
	}
}

// Constructor says what calling a class of Go objects does. Such a class cannot
// be inherited from, since an instance of the subclass would not hold the object.
func Constructor(c *value.Class, params string, construct value.BuiltinFunc) {
	c.Define("__new__", Func(c.Name+"(cls, "+params+")", func(t *Thread, a []Value) Value {
		if a[0].Class() != c {
			value.Raise(value.TypeError, "type '%s' is not an acceptable base type", c.Name)
		}
		return construct(t, a[1:])
	}))
}

// Func returns a function written in Go.
func Func(signature string, fn value.BuiltinFunc) Value {
	return value.NewBuiltin(signature, fn).Value()
}

// ClassMethod defines a member whose first argument is the class.
func ClassMethod(c *value.Class, signature string, fn value.BuiltinFunc) {
	b := value.NewBuiltin(signature, fn)
	c.Define(b.Name, value.ClassMethod(b.Value()))
}

// ThawMethod names the member that makes an instance again from its class and its frozen state.
const ThawMethod = "__thaw__"

// ThawByCall declares that the frozen state of a class's instances is the arguments of its constructor.
func ThawByCall(c *value.Class) {
	c.Method(ThawMethod+"(cls, state)", func(t *Thread, a []Value) Value {
		return value.Call(t, a[0], value.Items(t, a[1]), nil)
	})
}

// Self returns the Go object that a method was called on.
func Self[T value.Object](self Value) T {
	object, ok := self.Object().(T)
	if !ok {
		RaiseWrongSelf(self)
	}
	return object
}

// RaiseWrongSelf raises for a method that was called on a value of another class.
func RaiseWrongSelf(self Value) {
	value.Raise(value.TypeError, "the method does not apply to a '%s' object", value.TypeName(self))
}

// Instance returns the instance that a method was called on.
func Instance(self Value) *value.Instance {
	if self.Instance() == nil {
		RaiseWrongSelf(self)
	}
	return self.Instance()
}

// Members declares the members of a class whose values are Go objects of type T.
type Members[T value.Object] struct{ *value.Class }

// Def defines a method. The signature names self; fn's arguments come after it.
func (c Members[T]) Def(signature string, fn func(t *Thread, self T, a []Value) Value) {
	c.Method(signature, func(t *Thread, a []Value) Value { return fn(t, Self[T](a[0]), a[1:]) })
}

// Do defines a method that gives None.
func (c Members[T]) Do(signature string, fn func(t *Thread, self T, a []Value)) {
	c.Method(signature, func(t *Thread, a []Value) Value {
		fn(t, Self[T](a[0]), a[1:])
		return value.None
	})
}

// Get defines an attribute that cannot be set.
func (c Members[T]) Get(name string, get func(self T) Value) {
	c.Getter(name, func(_ *Thread, self Value) Value { return get(Self[T](self)) })
}

// Void adapts a function that gives None.
func Void(fn func(t *Thread, a []Value)) value.BuiltinFunc {
	return func(t *Thread, a []Value) Value {
		fn(t, a)
		return value.None
	}
}

// First is a function that gives its first argument.
func First(_ *Thread, a []Value) Value { return a[0] }

// Flag is the truth of an optional argument.
func Flag(t *Thread, v Value, fallback bool) bool {
	if !v.IsSet() {
		return fallback
	}
	return value.Truth(t, v)
}

// IntOr is an optional argument that must be an int or None.
func IntOr(t *Thread, v Value, fallback int) int {
	if !v.Given() {
		return fallback
	}
	return value.AsInt(t, v, "")
}

// FloatOr is an optional argument that must be a number or None.
func FloatOr(t *Thread, v Value, fallback float64) float64 {
	if !v.Given() {
		return fallback
	}
	return value.AsFloat(t, v, "")
}

// StrOr is an optional argument that must be a string or None.
func StrOr(v Value, what, fallback string) string {
	if !v.Given() {
		return fallback
	}
	return value.AsStr(v, what)
}

// Keyed applies an optional key function.
func Keyed(t *Thread, key, item Value) Value {
	if key.Given() {
		return value.Apply(t, key, item)
	}
	return item
}

// Named returns what a function took as **named, which is empty if there was none.
func Named(named Value) *value.Dict {
	if dict := named.Dict(); dict != nil {
		return dict
	}
	return new(value.Dict)
}

// Strs returns strings as values.
func Strs(texts []string) []Value {
	items := make([]Value, len(texts))
	for i, text := range texts {
		items[i] = value.Str(text)
	}
	return items
}

// Require raises ValueError unless the condition holds.
func Require(condition bool, message string) {
	if !condition {
		value.Raise(value.ValueError, "%s", message)
	}
}

// Must raises an error from the host as an OSError.
func Must(err error) {
	if err != nil {
		value.RaiseOS(err)
	}
}

// Ordered gives the result of a comparison whose operands compare as sign says, or Unset for any other operator.
func Ordered(op value.Op, sign int, reflected bool) Value {
	if reflected {
		sign = -sign
	}
	if op < value.OpEq || op > value.OpGe {
		return value.Unset
	}
	return value.Bool([...]bool{sign == 0, sign != 0, sign < 0, sign <= 0, sign > 0, sign >= 0}[op-value.OpEq])
}

// ReprOnce gives describe's text, or "..." inside the printing of self itself.
func ReprOnce(t *Thread, self Value, describe func() string) string {
	if !t.EnterRepr(self) {
		return "..."
	}
	text := describe()
	t.LeaveRepr()
	return text
}

// ReadText reads a user's file, in whatever encoding it was saved.
func ReadText(t *Thread, name string) string {
	text, err := source.Decode([]byte(ReadBytes(t, name)))
	if err != nil {
		value.Raise(value.ValueError, "%s: %v", name, err)
	}
	return text
}

// ReadBytes reads a whole file, within the limit on a string.
func ReadBytes(t *Thread, name string) string { return string(ReadFrom(t, t.Host, name)) }

// ReadFrom is [ReadBytes] on a host that need not be the run's.
func ReadFrom(t *Thread, h host.Host, name string) []byte {
	data, err := host.ReadFile(h, name, int64(t.Limits.StringBytes))
	if errors.Is(err, host.ErrTooLarge) {
		value.Raise(value.MemoryError, "%s is longer than %d bytes (raise the limit with -limits string=N)", name, t.Limits.StringBytes)
	}
	Must(err)
	return data
}

// Flush passes on what a standard stream has buffered.
func Flush(stream io.Writer) {
	if buffered, ok := stream.(interface{ Flush() error }); ok {
		Must(buffered.Flush())
	}
}
