// Package value is the object model of Jac: its values, its classes, and the
// operations on them, with Python's behaviour for both dialects.
//
// A [Value] is two words. Ints, floats, bools, strings and tuples need no
// allocation of their own; the other common kinds are one pointer and a tag.
// Everything rarer is an [Object], a Go value that takes part in whichever
// operations it has methods for.
//
// An operation that fails does not return an error. It calls [Raise], which
// panics with an [*Error]; [Thread.Try] is the only place that recovers. That
// keeps checks for failure out of every step of a running program.
//
// Values belong to the [Thread] that made them. Only built-in classes and
// functions are shared between threads, and they never change.
package value

import (
	"math"
	"math/big"
	"unsafe"
)

// Kind says how a Value is held.
type Kind uint8

// The kinds of value.
const (
	KindUnset Kind = iota // no value at all: an unbound variable, an absent argument
	KindNone
	KindBool
	KindInt
	KindBigInt // an int that does not fit in 64 bits
	KindFloat
	KindStr
	KindBytes
	KindTuple
	KindList
	KindDict
	KindSet
	KindFunction
	KindBuiltin
	KindClass
	KindInstance
	KindObject
	KindCell // a captured variable; programs never see one
)

// Value is any Jac value. The zero Value is [Unset].
//
// An int or a float needs all of bits, so ptr marks it by pointing into
// numberTags. For every other value the top byte of bits is the kind, and the
// rest is a length or a flag.
type Value struct {
	_    [0]func() // == would compare addresses; use Same or Equal
	ptr  unsafe.Pointer
	bits uint64
}

var numberTags [2]byte

const (
	kindShift  = 56
	asciiFlag  = 1 << (kindShift - 1)
	lengthMask = asciiFlag - 1
)

// The values that stand alone.
var (
	Unset Value
	None  = Value{bits: uint64(KindNone) << kindShift}
	False = Bool(false)
	True  = Bool(true)
)

func pointer[T any](kind Kind, p *T) Value {
	return Value{ptr: unsafe.Pointer(p), bits: uint64(kind) << kindShift}
}

func (v Value) isNumber() bool {
	return uintptr(v.ptr)-uintptr(unsafe.Pointer(&numberTags)) < uintptr(len(numberTags))
}

func (v Value) is(kind Kind) bool { return Kind(v.bits>>kindShift) == kind && !v.isNumber() }

// target returns v's pointer if v is of the given kind, and nil otherwise.
func (v Value) target(kind Kind) unsafe.Pointer {
	if v.bits == uint64(kind)<<kindShift && !v.isNumber() {
		return v.ptr
	}
	return nil
}

// Kind returns how v is held.
func (v Value) Kind() Kind {
	switch {
	case v.IsInt():
		return KindInt
	case v.IsFloat():
		return KindFloat
	}
	return Kind(v.bits >> kindShift)
}

// IsSet reports whether v is a value at all.
func (v Value) IsSet() bool { return v.ptr != nil || v.bits != 0 }

// IsNone reports whether v is None.
func (v Value) IsNone() bool { return v.ptr == nil && v.bits == uint64(KindNone)<<kindShift }

// Given reports whether an optional argument is there and is not None.
func (v Value) Given() bool { return v.IsSet() && !v.IsNone() }

// Or returns v, or fallback if v is unset.
func (v Value) Or(fallback Value) Value {
	if v.IsSet() {
		return v
	}
	return fallback
}

// Same reports whether the two are held alike, word for word. It is a quick
// proof of identity; [Is] is the language's operator.
func (v Value) Same(w Value) bool { return v.ptr == w.ptr && v.bits == w.bits }

// Bool returns True or False.
func Bool(b bool) Value {
	v := Value{bits: uint64(KindBool) << kindShift}
	if b {
		v.bits++
	}
	return v
}

// IsBool reports whether v is True or False.
func (v Value) IsBool() bool { return v.ptr == nil && Kind(v.bits>>kindShift) == KindBool }

// Bool returns the truth of a KindBool.
func (v Value) Bool() bool { return v.bits&1 != 0 }

// Int returns an int.
func Int[N int | int64](n N) Value {
	return Value{ptr: unsafe.Pointer(&numberTags[0]), bits: uint64(n)}
}

// IsInt reports whether v is an int that fits in 64 bits.
func (v Value) IsInt() bool { return v.ptr == unsafe.Pointer(&numberTags[0]) }

// Int returns the number in a KindInt.
func (v Value) Int() int64 { return int64(v.bits) }

// BigInt returns an int of any size. The caller must not change n afterwards.
func BigInt(n *big.Int) Value {
	if n.IsInt64() {
		return Int(n.Int64())
	}
	return pointer(KindBigInt, n)
}

// BigInt returns the number in a KindBigInt, or nil. It must not be changed.
func (v Value) BigInt() *big.Int { return (*big.Int)(v.target(KindBigInt)) }

