// Package builtins is what a Python program has without an import: functions
// such as print and sorted, and the methods and constructors of str, list, dict
// and the other classes of package value.
//
// Importing it gives those classes their members, for both dialects. Each class
// is filled at first use, as the table of names is, so start-up pays for none.
//
// A method sees through an instance of a subclass to the built-in value inside.
// Strings and bytes share one implementation, in which a bytes value is a text
// whose characters are one byte wide.
package builtins

import (
	"maps"
	"slices"
	"sync"

	"github.com/jsctl/jsctl/lang/value"
)

// Short names for the types in nearly every signature here.
type (
	Value  = value.Value
	Thread = value.Thread
)

// Lookup returns the built-in function, class or constant that has the name, or Unset.
func Lookup(name string) Value { return universe()[name] }

// Names returns the names that [Lookup] knows, sorted.
func Names() []string { return slices.Sorted(maps.Keys(universe())) }

type namespace map[string]Value

func (n namespace) function(signature string, fn value.BuiltinFunc) {
	b := value.NewBuiltin(signature, fn)
	n[b.Name] = b.Value()
}

var universe = sync.OnceValue(func() namespace {
	n := make(namespace, 160)
	n["NotImplemented"], n["Ellipsis"] = value.NotImplemented, value.Ellipsis
	n["IOError"], n["EnvironmentError"] = value.OSError.Value(), value.OSError.Value()
	for _, class := range append(value.Exceptions(),
		value.ObjectClass, value.TypeClass, value.BoolClass, value.IntClass, value.FloatClass, value.ComplexClass,
		value.StrClass, value.BytesClass, value.TupleClass, value.ListClass, value.DictClass, value.SetClass,
		value.FrozenSetClass, value.RangeClass, value.SliceClass, value.SuperClass, value.PropertyClass,
		value.StaticMethodClass, value.ClassMethodClass, byteArrayClass,
	) {
		n[class.Name] = class.Value()
	}
	n.defineObjectFunctions()
	n.defineNumberFunctions()
	n.defineIterators()
	n.defineReducers()
	n.defineConsole()
	n.function("open(file, mode?, buffering?, encoding?, errors?, newline?)", open)
	return n
})

func init() {
	defineCore(value.IntClass, "int(x?, /, base?)", makeInt, populateInt)
	defineCore(value.FloatClass, "float(x?, /)", makeFloat, populateFloat)
	defineCore(value.StrClass, "str(object?, encoding?, errors?)", makeStr, populateStr)
	defineCore(value.BytesClass, "bytes(source?, encoding?, errors?)", makeBytes, populateBytes)
	defineCore(value.TupleClass, "tuple(iterable?, /)", makeTuple, populateSequence)
	defineCore(value.ListClass, "list(iterable?, /)", makeList, populateList)
	defineCore(value.DictClass, "dict(source?, /, **items)", makeDict, populateDict)
	defineCore(value.SetClass, "set(iterable?, /)", makeSet, populateSet)
	defineCore(value.FrozenSetClass, "frozenset(iterable?, /)", makeFrozenSet, populateFrozenSet)

	value.BoolClass.Constructs("bool(x?, /)", func(t *Thread, a []Value) Value { return value.Bool(value.Truth(t, a[0])) })
	value.TypeClass.Constructs("type(object, bases?, members?, /)", makeType)
	value.NoneClass.Constructs("NoneType()", func(*Thread, []Value) Value { return value.None })
	value.ComplexClass.Constructs("complex(real?, imag?)", makeComplex)
	value.ComplexClass.Populate(populateComplex)
	value.RangeClass.Constructs("range(start, stop?, step?, /)", makeRange)
	value.RangeClass.Populate(populateRange)
	value.SliceClass.Constructs("slice(start, stop?, step?, /)", makeSlice)
	value.SliceClass.Populate(populateSlice)
	byteArrayClass.Constructs("bytearray(source?, encoding?, errors?)", makeByteArray)
	byteArrayClass.Populate(populateByteArray)
	fileClass.Populate(populateFile)
	for _, class := range viewClasses {
		class.Populate(populateView)
	}
}

// isOn is the truth of an optional argument.
func isOn(t *Thread, v Value) bool { return v.IsSet() && value.Truth(t, v) }

// intOr is an optional argument that must be an int.
func intOr(t *Thread, v Value, fallback int) int {
	if !v.IsSet() {
		return fallback
	}
	return value.AsInt(t, v, "")
}

func raiseWrongSelf(self Value, class string) {
	value.Raise(value.TypeError, "descriptor requires a '%s' object but received a '%s'", class, value.TypeName(self))
}

// selfAs returns the Go object that a method was called on.
func selfAs[T value.Object](self Value, class string) T {
	object, ok := self.Object().(T)
	if !ok {
		raiseWrongSelf(self, class)
	}
	return object
}
