package value

// The classes of the built-in values. Package builtins gives them their methods and constructors.
var (
	ObjectClass    = NewBuiltinClass("object", nil) // an ancestor of all, though no MRO lists it
	TypeClass      = NewBuiltinClass("type", nil)
	NoneClass      = NewBuiltinClass("NoneType", nil)
	IntClass       = newCoreClass("int")
	BoolClass      = NewBuiltinClass("bool", nil, IntClass)
	FloatClass     = newCoreClass("float")
	StrClass       = newCoreClass("str")
	BytesClass     = newCoreClass("bytes")
	TupleClass     = newCoreClass("tuple")
	ListClass      = newCoreClass("list")
	DictClass      = newCoreClass("dict")
	SetClass       = newCoreClass("set")
	FrozenSetClass = newCoreClass("frozenset")
	RangeClass     = NewBuiltinClass("range", nil)
	SliceClass     = NewBuiltinClass("slice", nil)
	FunctionClass  = NewBuiltinClass("function", nil)
	builtinClass   = NewBuiltinClass("builtin_function_or_method", nil)
	ABCClass       = NewBuiltinClass("ABC", nil)
)

// newCoreClass returns a class whose values are no instances. An instance of a subclass holds one of them.
func newCoreClass(name string) *Class {
	c := NewBuiltinClass(name, nil)
	c.wraps = c
	return c
}

// ClassOf returns the class that v has.
func ClassOf(v Value) *Class {
	switch v.Kind() {
	case KindInstance:
		return v.Instance().Class()
	case KindStr:
		return StrClass
	case KindList:
		return ListClass
	case KindDict:
		return DictClass
	case KindInt, KindBigInt:
		return IntClass
	case KindFloat:
		return FloatClass
	case KindBool:
		return BoolClass
	case KindTuple:
		return TupleClass
	case KindBytes:
		return BytesClass
	case KindSet:
		if v.Set().Frozen {
			return FrozenSetClass
		}
		return SetClass
	case KindFunction:
		return FunctionClass
	case KindBuiltin:
		return builtinClass
	case KindClass:
		return TypeClass
	case KindObject:
		return v.Object().Class()
	}
	return NoneClass
}