// Float returns a float.
func Float(f float64) Value {
	return Value{ptr: unsafe.Pointer(&numberTags[1]), bits: math.Float64bits(f)}
}

// IsFloat reports whether v is a float.
func (v Value) IsFloat() bool { return v.ptr == unsafe.Pointer(&numberTags[1]) }

// Float returns the number in a KindFloat.
func (v Value) Float() float64 { return math.Float64frombits(v.bits) }

// Str returns a string. It notes whether s is all ASCII, so that indexing by
// code point takes constant time when it is.
func Str(s string) Value {
	if isASCII(s) {
		return ASCII(s)
	}
	return text(KindStr, s, 0)
}

// ASCII is [Str] for a string that the caller knows to be all ASCII.
func ASCII(s string) Value { return text(KindStr, s, asciiFlag) }

// Bytes returns a bytes value.
func Bytes(s string) Value { return text(KindBytes, s, 0) }

func text(kind Kind, s string, flag uint64) Value {
	return Value{ptr: unsafe.Pointer(unsafe.StringData(s)), bits: uint64(kind)<<kindShift | flag | uint64(len(s))}
}

func isASCII(s string) bool {
	var seen byte
	for ; len(s) >= 8; s = s[8:] {
		seen |= s[0] | s[1] | s[2] | s[3] | s[4] | s[5] | s[6] | s[7]
	}
	for i := range len(s) {
		seen |= s[i]
	}
	return seen < 0x80
}

// IsStr reports whether v is a string.
func (v Value) IsStr() bool { return v.is(KindStr) }

// IsASCII reports whether a KindStr has one byte for each character.
func (v Value) IsASCII() bool { return v.bits&asciiFlag != 0 }

// Str returns the content of a KindStr or a KindBytes.
func (v Value) Str() string { return unsafe.String((*byte)(v.ptr), v.bits&lengthMask) }

// Tuple returns a tuple that takes over items.
func Tuple(items ...Value) Value {
	if len(items) == 0 {
		return Value{bits: uint64(KindTuple) << kindShift}
	}
	return Value{ptr: unsafe.Pointer(&items[0]), bits: uint64(KindTuple)<<kindShift | uint64(len(items))}
}

// IsTuple reports whether v is a tuple.
func (v Value) IsTuple() bool { return v.is(KindTuple) }

// Tuple returns the items of a KindTuple. They must not be changed.
func (v Value) Tuple() []Value { return unsafe.Slice((*Value)(v.ptr), v.bits&lengthMask) }

// Cell is a variable that outlives one call: a global, or a local that a closure captured.
type Cell struct{ V Value }

// Value returns the list as a Value.
func (l *List) Value() Value { return pointer(KindList, l) }

// Value returns the dictionary as a Value.
func (d *Dict) Value() Value { return pointer(KindDict, d) }

// Value returns the set as a Value.
func (s *Set) Value() Value { return pointer(KindSet, s) }

// Value returns the function as a Value.
func (f *Function) Value() Value { return pointer(KindFunction, f) }

// Value returns the built-in function as a Value.
func (b *Builtin) Value() Value { return pointer(KindBuiltin, b) }

// Value returns the class as a Value.
func (c *Class) Value() Value { return pointer(KindClass, c) }

// Value returns the instance as a Value.
func (i *Instance) Value() Value { return pointer(KindInstance, i) }

// Value returns the cell as a Value, to be kept in a frame.
func (c *Cell) Value() Value { return pointer(KindCell, c) }

// Wrap returns a Go object as a Value.
func Wrap(o Object) Value { return pointer(KindObject, &o) }

// List returns the list that v is, or nil.
func (v Value) List() *List { return (*List)(v.target(KindList)) }

// Dict returns the dictionary that v is, or nil.
func (v Value) Dict() *Dict { return (*Dict)(v.target(KindDict)) }

// Set returns the set or frozenset that v is, or nil.
func (v Value) Set() *Set { return (*Set)(v.target(KindSet)) }

// Function returns the Jac function that v is, or nil.
func (v Value) Function() *Function { return (*Function)(v.target(KindFunction)) }

// Builtin returns the built-in function that v is, or nil.
func (v Value) Builtin() *Builtin { return (*Builtin)(v.target(KindBuiltin)) }

// Class returns the class that v is, or nil. [ClassOf] gives the class that v has.
func (v Value) Class() *Class { return (*Class)(v.target(KindClass)) }

// Instance returns the instance that v is, or nil.
func (v Value) Instance() *Instance { return (*Instance)(v.target(KindInstance)) }

// Cell returns the cell in a KindCell.
func (v Value) Cell() *Cell { return (*Cell)(v.ptr) }

// Object returns the Go object that v wraps, or nil.
func (v Value) Object() Object {
	if p := v.target(KindObject); p != nil {
		return *(*Object)(p)
	}
	return nil
}
