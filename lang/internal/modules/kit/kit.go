// Package kit is the small tools with which the modules declare their classes and read their arguments.
package kit

import (
	"strings"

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
			value.Raise(value.TypeError, "type '%s' is not an acceptable base type in jsctl; keep one in a field instead", c.Name)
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

// asClass returns an argument that must be a class.
func asClass(v Value) *value.Class {
	if v.Class() == nil {
		value.Raise(value.TypeError, "expected a class, not %s", value.TypeName(v))
	}
	return v.Class()
}

// Subclass returns a new class that belongs to the program, which may change it.
func Subclass(name string, bases ...*value.Class) *value.Class {
	c := &value.Class{Name: name, Bases: bases, Module: value.NewModule("__main__")}
	c.Finish()
	return c
}

// OwnClass returns an argument that must be a class of the program's, since a decorator is to change it.
func OwnClass(v Value) *value.Class {
	c := asClass(v)
	if c.Module == nil {
		value.Raise(value.TypeError, "cannot change the immutable type '%s'", c.Name)
	}
	return c
}
