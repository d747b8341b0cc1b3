package value

import (
	"math"
	"math/big"
)

// TypeName returns the name of v's class.
func TypeName(v Value) string { return ClassOf(v).Name }

// Unwrap gives the built-in value inside an instance of a subclass of str, int, list, dict and so on; else v.
func Unwrap(v Value) Value {
	if i := v.Instance(); i != nil && i.class.wraps != nil {
		return i.Slot(i.class.innerSlot).Or(v)
	}
	return v
}

// NewDerived returns an instance of a subclass of str, int, list, dict and so on, with inner inside it.
func NewDerived(class *Class, inner Value) Value {
	if class.wraps == nil || !ClassOf(inner).IsSubclass(class.wraps) {
		Raise(TypeError, "%s is not a subtype of %s", class.Name, TypeName(inner))
	}
	if class.wraps == class {
		return inner
	}
	self := NewInstance(class)
	self.SetSlot(class.innerSlot, inner)
	return self.Value()
}

// Wraps returns str, int, list, dict or the like if c is that class or descends from it; else nil.
func (c *Class) Wraps() *Class { return c.wraps }

func isInteger(v Value) bool { return v.IsInt() || v.IsBool() || v.BigInt() != nil }

// Index returns the int that v stands for, if it is a bool, an int of any
// size or of a subclass, or has __index__. Otherwise it returns Unset.
func Index(t *Thread, v Value) Value {
	switch inner := Unwrap(v); inner.Kind() {
	case KindInt, KindBigInt:
		return inner
	case KindBool:
		return Int(int64(inner.bits & 1))
	}
	method := specialOf(v, specialIndex)
	if !method.IsSet() {
		return Unset
	}
	result := Unwrap(callMember(t, method, v))
	if !isInteger(result) {
		Raise(TypeError, "__index__ returned non-int (type %s)", TypeName(result))
	}
	return Index(t, result)
}

func raiseWrongType(v Value, what, wanted string) {
	Raise(TypeError, "%s must be %s, not %s", what, wanted, TypeName(v))
}

// AsInt returns an argument that must be an int. As the other coercions do, it raises TypeError,
// naming what, for the wrong type, and sees through an instance of a subclass. With no what, the message is Python's.
func AsInt(t *Thread, v Value, what string) int {
	if v.IsInt() {
		return int(v.Int())
	}
	n := AsInteger(t, v, what)
	if !n.IsInt() {
		Raise(OverflowError, "Python int too large to convert to C ssize_t")
	}
	return int(n.Int())
}

// AsInteger is [AsInt] for an int of any size.
func AsInteger(t *Thread, v Value, what string) Value {
	n := Index(t, v)
	switch {
	case n.IsSet():
	case what == "":
		Raise(TypeError, "'%s' object cannot be interpreted as an integer", TypeName(v))
	default:
		raiseWrongType(v, what, "an integer")
	}
	return n
}

// AsFloat returns an argument that must be a real number.
func AsFloat(t *Thread, v Value, what string) float64 {
	if v.IsFloat() {
		return v.Float()
	}
	if method := specialOf(v, specialFloat); method.IsSet() {
		result := Unwrap(callMember(t, method, v))
		if !result.IsFloat() {
			Raise(TypeError, "%s.__float__ returned non-float (type %s)", TypeName(v), TypeName(result))
		}
		return result.Float()
	}
	if inner := Unwrap(v); inner.IsFloat() {
		return inner.Float()
	}
	n := Index(t, v)
	switch {
	case n.IsSet():
	case what == "":
		Raise(TypeError, "must be real number, not %s", TypeName(v))
	default:
		raiseWrongType(v, what, "a real number")
	}
	return toFloat(n)
}

// toFloat converts a float or an int of any size.
func toFloat(v Value) float64 {
	switch {
	case v.IsFloat():
		return v.Float()
	case v.IsInt():
		return float64(v.Int())
	}
	f, _ := new(big.Float).SetInt(v.BigInt()).Float64()
	if math.IsInf(f, 0) {
		Raise(OverflowError, "int too large to convert to float")
	}
	return f
}

// ToBig returns a KindInt or a KindBigInt as a number that must not be changed.
func ToBig(v Value) *big.Int {
	if v.IsInt() {
		return big.NewInt(v.Int())
	}
	return v.BigInt()
}

// Truncate returns the whole part of f as an int of any size.
func Truncate(f float64) Value {
	switch {
	case math.Abs(f) < 1<<63:
		return Int(int64(f))
	case f != f:
		Raise(ValueError, "cannot convert float NaN to integer")
	case math.IsInf(f, 0):
		Raise(OverflowError, "cannot convert float infinity to integer")
	}
	n, _ := big.NewFloat(f).Int(nil)
	return BigInt(n)
}

// AsStr returns an argument that must be a string.
func AsStr(v Value, what string) string {
	inner := Unwrap(v)
	if !inner.IsStr() {
		raiseWrongType(v, what, "str")
	}
	return inner.Str()
}

// AsList returns an argument that must be a list.
func AsList(v Value, what string) *List {
	list := Unwrap(v).List()
	if list == nil {
		raiseWrongType(v, what, "list")
	}
	return list
}

// AsDict returns an argument that must be a dictionary.
func AsDict(v Value, what string) *Dict {
	dict := Unwrap(v).Dict()
	if dict == nil {
		raiseWrongType(v, what, "dict")
	}
	return dict
}

func asClass(v Value, what string) *Class {
	if v.Class() == nil {
		raiseWrongType(v, what, "a class")
	}
	return v.Class()
}

func asInstance(self Value) *Instance {
	if self.Instance() == nil {
		raiseWrongType(self, "self", "an instance")
	}
	return self.Instance()
}
